//! The step that made a body, and what that says of it.

use std::fmt;

use crate::gmap::Dart;
use crate::history::{Certainty, Evaluation, Period, Step, Year};
use crate::naming::StepId;

/// When something was built.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Phase {
    From(Year),
    Undated,
}

impl Phase {
    pub fn of(period: Period) -> Self {
        period.from.map_or(Self::Undated, Self::From)
    }

    pub fn year(self) -> Option<Year> {
        match self {
            Self::From(year) => Some(year),
            Self::Undated => None,
        }
    }
}

impl fmt::Display for Phase {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::From(year) => year.fmt(f),
            Self::Undated => f.write_str("undated"),
        }
    }
}

pub(crate) fn certainty_word(certainty: Option<Certainty>) -> &'static str {
    certainty.map_or("not stated", Certainty::word)
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Provenance {
    pub step: StepId,
    pub title: String,
    pub period: Period,
    pub certainty: Option<Certainty>,
    /// That of the step that made it, and then those of the steps that enlarged it.
    pub sources: Vec<String>,
}

impl Provenance {
    /// What is made from something else, as a copy is, stands only while that does, and is no more
    /// certain than that.
    pub(super) fn of(evaluation: &Evaluation, dart: Dart) -> Self {
        let past = evaluation.past();
        let maker = step_of(evaluation, past.applications()[past.birth(dart)].step);
        let mut provenance = Self {
            step: maker.id(),
            title: maker.title(evaluation.library()).to_owned(),
            period: maker.period,
            certainty: maker.evidence.certainty,
            sources: Vec::new(),
        };
        provenance.add_source(&maker.evidence.source);
        for mark in past.lineage(dart).0.iter().rev() {
            let ancestor = step_of(evaluation, mark.step);
            let Period { from, until } = &mut provenance.period;
            *from = ancestor.period.from.max(*from);
            *until = until.iter().copied().chain(ancestor.period.until).min();
            provenance.certainty = provenance.certainty.max(ancestor.evidence.certainty);
            if provenance.sources.is_empty() {
                provenance.add_source(&ancestor.evidence.source);
            }
        }
        provenance
    }

    pub fn phase(&self) -> Phase {
        Phase::of(self.period)
    }

    pub fn source(&self) -> String {
        self.sources.join("; ")
    }

    pub(super) fn add_source(&mut self, source: &str) {
        if !source.is_empty() && !self.sources.iter().any(|known| known == source) {
            self.sources.push(source.to_owned());
        }
    }
}

/// The step must have been applied.
pub(super) fn step_of(evaluation: &Evaluation, id: StepId) -> &Step {
    let position = evaluation.past().position(id).expect("an applied step has a place");
    &evaluation.steps()[position]
}
