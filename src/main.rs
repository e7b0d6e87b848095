//! The `palimpsest` program.

fn main() -> std::process::ExitCode {
    palimpsest::run()
}
