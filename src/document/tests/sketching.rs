//! Sketches as steps: what later steps make of them, and how those follow their edits.

use glam::dvec3;

use super::*;
use crate::document::sketching::{SketchBase, SketchTarget, Stroke};
use crate::format;
use crate::sketch::{Measure, PointKey, SegmentKey};

pub(super) const GROUND: SketchTarget = SketchTarget::New(SketchBase::Ground { height: 0.0 });

/// On the ground, so far east and north.
pub(super) fn ground([east, north]: [f64; 2]) -> SketchSpot {
    dvec3(east, 0.0, -north).into()
}

impl Document {
    pub(super) fn draw(
        &mut self,
        target: SketchTarget,
        stroke: Stroke,
    ) -> Result<(StepId, Vec<SegmentKey>), crate::document::error::DocumentError> {
        self.draw_measured(target, stroke, &[])
    }

    pub(super) fn empty() -> Self {
        Self::of_history(Specification::default())
    }

    pub(super) fn rectangle(&mut self, target: SketchTarget, corners: [SketchSpot; 2]) -> StepId {
        self.settle();
        self.draw(target, Stroke::Rectangle(corners)).unwrap().0
    }

    pub(super) fn at(&mut self, name: &str, point: [f64; 3]) -> StepId {
        self.select(Mode::Face, |map| face_holding(map, point));
        self.run(name)
    }

    pub(super) fn extrude(&mut self, point: [f64; 3], distance: f64) -> StepId {
        let id = self.at("Extrude", point);
        self.set(id, "distance", distance);
        self.settle();
        id
    }

    /// The document as it is read back from its file, which must give the same model.
    #[track_caller]
    pub(super) fn reopened(&mut self) -> Workshop {
        let shop = Workshop::of(format::write(self.specification()));
        assert_eq!(&shop.history, self.specification());
        if self.hypothesis().is_none() {
            assert_eq!(shape(shop.map()), shape(&self.map()));
        }
        shop
    }

    #[track_caller]
    pub(super) fn assert_all_applied(&mut self) {
        self.settle();
        let stage = self.stage().unwrap();
        for (position, report) in stage.evaluation.reports().iter().enumerate() {
            let message = stage.evaluation.message(position);
            assert_eq!((report.status(), message), (Status::Applied, None), "at {position}");
        }
    }

    fn is_painted(&mut self, point: [f64; 3]) -> bool {
        let map = self.map();
        map.color(face_holding(&map, point)).is_some()
    }
}

/// The default box is 4 by 2.5 by 3, around the origin. The sketch is a square on its back or front.
fn box_with_square(z: f64) -> (Document, StepId, StepId) {
    let mut document = Document::empty();
    let block = document.run("Box");
    let face = face_holding(&document.map(), [0.0, 1.0, z]);
    let corners = [dvec3(-0.5, 1.0, z).into(), dvec3(0.5, 2.0, z).into()];
    let sketch = document.rectangle(SketchTarget::New(SketchBase::Face(face)), corners);
    (document, block, sketch)
}

fn extrude_lone_face(document: &mut Document, distance: f64) -> StepId {
    document.select(Mode::Face, |map| map.darts().find(|&it| map.is_lone_face(it)).unwrap());
    let id = document.run("Extrude");
    document.set(id, "distance", distance);
    id
}

#[test]
fn a_region_with_a_hole_becomes_a_solid_that_keeps_its_paint() {
    let mut document = Document::empty();
    let sketch = document.rectangle(GROUND, [[0.0, 0.0], [6.0, 4.0]].map(ground));
    document.rectangle(SketchTarget::Step(sketch), [[1.0, 1.0], [2.0, 3.0]].map(ground));
    document.at("DeleteIsolatedFace", [1.5, 0.0, -2.0]);
    let extrude = document.extrude([4.0, 0.0, -2.0], 3.0);
    document.at("PaintFace", [4.0, 3.0, -2.0]);
    document.at("PaintFace", [2.0, 1.0, -2.0]);
    document.reopened().assert_solid(66.0, 0);
    document.set(extrude, "distance", -1.0);
    document.set_sketch_measure(sketch, SegmentKey(1), Measure::Length, "8").unwrap();
    document.assert_all_applied();
    let shop = document.reopened();
    shop.assert_solid(30.0, 0);
    assert_eq!(shop.painted().len(), 2);
    assert!(document.is_painted([7.0, -1.0, -2.0]) && document.is_painted([2.0, -0.5, -2.0]));
}

#[test]
fn a_region_on_a_solid_is_pulled_out_pushed_in_and_pushed_through() {
    for z in [1.5, -1.5] {
        let (mut document, block, _) = box_with_square(z);
        let extrude = extrude_lone_face(&mut document, 1.5);
        document.reopened().assert_solid(31.5, 2);
        document.at("PaintFace", [0.0, 1.5, 2.0 * z]);
        document.at("PaintFace", [0.5, 1.5, 1.5 * z]);
        document.set(extrude, "distance", -0.75);
        document.reopened().assert_solid(29.25, 2);
        assert!(
            document.is_painted([0.0, 1.5, z / 2.0]) && document.is_painted([0.5, 1.5, 0.75 * z])
        );
        assert_eq!(document.reopened().painted().len(), 2);
        document.set(block, "depth", 0.5);
        document.reopened().assert_solid(4.5, 0);
        assert!(document.is_painted([0.5, 1.5, 0.0]));
    }
}

#[test]
fn a_door_stays_in_its_wall_as_corners_come_and_go() {
    let mut document = Document::empty();
    let sketch = document.rectangle(GROUND, [[0.0, 0.0], [6.0, 4.0]].map(ground));
    document.extrude([1.0, 0.0, -1.0], 3.0);
    document.at("PaintFace", [3.0, 1.0, 0.0]);
    document.at("Hollow", [3.0, 3.0, -2.0]);
    document.at("Door", [6.0, 1.0, -2.0]);
    let has_door = |document: &mut Document| {
        document.assert_all_applied();
        let map = document.map();
        let lintel: Vec<_> = map.darts().map(|it| map.point(it)).filter(|it| it.y == 2.0).collect();
        !lintel.is_empty() && lintel.iter().all(|it| it.x > 5.5 && (it.z + 2.0).abs() < 0.6)
    };
    assert!(has_door(&mut document));
    let added = document.add_sketch_point(sketch, SegmentKey(1), dvec3(3.0, 0.0, 0.0)).unwrap();
    document.move_sketch_point(sketch, added, ground([3.0, -2.0]), false).unwrap();
    assert!(has_door(&mut document));
    assert!(document.is_painted([1.5, 1.0, 1.0]) && document.is_painted([4.5, 1.0, 1.0]));
    document.remove_sketch_point(sketch, PointKey(4)).unwrap();
    document.remove_sketch_point(sketch, added).unwrap();
    document.assert_all_applied();
    assert!(document.is_painted([3.0, 1.0, 0.0]));
}

#[test]
fn paint_keeps_to_its_room_and_spreads_over_those_that_are_cut_from_it() {
    let mut document = Document::empty();
    let sketch = document.rectangle(GROUND, [[0.0, 0.0], [9.0, 4.0]].map(ground));
    let partition = |document: &mut Document, x: f64| {
        let stroke = Stroke::Line([[x, 0.0], [x, 4.0]].map(ground));
        document.draw(SketchTarget::Step(sketch), stroke).unwrap().1[0]
    };
    let first = partition(&mut document, 6.0);
    document.at("PaintFace", [1.0, 0.0, -1.0]);
    partition(&mut document, 2.0);
    partition(&mut document, 4.0);
    document.move_sketch_segment(sketch, first, dvec3(7.0, 0.0, 0.0)).unwrap();
    let painted = [1.0, 3.0, 6.5, 8.0].map(|x| document.is_painted([x, 0.0, -1.0]));
    assert_eq!(painted, [true, true, true, false]);
    document.remove_sketch_segment(sketch, first).unwrap();
    assert!(document.is_painted([8.0, 0.0, -1.0]));
}

#[test]
fn half_a_disc_keeps_its_paint_while_its_chord_passes_the_facets() {
    let mut document = Document::empty();
    let (sketch, _) =
        document.draw(GROUND, Stroke::Circle { center: ground([0.0; 2]), radius: 2.0 }).unwrap();
    let stroke = Stroke::Line([[-1.1, -3.0], [-1.1, 3.0]].map(ground));
    let (_, chord) = document.draw(SketchTarget::Step(sketch), stroke).unwrap();
    document.at("PaintFace", [1.0, 0.0, 0.1]);
    document.move_sketch_segment(sketch, chord[0], dvec3(1.3, 0.0, 0.0)).unwrap();
    assert_eq!([1.5, 1.0].map(|x| document.is_painted([x, 0.0, 0.1])), [true, false]);
}

#[test]
fn a_length_follows_its_variable_in_each_hypothesis() {
    let mut document = Document::empty();
    let sketch = document.rectangle(GROUND, [[0.0, 0.0], [6.0, 4.0]].map(ground));
    document.extrude([1.0, 0.0, -1.0], 1.0);
    document.add_variable("bay = 5").unwrap();
    document.set_sketch_measure(sketch, SegmentKey(1), Measure::Length, "2 * bay").unwrap();
    document.reopened().assert_solid(40.0, 2);
    document.add_hypothesis(None);
    document.set_variable("bay", "7").unwrap();
    assert_near(enclosed(&document.map()), 56.0);
    document.set_sketch_measure(sketch, SegmentKey(2), Measure::Length, "5").unwrap();
    document.show_hypothesis(None);
    assert_near(enclosed(&document.map()), 50.0);
    document.delete_variable(0);
    assert_eq!(document.statuses(), [Status::Failed, Status::Lost]);
    let message = document.stage().unwrap().evaluation.message(0).unwrap();
    assert!(message.contains("length of segment 1: there is no variable `bay`"), "{message}");
    document.set_sketch_measure(sketch, SegmentKey(1), Measure::Length, "3").unwrap();
    assert_near(enclosed(&document.map()), 15.0);
}

#[test]
fn a_point_follows_its_vertex_and_says_when_that_is_lost() {
    let mut document = Document::empty();
    let block = document.run("Box");
    let map = document.map();
    let on_vertex = |at: [f64; 3]| SketchSpot { at: at.into(), vertex: Some(vertex_at(&map, at)) };
    let sketch = document.rectangle(GROUND, [[-2.0, 0.0, 1.5], [2.0, 0.0, -1.5]].map(on_vertex));
    document.set(block, "width", 6.0);
    document.set(block, "depth", 5.0);
    document.assert_all_applied();
    document.reopened();
    let corners: Vec<_> =
        document.sketch_view(sketch).unwrap().points().iter().map(|it| it.1.abs()).collect();
    assert_eq!(corners, [dvec3(3.0, 0.0, 2.5); 4]);
    document.toggle_deleted(&[block]);
    assert_eq!(document.statuses(), [Status::Deleted, Status::Lost]);
    for (point, to) in [(1, [-1.0, -1.0]), (3, [1.0, 1.0])] {
        document.move_sketch_point(sketch, PointKey(point), ground(to), true).unwrap();
    }
    assert_eq!(document.statuses(), [Status::Deleted, Status::Applied]);
}

#[test]
fn a_drag_is_one_undo_step_and_nothing_sticks_to_it() {
    let mut document = Document::empty();
    let sketch = document.rectangle(GROUND, [[0.0, 0.0], [6.0, 4.0]].map(ground));
    let before = document.sketch_view(sketch).unwrap();
    for to in [[6.0, 0.0], [3.0, 0.0], [7.0, 5.0]] {
        document.move_sketch_point(sketch, PointKey(3), ground(to), false).unwrap();
    }
    document.end_gesture();
    assert_eq!(document.sketch_view(sketch).unwrap().points()[2].1, dvec3(7.0, 0.0, -5.0));
    document.undo();
    assert_eq!(document.sketch_view(sketch), Some(before));
    document.undo();
    assert_eq!(document.timeline().len(), 0);
}

#[test]
fn a_malformed_sketch_is_refused_with_its_cause() {
    let points = r#""points": ["1: 0 0", "2: 1 0"]"#;
    for (rest, cause) in [
        (r#""segments": ["1: line 1 3"]"#, "no point 3"),
        (r#""segments": ["1: line 1 1"]"#, "same point"),
        (r#""segments": ["1: line 1 2", "1: line 2 1"]"#, "two segments have the key 1"),
        (r#""segments": ["1: spline 1 2"]"#, "no `line`, `arc` or `circle`"),
        (r#""segments": ["1: circle 1 2 4000000000"]"#, "from 3 to 1024 facets"),
        (r#""segments": ["1: circle 1 -2 8"]"#, "has no size"),
        (r#""segments": ["1: arc 1 2 1e300 8"]"#, "within 1e9"),
        (r#""segments": ["1: line 1 2"], "formulas": {"radius 1": "2"}"#, "has no radius"),
        (r#""segments": ["1: line 1 2"], "formulas": {"length 2": "2"}"#, "no measure"),
        (r#""pins": [1, 1]"#, "follows two vertices"),
        (r#""curves": []"#, "`curves` is unknown"),
    ] {
        let step = format!(r#"{{"id": 1, "rule": "Sketch", "sketch": {{{points}, {rest}}}}}"#);
        let file = format!(r#"{{"format": "palimpsest", "version": 2, "steps": [{step}]}}"#);
        let read = format::read(file.as_bytes(), &mut Evaluation::new(Library::bundled()));
        let message = read.err().unwrap_or_else(|| panic!("{rest} is read")).to_string();
        assert!(message.contains(cause), "{message}");
    }
}
