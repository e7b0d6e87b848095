//! The darts that an edit has reached: those of every object that is not as it was before the edit,
//! at the same place in the timeline.

use crate::gmap::{Dart, DartSet, GMap, OrbitType};
use crate::naming::Past;
use crate::solid::Extent;

/// With each dart, it holds all that are linked to it.
#[derive(Debug)]
pub(super) struct Reached {
    darts: DartSet,
    /// How many more darts are worth walking. At 0, everything counts as reached.
    allowance: usize,
    /// Boxes around the objects, but for those of the `unmeasured` darts. Few steps ask for them.
    extents: Vec<Extent>,
    unmeasured: Vec<Dart>,
}

impl Reached {
    pub fn new(allowance: usize) -> Self {
        Self { darts: DartSet::default(), allowance, extents: Vec::new(), unmeasured: Vec::new() }
    }

    pub fn is_everything(&self) -> bool {
        self.allowance == 0
    }

    pub fn add_everything(&mut self) {
        self.allowance = 0;
    }

    #[inline]
    pub fn contains(&self, dart: Dart) -> bool {
        self.is_everything() || self.darts.contains(dart)
    }

    /// Whether any of its objects may reach into a box.
    pub fn meets(&mut self, map: &GMap, extent: Extent) -> bool {
        let mut measured = DartSet::default();
        for start in self.unmeasured.drain(..) {
            if map.contains(start) && !measured.contains(start) {
                let object = map.orbit(start, OrbitType::component(map.dimension()));
                object.iter().for_each(|&dart| measured.insert(dart, map));
                self.extents.push(Extent::of(object.into_iter().map(|dart| map.point(dart))));
            }
        }
        self.is_everything() || self.extents.iter().any(|own| own.meets(&extent))
    }

    /// Adds new darts. The old ones that they are linked to must be added as objects.
    pub fn add_created(&mut self, map: &GMap, darts: impl Iterator<Item = Dart>) {
        if self.is_everything() {
            return;
        }
        for dart in darts {
            self.darts.insert(dart, map);
            self.unmeasured.push(dart);
        }
    }

    /// Adds some darts, deleted or not, with all that are linked to them.
    pub fn add_objects(&mut self, map: &GMap, past: &Past, mut starts: impl Iterator<Item = Dart>) {
        while !self.is_everything()
            && let Some(start) = starts.next()
        {
            self.unmeasured.push(start);
            if self.contains(start) {
                continue;
            }
            if rows_at_birth(past, start) > self.allowance {
                return self.add_everything();
            }
            self.add_object(map, start);
        }
    }

    fn add_object(&mut self, map: &GMap, start: Dart) {
        self.darts.insert(start, map);
        let mut waiting = vec![start];
        while !self.is_everything()
            && let Some(dart) = waiting.pop()
        {
            self.allowance -= 1;
            let neighbors = if map.contains(dart) { map.links(dart) } else { &[] };
            for &neighbor in neighbors {
                if !self.darts.contains(neighbor) {
                    self.darts.insert(neighbor, map);
                    waiting.push(neighbor);
                }
            }
        }
    }
}

/// The rows of a rule with a hook lie in one object, so this many darts were linked to a dart when
/// it was made.
fn rows_at_birth(past: &Past, dart: Dart) -> usize {
    let rewrite = &past.applications()[past.birth(dart)].rewrite;
    if rewrite.matched().is_empty() { 0 } else { rewrite.rows() }
}
