//! Looking down on a box of 4 by 2.5 by 3, with a hundred points of the screen to the unit.

use glam::{DVec3, Vec3, dvec3};

use super::*;
use crate::gmap::GMap;
use crate::scene::{Look, Probe, Scene, Style};
use crate::support::*;

struct Site {
    map: GMap,
    scene: Scene,
    /// From the eye.
    direction: DVec3,
    references: Vec<[DVec3; 2]>,
}

impl Site {
    fn of(shop: &Workshop) -> Self {
        let map = shop.map().clone();
        let scene = Scene::new(&map, &Style::plain(Look::default(), &|_| None));
        let direction = dvec3(-1.0, -2.0, -3.0).normalize();
        Self { map, scene, direction, references: Vec::new() }
    }

    fn with_box(center: [f64; 3]) -> Self {
        let mut shop = Workshop::default();
        shop.add("Box", &[], &[vector("center", center)]);
        Self::of(&shop)
    }

    fn empty() -> Self {
        Self::of(&Workshop::default())
    }

    fn look<T>(&self, at: [f64; 3], read: impl FnOnce(Model<'_>) -> T) -> T {
        let eye = DVec3::from(at) - self.direction * 30.0 - self.scene.origin();
        let direction: Vec3 = self.direction.as_vec3();
        let probe =
            Probe { origin: eye.as_vec3(), direction, point_size: (0.009, 0.0), section: None };
        read(Model { map: &self.map, scene: &self.scene, probe: &probe, unit: 1.0 })
    }

    fn snap_in(&self, at: [f64; 3], context: &Context) -> Snap {
        self.look(at, |model| {
            let mut nearby = model.nearby();
            for &line in &self.references {
                nearby.add_line(line, Source::Reference);
            }
            snap(&nearby, model.surface(), context, &|point| model.shows(point)).unwrap()
        })
    }

    #[track_caller]
    fn expect(&self, at: [f64; 3], context: &Context, words: &str, point: [f64; 3]) {
        let snap = self.snap_in(at, context);
        assert_eq!((snap.words().as_str(), snap.point), (words, point.into()));
    }
}

#[test]
fn a_vertex_a_midpoint_an_edge_and_a_face_are_each_found_exactly() {
    let (site, free) = (Site::with_box([0.0; 3]), Context::default());
    site.expect([1.96, 2.5, 1.47], &free, "Vertex", [2.0, 2.5, 1.5]);
    site.expect([0.04, 2.5, 1.47], &free, "Midpoint", [0.0, 2.5, 1.5]);
    site.expect([1.25, 2.5, 1.5], &free, "On edge", [1.25, 2.5, 1.5]);
    site.expect([0.701, 2.5, 0.299], &free, "On face", [0.7, 2.5, 0.3]);
    site.expect([5.301, 0.0, 4.2], &free, "On ground", [5.3, 0.0, 4.2]);
    let vertex = site.snap_in([1.96, 2.5, 1.47], &free).vertex.unwrap();
    assert_eq!(point(&site.map, vertex), dvec3(2.0, 2.5, 1.5));
}

#[test]
fn survey_coordinates_keep_every_bit() {
    let center = [500_000.123_456_7, 52.0, 5_000_000.765_432_1];
    let corner = DVec3::from(center) + dvec3(2.0, 2.5, 1.5);
    let site = Site::with_box(center);
    let snap = site.snap_in((corner + 0.02).into(), &Context::default());
    assert_eq!(snap.point, point(&site.map, vertex_at(&site.map, corner.into())));
}

#[test]
fn what_is_hidden_is_not_snapped_to() {
    let snap = Site::with_box([0.0; 3]).snap_in([-2.0, 0.0, -1.5], &Context::default());
    assert_eq!(snap.cue, Cue::Face);
}

#[test]
fn a_line_keeps_to_the_axes_and_lines_up_with_earlier_points() {
    let from = Some(dvec3(1.234, 0.0, 0.567));
    let earlier = vec![dvec3(4.321, 0.0, 5.0)];
    let context = Context { from, earlier, ..Context::default() };
    let site = Site::empty();
    site.expect([4.3, 0.0, 0.6], &context, "Along X, in line", [4.321, 0.0, 0.567]);
    let snap = site.snap_in([1.25, 0.0, 3.067], &context);
    assert_eq!((snap.cue, snap.point.x), (Cue::Axis(2), 1.234));
    let hundredths = (snap.point.z - 0.567) * 100.0;
    assert_near(hundredths, hundredths.round());
}

#[test]
fn a_line_turns_at_a_right_angle_from_the_last_or_goes_straight_on() {
    let heading = dvec3(3.0, 0.0, 4.0);
    let context = Context { from: Some(heading), heading: Some(heading), ..Context::default() };
    let square = Site::empty().snap_in([7.02, 0.0, 1.03], &context);
    assert_eq!(square.cue, Cue::RightAngle);
    assert!((square.point - heading).dot(heading).abs() < 1e-14);
    let straight = Site::empty().snap_in([6.03, 0.0, 8.0], &context);
    assert_eq!(straight.cue, Cue::Straight);
    assert!(straight.point.cross(heading).length() < 1e-14);
}

#[test]
fn the_grid_holds_only_while_it_is_shown() {
    let shown = Context { grid: Some(1.0), ..Context::default() };
    Site::empty().expect([3.03, 0.0, -1.98], &shown, "Grid", [3.0, 0.0, -2.0]);
    Site::empty().expect([3.03, 0.0, -1.98], &Context::default(), "On ground", [3.03, 0.0, -1.98]);
}

#[test]
fn references_offer_their_points_lines_and_crossings() {
    let references = vec![
        [dvec3(0.123, 0.0, 1.0), dvec3(9.0, 0.0, 1.0)],
        [dvec3(2.5, 0.0, -3.0), dvec3(2.5, 0.0, 9.0)],
    ];
    let (site, free) = (Site { references, ..Site::empty() }, Context::default());
    site.expect([0.15, 0.0, 1.03], &free, "Reference point", [0.123, 0.0, 1.0]);
    site.expect([8.0, 0.0, 1.0], &free, "On reference", [8.0, 0.0, 1.0]);
    site.expect([2.52, 0.0, 1.0], &free, "Crossing", [2.5, 0.0, 1.0]);
    let from = Context { from: Some(dvec3(7.777, 0.0, 5.0)), ..Context::default() };
    site.expect([7.8, 0.0, 1.02], &from, "On reference, along Z", [7.777, 0.0, 1.0]);
}

#[test]
fn a_vertex_off_the_plane_is_lined_up_with_but_not_followed() {
    let context = Context { surface: Some(Surface::ground()), ..Context::default() };
    let snap = Site::with_box([0.0; 3]).snap_in([2.0, 2.5, 1.5], &context);
    assert_eq!((snap.point, snap.vertex), (dvec3(2.0, 0.0, 1.5), None));
}

#[test]
fn the_foot_of_a_wall_lies_on_the_ground_first_and_on_the_wall_second() {
    let foot = [1.0, 0.0, 1.5];
    let surfaces = Site::with_box([0.0; 3]).look(foot, |model| model.surfaces_at(foot.into()));
    assert_eq!(surfaces[0], Surface::ground());
    assert!(surfaces.len() > 1 && surfaces[1..].iter().all(|it| it.plane.normal() == DVec3::Z));
}

#[test]
fn a_pulled_face_stops_level_with_another_or_with_what_is_pointed_at() {
    let mut shop = Workshop::default();
    shop.add("Box", &[], &[]);
    shop.add("Box", &[], &[vector("center", [9.0, 0.0, 0.0]), number("height", 4.125)]);
    let site = Site::of(&shop);
    let heights = Heights::new(&site.map, dvec3(0.0, 2.5, 0.0), DVec3::Y);
    let height = |at| {
        let height = site.look(at, |model| heights.snap(&model.nearby(), &|it| model.shows(it)));
        let Height { distance, snap } = height.unwrap();
        (distance, snap.map(|snap| snap.cue))
    };
    assert_eq!(height([0.0, 4.1, 0.0]), (1.625, Some(Cue::Level)));
    assert_eq!(height([11.0, 4.125, 1.5]), (1.625, Some(Cue::Vertex)));
    assert_eq!(height([0.0, 6.001, 0.0]), (3.5, None));
}
