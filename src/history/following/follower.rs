//! Evaluating the timelines on the way of one edit, as many as the pieces need.

use std::ops::ControlFlow;
use std::sync::Arc;

use super::pick::Pick;
use super::way;
use crate::cancel::Cancel;
use crate::history::evaluator::{Evaluator, Status};
use crate::history::step::{Picks, Reference, Step};
use crate::naming::{Sighting, StepId, Stride, Trail};

/// The way of an edit is measured in so many ticks.
const TICKS: usize = 4096;
const SHORT_STRIDE: usize = TICKS / 16;
/// How many timelines along it are evaluated at most.
const MAX_STAGES: usize = 256;

/// The picks of a step, before and after its pieces were followed.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Followed {
    pub step: StepId,
    pub old: Picks,
    pub new: Picks,
}

pub(super) struct Follower<'a> {
    pub evaluator: &'a mut Evaluator,
    pub cancel: &'a Cancel,
    pub from: &'a [Arc<Step>],
    pub to: &'a [Arc<Step>],
    /// In the order of their steps.
    pub picks: Vec<Pick>,
}

impl Follower<'_> {
    /// `last` has the pieces of each pick after the edit.
    pub fn follow(mut self, last: Vec<Sighting>) -> ControlFlow<(), Vec<Followed>> {
        let last_statuses = self.statuses();
        self.evaluate(self.from.to_vec())?;
        let Some(first) = self.sightings() else { return ControlFlow::Continue(Vec::new()) };
        let mut trails: Vec<_> = first.into_iter().map(Trail::new).collect();
        if way::is_gradual(self.from, self.to) {
            let statuses = [self.statuses(), last_statuses];
            self.walk(&mut trails, last, &statuses)?;
        } else {
            advance(&mut trails, last, Stride::Jump);
        }
        ControlFlow::Continue(self.new_picks(&trails))
    }

    /// Goes from stage to stage. A stride is halved for as long as the pieces do not plainly go on
    /// through it. `statuses` are those at both ends of the way.
    fn walk(
        &mut self,
        trails: &mut [Trail],
        last: Vec<Sighting>,
        statuses: &[Vec<Status>; 2],
    ) -> ControlFlow<()> {
        let (mut tick, mut stages) = (0, 0);
        let mut ahead = vec![(TICKS, last)];
        while let Some((next_tick, next)) = ahead.pop() {
            let stride = if next_tick - tick > SHORT_STRIDE { Stride::Long } else { Stride::Short };
            let is_plain =
                trails.iter().zip(&next).all(|(it, next)| it.goes_plainly_to(next, stride));
            let middle = tick.midpoint(next_tick);
            if !is_plain && middle > tick && stages < MAX_STAGES {
                stages += 1;
                if let Some(halfway) = self.stage(middle, statuses)? {
                    ahead.extend([(next_tick, next), (middle, halfway)]);
                    continue;
                }
            }
            advance(trails, next, stride);
            tick = next_tick;
        }
        ControlFlow::Continue(())
    }

    /// The pieces at a tick. A model in which a step fares otherwise than at both ends tells nothing.
    fn stage(
        &mut self,
        tick: usize,
        [first, last]: &[Vec<Status>; 2],
    ) -> ControlFlow<(), Option<Vec<Sighting>>> {
        let Some(steps) = way::between(self.from, self.to, tick as f64 / TICKS as f64) else {
            return ControlFlow::Continue(None);
        };
        self.evaluate(steps)?;
        let is_as_at_an_end =
            |(at, status): (usize, Status)| status == first[at] || status == last[at];
        let is_sound = self.statuses().into_iter().enumerate().all(is_as_at_an_end);
        ControlFlow::Continue(if is_sound { self.sightings() } else { None })
    }

    fn evaluate(&mut self, steps: Vec<Arc<Step>>) -> ControlFlow<()> {
        self.cancel.flow()?;
        self.evaluator.follow_unless(steps, self.cancel, |_| self.cancel.flow())
    }

    /// Those of the steps before the last pick, but for the steps whose pieces are being followed.
    fn statuses(&self) -> Vec<Status> {
        let past = self.evaluator.recording().past();
        let followed: Vec<_> =
            self.picks.iter().filter_map(|it| past.position(it.step.id)).collect();
        let earlier = 0..followed.last().copied().unwrap_or(0);
        let others = earlier.filter(|position| !followed.contains(position));
        others.map(|position| self.evaluator.reports()[position].status()).collect()
    }

    fn sightings(&self) -> Option<Vec<Sighting>> {
        self.picks.iter().map(|pick| pick.sighting(self.evaluator)).collect()
    }

    fn new_picks(&self, trails: &[Trail]) -> Vec<Followed> {
        let mut all: Vec<Followed> = Vec::new();
        for (pick, trail) in self.picks.iter().zip(trails) {
            if all.last().is_none_or(|last| last.step != pick.step.id) {
                let picks = &pick.step.hooks;
                all.push(Followed { step: pick.step.id, old: picks.clone(), new: picks.clone() });
            }
            if let Some(Followed { new, .. }) = all.last_mut()
                && let Reference::Name(name) = &mut Arc::make_mut(new)[pick.hook][pick.index]
                && let Some(piece) = &mut name.piece
            {
                piece.followed.extend(trail.findings(piece));
            }
        }
        all.retain(|followed| followed.new != followed.old);
        all
    }
}

fn advance(trails: &mut [Trail], next: Vec<Sighting>, stride: Stride) {
    trails.iter_mut().zip(next).for_each(|(trail, next)| trail.advance(next, stride));
}
