//! The window. It shows a document and passes the user's wishes on to it, and holds no modeling
//! logic. Each panel has a file or a folder; `app` lays them out. No file imports one that imports
//! it, so a folder's `mod.rs` uses the files in it, and they never use it.

mod app;
mod bidi;
mod canvas;
mod command;
mod console;
mod dialogs;
mod dock;
mod dock_tab;
mod editor;
mod fields;
mod gesture;
mod guide;
mod highlighting;
mod icons;
mod intent;
mod launch;
mod menu;
mod palette;
mod picture_options;
mod requests;
mod session;
mod settings;
mod side;
mod spotlight;
mod standpoint;
mod status;
#[cfg(feature = "internals")]
mod stopwatch;
mod system;
#[cfg(test)]
mod tests;
mod theme;
mod time_bar;
mod timeline;
mod tool;
mod viewport;

use anyhow::{Result, anyhow};

use self::app::App;
pub(crate) use self::launch::Launch;
use self::settings::{Home, Settings};
#[cfg(feature = "internals")]
pub use self::stopwatch::{FrameTimes, time_frames};

pub(crate) fn run(launch: Launch) -> Result<()> {
    system::check()?;
    let home = Home::of_user();
    let icon = eframe::icon_data::from_png_bytes(include_bytes!("../../assets/icon.png"))?;
    let viewport = egui::ViewportBuilder::default()
        .with_app_id("palimpsest")
        .with_icon(icon)
        .with_inner_size(Settings::load(&home).window_size)
        .with_min_inner_size([900.0, 560.0]);
    // The viewport has its own depth buffer and multisampling, so any window will do.
    let options =
        eframe::NativeOptions { viewport, renderer: eframe::Renderer::Glow, ..Default::default() };
    eframe::run_native(
        "Palimpsest",
        options,
        Box::new(|setup| {
            if let Some(gl) = &setup.gl {
                viewport::claim_gpu(gl);
            }
            console::close_if_unshared();
            Ok(Box::new(App::new(&setup.egui_ctx, home, launch)))
        }),
    )
    .map_err(|error| {
        // The window system puts a place in its own source before the cause.
        let error = error.to_string();
        let cause = error.split_once(".rs:").and_then(|(_, rest)| rest.split_once(": "));
        let cause = cause.map_or(&error[..], |(_, cause)| cause);
        anyhow!("the window cannot be opened, which takes a display with OpenGL 3.3: {cause}")
    })
}

impl eframe::App for App {
    fn ui(&mut self, ui: &mut egui::Ui, _: &mut eframe::Frame) {
        self.show(ui);
    }

    fn on_exit(&mut self, _: Option<&eframe::glow::Context>) {
        viewport::release_gpu();
    }
}
