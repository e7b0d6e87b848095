//! A story folded to fit some room: a column for each step or run of steps, and a row for each
//! branch. Text and pictures are both made from this.

use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use super::story::{Change, Ending, Episode, Story};
use super::summary::is_cause;
use super::{PastOrbit, StepRows};
use crate::gmap::OrbitType;
use crate::naming::{Passage, StepId};
use crate::wording::count;

/// How much can be shown before anything is unfolded.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Room {
    pub columns: usize,
    pub rows: usize,
}

impl Room {
    /// For text and files, which can be scrolled.
    pub const AMPLE: Self = Self { columns: 12, rows: 12 };
    pub const ENDLESS: Self = Self { columns: usize::MAX, rows: usize::MAX };
}

/// What a reader has asked to see.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Unfolded {
    /// The scripts whose calls are shown.
    pub scripts: FxHashSet<StepId>,
    /// The runs that are shown step by step, each by its first step.
    pub runs: FxHashSet<StepId>,
    pub all_branches: bool,
    pub all_sources: bool,
}

#[derive(Debug, Default)]
pub(crate) struct Outline {
    pub columns: Vec<Column>,
    /// Each comes after its parent.
    pub nodes: Vec<Node>,
    pub rows: usize,
    pub hidden_branches: usize,
}

#[derive(Clone, Debug)]
pub(crate) struct Column {
    /// The first, for a run.
    pub step: StepId,
    pub title: String,
    pub kind: ColumnKind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ColumnKind {
    Step,
    Script {
        calls: usize,
    },
    /// One call of an unfolded script, counted from 0.
    Call(usize),
    Run {
        steps: usize,
    },
}

#[derive(Clone, Debug)]
pub(crate) struct Node {
    pub parent: Option<usize>,
    pub column: usize,
    pub row: usize,
    pub time: usize,
    pub passage: Passage,
    /// The label of the arc into it, in the words of the papers.
    pub event: String,
    pub words: String,
    pub orbit_type: OrbitType,
    pub orbit: Option<PastOrbit>,
    /// For a leaf, with the number of branches that it stands for.
    pub ending: Option<(Ending, usize)>,
}

/// How readily a column is folded away.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Weight {
    Idle,
    Ordinary,
    Key,
}

impl Outline {
    pub fn new(story: &Story, room: Room, unfolded: &Unfolded) -> Self {
        let rows = if unfolded.all_branches { usize::MAX } else { room.rows.max(1) };
        let rows = rows.min(story.branches.len());
        let episodes = &story.episodes[..story.episodes.partition_point(|it| it.branch < rows)];
        let steps = by_step(episodes);
        let weights: Vec<_> = steps
            .iter()
            .map(|of_step| of_step.iter().map(|&at| weight(&episodes[at])).max())
            .map(|weight| weight.unwrap_or(Weight::Idle))
            .collect();
        let hidden: usize = story.branches[rows..].iter().map(|branch| branch.times).sum();
        let mut builder = Builder {
            episodes,
            outline: Self {
                rows,
                hidden_branches: hidden + story.untold_branches,
                ..Self::default()
            },
            node_of: FxHashMap::default(),
        };
        for run in fold(&weights, room.columns.max(3)) {
            let steps = &steps[run];
            if steps.len() > 1 && !unfolded.runs.contains(&episodes[steps[0][0]].step) {
                builder.add_run(steps);
            } else {
                steps.iter().for_each(|of_step| builder.add_step(of_step, unfolded));
            }
        }
        let Builder { mut outline, node_of, .. } = builder;
        for branch in &story.branches[..rows] {
            outline.nodes[node_of[&branch.leaf]].ending =
                Some((branch.ending.clone(), branch.times));
        }
        outline
    }
}

impl Column {
    /// Such as "Step 4" or "6 steps".
    pub fn heading(&self) -> String {
        match self.kind {
            ColumnKind::Run { steps } => count(steps, "step"),
            _ => format!("Step {}", self.step),
        }
    }
}

/// The episodes of each step, in the order in which the branches meet the steps.
fn by_step(episodes: &[Episode]) -> Vec<Vec<usize>> {
    let mut rows = StepRows::default();
    let mut keys: Vec<usize> = Vec::new();
    for episode in episodes {
        keys.push(rows.below(episode.parent.map(|at| keys[at]), episode.step, episode.time));
    }
    let places = rows.places();
    let mut steps = vec![Vec::new(); places.len()];
    for (episode, key) in keys.into_iter().enumerate() {
        steps[places[key]].push(episode);
    }
    steps
}

fn weight(episode: &Episode) -> Weight {
    let is_key = episode.change <= Change::Merged
        || is_cause(&episode.passage)
        || matches!(episode.passage, Passage::Ended(_));
    match episode.change {
        _ if is_key => Weight::Key,
        Change::None => Weight::Idle,
        _ => Weight::Ordinary,
    }
}

/// Parts the steps into at most `limit` runs. Those with no effect are always folded, ordinary ones
/// as far as that is needed, and others as a last resort.
fn fold(weights: &[Weight], limit: usize) -> Vec<Range<usize>> {
    let mut runs: Vec<Range<usize>> = Vec::new();
    for run in weights.chunk_by(|a, b| (*a, *b) == (Weight::Idle, Weight::Idle)) {
        let start = runs.last().map_or(0, |last| last.end);
        runs.push(start..start + run.len());
    }
    let join = |runs: &mut Vec<Range<usize>>, joined: Range<usize>| {
        let whole = runs[joined.start].start..runs[joined.end - 1].end;
        runs.splice(joined, [whole]);
    };
    while runs.len() > limit {
        let is_light = |run: &Range<usize>| weights[run.start] < Weight::Key;
        let (mut longest, mut start) = (0..0, 0);
        for stretch in runs.chunk_by(|a, b| is_light(a) && is_light(b)) {
            if stretch.len() > longest.len() {
                longest = start..start + stretch.len();
            }
            start += stretch.len();
        }
        let needed = runs.len() - limit + 1;
        if longest.len() < 2 {
            join(&mut runs, limit - 2..limit - 2 + needed);
        } else {
            // The first and the last of a stretch stay in view for as long as they can.
            let spare = longest.len().saturating_sub(needed);
            join(&mut runs, longest.start + spare.div_ceil(2)..longest.end - spare / 2);
        }
    }
    runs
}

struct Builder<'a> {
    episodes: &'a [Episode],
    outline: Outline,
    /// The last node that stands for each episode.
    node_of: FxHashMap<usize, usize>,
}

impl Builder<'_> {
    fn add_step(&mut self, of_step: &[usize], unfolded: &Unfolded) {
        let Episode { step, title, .. } = &self.episodes[of_step[0]];
        let calls = of_step.iter().map(|&at| self.episodes[at].calls.len()).max().unwrap_or(0);
        let is_open = calls > 0 && unfolded.scripts.contains(step);
        let kinds = match calls {
            0 => vec![ColumnKind::Step],
            _ if is_open => (0..calls).map(ColumnKind::Call).collect(),
            _ => vec![ColumnKind::Script { calls }],
        };
        let first_column = self.outline.columns.len();
        let column = |kind| Column { step: *step, title: title.clone(), kind };
        self.outline.columns.extend(kinds.into_iter().map(column));
        for &at in of_step {
            let episode = &self.episodes[at];
            let has_calls = is_open && !episode.calls.is_empty();
            let shown = if has_calls { &episode.calls[..] } else { std::slice::from_ref(episode) };
            let mut parent = episode.parent.map(|parent| self.node_of[&parent]);
            for (column, part) in (first_column..).zip(shown) {
                self.outline.nodes.push(node(part, parent, column, episode.branch));
                parent = Some(self.outline.nodes.len() - 1);
            }
            self.node_of.insert(at, self.outline.nodes.len() - 1);
        }
    }

    fn add_run(&mut self, steps: &[Vec<usize>]) {
        let [first, last] = [0, steps.len() - 1].map(|at| &self.episodes[steps[at][0]]);
        let column = self.outline.columns.len();
        self.outline.columns.push(Column {
            step: first.step,
            title: format!("from {} to {}", first.step, last.step),
            kind: ColumnKind::Run { steps: steps.len() },
        });
        let mut members = steps.concat();
        members.sort_unstable();
        let episodes = self.episodes;
        for of_branch in members.chunk_by(|&a, &b| episodes[a].branch == episodes[b].branch) {
            let [first, last] = [0, of_branch.len() - 1].map(|at| &episodes[of_branch[at]]);
            let mut parent = first.parent.map(|parent| self.node_of[&parent]);
            // A branch that forks within the run hangs on what comes before it.
            while let Some(inside) = parent.filter(|&at| self.outline.nodes[at].column == column) {
                parent = self.outline.nodes[inside].parent;
            }
            let mut node = node(last, parent, column, last.branch);
            if of_branch.len() > 1 {
                sum_up(&mut node, of_branch.iter().map(|&at| episodes[at].change));
            }
            self.node_of.extend(of_branch.iter().map(|&at| (at, self.outline.nodes.len())));
            self.outline.nodes.push(node);
        }
    }
}

fn node(episode: &Episode, parent: Option<usize>, column: usize, row: usize) -> Node {
    let is_of_values = matches!(episode.change, Change::Moved | Change::Painted | Change::Touched);
    Node {
        parent,
        column,
        row,
        time: episode.time,
        passage: episode.passage.clone(),
        event: if is_of_values { String::new() } else { episode.passage.label() },
        words: episode.words.clone(),
        orbit_type: episode.orbit_type,
        orbit: episode.orbit,
        ending: None,
    }
}

/// Has a node speak for several steps.
fn sum_up(node: &mut Node, changes: impl Iterator<Item = Change>) {
    let (effects, idle): (Vec<_>, Vec<_>) = changes.partition(|&change| change != Change::None);
    let strongest = effects.iter().copied().min().unwrap_or(Change::None);
    let is_uniform = effects.iter().all(|&change| change == strongest);
    let verb = if is_uniform { strongest.verb() } else { "changed" };
    let steps = if effects.is_empty() { idle.len() } else { effects.len() };
    node.words = format!("{} {verb} it", count(steps, "step"));
    node.passage = Passage::Taken(strongest.event());
    let has_event = is_uniform && Change::of(strongest.event()) == strongest;
    node.event = if has_event { node.passage.label() } else { String::new() };
}

#[test]
fn runs_are_folded_no_further_than_needed() {
    let folded = |letters: &str, limit| {
        let weight = |letter| match letter {
            'K' => Weight::Key,
            'o' => Weight::Ordinary,
            _ => Weight::Idle,
        };
        let weights: Vec<_> = letters.chars().map(weight).collect();
        fold(&weights, limit).into_iter().map(|run| &letters[run]).collect::<Vec<_>>().join(" ")
    };
    assert_eq!(folded("K..o.", 9), "K .. o .");
    assert_eq!(folded("Kooooooo", 4), "K o ooooo o");
    assert_eq!(folded("KooKo.oo", 4), "K oo K o.oo");
    assert_eq!(folded("KKKKKK", 4), "K K KKK K");
}
