use fastrand::Rng;

use super::*;
use crate::history::{Certainty, Period};
use crate::rule::Calculation;

#[test]
fn a_hypothesis_equals_the_same_edits_on_a_plain_history_also_after_saving() {
    for seed in random::seeds(60) {
        let mut rng = Rng::with_seed(seed);
        let mut plain = Workshop::random(&mut rng, 7);
        let (common, mut whole) = (plain.map().clone(), plain.history.clone());
        let own = Some(whole.add_hypothesis("Own", None));
        for _ in 0..5 {
            let id = plain.random_step(&mut rng);
            match rng.u8(..3) {
                0 => _ = plain.add_at_random(rng.usize(..=plain.len()), &mut rng),
                1 => plain.set_deleted(id, rng.bool()),
                _ => plain.move_step(id, rng.usize(..=plain.len())),
            }
            whole.edit_steps(own, |steps| *steps = plain.history.clone());
        }
        let reopened = Workshop::of(crate::format::write(&whole));
        assert!(
            reopened.history.variant(own) == plain.history && *reopened.map() == common,
            "seed {seed}"
        );
    }
}

#[test]
fn a_change_to_the_common_history_reaches_a_hypothesis_and_not_the_other_way() {
    let mut document = Document::cube();
    let extrusion = document.on_face("ExtrudeFace", TOP);
    document.add_variable("lift = 0,5").unwrap();
    document.change_step(extrusion, "formula", |step| step.set_formula("distance", "2 * lift"));
    document.add_hypothesis(None);
    document.on_face("Pyramid", [0.5, 2.0, 0.5]);
    document.set_variable("lift", "1").unwrap();
    assert_near(enclosed(&document.map()), 3.0 + 1.0 / 3.0);
    document.show_hypothesis(None);
    assert_near(enclosed(&document.map()), 2.0);
    document.on_face("ExtrudeFace", [0.5, 0.0, 0.5]);
    document.show_hypothesis(Some(0));
    assert_near(enclosed(&document.map()), 4.0 + 1.0 / 3.0);
}

#[test]
fn whatever_is_done_to_hypotheses_can_be_undone() {
    let mut document = Document::cube();
    let state = |it: &Document| {
        (
            it.specification().hypotheses.iter().map(|it| it.name.clone()).collect::<Vec<_>>(),
            it.hypothesis(),
        )
    };
    let edits: [fn(&mut Document); 5] = [
        |it| it.add_hypothesis(None),
        |it| it.rename_hypothesis(0, "Dome").unwrap(),
        |it| it.add_hypothesis(Some(0)),
        |it| it.show_hypothesis(Some(0)),
        |it| it.delete_hypothesis(0),
    ];
    let states = edits.map(|edit| (state(&document), edit(&mut document)).0);
    assert_eq!(state(&document), (vec!["Dome copy".into()], None));
    for before in states.iter().rev() {
        document.undo();
        assert_eq!(state(&document), *before);
    }
}

#[test]
fn compared_faces_are_paired_by_name_and_not_by_place() {
    let mut document = Document::cube();
    let copy = document.on_face("DuplicateObject", TOP);
    document.add_hypothesis(None);
    document.toggle_deleted(&[copy]);
    document.on_face("DuplicateObject", TOP);
    document.on_face("MoveFace", TOP);
    let comparison = document.wait(|document| document.comparison([None, Some(0)]));
    assert_eq!(comparison.faces, [6, 6, 5], "the two copies lie in one place");
    assert_eq!(comparison.rows[0], ["Step 3, Duplicate object", "applied", "deleted"]);
    assert_eq!(comparison.rows.len(), 3);
}

#[test]
fn a_face_is_as_certain_as_the_least_certain_step_that_it_derives_from() {
    let mut document = Document::cube();
    let upper = document.on_face("ExtrudeVolume", TOP);
    let roof = document.on_face("Pyramid", [0.5, 2.0, 0.5]);
    for (id, certainty) in [
        (StepId(1), Certainty::Attested),
        (upper, Certainty::Conjectural),
        (roof, Certainty::Inferred),
    ] {
        document.change_step(id, "evidence", |step| step.evidence.certainty = Some(certainty));
    }
    let (map, stage) = (document.map(), document.stage().unwrap());
    let certainties = stage.evaluation.certainties(stage.time);
    let of = |center| {
        map.orbit(face_at(&map, center), SIDE)
            .iter()
            .map(|dart| certainties[dart.index()])
            .max()
            .flatten()
            .unwrap()
    };
    assert_eq!(
        [[0.0, 0.5, 0.5], [0.0, 1.5, 0.5], [1.0 / 6.0, 7.0 / 3.0, 0.5]].map(of),
        [Certainty::Attested, Certainty::Conjectural, Certainty::Conjectural]
    );
}

#[test]
fn the_dates_of_change_skip_the_year_0() {
    let mut document = Document::cube();
    let period = Period::new("300 B.C.".parse().ok(), "1 bce".parse().ok()).unwrap();
    document.change_step(StepId(2), "period", |step| step.period = period);
    assert_eq!(
        document.timeline().dates().iter().map(|year| year.number()).collect::<Vec<_>>(),
        [-300, 1]
    );
    assert!(Period::new(period.until, period.from).is_err() && "12.5".parse::<Year>().is_err());
}

#[test]
fn decimal_commas_are_told_from_those_of_lists() {
    for (typed, meant) in [
        ("4,2", "4.2"),
        (".5 + (.25*2.5)", "0.5 + (0.25*2.5)"),
        ("2 * (1,5)", "2 * (1.5)"),
        ("(1,5, 2, 0)", "(1.5, 2, 0)"),
        ("(1,5,2)", "(1,5,2)"),
        ("max(1,5; 2)", "max(1.5, 2)"),
        ("max(1,5)", "max(1,5)"),
    ] {
        assert_eq!(Calculation::normalized(typed), meant);
    }
}
