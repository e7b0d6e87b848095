//! The `palimpsest` program.

#[cfg(target_os = "linux")]
mod allocator;

fn main() -> std::process::ExitCode {
    palimpsest::run()
}
