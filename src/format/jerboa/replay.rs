//! Completes the names of a Jerboa file by replaying the timelines in which they were made.

use std::ops::ControlFlow::{Break, Continue};
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::entry::Entry;
use super::rule_names;
use crate::gmap::Dart;
use crate::history::{Evaluation, Reference, Specification, Step};
use crate::naming::{PersistentName, StepId};
use crate::rule::{Library, Node, Rows, depth_first};
use crate::wording::list;

pub fn replay(
    entries: &[Entry],
    evaluation: &mut Evaluation,
    warnings: &mut Vec<String>,
) -> Specification {
    warnings.extend(namesakes(entries, evaluation.library()));
    let added: FxHashSet<_> = entries.iter().filter(|e| e.is_added).map(|e| e.step.id).collect();
    let mut original: Vec<_> = entries.iter().filter(|entry| !entry.is_added).collect();
    original.sort_by_key(|entry| entry.step.id);

    evaluation.update(&Specification::default());
    let mut named: FxHashMap<StepId, Arc<Step>> = FxHashMap::default();
    for (position, Entry { step, .. }) in original.into_iter().enumerate() {
        let complete =
            Arc::new(Step { deleted: false, ..complete(step, position, evaluation, warnings) });
        // A name with the mark of an added step was made in the edited timeline.
        if !step.marked_steps().any(|id| added.contains(&id)) {
            named.insert(step.id, complete.clone());
        }
        evaluation.push(complete);
    }

    let waiting: Vec<_> = entries.iter().map(|entry| Arc::new(entry.step.clone())).collect();
    let mut steps: Vec<Arc<Step>> = Vec::new();
    for Entry { step, .. } in entries {
        steps.push(match named.remove(&step.id) {
            Some(named) if step.deleted => Arc::new(Step { deleted: true, ..Step::clone(&named) }),
            Some(named) => named,
            None => {
                // The later steps are listed too, so that names with their marks can be read.
                let timeline = steps.iter().chain(&waiting[steps.len()..]).cloned().collect();
                let stop = |at| if at < steps.len() { Continue(()) } else { Break(()) };
                _ = evaluation.follow_steps(timeline, stop);
                Arc::new(complete(step, steps.len(), evaluation, warnings))
            }
        });
    }
    let mut specification = Specification::of(steps, Vec::new());
    specification.carry_all(evaluation.library());
    evaluation.update(&specification);
    specification
}

/// Tells of the rules that a file names and we bundle, but not as a rule of Jerboa's.
fn namesakes(entries: &[Entry], library: &Library) -> Option<String> {
    let operations = entries.iter().filter_map(|entry| entry.step.operation(library));
    let own = operations
        .filter(|it| !rule_names::is_jerboas(it) && library.user_source(it.name()).is_none());
    let mut names: Vec<_> = own.map(|operation| format!("`{}`", operation.name())).collect();
    names.sort();
    names.dedup();
    (!names.is_empty())
        .then(|| format!("no rules of Jerboa's are known for {}, so ours are taken", list(&names)))
}

/// The step with its defaults and full names, for a position of the evaluated timeline.
fn complete(
    step: &Step,
    position: usize,
    evaluation: &Evaluation,
    warnings: &mut Vec<String>,
) -> Step {
    let mut step = step.clone();
    let rule = step.operation(evaluation.library());
    step.arguments = rule.map(|rule| rule.defaults()).unwrap_or_default();
    let hooks = rule.map(|rule| rule.hooks()).unwrap_or_default();
    let has_deletions = || {
        let done = &evaluation.past().applications()[..evaluation.past().start(position)];
        done.iter().any(|done| done.board.pattern().right.len() < done.board.pattern().width())
    };
    if step.names().count() < step.hooks.len() && has_deletions() {
        warnings.push(format!(
            "step {} picks a dart by number after darts were deleted; Jerboa may have meant another",
            step.id
        ));
    }
    for (at, reference) in Arc::make_mut(&mut step.hooks).iter_mut().flatten().enumerate() {
        let dart = match reference {
            Reference::Name(name) => {
                name.order = evaluation.past().order(position).clone();
                exact_dart(name, position, evaluation)
            }
            Reference::Number(number) => Some(numbered_dart(*number, evaluation)),
        };
        let pick = dart.zip(hooks.get(at));
        if let Some(name) = pick.and_then(|(dart, &hook)| evaluation.name(position, dart, hook)) {
            *reference = Reference::Name(name);
        }
    }
    step
}

/// The dart that has exactly the first id of a name.
fn exact_dart(name: &PersistentName, position: usize, evaluation: &Evaluation) -> Option<Dart> {
    let (id, time) = (name.ids.first()?, evaluation.past().start(position));
    evaluation.dart_with(id).filter(|&dart| {
        evaluation.moment(time).contains(dart) && evaluation.past().id(dart, time) == *id
    })
}

/// The dart that Jerboa gives a number. It has the same here, unless a large application made it.
fn numbered_dart(number: u32, evaluation: &Evaluation) -> Dart {
    let (past, dart) = (evaluation.past(), Dart::new(number));
    let time = (dart.index() < evaluation.map().capacity()).then(|| past.birth(dart));
    let renumbered = time.and_then(|time| {
        let (rewrite, pattern) =
            (&past.applications()[time].rewrite, past.applications()[time].board.pattern());
        let hook = *pattern.hooks.first().filter(|_| rewrite.rows() > Rows::MAX_DEPTH_FIRST)?;
        let (at, width, mut seen) = (
            dart.index() - rewrite.first_created(),
            rewrite.created_per_row(),
            FxHashSet::default(),
        );
        let labels = pattern.implicit_order(hook);
        let rows = depth_first(
            &evaluation.moment(time),
            rewrite.dart(0, hook),
            &labels,
            usize::MAX,
            |it| seen.insert(it),
        )?;
        let cell = past.cell_as(rows[at / width], hook, time..time + 1, |_| true)?;
        Some(rewrite.dart(cell.row, Node(pattern.left.len() + at % width)))
    });
    renumbered.unwrap_or(dart)
}
