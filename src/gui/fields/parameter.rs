//! The field for a parameter of any type, or for the formula that stands in its place.

use egui::{ComboBox, Ui};

use super::escape::cancellable;
use super::layout::{from_right, label_of};
use super::number::NumberField;
use super::text::TextField;
use super::typed::{Argument, Limits};
use crate::gmap::{Color, Value, Word};
use crate::history::Values;
use crate::rule::{Parameter, Quantity};
use crate::unit::Unit;

/// The room for the button that switches between a value and a formula.
const SWITCH_WIDTH: f32 = 28.0;

pub(in crate::gui) struct ParameterField<'a> {
    pub parameter: &'a Parameter,
    /// If there is a formula, what that gives.
    pub value: Value,
    pub formula: Option<&'a str>,
    pub variables: &'a Values,
}

impl ParameterField<'_> {
    /// Fills the rest of the line. Returns what the user has changed the parameter to.
    pub fn show(&self, ui: &mut Ui) -> Option<Argument> {
        let name = label_of(self.parameter.name());
        let width = ui.available_width() - SWITCH_WIDTH;
        let changed = match (self.formula, self.value) {
            (Some(formula), _) => self.formula(ui, &name, formula, width),
            (None, Value::Number(number)) => self.number(ui, &name, number, width),
            (None, Value::Vector(axes)) => self.vector(ui, &name, axes, width),
            (None, Value::Color(color)) => self.color(ui, &name, color),
            (None, Value::Word(word)) => self.choice(ui, &name, word, width),
            (None, Value::Boolean(mut truth)) => {
                let is_changed = ui.checkbox(&mut truth, "").accessible_name(&name).changed();
                is_changed.then_some(Argument::Value(Value::Boolean(truth)))
            }
        };
        from_right(ui, |ui| self.switch(ui, &name)).or(changed)
    }

    fn unit(&self) -> Unit {
        self.variables.unit_for(self.parameter.quantity)
    }

    /// The value as it is typed.
    fn shown(&self) -> Value {
        match self.value {
            Value::Number(number) => Value::Number(self.unit().count(number)),
            Value::Vector(axes) => Value::Vector(axes.map(|number| self.unit().count(number))),
            other => other,
        }
    }

    fn limits(&self) -> Limits {
        let range = self.parameter.range().unwrap_or(Limits::default().range);
        Limits { range, is_integer: self.parameter.is_integer }
    }

    fn read(&self, typed: &str) -> Result<Argument, String> {
        let wanted = self.parameter.default().value_type();
        let argument = Argument::read(typed, wanted, self.parameter.quantity, self.variables)?;
        if let Value::Number(number) = argument.value() {
            self.limits().check(number, self.unit())?;
        }
        Ok(argument)
    }

    fn formula(&self, ui: &mut Ui, name: &str, formula: &str, width: f32) -> Option<Argument> {
        let name = format!("Formula for {name}");
        let field = TextField::new(&name, formula).hint("formula").width(width);
        field.read(ui, |typed| self.read(typed))
    }

    fn number(&self, ui: &mut Ui, name: &str, number: f64, width: f32) -> Option<Argument> {
        let speed = match (self.parameter.quantity, self.parameter.range()) {
            _ if self.parameter.is_integer => 0.1,
            (Some(Quantity::Angle), _) => 1.0,
            (_, Some(range)) => (range.end() - range.start()) / 500.0,
            (_, None) => 0.01,
        };
        let field =
            NumberField::new(name, number, self.variables).quantity(self.parameter.quantity);
        field.limits(self.limits()).speed(speed).width(width).show(ui)
    }

    /// A formula for one axis makes a formula of the whole vector.
    fn vector(&self, ui: &mut Ui, name: &str, axes: [f64; 3], width: f32) -> Option<Argument> {
        const GAP: f32 = 3.0;
        ui.spacing_mut().item_spacing.x = GAP;
        let mut changed = None;
        for (axis, letter) in ["X", "Y", "Z"].into_iter().enumerate() {
            let name = format!("{name} {letter}");
            let field = NumberField::new(&name, axes[axis], self.variables)
                .quantity(self.parameter.quantity);
            let Some(argument) = field.width((width - 2.0 * GAP) / 3.0).show(ui) else { continue };
            let mut new_axes = axes;
            if let Value::Number(number) = argument.value() {
                new_axes[axis] = number;
            }
            changed = Some(match argument {
                Argument::Value(_) => Argument::Value(Value::Vector(new_axes)),
                Argument::Formula(formula, _) => {
                    let mut parts = axes.map(|number| self.unit().count(number).to_string());
                    parts[axis] = formula;
                    Argument::Formula(format!("({})", parts.join(", ")), Value::Vector(new_axes))
                }
            });
        }
        changed
    }

    fn choice(&self, ui: &mut Ui, name: &str, word: Word, width: f32) -> Option<Argument> {
        let mut chosen = word;
        let menu = ComboBox::from_id_salt(name).selected_text(label_of(word.as_str()));
        let shown = menu.width(width).truncate().show_ui(ui, |ui| {
            for &choice in self.parameter.choices() {
                ui.selectable_value(&mut chosen, choice, label_of(choice.as_str()));
            }
        });
        shown.response.accessible_name(format!("Choose {name}"));
        (chosen != word).then_some(Argument::Value(Value::Word(chosen)))
    }

    fn color(&self, ui: &mut Ui, name: &str, color: Color) -> Option<Argument> {
        let mut picked = color;
        let picker = ui.color_edit_button_srgb(&mut picked.0);
        let picked = cancellable(&picker.accessible_name(format!("Choose {name}")), color, picked);
        let read = |typed: &str| {
            let digits = typed.trim().trim_start_matches('#');
            Color::from_hex(&format!("#{digits}"))
                .ok_or("a colour is six hexadecimal digits, such as #c04020")
        };
        let text = color.to_string();
        let typed = TextField::new(name, &text).hint("#rrggbb").width(78.0).read(ui, read);
        let new = typed.unwrap_or(picked);
        (new != color).then_some(Argument::Value(Value::Color(new)))
    }

    fn switch(&self, ui: &mut Ui, name: &str) -> Option<Argument> {
        let (help, other) = match self.formula {
            Some(_) => (
                format!("Now {}. Click to keep just this value.", self.shown()),
                Argument::Value(self.value),
            ),
            None => (
                "Compute it from variables".into(),
                Argument::Formula(self.shown().to_string(), self.value),
            ),
        };
        let button = ui.selectable_label(self.formula.is_some(), "ƒ");
        let button = button.accessible_name(format!("Use a formula for {name}"));
        button.on_hover_text(help).clicked().then_some(other)
    }
}
