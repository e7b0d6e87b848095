//! What opens above the panels and waits for an answer. None of it blocks the window's thread.

mod figures;
mod files;
mod make_rule;
mod mesh_choices;
mod picture;
mod question;
mod search;
mod start;
mod upgrade;

pub(super) use self::files::{Choices, FileDialog, Reply};
pub(super) use self::make_rule::{MakeRuleAnswer, MakeRuleDialog};
pub(super) use self::mesh_choices::MeshChoices;
pub(super) use self::picture::PictureDialog;
pub(super) use self::question::question;
pub(super) use self::search::Search;
pub(super) use self::start::StartScreen;
pub(super) use self::upgrade::UpgradeDialog;
