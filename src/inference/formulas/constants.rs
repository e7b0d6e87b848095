//! The constants of formulas, offered as parameters.

use glam::DVec3;

use crate::gmap::Value;

/// Further constants are written into their formulas.
const MAX_PARAMETERS: usize = 12;

#[derive(Debug)]
struct Constant {
    stem: String,
    name: String,
    kind: String,
    value: String,
}

#[derive(Debug, Default)]
pub(super) struct Constants(Vec<Constant>);

impl Constants {
    /// What a formula calls a value. Equal values of one stem are one parameter.
    pub fn offer(&mut self, stem: &str, kind: &str, value: String) -> String {
        let kin = || self.0.iter().filter(|known| known.stem == stem);
        if let Some(known) = kin().find(|known| known.value == value) {
            return known.name.clone();
        }
        if self.0.len() == MAX_PARAMETERS {
            return value;
        }
        let name = match kin().count() {
            0 => stem.to_owned(),
            earlier => format!("{stem}_{}", earlier + 1),
        };
        self.0.push(Constant { stem: stem.into(), name: name.clone(), kind: kind.into(), value });
        name
    }

    pub fn declarations(&self) -> impl Iterator<Item = String> {
        self.0.iter().map(|it| format!("param {}: {} = {}", it.name, it.kind, it.value))
    }
}

/// The number with the fewest decimals that is within `slack` of this one.
pub(super) fn rounded(number: f64, slack: f64) -> String {
    let with_decimals = |decimals| format!("{number:.decimals$}").parse().unwrap_or(number);
    let short = (0..17).map(with_decimals).find(|short: &f64| (short - number).abs() <= slack);
    // Adding zero turns -0 into 0.
    (short.unwrap_or(number) + 0.0).to_string()
}

pub(super) fn rounded_vector(vector: DVec3, slack: f64) -> String {
    let [x, y, z] = vector.to_array().map(|axis| rounded(axis, slack));
    format!("({x}, {y}, {z})")
}

/// A value as the rule language has it, with all its digits.
pub(in crate::inference) fn literal(value: Value) -> String {
    match value {
        Value::Number(number) => number.to_string(),
        Value::Vector(vector) => rounded_vector(vector.into(), 0.0),
        other => other.to_string(),
    }
}
