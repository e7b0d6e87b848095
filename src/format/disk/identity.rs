//! What a file is besides its bytes, and a new file in its place must take over.

use std::fs::File;
use std::io;

/// Gives `new` the owner, group, mode and attributes of `old`. Returns whether it can then stand in
/// for it: not so if the user may not give it away, or if the old file has other names too.
#[cfg(unix)]
pub(super) fn take_over(new: &File, old: &File) -> io::Result<bool> {
    use std::os::unix::fs::{MetadataExt, fchown};

    let (own, wanted) = (new.metadata()?, old.metadata()?);
    let has_owner = (own.uid(), own.gid()) == (wanted.uid(), wanted.gid())
        || fchown(new, Some(wanted.uid()), Some(wanted.gid())).is_ok();
    // The mode comes after the owner, whose change clears some of its bits.
    let has_mode = new.metadata()?.mode() == wanted.mode()
        || new.set_permissions(wanted.permissions()).is_ok();
    Ok(has_owner && has_mode && wanted.nlink() == 1 && copy_attributes(new, old).is_ok())
}

#[cfg(not(unix))]
pub(super) fn take_over(new: &File, old: &File) -> io::Result<bool> {
    new.set_permissions(old.metadata()?.permissions())?;
    Ok(true)
}

/// Extended attributes hold access lists, and the tags of file managers.
#[cfg(any(target_os = "linux", target_os = "macos"))]
fn copy_attributes(new: &File, old: &File) -> io::Result<()> {
    use rustix::fs::{XattrFlags, fgetxattr, flistxattr, fsetxattr};

    const LONGEST: usize = 1 << 16;
    let (mut names, mut value) = (vec![0_u8; LONGEST], vec![0_u8; LONGEST]);
    // Where they cannot be listed, the file system has none.
    let length = flistxattr(old, &mut names[..]).unwrap_or(0);
    for name in names[..length].split(|&byte| byte == 0).filter(|name| !name.is_empty()) {
        let length = fgetxattr(old, name, &mut value[..])?;
        fsetxattr(new, name, &value[..length], XattrFlags::empty())?;
    }
    Ok(())
}

#[cfg(all(unix, not(any(target_os = "linux", target_os = "macos"))))]
fn copy_attributes(_: &File, _: &File) -> io::Result<()> {
    Ok(())
}
