//! Saving the view as a PNG file: the renderer hands over the pixels of its next frame.

use std::io::Cursor;
use std::path::PathBuf;
use std::sync::{Arc, Mutex, PoisonError, mpsc};
use std::time::Duration;

use crate::document::{Task, Waker};
use crate::format::{FormatError, write_atomically};

/// A width, and rows of pixels from the top.
type Pixels = (u32, Vec<[u8; 4]>);

#[derive(Clone, Default)]
pub(in crate::gui) struct Photographer(Arc<Mutex<Option<mpsc::Sender<Pixels>>>>);

impl Photographer {
    fn order(&self) -> std::sync::MutexGuard<'_, Option<mpsc::Sender<Pixels>>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn save(&self, path: PathBuf, waker: &Waker) -> Task<Result<Vec<String>, FormatError>> {
        let (sender, pixels) = mpsc::channel();
        *self.order() = Some(sender);
        Task::spawn(waker, move |_| {
            let failure =
                |why: &str| FormatError::new(format!("cannot be written: {why}")).in_file(&path);
            let (width, pixels) = pixels
                .recv_timeout(Duration::from_secs(30))
                .map_err(|_| failure("the view was not drawn"))?;
            let pixel = |x, y| {
                image::Rgb([0, 1, 2].map(|channel| pixels[(y * width + x) as usize][channel]))
            };
            let (picture, mut bytes) = (
                image::RgbImage::from_fn(width, pixels.len() as u32 / width, pixel),
                Cursor::new(Vec::new()),
            );
            picture
                .write_to(&mut bytes, image::ImageFormat::Png)
                .map_err(|error| failure(&error.to_string()))?;
            write_atomically(&path, bytes.get_ref()).map(|()| Vec::new())
        })
    }

    pub(super) fn is_waiting(&self) -> bool {
        self.order().is_some()
    }

    pub(super) fn hand_over(&self, width: u32, pixels: Vec<[u8; 4]>) {
        if let Some(sender) = self.order().take() {
            _ = sender.send((width, pixels));
        }
    }
}
