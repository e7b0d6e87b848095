//! What undo brings back, and the edits of its variables, hypotheses and carried rules.

use crate::document::error::DocumentError;
use crate::history::{Specification, Variable};
use crate::rule::{Calculation, Library};

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct State {
    pub specification: Specification,
    /// The one that is shown, so that undoing happens in view.
    pub hypothesis: Option<usize>,
}

impl State {
    /// Edits the steps of the hypothesis that is shown.
    pub fn edit_steps<T>(&mut self, edit: impl FnOnce(&mut Specification) -> T) -> T {
        self.specification.edit_steps(self.hypothesis, edit)
    }

    /// Adds a copy of a hypothesis, or one that is still like the common history, and shows it.
    pub fn add_hypothesis(&mut self, like: Option<usize>) {
        let name = match like {
            Some(original) => format!("{} copy", self.specification.hypotheses[original].name),
            None => "Hypothesis".to_owned(),
        };
        self.hypothesis = Some(self.specification.add_hypothesis(&name, like));
    }

    pub fn rename_hypothesis(&mut self, index: usize, name: &str) -> Result<(), DocumentError> {
        Ok(self.specification.rename_hypothesis(index, name)?)
    }

    pub fn delete_hypothesis(&mut self, index: usize) {
        self.specification.hypotheses.remove(index);
        self.hypothesis = match self.hypothesis {
            Some(shown) if shown == index => None,
            Some(shown) if shown > index => Some(shown - 1),
            unaffected => unaffected,
        };
    }

    /// Takes `name = value`, or a name alone.
    pub fn add_variable(&mut self, typed: &str) -> Result<(), DocumentError> {
        let (name, value) = typed.split_once('=').unwrap_or((typed, "1"));
        let name = name.trim();
        Variable::check_name(name)?;
        if self.specification.variables.iter().any(|known| known.name == name) {
            return Err(DocumentError::VariableExists(name.to_owned()));
        }
        let formula = Calculation::normalized(value);
        let mut variable = Variable { name: name.to_owned(), formula, range: None };
        if variable.is_plain() {
            let number = self.specification.values().number(&variable.formula);
            variable.range = number.ok().map(Variable::range_around);
        }
        self.specification.variables.push(variable);
        Ok(())
    }

    /// Sets the value in the hypothesis that is shown.
    pub fn set_variable(&mut self, name: &str, typed: &str) -> Result<(), DocumentError> {
        Ok(self.specification.set_variable(self.hypothesis, name, typed)?)
    }

    /// The ends may come in either order.
    pub fn set_range(&mut self, index: usize, ends: Option<[f64; 2]>) {
        self.specification.variables[index].range = ends.map(|[a, b]| [a.min(b), a.max(b)]);
    }

    pub fn delete_variable(&mut self, index: usize) {
        let variable = self.specification.variables.remove(index);
        for hypothesis in &mut self.specification.hypotheses {
            hypothesis.values.remove(&variable.name);
        }
    }

    /// Replaces the carried definitions that differ between two libraries by the new ones.
    pub fn update_rules(&mut self, old: &Library, new: &Library) {
        for (name, text) in new.definitions() {
            let has_changed = old.definitions().get(name) != Some(text);
            if has_changed && let Some(carried) = self.specification.definitions.get_mut(name) {
                carried.clone_from(text);
            }
        }
        self.specification.carry_all(new);
    }
}
