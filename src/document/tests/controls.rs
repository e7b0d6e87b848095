//! Handles and click placement, as operations declare them.

use glam::DVec3;

use super::*;
use crate::rule::{Handle, Part};
use crate::scene::Probe;

impl Document {
    /// With a box of 4 by 2.5 by 3 around the Y axis, and a user's rules.
    fn box_with(rules: &str) -> Self {
        let mut shop = Workshop::with(library_with(rules));
        shop.add("Box", &[], &[]);
        let mut document = Self::new("Test", shop.history, shop.model, Waker::new(|| {}));
        document.settle();
        document
    }

    /// Clicks a point of the box, looking towards its middle.
    fn click_point(&mut self, point: [f64; 3]) {
        let map = self.map();
        let target = DVec3::from(point);
        let direction = (DVec3::new(0.0, 1.25, 0.0) - target).normalize();
        self.point_at(&Probe {
            origin: (target - direction - self.view().scene.origin()).as_vec3(),
            direction: direction.as_vec3(),
            point_size: (0.0, 0.001),
            section: None,
        });
        self.click(Some(Pick { dart: face_holding(&map, point), mode: Mode::Face }), false);
    }

    fn number(&self, id: StepId, name: &str) -> f64 {
        self.timeline().step(id).unwrap().arguments()[name].number().unwrap()
    }

    fn settled_handles(&mut self, id: StepId) -> Vec<Handle> {
        self.wait(|document| document.handles(id)).to_vec()
    }

    fn handle(&mut self, id: StepId, parameter: &str) -> Handle {
        let handles = self.settled_handles(id);
        handles.into_iter().find(|handle| handle.parameter == parameter).unwrap()
    }
}

#[track_caller]
fn assert_at(found: DVec3, wanted: [f64; 3]) {
    assert!(found.distance(wanted.into()) < 1e-9, "{found} is not {wanted:?}");
}

#[test]
fn the_script_of_the_manual_goes_where_its_wall_was_clicked_and_follows_its_handle() {
    let mut document = Document::box_with(&rules_in_manual("parameters"));
    // Seen from outside this wall, right is −Z.
    document.click_point([2.0, 1.92, -0.61]);
    let bracket = document.run("Bracket");
    assert_eq!(["across", "level"].map(|name| document.number(bracket, name)), [0.6, 1.7]);
    face_at(&document.map(), [2.5, 1.9, -0.6]);

    let reach = document.handle(bracket, "reach");
    assert_at(reach.origin, [2.5, 2.1, -0.6]);
    assert_at(reach.direction, [1.0, 0.0, 0.0]);
    document.drag_handle(bracket, &reach.dragged(0.254));
    face_at(&document.map(), [2.75, 1.9, -0.6]);
    assert_eq!(reach.dragged(100.0).number, 3.0, "the end of its range");
    let inch = crate::unit::Units::default().find("in").unwrap();
    let inches = reach.counting_in(inch).dragged(0.123).number / 0.0254;
    assert_near(inches, inches.round());

    let across = document.handle(bracket, "across");
    assert_at(across.origin, [2.0, 1.9, -0.6]);
    document.drag_handle(bracket, &across.dragged(-1.0));
    face_at(&document.map(), [2.75, 1.9, 0.4]);
}

#[test]
fn a_click_sets_the_sill_of_a_window_unless_the_window_covers_it_already() {
    for (height, sill) in [(1.9, 1.0), (1.1, 1.0), (0.9, 0.4), (0.05, 0.3), (2.4, 1.2)] {
        let mut document = Document::box_with("");
        document.click_point([1.0, height, 1.5]);
        let window = document.run("Window");
        assert_eq!(["shift", "sill"].map(|name| document.number(window, name)), [1.0, sill]);
        assert_near(enclosed(&document.map()), (4.0 * 2.5 - 0.8) * 3.0);
    }
}

#[test]
fn a_centred_size_grows_twice_as_fast_as_its_handle_moves() {
    let mut document = Document::box_with("");
    let width = document.handle(StepId(1), "width");
    assert_at(width.origin, [2.0, 1.25, 0.0]);
    document.drag_handle(StepId(1), &width.dragged(0.5));
    face_at(&document.map(), [2.5, 1.25, 0.0]);
}

#[test]
fn a_failed_step_keeps_its_handle_and_a_formula_takes_it_away() {
    let mut document = Document::box_with("");
    let inset = document.on_face("InsetFace", [0.0, 2.5, 0.0]);
    document.set(inset, "width", 2.0);
    assert_eq!(document.statuses()[1], Status::Failed);
    assert_eq!(document.handle(inset, "width").number, 2.0);
    document.change_step(inset, "formula", |step| step.set_formula("width", "1 / 4"));
    document.wait(|document| document.handles(inset).filter(|handles| handles.is_empty()));
}

const UNDECLARED: &str = r#"
rule Spike {
    param distance: number = 1
    left   hook n0<0,1>@3
    right  n0<0,_>@3 -1- n1<_,2>@3 -0- n2<1,2>@3
    let way = outward(n0)
    n2.position = mean(n0<0,1>) + distance * way
}
rule Shove {
    param offset: vector = (0, 0, 1)
    left   hook n0<0,1>
    right  n0<0,1>
    n0.position = n0.position + offset
}
script Crate {
    param origin: vector = (7, 0, 0)
    run { apply("Box", [], #{ center: origin }); }
}
script Hatch {
    hook face<0,1>
    param shift: number = 0
    param width: number = 0.5
    param sill: number = 1
    run { apply("Window", face, #{ shift: shift, width: width, sill: sill }); }
}"#;

#[test]
fn operations_that_declare_nothing_get_controls_from_the_names_of_their_parameters() {
    let mut document = Document::box_with(UNDECLARED);
    document.click_point([-1.03, 0.3, 1.5]);
    let hatch = document.run("Hatch");
    assert_eq!(["shift", "sill"].map(|name| document.number(hatch, name)), [-1.0, 1.0]);

    let spike = document.on_face("Spike", [-2.0, 1.25, 0.0]);
    let distance = document.handle(spike, "distance");
    assert_at(distance.origin, [-3.0, 1.25, 0.0]);
    assert_at(distance.direction, [-1.0, 0.0, 0.0]);

    let shove = document.on_face("Shove", [0.0, 2.5, 0.0]);
    let added = document.run("Crate");
    for (step, origin) in [(shove, [0.0, 2.5, 1.0]), (added, [7.0, 0.0, 0.0])] {
        let handles = document.settled_handles(step);
        let parts: Vec<_> = handles.iter().map(|handle| handle.part).collect();
        assert_eq!(parts, [0, 1, 2].map(Part::Axis));
        assert_at(handles[0].origin, origin);
    }
}

#[test]
fn paint_stays_on_its_side_of_an_outline_that_gains_and_loses_points() {
    let mut document = Document::box_with(&rules_in_manual("parameters"));
    document.toggle_deleted(&[StepId(1)]);
    let slab = document.run("Slab");
    document.on_face("PaintFace", [2.0, 0.25, 3.0]);
    let outline = document.timeline().step(slab).unwrap().point_lists["outline"].clone();
    let longer = outline.with_point_after(0);
    let shorter = outline.without(outline.as_slice()[0].key);
    for (points, faces) in [(longer, 7), (shorter, 5)] {
        document.change_step(slab, "outline", |step| step.set_points("outline", points));
        let map = document.map();
        assert_eq!(map.orbit_count(FACE), faces);
        assert!(map.color(face_at(&map, [2.0, 0.25, 3.0])).is_some());
    }
}

#[test]
fn a_new_ridge_lies_along_the_long_side_and_stays_when_that_becomes_the_short_one() {
    for (name, half_ridge) in [("GableRoof", 1.2), ("HipRoof", 0.48)] {
        let mut document = Document::box_with("");
        let building = document.timeline().shared_steps()[0].id();
        document.on_face("Hollow", [0.0, 2.5, 0.0]);
        document.click_point([1.95, 2.5, 0.0]);
        document.run(name);
        document.set(building, "width", 2.0);
        edge_from(&document.map(), [-half_ridge, 3.9, 0.0], [half_ridge, 3.9, 0.0]);
    }
}

#[test]
fn a_door_is_clicked_and_dragged_by_its_distance_from_a_corner() {
    for (corner, clicked, dragged) in [("left", 2.4, 2.9), ("right", 0.8, 0.3)] {
        let mut document = Document::box_with("");
        let operation = document.library().operation("Door").unwrap().clone();
        document.set_draft(&operation, "measured_from", word("", corner).1);
        document.set_draft(&operation, "width", number("", 0.8).1);
        document.click_point([0.81, 2.3, 1.5]);
        let door = document.run("Door");
        assert_eq!(["shift", "sill"].map(|name| document.number(door, name)), [clicked, 0.0]);

        let shift = document.handle(door, "shift");
        assert_at(shift.origin, [0.8, 1.0, 1.5]);
        document.drag_handle(door, &shift.dragged(0.5 * shift.direction.x));
        assert_eq!(document.number(door, "shift"), dragged);
        edge_from(&document.map(), [0.9, 2.0, 1.5], [1.7, 2.0, 1.5]);
    }
}

#[test]
fn a_door_stays_where_it_is_when_it_is_measured_from_elsewhere() {
    let mut document = Document::box_with("");
    document.click_point([-1.0, 1.0, 1.5]);
    let door = document.run("Door");
    for (corner, shift) in [("left", 0.55), ("right", 2.55), ("middle", -1.0)] {
        document.set_argument(door, "measured_from", word("", corner).1);
        edge_from(&document.map(), [-1.45, 2.0, 1.5], [-0.55, 2.0, 1.5]);
        assert_eq!(document.number(door, "shift"), shift);
    }
}
