//! The console that Windows opens for a program that is started from an icon.
//!
//! The program stays a console program there. A shell would not wait for any other kind, and would
//! get neither the output nor the exit code of its commands.

/// Closes the console if it was opened for this program alone. That of a shell stays.
#[cfg(windows)]
pub(super) fn close_if_unshared() {
    #[link(name = "kernel32")]
    unsafe extern "system" {
        fn GetConsoleProcessList(processes: *mut u32, room: u32) -> u32;
        fn FreeConsole() -> i32;
    }
    let mut processes = [0_u32; 2];
    // SAFETY: the list has the room that is stated, and the other call takes no arguments.
    unsafe {
        if GetConsoleProcessList(processes.as_mut_ptr(), processes.len() as u32) == 1 {
            FreeConsole();
        }
    }
}

#[cfg(not(windows))]
pub(super) fn close_if_unshared() {}
