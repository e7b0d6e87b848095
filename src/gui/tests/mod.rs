//! The panels, driven with the pointer and the keys, and found by their accessible names. What the
//! GPU draws is tested in a real window, in `tests/window`.

mod cancelling;
mod display;
mod drawing_rules;
mod editing;
mod files;
mod imports;
mod making_rules;
mod modeling;
mod orientation;
mod parameters;
mod publishing;
mod pulling;
mod reconstructions;
mod references;
mod shell;
mod sketching;
mod solids;
mod stories;
mod studying;
mod taping;
mod typing;
mod upgrading;
mod villa;
mod writing_rules;

use std::path::{Path, PathBuf};
use std::rc::Rc;

use egui::{Event, Key, Modifiers, PointerButton, Pos2, Rect, vec2};
use egui_kittest::Harness;
use egui_kittest::kittest::{NodeT, Queryable};
use tempfile::TempDir;

use super::app::App;
use super::launch::Launch;
use super::settings::Home;
use crate::document::Document;
use crate::gmap::OrbitType;
use crate::history::{Specification, Status};
use crate::support::*;

/// Points of the unit cube that the camera sees at first.
const TOP: [f64; 3] = [0.5, 1.0, 0.5];
const FRONT: [f64; 3] = [0.5, 0.5, 1.0];

/// The seconds between frames.
const FRAME: f32 = 0.05;

#[derive(Debug)]
struct Dropped(PathBuf);

impl egui::DroppedFile for Dropped {
    fn path(&self) -> &Path {
        &self.0
    }

    fn bytes(&self) -> Result<Vec<u8>, String> {
        std::fs::read(&self.0).map_err(|error| error.to_string())
    }
}

struct Window {
    harness: Harness<'static, Option<App>>,
    /// The user's folder, which outlives a restart.
    home: Rc<TempDir>,
}

impl Window {
    fn start(home: Rc<TempDir>, file: Option<PathBuf>) -> Self {
        let mut setup = Some((Home(home.path().into()), Launch { file, ..Launch::default() }));
        let show = move |ui: &mut egui::Ui, app: &mut Option<App>| match setup.take() {
            // Fonts are ready a frame after they are installed.
            Some((home, launch)) => *app = Some(App::new(ui.ctx(), home, launch)),
            None => app.as_mut().unwrap().show(ui),
        };
        let builder = Harness::builder().with_size([1280.0, 720.0]).with_step_dt(FRAME);
        let mut window = Self { harness: builder.build_ui_state(show, None), home };
        // A test must not open a dialog on the desktop that it runs on.
        window.app().session.settings.uses_own_file_dialog = true;
        window.until("the first model", |it| it.document().title != "Untitled");
        window
    }

    fn welcome() -> Self {
        Self::start(Rc::new(TempDir::new().unwrap()), None)
    }

    fn open(path: &str) -> Self {
        Self::start(Rc::new(TempDir::new().unwrap()), Some(project(path)))
    }

    fn of(history: &Specification) -> Self {
        let home = Rc::new(TempDir::new().unwrap());
        let path = home.path().join("model.json");
        std::fs::write(&path, crate::format::write(history)).unwrap();
        Self::start(home, Some(path))
    }

    fn cube() -> Self {
        Self::of(&Workshop::cube().history)
    }

    /// Drops the window without a question, as a crash would, and starts again.
    fn restart(self) -> Self {
        drop(self.harness);
        Self::start(self.home, None)
    }

    fn path(&self, name: impl AsRef<Path>) -> PathBuf {
        self.home.path().join(name)
    }

    fn app(&mut self) -> &mut App {
        self.harness.state_mut().as_mut().unwrap()
    }

    fn document(&mut self) -> &mut Document {
        &mut self.app().session.document
    }

    /// Runs for long enough that the next click is no double click.
    fn rest(&mut self) {
        for _ in 0..14 {
            self.harness.step();
            self.document().settle();
        }
    }

    /// Runs until the background has brought something about.
    #[track_caller]
    fn until(&mut self, what: &str, mut is_there: impl FnMut(&mut Self) -> bool) {
        for patience in (0..600).map(std::time::Duration::from_micros) {
            self.harness.step();
            self.document().settle();
            if is_there(self) {
                return self.rest();
            }
            std::thread::sleep(patience * 100);
        }
        panic!("waited in vain for {what} among {:?}", self.names());
    }

    fn widgets(&self) -> Vec<(String, Rect)> {
        let named = |node: egui_kittest::Node<'_>| {
            let access = node.accesskit_node();
            access.bounding_box()?;
            Some((access.label().or(access.value())?, node.rect()))
        };
        let is_widget = |node: &egui_kittest::Node<'_>| {
            node.accesskit_node().role() != egui::accesskit::Role::TextRun
        };
        self.harness.query_all_by(|_| true).filter(is_widget).filter_map(named).collect()
    }

    fn names(&self) -> Vec<String> {
        self.widgets().into_iter().map(|(name, _)| name).collect()
    }

    /// What a field holds.
    #[track_caller]
    fn text_of(&self, name: &str) -> String {
        let is_field = |node: &egui_kittest::Node<'_>| {
            let access = node.accesskit_node();
            access.label().is_some_and(|label| label == name)
                && access.role() != egui::accesskit::Role::Label
        };
        let field = self.harness.query_all_by(|_| true).rfind(is_field).expect(name);
        field.accesskit_node().value().unwrap_or_default()
    }

    fn shows(&self, text: &str) -> bool {
        self.names().iter().any(|name| name.contains(text))
    }

    fn offers(&self, name: &str) -> bool {
        self.names().iter().any(|it| it == name)
    }

    #[track_caller]
    fn see(&mut self, text: &str) {
        self.until(text, |window| window.shows(text));
    }

    /// The last widget of that name, which is the topmost, or else the last that begins with it.
    #[track_caller]
    fn place(&mut self, name: &str) -> Rect {
        let find = |window: &Self| {
            let widgets = window.widgets();
            let whole = widgets.iter().rfind(|(it, _)| it == name);
            whole.or(widgets.iter().rfind(|(it, _)| it.starts_with(name))).map(|&(_, rect)| rect)
        };
        if find(self).is_none() {
            self.until(name, |window| find(window).is_some());
        }
        let place = find(self).unwrap();
        if self.scroll_palette_to(place) { find(self).unwrap() } else { place }
    }

    /// Brings a widget into view if it is in the palette's list, and tells whether it is.
    fn scroll_palette_to(&mut self, place: Rect) -> bool {
        let widgets = self.widgets();
        let filter = widgets.iter().find(|(name, _)| name == "List only those that fit");
        let Some(&(_, filter)) = filter else { return false };
        let tools = widgets.iter().filter(|(name, _)| name.starts_with("Tool: "));
        let top = tools.map(|(_, rect)| rect.bottom()).fold(0.0, f32::max);
        let is_listed =
            widgets.iter().skip_while(|(_, rect)| *rect != filter).any(|it| it.1 == place);
        let is_in_palette = is_listed && place.right() < self.app().session.settings.palette_width;
        let is_hidden = place.top() < top || place.bottom() > filter.top();
        let nodes = self.harness.query_all_by(|node| node.bounding_box().is_some());
        if let Some(node) =
            nodes.filter(|_| is_in_palette && is_hidden).find(|it| it.rect() == place)
        {
            node.scroll_to_me();
        } else {
            return false;
        }
        self.rest();
        true
    }

    /// Where a point of the model is on the screen, once the camera has come to rest.
    fn spot(&mut self, point: [f64; 3]) -> Pos2 {
        let point = (glam::DVec3::from(point) - self.document().view().scene.origin()).as_vec3();
        self.until("the camera", |it| it.app().viewport.project(point).is_some());
        self.app().viewport.project(point).unwrap()
    }

    fn point_at(&mut self, pos: Pos2) {
        self.harness.hover_at(pos);
        self.rest();
    }

    #[track_caller]
    fn hover(&mut self, name: &str) {
        let place = self.place(name);
        self.point_at(place.center());
    }

    fn click_at(&mut self, pos: Pos2, button: PointerButton, modifiers: Modifiers) {
        self.point_at(pos);
        for pressed in [true, false] {
            let event = Event::PointerButton { pos, button, pressed, modifiers };
            self.harness.event_modifiers(event, modifiers);
        }
        self.rest();
    }

    #[track_caller]
    fn click_with(&mut self, name: &str, modifiers: Modifiers) {
        let place = self.place(name);
        self.click_at(place.center(), PointerButton::Primary, modifiers);
    }

    #[track_caller]
    fn click(&mut self, name: &str) {
        self.click_with(name, Modifiers::NONE);
    }

    fn pick_with(&mut self, point: [f64; 3], modifiers: Modifiers) {
        let spot = self.spot(point);
        self.click_at(spot, PointerButton::Primary, modifiers);
    }

    fn pick(&mut self, point: [f64; 3]) {
        self.pick_with(point, Modifiers::NONE);
    }

    /// Drags without letting go.
    fn hold(&mut self, from: Pos2, to: Pos2) {
        self.point_at(from);
        self.harness.drag_at(from);
        (1..=4).for_each(|part| self.point_at(from.lerp(to, part as f32 / 4.0)));
    }

    fn release(&mut self, pos: Pos2) {
        self.harness.drop_at(pos);
        self.rest();
    }

    fn drag(&mut self, from: Pos2, to: Pos2) {
        self.hold(from, to);
        self.release(to);
    }

    fn press_with(&mut self, modifiers: Modifiers, key: Key) {
        self.harness.key_press_modifiers(modifiers, key);
        self.rest();
    }

    fn press(&mut self, key: Key) {
        self.press_with(Modifiers::NONE, key);
    }

    fn control(&mut self, key: Key) {
        self.press_with(Modifiers::COMMAND, key);
    }

    fn write(&mut self, text: &str) {
        self.harness.event(Event::Text(text.into()));
        self.rest();
    }

    /// Replaces the text of a field.
    #[track_caller]
    fn retype(&mut self, name: &str, text: &str) {
        self.click(name);
        self.control(Key::A);
        self.write(text);
    }

    #[track_caller]
    fn fill(&mut self, name: &str, text: &str) {
        self.retype(name, text);
        self.press(Key::Enter);
    }

    /// Runs a command or a rule through the search.
    fn run(&mut self, name: &str) {
        self.control(Key::K);
        self.write(name);
        self.press(Key::Enter);
    }

    fn rules(&mut self) -> Vec<String> {
        self.document().timeline().steps().map(|step| step.rule().to_owned()).collect()
    }

    fn order(&mut self) -> Vec<u32> {
        self.document().timeline().steps().map(|step| step.id().0).collect()
    }

    fn is_all_applied(&mut self) -> bool {
        self.document().statuses().iter().all(|&status| status == Status::Applied)
    }

    fn faces(&mut self) -> usize {
        self.document().map().orbits(OrbitType::FACE).len()
    }

    fn volume(&mut self) -> f64 {
        enclosed(&self.document().map())
    }

    #[track_caller]
    fn previewed_faces(&mut self) -> usize {
        let stage = |window: &mut Self| window.document().preview()?.1;
        self.until("a preview", |window| stage(window).is_some());
        stage(self).unwrap().map().orbits(OrbitType::FACE).len()
    }
}

/// A cube, a second storey, and a pyramid on that.
fn tower() -> Specification {
    let mut shop = Workshop::cube();
    shop.on_face("ExtrudeFace", TOP, &[number("distance", 1.0)]);
    shop.on_face("Pyramid", [0.5, 2.0, 0.5], &[number("distance", 0.6)]);
    shop.history
}
