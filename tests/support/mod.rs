//! Builds histories the way a user does, by pointing at geometry, and measures models without
//! help from the code under test.

#![allow(dead_code, reason = "each test program uses its own part")]

pub mod carving;
pub mod drawing;
pub mod grid;
pub mod landings;
pub mod oracle;
pub mod plans;
pub mod random;
pub mod solids;
pub mod town;
pub mod truth;
pub mod village;

use std::collections::{BTreeMap, HashSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use glam::DVec3;
use palimpsest::format;
use palimpsest::gmap::{Color, Dart, GMap, OrbitType, Value, Word};
use palimpsest::history::{Evaluation, Specification, Status};
use palimpsest::naming::StepId;
use palimpsest::rule::{Edition, Library, Source};

pub const VERTEX: OrbitType = OrbitType::cell(0, 3);
pub const EDGE: OrbitType = OrbitType::cell(1, 3);
pub const FACE: OrbitType = OrbitType::cell(2, 3);
pub const VOLUME: OrbitType = OrbitType::cell(3, 3);
pub const OBJECT: OrbitType = OrbitType::component(3);
pub const SIDE: OrbitType = OrbitType::of(&[0, 1]);

pub type Arguments<'a> = &'a [(&'a str, Value)];

pub fn number(name: &str, number: f64) -> (&str, Value) {
    (name, Value::Number(number))
}

pub fn vector(name: &str, axes: [f64; 3]) -> (&str, Value) {
    (name, Value::Vector(axes))
}

pub fn word<'a>(name: &'a str, word: &str) -> (&'a str, Value) {
    (name, Value::Word(Word::new(word).unwrap()))
}

pub fn flag(name: &str) -> (&str, Value) {
    (name, Value::Boolean(true))
}

pub fn project(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

/// Other people's files, which lie beside the project on some machines.
pub fn shared(path: &str) -> Option<PathBuf> {
    let found = Some(project("../shared").join(path)).filter(|path| path.exists());
    found.is_none().then(|| eprintln!("skipped: ../shared/{path} is absent"));
    found
}

pub fn library_with(text: &str) -> Arc<Library> {
    let sources = [Source::bundled(), vec![Source::new("own.rules", text)]].concat();
    Arc::new(Library::new(&sources).unwrap())
}

/// The examples on one page of the manual, as one rule file.
pub fn rules_in_manual(page: &str) -> String {
    let text = std::fs::read_to_string(project(&format!("docs/{page}.md"))).unwrap();
    text.split("```rules\n").skip(1).map(|rest| rest.split("```").next().unwrap()).collect()
}

/// A history with its evaluation, which every edit brings up to date.
pub struct Workshop {
    pub library: Arc<Library>,
    pub history: Specification,
    pub model: Evaluation,
}

impl Default for Workshop {
    fn default() -> Self {
        Self::with(Library::bundled())
    }
}

impl Workshop {
    pub fn with(library: Arc<Library>) -> Self {
        Self { history: Specification::default(), model: Evaluation::new(library.clone()), library }
    }

    /// Its steps are made as the first release made them.
    pub fn of_first_edition() -> Self {
        Self::with(Library::bundled().at_edition(Edition::FIRST))
    }

    /// A unit cube in two steps.
    pub fn cube() -> Self {
        let mut shop = Self::default();
        shop.add("CreateSquareFace", &[], &[]);
        shop.add("ExtrudeIndependentFace", &[Dart::new(0)], &[]);
        shop
    }

    pub fn of(bytes: impl AsRef<[u8]>) -> Self {
        let mut shop = Self::default();
        shop.history = format::read(bytes.as_ref(), &mut shop.model).unwrap().specification;
        shop.model.update(&shop.history);
        shop
    }

    pub fn open(path: impl AsRef<Path>) -> Self {
        Self::of(std::fs::read(project("").join(path)).unwrap())
    }

    pub fn map(&self) -> &GMap {
        self.model.map()
    }

    pub fn len(&self) -> usize {
        self.history.steps().len()
    }

    /// Adds a step, whether or not it fits. The darts are those of the map at that position.
    pub fn attempt(
        &mut self,
        position: usize,
        name: &str,
        darts: &[Dart],
        arguments: Arguments<'_>,
    ) -> StepId {
        let operation = self.library.operation(name).unwrap_or_else(|| panic!("no {name}"));
        let id = self.history.insert(
            position,
            operation,
            self.model.names(position, operation, darts).unwrap(),
        );
        self.set(id, arguments);
        id
    }

    #[track_caller]
    pub fn insert(
        &mut self,
        position: usize,
        name: &str,
        darts: &[Dart],
        arguments: Arguments<'_>,
    ) -> StepId {
        let id = self.attempt(position, name, darts, arguments);
        assert_eq!(self.status(id), Status::Applied, "{name}: {:?}", self.message(id));
        assert_eq!(self.map().validate(), Ok(()));
        id
    }

    #[track_caller]
    pub fn add(&mut self, name: &str, darts: &[Dart], arguments: Arguments<'_>) -> StepId {
        self.insert(self.len(), name, darts, arguments)
    }

    /// Adds one step that has all these darts as picks of its only hook, whether or not it fits.
    pub fn add_at_all(&mut self, name: &str, darts: &[Dart], arguments: Arguments<'_>) -> StepId {
        let (operation, position) = (self.library.operation(name).unwrap(), self.len());
        let name = |&dart: &Dart| self.model.names(position, operation, &[dart]).unwrap().concat();
        let names = darts.iter().flat_map(name).collect();
        let id = self.history.insert(position, operation, vec![names]);
        self.set(id, arguments);
        id
    }

    /// Applies an operation to the face whose corners have this mean.
    #[track_caller]
    pub fn on_face(&mut self, name: &str, center: [f64; 3], arguments: Arguments<'_>) -> StepId {
        self.add(name, &[face_at(self.map(), center)], arguments)
    }

    /// Applies an operation to the face that holds a point.
    #[track_caller]
    pub fn at(&mut self, name: &str, point: [f64; 3], arguments: Arguments<'_>) -> StepId {
        self.add(name, &[face_holding(self.map(), point)], arguments)
    }

    pub fn set(&mut self, id: StepId, arguments: Arguments<'_>) {
        arguments.iter().for_each(|&(name, value)| {
            self.history.step_mut(id).unwrap().set_argument(name, value)
        });
        self.model.update(&self.history);
    }

    pub fn set_deleted(&mut self, id: StepId, deleted: bool) {
        self.history.step_mut(id).unwrap().set_deleted(deleted);
        self.model.update(&self.history);
    }

    pub fn move_step(&mut self, id: StepId, gap: usize) {
        self.history.move_steps(&[id], gap);
        self.model.update(&self.history);
    }

    pub fn status(&self, id: StepId) -> Status {
        self.model.reports()[self.history.position(id).unwrap()].status()
    }

    pub fn message(&self, id: StepId) -> Option<String> {
        self.model.message(self.history.position(id).unwrap())
    }

    pub fn applications(&self) -> Vec<usize> {
        self.model.reports().iter().map(|report| report.applications()).collect()
    }

    /// Vertices, edges, faces and volumes.
    pub fn cells(&self) -> [usize; 4] {
        [VERTEX, EDGE, FACE, VOLUME].map(|cell| self.map().orbit_count(cell))
    }

    /// The corners of each painted side.
    pub fn painted(&self) -> Vec<Vec<DVec3>> {
        let map = self.map();
        map.orbits(SIDE)
            .into_iter()
            .filter(|&side| map.color(side).is_some())
            .map(|side| outline(map, side))
            .collect()
    }

    pub fn color_at(&self, point: [f64; 3]) -> Option<Color> {
        self.map().color(face_holding(self.map(), point))
    }

    /// Asserts that the model is made of closed solids with this volume and Euler characteristic.
    #[track_caller]
    pub fn assert_solid(&self, volume: f64, euler: i64) {
        let (map, [vertices, edges, faces, _]) = (self.map(), self.cells());
        assert_eq!(map.validate(), Ok(()));
        assert!(
            map.darts().all(|dart| (0..=2).all(|label| map.alpha(dart, label) != dart)),
            "not closed"
        );
        assert_eq!((vertices + faces) as i64 - edges as i64, euler, "Euler characteristic");
        assert_near(enclosed(map), volume);
    }
}

#[track_caller]
pub fn assert_near(found: f64, wanted: f64) {
    assert!((found - wanted).abs() < 1e-5 * wanted.abs().max(1.0), "{found} is not {wanted}");
}

pub fn point(map: &GMap, dart: Dart) -> DVec3 {
    map.position(dart).into()
}

/// One dart for each corner of a closed face.
pub fn corners(map: &GMap, dart: Dart) -> Vec<Dart> {
    let next =
        |&corner: &Dart| Some(map.alpha(map.alpha(corner, 0), 1)).filter(|&next| next != dart);
    std::iter::successors(Some(dart), next).collect()
}

pub fn outline(map: &GMap, dart: Dart) -> Vec<DVec3> {
    corners(map, dart).into_iter().map(|corner| point(map, corner)).collect()
}

pub fn mean(points: &[DVec3]) -> DVec3 {
    points.iter().sum::<DVec3>() / points.len() as f64
}

pub fn edges(points: &[DVec3]) -> impl Iterator<Item = (DVec3, DVec3)> {
    points.iter().copied().zip(points.iter().copied().cycle().skip(1))
}

pub fn area_vector(points: &[DVec3]) -> DVec3 {
    edges(points).map(|(from, to)| from.cross(to)).sum::<DVec3>() / 2.0
}

/// Whether a flat polygon holds a point, by the angle that it turns around it.
pub fn holds(points: &[DVec3], at: DVec3) -> bool {
    let normal = area_vector(points).normalize();
    let turn = |(from, to): (DVec3, DVec3)| {
        (from - at).cross(to - at).dot(normal).atan2((from - at).dot(to - at))
    };
    (at - points[0]).dot(normal).abs() < 1e-6 && edges(points).map(turn).sum::<f64>() > 6.0
}

/// The sum of the volumes that the surfaces enclose.
pub fn enclosed(map: &GMap) -> f64 {
    let volume = |start: Dart| {
        let (mut seen, mut stack, mut sum) = (HashSet::new(), vec![start], 0.0);
        while let Some(dart) = stack.pop() {
            if !seen.contains(&dart) {
                sum += area_vector(&outline(map, dart)).dot(point(map, dart)) / 3.0;
                seen.extend(corners(map, dart));
                stack.extend(
                    corners(map, dart).into_iter().map(|it| map.alpha(map.alpha(it, 0), 2)),
                );
            }
        }
        f64::abs(sum)
    };
    map.orbits(VOLUME).into_iter().map(volume).sum()
}

#[track_caller]
fn find(map: &GMap, what: &str, fits: impl Fn(Dart) -> bool) -> Dart {
    let mut darts: Vec<_> = map.darts().filter(|&dart| fits(dart)).collect();
    darts.sort_by_key(|&dart| map.alpha(dart, map.dimension()) != dart);
    *darts.first().unwrap_or_else(|| panic!("there is no such {what}"))
}

#[track_caller]
pub fn face_at(map: &GMap, center: [f64; 3]) -> Dart {
    find(map, "face", |dart| mean(&outline(map, dart)).distance(center.into()) < 1e-6)
}

#[track_caller]
pub fn face_holding(map: &GMap, at: [f64; 3]) -> Dart {
    find(map, "face", |dart| holds(&outline(map, dart), at.into()))
}

#[track_caller]
pub fn vertex_at(map: &GMap, at: [f64; 3]) -> Dart {
    find(map, "vertex", |dart| point(map, dart).distance(at.into()) < 1e-6)
}

/// A dart at `from` on the edge to `to`.
#[track_caller]
pub fn edge_from(map: &GMap, from: [f64; 3], to: [f64; 3]) -> Dart {
    let is_at = |dart, at: [f64; 3]| point(map, dart).distance(at.into()) < 1e-6;
    find(map, "edge", |dart| is_at(dart, from) && is_at(map.alpha(dart, 0), to))
}

/// The colour and the rounded corners of a side.
pub type Side = (Option<[u8; 3]>, Vec<[i64; 3]>);

/// The sides of a model, whatever the numbers of its darts.
pub fn shape(map: &GMap) -> BTreeMap<Side, usize> {
    let mut sides = BTreeMap::new();
    for side in map.orbits(SIDE) {
        let rounded = |dart| map.position(dart).map(|axis| (axis * 1e5).round() as i64);
        let mut corners: Vec<_> = map.orbit(side, SIDE).into_iter().map(rounded).collect();
        corners.sort_unstable();
        *sides.entry((map.color(side).map(|color| color.0), corners)).or_default() += 1;
    }
    sides
}
