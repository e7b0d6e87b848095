//! Comparing the models before and after an upgrade, in every hypothesis and at every date.

use super::report::{Comparison, StatusChange, UpgradeError};
use super::shape::Shape;
use crate::cancel::Cancel;
use crate::history::analysis::Messages;
use crate::history::evaluator::Evaluator;
use crate::history::specification::Specification;
use crate::history::step::Year;

/// One comparison for the common history and for each hypothesis, and one for each date at which
/// there is more to tell.
pub(super) fn compare(
    blank: &Evaluator,
    old: &Specification,
    new: &Specification,
    cancel: &Cancel,
) -> Result<Vec<Comparison>, UpgradeError> {
    let (mut before, mut after) = (blank.blank(), blank.blank());
    let mut comparisons: Vec<Comparison> = Vec::new();
    for variant in std::iter::once(None).chain((0..old.hypotheses.len()).map(Some)) {
        let hypothesis = variant.map(|index| old.hypotheses[index].name.clone());
        let (old, new) = (old.variant(variant), new.variant(variant));
        let first_of_variant = comparisons.len();
        for date in std::iter::once(None).chain(distinct_dates(&old).into_iter().map(Some)) {
            follow(&mut before, &old.clone().at_date(date), cancel)?;
            follow(&mut after, &new.clone().at_date(date), cancel)?;
            let comparison = Comparison {
                hypothesis: hypothesis.clone(),
                date,
                before: Shape::of(before.recording().map()),
                after: Shape::of(after.recording().map()),
                statuses: status_changes(&before, &after),
            };
            if date.is_none() || tells_more(&comparison, &comparisons[first_of_variant..]) {
                comparisons.push(comparison);
            }
        }
    }
    Ok(comparisons)
}

/// A year of each span in which the same steps hold.
fn distinct_dates(specification: &Specification) -> Vec<Year> {
    let changes = specification.dates();
    let earliest = changes.first().map(|year| year.previous());
    earliest.into_iter().chain(changes).collect()
}

fn follow(
    evaluator: &mut Evaluator,
    specification: &Specification,
    cancel: &Cancel,
) -> Result<(), UpgradeError> {
    let steps = specification.computed_steps(evaluator.library());
    evaluator
        .follow_unless(steps, cancel, |_| cancel.flow())
        .continue_value()
        .ok_or(UpgradeError::Stopped)
}

fn status_changes(before: &Evaluator, after: &Evaluator) -> Vec<StatusChange> {
    let mut changes = Vec::new();
    for (position, (old, new)) in before.reports().iter().zip(after.reports()).enumerate() {
        let [old_outcome, new_outcome] =
            [old, new].map(|report| (report.status(), report.caveat()));
        if old_outcome != new_outcome {
            changes.push(StatusChange {
                step: after.steps()[position].id,
                before: old.status(),
                after: new.status(),
                message: Messages(after).problem(position, None),
            });
        }
    }
    changes
}

fn tells_more(comparison: &Comparison, told: &[Comparison]) -> bool {
    let is_told = |change| told.iter().any(|earlier| earlier.statuses.contains(change));
    let is_first_change_of_shape =
        comparison.changes_shape() && !told.iter().any(Comparison::changes_shape);
    is_first_change_of_shape || !comparison.statuses.iter().all(is_told)
}
