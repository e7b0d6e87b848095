//! How two hypotheses differ, in their faces, steps and variables.

use crate::cancel::Cancel;
use crate::document::evaluator::{Appearance, Sitting};
use crate::gmap::{Color, Dart, OrbitType};
use crate::history::{Changes, Difference, Evaluation, Specification, differences};
use crate::naming::StepId;
use crate::scene::{Look, Scene};

/// Two hypotheses side by side.
#[derive(Debug)]
pub(crate) struct Comparison {
    pub scenes: [Scene; 2],
    /// How many faces only the first has, only the second has, and the second has changed.
    pub faces: [usize; 3],
    /// The steps and variables that differ: what it is, and how it stands in each.
    pub rows: Vec<[String; 3]>,
}

impl Comparison {
    pub const REMOVED: Color = Color([0xd9, 0x53, 0x4f]);
    pub const ADDED: Color = Color([0x3a, 0xa8, 0x7a]);
    pub const CHANGED: Color = Color([0xf2, 0xd1, 0x6b]);
}

pub(super) fn compare(
    pair: [Specification; 2],
    blank: &Evaluation,
    look: Look,
    appearance: &Appearance,
    stop: &Cancel,
) -> Option<Comparison> {
    let mut models = [blank.blank(), blank.blank()];
    for (model, specification) in models.iter_mut().zip(&pair) {
        model.update_unless(specification, stop, |_| {}).continue_value()?;
    }
    let first = Side::new(&models[0], &models[1], Comparison::REMOVED, look, appearance);
    let second = Side::new(&models[1], &models[0], Comparison::ADDED, look, appearance);
    let mut rows = variable_rows(&pair);
    rows.extend(step_rows(&pair, &models));
    Some(Comparison {
        faces: [first.own_faces, second.own_faces, second.changed_faces],
        scenes: [first.scene, second.scene],
        rows,
    })
}

/// One model, painted by how it differs from the other.
struct Side {
    scene: Scene,
    own_faces: usize,
    changed_faces: usize,
}

impl Side {
    fn new(
        model: &Evaluation,
        other: &Evaluation,
        own_color: Color,
        look: Look,
        appearance: &Appearance,
    ) -> Self {
        let of_dart = differences(model, other);
        let paint = |dart: Dart| match of_dart[dart.index()] {
            Difference::Same => None,
            Difference::Changed => Some(Comparison::CHANGED),
            Difference::Only => Some(own_color),
        };
        let faces = model.map().orbits(OrbitType::FACE);
        let count = |kind| faces.iter().filter(|face| of_dart[face.index()] == kind).count();
        let (time, map) = (model.past().now(), model.map());
        let sitting = Sitting { evaluation: model, time, map, look, paint: &paint };
        let mut scene = Scene::default();
        appearance.draw(&sitting, &Changes::Everything, &mut scene);
        Self {
            scene,
            own_faces: count(Difference::Only),
            changed_faces: count(Difference::Changed),
        }
    }
}

fn variable_rows(pair: &[Specification; 2]) -> Vec<[String; 3]> {
    let values = pair.each_ref().map(Specification::values);
    let mut rows = Vec::new();
    for variable in &pair[0].variables {
        let [first, second] = values
            .each_ref()
            .map(|values| values.text(&variable.name).unwrap_or_else(|_| "no value".to_owned()));
        if first != second {
            rows.push([variable.name.clone(), first, second]);
        }
    }
    rows
}

fn step_rows(pair: &[Specification; 2], models: &[Evaluation; 2]) -> Vec<[String; 3]> {
    let moved = pair[0].moved_in(&pair[1]);
    let only_in_second =
        pair[1].steps().filter(|step| models[0].past().position(step.id()).is_none());
    let mut rows = Vec::new();
    for step in pair[0].steps().chain(only_in_second) {
        let id = step.id();
        let is_moved = moved.contains(&id);
        let first = standing(&models[0], id, is_moved);
        let mut second = standing(&models[1], id, is_moved);
        if is_picked_anew(models, id) {
            second.push_str(", picked anew");
        }
        if first != second {
            let title = format!("Step {id}, {}", step.title(models[0].library()));
            rows.push([title, first, second]);
        }
    }
    rows
}

/// What became of a step in one model.
fn standing(model: &Evaluation, id: StepId, is_moved: bool) -> String {
    let Some(position) = model.past().position(id) else { return "not there".to_owned() };
    let status = model.reports()[position].status();
    if is_moved { format!("{status}, at place {}", position + 1) } else { status.to_string() }
}

fn is_picked_anew([first, second]: &[Evaluation; 2], id: StepId) -> bool {
    match (first.past().position(id), second.past().position(id)) {
        (Some(a), Some(b)) => first.steps()[a].hooks != second.steps()[b].hooks,
        _ => false,
    }
}
