//! Ids that are short enough to read.

use crate::naming::{Mark, PersistentId, StepId};

/// An id as it prints, but for the ids within it. An edge that a Boolean made is known by four
/// faces, each with whole ids of its own. Here only the two that meet at the edge are told, each by
/// its last mark: `{3 - meet(…1-n6)(…2-n3)…}`.
pub(crate) fn brief_id(PersistentId(marks): &PersistentId) -> String {
    let marks: Vec<_> = marks.iter().map(brief_mark).collect();
    format!("{{{}}}", marks.join("; "))
}

fn brief_mark(Mark { step, node, call, faces }: &Mark) -> String {
    let mut text = format!("{step} - {node}");
    if let Some(call) = call {
        text += &format!("@{}/{}", call.rule, call.path);
    }
    let faces = faces.as_deref().unwrap_or_default();
    for mark in faces.iter().take(2).filter_map(|sources| telling_mark(sources)) {
        text += &format!("(…{}-{})", mark.step, mark.node);
    }
    if faces.len() > 2 {
        text.push('…');
    }
    text
}

/// The steps of the two faces that meet at an edge which a Boolean made.
pub(super) fn steps_that_meet(PersistentId(marks): &PersistentId) -> Option<[StepId; 2]> {
    let [first, second, ..] = marks.first()?.faces.as_deref()? else { return None };
    Some([telling_mark(first)?.step, telling_mark(second)?.step])
}

/// The last mark of a face that says more than that it was part of a tool.
fn telling_mark(sources: &[PersistentId]) -> Option<&Mark> {
    let PersistentId(marks) = sources.first()?;
    marks.iter().rfind(|mark| !matches!(&*mark.node, "tool" | "inner_tool"))
}

#[test]
fn only_the_ids_within_an_id_are_shortened() {
    let brief = |text: &str| brief_id(&text.parse().unwrap());
    assert_eq!(brief("1-n5 2-n6@Rule/key"), "{1 - n5; 2 - n6@Rule/key}");
    assert_eq!(
        brief("3-meet(1-n0 1-n6@Rule/key|4-n1)(2-n3 3-tool)(1-n2)(1-n4) 5-n1"),
        "{3 - meet(…1-n6)(…2-n3)…; 5 - n1}"
    );
}
