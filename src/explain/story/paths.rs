//! The branches of all the trees of a name, and which of them are worth telling.

use rustc_hash::FxHashMap;

use super::Ending;
use crate::event::Event;
use crate::explain::summary::is_cause;
use crate::explain::{Account, Fate};
use crate::gmap::Links;
use crate::history::Evaluation;
use crate::naming::{End, Passage, StepId, TreeNode};

/// More branches than this that went the same way are told as one.
const MAX_ALIKE: usize = 2;

/// One tree's nodes from its root to a leaf.
pub(super) struct Path<'a> {
    pub fate: &'a Fate,
    pub nodes: Vec<&'a TreeNode>,
    leaf: usize,
}

/// What tells the ends of branches apart.
#[derive(PartialEq, Eq, Hash)]
enum Outcome {
    /// With the place of the orbit among the targets.
    Target(usize),
    Ended(StepId, String),
}

impl<'a> Path<'a> {
    pub fn last(&self) -> &'a TreeNode {
        &self.fate.tree.nodes[self.leaf]
    }

    pub fn is_target(&self) -> bool {
        self.last().target.is_some()
    }

    pub fn ending(&self) -> Ending {
        match (self.fate.reasons.get(&self.leaf), &self.last().passage) {
            _ if self.is_target() => Ending::Target,
            (Some(reason), _) => Ending::Lost(reason.clone()),
            (None, Passage::Ended(End::OtherPiece)) => Ending::OtherPiece,
            (None, passage) => Ending::Lost(passage.label()),
        }
    }

    /// The last creation, or the place where that was missed.
    pub fn making(&self) -> Option<&'a TreeNode> {
        let is_making = |node: &&TreeNode| match node.passage {
            Passage::Taken(event) | Passage::Moved(event) => event == Event::Creation,
            Passage::Ended(End::NotCreated | End::NotMeeting) | Passage::Spanned => true,
            _ => false,
        };
        self.nodes.iter().copied().rfind(is_making)
    }

    /// The nodes before the step of the making.
    pub fn origins(&self) -> &[&'a TreeNode] {
        let maker = self.making().map(|node| node.step);
        &self.nodes[..self.nodes.iter().position(|node| Some(node.step) == maker).unwrap_or(0)]
    }

    /// What the entity was made from, as it was then.
    pub fn origin(&self) -> Option<&'a TreeNode> {
        self.origins().last().copied()
    }

    pub fn has_eventful_origin(&self) -> bool {
        self.origins().iter().any(|node| is_cause(&node.passage))
    }

    fn causes(&self) -> impl Iterator<Item = StepId> {
        self.nodes.iter().filter(|node| is_cause(&node.passage)).map(|node| node.step)
    }

    fn goes_like(&self, other: &Self) -> bool {
        let way = |node: &&'a TreeNode| (node.step, &node.passage);
        self.nodes.iter().map(way).eq(other.nodes.iter().map(way))
    }
}

pub(super) fn all(account: &Account) -> Vec<Path<'_>> {
    let mut paths = Vec::new();
    for fate in &account.fates {
        let (nodes, children) = (&fate.tree.nodes, fate.tree.children());
        let is_leaf = |&at: &usize| children[at].is_empty() || nodes[at].target.is_some();
        for leaf in (0..nodes.len()).filter(is_leaf) {
            let upward = std::iter::successors(Some(leaf), |&at| nodes[at].parent);
            let mut nodes: Vec<_> = upward.map(|at| &nodes[at]).collect();
            nodes.reverse();
            paths.push(Path { fate, nodes, leaf });
        }
    }
    paths
}

/// One path for each target and for each way of ending, with how many it stands for. The first is
/// the one that the summary speaks of.
pub(super) fn choose<'p, 'a>(
    paths: &'p [Path<'a>],
    account: &Account,
    evaluation: &Evaluation,
    position: usize,
) -> Vec<(&'p Path<'a>, usize)> {
    let mut best: Vec<&Path<'_>> = Vec::new();
    let mut places = FxHashMap::default();
    // The oldest making is that of the entity. Later ones only made parts that were joined to it.
    let rank = |path: &Path<'_>| {
        (path.making().map_or(usize::MAX, |it| it.time), std::cmp::Reverse(path.causes().count()))
    };
    for (path, outcome) in paths.iter().zip(outcomes(paths, account, evaluation, position)) {
        let place = *places.entry(outcome).or_insert(best.len());
        match best.get_mut(place) {
            Some(known) if rank(path) < rank(known) => *known = path,
            Some(_) => {}
            None => best.push(path),
        }
    }
    // A step that the summary blames may lie on another way to the same target.
    for path in paths.iter().filter(|path| path.is_target()) {
        let is_told =
            |step| best.iter().any(|it| it.is_target() && it.causes().any(|it| it == step));
        if !path.causes().all(is_told) {
            best.push(path);
        }
    }
    best.sort_by_key(|path| match path.ending() {
        Ending::Target => (0, usize::from(path.causes().next().is_none())),
        Ending::OtherPiece => (1, 0),
        Ending::Lost(_) => (2, usize::MAX - path.last().time),
    });
    merge_alike(best)
}

fn outcomes(
    paths: &[Path<'_>],
    account: &Account,
    evaluation: &Evaluation,
    position: usize,
) -> Vec<Outcome> {
    let leaves: Vec<_> = paths.iter().filter_map(|path| path.last().target).collect();
    let moment = evaluation.moment(evaluation.past().start(position));
    let mut orbits = moment.group(&leaves, account.name.orbit_type).into_iter();
    let outcome = |path: &Path<'_>| match path.is_target().then(|| orbits.next()).flatten() {
        Some(orbit) => Outcome::Target(orbit),
        None => Outcome::Ended(path.last().step, path.last().passage.label()),
    };
    paths.iter().map(outcome).collect()
}

fn merge_alike<'p, 'a>(paths: Vec<&'p Path<'a>>) -> Vec<(&'p Path<'a>, usize)> {
    let mut kinds: Vec<Vec<&Path<'_>>> = Vec::new();
    for path in paths {
        match kinds.iter_mut().find(|kind| kind[0].goes_like(path)) {
            Some(kind) => kind.push(path),
            None => kinds.push(vec![path]),
        }
    }
    let mut merged = Vec::new();
    for kind in kinds {
        if kind.len() > MAX_ALIKE {
            merged.push((kind[0], kind.len()));
        } else {
            merged.extend(kind.into_iter().map(|path| (path, 1)));
        }
    }
    merged
}
