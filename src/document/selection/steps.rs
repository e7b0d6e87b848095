//! Choosing steps in the timeline.

use crate::history::Specification;
use crate::naming::StepId;

/// A click on a step: alone, added to the chosen ones or taken from them, or as the end of a range.
pub(crate) fn choose_step(
    chosen: &mut Vec<StepId>,
    timeline: &Specification,
    id: StepId,
    is_added: bool,
    is_range: bool,
) {
    let anchor = chosen.first().and_then(|&first| timeline.position(first));
    let clicked = timeline.position(id);
    if is_range && let (Some(anchor), Some(clicked)) = (anchor, clicked) {
        let steps = &timeline.shared_steps()[anchor.min(clicked)..=anchor.max(clicked)];
        *chosen = steps.iter().map(|step| step.id()).collect();
        // The anchor stays first.
        if anchor > clicked {
            chosen.reverse();
        }
    } else if !is_added {
        chosen.clear();
        if clicked.is_some() {
            chosen.push(id);
        }
    } else if chosen.contains(&id) {
        chosen.retain(|&other| other != id);
    } else {
        chosen.push(id);
    }
}
