//! The map itself: a flat table of links, and the embeddings beside it.

use glam::DVec3;

use super::embedding::Values;
use super::{COLOR, Color, Dart, Embedding, Links, OrbitType, POSITION, Value, Visited};
use crate::parallel;

/// What the links of a deleted dart hold.
const NOWHERE: Dart = Dart::new(u32::MAX);

/// An embedded generalized map.
///
/// In orbit types, labels above the dimension are ignored. Methods that take a dart panic if the map never held it; ask [`Self::contains`] first.
#[derive(Clone, Debug, PartialEq)]
pub struct GMap {
    dimension: u8,
    /// `dimension + 1` links for each dart, deleted ones included.
    links: Vec<Dart>,
    deleted: usize,
    values: Vec<Values>,
    position: Option<usize>,
    color: Option<usize>,
}

impl GMap {
    pub(crate) fn new(dimension: u8, embeddings: &[Embedding]) -> Self {
        let find = |name| embeddings.iter().position(|embedding| embedding.name == name);
        Self {
            dimension,
            links: Vec::new(),
            deleted: 0,
            values: embeddings.iter().cloned().map(Values::new).collect(),
            position: find(POSITION),
            color: find(COLOR),
        }
    }

    /// A map of the same kind without darts.
    pub(crate) fn emptied(&self) -> Self {
        Self::new(self.dimension, &self.embeddings().cloned().collect::<Vec<_>>())
    }

    /// The highest link label.
    pub fn dimension(&self) -> u8 {
        self.dimension
    }

    /// The number of darts.
    pub fn dart_count(&self) -> usize {
        self.capacity() - self.deleted
    }

    /// The darts, in the order of their creation.
    pub fn darts(&self) -> impl Iterator<Item = Dart> + '_ {
        (0..self.capacity() as u32).map(Dart::new).filter(|&dart| self.contains(dart))
    }

    /// Whether the dart has been created and not deleted since.
    #[inline]
    pub fn contains(&self, dart: Dart) -> bool {
        self.links.get(dart.index() * self.stride()).is_some_and(|&link| link != NOWHERE)
    }

    /// The dart that α`label` leads to: `dart` itself where the link is a loop.
    #[inline]
    pub fn alpha(&self, dart: Dart, label: u8) -> Dart {
        assert!(label <= self.dimension, "link label out of range");
        self.links[dart.index() * self.stride() + usize::from(label)]
    }

    /// The darts of an orbit, nearest to `dart` first.
    pub fn orbit(&self, dart: Dart, orbit_type: OrbitType) -> Vec<Dart> {
        let orbit_type = orbit_type.intersection(OrbitType::component(self.dimension));
        let mut darts = Vec::with_capacity(8);
        // A large orbit is worth a table the size of the map.
        if !self.collect_orbit(dart, orbit_type, self.capacity() / 256 + 64, &mut darts) {
            let mut visited = Visited::default();
            visited.reset(self);
            visited.flood(self, dart, orbit_type, &mut darts);
        }
        darts
    }

    /// The lowest dart of each orbit of a type.
    pub fn orbits(&self, orbit_type: OrbitType) -> Vec<Dart> {
        Visited::default().one_per_orbit(self, self.darts(), orbit_type)
    }

    /// How many orbits of a type there are.
    pub fn orbit_count(&self, orbit_type: OrbitType) -> usize {
        self.orbit_count_until(orbit_type, || false).unwrap_or_default()
    }

    /// Gives up as soon as `stop` says so.
    pub(crate) fn orbit_count_until(
        &self,
        orbit_type: OrbitType,
        stop: impl Fn() -> bool,
    ) -> Option<usize> {
        // Darts are joined in the order of their numbers, which reads the links in one pass. Each
        // points at a lower one of its orbit, or at itself.
        let mut lower: Vec<u32> = (0..self.capacity() as u32).collect();
        let lowest = |lower: &mut [u32], mut dart: u32| {
            while lower[dart as usize] != dart {
                lower[dart as usize] = lower[lower[dart as usize] as usize];
                dart = lower[dart as usize];
            }
            dart
        };
        let labels = orbit_type.intersection(OrbitType::component(self.dimension)).labels();
        let labels: Vec<_> = labels.map(usize::from).collect();
        let mut count = 0;
        for (dart, links) in (0..).zip(self.links.chunks_exact(self.stride())) {
            if stop() {
                return None;
            }
            count += usize::from(links[0] != NOWHERE);
            let mut own = dart;
            for to in labels.iter().map(|&label| links[label].number()).filter(|&to| to < dart) {
                let other = lowest(&mut lower, to);
                if other != own {
                    lower[own.max(other) as usize] = own.min(other);
                    own = own.min(other);
                    count -= 1;
                }
            }
        }
        Some(count)
    }

    /// The embeddings that this map carries.
    pub fn embeddings(&self) -> impl Iterator<Item = &Embedding> {
        self.values.iter().map(|values| &values.embedding)
    }

    /// The value of the named embedding at a dart, if it has one.
    pub fn value(&self, dart: Dart, embedding: &str) -> Option<Value> {
        self.values.iter().find(|values| values.embedding.name == embedding)?.get(dart)
    }

    /// Where the dart's vertex is, or the origin in a map without positions.
    pub fn position(&self, dart: Dart) -> [f64; 3] {
        match self.position.and_then(|at| self.values[at].get(dart)) {
            Some(Value::Vector(position)) => position,
            _ => [0.0; 3],
        }
    }

    /// The colour of the dart's face, if it was ever painted.
    pub fn color(&self, dart: Dart) -> Option<Color> {
        match self.values[self.color?].get(dart) {
            Some(Value::Color(color)) => Some(color),
            _ => None,
        }
    }

    /// The links of a dart, by label.
    #[inline]
    pub(crate) fn links(&self, dart: Dart) -> &[Dart] {
        &self.links[dart.index() * self.stride()..][..self.stride()]
    }

    /// The links of all darts, dart after dart.
    pub(crate) fn all_links(&self) -> &[Dart] {
        &self.links
    }

    pub(crate) fn point(&self, dart: Dart) -> DVec3 {
        self.position(dart).into()
    }

    /// One more than the highest dart number so far.
    pub(crate) fn capacity(&self) -> usize {
        self.links.len() / self.stride()
    }

    #[inline]
    fn stride(&self) -> usize {
        usize::from(self.dimension) + 1
    }

    /// The place of the positions among [`Self::values`].
    pub(crate) fn position_embedding(&self) -> Option<usize> {
        self.position
    }

    pub(crate) fn values(&self) -> &[Values] {
        &self.values
    }
}

/// Raw changes. They leave the map invalid until the caller has made all that belong together.
impl GMap {
    /// Adds or drops darts at the end. New ones wait for their links.
    pub(crate) fn resize(&mut self, capacity: usize) {
        let length = capacity * self.stride();
        parallel::resize(&mut self.links, length, Dart::new(0));
        for values in &mut self.values {
            values.resize(capacity);
        }
    }

    /// The links of all darts, dart after dart. Darts that are added here wait for their values.
    pub(crate) fn links_mut(&mut self) -> &mut Vec<Dart> {
        &mut self.links
    }

    /// Sets one direction of a link.
    #[inline]
    pub(crate) fn set_alpha(&mut self, dart: Dart, label: u8, to: Dart) {
        let at = dart.index() * self.stride() + usize::from(label);
        self.links[at] = to;
    }

    /// Sets all the links of some darts, which are given dart after dart.
    pub(crate) fn set_links(&mut self, darts: &[Dart], links: &[Dart]) {
        // Copying a fixed number of links is several times as fast.
        if self.dimension == 3 {
            let table = self.links.as_chunks_mut::<4>().0;
            darts
                .iter()
                .zip(links.as_chunks().0)
                .for_each(|(dart, &own)| table[dart.index()] = own);
            return;
        }
        let stride = self.stride();
        for (dart, own) in darts.iter().zip(links.chunks_exact(stride)) {
            self.links[dart.index() * stride..][..stride].copy_from_slice(own);
        }
    }

    /// Adds darts by their links. They wait for their values.
    pub(crate) fn append_links(&mut self, links: &[Dart]) {
        self.links.extend_from_slice(links);
    }

    /// Counts darts out that have been given the links of deleted ones.
    pub(crate) fn count_deleted(&mut self, count: usize) {
        self.deleted += count;
    }

    pub(crate) fn delete(&mut self, dart: Dart) {
        for label in 0..=self.dimension {
            self.set_alpha(dart, label, NOWHERE);
        }
        self.deleted += 1;
    }

    /// Counts deleted darts in again, once their links are back.
    pub(crate) fn revive(&mut self, count: usize) {
        self.deleted -= count;
    }

    pub(crate) fn values_mut(&mut self, embedding: usize) -> &mut Values {
        &mut self.values[embedding]
    }
}

impl Links for GMap {
    #[inline]
    fn link(&self, dart: Dart, label: u8) -> Dart {
        self.alpha(dart, label)
    }
}
