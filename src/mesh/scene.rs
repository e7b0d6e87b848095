//! A whole map as drawn, in chunks, so that a local edit redraws only a few of them.

use std::sync::Arc;

use glam::{DVec3, Vec3};
use rayon::prelude::*;
use rustc_hash::FxHashSet;

use super::chunk::Artist;
use super::explosion::Explosion;
use super::{Bounds, Chunk, Drawing, Look, Pen};
use crate::gmap::{Color, Dart, GMap, Links, OrbitType};

/// How many dart numbers a chunk covers.
const CHUNK: usize = 1024;
/// A highlight shows at most this many darts of its orbits.
const MAX_HIGHLIGHTED: usize = 60_000;

/// The colour of a dart's side of a face.
pub(crate) type Paint<'a> = &'a (dyn Fn(Dart) -> Option<Color> + Sync);

/// A clone shares the chunks, and a view can tell by their addresses which ones are new.
#[derive(Clone, Debug, Default)]
pub(crate) struct Scene {
    pub(super) explosion: Explosion,
    pub chunks: Vec<Arc<Chunk>>,
}

impl Scene {
    pub fn new(map: &GMap, look: Look, paint: Paint<'_>) -> Self {
        let mut scene = Self { explosion: Explosion::new(map, look), chunks: Vec::new() };
        scene.redraw(map, (0..map.capacity().div_ceil(CHUNK)).collect(), paint);
        scene
    }

    /// Follows a map in which only the `changed` darts differ.
    pub fn update(&mut self, map: &GMap, changed: &[Dart], paint: Paint<'_>) {
        // The centre of a volume moves with any of its darts.
        if self.look().explode[2] > 0.0 || Explosion::origin(map) != self.origin() {
            *self = Self::new(map, self.look(), paint);
            return;
        }
        let mut stale: FxHashSet<_> = changed.iter().map(|dart| dart.index() / CHUNK).collect();
        let all_labels = OrbitType::component(map.dimension());
        let (mut seen, mut near) = (FxHashSet::default(), Vec::new());
        // A changed face decides which of its neighbours draws their common edges and links.
        for &dart in changed.iter().filter(|&&dart| map.contains(dart)) {
            if !seen.contains(&dart) {
                let side = Links::orbit(map, dart, OrbitType::SIDE);
                near.extend(side.iter().flat_map(|&it| {
                    Links::orbit(map, it, OrbitType::of(&[2, 3]).intersection(all_labels))
                }));
                seen.extend(side);
            }
        }
        let mut seen = FxHashSet::default();
        for dart in near {
            if !seen.contains(&dart) {
                let side = Links::orbit(map, dart, OrbitType::SIDE);
                stale.extend(
                    side.iter()
                        .map(|dart| dart.index() / CHUNK)
                        .filter(|&at| self.may_own(at, &side)),
                );
                seen.extend(side);
            }
        }
        self.redraw(map, stale.into_iter().collect(), paint);
    }

    /// Whether a chunk draws a side now, or drew a face from one of its darts before.
    fn may_own(&self, chunk: usize, side: &[Dart]) -> bool {
        let drew = |dart: &Dart| {
            self.chunks
                .get(chunk)
                .is_some_and(|it| it.faces.binary_search_by_key(dart, |face| face.dart).is_ok())
        };
        side.iter().all(|dart| dart.index() / CHUNK >= chunk) || side.iter().any(drew)
    }

    fn redraw(&mut self, map: &GMap, mut stale: Vec<usize>, paint: Paint<'_>) {
        self.chunks.resize_with(map.capacity().div_ceil(CHUNK), Arc::default);
        stale.retain(|&at| at < self.chunks.len());
        let draw = |&at: &usize| {
            Arc::new(Chunk::new(map, at * CHUNK..(at + 1) * CHUNK, &self.explosion, paint))
        };
        let drawn: Vec<_> = stale.par_iter().map(draw).collect();
        stale.into_iter().zip(drawn).for_each(|(at, chunk)| self.chunks[at] = chunk);
    }

    pub fn look(&self) -> Look {
        self.explosion.look
    }

    /// The point of the model that drawings are relative to.
    pub fn origin(&self) -> DVec3 {
        self.explosion.origin
    }

    pub fn bounds(&self) -> Bounds {
        self.chunks.iter().map(|chunk| chunk.bounds).fold(Bounds::default(), Bounds::union)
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
            for &dart in &darts {
                if has_faces && !filled.contains(&dart) {
                    filled.extend(Links::orbit(map, dart, OrbitType::SIDE));
                    artist.outline(dart);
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
