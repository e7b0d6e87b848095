//! The user's own rules, on disk and in the editor. Nothing here knows of a document.

mod draft;
mod folders;

pub(crate) use self::draft::Draft;
pub(crate) use self::folders::RuleFolders;
