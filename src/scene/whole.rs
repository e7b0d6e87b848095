//! A whole map as drawn, in chunks, so that a local edit redraws only a few of them.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::{Arc, OnceLock};

use glam::{DVec3, Vec3};
use rayon::prelude::*;
use rustc_hash::FxHashSet;

use super::chunk::{Artist, is_hidden_seam};
use super::explosion::Explosion;
use super::face_tree::FaceTree;
use super::{Bounds, Chunk, Drawing, Look, Pen};
use crate::gmap::{Color, Dart, GMap, Links, OrbitType};

/// How many dart numbers a chunk covers.
const CHUNK: usize = 1024;
const MAX_PATCHED: usize = 100;
/// A highlight shows at most this many darts of its orbits.
const MAX_HIGHLIGHTED: usize = 60_000;

/// The colour of a dart's side of a face.
pub(crate) type Paint<'a> = &'a (dyn Fn(Dart) -> Option<Color> + Sync);

/// A clone shares the chunks, and a view can tell by their addresses which ones are new.
#[derive(Clone, Debug, Default)]
pub(crate) struct Scene {
    pub(super) explosion: Explosion,
    pub chunks: Vec<Arc<Chunk>>,
    bounds: Bounds,
    /// It is made when someone first picks, and kept through small edits.
    pub(super) tree: Arc<OnceLock<FaceTree>>,
    /// The chunks that have changed since, whose faces are tested one by one.
    pub(super) patched: BTreeSet<usize>,
}

impl Scene {
    pub fn new(map: &GMap, look: Look, paint: Paint<'_>) -> Self {
        let explosion = Explosion::new(map, look);
        let draw =
            |at: usize| Arc::new(Chunk::new(map, at * CHUNK..(at + 1) * CHUNK, &explosion, paint));
        let chunks: Vec<_> =
            (0..map.capacity().div_ceil(CHUNK)).into_par_iter().map(draw).collect();
        Self { bounds: bounds_of(&chunks), explosion, chunks, ..Self::default() }
    }

    /// Follows a map in which only the `changed` darts differ.
    pub fn update(&mut self, map: &GMap, changed: &[Dart], paint: Paint<'_>) {
        // The centre of a volume moves with any of its darts.
        if self.look().explode[2] > 0.0 || Explosion::origin(map) != self.origin() {
            *self = Self::new(map, self.look(), paint);
            return;
        }
        self.patched.extend(map.capacity().div_ceil(CHUNK)..self.chunks.len());
        self.chunks.resize_with(map.capacity().div_ceil(CHUNK), Arc::default);
        // A changed face decides which of its neighbours draws their common edges and links.
        let around_edge =
            OrbitType::of(&[2, 3]).intersection(OrbitType::component(map.dimension()));
        let (changed_sides, _) =
            sides(map, changed.iter().copied().filter(|&dart| map.contains(dart)));
        let (mut stale, owners) = sides(
            map,
            changed_sides.into_iter().flat_map(|dart| Links::orbit(map, dart, around_edge)),
        );
        stale.extend(changed);
        let mut patches: BTreeMap<_, Vec<_>> = BTreeMap::new();
        let was_drawn = |dart: &&Dart| {
            self.chunks.get(dart.index() / CHUNK).is_some_and(|chunk| chunk.has_face(**dart))
        };
        patches
            .extend(stale.iter().filter(was_drawn).map(|dart| (dart.index() / CHUNK, Vec::new())));
        owners
            .into_iter()
            .for_each(|dart| patches.entry(dart.index() / CHUNK).or_default().push(dart));
        for (at, mut owners) in patches {
            owners.sort_unstable();
            self.chunks[at] =
                Arc::new(self.chunks[at].patched(map, &stale, &owners, &self.explosion, paint));
            self.patched.insert(at);
        }
        self.bounds = bounds_of(&self.chunks);
        if self.patched.len() > MAX_PATCHED || self.tree.get().is_none() {
            (self.tree, self.patched) = Default::default();
        }
    }

    pub fn look(&self) -> Look {
        self.explosion.look
    }

    /// The point of the model that drawings are relative to.
    pub fn origin(&self) -> DVec3 {
        self.explosion.origin
    }

    pub fn bounds(&self) -> Bounds {
        self.bounds
    }

    /// Where a dart is drawn.
    pub fn dart_point(&self, map: &GMap, dart: Dart) -> Vec3 {
        self.explosion.dart(map, dart, self.explosion.face_center(map, dart))
    }

    pub fn corner_point(&self, map: &GMap, dart: Dart) -> Vec3 {
        self.explosion.corner(map, dart, self.explosion.face_center(map, dart))
    }

    /// Orbits as they are to be lit up: filled if they hold faces, and as darts where those show.
    pub fn highlight(
        &self,
        map: &GMap,
        orbits: impl IntoIterator<Item = (Dart, OrbitType)>,
    ) -> Drawing {
        let (mut artist, mut darts) = (Artist::new(map, &self.explosion), Vec::new());
        let (mut filled, mut budget) = (FxHashSet::default(), MAX_HIGHLIGHTED);
        for (dart, orbit_type) in orbits.into_iter().filter(|&(dart, _)| map.contains(dart)) {
            let orbit_type = orbit_type.intersection(OrbitType::component(map.dimension()));
            if budget == 0 {
                break;
            }
            map.collect_orbit(dart, orbit_type, budget, &mut darts);
            budget = budget.saturating_sub(darts.len());
            let has_faces = orbit_type.contains(0) && orbit_type.contains(1);
            for &dart in darts.iter().filter(|&&dart| !is_hidden_seam(map, dart, self.look())) {
                if has_faces && !filled.contains(&dart) {
                    // From the dart that the scene starts at, so that a bent face gets the same triangles.
                    let side = Links::orbit(map, dart, OrbitType::SIDE);
                    artist.outline(side.iter().copied().min().unwrap_or(dart));
                    filled.extend(side);
                    artist.fill(None);
                    if !self.look().shows_darts {
                        artist.edges(false);
                    }
                }
                if self.look().shows_darts {
                    artist.dart(dart, self.explosion.face_center(map, dart), Some(orbit_type));
                } else if !has_faces {
                    let [from, to] =
                        [dart, map.alpha(dart, 0)].map(|end| self.corner_point(map, end));
                    match (orbit_type.contains(0), orbit_type.contains(1)) {
                        (true, _) => artist.drawing.add_stroke(from, to, Pen::Edge),
                        (_, true) => artist.drawing.add_stroke(from, from, Pen::Dot),
                        _ => artist.drawing.add_stroke(from, from.lerp(to, 0.35), Pen::Edge),
                    }
                }
            }
        }
        artist.drawing
    }
}

fn bounds_of(chunks: &[Arc<Chunk>]) -> Bounds {
    chunks.iter().map(|chunk| chunk.bounds).fold(Bounds::default(), Bounds::union)
}

/// All darts of the sides of faces that some darts are on, and the lowest dart of each.
fn sides(map: &GMap, darts: impl Iterator<Item = Dart>) -> (FxHashSet<Dart>, Vec<Dart>) {
    let (mut all, mut lowest, mut side) = (FxHashSet::default(), Vec::new(), Vec::new());
    for dart in darts {
        if !all.contains(&dart) {
            map.collect_orbit(dart, OrbitType::SIDE, usize::MAX, &mut side);
            lowest.extend(side.iter().min());
            all.extend(&side);
        }
    }
    (all, lowest)
}
