//! A whole map as drawn, in chunks, so that a local edit redraws only a few of them.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::{Arc, OnceLock};

use glam::{DVec3, Vec3};
use rayon::prelude::*;
use rustc_hash::FxHashSet;

use super::caps::Solids;
use super::chunk::{Artist, CHUNK, is_hidden_seam};
use super::explosion::Explosion;
use super::face_tree::FaceTree;
use super::style::MeshTest;
use super::{Bounds, Chunk, Drawing, Look, Pen, Presence, Presences, Section, Style};
use crate::gmap::{Dart, GMap, Links, OrbitType, Stretch};

const MAX_PATCHED: usize = 100;
/// If more darts than this are hidden or shown at once, all is drawn anew.
const MAX_SWITCHED: usize = 20_000;
/// In metres. A roof whose walls are hidden still casts its shadow on the ground below.
const HIGHEST_HOVER: f32 = 20.0;
/// A highlight shows at most this many darts of its orbits.
const MAX_HIGHLIGHTED: usize = 60_000;

/// A clone shares the chunks, and a view can tell by their addresses which ones are new.
#[derive(Clone, Debug, Default)]
pub(crate) struct Scene {
    pub(super) explosion: Explosion,
    pub chunks: Vec<Arc<Chunk>>,
    bounds: Bounds,
    is_smooth: bool,
    presences: Presences,
    solids: Option<Arc<Solids>>,
    /// It is made when someone first picks, and kept through small edits.
    pub(super) tree: Arc<OnceLock<FaceTree>>,
    /// The chunks that have changed since, whose faces are tested one by one.
    pub(super) patched: BTreeSet<usize>,
}

impl Scene {
    pub fn new(map: &GMap, style: &Style<'_>) -> Self {
        let explosion = Explosion::new(map, style.look);
        let draw =
            |at: usize| Arc::new(Chunk::new(map, at * CHUNK..(at + 1) * CHUNK, &explosion, style));
        let chunks: Vec<_> =
            (0..map.capacity().div_ceil(CHUNK)).into_par_iter().map(draw).collect();
        Self {
            bounds: bounds_of(&chunks),
            explosion,
            chunks,
            is_smooth: style.smoothing().is_some(),
            presences: style.presences.clone(),
            solids: solids(map, style),
            ..Self::default()
        }
    }

    /// Drops the faces of the darts that are not kept, and files the others under their new numbers.
    /// [`Self::update`] must follow.
    pub fn renumber(&mut self, kept: &[Stretch]) {
        let unshifted = kept.first().map_or(0, |first| first.old.end / CHUNK);
        let count = kept.last().map_or(0, |last| last.new_end().div_ceil(CHUNK));
        let chunk = |at: usize| match self.chunks.get(at) {
            Some(same) if at < unshifted => same.clone(),
            _ => Arc::new(Chunk::renumbered(&self.chunks, kept, at * CHUNK..(at + 1) * CHUNK)),
        };
        self.chunks = (0..count).into_par_iter().map(chunk).collect();
        self.presences = self.presences.renumbered(kept);
        (self.tree, self.patched) = Default::default();
    }

    /// Follows a map in which only the `changed` darts differ, or are painted differently.
    pub fn update(&mut self, map: &GMap, changed: &[Dart], style: &Style<'_>) {
        let switched = self.presences.differences(&style.presences);
        let is_restyled = self.look() != style.look
            || self.is_smooth != style.smoothing().is_some()
            || switched.len() > MAX_SWITCHED;
        // The centre of a volume moves with any of its darts.
        if is_restyled || self.look().explode[2] > 0.0 || Explosion::origin(map) != self.origin() {
            *self = Self::new(map, style);
            return;
        }
        let changed = [changed, &switched].concat();
        self.presences = style.presences.clone();
        self.solids = solids(map, style);
        self.patched.extend(map.capacity().div_ceil(CHUNK)..self.chunks.len());
        self.chunks.resize_with(map.capacity().div_ceil(CHUNK), Arc::default);
        let (mut stale, owners) = affected_sides(map, &changed, style.smoothing());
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
                Arc::new(self.chunks[at].patched(map, &stale, &owners, &self.explosion, style));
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

    /// The height that shadows fall on: 0, or the foot of a model that stands far from that.
    pub fn ground(&self) -> f32 {
        let (zero, Bounds { low, high }) = (-self.origin().y as f32, self.bounds);
        let gap = (low.y - zero).max(zero - high.y);
        let is_surveyed = self.origin() != DVec3::ZERO;
        let allowed = if is_surveyed { 0.0 } else { HIGHEST_HOVER.max(2.0 * (high.y - low.y)) };
        if self.bounds.is_empty() || gap <= allowed { zero } else { low.y }
    }

    pub fn is_hidden(&self, dart: Dart) -> bool {
        self.presences.of(dart) == Presence::Hidden
    }

    /// What fills the solids that a section cuts, if the style asks for that.
    pub fn caps(&self, section: Section) -> Option<Drawing> {
        Some(self.solids.as_ref()?.caps(self.chunks.iter().map(Arc::as_ref), section))
    }

    /// Whether another scene is drawn just the same, as far as addresses tell.
    pub fn is_same(&self, other: &Self) -> bool {
        self.solids.is_some() == other.solids.is_some()
            && self.chunks.iter().map(Arc::as_ptr).eq(other.chunks.iter().map(Arc::as_ptr))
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
        let mut artist = Artist::new(map, &self.explosion, &self.presences);
        let mut darts = Vec::new();
        let (mut filled, mut budget) = (FxHashSet::default(), MAX_HIGHLIGHTED);
        let is_shown = |dart| map.contains(dart) && !self.is_hidden(dart);
        for (dart, orbit_type) in orbits.into_iter().filter(|&(dart, _)| is_shown(dart)) {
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
                    artist.fill(None, Presence::Solid);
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

/// Faces that are pulled apart enclose nothing.
fn solids(map: &GMap, style: &Style<'_>) -> Option<Arc<Solids>> {
    let [_, faces, volumes] = style.look.explode;
    let has_caps = style.has_caps && faces == 0.0 && !style.look.shows_darts;
    has_caps.then(|| Arc::new(Solids::new(map, &style.presences, volumes > 0.0)))
}

/// The sides that may be drawn differently because some darts have changed, as [`sides`] gives them.
fn affected_sides(
    map: &GMap,
    changed: &[Dart],
    smoothing: Option<MeshTest<'_>>,
) -> (FxHashSet<Dart>, Vec<Dart>) {
    // A changed face decides which of its neighbours draws their common edges and links.
    let around_edge = OrbitType::of(&[2, 3]).intersection(OrbitType::component(map.dimension()));
    let (changed, _) = sides(map, changed.iter().copied().filter(|&dart| map.contains(dart)));
    let (near, owners) =
        sides(map, changed.into_iter().flat_map(|dart| Links::orbit(map, dart, around_edge)));
    let Some(is_mesh) = smoothing else { return (near, owners) };

    // It may also start or end a curve on them, which shades all faces around their corners.
    let facets = owners.iter().copied().filter(|&owner| !is_mesh(owner));
    let mut around = FxHashSet::default();
    for corner in facets.flat_map(|owner| map.corners(owner).0) {
        if !around.contains(&corner) {
            around.extend(Links::orbit(map, corner, OrbitType::of(&[1, 2])));
        }
    }
    sides(map, owners.into_iter().chain(around))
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
