//! An explanation as plain text.

use std::fmt;

use super::{Account, ColumnKind, Ending, Explanation, Fate, Outline, Room, Unfolded};
use crate::naming::StepId;
use crate::wording::{capitalized, count, printable};

/// How much of an explanation is written or drawn.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Detail {
    /// The story of each name, and the whole trees of those that are plain.
    Story,
    /// The same, with every step and every call of a script.
    Unfolded,
    /// Every history record and matching tree, with their ids.
    Whole,
}

impl Detail {
    /// The outline of a name's story, unless that is not shown.
    pub fn outline(self, account: &Account) -> Option<Outline> {
        let story = &account.story;
        let steps = || story.episodes.iter().map(|episode| episode.step).collect();
        match self {
            Self::Story => Some(Outline::new(story, Room::AMPLE, &Unfolded::default())),
            Self::Unfolded => {
                let all = Unfolded { scripts: steps(), runs: steps(), ..Unfolded::default() };
                Some(Outline::new(story, Room::ENDLESS, &all))
            }
            Self::Whole => None,
        }
    }

    pub fn shows_whole_trees(self, account: &Account) -> bool {
        self == Self::Whole || account.is_plain
    }
}

impl Explanation {
    pub fn to_text(&self, detail: Detail) -> String {
        fmt::from_fn(|f| self.write(f, detail)).to_string()
    }

    fn write(&self, f: &mut fmt::Formatter<'_>, detail: Detail) -> fmt::Result {
        writeln!(f, "{}", printable(&self.heading()))?;
        if let Some(message) = &self.message {
            writeln!(f, "{}.", printable(&capitalized(message)))?;
        }
        for account in &self.accounts {
            let (hook, orbit_type) = (account.hook + 1, account.name.orbit_type);
            if detail.shows_whole_trees(account) {
                writeln!(f, "\nHook {hook}: {}\n{}", account.name, printable(&account.summary))?;
            } else {
                writeln!(f, "\nHook {hook}: {} {orbit_type}", orbit_type.noun())?;
            }
            if let Some(outline) = detail.outline(account) {
                match account.is_plain {
                    true if account.story.life.is_empty() => {}
                    true => writeln!(f, "{}", printable(&account.story.life))?,
                    false => writeln!(f, "{}", printable(&account.sentences()))?,
                }
                write_story(f, account, &outline)?;
            }
            if detail.shows_whole_trees(account) {
                account.fates.iter().try_for_each(|fate| self.write_fate(f, fate))?;
            }
        }
        Ok(())
    }

    fn write_fate(&self, f: &mut fmt::Formatter<'_>, fate: &Fate) -> fmt::Result {
        writeln!(f, "\n  {}\n  History record", fate.caption())?;
        for level in &fate.record {
            let (step, mark) = (self.level(level.step), level.mark());
            let (event, orbit_type, origin) = (level.event, level.orbit_type, level.origin);
            writeln!(f, "    {step} [{mark}]: {event} {orbit_type} from {origin}")?;
        }
        writeln!(f, "  Matching tree")?;
        self.write_tree(f, fate)
    }

    fn level(&self, step: StepId) -> String {
        format!("{step} {}", printable(self.title(step)))
    }

    /// A branch is indented only where it forks, so that a long history stays readable.
    fn write_tree(&self, f: &mut fmt::Formatter<'_>, fate: &Fate) -> fmt::Result {
        let children = fate.tree.children();
        let mut stack: Vec<_> = fate.tree.roots().map(|root| (root, 0, false)).collect();
        while let Some((at, depth, is_fork)) = stack.pop() {
            let node = &fate.tree.nodes[at];
            let indent =
                "  ".repeat(depth - usize::from(is_fork)) + if is_fork { "- " } else { "" };
            write!(
                f,
                "    {indent}{}: {} {}",
                self.level(node.step),
                node.passage.label(),
                node.orbit_type
            )?;
            match (fate.reasons.get(&at), node.target, node.dart) {
                (Some(reason), ..) => writeln!(f, ", ends: {}", printable(reason))?,
                (_, Some(target), _) => writeln!(f, ", target at dart {target}")?,
                (.., Some(dart)) => writeln!(f, " at dart {dart}")?,
                _ => writeln!(f)?,
            }
            let forks = children[at].len() > 1;
            stack.extend(
                children[at].iter().rev().map(|&child| (child, depth + usize::from(forks), forks)),
            );
        }
        Ok(())
    }
}

/// Indented, as the whole trees are, only where it forks.
fn write_story(f: &mut fmt::Formatter<'_>, account: &Account, outline: &Outline) -> fmt::Result {
    writeln!(f)?;
    let (mut roots, mut children) = (Vec::new(), vec![Vec::new(); outline.nodes.len()]);
    for (at, node) in outline.nodes.iter().enumerate() {
        node.parent.map_or(&mut roots, |parent| &mut children[parent]).push(at);
    }
    let branches = |nodes: &[usize], depth: usize| {
        let forks = nodes.len() > 1;
        let mut nodes: Vec<_> =
            nodes.iter().map(|&at| (at, depth + usize::from(forks), forks)).collect();
        nodes.sort_by_key(|&(at, ..)| std::cmp::Reverse(outline.nodes[at].row));
        nodes
    };
    let mut stack = branches(&roots, 0);
    while let Some((at, depth, is_fork)) = stack.pop() {
        let (node, column) = (&outline.nodes[at], &outline.columns[outline.nodes[at].column]);
        let indent = "  ".repeat(depth - usize::from(is_fork)) + if is_fork { "- " } else { "" };
        let mut line = match column.kind {
            ColumnKind::Run { .. } => format!("{}: {}", capitalized(&column.title), node.words),
            _ => format!("{} {}: {}", column.step, column.title, node.words),
        };
        match column.kind {
            ColumnKind::Script { calls } => line += &format!(", in {}", count(calls, "call")),
            ColumnKind::Call(_) => line += &format!(", {}", node.event),
            ColumnKind::Step | ColumnKind::Run { .. } => {}
        }
        match &node.ending {
            Some((Ending::Target, 1)) => line += "; the target",
            Some((Ending::Target, times)) => line += &format!("; {times} targets like this"),
            Some((Ending::OtherPiece, _)) => line += "; another piece, not the one picked",
            Some((Ending::Lost(reason), _)) => line += &format!("; ends: {reason}"),
            None => {}
        }
        writeln!(f, "  {indent}{}", printable(&line))?;
        stack.extend(branches(&children[at], depth));
    }
    if outline.hidden_branches > 0 {
        writeln!(f, "  Not shown: {}.", count(outline.hidden_branches, "more branch"))?;
    }
    for source in &account.story.sources {
        writeln!(f, "  {}: {}", source.role, printable(&source.cell))?;
    }
    Ok(())
}
