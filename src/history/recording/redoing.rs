//! Setting steps aside, and redoing from their journals those that an edit has not reached.
//!
//! A step that is redone leaves the map and the past just as evaluating it would, down to the numbers
//! of darts. Those shift when the steps before it create more or fewer than they did.

use super::reached::Reached;
use super::{Changes, Recording, orientation};
use crate::gmap::{Dart, Links, MapRenumbering, OrbitType, Renumbering};
use crate::naming::{Application, StepId};
use crate::solid::Extent;

/// Finding out what an edit has reached must cost less than it can save. So it may walk this many
/// darts for each step that could be redone, and this many for each dart of such a step.
const WALKED_PER_STEP: usize = 1000;
const WALKED_PER_DART: usize = 32;
/// An object with more darts is not searched, and may hold any.
const LARGE_OBJECT: usize = 20_000;

/// The applications of a step that has been undone.
#[derive(Debug)]
pub(in crate::history) struct Journal {
    /// The time of the first.
    start: usize,
    /// How many darts had been created before it.
    first_dart: usize,
    applications: Vec<Application>,
    can_be_redone: bool,
}

impl Journal {
    pub fn applications(&self) -> &[Application] {
        &self.applications
    }

    /// How many darts it matches or creates.
    fn size(&self) -> usize {
        let rewrites = self.applications.iter().map(|done| &done.rewrite);
        rewrites.map(|rewrite| rewrite.matched().len() + rewrite.created().len()).sum()
    }
}

/// How a recording differs from what it was before its last steps were set aside. It must be told of
/// each of their journals and of each step that is evaluated, in the order of the timeline.
#[derive(Debug)]
pub(in crate::history) struct Divergence {
    numbers: MapRenumbering,
    times: Renumbering,
    reached: Reached,
    /// What the steps that were evaluated have made new solids on. That is not reached by it.
    supports: Vec<Dart>,
    /// By the old numbers. Meanwhile the recording gathers its own changes by the new ones.
    undone: Changes,
    /// How many of the journals that are still to come can be redone.
    redoable: usize,
}

impl Recording {
    /// Undoes and forgets the step at a position, which must be the last.
    pub fn set_aside(&mut self, position: usize, may_be_redone: bool) -> Journal {
        let start = self.past.start(position);
        if may_be_redone && start < self.past.now() {
            // That is cheaper than looking for the solids that each of many steps has changed.
            self.solids.retain(|_| false);
        }
        for undone in &self.past.applications()[start..] {
            self.solids.forget_changed(&self.map, &undone.rewrite);
        }
        let applications = self.past.take_since(start, &mut self.map, may_be_redone);
        self.past.forget_steps(position);
        self.orientations.forget_since(start);
        Journal {
            start,
            first_dart: self.map.capacity(),
            applications,
            can_be_redone: may_be_redone,
        }
    }

    /// A journal from which another recording can redo the step at a position, which must be the last.
    pub fn copy_journal(&mut self, position: usize) -> Journal {
        let mut applications = self.applications_of(position).to_vec();
        let first_dart = applications.first().map(|first| first.rewrite.first_created());
        let first_dart = first_dart.unwrap_or(self.map.capacity());
        if let Some((first, later)) = applications.split_first_mut() {
            for Application { rewrite, .. } in later.iter_mut().rev() {
                rewrite.prepare_to_redo(&self.map);
                rewrite.undo(&mut self.map);
            }
            first.rewrite.prepare_to_redo(&self.map);
            let mut same_numbers = MapRenumbering::keeping(&self.map);
            for Application { rewrite, .. } in later {
                rewrite.redo(&mut self.map, &mut same_numbers);
            }
        }
        Journal { start: self.past.start(position), first_dart, applications, can_be_redone: true }
    }
}

impl Divergence {
    /// The journals must have just been set aside.
    pub fn new<'a>(recording: &mut Recording, journals: impl Iterator<Item = &'a Journal>) -> Self {
        let (mut redoable, mut allowance) = (0, 0);
        for journal in journals.filter(|journal| journal.can_be_redone) {
            redoable += 1;
            allowance += WALKED_PER_STEP + WALKED_PER_DART * journal.size();
        }
        Self {
            undone: recording.take_changes(),
            reached: Reached::new(allowance),
            ..Self::awaiting(recording, redoable)
        }
    }

    /// For the journals of so many steps, which a fork of the recording is going to make.
    pub fn awaiting(recording: &Recording, journals: usize) -> Self {
        Self {
            numbers: MapRenumbering::keeping(&recording.map),
            times: Renumbering::keeping_below(recording.past.now()),
            reached: Reached::new(WALKED_PER_STEP * journals),
            supports: Vec::new(),
            undone: Changes::NONE,
            redoable: journals,
        }
    }

    /// Whether any journal that is still to come may be of use.
    pub fn may_redo_more(&self) -> bool {
        !self.reached.is_everything()
    }

    /// From the darts as they were numbered to the same darts now.
    pub fn darts(&self) -> &Renumbering {
        &self.numbers.darts
    }

    /// Whether the darts that the step of the next journal has met or made may have other numbers.
    pub fn may_renumber(&self, recording: &Recording, journal: &Journal) -> bool {
        self.darts().has_shifted() || journal.first_dart != recording.map.capacity()
    }

    /// Whether a dart, by its old number, is there again and its object is as it was.
    #[inline]
    pub fn has_spared(&self, old: Dart) -> bool {
        self.darts().dart(old).is_some_and(|dart| !self.reached.contains(dart))
    }

    /// Whether the edit has left alone all that reaches into a box.
    pub fn has_spared_all_within(&mut self, recording: &Recording, extent: Extent) -> bool {
        !self.reached.meets(&recording.map, extent)
    }

    /// Whether a solid may have been put on the objects of some darts. Those must have been spared,
    /// and be in rising order.
    pub fn has_built_on(&mut self, recording: &Recording, old_darts: &[Dart]) -> bool {
        let (map, mut object) = (&recording.map, Vec::new());
        for support in &mut self.supports {
            *support = recording.last_successor(*support, OrbitType::SIDE);
        }
        self.supports.retain(|&support| map.contains(support) && !self.reached.contains(support));
        if self.supports.is_empty() {
            return false;
        }
        let darts: Vec<_> = old_darts.iter().filter_map(|&old| self.darts().dart(old)).collect();
        self.supports.iter().any(|&support| {
            let is_small =
                map.collect_orbit(support, OrbitType::component(3), LARGE_OBJECT, &mut object);
            !is_small || object.iter().any(|dart| darts.binary_search(dart).is_ok())
        })
    }

    /// Whether a journal can be redone within the limits, if its step needs `room` for so many darts.
    pub fn can_redo(&self, recording: &Recording, journal: &Journal, room: usize) -> bool {
        let fits = recording.has_room_for(room) && recording.past.has_room_for(journal.size());
        journal.can_be_redone && self.may_redo_more() && fits
    }

    /// Gives a step the next place in the timeline. All that it has read must have been spared.
    pub fn redo(&mut self, recording: &mut Recording, step: StepId, journal: Journal) {
        let Journal { start, applications, .. } = journal;
        recording.past.begin_step(step);
        self.times.keep(start..start + applications.len(), recording.past.now());
        if !applications.is_empty() {
            // The step can change any solid but those that the edit has reached.
            recording.solids.retain(|dart| self.reached.contains(dart));
        }
        for application in applications {
            self.redo_application(recording, application);
        }
        self.count_off();
    }

    fn redo_application(&mut self, recording: &mut Recording, mut done: Application) {
        done.rewrite.redo(&mut recording.map, &mut self.numbers);
        if let Some(provenance) = &mut done.provenance
            && (self.darts().has_shifted() || self.times.has_shifted())
        {
            provenance.renumber(self.darts(), &self.times);
        }
        recording.past.push(done);
        recording.orientations.note_last_application(&recording.past);
    }

    /// Notes that a journal will not be redone: the objects that it changed are not as they were.
    pub fn discard(&mut self, recording: &Recording, journal: Journal) {
        if journal.can_be_redone {
            self.count_off();
        }
        self.note_as_undone(&journal);
        let darts = journal.applications.iter().flat_map(changed_darts);
        self.reached.add_objects(
            &recording.map,
            &recording.past,
            darts.filter_map(|it| self.numbers.darts.dart(it)),
        );
    }

    /// Notes what the step at a position has done, which has just been evaluated.
    pub fn note_evaluated(&mut self, recording: &Recording, position: usize) {
        let applications = recording.applications_of(position);
        for done in applications {
            self.reached.add_created(&recording.map, done.rewrite.created());
            let new_solid = done.provenance.as_ref().filter(|it| it.is_new_solid);
            self.supports.extend(new_solid.map(|it| it.solid));
        }
        self.reached.add_objects(
            &recording.map,
            &recording.past,
            applications.iter().flat_map(changed_darts),
        );
    }

    /// Notes that the timeline has gained or lost an application that [`Outline::is_large`].
    pub fn note_all_reached(&mut self) {
        self.reached.add_everything();
    }

    /// Leaves in the recording how its map differs from the old one, with some journals still undone.
    pub fn report_changes<'a>(
        &mut self,
        recording: &mut Recording,
        undone: impl Iterator<Item = &'a Journal>,
    ) {
        undone.for_each(|journal| self.note_as_undone(journal));
        let mut changes = std::mem::take(&mut self.undone).renumbered(self.darts());
        changes.append(recording.take_changes());
        recording.changes = changes;
    }

    fn note_as_undone(&mut self, journal: &Journal) {
        journal.applications.iter().for_each(|done| self.undone.add(&done.rewrite));
    }

    fn count_off(&mut self) {
        self.redoable -= 1;
        if self.redoable == 0 {
            self.reached.add_everything();
        }
    }
}

/// Those that were there before it. The names of a solid that is parted go to all the pieces, even
/// if none of its darts is matched.
fn changed_darts(done: &Application) -> impl Iterator<Item = Dart> {
    let parting = done.provenance.as_ref().filter(|it| it.pieces.len() > 1);
    let matched = done.rewrite.matched().iter().copied();
    matched.chain(done.rewrite.revalued()).chain(parting.map(|it| it.solid))
}

/// All that the steps of other objects can tell of what a step has done.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(in crate::history) struct Outline {
    pub is_applied: bool,
    has_boolean: bool,
    /// Whether large volumes are measured anew after it, those of all objects.
    pub is_large: bool,
}

impl Outline {
    pub fn of(applications: &[Application]) -> Self {
        Self {
            is_applied: !applications.is_empty(),
            has_boolean: applications.iter().any(|done| done.provenance.is_some()),
            is_large: applications.iter().any(orientation::is_large),
        }
    }
}
