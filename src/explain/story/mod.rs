//! The story of a name: one tree, with one level for each step, that a newcomer can read.
//!
//! The ids of a name each have a tree, and most of those tell the same thing. A story keeps one
//! branch for each way in which they end, and adds the steps that changed the entity without
//! leaving a mark in that id.

mod changes;
mod paths;
mod sentence;
mod sources;
mod telling;

pub(crate) use self::changes::Change;
pub(super) use self::changes::Inspector;
use self::sources::Finder;
use self::telling::Teller;
use super::{Account, PastOrbit};
use crate::gmap::OrbitType;
use crate::naming::{Passage, StepId};

/// A story has at most this many branches. The others are counted.
const MAX_BRANCHES: usize = 24;

#[derive(Debug, Default)]
pub(crate) struct Story {
    /// Each comes after its parent.
    pub episodes: Vec<Episode>,
    /// The one that the summary speaks of is the first.
    pub branches: Vec<Branch>,
    pub untold_branches: usize,
    pub sources: Vec<Source>,
    /// The step that made the target, or what that was cut from.
    pub maker: Option<StepId>,
    /// That step and what has happened since, in words. It is empty if nothing is found.
    pub life: String,
}

/// What one step, or one call of a script, did to the orbit that a branch follows.
#[derive(Clone, Debug)]
pub(crate) struct Episode {
    pub parent: Option<usize>,
    /// The first of the branches that go through it.
    pub branch: usize,
    pub step: StepId,
    pub title: String,
    pub time: usize,
    pub passage: Passage,
    pub change: Change,
    /// Such as "made it".
    pub words: String,
    pub orbit_type: OrbitType,
    /// Absent where the branch ends.
    pub orbit: Option<PastOrbit>,
    /// For a script, the calls that the name goes through.
    pub calls: Vec<Episode>,
}

#[derive(Clone, Debug)]
pub(crate) struct Branch {
    /// Its last episode.
    pub leaf: usize,
    /// How many branches that went the same way it stands for.
    pub times: usize,
    pub ending: Ending,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Ending {
    Target,
    /// It is a piece of the same cell, but not the one that was picked.
    OtherPiece,
    Lost(String),
}

/// Another cell that has a say in the name.
#[derive(Clone, Debug)]
pub(crate) struct Source {
    /// Such as "Bounded by".
    pub role: String,
    /// Such as "a face of step 2, Post".
    pub cell: String,
    pub step: StepId,
    pub orbit: Option<PastOrbit>,
}

impl Story {
    /// `position` is that of the step which has the name.
    pub(super) fn new(account: &Account, position: usize, inspector: &mut Inspector<'_>) -> Self {
        let all = paths::all(account);
        let chosen = paths::choose(&all, account, inspector.evaluation, position);
        let Some(lead) = chosen.first().map(|(path, _)| *path) else { return Self::default() };
        let keeps_origins = account.is_plain
            || chosen.iter().any(|(path, _)| path.is_target() && path.has_eventful_origin())
            || !lead.is_target();
        let untold = chosen.iter().skip(MAX_BRANCHES).map(|(_, times)| times).sum();
        let mut story = Self { untold_branches: untold, ..Self::default() };
        let mut teller = Teller { account, position, keeps_origins, inspector };
        for &(path, times) in chosen.iter().take(MAX_BRANCHES) {
            story.add_branch(teller.episodes(path), times, path.ending(), teller.inspector);
        }
        if let Some(making) = lead.making().filter(|_| lead.is_target()) {
            story.maker = Some(making.step);
            story.life = sentence::life(&story, account, making, teller.makes_entity(lead));
        }
        let finder = Finder { evaluation: inspector.evaluation, account, position };
        let origin = lead.origin().filter(|_| !keeps_origins);
        story.sources = finder.sources(&story, lead, origin, &all);
        story
    }

    /// The episodes of the first branch, in order.
    pub fn lead(&self) -> impl Iterator<Item = &Episode> {
        self.episodes.iter().take_while(|episode| episode.branch == 0)
    }

    /// Shares the episodes that an earlier branch begins with too.
    fn add_branch(
        &mut self,
        episodes: Vec<Episode>,
        times: usize,
        ending: Ending,
        inspector: &Inspector<'_>,
    ) {
        let (mut parent, known) = (None, self.episodes.len());
        let branch = self.branches.len();
        for episode in episodes {
            let is_same = |&at: &usize| {
                let other = &self.episodes[at];
                other.parent == parent
                    && (other.step, &other.passage) == (episode.step, &episode.passage)
                    && inspector.is_same_orbit(other.orbit, episode.orbit)
            };
            let shared = (parent.map_or(0, |parent| parent + 1)..known).find(is_same);
            if shared.is_none() {
                self.episodes.push(Episode { parent, branch, ..episode });
            }
            parent = shared.or(Some(self.episodes.len() - 1));
        }
        if let Some(leaf) = parent.filter(|&leaf| leaf >= known) {
            self.branches.push(Branch { leaf, times, ending });
        }
    }
}
