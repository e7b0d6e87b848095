//! How the certainty of a step passes on to the darts that derive from it.

use crate::gmap::OrbitType;
use crate::history::evaluator::Evaluator;
use crate::history::step::Certainty;
use crate::naming::Application;
use crate::rule::Node;

/// For each dart by its number, the least certain of the steps before `time` that made it
/// or what it was made from, moved it, painted it, or changed the outline of its face.
pub(in crate::history) fn certainties(
    evaluator: &Evaluator,
    time: usize,
) -> Vec<Option<Certainty>> {
    let past = evaluator.recording().past();
    let mut certainties = vec![None; evaluator.recording().map().capacity()];
    let evaluated = &evaluator.steps()[..evaluator.reports().len()];
    for (position, step) in evaluated.iter().enumerate() {
        for earlier in past.span(position).filter(|&earlier| earlier < time) {
            pass_on(&past.applications()[earlier], step.evidence.certainty, &mut certainties);
        }
    }
    certainties
}

/// The greater of two certainties is the less certain one.
fn pass_on(
    application: &Application,
    of_step: Option<Certainty>,
    certainties: &mut [Option<Certainty>],
) {
    let Application { rewrite, board, .. } = application;
    if let Some(provenance) = &application.provenance {
        for (dart, source) in rewrite.created().zip(&provenance.made_from) {
            certainties[dart.index()] = certainties[source.index()].max(of_step);
        }
    }
    let pattern = board.pattern();
    let is_reshaped = |&node: &Node| {
        let changes = |label| pattern.left.link(node, label) != pattern.right.link(node, label);
        OrbitType::SIDE.labels().any(changes)
    };
    for node in pattern.right.nodes().filter(is_reshaped) {
        for row in 0..rewrite.rows() {
            let anchor = board.anchor(node).map(|anchor| rewrite.dart(row, anchor));
            let inherited = anchor.and_then(|dart| certainties[dart.index()]);
            certainties[rewrite.dart(row, node).index()] = inherited.max(of_step);
        }
    }
    for dart in rewrite.revalued() {
        certainties[dart.index()] = certainties[dart.index()].max(of_step);
    }
}
