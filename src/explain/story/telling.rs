//! From the nodes of one branch to its episodes.

use super::paths::Path;
use super::{Change, Episode, Inspector};
use crate::event::Event;
use crate::explain::summary::is_cause;
use crate::explain::{Account, PastOrbit, cells};
use crate::gmap::OrbitType;
use crate::naming::{End, Passage, StepId, TreeNode};
use crate::wording::count;

pub(super) struct Teller<'t, 'a> {
    pub account: &'t Account,
    /// That of the step which has the name.
    pub position: usize,
    /// Whether branches begin at their roots, and not at the step that made the entity.
    pub keeps_origins: bool,
    pub inspector: &'t mut Inspector<'a>,
}

impl Teller<'_, '_> {
    pub fn episodes(&mut self, path: &Path<'_>) -> Vec<Episode> {
        let past = self.inspector.evaluation.past();
        let origins = path.origins().len();
        // A record narrows what it follows before each split. That is how the papers draw it, but
        // what a reader asks about is the whole face.
        let widens = !self.account.is_plain && self.makes_entity(path);
        let is_verdict = |node: &TreeNode| {
            matches!(node.passage, Passage::Ended(End::OtherPiece | End::Ambiguous))
        };
        let verdicts = path.nodes.iter().rev().take_while(|node| is_verdict(node)).count();
        let nodes = &path.nodes[..(path.nodes.len() - verdicts).max(1)];
        let mut episodes: Vec<Episode> = Vec::new();
        let mut told = if self.keeps_origins { 0 } else { origins.min(nodes.len() - 1) };
        for level in nodes[told..].chunk_by(|a, b| a.step == b.step) {
            let last = level[level.len() - 1];
            let orbit_type = match level.iter().find(|node| is_cause(&node.passage)) {
                Some(cause) => cause.orbit_type,
                None if widens && told >= origins => self.account.name.orbit_type,
                None => last.orbit_type,
            };
            let start = past.position(last.step).map_or(usize::MAX, |at| past.start(at));
            self.add_unmarked_steps(&mut episodes, start.min(level[0].time));
            let before = episodes.last().and_then(|episode| episode.orbit);
            let is_maker = told == origins;
            episodes.push(self.of_level(path, level, orbit_type, before, is_maker));
            told += level.len();
        }
        if path.is_target() {
            self.add_unmarked_steps(&mut episodes, past.start(self.position));
        }
        episodes
    }

    /// Whether the making on a path is that of a whole cell of the name's type, and not only of an
    /// edge of one.
    pub fn makes_entity(&mut self, path: &Path<'_>) -> bool {
        let (past, orbit_type) = (self.inspector.evaluation.past(), self.account.name.orbit_type);
        let Some(making) = path.making() else { return false };
        if making.orbit_type.noun() == orbit_type.noun() {
            return true;
        }
        let last = path.nodes.iter().rfind(|node| node.step == making.step).unwrap_or(&making);
        let orbit = self.orbit_after(last, orbit_type);
        let start = past.position(making.step).map(|position| past.start(position));
        orbit.zip(start).is_some_and(|(orbit, start)| self.inspector.is_new_since(orbit, start))
    }

    /// Adds the steps that changed the last episode's orbit before a time.
    fn add_unmarked_steps(&mut self, episodes: &mut Vec<Episode>, until: usize) {
        let evaluation = self.inspector.evaluation;
        let Some(orbit) = episodes.last().and_then(|episode| episode.orbit) else { return };
        let at = |time| PastOrbit { time, ..orbit };
        for position in self.inspector.steps_at_work(at(until), orbit.time) {
            let times = evaluation.past().span(position);
            if times.start < orbit.time || times.end > until {
                continue;
            }
            let change = self.inspector.change(at(times.start), at(times.end));
            if change != Change::None {
                let (step, passage) =
                    (evaluation.steps()[position].id(), Passage::Taken(change.event()));
                let episode = self.episode(step, times.end, passage, change, orbit.orbit_type);
                episodes.push(Episode { orbit: Some(at(times.end)), ..episode });
            }
        }
    }

    /// One episode for all the nodes of a step.
    fn of_level(
        &mut self,
        path: &Path<'_>,
        level: &[&TreeNode],
        orbit_type: OrbitType,
        before: Option<PastOrbit>,
        is_maker: bool,
    ) -> Episode {
        let last = level[level.len() - 1];
        let orbit = self.orbit_after(last, orbit_type);
        let telling = level.iter().min_by_key(|node| rank(&node.passage)).unwrap_or(&last);
        let mut passage = telling.passage.clone();
        let mut change = change_of(&passage);
        let past = self.inspector.evaluation.past();
        let is_of_boolean = telling.time > 0 && past.provenance(telling.time - 1).is_some();
        let is_plain_rule = self.account.is_plain && change != Change::None;
        let is_settled = is_maker && change == Change::Made
            || is_of_boolean && change <= Change::Merged
            || is_plain_rule;
        // The calls of a script may split a face and then delete one part: the step is judged whole.
        if let (Passage::Taken(_) | Passage::Survived, Some(before), Some(after)) =
            (&passage, before, orbit)
            && !is_settled
            && before.orbit_type == after.orbit_type
        {
            let start = past.position(last.step).map_or(0, |at| past.start(at)).max(before.time);
            if start <= after.time {
                change = self.inspector.change(PastOrbit { time: start, ..before }, after);
                passage = Passage::Taken(change.event());
            }
        }
        let time = orbit.map_or(last.time, |orbit| orbit.time);
        let mut episode = self.episode(last.step, time, passage, change, orbit_type);
        if let Some(words) = self.boolean_words(path, &episode) {
            episode.words = words;
        }
        Episode { orbit, calls: self.calls(level), ..episode }
    }

    /// The orbit of a node, once the rest of its step is done.
    fn orbit_after(&self, node: &TreeNode, orbit_type: OrbitType) -> Option<PastOrbit> {
        let (evaluation, dart) = (self.inspector.evaluation, node.dart?);
        let past = evaluation.past();
        let position = past.position(node.step).filter(|&at| at < self.position);
        let end = position.map_or(node.time, |at| past.span(at).end).max(node.time);
        let time = if evaluation.moment(end).contains(dart) { end } else { node.time };
        Some(PastOrbit { time, dart, orbit_type })
    }

    /// An episode for each call of a script, or for each run of calls that had no effect.
    fn calls(&self, level: &[&TreeNode]) -> Vec<Episode> {
        let evaluation = self.inspector.evaluation;
        let call = |node: &TreeNode| {
            let time = node.time.checked_sub(1)?;
            let is_own = evaluation.past().applications().get(time)?.step == node.step;
            let was_made = !matches!(node.passage, Passage::Not(_) | Passage::Ended(_));
            cells::call(evaluation, time).filter(|_| is_own && was_made)
        };
        let is_idle = |node: &TreeNode| change_of(&node.passage) == Change::None;
        let made: Vec<_> = level.iter().filter_map(|node| Some((*node, call(node)?))).collect();
        let runs = made.chunk_by(|(a, _), (b, _)| is_idle(a) && is_idle(b));
        let episode = |run: &[(&TreeNode, String)]| {
            let (node, call) = &run[run.len() - 1];
            let TreeNode { step, time, orbit_type, .. } = **node;
            let (passage, change) = (node.passage.clone(), change_of(&node.passage));
            Episode {
                words: match run.len() {
                    1 => call.clone(),
                    many => format!("{} with no effect", count(many, "call")),
                },
                orbit: node.dart.map(|dart| PastOrbit { time, dart, orbit_type }),
                ..self.episode(step, time, passage, change, orbit_type)
            }
        };
        runs.map(episode).collect()
    }

    /// An episode with no place in a tree yet, and no orbit.
    fn episode(
        &self,
        step: StepId,
        time: usize,
        passage: Passage,
        change: Change,
        orbit_type: OrbitType,
    ) -> Episode {
        let it = self.object(orbit_type);
        let deed = match change {
            Change::None => "had no effect".to_owned(),
            _ => format!("{} {it}", change.verb()),
        };
        let words = match &passage {
            Passage::Taken(_) | Passage::Survived => deed,
            Passage::Added(_) => format!("is new, and {deed}"),
            Passage::Moved(_) => format!("was moved, and {deed}"),
            Passage::Not(event) => format!("has not {} {it} this time", event.participle()),
            Passage::Spanned => "has not cut it out this time".into(),
            Passage::Rejoined => format!("split {it}"),
            Passage::Ended(End::Deleted) => format!("removed {it}"),
            Passage::Ended(End::NotCreated | End::NotMeeting) => format!("has not made {it}"),
            Passage::Ended(_) => String::new(),
        };
        Episode {
            parent: None,
            branch: 0,
            step,
            title: cells::title(self.inspector.evaluation, step).to_owned(),
            time,
            passage,
            change,
            words,
            orbit_type,
            orbit: None,
            calls: Vec::new(),
        }
    }

    /// What the mark of a Boolean says, if the step has left one.
    fn boolean_words(&self, path: &Path<'_>, episode: &Episode) -> Option<String> {
        let Passage::Taken(_) = episode.passage else { return None };
        let it = self.object(episode.orbit_type);
        let is_made = episode.change == Change::Made;
        let marks = path.fate.record.iter().filter(|level| level.step == episode.step);
        marks.rev().find_map(|level| match level.mark() {
            "meet" | "between" if is_made => Some(format!("made {it} where faces meet")),
            "tool" | "inner_tool" if !is_made => Some(format!("took {it} over from its tool")),
            _ if is_made && episode.orbit_type.noun() == "face" => {
                Some(format!("made {it}: {}", level.role()?))
            }
            _ => None,
        })
    }

    /// How a sentence speaks of an orbit on the way to the target.
    fn object(&self, orbit_type: OrbitType) -> String {
        match orbit_type.noun() {
            same if same == self.account.name.orbit_type.noun() => "it".into(),
            other => format!("the {other} it comes from"),
        }
    }
}

fn change_of(passage: &Passage) -> Change {
    match *passage {
        Passage::Taken(event) | Passage::Added(event) | Passage::Moved(event) => Change::of(event),
        Passage::Rejoined => Change::Split,
        Passage::Survived => Change::Modified,
        Passage::Not(_) | Passage::Spanned | Passage::Ended(_) => Change::None,
    }
}

/// Of the nodes of one step, the lowest speaks for all.
fn rank(passage: &Passage) -> (u8, Change) {
    let class = match passage {
        Passage::Ended(_) => 0,
        Passage::Taken(Event::Creation) => 1,
        cause if is_cause(cause) => 2,
        _ => 3,
    };
    (class, change_of(passage))
}
