//! Which steps depend on which, as their names tell.

use std::fmt;

use serde_json::{Value as Json, json};

use super::cells::first_making;
use crate::cancel::Cancel;
use crate::event::Event;
use crate::history::{Evaluation, Status, Step};
use crate::naming::{Level, PersistentName, StepId};
use crate::wording::{list, printable};

/// The steps in the order of the timeline. They refer to one another by their places here.
#[derive(Debug, Default)]
pub(crate) struct Dependencies {
    pub steps: Vec<Dependent>,
}

#[derive(Clone, Debug)]
pub(crate) struct Dependent {
    pub id: StepId,
    pub title: String,
    pub status: Status,
    /// The steps that made its targets, or cut them out.
    pub needs: Vec<usize>,
    /// The other steps that have left a mark in its names. It can do without them.
    pub mentions: Vec<usize>,
}

impl Dependencies {
    /// Gives nothing if it is stopped.
    pub fn new(evaluation: &Evaluation, stop: &Cancel) -> Option<Self> {
        let mut steps = Vec::new();
        for (position, (step, report)) in
            evaluation.steps().iter().zip(evaluation.reports()).enumerate()
        {
            if stop.is_asked() {
                return None;
            }
            let places = |ids: Vec<StepId>| {
                let places = ids.into_iter().filter_map(|id| evaluation.past().position(id));
                let mut places: Vec<_> = places.filter(|&place| place != position).collect();
                places.sort_unstable();
                places.dedup();
                places
            };
            let needs = places(needs(evaluation, step, position));
            let mut mentions = places(step.marked_steps().collect());
            mentions.retain(|place| !needs.contains(place));
            let title = step.title(evaluation.library()).to_owned();
            steps.push(Dependent {
                id: step.id(),
                title,
                status: report.status(),
                needs,
                mentions,
            });
        }
        Some(Self { steps })
    }

    pub fn place(&self, id: StepId) -> Option<usize> {
        self.steps.iter().position(|step| step.id == id)
    }

    /// For each step, whether the one at a place needs it, directly or not.
    pub fn needed_by(&self, place: usize) -> Vec<bool> {
        self.reach(place, |at| &self.steps[at].needs)
    }

    /// For each step, whether it needs the one at a place, directly or not.
    pub fn built_on(&self, place: usize) -> Vec<bool> {
        let users = self.users();
        self.reach(place, |at| &users[at])
    }

    /// Only one step, with all that it needs and all that builds on it.
    pub fn around(&self, place: usize) -> Self {
        let (needed, built) = (self.needed_by(place), self.built_on(place));
        let kept: Vec<_> =
            (0..self.steps.len()).filter(|&at| at == place || needed[at] || built[at]).collect();
        let renumbered = |places: &[usize]| {
            places.iter().filter_map(|place| kept.binary_search(place).ok()).collect()
        };
        let steps = kept.iter().map(|&at| &self.steps[at]).map(|step| Dependent {
            needs: renumbered(&step.needs),
            mentions: renumbered(&step.mentions),
            ..step.clone()
        });
        Self { steps: steps.collect() }
    }

    pub fn to_json(&self) -> Json {
        let ids = |places: &[usize]| places.iter().map(|&at| self.steps[at].id.0).collect::<Json>();
        let step = |(step, users): (&Dependent, Vec<usize>)| {
            json!({
                "step": step.id.0,
                "title": step.title,
                "status": step.status.to_string(),
                "needs": ids(&step.needs),
                "mentions": ids(&step.mentions),
                "needed_by": ids(&users),
            })
        };
        self.steps.iter().zip(self.users()).map(step).collect()
    }

    fn users(&self) -> Vec<Vec<usize>> {
        let mut users = vec![Vec::new(); self.steps.len()];
        for (place, step) in self.steps.iter().enumerate() {
            step.needs.iter().for_each(|&needed| users[needed].push(place));
        }
        users
    }

    fn reach<'a>(&self, start: usize, next: impl Fn(usize) -> &'a Vec<usize>) -> Vec<bool> {
        let mut is_reached = vec![false; self.steps.len()];
        let mut stack = next(start).clone();
        while let Some(place) = stack.pop() {
            if place != start && !std::mem::replace(&mut is_reached[place], true) {
                stack.extend(next(place));
            }
        }
        is_reached
    }
}

fn needs(evaluation: &Evaluation, step: &Step, position: usize) -> Vec<StepId> {
    let mut needs = Vec::new();
    for name in step.names() {
        add_needs(evaluation, name, position, &mut needs);
    }
    needs
}

fn add_needs(
    evaluation: &Evaluation,
    name: &PersistentName,
    position: usize,
    needs: &mut Vec<StepId>,
) {
    let matching = evaluation.matching(name, name.orbit_type(), position);
    let Some(making) = first_making(&matching, evaluation) else {
        // No record can be read, so any of the marks may be what is missing.
        return needs.extend(name.marked_steps());
    };
    needs.push(making.step);
    for record in matching.records.iter().flatten() {
        let is_making = |level: &Level<'_>| level.event == Event::Creation;
        let since = record.levels.iter().rposition(is_making).unwrap_or(0);
        // What a script splits, it mostly joins or deletes again.
        let shapes_it = |level: &&Level<'_>| {
            level.event == Event::Split && level.call.is_none() || level.boolean.is_some()
        };
        if record.levels.get(since).is_some_and(|level| level.step == making.step) {
            needs.extend(record.levels[since..].iter().filter(shapes_it).map(|level| level.step));
        }
    }
}

/// One line for each step.
impl fmt::Display for Dependencies {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for step in &self.steps {
            let named = |&at: &usize| format!("{} {}", self.steps[at].id, self.steps[at].title);
            let needs: Vec<_> = step.needs.iter().map(named).collect();
            let mut line = format!("{:>4}  {:<28}", step.id.0, step.title);
            if !needs.is_empty() {
                line += &format!(" needs {}", list(&needs));
            }
            if step.status != Status::Applied {
                line += &format!(" ({})", step.status);
            }
            writeln!(f, "{}", printable(line.trim_end()))?;
        }
        Ok(())
    }
}
