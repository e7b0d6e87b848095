use super::*;
use crate::history::Status::{Applied, Deleted, Lost};

impl Document {
    fn take_first_candidate(&mut self, id: StepId) -> String {
        let best = self.wait(|document| document.repair(id)).candidates[0].clone();
        self.repick(id, best.darts.iter().map(|&dart| vec![dart]).collect()).unwrap();
        best.reason
    }
}

#[test]
fn the_first_candidate_is_what_the_lost_face_was_made_from() {
    let mut document =
        Document::of_history(Workshop::open("tests/cases/middle-storey-deleted.json").history);
    let ghost = document.wait(|document| document.repair(StepId(4))).ghost.clone();
    assert!(ghost.len() == 4 && ghost.iter().flatten().all(|end| end.y == 2.0));
    assert_eq!(document.take_first_candidate(StepId(4)), "The face that it was made from");
    assert_eq!(document.statuses(), [Applied, Applied, Deleted, Applied, Applied]);
    face_at(&document.map(), [0.5, 2.0, 0.5]);
}

#[test]
fn the_steps_that_built_on_a_repaired_one_recover_on_the_same_sides() {
    let mut document = Document::cube();
    let middle = document.on_face("ExtrudeVolume", TOP);
    let upper = document.on_face("ExtrudeVolume", [0.5, 2.0, 0.5]);
    document.on_face("PaintFace", [1.0, 2.5, 0.5]);
    document.on_face("Pyramid", [0.5, 3.0, 0.5]);
    document.on_face("PaintFace", [1.0 / 6.0, 10.0 / 3.0, 0.5]);
    document.toggle_deleted(&[middle]);
    assert_eq!(document.statuses()[3..], [Lost; 4]);
    document.take_first_candidate(upper);
    assert_eq!(document.statuses()[3..], [Applied; 4]);
    let map = document.map();
    assert!(
        [[1.0, 1.5, 0.5], [1.0 / 6.0, 7.0 / 3.0, 0.5]]
            .iter()
            .all(|&at| map.color(face_at(&map, at)).is_some())
    );
    document.undo();
    assert_eq!(document.statuses()[3..], [Lost; 4]);
}

#[test]
fn a_new_pick_takes_a_window_to_another_wall_with_its_paint() {
    let mut document = Document::of_history(Specification::default());
    document.run("Box");
    let window = document.on_face("Window", [0.0, 1.25, 1.5]);
    document.on_face("PaintFace", [0.0, 1.0, 0.0]);
    document.pick_anew(window);
    document.select(Mode::Face, |map| face_at(map, [2.0, 1.25, 0.0]));
    let map = document.map();
    assert!(map.color(face_holding(&map, [1.9, 1.0, 0.0])).is_some());
}

#[test]
fn a_step_with_several_targets_can_keep_only_some() {
    let mut document = Document::of_history(Workshop::open("specs/tower-edited.json").history);
    let targets = document.stage().unwrap().evaluation.reports()[5].targets.darts[0].clone();
    let faces = document.map().orbit_count(FACE);
    document.repick(StepId(5), vec![targets[..1].to_vec()]).unwrap();
    assert_eq!(
        (document.map().orbit_count(FACE), document.view().outcomes[5].applications),
        (faces - 3, 1)
    );
}
