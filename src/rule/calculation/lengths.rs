//! Units in typed formulas.
//!
//! A formula is worked out in the document's unit, so a bare number that stands for a length counts
//! in that. The *power* of a formula says what its units make of it: 0 for a bare number, 1 for a
//! length, 2 for an area. A unit after what has a power already changes nothing.

use crate::gmap::Value;
use crate::rule::syntax::{Expression, Form};
use crate::unit::{UnitError, Units};

/// Formulas with higher powers mean nothing, and are only kept from overflowing.
const HIGHEST_POWER: i32 = 8;

/// What the words of a formula stand for, as far as lengths go.
#[derive(Clone, Copy)]
pub(crate) struct Lengths<'a> {
    pub units: &'a Units,
    pub power_of_variable: &'a dyn Fn(&str) -> i32,
}

/// How a function treats the powers of its arguments.
enum Treatment {
    /// So many arguments, the first ones, are of one kind, which is that of the result too.
    Alike(usize),
    Compared,
    Product,
    Quotient,
    Root,
    /// The result is a direction, whatever the size of the argument.
    Direction,
    /// It takes bare numbers.
    Plain,
}

impl Treatment {
    fn of(function: &str) -> Self {
        match function {
            "+" | "-" | "%" | "min" | "max" | "distance" | "lerp" => Self::Alike(2),
            "abs" | "x" | "y" | "z" | "length" | "rotate" => Self::Alike(1),
            "vector" => Self::Alike(3),
            "<" | "<=" | ">" | ">=" | "==" | "!=" => Self::Compared,
            "*" | "dot" | "cross" => Self::Product,
            "/" => Self::Quotient,
            "sqrt" => Self::Root,
            "unit" => Self::Direction,
            _ => Self::Plain,
        }
    }
}

impl Lengths<'_> {
    pub(super) fn power(self, expression: &Expression) -> i32 {
        let power = match &expression.form {
            Form::Name(name) => (self.power_of_variable)(name),
            Form::Measure(inner, _) => match self.power(inner) {
                0 => 1,
                own => own,
            },
            Form::Read(inner, _) => self.power(inner),
            Form::If(parts) => self.common_power(&parts[1..]),
            Form::Call(function, arguments) => self.power_of_call(function, arguments),
            _ => 0,
        };
        power.clamp(-HIGHEST_POWER, HIGHEST_POWER)
    }

    fn power_of_call(self, function: &str, arguments: &[Expression]) -> i32 {
        match (Treatment::of(function), arguments) {
            (Treatment::Alike(count), _) => self.common_power(arguments.iter().take(count)),
            (Treatment::Product, [left, right]) => self.power(left) + self.power(right),
            (Treatment::Quotient, [above, below]) => self.power(above) - self.power(below),
            (Treatment::Root, [square]) => self.power(square) / 2,
            _ => 0,
        }
    }

    fn common_power<'e>(self, terms: impl IntoIterator<Item = &'e Expression>) -> i32 {
        terms.into_iter().map(|term| self.power(term)).find(|&power| power != 0).unwrap_or(0)
    }

    /// Replaces each unit by a factor, so that all lengths count in the document's unit.
    pub(super) fn convert(self, expression: &mut Expression) -> Result<(), UnitError> {
        let mut factor = 1.0;
        if let Form::Measure(inner, name) = &expression.form {
            let unit = self.units.find(name)?;
            if self.power(inner) == 0 {
                factor = unit.metres() / self.units.current().metres();
            }
        }
        for child in expression.form.children_mut() {
            self.convert(child)?;
        }
        if let Form::Measure(inner, _) = &expression.form {
            *expression = operation("*", Expression::clone(inner), number(factor));
        }
        Ok(())
    }

    /// Writes the document's unit wherever it is only implied, so that the formula means the same
    /// in any other. `wanted` is the power that the whole is taken to have. Tells whether anything
    /// was written.
    pub(super) fn spell_out(self, expression: &mut Expression, wanted: i32) -> bool {
        let missing = wanted - self.power(expression);
        let has_inner_change = self.spell_out_parts(expression);
        let is_zero = matches!(expression.form, Form::Literal(Value::Number(0.0)));
        if missing == 0 || is_zero {
            return has_inner_change;
        }
        let symbol = self.units.current().symbol().to_owned();
        let measured = |inner| Expression::made_up(Form::Measure(Box::new(inner), symbol.clone()));
        if (wanted, missing) == (1, 1) {
            *expression = measured(expression.clone());
            return true;
        }
        let operator = if missing > 0 { "*" } else { "/" };
        for _ in 0..missing.abs() {
            *expression = operation(operator, expression.clone(), measured(number(1.0)));
        }
        true
    }

    fn spell_out_parts(self, expression: &mut Expression) -> bool {
        let wanted = self.powers_wanted_of_parts(expression);
        let mut is_changed = false;
        for (part, wanted) in expression.form.children_mut().into_iter().zip(wanted) {
            is_changed |= self.spell_out(part, wanted);
        }
        is_changed
    }

    fn powers_wanted_of_parts(self, expression: &Expression) -> Vec<i32> {
        let parts = expression.form.children();
        let mut wanted: Vec<_> = parts.iter().map(|part| self.power(part)).collect();
        let alike = match &expression.form {
            Form::If(_) => 1..3,
            Form::Call(function, _) => match Treatment::of(function) {
                Treatment::Alike(count) => 0..count.min(parts.len()),
                Treatment::Compared => 0..parts.len(),
                Treatment::Plain => return vec![0; parts.len()],
                _ => return wanted,
            },
            _ => return wanted,
        };
        let common = self.common_power(parts[alike.clone()].iter().copied());
        wanted.fill(0);
        wanted[alike].fill(common);
        wanted
    }
}

fn number(number: f64) -> Expression {
    Expression::made_up(Form::Literal(Value::Number(number)))
}

fn operation(operator: &str, left: Expression, right: Expression) -> Expression {
    Expression::made_up(Form::Call(operator.to_owned(), vec![left, right]))
}
