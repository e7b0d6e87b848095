//! The `palimpsest` program.

mod allocator;

fn main() -> std::process::ExitCode {
    allocator::return_freed_tables();
    palimpsest::run()
}
