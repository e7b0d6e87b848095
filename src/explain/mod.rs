//! Why the names of a step matched what they did, as data that text and pictures are made from.

mod brief;
mod cells;
mod dependencies;
mod events;
mod json;
mod outline;
mod step_rows;
mod story;
mod summary;
#[cfg(test)]
mod tests;
mod text;
mod thumbnail;

use rustc_hash::FxHashMap;

pub(crate) use self::brief::brief_id;
pub(crate) use self::cells::PastOrbit;
pub(crate) use self::dependencies::{Dependencies, Dependent};
pub(crate) use self::events::{EventGroup, EventLog};
pub(crate) use self::outline::{Column, ColumnKind, Node, Outline, Room, Unfolded};
pub(crate) use self::step_rows::StepRows;
use self::story::Inspector;
pub(crate) use self::story::{Ending, Source, Story};
pub(crate) use self::text::Detail;
pub(crate) use self::thumbnail::Thumbnail;
use self::thumbnail::Thumbnails;
use crate::cancel::Cancel;
use crate::event::Event;
use crate::gmap::{Dart, Links, OrbitType};
use crate::history::{Evaluation, Status};
use crate::naming::{
    End, Level, MatchingTree, Passage, PersistentId, PersistentName, StepId, TreeNode,
};

/// The trees of a plain name are no more and no larger than this.
const PLAIN_TREES: usize = 8;
const PLAIN_NODES: usize = 60;
const MAX_THUMBNAILS: usize = 300;

/// Everything about the matching of one step.
#[derive(Debug)]
pub(crate) struct Explanation {
    pub step: StepId,
    pub status: Status,
    pub message: Option<String>,
    pub accounts: Vec<Account>,
    /// Empty until [`Self::with_thumbnails`].
    pub thumbnails: Thumbnails,
    /// The title of every step that appears.
    titles: FxHashMap<StepId, String>,
}

/// How one name was matched.
#[derive(Debug)]
pub(crate) struct Account {
    /// Counted from 0.
    pub hook: usize,
    pub name: PersistentName,
    /// One dart for each orbit found.
    pub targets: Vec<Dart>,
    /// The match in one plain sentence.
    pub summary: String,
    pub fates: Vec<Fate>,
    /// The fates as one tree.
    pub story: Story,
    /// Whether only rules have had a say, in few and small trees, as in the papers.
    pub is_plain: bool,
    /// Whether a piece is taken only because it was followed through an edit.
    pub has_followed_piece: bool,
}

/// Ids that went the same way. The record and the tree are those of the first.
#[derive(Debug)]
pub(crate) struct Fate {
    pub ids: Vec<PersistentId>,
    pub record: Vec<RecordLevel>,
    pub tree: MatchingTree,
    /// Why branches ended, by their last node.
    pub reasons: FxHashMap<usize, String>,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct RecordLevel {
    pub step: StepId,
    /// Absent for a cut.
    pub node: Option<String>,
    /// The call of a script.
    pub call: Option<String>,
    pub event: Event,
    pub origin: OrbitType,
    pub orbit_type: OrbitType,
}

impl RecordLevel {
    fn of(level: &Level<'_>) -> Self {
        Self {
            step: level.step,
            node: level.mark_name(),
            call: level.call.map(|call| call.path.clone()),
            event: level.event,
            origin: level.origin,
            orbit_type: level.orbit_type,
        }
    }

    /// What a face that a Boolean has made is to its operation, such as "left jamb".
    fn role(&self) -> Option<String> {
        Some(cells::spaced(self.node.as_ref()?.split_once('~')?.1))
    }

    /// The node of the mark, or what stands for it in a cut.
    pub fn mark(&self) -> &str {
        self.node.as_deref().unwrap_or("cut")
    }
}

impl Explanation {
    /// Explains an evaluated step. A deleted one is matched as if it were restored.
    pub fn new(evaluation: &Evaluation, position: usize) -> Self {
        let step = &evaluation.steps()[position];
        let hooks = step.operation(evaluation.library()).map_or(&[][..], |it| it.hooks());
        let mut accounts = Vec::new();
        let mut inspector = Inspector::new(evaluation);
        for (hook, references) in step.hooks.iter().enumerate() {
            for name in references.iter().filter_map(|reference| reference.name()) {
                let all_labels = OrbitType::component(evaluation.map().dimension());
                let orbit_type =
                    hooks.get(hook).unwrap_or(&name.orbit_type).intersection(all_labels);
                let name = PersistentName { orbit_type, ..name.clone() };
                let mut account = Account::new(evaluation, position, hook, name);
                account.story = Story::new(&account, position, &mut inspector);
                accounts.push(account);
            }
        }
        let fates = accounts.iter().flat_map(|account| &account.fates);
        let mut titles = FxHashMap::from_iter([(step.id, String::new())]);
        for Fate { record, tree, .. } in fates {
            let steps =
                record.iter().map(|level| level.step).chain(tree.nodes.iter().map(|n| n.step));
            titles.extend(steps.map(|id| (id, "(missing)".to_owned())));
        }
        for step in evaluation.steps() {
            titles
                .entry(step.id)
                .and_modify(|title| *title = step.title(evaluation.library()).into());
        }
        let (status, message) =
            (evaluation.reports()[position].status(), evaluation.message(position));
        Self { step: step.id, status, message, accounts, thumbnails: Thumbnails::default(), titles }
    }

    /// Draws the orbits of the stories. Where those are too many, the calls of scripts and the
    /// middles of long stories go without. Gives nothing if it is stopped.
    pub fn with_thumbnails(self, evaluation: &Evaluation, stop: &Cancel) -> Option<Self> {
        let mut ranked = Vec::new();
        for Story { episodes, sources, .. } in self.accounts.iter().map(|account| &account.story) {
            ranked.extend(sources.iter().map(|source| (0, source.orbit)));
            for (at, episode) in episodes.iter().enumerate() {
                let from_ends = at.min(episodes.len() - 1 - at);
                ranked.push((from_ends, episode.orbit));
                ranked.extend(episode.calls.iter().map(|call| (MAX_THUMBNAILS + at, call.orbit)));
            }
        }
        ranked.sort_by_key(|&(rank, _)| rank);
        let orbits = ranked.into_iter().filter_map(|(_, orbit)| orbit).take(MAX_THUMBNAILS);
        Some(Self { thumbnails: thumbnail::draw_all(evaluation, orbits.collect(), stop)?, ..self })
    }

    pub fn title(&self, step: StepId) -> &str {
        self.titles.get(&step).map_or("", String::as_str)
    }

    fn nodes(&self) -> impl Iterator<Item = &TreeNode> {
        self.accounts.iter().flat_map(|account| &account.fates).flat_map(|fate| &fate.tree.nodes)
    }

    /// The times at which some tree grows, in order.
    pub fn times(&self) -> Vec<usize> {
        self.nodes()
            .map(|node| node.time)
            .collect::<std::collections::BTreeSet<_>>()
            .into_iter()
            .collect()
    }

    /// The orbits that branches reach at a time.
    pub fn orbits_at(&self, time: usize) -> Vec<(Dart, OrbitType)> {
        self.nodes()
            .filter(|node| node.time == time)
            .filter_map(|node| Some((node.dart?, node.orbit_type)))
            .collect()
    }

    /// Such as "Step 5, Triangulate face: applied".
    pub fn heading(&self) -> String {
        format!("Step {}, {}: {}", self.step, self.title(self.step), self.status)
    }
}

impl Account {
    fn new(evaluation: &Evaluation, position: usize, hook: usize, name: PersistentName) -> Self {
        let matching = evaluation.matching(&name, name.orbit_type, position);
        let moment = evaluation.moment(evaluation.past().start(position));
        let leaves: Vec<_> = matching.targets().collect();
        let firsts = moment.group(&leaves, name.orbit_type);
        let orbit_of: FxHashMap<_, _> =
            leaves.iter().copied().zip(firsts.iter().copied()).collect();
        let targets =
            (0..leaves.len()).filter(|&at| firsts[at] == at).map(|at| leaves[at]).collect();

        let mut fates: Vec<Fate> = Vec::new();
        for ((id, record), tree) in name.ids.iter().zip(&matching.records).zip(&matching.trees) {
            let levels = record.iter().flat_map(|record| &record.levels);
            let record: Vec<_> = levels.map(RecordLevel::of).collect();
            match fates.iter_mut().find(|fate| fate.is_like(&record, tree, &orbit_of)) {
                Some(fate) => fate.ids.push(id.clone()),
                None => {
                    let reasons = tree.nodes.iter().enumerate().filter_map(|(at, node)| {
                        let Passage::Ended(end) = &node.passage else { return None };
                        // Beside the piece that was picked, the others need no reason.
                        if matches!(end, End::OtherPiece) && !leaves.is_empty() {
                            return None;
                        }
                        Some((
                            at,
                            evaluation.ending(
                                position,
                                name.orbit_type,
                                node.step,
                                node.orbit_type,
                                end,
                            ),
                        ))
                    });
                    let (ids, reasons) = (vec![id.clone()], reasons.collect());
                    fates.push(Fate { ids, record, tree: tree.clone(), reasons });
                }
            }
        }
        let mut levels = matching.records.iter().flatten().flat_map(|record| &record.levels);
        let is_plain = levels.all(|level| level.call.is_none() && level.boolean.is_none())
            && fates.len() <= PLAIN_TREES
            && fates.iter().all(|fate| fate.tree.nodes.len() <= PLAIN_NODES);
        let (summary, story) = (String::new(), Story::default());
        let has_followed_piece = matching.has_followed_piece;
        let mut account =
            Self { hook, name, targets, summary, fates, story, is_plain, has_followed_piece };
        account.summary = summary::of(&account, evaluation);
        account
    }

    /// What a reader is told first. The summary is left out where it has no news.
    pub fn sentences(&self) -> String {
        let has_news = self.targets.len() != 1
            || self.has_followed_piece
            || self.story.episodes.iter().any(|episode| summary::is_cause(&episode.passage));
        match (has_news, self.story.life.as_str()) {
            (_, "") => self.summary.clone(),
            (false, life) => life.to_owned(),
            (true, life) => format!("{} {life}", self.summary),
        }
    }

    /// Such as "Hook 1 · face ⟨0,1⟩".
    pub fn heading(&self) -> String {
        let orbit_type = self.name.orbit_type;
        format!("Hook {} · {} {}", self.hook + 1, orbit_type.noun(), orbit_type.typeset())
    }
}

impl Fate {
    /// Whether another id met the same events and ended in the same orbits.
    fn is_like(
        &self,
        record: &[RecordLevel],
        tree: &MatchingTree,
        orbit_of: &FxHashMap<Dart, usize>,
    ) -> bool {
        let told = |level: &RecordLevel| (level.step, level.event, level.origin);
        let way = |node: &TreeNode| (node.parent, node.step, node.passage.clone());
        let ends = |tree: &MatchingTree| {
            let mut ends: Vec<_> = tree.targets().map(|dart| orbit_of[&dart]).collect();
            ends.sort_unstable();
            ends
        };
        self.record.iter().map(told).eq(record.iter().map(told))
            && self.tree.nodes.iter().map(way).eq(tree.nodes.iter().map(way))
            && ends(&self.tree) == ends(tree)
    }

    /// The first id, and how many go with it.
    pub fn caption(&self) -> String {
        let first = brief_id(&self.ids[0]);
        match self.ids.len() - 1 {
            0 => first,
            1 => format!("{first} and 1 more id"),
            others => format!("{first} and {others} more ids"),
        }
    }
}
