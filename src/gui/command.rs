//! Everything that the window can be told to do. Menus, shortcuts and search all come from here.

use egui::{Key, KeyboardShortcut, Modifiers};

use super::dock_tab::DockTab;
use super::standpoint::Standpoint;
use super::tool::Tool;
use crate::document::Mode;
use crate::format::Export;
use crate::wording::plural;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Command {
    New,
    Open,
    Save,
    SaveAs,
    Import,
    AddReference,
    Export(Export),
    ToggleInnerFaces,
    SaveView,
    SavePicture,
    ExportReport,
    ExportQuantities,
    ToggleOwnFileDialog,
    Quit,
    Undo,
    Redo,
    DeleteSteps,
    RenameStep,
    MoveUp,
    MoveDown,
    PickAnew,
    GroupSteps,
    UngroupSteps,
    RenameGroup,
    FoldGroups,
    UpgradeStep,
    UpgradeDocument,
    RollBack,
    RollForward,
    RollToEnd,
    Mode(Mode),
    Clear,
    Tool(Tool),
    Frame,
    Look(Standpoint),
    ToggleOrthographic,
    ToggleDarts,
    ToggleLabels,
    ToggleSection,
    ToggleGrid,
    ToggleCertainty,
    ToggleGhosts,
    ToggleShadows,
    ToggleSmoothing,
    Hide,
    Isolate,
    ShowAll,
    Dock(DockTab),
    WriteRule,
    MakeRule,
    ToggleTheme,
    Search,
    Start,
    Guide,
}

const CTRL: Modifiers = Modifiers::COMMAND;
const CTRL_SHIFT: Modifiers = Modifiers::COMMAND.plus(Modifiers::SHIFT);

impl Command {
    /// Each menu with its groups of commands.
    pub fn menus() -> [(&'static str, Vec<Vec<Self>>); 7] {
        use Command::*;
        let exports = crate::format::Export::ALL.iter().map(|&(format, ..)| Export(format));
        [
            (
                "File",
                vec![
                    vec![New, Open, Save, SaveAs],
                    vec![
                        Import,
                        AddReference,
                        SaveView,
                        SavePicture,
                        ExportReport,
                        ExportQuantities,
                    ],
                    exports.chain([ToggleInnerFaces]).collect(),
                    vec![ToggleOwnFileDialog, Quit],
                ],
            ),
            (
                "Edit",
                vec![
                    vec![Undo, Redo],
                    vec![DeleteSteps, RenameStep, MoveUp, MoveDown, PickAnew],
                    vec![GroupSteps, UngroupSteps, RenameGroup, FoldGroups],
                    vec![UpgradeStep, UpgradeDocument],
                    vec![RollBack, RollForward, RollToEnd],
                ],
            ),
            ("Select", vec![crate::document::Mode::ALL.map(Mode).into(), vec![Clear]]),
            ("Draw", vec![super::tool::Tool::ALL.map(Tool).into()]),
            (
                "View",
                vec![
                    vec![Frame, ToggleOrthographic],
                    Standpoint::ALL.map(Look).into(),
                    vec![ToggleDarts, ToggleLabels, ToggleSection, ToggleGrid, ToggleCertainty],
                    vec![ToggleGhosts, Hide, Isolate, ShowAll],
                    vec![ToggleShadows, ToggleSmoothing, ToggleTheme],
                ],
            ),
            ("Tools", vec![DockTab::ALL.map(Dock).into(), vec![WriteRule, MakeRule]]),
            ("Help", vec![vec![Search, Start, Guide]]),
        ]
    }

    pub fn all() -> impl Iterator<Item = Self> {
        Self::menus().into_iter().flat_map(|(_, groups)| groups).flatten()
    }

    pub fn label(self) -> String {
        let fixed = match self {
            Self::Export(format) => return format!("Export {}…", format.title()),
            Self::Mode(mode) => return format!("Select {}", plural(mode.orbit_type().noun())),
            Self::Look(standpoint) => return format!("{standpoint:?} view"),
            Self::Dock(tab) => tab.title(),
            Self::Tool(tool) => tool.label(),
            Self::New => "New",
            Self::Open => "Open…",
            Self::Save => "Save",
            Self::SaveAs => "Save as…",
            Self::Import => "Import a mesh…",
            Self::AddReference => "Add a reference…",
            Self::ToggleInnerFaces => "Export inner faces too",
            Self::SaveView => "Save the view as PNG…",
            Self::SavePicture => "Save a picture of any size…",
            Self::ExportReport => "Write a report as HTML…",
            Self::ExportQuantities => "Write the quantities as CSV…",
            Self::ToggleOwnFileDialog => "Use the built-in file dialog",
            Self::Quit => "Quit",
            Self::Undo => "Undo",
            Self::Redo => "Redo",
            Self::DeleteSteps => "Delete or restore step",
            Self::RenameStep => "Rename step",
            Self::MoveUp => "Move step up",
            Self::MoveDown => "Move step down",
            Self::PickAnew => "Pick anew for step",
            Self::GroupSteps => "Group steps",
            Self::UngroupSteps => "Ungroup steps",
            Self::RenameGroup => "Rename group",
            Self::FoldGroups => "Fold or unfold all groups",
            Self::UpgradeStep => "Upgrade step…",
            Self::UpgradeDocument => "Upgrade all steps…",
            Self::RollBack => "Roll back one step",
            Self::RollForward => "Roll forward one step",
            Self::RollToEnd => "Roll to the end",
            Self::Clear => "Clear the selection",
            Self::Frame => "Frame the selection",
            Self::ToggleOrthographic => "Orthographic",
            Self::ToggleDarts => "Show darts",
            Self::ToggleLabels => "Show dart numbers",
            Self::ToggleSection => "Section plane",
            Self::ToggleGrid => "Show the grid",
            Self::ToggleCertainty => "Colour by certainty",
            Self::ToggleGhosts => "Ghost what is conjectural",
            Self::ToggleShadows => "Shadows",
            Self::ToggleSmoothing => "Smooth curves",
            Self::Hide => "Hide the selected objects",
            Self::Isolate => "Isolate the selected objects",
            Self::ShowAll => "Show all objects",
            Self::WriteRule => "Write a new rule",
            Self::MakeRule => "Make a rule…",
            Self::ToggleTheme => "Dark theme",
            Self::Search => "Search commands and rules…",
            Self::Start => "Start screen",
            Self::Guide => "Guided first model",
        };
        fixed.into()
    }

    pub fn shortcut(self) -> Option<KeyboardShortcut> {
        let plain = Modifiers::NONE;
        let (modifiers, key) = match self {
            Self::New => (CTRL, Key::N),
            Self::Open => (CTRL, Key::O),
            Self::Save => (CTRL, Key::S),
            Self::SaveAs => (CTRL_SHIFT, Key::S),
            Self::Import => (CTRL, Key::I),
            Self::AddReference => (CTRL_SHIFT, Key::I),
            Self::Export(Export::Obj) => (CTRL, Key::E),
            Self::SaveView => (CTRL, Key::P),
            Self::SavePicture => (CTRL_SHIFT, Key::P),
            Self::Quit => (CTRL, Key::Q),
            Self::Undo => (CTRL, Key::Z),
            Self::Redo => (CTRL_SHIFT, Key::Z),
            Self::Search => (CTRL, Key::K),
            Self::WriteRule => (CTRL, Key::R),
            Self::GroupSteps => (CTRL, Key::G),
            Self::UngroupSteps => (CTRL_SHIFT, Key::G),
            Self::MoveUp => (CTRL, Key::ArrowUp),
            Self::MoveDown => (CTRL, Key::ArrowDown),
            Self::DeleteSteps => (plain, Key::Delete),
            Self::RenameStep => (plain, Key::F2),
            Self::RollBack => (plain, Key::PageUp),
            Self::RollForward => (plain, Key::PageDown),
            Self::RollToEnd => (plain, Key::End),
            Self::Mode(mode) => (plain, [Key::V, Key::E, Key::A, Key::B, Key::D][mode as usize]),
            Self::Clear => (plain, Key::Escape),
            Self::Tool(tool) => tool.keys()?,
            Self::Frame => (plain, Key::F),
            Self::Look(standpoint) => (
                plain,
                [Key::Num0, Key::Num1, Key::Num2, Key::Num3, Key::Num4, Key::Num7, Key::Num8]
                    [standpoint as usize],
            ),
            Self::ToggleOrthographic => (plain, Key::Num5),
            Self::ToggleDarts => (plain, Key::X),
            Self::ToggleLabels => (plain, Key::L),
            Self::ToggleSection => (plain, Key::S),
            Self::ToggleGrid => (plain, Key::G),
            Self::ToggleCertainty => (plain, Key::C),
            Self::ToggleGhosts => (plain, Key::K),
            Self::ToggleShadows => (Modifiers::SHIFT, Key::S),
            Self::ToggleSmoothing => (Modifiers::SHIFT, Key::F),
            Self::Hide => (plain, Key::H),
            Self::Isolate => (plain, Key::I),
            Self::ShowAll => (Modifiers::SHIFT, Key::H),
            Self::Dock(DockTab::Matching) => (plain, Key::M),
            Self::Start => (plain, Key::F1),
            _ => return None,
        };
        Some(KeyboardShortcut::new(modifiers, key))
    }

    /// The shortcut as this system writes it, or nothing.
    pub fn shortcut_text(self, context: &egui::Context) -> String {
        self.shortcut().map(|keys| context.format_shortcut(&keys)).unwrap_or_default()
    }

    /// The commands whose keys were pressed. A text field keeps the keys that it has a use for.
    pub fn pressed(context: &egui::Context, is_typing: bool) -> Vec<Self> {
        let works_while_typing = |command: Self, keys: KeyboardShortcut| {
            keys.modifiers.command
                && !matches!(command, Self::Undo | Self::Redo | Self::MoveUp | Self::MoveDown)
        };
        let mut bound: Vec<_> =
            Self::all().filter_map(|command| Some((command, command.shortcut()?))).collect();
        bound.push((Self::Redo, KeyboardShortcut::new(CTRL, Key::Y)));
        bound.retain(|&(command, keys)| !is_typing || works_while_typing(command, keys));
        // A shortcut without Shift also matches with it, so those with Shift go first.
        bound.sort_by_key(|(_, keys)| !keys.modifiers.shift);
        context.input_mut(|input| {
            let times = |(command, keys): (Self, KeyboardShortcut)| {
                std::iter::repeat_n(
                    command,
                    input.count_and_consume_key(keys.modifiers, keys.logical_key),
                )
            };
            bound.into_iter().flat_map(times).collect()
        })
    }
}
