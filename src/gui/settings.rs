//! What is remembered from one start to the next, and where.

use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use crate::format::{FormatError, write_atomically};

const MAX_RECENT: usize = 8;

/// The user's own folder for this program.
#[derive(Clone, Debug)]
pub(super) struct Home(pub PathBuf);

impl Home {
    pub fn of_user() -> Self {
        let chosen =
            std::env::var_os("PALIMPSEST_HOME").filter(|it| !it.is_empty()).map(PathBuf::from);
        Self(chosen.unwrap_or_else(|| {
            dirs::data_local_dir().unwrap_or_else(std::env::temp_dir).join("palimpsest")
        }))
    }

    pub fn rules(&self) -> PathBuf {
        self.0.join("rules")
    }

    pub fn recovery(&self) -> PathBuf {
        self.0.join("recovery")
    }

    fn settings(&self) -> PathBuf {
        self.0.join("settings.json")
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(super) struct Settings {
    /// Unset, it follows the system.
    pub is_dark: Option<bool>,
    pub zoom: f32,
    pub window_size: [f32; 2],
    pub palette_width: f32,
    pub editor_width: f32,
    pub side_width: f32,
    /// Unset, the timeline takes the height that it needs and can have.
    pub dragged_timeline_height: Option<f32>,
    pub dock_height: f32,
    pub recent: Vec<PathBuf>,
    pub uses_own_file_dialog: bool,
    pub exports_inner_faces: bool,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            is_dark: None,
            zoom: 1.0,
            window_size: [1280.0, 720.0],
            palette_width: 236.0,
            editor_width: 480.0,
            side_width: 316.0,
            dragged_timeline_height: None,
            dock_height: 330.0,
            recent: Vec::new(),
            uses_own_file_dialog: false,
            exports_inner_faces: false,
        }
    }
}

impl Settings {
    /// A missing or damaged file gives the defaults.
    pub fn load(home: &Home) -> Self {
        let bytes = std::fs::read(home.settings()).unwrap_or_default();
        let mut settings: Self = serde_json::from_slice(&bytes).unwrap_or_default();
        settings.zoom = settings.zoom.clamp(0.5, 4.0);
        settings.window_size = settings.window_size.map(|side| side.clamp(560.0, 8000.0));
        settings
    }

    pub fn save(&self, home: &Home) -> Result<(), FormatError> {
        _ = std::fs::create_dir_all(&home.0);
        write_atomically(&home.settings(), &serde_json::to_vec_pretty(self).unwrap_or_default())
    }

    pub fn remember(&mut self, path: &Path) {
        if let Some(path) = std::path::absolute(path).ok().filter(|path| path.to_str().is_some()) {
            self.recent.retain(|known| *known != path);
            self.recent.insert(0, path);
            self.recent.truncate(MAX_RECENT);
        }
    }
}
