use super::*;

#[test]
fn a_rule_on_several_cells_is_one_step_and_one_undo() {
    let mut document = Document::cube();
    for center in [TOP, [0.5, 0.0, 0.5], [0.0, 0.5, 0.5], TOP] {
        document.select(Mode::Face, |map| face_at(map, center));
    }
    document.run("ExtrudeFace");
    assert_eq!((document.timeline().len(), document.view().outcomes[2].applications), (3, 2));
    assert_near(enclosed(&document.map()), 3.0);
    document.undo();
    assert_eq!((document.map(), document.is_modified()), (Workshop::cube().map().clone(), false));
    document.redo();
    assert_near(enclosed(&document.map()), 3.0);
}

#[test]
fn a_drag_is_one_undo_step_and_the_next_drag_another() {
    let mut document = Document::cube();
    let step = document.on_face("ExtrudeFace", TOP);
    for distances in [[1.5, 2.0], [2.5, 3.0]] {
        distances.into_iter().for_each(|distance| document.set(step, "distance", distance));
        document.end_gesture();
    }
    for volume in [4.0, 3.0, 2.0] {
        assert_near(enclosed(&document.map()), volume);
        document.undo();
    }
}

#[test]
fn the_hooks_of_a_rule_are_asked_for_in_turn_and_lined_up() {
    let mut document = Document::cube();
    let sew = document.library().operation("SewA3").unwrap().clone();
    document.on_face("DuplicateObject", TOP);
    document.apply(&sew);
    for (prompt, center) in [
        ("Sew faces: pick face 1 of 2", [1.0, 0.5, 0.5]),
        ("Sew faces: pick face 2 of 2", [5.0, 0.5, 0.5]),
    ] {
        assert_eq!(document.prompt().unwrap(), prompt);
        document.select(Mode::Face, |map| map.alpha(face_at(map, center), 1));
    }
    assert_near(enclosed(&document.map()), 6.0);
    for corner in [[0.0, 1.0, 0.0], [0.0, 0.0, 1.0]] {
        document.select(Mode::Vertex, |map| vertex_at(map, corner));
    }
    document.run("InsertEdge");
    edge_from(&document.map(), [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]);
}

#[test]
fn a_misfit_is_told_and_adds_no_step() {
    let mut document = Document::cube();
    let [chamfer, sweep] = ["ChamferCorner", "ExtrudeIndependentFace"]
        .map(|it| document.library().operation(it).unwrap().clone());
    document.select(Mode::Face, |map| face_at(map, TOP));
    assert_eq!(document.fit(&chamfer).unwrap_err().to_string(), "it needs a vertex");
    document.apply(&sweep);
    assert!(
        document.notices[0]
            .as_ref()
            .is_err_and(|why| why.contains("an edge is joined to another face"))
    );
    assert_eq!(document.timeline().len(), 2);
}

#[test]
fn a_step_goes_in_where_the_model_is_rolled_to_or_where_it_is_dropped() {
    let mut document = Document::cube();
    let split = document.library().operation("SplitEdge").unwrap().clone();
    document.select(Mode::Edge, |map| edge_from(map, [0.0; 3], [1.0, 0.0, 0.0]));
    document.apply_at(&split, 1);
    assert_eq!(document.map().orbit_count(FACE), 7);
    document.select(Mode::Edge, |map| edge_from(map, [0.0; 3], [0.0, 1.0, 0.0]));
    document.apply_at(&split, 1);
    assert_eq!(
        (document.map().dart_count(), document.prompt().unwrap().as_str()),
        (8, "Split edge: pick an edge")
    );
    document.select(Mode::Edge, |map| edge_from(map, [0.0; 3], [0.0, 0.0, 1.0]));
    assert_eq!((document.map().orbit_count(FACE), document.position()), (8, 4));
}

#[test]
fn a_preview_tells_what_would_be_lost_and_changes_nothing() {
    let mut document = Document::cube();
    document.on_face("PaintFace", TOP);
    let before = document.map();
    for preview in
        [Preview::ToggleDeleted(vec![StepId(2)]), Preview::Move(vec![StepId(1), StepId(2)], 3)]
    {
        document.set_preview(Some(preview.clone()));
        assert_eq!(
            document.wait(|it| it.preview_losses().filter(|_| it.is_previewing(&preview))),
            1
        );
    }
    assert_eq!((document.map(), document.undo_name()), (before, Some("Paint face")));
}

#[test]
fn a_cancelled_evaluation_keeps_what_is_done_and_resumes() {
    let mut shop = Workshop::default();
    (0..300).for_each(|_| {
        _ = shop.history.insert(0, shop.library.operation("Column").unwrap(), Vec::new())
    });
    let mut document = Document::new("Test", shop.history, shop.model, Waker::new(|| {}));
    document.tick();
    assert!(document.progress().is_some_and(|(_, all)| all == 300));
    document.cancel();
    let done = document.statuses().len();
    assert!(
        done < 300 && document.map().orbit_count(OBJECT) == done && !document.view().is_complete()
    );
    document.resume();
    assert_eq!(document.map().orbit_count(OBJECT), 300);
}

#[test]
fn a_saved_rule_is_taken_up_by_the_steps_that_use_it() {
    let (folder, mut document) = (tempfile::tempdir().unwrap(), Document::cube());
    let folders = RuleFolders { paths: vec![folder.path().into()] };
    let mut draft =
        Draft::new(document.library().operation("Pyramid").map(AsRef::as_ref), document.library());
    draft.save(&folders).unwrap();
    document.set_library(folders.load().0);
    document.on_face("MyPyramid", TOP);
    draft.text = draft.text.replace("+ distance", "+ 2 * distance");
    draft.check(document.library());
    draft.save(&folders).unwrap();
    std::fs::write(folder.path().join("broken.rules"), "rule").unwrap();
    let (library, faults) = folders.load();
    document.set_library(library);
    vertex_at(&document.map(), [0.5, 3.0, 0.5]);
    assert!(faults.len() == 1 && faults[0].to_string().contains("broken.rules:1"));
    document.undo();
    vertex_at(&document.map(), [0.5, 2.0, 0.5]);
}
