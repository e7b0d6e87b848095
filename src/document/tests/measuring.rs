//! Kept dimensions: how they follow edits, and where they are listed and drawn.

use super::*;
use crate::cancel::Cancel;
use crate::document::facade::TapePoint;
use crate::format::quantities;
use crate::measure::Quantities;
use crate::objects::Objects;
use crate::sheet::{Caption, Layer, Mark, Sheet};
use crate::view::{Bearing, Projection, View};

impl Document {
    fn keep(&mut self, points: &[[f64; 3]]) -> StepId {
        self.settle();
        let points: Vec<_> =
            points.iter().map(|&at| TapePoint { at: at.into(), vertex: None }).collect();
        self.keep_dimension(&points).unwrap()
    }

    fn readings(&mut self) -> Vec<String> {
        self.settle();
        let reading =
            |it: &crate::objects::Dimension| it.text(self.unit()).or(it.warning()).unwrap();
        self.view().dimensions.iter().map(reading).collect()
    }
}

/// The default box, which is 4 by 2.5 by 3, with its width, its depth from the middle of an edge,
/// its height, and the angle of a diagonal of its top.
fn measured_box() -> (Document, StepId) {
    let mut document = Document::empty();
    let block = document.run("Box");
    document.keep(&[[-2.0, 2.5, 1.5], [2.0, 2.5, 1.5]]);
    document.keep(&[[0.0, 2.5, 1.5], [0.0, 2.5, -1.5]]);
    document.keep(&[[2.0, 0.0, 1.5], [2.0, 2.5, 1.5]]);
    document.keep(&[[2.0, 2.5, 1.5], [-2.0, 2.5, 1.5], [2.0, 2.5, -1.5]]);
    (document, block)
}

#[test]
fn dimensions_follow_earlier_and_later_steps_and_say_when_they_are_lost() {
    let (mut document, block) = measured_box();
    assert_eq!(document.readings(), ["4 m", "3 m", "2.5 m", "36.9°"]);
    document.set(block, "depth", 6.0);
    document.extrude([2.0, 1.0, 0.0], 2.0);
    document.at("Door", [0.0, 1.0, 3.0]);
    assert_eq!(document.readings(), ["6 m", "6 m", "2.5 m", "45°"]);
    document.reopened();
    document.select(Mode::Edge, |map| edge_from(map, [4.0, 0.0, 3.0], [4.0, 2.5, 3.0]));
    document.run("ChamferEdge");
    let lost = &document.readings()[2];
    assert!(lost.starts_with("the dimension `Distance of step 4` is lost: step 8"), "{lost}");
    document.undo();
    document.roll_to(5);
    assert_eq!(document.readings()[0], "4 m");
    document.toggle_deleted(&[block]);
    assert!(document.readings().iter().all(|reading| reading.contains("is lost")));
}

#[test]
fn a_point_that_is_on_no_edge_cannot_be_kept() {
    let (mut document, _) = measured_box();
    document.settle();
    let points =
        [[2.0, 0.0, 1.5], [0.0, 1.0, 1.5]].map(|at| TapePoint { at: at.into(), vertex: None });
    assert!(
        document.keep_dimension(&points).unwrap_err().to_string().contains("vertices or edges")
    );
    assert_eq!(document.timeline().len(), 5);
}

#[test]
fn a_sheet_has_the_dimensions_that_it_shows_at_their_true_size() {
    let shop = measured_box().0.reopened();
    let objects = Objects::read(&shop.model, shop.map());
    let texts = |projection| {
        let view = View { scale: Some(50.0), ..View::of(projection) };
        let (sheet, _) =
            Sheet::of(&objects, &view, &Caption::default(), &Cancel::default()).unwrap();
        let mut texts = Vec::new();
        for (_, mark) in sheet.marks.iter().filter(|(layer, _)| *layer == Layer::Dimensions) {
            if let Mark::Text(text) = mark {
                assert!(text.at.cmpgt(glam::DVec2::ZERO).all() && text.at.cmplt(sheet.size).all());
                texts.push(text.text.clone());
            }
        }
        texts
    };
    assert_eq!(texts(Projection::Plan { height: 1.0 }), ["4 m", "3 m", "36.9°"]);
    assert_eq!(texts(Projection::Elevation { from: Bearing::SOUTH }), ["4 m", "2.5 m"]);

    let listed =
        quantities::json(&Quantities::of(&objects, shop.map(), &Cancel::default()).unwrap());
    assert_eq!(listed["dimensions"][2]["value"], 2.5);
    assert_near(listed["dimensions"][3]["value"].as_f64().unwrap(), 0.75_f64.atan().to_degrees());
}
