//! The variables, each with a slider or a formula.

use egui::{Align, Label, Layout, RichText, Slider, SliderClamping, Ui};

use crate::document::Document;
use crate::gmap::Value;
use crate::gui::fields::{self, NumberField, TextField};
use crate::gui::theme::{Colors, bold};
use crate::history::{Values, Variable};
use crate::rule::Quantity;

/// That of the fields at the ends of a slider.
const END_WIDTH: f32 = 46.0;

pub(super) fn show(ui: &mut Ui, document: &mut Document) {
    let variables = document.timeline().variables.clone();
    let values = document.timeline().values();
    let mut deleted = None;
    for (index, variable) in variables.iter().enumerate() {
        let entry = Entry { index, variable, values: &values };
        if ui.push_id(&variable.name, |ui| entry.show(ui, document)).inner {
            deleted = Some(index);
        }
    }
    if let Some(index) = deleted {
        document.delete_variable(index);
    }
    let add = |typed: &str| {
        if let Some((_, formula)) = typed.split_once('=') {
            fields::check_syntax(formula)?;
        }
        document.add_variable(typed).map_err(|why| why.to_string())
    };
    TextField::new("New variable", "").hint("Add one, such as span = 4.2 m").read(ui, add);
    ui.small("To use a variable, type its name into the field of a parameter.");
}

struct Entry<'a> {
    index: usize,
    variable: &'a Variable,
    values: &'a Values,
}

impl Entry<'_> {
    /// Takes two lines, whatever is wrong with the variable. Returns whether it is to be deleted.
    fn show(&self, ui: &mut Ui, document: &mut Document) -> bool {
        let first_line = |ui: &mut Ui| self.name_and_value(ui, document);
        let is_deleted = ui.horizontal(|ui| fields::from_right(ui, first_line)).inner;
        ui.horizontal(|ui| self.second_line(ui, document));
        ui.separator();
        is_deleted
    }

    fn name_and_value(&self, ui: &mut Ui, document: &mut Document) -> bool {
        let Variable { name, formula, .. } = self.variable;
        let is_deleted = fields::sign_button(ui, "✕", &format!("Delete {name}")).clicked();
        let set = |typed: &str| {
            fields::check_syntax(typed)?;
            document.set_variable(name, typed).map_err(|why| why.to_string())
        };
        let field_name = format!("Value of {name}");
        TextField::new(&field_name, formula).hint("value or formula").width(112.0).read(ui, set);
        let common = document.specification().variables[self.index].formula.clone();
        let help = "This hypothesis has its own value; go back to the common one";
        if common != *formula && fields::sign_button(ui, "↺", help).clicked() {
            self.set(&common, document);
        }
        ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
            ui.add(Label::new(bold(name)).truncate())
        });
        is_deleted
    }

    fn second_line(&self, ui: &mut Ui, document: &mut Document) {
        let Variable { name, range, .. } = self.variable;
        let value = match self.values.get(name) {
            Ok(value) => value,
            Err(why) => {
                let why = why.to_string();
                let why = why.strip_prefix(&format!("variable `{name}`: ")).unwrap_or(&why);
                let text = RichText::new(format!("✖ {}", fields::sentence(why)));
                ui.add(Label::new(text.size(12.0).color(Colors::of(ui).bad())).truncate());
                return;
            }
        };
        match *range {
            _ if !self.variable.is_plain() => {
                ui.weak(format!("= {}", self.values.text(name).unwrap_or_default()));
            }
            Some(range) => self.slider(ui, value, range, document),
            None => {
                if ui.small_button("Give it a range").clicked() {
                    document.set_range(self.index, Some(Variable::range_around(value)));
                }
            }
        }
    }

    fn slider(&self, ui: &mut Ui, mut value: f64, [low, high]: [f64; 2], document: &mut Document) {
        let name = &self.variable.name;
        let gap = ui.spacing().item_spacing.x;
        ui.spacing_mut().slider_width = ui.available_width() - 2.0 * (END_WIDTH + gap);
        let new_low = self.end(ui, &format!("Lowest {name}"), low);
        let slider =
            Slider::new(&mut value, low..=high).show_value(false).clamping(SliderClamping::Edits);
        if ui.add(slider).accessible_name(format!("Slider for {name}")).changed() {
            let number = Value::Number(value);
            match self.values.power(name) {
                0 => self.set(&number.to_string(), document),
                _ => self.set(&format!("{number} {}", self.values.unit().symbol()), document),
            }
        }
        let new_high = self.end(ui, &format!("Highest {name}"), high);
        if [new_low, new_high] != [low, high] {
            document.set_range(self.index, Some([new_low, new_high]));
        }
    }

    /// A range holds numbers, so a formula that is typed here is worked out once.
    fn end(&self, ui: &mut Ui, name: &str, number: f64) -> f64 {
        let is_length = self.values.power(&self.variable.name) == 1;
        let quantity = is_length.then_some(Quantity::Length);
        let unit = self.values.unit_for(quantity);
        let field = NumberField::new(name, unit.in_metres(number), self.values).quantity(quantity);
        match field.width(END_WIDTH).show(ui).map(|argument| argument.value()) {
            Some(Value::Number(changed)) => unit.count(changed),
            _ => number,
        }
    }

    fn set(&self, formula: &str, document: &mut Document) {
        document.attempt(|document| document.set_variable(&self.variable.name, formula));
    }
}
