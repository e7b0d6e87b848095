//! The `palimpsest` program.

mod allocator;

fn main() -> std::process::ExitCode {
    palimpsest::run()
}
