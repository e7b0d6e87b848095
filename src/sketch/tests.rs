//! Regions and reshaping, against figures worked out by hand.

use glam::{DVec2, dvec2};

use super::*;

/// Its sides are the segments 1 to 6: 12 long at the bottom, 9 at the left, and 4.5 wide.
const L: [[f64; 2]; 6] = [[0.0, 0.0], [12.0, 0.0], [12.0, 4.5], [4.5, 4.5], [4.5, 9.0], [0.0, 9.0]];

fn line(sketch: &mut Sketch, from: impl Into<DVec2>, to: impl Into<DVec2>) -> SegmentKey {
    sketch.draw(FlatStroke::Line([from.into(), to.into()])).unwrap()[0]
}

fn rectangle(sketch: &mut Sketch, from: [f64; 2], to: [f64; 2]) {
    sketch.draw(FlatStroke::Rectangle([from.into(), to.into()])).unwrap();
}

fn polygon<P: Into<DVec2> + Copy>(corners: &[P]) -> Sketch {
    let mut sketch = Sketch::default();
    for (at, &corner) in corners.iter().enumerate() {
        line(&mut sketch, corner, corners[(at + 1) % corners.len()]);
    }
    sketch
}

fn figure(sketch: &Sketch) -> Figure {
    Figure::new(Plane::ground(0.0), sketch.clone()).unwrap()
}

#[track_caller]
fn assert_areas(sketch: &Sketch, wanted: &[f64]) {
    let figure = figure(sketch);
    let wedge = |&half: &HalfEdge| {
        let [from, to] = figure.ends(half).map(|end| figure.vertices[end] - figure.vertices[0]);
        from.perp_dot(to) / 2.0
    };
    let mut areas: Vec<f64> =
        figure.regions.iter().map(|it| it.loops.iter().flatten().map(wedge).sum()).collect();
    areas.sort_by(f64::total_cmp);
    let agrees = areas.iter().zip(wanted).all(|(found, wanted)| (found - wanted).abs() < 1e-6);
    assert!(agrees && areas.len() == wanted.len(), "{areas:?} are not {wanted:?}");
}

#[track_caller]
fn assert_points<P: Into<DVec2> + Copy>(sketch: &Sketch, wanted: &[P]) {
    let found: Vec<_> = sketch.points().map(|(_, at)| at).collect();
    let agrees = found.iter().zip(wanted).all(|(at, &wanted)| at.distance(wanted.into()) < 1e-6);
    assert!(agrees && found.len() == wanted.len(), "{found:?}");
}

fn set(sketch: &mut Sketch, segment: u32, measure: Measure, value: f64) -> Result<(), SketchError> {
    sketch.set_measure(SegmentKey(segment), measure, value, None)
}

fn hold(sketch: &mut Sketch, segment: u32, length: f64) -> Result<(), SketchError> {
    sketch.set_measure(SegmentKey(segment), Measure::Length, length, Some("held".into()))
}

#[test]
fn joints_crossings_and_overlaps_part_regions_and_loose_lines_do_not() {
    let mut sketch = polygon(&L);
    line(&mut sketch, [8.0, 0.0], [8.0, 4.5]);
    line(&mut sketch, [-1.0, 6.0], [6.0, 6.0]);
    line(&mut sketch, [1.0, 0.0], [1.0, 2.0]);
    assert_areas(&sketch, &[13.5, 18.0, 42.75]);
    assert_eq!(figure(&sketch).edges.iter().filter(|it| it.regions == [None; 2]).count(), 3);
    rectangle(&mut sketch, [12.0, 1.0], [14.0, 6.0]);
    assert_areas(&sketch, &[10.0, 13.5, 18.0, 42.75]);
}

#[test]
fn islands_are_holes_in_what_lies_around_them() {
    let mut sketch = Sketch::default();
    for (from, to) in [(0.0, 10.0), (2.0, 8.0), (4.0, 5.0)] {
        rectangle(&mut sketch, [from; 2], [to; 2]);
    }
    line(&mut sketch, [0.0, 3.0], [2.0, 3.0]);
    assert_areas(&sketch, &[1.0, 35.0, 64.0]);
}

#[test]
fn curves_enclose_their_polygons() {
    let disc = 16.0 * 4.0 * (std::f64::consts::TAU / 32.0).sin();
    let mut sketch = Sketch::default();
    sketch.draw(FlatStroke::Circle { center: dvec2(5e5, 5e6), radius: 2.0 }).unwrap();
    assert_areas(&sketch, &[disc]);
    let mut apse = Sketch::default();
    let ends = [dvec2(-2.0, 0.0), dvec2(2.0, 0.0)];
    apse.draw(FlatStroke::Arc { ends, through: dvec2(0.0, 2.0) }).unwrap();
    line(&mut apse, ends[0], ends[1]);
    assert_areas(&apse, &[disc / 2.0]);
    let top = apse.add_point(SegmentKey(1), dvec2(0.01, 3.0)).unwrap();
    assert!(apse.point(top).unwrap().distance(dvec2(0.0, 2.0)) < 1e-9);
    assert_areas(&apse, &[disc / 2.0]);
    apse.remove_point(top).unwrap();
    assert_areas(&apse, &[disc / 2.0]);
}

#[test]
fn outlines_neither_cut_each_other_nor_fill_their_holes() {
    let square = |low: f64, high: f64| {
        vec![
            dvec2(low, low),
            dvec2(low, high),
            dvec2(high, high),
            dvec2(high, low),
            dvec2(low, low),
        ]
    };
    let closed = |points, holes| Outline { points, holes, is_closed: true, ..Outline::default() };
    let outlines =
        [closed(square(0.0, 10.0), vec![square(2.0, 4.0)]), closed(square(9.0, 12.0), vec![])];
    let mut sketch = Sketch::of_outlines(outlines).unwrap();
    assert_areas(&sketch, &[9.0, 96.0]);
    line(&mut sketch, [0.0, 5.0], [10.0, 5.0]);
    assert_areas(&sketch, &[9.0, 46.0, 50.0]);
    assert_eq!(Sketch::of_outlines([]), Err(SketchError::Empty));
}

#[test]
fn a_wing_grows_at_its_end_however_the_outline_is_turned() {
    for (degrees, origin) in [(0.0, DVec2::ZERO), (33.0, dvec2(5e5, 5e6)), (200.0, DVec2::ONE)] {
        let place =
            |at: [f64; 2]| origin + DVec2::from_angle(f64::to_radians(degrees)).rotate(at.into());
        let mut sketch = polygon(&L.map(place));
        line(&mut sketch, place([8.0, 0.0]), place([8.0, 4.5]));
        set(&mut sketch, 1, Measure::Length, 15.0).unwrap();
        set(&mut sketch, 6, Measure::Length, 11.0).unwrap();
        set(&mut sketch, 2, Measure::Length, 5.0).unwrap();
        let outline = [[0.0, 0.0], [15.0, 0.0], [15.0, 5.0], [4.5, 5.0], [4.5, 11.0], [0.0, 11.0]];
        let wanted: Vec<_> =
            outline.into_iter().chain([[8.0, 0.0], [8.0, 5.0]]).map(place).collect();
        assert_points(&sketch, &wanted);
    }
}

#[test]
fn the_court_of_a_u_widens_and_its_wings_do_not() {
    let u = |width: f64| {
        let inner = width - 4.5;
        [
            [0., 0.],
            [width, 0.],
            [width, 9.],
            [inner, 9.],
            [inner, 4.],
            [4.5, 4.],
            [4.5, 9.],
            [0., 9.],
        ]
    };
    let mut sketch = polygon(&u(12.0));
    set(&mut sketch, 1, Measure::Length, 20.0).unwrap();
    assert_points(&sketch, &u(20.0));
}

#[test]
fn a_partition_stays_within_a_wall_that_is_shortened_past_it() {
    let mut sketch = polygon(&[[0.0, 0.0], [10.0, 0.0], [10.0, 4.0], [0.0, 4.0]]);
    line(&mut sketch, [8.0, 0.0], [8.0, 4.0]);
    set(&mut sketch, 1, Measure::Length, 5.0).unwrap();
    assert_areas(&sketch, &[4.0, 16.0]);
}

#[test]
fn three_lengths_make_their_triangle_and_impossible_ones_change_nothing() {
    let mut sketch = polygon(&[[0.0, 0.0], [4.0, 0.0], [2.0, 3.0]]);
    for (segment, length) in [(1, 4.0), (2, 3.0), (3, 5.0)] {
        hold(&mut sketch, segment, length).unwrap();
    }
    assert_areas(&sketch, &[6.0]);
    let before = sketch.clone();
    assert!(matches!(hold(&mut sketch, 3, 8.0), Err(SketchError::Conflict(..))));
    assert_eq!(sketch, before);
    assert_eq!(
        set(&mut polygon(&L), 1, Measure::Length, 4.0),
        Err(SketchError::Collapses(SegmentKey(3)))
    );
    assert!(matches!(
        set(&mut sketch, 1, Measure::Length, -1.0),
        Err(SketchError::NotPositive(..))
    ));
    assert!(matches!(set(&mut sketch, 1, Measure::Radius, 1.0), Err(SketchError::NoMeasure(..))));
}

#[test]
fn an_angle_turns_a_line_about_its_start_and_a_radius_takes_loose_ends_along() {
    let mut sketch = Sketch::default();
    line(&mut sketch, [1.0, 1.0], [3.0, 1.0]);
    set(&mut sketch, 1, Measure::Angle, 90.0).unwrap();
    assert_points(&sketch, &[[1.0, 1.0], [1.0, 3.0]]);
    sketch.draw(FlatStroke::Circle { center: dvec2(1.0, 1.0), radius: 2.0 }).unwrap();
    set(&mut sketch, 2, Measure::Radius, 5.0).unwrap();
    assert_points(&sketch, &[[1.0, 1.0], [1.0, 6.0]]);
}

#[test]
fn a_dragged_corner_takes_partitions_along_and_can_keep_its_angles() {
    let mut room = polygon(&[[0.0, 0.0], [4.0, 0.0], [4.0, 2.0], [0.0, 2.0]]);
    line(&mut room, [1.0, 0.0], [1.0, 2.0]);
    let dragged = |keeps_angles| {
        let mut sketch = room.clone();
        sketch.move_point(PointKey(3), dvec2(8.0, 6.0), keeps_angles).unwrap();
        sketch
    };
    assert_points(&dragged(false), &[[0., 0.], [4., 0.], [8., 6.], [0., 2.], [1., 0.], [1., 2.5]]);
    assert_points(&dragged(true), &[[0., 0.], [8., 0.], [8., 6.], [0., 6.], [1., 0.], [1., 6.]]);
    room.move_segment(SegmentKey(5), dvec2(3.0, 7.0)).unwrap();
    assert_points(&room, &[[0., 0.], [4., 0.], [4., 2.], [0., 2.], [3., 0.], [3., 2.]]);
}

#[test]
fn points_come_and_go_and_their_keys_are_not_used_again() {
    let mut sketch = polygon(&L);
    let added = sketch.add_point(SegmentKey(1), dvec2(6.0, -1.0)).unwrap();
    sketch.move_point(added, dvec2(6.0, -1.0), false).unwrap();
    assert_areas(&sketch, &[80.25]);
    sketch.remove_point(added).unwrap();
    assert_eq!(sketch.segments(), polygon(&L).segments());
    assert!(sketch.add_point(SegmentKey(1), dvec2(6.0, 0.0)).unwrap() > added);
    assert_eq!(sketch.move_point(PointKey(4), dvec2(4.5, 9.0), false), Ok(PointKey(5)));
    assert_areas(&sketch, &[108.0 - 7.5 * 4.5 / 2.0]);
}

#[test]
fn an_outline_of_700_corners_takes_a_length() {
    let step = |at: u32| dvec2(f64::from(at.div_ceil(2)), f64::from(at / 2));
    let stairs: Vec<_> = (0..699).map(step).chain([dvec2(0.0, 349.0)]).collect();
    let outline = Outline { points: stairs, is_closed: true, ..Outline::default() };
    let mut sketch = Sketch::of_outlines([outline]).unwrap();
    assert_areas(&sketch, &[349.0 * 350.0 / 2.0]);
    set(&mut sketch, 1, Measure::Length, 3.0).unwrap();
    assert_areas(&sketch, &[349.0 * 350.0 / 2.0 + 2.0 * 349.0]);
}

#[test]
fn there_are_sketches_between_two_only_if_those_differ_in_numbers_alone() {
    let with_width = |width: f64| polygon(&[[0.0, 0.0], [width, 0.0], [width, 3.0], [0.0, 3.0]]);
    let (narrow, mut wide) = (with_width(2.0), with_width(6.0));
    assert_areas(&narrow.towards(&wide, 0.25).unwrap(), &[9.0]);
    line(&mut wide, [0.0, 0.0], [6.0, 3.0]);
    assert_eq!(narrow.towards(&wide, 0.25), None);
    assert_eq!(wide.towards(&narrow, 0.25), None);
}
