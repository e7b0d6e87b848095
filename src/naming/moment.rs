//! A map as it was at some time, read through its past.

use std::borrow::Cow;

use super::namer::Namer;
use super::{Cell, Order, Past, PersistentId, PersistentName};
use crate::event::{Event, Forecast};
use crate::gmap::{Dart, GMap, Links, OrbitType};
use crate::rule::{Node, Rewrite, Rows};

/// The links of a map as they were at some time.
#[derive(Clone, Copy)]
pub(crate) struct Moment<'a> {
    pub past: &'a Past,
    /// The map as it is now.
    pub map: &'a GMap,
    pub time: usize,
}

impl<'a> Moment<'a> {
    pub fn at(self, time: usize) -> Self {
        Self { time, ..self }
    }

    /// The type of a vertex within one volume.
    pub(super) fn vertex(self) -> OrbitType {
        OrbitType::of(&[1, 2]).intersection(OrbitType::component(self.map.dimension()))
    }

    pub fn contains(self, dart: Dart) -> bool {
        dart.index() < self.map.capacity()
            && self.past.birth(dart) < self.time
            && self.past.death(dart, self.map).is_none_or(|death| death >= self.time)
    }

    /// A large orbit as the darts of some nodes in all rows, where the last application has
    /// matched it whole and its board says that it is still one. That saves walking it.
    pub fn known_orbit(
        self,
        dart: Dart,
        orbit_type: OrbitType,
    ) -> Option<(&'a Rewrite, Vec<Node>)> {
        let done = self.past.applications()[..self.time]
            .last()
            .filter(|it| it.rewrite.rows() > Rows::MAX_DEPTH_FIRST)?;
        let pattern = done.board.pattern();
        let cell = self
            .past
            .cells(dart, self.time - 1)
            .last()
            .filter(|cell| cell.time + 1 == self.time)?;
        let is_whole = |told: &&Forecast| {
            let before = told.before.concat();
            told.event > Event::Merge
                && told.is_certain
                && told.after[0].contains(&cell.node)
                && pattern.left.is_complete(&before, orbit_type)
                && pattern.left.carried(&before, orbit_type).labels().count()
                    == usize::from(pattern.arity)
        };
        let nodes = done.board.known_forecasts(orbit_type).iter().find(is_whole)?.after[0].clone();
        Some((&done.rewrite, nodes))
    }

    /// Names the orbit of a dart that exists at this moment.
    pub fn name(self, dart: Dart, orbit_type: OrbitType, order: Order) -> PersistentName {
        let darts = self.spread(dart, orbit_type);
        let ids = match self.past.has_booleans(self.time) {
            true => Namer::new(self).ids(&darts, orbit_type),
            false => darts.iter().map(|&dart| self.past.id(dart, self.time)).collect(),
        };
        PersistentName::new(orbit_type, ids, order)
    }

    /// The id of a dart that exists at this moment.
    pub fn id(self, dart: Dart) -> PersistentId {
        self.name(dart, OrbitType::DART, Order::default()).ids.swap_remove(0)
    }

    /// The dart, and as many others from all over its orbit as a name holds.
    pub(super) fn spread(self, dart: Dart, orbit_type: OrbitType) -> Vec<Dart> {
        let spread = |size: usize, dart_at: &dyn Fn(usize) -> Dart| {
            let kept = size.min(PersistentName::MAX_IDS);
            let others =
                (1..kept).map(|at| dart_at(at * size / kept)).filter(|&other| other != dart);
            std::iter::once(dart).chain(others).collect()
        };
        match self.known_orbit(dart, orbit_type) {
            Some((rewrite, nodes)) => spread(rewrite.rows() * nodes.len(), &|at| {
                rewrite.dart(at / nodes.len(), nodes[at % nodes.len()])
            }),
            None => {
                let is_now = self.time == self.past.now();
                let darts = if is_now {
                    self.map.orbit(dart, orbit_type)
                } else {
                    self.orbit(dart, orbit_type)
                };
                spread(darts.len(), &|at| darts[at])
            }
        }
    }

    /// The map with its values, which is a copy unless the moment is now.
    pub fn whole_map(self) -> Cow<'a, GMap> {
        let mut map = Cow::Borrowed(self.map);
        for later in self.past.applications()[self.time..].iter().rev() {
            later.rewrite.undo(map.to_mut());
        }
        map
    }
}

impl Links for Moment<'_> {
    fn link(&self, dart: Dart, label: u8) -> Dart {
        let old = |Cell { time, row, node }| {
            self.past.applications()[time].rewrite.old_link(row, node, label)
        };
        let earliest = self.past.cells(dart, self.time).filter_map(old).last();
        earliest.unwrap_or_else(|| self.map.alpha(dart, label))
    }
}
