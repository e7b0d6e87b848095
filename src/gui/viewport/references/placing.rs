//! Placing a reference by two of its points: they are clicked, and then a distance is typed, or
//! their survey coordinates, or the places where they belong are clicked too.

use egui::{Align2, Ui};
use glam::{DVec2, DVec3};

use super::screen::Screen;
use crate::document::Document;
use crate::gmap::Value;
use crate::gui::fields::{self, Argument, TextField};
use crate::gui::theme::{Colors, font};
use crate::reference::{Placed, Target, read_coordinates};
use crate::sketch::Plane;

const PROMPTS: [&str; 4] = [
    "Click a point that you know on the reference",
    "Click a second point, far from the first",
    "Click where point 1 belongs, or type",
    "Click where point 2 belongs",
];

#[derive(Default)]
pub(super) struct Placing {
    /// In the model: two on the reference, and then where they belong.
    clicked: Vec<DVec3>,
    /// The survey coordinates that have been typed.
    typed: [Option<DVec2>; 2],
}

impl Placing {
    /// Tells whether the tool goes on.
    pub fn show(&mut self, screen: &Screen<'_>, placed: &Placed, document: &mut Document) -> bool {
        let pointed = self.pointed(screen, placed, document);
        self.draw(screen, pointed);
        let mut target = None;
        let is_cancelled = screen.card(PROMPTS[self.clicked.len()], "Cancel", |ui| {
            if let [first, second] = self.clicked[..] {
                target = self.fields(ui, first.distance(second), document);
            }
        });
        match (pointed.filter(|_| screen.response.clicked()), &self.clicked[..]) {
            (Some(last), &[_, _, first]) => target = Some(Target::Points([first, last])),
            (Some(point), earlier) if earlier != [point] => self.clicked.push(point),
            _ => {}
        }
        let Some(target) = target else { return !is_cancelled };
        let outcome =
            document.place_reference(placed.step, [self.clicked[0], self.clicked[1]], target);
        outcome.map_err(|why| document.complain(why)).is_err()
    }

    fn pointed(&self, screen: &Screen<'_>, placed: &Placed, document: &Document) -> Option<DVec3> {
        let pointer = screen.pointer()?;
        let Some(first) = self.clicked.first().filter(|_| self.clicked.len() >= 2) else {
            return placed.point_at(&pointer);
        };
        let probe = screen.lens.probe(screen.hovered()?);
        let snapped = document.snap_beside(placed.step, &probe).map(|snap| snap.point);
        snapped.or_else(|| pointer.on_plane(&Plane::ground(first.y)))
    }

    fn draw(&self, screen: &Screen<'_>, pointed: Option<DVec3>) {
        let points: Vec<_> = self.clicked.iter().copied().chain(pointed).collect();
        points.as_chunks().0.iter().for_each(|&ends| screen.line(ends));
        let (painter, colors) = (screen.ui.painter_at(screen.lens.rect), Colors::of(screen.ui));
        for (number, &point) in [1, 2, 1, 2].into_iter().zip(&points) {
            let Some(at) = screen.project(point) else { continue };
            painter.circle_stroke(at, 5.0, (2.0, colors.accent));
            let badge = at + egui::vec2(13.0, -13.0);
            painter.circle_filled(badge, 9.0, colors.accent);
            painter.text(badge, Align2::CENTER_CENTER, number, font(12.0, true), colors.paper);
        }
    }

    fn fields(&mut self, ui: &mut Ui, distance: f64, document: &Document) -> Option<Target> {
        let (now, values) = (document.unit().length(distance), document.timeline().values());
        let length = |typed: &str| match Argument::read_length(typed, &values)?.value() {
            Value::Number(length) if length > 0.0 => Ok(length),
            _ => Err("type a length above 0".to_owned()),
        };
        let distance =
            fields::row(ui, "Distance", "How far apart the two points really are", |ui| {
                TextField::new("True distance", "").hint(&format!("Now {now}")).read(ui, length)
            });
        for (number, known) in (1..).zip(&mut self.typed) {
            let shown = known.map(|it| format!("{}, {}", it.x, it.y)).unwrap_or_default();
            let label = format!("Point {number}");
            let typed = fields::row(ui, &label, "Its survey coordinates, in metres", |ui| {
                TextField::new(&label, &shown).hint("East, north").read(ui, read_coordinates::<2>)
            });
            *known = typed.map(DVec2::from).or(*known);
        }
        match self.typed {
            [Some(first), Some(second)] => {
                self.typed[1] = None;
                Some(Target::Surveyed([first, second]))
            }
            _ => distance.map(Target::Distance),
        }
    }
}
