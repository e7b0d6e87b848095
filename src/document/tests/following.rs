//! Pieces are followed through the edits of a document.

use super::*;
use crate::support::solids::beam_on_plate;

const PLATE: StepId = StepId(1);
const PAINT: StepId = StepId(6);

impl Document {
    fn move_plate(&mut self, x: f64) {
        let center = Value::Vector([x, 2.0, 4.0]);
        self.change_step(PLATE, "center", |step| step.set_argument("center", center));
    }

    /// Those of the timeline that is shown, evaluated anew.
    fn painted_areas(&mut self) -> Vec<f64> {
        self.settle();
        let saved = Workshop::of(crate::format::write(self.timeline()));
        assert!(*saved.map() == self.map());
        saved.painted_areas()
    }
}

#[test]
fn what_following_shows_is_part_of_the_edit_for_undo_and_for_saving() {
    let history = beam_on_plate().history;
    let mut document = Document::of_history(history.clone());
    document.move_plate(3.5);
    assert_eq!(document.painted_areas(), [11.0]);
    let explanation = document.wait(|it| it.explanation(PAINT));
    assert!(explanation.accounts[0].sentences().contains("followed through an edit"));

    document.undo();
    assert_eq!(document.painted_areas(), [3.0]);
    assert!(*document.specification() == history && document.undo_name().is_none());
    document.redo();
    assert_eq!(document.painted_areas(), [11.0]);
}

#[test]
fn edits_that_come_faster_than_they_are_evaluated_are_followed_too() {
    let mut document = Document::of_history(beam_on_plate().history);
    for x in [3.5, 3.25, 3.5] {
        document.move_plate(x);
        document.tick();
        document.show_certainty(x < 3.5);
    }
    assert_eq!(document.painted_areas(), [11.0]);
}

#[test]
fn following_in_a_hypothesis_gives_it_no_picks_of_its_own() {
    let mut document = Document::of_history(beam_on_plate().history);
    document.add_variable("x = 2.5").unwrap();
    document.change_step(PLATE, "formula", |step| step.set_formula("center", "(x, 2, 4)"));
    document.add_hypothesis(None);
    document.settle();
    document.set_variable("x", "3.5").unwrap();
    assert_eq!(document.painted_areas(), [11.0]);
    assert!(document.specification().hypotheses[0].picks.is_empty());
    document.show_hypothesis(None);
    assert_eq!(document.painted_areas(), [3.0]);
}

#[test]
fn undoing_an_edit_brings_back_the_doubt_of_a_file_and_leaves_that_as_it_was_opened() {
    let mut shop = beam_on_plate();
    shop.set(PLATE, &[vector("center", [3.5, 2.0, 4.0])]);
    let mut document = Document::of_history(shop.history);
    document.move_plate(2.5);
    assert_eq!(document.painted_areas(), [3.0]);
    document.undo();
    assert_eq!(document.statuses().last(), Some(&Status::Lost));
    assert!(!document.is_modified());
}

#[test]
fn a_preview_follows_pieces_as_its_edit_will() {
    let mut shop = crate::support::solids::with_piece_in_doubt();
    let intersection = StepId(6);
    shop.set_deleted(intersection, true);
    let mut document = Document::of_history(shop.history);
    document.set_preview(Some(Preview::ToggleDeleted(vec![intersection])));
    let (view, _) = document.wait(|it| it.preview());
    let is_plain = |it: &Outcome| it.status == Status::Applied && it.caveat.is_none();
    assert!(view.outcomes.iter().all(is_plain) && !document.is_modified());
}
