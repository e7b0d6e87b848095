//! The timelines between two that differ only in numbers.

use std::sync::Arc;

use glam::DVec3;

use crate::gmap::Value;
use crate::history::step::{Attachment, Step};

/// The timeline at a share of the way from one to another. There is none unless they have the same
/// steps, and those differ in nothing but numbers.
pub(super) fn between(from: &[Arc<Step>], to: &[Arc<Step>], share: f64) -> Option<Vec<Arc<Step>>> {
    if from.len() != to.len() {
        return None;
    }
    from.iter().zip(to).map(|(from, to)| step_between(from, to, share)).collect()
}

/// Whether there are timelines between two that differ from both.
pub(super) fn is_gradual(from: &[Arc<Step>], to: &[Arc<Step>]) -> bool {
    let differs = |(halfway, end): (&Arc<Step>, &Arc<Step>)| !halfway.acts_like(end);
    between(from, to, 0.5).is_some_and(|halfway| halfway.iter().zip(to).any(differs))
}

/// It has the picks of the later step, which may have learned more or less of their pieces.
fn step_between(from: &Arc<Step>, to: &Arc<Step>, share: f64) -> Option<Arc<Step>> {
    if from.acts_like(to) {
        return Some(to.clone());
    }
    let mut step = Step { hooks: to.hooks.clone(), ..Step::clone(from) };
    if step.sketch().is_some() {
        step.attachment.clone_from(&to.attachment);
    }
    let has_same_parameters = from.arguments.keys().eq(to.arguments.keys())
        && from.point_lists.keys().eq(to.point_lists.keys());
    if !step.aims_like(to) || !has_same_parameters {
        return None;
    }
    for (value, &goal) in step.arguments.values_mut().zip(to.arguments.values()) {
        *value = value_between(*value, goal, share)?;
    }
    for (points, goal) in step.point_lists.values_mut().zip(to.point_lists.values()) {
        *points = points.towards(goal, share)?;
    }
    if let Some(sketch) = from.sketch() {
        step.attachment = Some(Attachment::Sketch(Arc::new(sketch.towards(to.sketch()?, share)?)));
    }
    Some(Arc::new(step))
}

fn value_between(from: Value, to: Value, share: f64) -> Option<Value> {
    match (from, to) {
        (Value::Number(from), Value::Number(to)) => Some(Value::Number(from + (to - from) * share)),
        (Value::Vector(from), Value::Vector(to)) => {
            let [from, to] = [from, to].map(DVec3::from);
            Some(Value::Vector((from + (to - from) * share).into()))
        }
        _ => (from == to).then_some(to),
    }
}
