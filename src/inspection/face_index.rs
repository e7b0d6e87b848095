//! Finding the faces of one surface that are near a place, while that surface changes.
//!
//! A face that changes is entered once more, and its old entry does no harm. Entries lie in trees
//! of falling size. A tree is rebuilt only when the entries after it are half as many as its own,
//! so each entry is sorted a logarithmic number of times.

use crate::gmap::{Dart, DartSet, GMap, Links, OrbitType};
use crate::solid::{Extent, ExtentTree};

#[derive(Default)]
pub(super) struct FaceIndex {
    levels: Vec<Level>,
    /// Darts of the faces that are in no tree yet.
    waiting: Vec<Dart>,
}

struct Level {
    faces: Vec<Dart>,
    tree: ExtentTree,
}

impl FaceIndex {
    pub fn add(&mut self, face: Dart) {
        self.waiting.push(face);
    }

    /// At least the number of faces.
    pub fn len(&self) -> usize {
        self.waiting.len() + self.levels.iter().map(|level| level.faces.len()).sum::<usize>()
    }

    /// Takes in the faces that were added. Searches find only those that have been.
    pub fn update(&mut self, map: &GMap) {
        if self.waiting.is_empty() {
            return;
        }
        let mut darts = std::mem::take(&mut self.waiting);
        while let Some(level) = self.levels.pop_if(|last| last.faces.len() <= 2 * darts.len()) {
            darts.extend(level.faces);
        }
        let faces = distinct_faces(map, darts, &mut DartSet::default());
        let mut corners = Vec::new();
        let tree = ExtentTree::new(faces.iter().map(|&face| extent_of(map, face, &mut corners)));
        self.levels.push(Level { faces, tree });
    }

    /// Tells a dart of each face whose extent passes a test, and perhaps of others, with repeats.
    /// Faces that lie together come together.
    pub fn search(&self, is_near: &impl Fn(&Extent) -> bool, found: &mut Vec<Dart>) {
        for Level { faces, tree } in &self.levels {
            tree.search(is_near, &mut |number| found.push(faces[number]));
        }
    }
}

/// The lowest dart of each face that some darts are on, if the map has it and it is not yet `seen`.
/// A bent face is drawn as triangles from that dart.
pub(super) fn distinct_faces(
    map: &GMap,
    darts: impl IntoIterator<Item = Dart>,
    seen: &mut DartSet,
) -> Vec<Dart> {
    let (mut faces, mut side) = (Vec::new(), Vec::new());
    for dart in darts {
        if map.contains(dart) && !seen.contains(dart) {
            faces.push(lowest_of_face(map, dart, seen, &mut side));
        }
    }
    faces
}

/// Adds the darts of the face to `seen`. `side` is only room for them.
pub(super) fn lowest_of_face(
    map: &GMap,
    dart: Dart,
    seen: &mut DartSet,
    side: &mut Vec<Dart>,
) -> Dart {
    map.collect_orbit(dart, OrbitType::SIDE, usize::MAX, side);
    side.iter().for_each(|&member| seen.insert(member, map));
    side.iter().copied().fold(dart, Dart::min)
}

pub(super) fn extent_of(map: &GMap, face: Dart, corners: &mut Vec<Dart>) -> Extent {
    map.walk_corners(face, corners);
    Extent::of(corners.iter().map(|&corner| map.point(corner)))
}
