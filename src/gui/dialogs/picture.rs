//! Asks for the size and the ground of a picture.

use egui::{Button, Id, Key, Modal, Modifiers, RichText, Ui};

use crate::gui::fields::{self, Limits, NumberField};
use crate::gui::picture_options::{Ground, PictureOptions};
use crate::gui::theme::Colors;
use crate::history::Values;

const SIDES: std::ops::RangeInclusive<f64> = 16.0..=65_535.0;
/// The whole picture has to fit into memory.
const MOST_MEGAPIXELS: f64 = 400.0;

/// It keeps what was chosen from one picture to the next.
#[derive(Default)]
pub(in crate::gui) struct PictureDialog {
    options: Option<PictureOptions>,
    has_own_shape: bool,
    /// The size of the view in pixels, while the dialog is open.
    view: Option<[u32; 2]>,
}

#[derive(Clone, Copy, PartialEq)]
enum Answer {
    Save,
    Cancel,
}

impl PictureDialog {
    /// `shown` would give the view just as it is.
    pub fn open(&mut self, shown: PictureOptions) {
        let first =
            PictureOptions { size: [3000; 2], ground: Ground::White, has_grid: false, ..shown };
        let options = self.options.get_or_insert(first);
        if !self.has_own_shape {
            keep_shape(&mut options.size, 0, shown.size);
        }
        self.view = Some(shown.size);
    }

    pub fn is_open(&self) -> bool {
        self.view.is_some()
    }

    /// Returns the options, once the picture is to be saved.
    pub fn show(&mut self, context: &egui::Context) -> Option<PictureOptions> {
        let (view, mut options) = self.view.zip(self.options)?;
        // A field keeps its Enter and its Escape.
        let was_typing = context.text_edit_focused();
        let modal = Modal::new(Id::unique("picture"))
            .show(context, |ui| self.contents(ui, &mut options, view));
        self.options = Some(options);
        let is_pressed =
            |key| !was_typing && context.input_mut(|input| input.consume_key(Modifiers::NONE, key));
        let answer = match modal.inner {
            Some(clicked) => clicked,
            None if is_pressed(Key::Escape) => Answer::Cancel,
            None if fits(options.size) && is_pressed(Key::Enter) => Answer::Save,
            None => return None,
        };
        self.view = None;
        context.request_repaint();
        (answer == Answer::Save).then_some(options)
    }

    fn contents(
        &mut self,
        ui: &mut Ui,
        options: &mut PictureOptions,
        view: [u32; 2],
    ) -> Option<Answer> {
        ui.set_width(340.0);
        ui.heading("Save a picture");
        ui.add_space(4.0);
        self.size(ui, &mut options.size, view);
        ui.add_space(4.0);
        fields::row(ui, "Ground", "", |ui| {
            for (ground, label) in [
                (Ground::White, "White"),
                (Ground::Transparent, "Transparent"),
                (Ground::AsShown, "As shown"),
            ] {
                ui.selectable_value(&mut options.ground, ground, label);
            }
        });
        fields::row(ui, "With", "", |ui| {
            ui.checkbox(&mut options.has_legend, "Legend").on_hover_text(
                "The colours and ghosts that are shown, the hypothesis and the date",
            );
            ui.checkbox(&mut options.has_grid, "Grid");
        });
        ui.add_space(8.0);
        ui.horizontal(|ui| fields::from_right(ui, |ui| buttons(ui, fits(options.size)))).inner
    }

    fn size(&mut self, ui: &mut Ui, size: &mut [u32; 2], view: [u32; 2]) {
        let variables = Values::default();
        for (side, name) in ["Width", "Height"].into_iter().enumerate() {
            let field = NumberField::new(name, f64::from(size[side]), &variables)
                .limits(Limits { range: SIDES, is_integer: true })
                .speed(10.0);
            let typed = fields::row(ui, name, "", |ui| {
                let typed = field.show(ui);
                ui.weak("pixels");
                typed
            });
            if let Some(pixels) = typed.and_then(|typed| typed.value().number()) {
                size[side] = pixels as u32;
                if !self.has_own_shape {
                    keep_shape(size, side, view);
                }
            }
        }
        let mut is_kept = !self.has_own_shape;
        let tick = fields::row(ui, "", "", |ui| ui.checkbox(&mut is_kept, "Shaped like the view"));
        self.has_own_shape = !is_kept;
        if tick.changed() && is_kept {
            keep_shape(size, 0, view);
        }
        let [width, height] = size.map(|pixels| f64::from(pixels) / 300.0 * 2.54);
        let note = if fits(*size) {
            RichText::new(format!("{width:.1} × {height:.1} cm at 300 dpi")).weak()
        } else {
            RichText::new(format!("At most {MOST_MEGAPIXELS} million pixels in all"))
                .color(Colors::of(ui).bad())
        };
        fields::row(ui, "", "", |ui| ui.label(note));
    }
}

/// Makes the other side follow the one that is `given`.
fn keep_shape(size: &mut [u32; 2], given: usize, view: [u32; 2]) {
    let pixels = f64::from(size[given]) * f64::from(view[1 - given]) / f64::from(view[given]);
    size[1 - given] = pixels.round().clamp(*SIDES.start(), *SIDES.end()) as u32;
}

fn fits([width, height]: [u32; 2]) -> bool {
    f64::from(width) * f64::from(height) <= MOST_MEGAPIXELS * 1e6
}

fn buttons(ui: &mut Ui, can_save: bool) -> Option<Answer> {
    let is_cancelled = ui.button("Cancel").clicked();
    let is_saved = ui.add_enabled(can_save, Button::new("Save…")).clicked();
    if is_cancelled { Some(Answer::Cancel) } else { is_saved.then_some(Answer::Save) }
}
