//! Where a step on the result of Booleans lands after their operands are edited, against where
//! geometry says that it should.

pub mod boxes;
pub mod leaning;

use glam::DVec3;
use palimpsest::format;
use palimpsest::gmap::{Dart, GMap};
use palimpsest::history::{Specification, Status};
use palimpsest::naming::StepId;

use super::{EDGE, SIDE, Workshop, holds, number, outline, point};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pick {
    Face,
    Edge,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Edit {
    Move,
    Resize,
    Add,
    Delete,
    Reorder,
}

pub const EDITS: [Edit; 5] = [Edit::Move, Edit::Resize, Edit::Add, Edit::Delete, Edit::Reorder];

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Landing {
    /// Where it must, and nowhere that it must not. Or it is reported, and there is no such place.
    Right,
    /// The same, but only because its pieces were followed through the edit.
    Followed,
    /// It is reported, although there is a place where it must be found. Or a Boolean before it is.
    /// Or it is also where it must not be, and asks for that to be checked.
    Reported(String),
    Wrong(String),
}

impl Landing {
    pub fn is_miss(&self) -> bool {
        matches!(self, Self::Reported(_) | Self::Wrong(_))
    }
}

/// For each cell after the edit, whether it must be found, or must not.
type Expectations = Vec<Option<bool>>;

/// Steps on the faces or the edges of one scene, before and after one edit.
struct Trial {
    pick: Pick,
    /// Its size.
    chamfer: f64,
    /// A point of each cell.
    before: Vec<DVec3>,
    after: Vec<DVec3>,
    /// The scene and the edit in words.
    story: String,
}

impl Trial {
    /// Each pick is a step of its own, and all but one are deleted at any time. `difference` tells
    /// how the edited solid differs from what it should be.
    fn run(
        &self,
        mut shop: Workshop,
        picks: &[(usize, Expectations)],
        edit: impl FnOnce(&mut Workshop),
        difference: impl FnOnce(&Workshop) -> Option<String>,
    ) -> Vec<Landing> {
        let mut steps: Vec<StepId> = Vec::new();
        for &(picked, _) in picks {
            steps.last().into_iter().for_each(|&step| shop.set_deleted(step, true));
            match self.add_step(&mut shop, self.before[picked]) {
                Ok(step) => steps.push(step),
                Err(story) => return vec![Landing::Wrong(story)],
            }
        }
        steps.last().into_iter().for_each(|&step| shop.set_deleted(step, true));
        let unedited = shop.history.clone();
        edit(&mut shop);
        let edited = shop.history.clone();
        let mut landings = Vec::new();
        for ((picked, wanted), &step) in picks.iter().zip(&steps).rev() {
            shop.set_deleted(step, false);
            let by_name = self.judge(&mut shop, step, *picked, wanted);
            // A step that has no message is sure of its pieces, so they are not followed.
            if shop.message(step).is_none() {
                landings.push(by_name);
            } else {
                follow_from(&unedited, step, &mut shop);
                let followed = self.judge(&mut shop, step, *picked, wanted);
                let is_mended = followed == Landing::Right && by_name != Landing::Right;
                landings.push(if is_mended { Landing::Followed } else { followed });
            }
            shop.history = edited.clone();
        }
        shop.model.update(&edited);
        let Some(why) = difference(&shop) else { return landings };
        let story = format!("the solid is another: {why}, for {}", self.story);
        let is_doubt = |message: String| message.contains("cannot be told apart");
        let has_doubt = (0..shop.len()).filter_map(|at| shop.model.message(at)).any(is_doubt);
        vec![if has_doubt { Landing::Reported(story) } else { Landing::Wrong(story) }; picks.len()]
    }

    fn add_step(&self, shop: &mut Workshop, at: DVec3) -> Result<StepId, String> {
        let dart = dart_at(shop.map(), at, self.pick).expect("the model has the cell");
        let size = number("size", self.chamfer);
        let step = match self.pick {
            Pick::Face => shop.attempt(shop.len(), "PaintFace", &[dart], &[]),
            Pick::Edge => shop.attempt(shop.len(), "ChamferEdge", &[dart], &[size]),
        };
        // Picking anew would not clear a doubt that is there before any edit.
        match shop.message(step).filter(|message| message.contains("piece")) {
            Some(doubt) => Err(format!("before the edit, {doubt}: for {at:.3} of {}", self.story)),
            None => Ok(step),
        }
    }

    fn judge(
        &self,
        shop: &mut Workshop,
        step: StepId,
        picked: usize,
        wanted: &Expectations,
    ) -> Landing {
        // An edit can leave a face beside the edge that is narrower than the chamfer.
        for size in [self.chamfer / 8.0, self.chamfer / 64.0] {
            if shop.message(step).is_some_and(|why| why.contains("has room for")) {
                shop.set(step, &[number("size", size)]);
            }
        }
        let is_hit = |&at: &DVec3| match (self.pick, dart_at(shop.map(), at, self.pick)) {
            (Pick::Face, dart) => dart.is_some_and(|dart| shop.map().color(dart).is_some()),
            (Pick::Edge, dart) => dart.is_none(),
        };
        let hits: Vec<_> = self.after.iter().map(is_hit).collect();
        let is_extra = hits.iter().zip(wanted).any(|(&hit, &wanted)| hit && wanted == Some(false));
        let is_short = hits.iter().zip(wanted).any(|(&hit, &wanted)| !hit && wanted == Some(true));
        let story = || {
            let misjudged = (0..hits.len()).filter(|&at| wanted[at] == Some(!hits[at]));
            let places: Vec<_> = misjudged.map(|at| format!("{:.3}", self.after[at])).collect();
            format!("at {}, for {:.3} of {}", places.join(" and "), self.before[picked], self.story)
        };
        match shop.message(step) {
            None if is_extra => Landing::Wrong(format!("too many: {}", story())),
            // Such a message tells only of what is missing.
            Some(why) if is_extra && !why.contains("was not picked") => {
                Landing::Wrong(format!("too many: {}", story()))
            }
            Some(why) if is_extra || is_short => Landing::Reported(format!("{why}: {}", story())),
            None if is_short || shop.status(step) != Status::Applied => {
                Landing::Wrong(format!("too few: {}", story()))
            }
            _ => Landing::Right,
        }
    }
}

/// Makes the edit again with a step in place, as the window does. The model is then built anew from
/// the saved file, so it owes nothing to the way but what the name has noted.
fn follow_from(unedited: &Specification, step: StepId, shop: &mut Workshop) {
    let mut edited = std::mem::replace(&mut shop.history, unedited.clone());
    shop.set_deleted(step, false);
    shop.model.follow_edit(&mut edited);
    *shop = Workshop::of(format::write(&edited));
}

pub fn dart_at(map: &GMap, at: DVec3, pick: Pick) -> Option<Dart> {
    let holds_it =
        |&side: &Dart| map.alpha(side, 3) == side && is_in_polygon(at, &outline(map, side));
    let passes_it = |&edge: &Dart| {
        let [from, to] = [edge, map.alpha(edge, 0)].map(|end| point(map, end) - at);
        let is_seam = map.orbit(edge, SIDE).contains(&map.alpha(edge, 2))
            || map.alpha(edge, 2) == map.alpha(edge, 3);
        from.dot(to) < 0.0 && from.cross(to).length() < 1e-6 * from.distance(to) && !is_seam
    };
    match pick {
        Pick::Face => map.orbits(SIDE).into_iter().find(holds_it),
        Pick::Edge => map.orbits(EDGE).into_iter().find(passes_it),
    }
}

/// It is measured from the point, so that small faces far from the origin keep their digits.
fn is_in_polygon(point: DVec3, corners: &[DVec3]) -> bool {
    let corners: Vec<_> = corners.iter().map(|&corner| corner - point).collect();
    holds(&corners, DVec3::ZERO)
}
