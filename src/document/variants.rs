//! Edits of variables and hypotheses, and the choice of hypothesis and date.

use super::Document;
use crate::history::{Variable, Year};

impl Document {
    /// The hypothesis that is shown and edited, unless it is the common history.
    pub fn hypothesis(&self) -> Option<usize> {
        self.undo.present().hypothesis
    }

    /// Switching changes no file, but can be undone like the other things done to hypotheses.
    pub fn show_hypothesis(&mut self, hypothesis: Option<usize>) {
        self.clear_selection();
        self.rollback = None;
        self.edit("Switch hypothesis", false, |state| state.hypothesis = hypothesis);
    }

    /// Adds a copy of a hypothesis, or one that is still like the common history, and shows it.
    pub fn add_hypothesis(&mut self, like: Option<usize>) {
        self.clear_selection();
        self.edit("Add hypothesis", false, |state| {
            let name = like.map_or("Hypothesis".into(), |at| {
                format!("{} copy", state.specification.hypotheses[at].name)
            });
            state.hypothesis = Some(state.specification.add_hypothesis(&name, like));
        });
    }

    pub fn rename_hypothesis(&mut self, at: usize, name: &str) -> Result<(), String> {
        self.edit("Rename hypothesis", false, |state| {
            state.specification.rename_hypothesis(at, name)
        })
    }

    pub fn delete_hypothesis(&mut self, at: usize) {
        self.clear_selection();
        self.edit("Delete hypothesis", false, |state| {
            state.specification.hypotheses.remove(at);
            state.hypothesis = state
                .hypothesis
                .filter(|&shown| shown != at)
                .map(|shown| shown - usize::from(shown > at));
        });
    }

    pub fn date(&self) -> Option<Year> {
        self.date
    }

    pub fn set_date(&mut self, date: Option<Year>) {
        let period = |date: Option<Year>| {
            date.map(|year| self.timeline.dates().partition_point(|&it| it <= year))
        };
        if period(date) != period(self.date) {
            self.clear_selection();
            self.refresh();
        }
        self.date = date;
    }

    /// Takes `name = value`, or a name alone.
    pub fn add_variable(&mut self, typed: &str) -> Result<(), String> {
        let (name, value) =
            typed.split_once('=').map_or((typed.trim(), "1"), |(name, value)| (name.trim(), value));
        Variable::check_name(name)?;
        if self.timeline.variables.iter().any(|known| known.name == name) {
            return Err(format!("there is a variable `{name}` already"));
        }
        let formula = crate::rule::Calculation::normalized(value);
        let range = formula
            .parse()
            .ok()
            .filter(|number: &f64| number.is_finite())
            .map(Variable::range_around);
        self.edit("Add variable", false, |state| {
            state.specification.variables.push(Variable { name: name.into(), formula, range })
        });
        Ok(())
    }

    /// Sets the value in the hypothesis that is shown.
    pub fn set_variable(&mut self, name: &str, typed: &str) -> Result<(), String> {
        self.edit(&format!("Change {name}"), true, |state| {
            state.specification.set_variable(state.hypothesis, name, typed)
        })
    }

    pub fn set_range(&mut self, at: usize, range: Option<[f64; 2]>) {
        let range = range.map(|[low, high]| [low.min(high), high.max(low)]);
        self.edit("Change range", true, |state| state.specification.variables[at].range = range);
    }

    pub fn delete_variable(&mut self, at: usize) {
        self.edit("Delete variable", false, |state| {
            let Variable { name, .. } = state.specification.variables.remove(at);
            state
                .specification
                .hypotheses
                .iter_mut()
                .for_each(|hypothesis| _ = hypothesis.values.remove(&name));
        });
    }

    pub fn set_description(&mut self, text: String) {
        self.edit("Change description", true, |state| state.specification.description = text);
    }
}
