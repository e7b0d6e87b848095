//! Matching: growing the tree of each id of a name through the past.
//!
//! A branch alternates between drifting up to the next step that its record marks (`drift`) and
//! taking or missing that mark (`marks`). Entities that cuts have shaped need more (`cuts`,
//! `corners`), and so do those that Booleans have (`booleans`, `meetings`). Most names need no
//! trees at all (`shortcut`).

mod booleans;
mod corners;
mod cuts;
mod drift;
mod keys;
mod marks;
mod meetings;
mod shortcut;

use rustc_hash::FxHashSet;

use self::cuts::MissingBounds;
use super::new_steps::NewSteps;
use super::order::Ranks;
use super::provenance::OriginId;
use super::record::records;
use super::{End, HistoryRecord, Level, Mark, MatchingTree, Moment, Passage};
use super::{Order, PersistentId, PersistentName, Reads, StepId, TreeNode, pieces};
use crate::event::BulletinBoard;
use crate::gmap::{Dart, Links, OrbitType};

/// How a name was matched: for each of its ids, the record if it can be read, and the tree.
#[derive(Debug, Default)]
pub(crate) struct Matching<'a> {
    pub records: Vec<Option<HistoryRecord<'a>>>,
    pub trees: Vec<MatchingTree>,
    /// A dart of each piece that may or may not be the one that was picked, with repeats.
    pub doubted: Vec<Dart>,
    /// A dart of each piece that is not, likewise.
    pub turned_down: Vec<Dart>,
    /// Those of the targets that may be parts of another piece than the one that was picked.
    pub taken_with_doubt: Vec<Dart>,
    /// Whether a piece is taken only because it was followed through an edit.
    pub has_followed_piece: bool,
}

impl Matching<'_> {
    /// The leaves of all trees, the picked id's first. Several may lie in one orbit.
    pub fn targets(&self) -> impl Iterator<Item = Dart> + '_ {
        self.trees.iter().flat_map(MatchingTree::targets)
    }

    /// A branch that may or may not have reached the piece that was picked.
    pub fn doubt(&self) -> Option<&TreeNode> {
        let mut nodes = self.trees.iter().flat_map(|tree| &tree.nodes);
        nodes.find(|node| node.passage == Passage::Ended(End::Ambiguous))
    }

    /// Whether an id matches nothing because a step no longer creates its cell.
    pub(super) fn has_lost_source(&self) -> bool {
        let is_not_created = |node: &TreeNode| node.passage == Passage::Ended(End::NotCreated);
        let mut fruitless = self.trees.iter().filter(|tree| tree.targets().next().is_none());
        fruitless.any(|tree| tree.nodes.iter().any(is_not_created))
    }

    /// Ends the branches whose targets are given a reason to end.
    pub(super) fn end_targets(&mut self, time: usize, mut reason: impl FnMut(Dart) -> Option<End>) {
        for tree in &mut self.trees {
            for at in 0..tree.nodes.len() {
                let Some(leaf) = tree.nodes[at].target else { continue };
                let Some(end) = reason(leaf) else { continue };
                match end {
                    End::Ambiguous => self.doubted.push(leaf),
                    End::OtherPiece => self.turned_down.push(leaf),
                    _ => {}
                }
                tree.nodes[at].target = None;
                let passage = Passage::Ended(end);
                tree.push(TreeNode {
                    parent: Some(at),
                    passage,
                    time,
                    dart: None,
                    ..tree.nodes[at]
                });
            }
        }
    }

    /// The branch that ended last, with why.
    pub fn last_end(&self) -> Option<(&TreeNode, &End)> {
        let nodes = self.trees.iter().rev().flat_map(|tree| &tree.nodes);
        let ends = nodes.filter_map(|node| match &node.passage {
            Passage::Ended(end) => Some((node, end)),
            _ => None,
        });
        ends.max_by_key(|(node, _)| node.time)
    }
}

/// How much of a corner a name matches once the cuts around it have been deleted or reordered.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Reach {
    /// The pieces that its marks lead to.
    #[default]
    Marked,
    /// Every piece of the uncut corner, for a step whose other hooks can choose among them.
    WholeCorner,
}

/// Matches names for the step at one position of the timeline.
#[derive(Clone, Copy)]
pub(crate) struct Seeker<'a, 'p> {
    /// When the name is needed.
    pub end: Moment<'p>,
    /// The first position that has not begun by then.
    pub position: usize,
    pub reach: Reach,
    /// The board that a mark is read by.
    pub board: &'p dyn Fn(&Mark) -> Option<&'a BulletinBoard>,
    pub reads: &'p Reads,
}

impl<'a> Seeker<'a, '_> {
    /// Matches a name as an orbit of a type.
    pub fn find(self, name: &'a PersistentName, orbit_type: OrbitType) -> Matching<'a> {
        let mut matching = self.find_ids(&name.ids, orbit_type, &name.order);
        if let Some(piece) = &name.piece {
            pieces::choose(self, piece, &name.order, orbit_type, &mut matching);
        }
        matching
    }

    /// Adds to a name that has just been made here what tells its piece from any others.
    pub fn with_rivals(self, mut name: PersistentName, dart: Dart) -> PersistentName {
        let Self { end, position, reach, reads, .. } = self;
        let board = &|mark: &Mark| (self.board)(mark);
        let piece = pieces::describe(Seeker { end, position, reach, board, reads }, &name, dart);
        name.piece = piece.map(Box::new);
        name
    }

    pub(super) fn find_ids(
        self,
        ids: &'a [PersistentId],
        orbit_type: OrbitType,
        order: &Order,
    ) -> Matching<'a> {
        let Self { end, position, reach, board, reads } = self;
        let ranks = order.ranks();
        let mut search = Search {
            end,
            position,
            reach,
            board,
            reads,
            orbit_type,
            order: order.clone(),
            new_steps: NewSteps::new(end.past.order(position), &ranks),
            ranks,
            missing_bounds: None,
            splits: Default::default(),
            found_faces: Default::default(),
        };
        let mut matching = Matching::default();
        let records = records(ids, orbit_type, &search.ranks, board);
        search.missing_bounds =
            search.find_missing_bounds(records.iter().flatten().flat_map(|record| &record.levels));
        for record in records {
            matching.trees.push(match &record {
                Ok(record) => Tracer::new(&mut search, &record.levels).grow(),
                Err(mark) => MatchingTree {
                    nodes: vec![TreeNode {
                        parent: None,
                        step: mark.step,
                        passage: Passage::Ended(End::Unreadable(mark.node.clone())),
                        time: 0,
                        dart: None,
                        orbit_type,
                        target: None,
                    }],
                },
            });
            matching.records.push(record.ok());
        }
        search.complete(ids, &mut matching);
        match ids.last().filter(|id| id.tells_present_faces()) {
            Some(id) => search.keep_between_faces(id, &mut matching),
            None => search.keep_beside_own_faces(ids, &mut matching),
        }
        matching
    }
}

/// What the trees of one name share.
struct Search<'a, 'p> {
    /// When and where the name is needed.
    end: Moment<'p>,
    position: usize,
    reach: Reach,
    board: &'p dyn Fn(&Mark) -> Option<&'a BulletinBoard>,
    reads: &'p Reads,
    orbit_type: OrbitType,
    order: Order,
    ranks: Ranks,
    new_steps: NewSteps,
    missing_bounds: Option<MissingBounds>,
    splits: drift::Splits,
    found_faces: meetings::FoundFaces<'a>,
}

/// The dart that a branch follows.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct Followed {
    dart: Dart,
    /// Set where the dart was never created: it is then whatever this link of `dart` leads to.
    across: Option<u8>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
struct Branch {
    /// Absent until the first creation.
    followed: Option<Followed>,
    /// The first level that has been neither taken nor passed.
    next: usize,
    /// The first position of the timeline that has not gone by.
    position: usize,
    time: usize,
    /// The rank of the last creation taken, in the name's order.
    created_at: usize,
    /// The branch's last node in the tree.
    tip: Option<usize>,
    /// Which of the faces that Booleans have merged it stands for.
    origin: Option<OriginId>,
}

/// The branch has ended, and its last node says why.
struct Ended;

/// Grows one tree.
struct Tracer<'s, 'p, 'a> {
    search: &'s mut Search<'a, 'p>,
    levels: &'s [Level<'a>],
    /// Where each level's step stands now, or the search's position if it has not come by then.
    places: Vec<usize>,
    /// The levels as `(place, level)`, in the order in which the timeline comes to them.
    schedule: Vec<(usize, usize)>,
    tree: MatchingTree,
    forks: Vec<Branch>,
    forked: FxHashSet<Branch>,
}

impl<'s, 'p, 'a> Tracer<'s, 'p, 'a> {
    fn new(search: &'s mut Search<'a, 'p>, levels: &'s [Level<'a>]) -> Self {
        let place = |level: &Level<'_>| search.end.past.position(level.step);
        let places: Vec<_> =
            levels.iter().map(|l| place(l).unwrap_or(usize::MAX).min(search.position)).collect();
        let mut schedule: Vec<_> = places.iter().copied().zip(0..).collect();
        schedule.sort_unstable();
        let (tree, forked) =
            (MatchingTree { nodes: Vec::with_capacity(levels.len() + 2) }, FxHashSet::default());
        Self { search, levels, places, schedule, tree, forks: vec![Branch::default()], forked }
    }

    fn grow(mut self) -> MatchingTree {
        self.start_at_meeting();
        self.start_at_key();
        while let Some(branch) = self.forks.pop() {
            if let Ok(Branch { followed: Some(followed), tip: Some(tip), .. }) = self.follow(branch)
            {
                let target = followed.resolve(self.search.end);
                self.tree.nodes[tip].target = Some(target);
                self.add_open_corners(target, tip);
            }
        }
        self.tree
    }

    fn follow(&mut self, mut branch: Branch) -> Result<Branch, Ended> {
        let (past, end) = (self.search.end.past, self.search.position);
        loop {
            let place = self.scheduled(&branch).next().map_or(end, |(place, _)| place);
            self.drift(&mut branch, past.start(place))?;
            branch.position = place;
            if place < end {
                self.take_marks(&mut branch)?;
                self.drift(&mut branch, past.start(place + 1))?;
            }
            self.miss_marks(&mut branch)?;
            if place == end {
                return Ok(branch);
            }
        }
    }

    /// The levels that a branch still waits for, in the order of the timeline.
    fn scheduled(&self, branch: &Branch) -> impl Iterator<Item = (usize, usize)> {
        let gone = self.schedule.partition_point(|&(place, _)| place < branch.position);
        self.schedule[gone..].iter().copied().filter(|&(_, level)| level >= branch.next)
    }

    /// The levels that a branch still waits for, in the order of the record.
    fn waiting(&self, branch: &Branch) -> impl Iterator<Item = &Level<'a>> {
        let levels = self.levels.iter().zip(&self.places).skip(branch.next);
        levels.filter(|&(_, &place)| place >= branch.position).map(|(level, _)| level)
    }

    fn follows(&self, branch: &Branch) -> OrbitType {
        self.waiting(branch).next().map_or(self.search.orbit_type, |level| level.origin)
    }

    /// What a branch forks by at some time.
    fn keeps_to(&self, branch: &Branch, time: usize) -> OrbitType {
        let follows = self.follows(branch);
        self.search
            .missing_bounds
            .filter(|it| it.wide == follows && time < it.until)
            .map_or(follows, |it| it.narrow)
    }

    fn note(&mut self, branch: &mut Branch, step: StepId, passage: Passage, orbit_type: OrbitType) {
        if let Some(followed) = branch.followed {
            self.search.reads.note_dart(followed.dart);
        }
        let (parent, time) = (branch.tip, branch.time);
        let followed = branch.followed.filter(|_| !matches!(passage, Passage::Ended(_)));
        let dart = followed.map(|followed| followed.resolve(self.search.end.at(time)));
        let node = TreeNode { parent, step, passage, time, dart, orbit_type, target: None };
        branch.tip = Some(self.tree.push(node));
    }
}

impl Followed {
    fn resolve(self, moment: Moment<'_>) -> Dart {
        self.across.map_or(self.dart, |label| moment.link(self.dart, label))
    }
}
