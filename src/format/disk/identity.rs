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
    Ok(has_owner && has_mode && wanted.nlink() == 1)
}

#[cfg(not(unix))]
pub(super) fn take_over(new: &File, old: &File) -> io::Result<bool> {
    new.set_permissions(old.metadata()?.permissions())?;
    Ok(true)
}
