//! Times the real window for the benchmarks, from a move of the pointer to the finished frame.

use std::collections::VecDeque;
use std::path::Path;
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

use anyhow::{Result, anyhow, bail};
use eframe::glow::{self, HasContext};
use egui::{Context, Event, FullOutput, Modifiers, PointerButton, Pos2, RawInput, Ui, vec2};

use super::app::App;
use super::launch::Launch;
use super::settings::Home;
use super::viewport;
use crate::document::Preview;
use crate::gmap::Value;

/// How many moves of each drag are timed. A few more come first, while shaders are compiled.
const MOVES: usize = 60;
const WARM_UP: usize = 4;
const RESTS: usize = 5;
/// Long enough for a view to be refined, even in a drag.
const REST: Duration = Duration::from_millis(900);
const PATIENCE: Duration = Duration::from_secs(60);

/// In milliseconds.
#[derive(Debug, Default)]
pub struct FrameTimes {
    /// While the camera orbits.
    pub camera: Vec<f64>,
    /// The frame that refines the view once the camera rests.
    pub refinement: Vec<f64>,
    /// From a move on a control until the changed model is on the screen.
    pub drag: Vec<f64>,
    /// The same for a parameter of a step that is only previewed.
    pub preview: Vec<f64>,
}

#[derive(Clone)]
enum Action {
    Open,
    Wait,
    /// At the control whose name begins so.
    PointAt(String),
    Button(bool),
    /// So many points to the right, with the series that it is timed for.
    Move(f32, Option<Series>),
    /// A box of this height.
    Preview(f64),
}

#[derive(Clone, Copy, PartialEq)]
enum Series {
    Camera,
    Refinement,
    Drag,
}

/// Opens a file in a window of 1280 × 720, orbits, clicks the controls of `clicks`, and drags
/// `control`. They go by the beginnings of their accessible names.
pub fn time_frames(file: &Path, clicks: &[&str], control: &str) -> Result<FrameTimes> {
    let home = tempfile::tempdir()?;
    let launch = Launch { file: Some(file.into()), ..Launch::default() };
    let mut outcome = Ok(FrameTimes::default());
    let viewport = egui::ViewportBuilder::default().with_inner_size([1280.0, 720.0]);
    let options =
        eframe::NativeOptions { viewport, renderer: eframe::Renderer::Glow, ..Default::default() };
    let create = |setup: &eframe::CreationContext<'_>| {
        let gl = setup.gl.clone().ok_or("there is no OpenGL")?;
        viewport::claim_gpu(&gl);
        let controls = Controls::default();
        setup.egui_ctx.add_plugin(controls.clone());
        Ok(Box::new(Stopwatch {
            app: App::new(&setup.egui_ctx, Home(home.path().into()), launch),
            gl,
            controls,
            actions: script(clicks, control),
            running: None,
            pointer: Pos2::ZERO,
            outcome: &mut outcome,
        }) as Box<dyn eframe::App>)
    };
    eframe::run_native("Palimpsest", options, Box::new(create)).map_err(|why| anyhow!("{why}"))?;
    let mut times = outcome?;
    for series in [&mut times.camera, &mut times.drag, &mut times.preview] {
        if series.len() < WARM_UP + MOVES {
            bail!("the window was closed");
        }
        series.drain(..WARM_UP);
    }
    Ok(times)
}

fn script(clicks: &[&str], control: &str) -> VecDeque<Action> {
    // To and fro, after a first move that is long enough to start a drag.
    let drag = |name: &str, series| {
        let way = |at: usize| if (at / 8).is_multiple_of(2) { 3.0 } else { -3.0 };
        let start = [Action::PointAt(name.into()), Action::Button(true), Action::Move(9.0, None)];
        let moves = (0..WARM_UP + MOVES).map(move |at| Action::Move(way(at), Some(series)));
        start.into_iter().chain([Action::Wait]).chain(moves)
    };
    let mut actions = VecDeque::from([Action::Open, Action::Wait]);
    actions.extend(drag("Viewport", Series::Camera));
    actions.extend(vec![Action::Move(3.0, Some(Series::Refinement)); RESTS]);
    actions.push_back(Action::Button(false));
    for &name in clicks {
        let click = [Action::Button(true), Action::Button(false), Action::Wait];
        actions.extend([Action::PointAt(name.into())].into_iter().chain(click));
    }
    actions.extend(drag(control, Series::Drag).chain([Action::Button(false), Action::Wait]));
    actions.extend((0..WARM_UP + MOVES).map(|at| Action::Preview(3.0 + 0.05 * at as f64)));
    actions
}

/// The names of the controls and their middles, as a screen reader is told them.
#[derive(Clone, Default)]
struct Controls(Arc<Mutex<Vec<(String, Pos2)>>>);

impl Controls {
    fn find(&self, name: &str) -> Option<Pos2> {
        let controls = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        controls.iter().find(|(label, _)| label.starts_with(name)).map(|&(_, middle)| middle)
    }
}

impl egui::Plugin for Controls {
    fn debug_name(&self) -> &'static str {
        "Controls"
    }

    fn output_hook(&mut self, _: &Context, output: &mut FullOutput) {
        let tree = output.platform_output.accesskit_update.take();
        let mut controls = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        controls.clear();
        for (_, node) in tree.iter().flat_map(|tree| &tree.nodes) {
            if let Some((label, rect)) = node.label().zip(node.bounds()) {
                let middle =
                    Pos2::new((rect.x0 + rect.x1) as f32, (rect.y0 + rect.y1) as f32) / 2.0;
                controls.push((label.to_owned(), middle));
            }
        }
    }
}

struct Running {
    action: Action,
    start: Instant,
    frame_start: Instant,
    longest_frame: Duration,
    /// Those of the view and of the preview before the action.
    serials: [Option<u64>; 2],
    /// Whether the last frame showed its result.
    is_done: bool,
}

struct Stopwatch<'a> {
    app: App,
    gl: Arc<glow::Context>,
    controls: Controls,
    actions: VecDeque<Action>,
    running: Option<Running>,
    pointer: Pos2,
    outcome: &'a mut Result<FrameTimes>,
}

impl Stopwatch<'_> {
    fn serials(&self) -> [Option<u64>; 2] {
        let document = &self.app.session.document;
        [Some(document.view().serial), document.preview().map(|(view, _)| view.serial)]
    }

    fn begin(&mut self, action: Action, context: &Context, input: &mut RawInput) {
        match action {
            Action::PointAt(_) => context.enable_accesskit(),
            Action::Button(pressed) => {
                let (pos, button, modifiers) =
                    (self.pointer, PointerButton::Primary, Modifiers::NONE);
                context.disable_accesskit();
                input.events.push(Event::PointerMoved(pos));
                input.events.push(Event::PointerButton { pos, button, pressed, modifiers });
            }
            Action::Move(points, _) => {
                self.pointer += vec2(points, 0.0);
                input.events.push(Event::PointerMoved(self.pointer));
            }
            Action::Preview(height) => {
                let document = &mut self.app.session.document;
                if let Some(operation) = document.library().operation("Box").cloned() {
                    document.set_draft(&operation, "height", Value::Number(height));
                }
            }
            Action::Open | Action::Wait => {}
        }
        let (start, serials) = (Instant::now(), self.serials());
        let longest_frame = Duration::ZERO;
        self.running = Some(Running {
            action,
            start,
            frame_start: start,
            longest_frame,
            serials,
            is_done: false,
        });
    }

    fn note(&mut self, finished: &Running) {
        let Ok(times) = self.outcome else { return };
        let (series, spent) = match finished.action {
            Action::Move(_, Some(Series::Camera)) => (&mut times.camera, finished.start.elapsed()),
            Action::Move(_, Some(Series::Drag)) => (&mut times.drag, finished.start.elapsed()),
            Action::Move(_, Some(Series::Refinement)) => {
                (&mut times.refinement, finished.longest_frame)
            }
            Action::Preview(_) => (&mut times.preview, finished.start.elapsed()),
            _ => return,
        };
        series.push(spent.as_secs_f64() * 1000.0);
    }

    fn is_done(&mut self, running: &Running) -> bool {
        let (document, serials) = (&self.app.session.document, self.serials());
        let is_evaluated = document.progress().is_none();
        match &running.action {
            Action::Open => is_evaluated && !document.view().outcomes.is_empty(),
            Action::Wait | Action::Move(_, Some(Series::Refinement)) => {
                is_evaluated && running.start.elapsed() > REST
            }
            Action::PointAt(name) => self.controls.find(name).map(|at| self.pointer = at).is_some(),
            Action::Move(_, Some(Series::Drag)) => is_evaluated && serials[0] != running.serials[0],
            Action::Preview(_) => serials[1].is_some() && serials[1] != running.serials[1],
            Action::Button(_) | Action::Move(..) => true,
        }
    }
}

impl eframe::App for Stopwatch<'_> {
    fn raw_input_hook(&mut self, context: &Context, input: &mut RawInput) {
        // SAFETY: this only waits until the current context has drawn the last frame.
        unsafe { self.gl.finish() };
        input.events.clear();
        if let Some(running) = &mut self.running {
            running.longest_frame = running.longest_frame.max(running.frame_start.elapsed());
            running.frame_start = Instant::now();
        }
        if let Some(finished) = self.running.take_if(|running| running.is_done) {
            self.note(&finished);
        }
        if self.running.is_none() {
            match self.actions.pop_front() {
                Some(action) => self.begin(action, context, input),
                None => context.send_viewport_cmd(egui::ViewportCommand::Close),
            }
        }
    }

    fn ui(&mut self, ui: &mut Ui, _: &mut eframe::Frame) {
        // Without the app, nothing asks about the unsaved drag.
        let Some(mut running) = self.running.take() else { return ui.ctx().request_repaint() };
        self.app.show(ui);
        if let Action::Preview(_) = running.action {
            let document = &mut self.app.session.document;
            document.set_preview(document.library().operation("Box").cloned().map(Preview::Apply));
        }
        running.is_done = self.is_done(&running);
        // While the model is evaluated, the window draws only when it would of itself.
        let is_evaluating =
            matches!(running.action, Action::Move(_, Some(Series::Drag)) | Action::Preview(_));
        let pause = if is_evaluating && !running.is_done { REST } else { Duration::ZERO };
        ui.ctx().request_repaint_after(pause);
        if running.start.elapsed() < PATIENCE {
            self.running = Some(running);
        } else {
            *self.outcome = Err(anyhow!("a control is missing, or changes nothing"));
            self.actions.clear();
        }
    }

    fn on_exit(&mut self, _: Option<&glow::Context>) {
        viewport::release_gpu();
    }
}
