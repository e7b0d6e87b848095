//! Saving the view as a PNG file: the window hands over its pixels once the view is bare.

use std::io::Cursor;
use std::path::PathBuf;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, mpsc};
use std::time::Duration;

use egui::layers::PaintList;
use egui::{ColorImage, Rect};
use image::{ImageFormat, Rgb, RgbImage};

use super::renderer;
use crate::document::{Task, Waker};
use crate::format::{FormatError, write_atomically};

/// How long the view may take to be drawn.
const PATIENCE: Duration = Duration::from_secs(30);

/// A picture of the whole window, and where the view is in it, in pixels.
type Screenshot = (Arc<ColorImage>, Rect);

struct Order {
    sender: mpsc::Sender<Screenshot>,
    is_requested: bool,
}

#[derive(Clone, Default)]
pub(in crate::gui) struct Photographer(Arc<Mutex<Option<Order>>>);

impl Photographer {
    fn order(&self) -> MutexGuard<'_, Option<Order>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn save(&self, path: PathBuf, waker: &Waker) -> Task<Result<Vec<String>, FormatError>> {
        let failure = |why: String| FormatError::new(format!("cannot be written: {why}"));
        if let Some(why) = renderer::failure() {
            let error = failure(why.to_string()).in_file(&path);
            return Task::spawn(waker, move |_| Err(error));
        }
        let (sender, receiver) = mpsc::channel();
        *self.order() = Some(Order { sender, is_requested: false });
        let (photographer, window) = (self.clone(), waker.clone());
        Task::spawn(waker, move |_| {
            let screenshot = receiver.recv_timeout(PATIENCE);
            *photographer.order() = None;
            window.wake();
            let png = match screenshot {
                Ok(screenshot) => encode(&screenshot).map_err(|error| error.to_string()),
                Err(_) => Err("the view was not drawn".into()),
            };
            write_atomically(&path, &png.map_err(|why| failure(why).in_file(&path))?)?;
            Ok(Vec::new())
        })
    }

    pub(super) fn is_waiting(&self) -> bool {
        self.order().is_some()
    }

    /// Keeps tooltips, notices and the like out of the picture. To be called last in a frame.
    pub fn hide_what_floats(&self, context: &egui::Context) {
        if !self.order().as_ref().is_some_and(|order| order.is_requested) {
            return;
        }
        let layers: Vec<_> = context.memory(|memory| memory.layer_ids().collect());
        context.graphics_mut(|graphics| {
            for layer in layers.into_iter().filter(|layer| layer.order != egui::Order::Background) {
                *graphics.entry(layer) = PaintList::default();
            }
        });
    }

    /// Has the next frame taken, which must show `view` as it is to be saved.
    pub(super) fn take_picture(&self, context: &egui::Context, view: Rect) {
        let mut order = self.order();
        let Some(order) = order.as_mut().filter(|order| !order.is_requested) else { return };
        order.is_requested = true;
        let sender = order.sender.clone();
        // The lines of the panels reach a point into the view.
        let pixels = view.shrink(1.0) * context.pixels_per_point();
        context.request_screenshot(move |window| _ = sender.send((window, pixels)));
    }
}

fn encode((window, view): &Screenshot) -> image::ImageResult<Vec<u8>> {
    let (left, top) = (view.left().ceil() as usize, view.top().ceil() as usize);
    let width = window.width().min(view.right() as usize).saturating_sub(left);
    let height = window.height().min(view.bottom() as usize).saturating_sub(top);
    let picture = RgbImage::from_fn(width as u32, height as u32, |x, y| {
        let color = window[(left + x as usize, top + y as usize)];
        Rgb([color.r(), color.g(), color.b()])
    });
    let mut bytes = Cursor::new(Vec::new());
    picture.write_to(&mut bytes, ImageFormat::Png)?;
    Ok(bytes.into_inner())
}
