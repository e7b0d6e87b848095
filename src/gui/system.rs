//! Says what a machine lacks before the window system fails on it with less to go by.

use anyhow::Result;

#[cfg(not(target_os = "linux"))]
pub(super) fn check() -> Result<()> {
    Ok(())
}

#[cfg(target_os = "linux")]
pub(super) fn check() -> Result<()> {
    /// Each library with the Debian package that has it.
    const X11: &[(&str, &str)] = &[
        ("libX11.so.6", "libx11-6"),
        ("libX11-xcb.so.1", "libx11-xcb1"),
        ("libXcursor.so.1", "libxcursor1"),
        ("libXi.so.6", "libxi6"),
        ("libxkbcommon-x11.so.0", "libxkbcommon-x11-0"),
        ("libGL.so.1", "libgl1"),
    ];
    const WAYLAND: &[(&str, &str)] = &[
        ("libwayland-client.so.0", "libwayland-client0"),
        ("libwayland-egl.so.1", "libwayland-egl1"),
        ("libxkbcommon.so.0", "libxkbcommon0"),
        ("libEGL.so.1", "libegl1"),
    ];
    let is_set = |name| std::env::var_os(name).is_some_and(|value| !value.is_empty());
    let needed = match (is_set("WAYLAND_DISPLAY") || is_set("WAYLAND_SOCKET"), is_set("DISPLAY")) {
        (true, _) => WAYLAND,
        (_, true) => X11,
        _ => anyhow::bail!("there is no display: neither DISPLAY nor WAYLAND_DISPLAY is set"),
    };
    // SAFETY: these are the system libraries that opening the window loads in any case. They are
    // left loaded, since some cannot be unloaded safely.
    let loads =
        |name: &str| unsafe { libloading::Library::new(name) }.map(std::mem::forget).is_ok();
    let (libraries, packages): (Vec<_>, Vec<_>) =
        needed.iter().copied().filter(|(name, _)| !loads(name)).unzip();
    anyhow::ensure!(
        libraries.is_empty(),
        "the window needs system libraries that are missing: {} (on Debian: apt-get install {})",
        libraries.join(", "),
        packages.join(" "),
    );
    Ok(())
}
