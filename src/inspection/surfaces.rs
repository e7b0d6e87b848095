//! The surfaces of the volumes that have been looked at, kept true while the map is undone. That
//! is why a small step on a large solid does not cost all of it.

use rustc_hash::FxHashMap;

use super::face_index::{FaceIndex, distinct_faces};
use crate::gmap::{Dart, DartSet, GMap, Links, OrbitType};
use crate::rule::Rewrite;

/// A surface with fewer faces is as quickly found again as kept up.
const WORTH_KEEPING: usize = 32;

/// Never used twice, and never 0.
pub(super) type SurfaceId = u32;

#[derive(Default)]
pub(super) struct Surface {
    pub faces: FaceIndex,
    /// Every dart that lies on a border, and some that did at another time.
    border: Vec<Dart>,
}

impl Surface {
    pub fn is_closed(&mut self, map: &GMap) -> bool {
        while self.border.pop_if(|dart| !is_on_border(map, *dart)).is_some() {}
        self.border.is_empty()
    }
}

fn is_on_border(map: &GMap, dart: Dart) -> bool {
    map.contains(dart) && map.links(dart)[..3].contains(&dart)
}

pub(super) struct Surfaces {
    /// By dart. It means nothing unless that surface is still known.
    id_of_dart: Vec<SurfaceId>,
    known: FxHashMap<SurfaceId, Surface>,
    last_id: SurfaceId,
}

impl Surfaces {
    pub fn new(map: &GMap) -> Self {
        Self { id_of_dart: vec![0; map.capacity()], known: FxHashMap::default(), last_id: 0 }
    }

    pub fn knows(&self, dart: Dart) -> bool {
        self.known.contains_key(&self.id_of(dart))
    }

    pub fn id_of(&self, dart: Dart) -> SurfaceId {
        self.id_of_dart[dart.index()]
    }

    /// The surface of a dart, which is walked unless it is known.
    pub fn find(&mut self, map: &GMap, dart: Dart) -> SurfaceId {
        if !self.knows(dart) {
            self.last_id += 1;
            self.known.insert(self.last_id, Surface::default());
            self.spread(map, self.last_id, dart);
        }
        self.id_of(dart)
    }

    pub fn is_open(&mut self, map: &GMap, id: SurfaceId) -> bool {
        self.known.get_mut(&id).is_some_and(|surface| !surface.is_closed(map))
    }

    /// Takes a surface out, to work on it.
    pub fn take(&mut self, id: SurfaceId) -> Surface {
        self.known.remove(&id).unwrap_or_default()
    }

    pub fn put_back(&mut self, id: SurfaceId, surface: Surface) {
        if surface.faces.len() >= WORTH_KEEPING {
            self.known.insert(id, surface);
        }
    }

    pub fn forget(&mut self, darts: &[Dart]) {
        for &dart in darts {
            self.known.remove(&self.id_of(dart));
        }
    }

    /// Forgets the surfaces that it would cost more to follow through a rewrite than to find again.
    pub fn forget_if_mostly_rewritten(&mut self, rewrite: &Rewrite) {
        if self.known.is_empty() {
            return;
        }
        let size = rewrite.touched().count();
        for dart in rewrite.touched() {
            let id = self.id_of(dart);
            if self.known.get(&id).is_some_and(|surface| 2 * surface.faces.len() < size) {
                self.known.remove(&id);
            }
        }
    }

    /// Follows a rewrite that has just been undone, and that had joined no known surfaces.
    pub fn follow_undoing(&mut self, rewrite: &Rewrite, map: &GMap) {
        let touched = rewrite.matched().iter().copied().chain(rewrite.revalued());
        let known: Vec<_> = touched.filter(|&dart| self.knows(dart)).collect();
        let mut seen = DartSet::default();
        for dart in known {
            if self.knows(dart) && !distinct_faces(map, [dart], &mut seen).is_empty() {
                self.spread(map, self.id_of(dart), dart);
            }
        }
    }

    /// Enters the face of a dart into a surface, and all faces that can be reached from there and
    /// are not yet in it. If another known surface is reached, the two are one, and are forgotten.
    fn spread(&mut self, map: &GMap, id: SurfaceId, start: Dart) {
        let mut surface = self.take(id);
        let (mut waiting, mut side) = (vec![start], Vec::new());
        let mut is_start = true;
        while let Some(face) = waiting.pop() {
            if !std::mem::take(&mut is_start) && self.id_of(face) == id {
                continue;
            }
            map.collect_orbit(face, OrbitType::SIDE, usize::MAX, &mut side);
            for &dart in &side {
                let old_id = std::mem::replace(&mut self.id_of_dart[dart.index()], id);
                if old_id != id && old_id != 0 && self.known.remove(&old_id).is_some() {
                    return;
                }
                if is_on_border(map, dart) {
                    surface.border.push(dart);
                }
                // One dart of each edge is enough to get across it.
                let across = map.alpha(dart, 2);
                if dart <= map.alpha(dart, 0) && self.id_of(across) != id {
                    waiting.push(across);
                }
            }
            surface.faces.add(face);
        }
        self.known.insert(id, surface);
    }
}
