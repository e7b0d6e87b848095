//! History records: each id of a name read backwards through the bulletin boards.

use super::boolean_mark::BooleanMark;
use super::order::Ranks;
use super::{Call, Mark, PersistentId, StepId};
use crate::event::{BulletinBoard, Entry, Event};
use crate::gmap::OrbitType;
use crate::rule::{Link, Node};

/// What one step did to the orbit that an id follows.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Level<'a> {
    pub step: StepId,
    pub call: Option<&'a Call>,
    pub board: &'a BulletinBoard,
    /// Absent where the step cut the orbit without touching this dart.
    pub node: Option<Node>,
    /// The row of a creation from nothing.
    pub row: usize,
    /// What stands for the row, where rows are known by keys.
    pub(super) key: Option<&'a str>,
    pub event: Event,
    /// The type followed before the step.
    pub origin: OrbitType,
    /// The type followed after it.
    pub orbit_type: OrbitType,
    /// Set where the created dart only marks one side of a corner that a later step works on. The
    /// corner outlasts the dart: whatever this link of the anchor leads to can stand in for it.
    pub(super) side: Option<u8>,
    /// Whether it is a split that parts the orbit at a few darts only, as a chord does.
    pub(super) is_cut: bool,
    /// What the mark of a Boolean says, which has no node.
    pub boolean: Option<BooleanMark<'a>>,
}

impl Level<'_> {
    /// The name of the mark's node, or what a Boolean's mark has for one. A cut has none.
    pub fn mark_name(&self) -> Option<String> {
        match (self.boolean, self.node) {
            (Some(mark), _) => Some(mark.to_string()),
            (None, _) if self.key.is_some() => self.key.map(String::from),
            (None, node) => node.map(|node| self.board.pattern().name(node).to_owned()),
        }
    }
}

/// The levels of one id, oldest first.
#[derive(Clone, Debug)]
pub(crate) struct HistoryRecord<'a> {
    pub levels: Vec<Level<'a>>,
}

/// An id on its way back.
struct Reader<'a> {
    unread: &'a [Mark],
    follows: OrbitType,
    /// What the nearest later creation or split was applied to.
    enclosing: OrbitType,
    levels: Vec<Level<'a>>,
}

/// The record of each id, or the mark that cannot be read because its step, rule or node is unknown.
pub(super) fn records<'a>(
    ids: &'a [PersistentId],
    orbit_type: OrbitType,
    ranks: &Ranks,
    board: impl Fn(&Mark) -> Option<&'a BulletinBoard>,
) -> Vec<Result<HistoryRecord<'a>, Mark>> {
    let reader = |PersistentId(unread): &'a PersistentId| {
        Ok(Reader {
            unread,
            follows: orbit_type,
            enclosing: OrbitType::DART,
            levels: Vec::with_capacity(unread.len() + 1),
        })
    };
    let mut readers: Vec<Result<_, Mark>> = ids.iter().map(reader).collect();
    let mut cuts: Vec<Level<'a>> = Vec::new();
    loop {
        let last_steps = readers.iter().flatten().filter_map(Reader::last_step);
        let Some(step) = last_steps.max_by_key(|&step| ranks.of(step).unwrap_or(usize::MAX)) else {
            break;
        };
        cuts.clear();
        for slot in &mut readers {
            let Ok(reader) = slot else { continue };
            if let Err(mark) = reader.read(step, &board, &mut cuts) {
                *slot = Err(mark);
            }
        }
        for reader in readers.iter_mut().flatten().filter(|reader| reader.was_passed_by(step)) {
            if let Some(cut) = cuts.iter().find(|cut| cut.orbit_type == reader.follows) {
                reader.push(Level { node: None, ..*cut });
            }
        }
    }
    let record = |Reader { mut levels, .. }| {
        levels.reverse();
        HistoryRecord { levels }
    };
    readers.into_iter().map(|reader| reader.map(record)).collect()
}

impl<'a> Reader<'a> {
    fn last_step(&self) -> Option<StepId> {
        self.unread.last().map(|mark| mark.step)
    }

    fn was_passed_by(&self, step: StepId) -> bool {
        !self.unread.is_empty() && self.levels.last().is_none_or(|level| level.step != step)
    }

    fn push(&mut self, level: Level<'a>) {
        self.follows = level.origin;
        self.levels.push(level);
    }

    /// Reads the marks of one step, and adds its splits that can cut other ids to `cuts`.
    fn read(
        &mut self,
        step: StepId,
        board: impl Fn(&Mark) -> Option<&'a BulletinBoard>,
        cuts: &mut Vec<Level<'a>>,
    ) -> Result<(), Mark> {
        while let [earlier @ .., mark] = self.unread
            && mark.step == step
        {
            let board = board(mark).ok_or_else(|| mark.clone())?;
            if board.is_boolean {
                let level = self.boolean_level(mark, board).ok_or_else(|| mark.clone())?;
                self.push(level);
                self.unread = earlier;
                continue;
            }
            let (node, row) = board.read_mark(&mark.node).ok_or_else(|| mark.clone())?;
            let call = mark.call.as_deref();
            let orbit_type = self.follows;
            let Entry { event, origin, is_cut, anchor_type } = board.entry(node, orbit_type);
            let side =
                (event == Event::Creation).then(|| self.side(board, node, anchor_type)).flatten();
            let level = Level {
                step,
                call,
                board,
                node: Some(node),
                row,
                key: board.is_keyed.then_some(&*mark.node),
                event,
                origin,
                orbit_type,
                side,
                is_cut,
                boolean: None,
            };
            if !event.is_through() {
                self.enclosing = anchor_type;
            }
            if is_cut && !cuts.iter().any(|cut| cut.orbit_type == orbit_type) {
                cuts.push(level);
            }
            self.push(level);
            self.unread = earlier;
        }
        Ok(())
    }

    fn boolean_level(&self, mark: &'a Mark, board: &'a BulletinBoard) -> Option<Level<'a>> {
        let boolean = BooleanMark::read(mark)?;
        let (event, origin) = match boolean {
            BooleanMark::LeftByTool { .. } => (Event::Modification, self.follows),
            BooleanMark::Made { anchor_type, .. } => (Event::Creation, anchor_type),
            BooleanMark::Meeting(_) => (Event::Creation, OrbitType::DART),
        };
        Some(Level {
            step: mark.step,
            call: mark.call.as_deref(),
            board,
            node: None,
            row: 0,
            key: None,
            event,
            origin,
            orbit_type: self.follows,
            side: None,
            is_cut: false,
            boolean: Some(boolean),
        })
    }

    fn side(&self, board: &BulletinBoard, node: Node, anchor_type: OrbitType) -> Option<u8> {
        let (pattern, anchor) = (board.pattern(), board.anchor(node)?);
        sides(self.enclosing.intersection(anchor_type), self.follows)
            .find(|&label| pattern.right.link(node, label) == Some(Link::Explicit(anchor)))
    }
}

/// The labels of `enclosing` that turn an orbit of type `inner` into another whole one at the same
/// vertex. For the end of an edge within a corner, that is 1.
pub(super) fn sides(enclosing: OrbitType, inner: OrbitType) -> impl Iterator<Item = u8> {
    let commutes = move |label: u8| inner.labels().all(|other| other.abs_diff(label) >= 2);
    enclosing.labels().filter(move |&label| label > 0 && commutes(label))
}
