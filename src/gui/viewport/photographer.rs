//! Saving the view as a PNG file. The window draws one tile in each frame, and another thread puts
//! them together.

use std::collections::VecDeque;
use std::io::Cursor;
use std::path::PathBuf;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, mpsc};
use std::time::Duration;

use egui::{Align2, Rect, Ui};
use image::{DynamicImage, ImageFormat, RgbaImage};

use super::print::{Pane, Print};
use super::shot::{Subject, Tile};
use super::{marks, renderer};
use crate::document::{Task, Waker};
use crate::format::{FormatError, write_atomically};
use crate::gui::picture_options::PictureOptions;
use crate::gui::theme::Colors;

/// How long the window may take to have something to draw.
const PATIENCE: Duration = Duration::from_secs(120);

#[derive(Debug, thiserror::Error)]
enum PictureError {
    #[error(transparent)]
    NoRenderer(renderer::Failure),
    #[error("the view was not drawn")]
    NotDrawn(#[from] mpsc::RecvTimeoutError),
    #[error(transparent)]
    Encoding(#[from] image::ImageError),
}

/// With the corner that it belongs at.
type DrawnTile = (RgbaImage, [u32; 2]);

struct Order {
    options: PictureOptions,
    /// Takes the print with the number of its tiles, and is gone once it has.
    print_sender: Option<mpsc::Sender<(Print, usize)>>,
    tile_sender: mpsc::Sender<DrawnTile>,
    tiles: Vec<Tile>,
    drawn: usize,
}

/// The pictures that wait to be drawn.
#[derive(Clone, Default)]
pub(super) struct Orders(Arc<Mutex<VecDeque<Order>>>);

impl Orders {
    fn lock(&self) -> MutexGuard<'_, VecDeque<Order>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Has one more tile drawn in this frame. A new order gets `subjects`, once there are any, and
    /// what `label` paints for it.
    pub fn work(
        &self,
        ui: &Ui,
        area: Rect,
        subjects: &[&Subject],
        mut label: impl FnMut(&Ui, &[Pane], PictureOptions),
    ) {
        let mut orders = self.lock();
        for order in orders.iter_mut().filter(|_| !subjects.is_empty()) {
            if let Some(sender) = order.print_sender.take() {
                let options = order.options;
                let (print, tiles) =
                    Print::plan(ui, subjects, options, |ui, panes| label(ui, panes, options));
                _ = sender.send((print, tiles.len()));
                order.tiles = tiles;
            }
        }
        if orders.is_empty() {
            return renderer::free_print();
        }
        let Some(order) = orders.front().filter(|order| !order.tiles.is_empty()) else { return };
        let progress = format!("Drawing the picture: {} %", 100 * order.drawn / order.tiles.len());
        marks::tag(ui, area.center(), Align2::CENTER_CENTER, &progress, Colors::of(ui).text());
        let own = self.clone();
        ui.painter().add(renderer::tile_callback(area, move |draw| own.draw_next(draw)));
        ui.ctx().request_repaint();
    }

    fn draw_next(&self, draw: &mut dyn FnMut(&Tile) -> RgbaImage) {
        let mut orders = self.lock();
        let Some(order) = orders.front_mut() else { return };
        let Some(tile) = order.tiles.get(order.drawn) else { return };
        let is_wanted = order.tile_sender.send((draw(tile), tile.corner)).is_ok();
        order.drawn += 1;
        if !is_wanted || order.drawn == order.tiles.len() {
            orders.pop_front();
        }
    }
}

/// Takes a picture, once it is told where to put it.
#[derive(Clone)]
pub(in crate::gui) struct Photographer {
    pub(super) orders: Orders,
    pub(super) options: PictureOptions,
}

impl Photographer {
    pub fn save(&self, path: PathBuf, waker: &Waker) -> Task<Result<Vec<String>, FormatError>> {
        let ((print_sender, print), (tile_sender, tiles)) = (mpsc::channel(), mpsc::channel());
        let failure = renderer::failure();
        if failure.is_none() {
            self.orders.lock().push_back(Order {
                options: self.options,
                print_sender: Some(print_sender),
                tile_sender,
                tiles: Vec::new(),
                drawn: 0,
            });
        }
        Task::spawn(waker, move |_| {
            let png = match failure {
                Some(failure) => Err(PictureError::NoRenderer(failure)),
                None => develop(&print, &tiles),
            };
            let refusal =
                |why| FormatError::new(format!("cannot be written: {why}")).in_file(&path);
            write_atomically(&path, &png.map_err(refusal)?)?;
            Ok(Vec::new())
        })
    }
}

fn develop(
    print: &mpsc::Receiver<(Print, usize)>,
    tiles: &mpsc::Receiver<DrawnTile>,
) -> Result<Vec<u8>, PictureError> {
    let (print, count) = print.recv_timeout(PATIENCE)?;
    let mut picture = print.blank();
    for _ in 0..count {
        // An earlier picture may have to be finished first.
        let (tile, [left, top]) = tiles.recv().map_err(mpsc::RecvTimeoutError::from)?;
        image::imageops::replace(&mut picture, &tile, left.into(), top.into());
    }
    print.finish(&mut picture);
    let mut picture = DynamicImage::from(picture);
    if print.is_opaque() {
        picture = picture.into_rgb8().into();
    }
    let mut bytes = Cursor::new(Vec::new());
    picture.write_to(&mut bytes, ImageFormat::Png)?;
    Ok(bytes.into_inner())
}
