//! A number to drag, or to type as a number or a formula.

use egui::accesskit::{Action, ActionData};
use egui::text::{CCursor, CCursorRange};
use egui::{
    Align2, CursorIcon, Id, Key, Modifiers, Response, Sense, TextEdit, Ui, WidgetInfo, vec2,
};

use super::escape::cancellable;
use super::text::TextField;
use super::typed::{Argument, Limits};
use crate::gmap::{Value, ValueType};
use crate::gui::theme::font;
use crate::history::Values;
use crate::rule::Quantity;
use crate::unit::{Unit, decimal};

/// A narrower field has no room for its unit.
const WIDTH_FOR_UNIT: f32 = 70.0;

/// The number with which a field was opened.
#[derive(Clone, Copy)]
struct BeforeTyping(f64);

pub(in crate::gui) struct NumberField<'a> {
    name: &'a str,
    number: f64,
    variables: &'a Values,
    limits: Limits,
    /// The change for each point that it is dragged.
    speed: f64,
    width: f32,
    quantity: Option<Quantity>,
    takes_formulas: bool,
}

impl<'a> NumberField<'a> {
    /// `name` is for screen readers and messages, and tells the field from its neighbours.
    pub fn new(name: &'a str, number: f64, variables: &'a Values) -> Self {
        let limits = Limits::default();
        Self {
            name,
            number,
            variables,
            limits,
            speed: 0.01,
            width: 110.0,
            quantity: None,
            takes_formulas: true,
        }
    }

    pub fn limits(self, limits: Limits) -> Self {
        Self { limits, ..self }
    }

    pub fn speed(self, speed: f64) -> Self {
        Self { speed, ..self }
    }

    pub fn width(self, width: f32) -> Self {
        Self { width, ..self }
    }

    pub fn quantity(self, quantity: Option<Quantity>) -> Self {
        Self { quantity, ..self }
    }

    /// For metres, which are shown and typed in the document's unit.
    pub fn length(self) -> Self {
        self.quantity(Some(Quantity::Length))
    }

    /// What the number is counted in. For all but lengths, that leaves it as it is.
    fn unit(&self) -> Unit {
        self.variables.unit_for(self.quantity)
    }

    fn text(&self, number: f64) -> String {
        Value::Number(self.unit().count(number)).to_string()
    }

    /// Shown after the number, except while it is typed.
    fn suffix(&self) -> String {
        match self.quantity {
            Some(Quantity::Angle) => "°".to_owned(),
            Some(Quantity::Length) if self.width >= WIDTH_FOR_UNIT => {
                format!(" {}", self.unit().symbol())
            }
            _ => String::new(),
        }
    }

    /// To as many decimals as it takes to tell steps of this size apart, and within the limits.
    fn rounded(&self, number: f64, step: f64) -> f64 {
        let unit = self.unit();
        let decimals = (-unit.count(step).log10()).ceil().clamp(0.0, 6.0);
        let count = egui::emath::round_to_decimals(unit.count(number), decimals as usize);
        self.limits.nearest(unit.in_metres(count))
    }

    /// For a number that cannot follow variables. Sums are still worked out.
    pub fn without_formulas(self) -> Self {
        Self { takes_formulas: false, ..self }
    }

    /// Returns what the user has changed it to, which is a number within the limits.
    pub fn show(self, ui: &mut Ui) -> Option<Argument> {
        let text = self.text(self.number);
        let field = TextField::new(self.name, &text).width(self.width);
        let id = field.id(ui);
        // Tab opens the field for typing in the same frame.
        let layer = ui.layer_id();
        let is_entered = ui.is_enabled()
            && ui.memory_mut(|memory| {
                memory.interested_in_focus(id, layer);
                memory.has_focus(id) && !memory.had_focus_last_frame(id)
            });
        if is_entered {
            select_all(ui, id);
        }
        let number = if field.is_in_use(ui) {
            let stepped = self.stepped_while_typing(ui, id);
            if stepped != self.number {
                field.reset(ui);
            }
            let shown = self.text(stepped);
            let field = TextField::new(self.name, &shown).width(self.width);
            if let Some(typed) = field.read(ui, |typed| self.read(typed)) {
                return Some(typed);
            }
            stepped
        } else {
            ui.data_mut(|data| data.remove::<BeforeTyping>(id));
            self.button(ui, id, &text)
        };
        (number != self.number).then_some(Argument::Value(Value::Number(number)))
    }

    fn read(&self, typed: &str) -> Result<Argument, String> {
        let argument = Argument::read(typed, ValueType::Number, self.quantity, self.variables)?;
        if !self.takes_formulas && matches!(argument, Argument::Formula(..)) {
            return Err("this number cannot follow variables; type a value".into());
        }
        if let Value::Number(number) = argument.value() {
            self.limits.check(number, self.unit())?;
        }
        Ok(argument)
    }

    /// The field at rest. Returns the number as it is after this frame.
    fn button(&self, ui: &mut Ui, id: Id, text: &str) -> f64 {
        let (_, rect) = ui.allocate_space(vec2(self.width, ui.spacing().interact_size.y));
        let response = ui
            .interact(rect, id, Sense::click_and_drag())
            .on_hover_and_drag_cursor(CursorIcon::ResizeHorizontal);
        let visuals = ui.style().interact(&response);
        ui.painter().rect_filled(rect, visuals.corner_radius, visuals.weak_bg_fill);
        let room = rect.shrink2(vec2(2.0, 0.0));
        let lay_out = |text: &str| {
            let label = format!("{text}{}", self.suffix());
            ui.painter().layout_no_wrap(label, font(13.0, false), visuals.text_color())
        };
        // A long number loses decimals, and then shows its beginning.
        let mut galley = lay_out(text);
        for decimals in (1..=3).rev() {
            if galley.size().x > room.width() - 4.0 {
                galley = lay_out(&decimal(self.unit().count(self.number), decimals));
            }
        }
        let mut corner = Align2::CENTER_CENTER.align_size_within_rect(galley.size(), room).min;
        corner.x = corner.x.max(room.left());
        ui.painter_at(room).galley(corner, galley, visuals.text_color());
        self.describe(&response, text);

        if response.clicked() {
            response.request_focus();
            select_all(ui, id);
        }
        let number =
            if response.dragged() { self.dragged(&response) } else { self.stepped(ui, id) };
        cancellable(&response, self.number, number)
    }

    fn describe(&self, response: &Response, text: &str) {
        let unit = self.unit();
        response
            .widget_info(|| WidgetInfo::drag_value(response.enabled(), unit.count(self.number)));
        response.ctx.accesskit_node_builder(response.id, |node| {
            node.set_label(self.name);
            node.set_value(text);
            node.set_min_numeric_value(unit.count(*self.limits.range.start()));
            node.set_max_numeric_value(unit.count(*self.limits.range.end()));
            for action in [Action::SetValue, Action::Increment, Action::Decrement] {
                node.add_action(action);
            }
        });
    }

    /// Right and up add to the number, and Shift makes the drag ten times finer.
    fn dragged(&self, response: &Response) -> f64 {
        let is_fine = response.ctx.input(|input| input.modifiers.shift);
        let speed = if is_fine { self.speed / 10.0 } else { self.speed };
        let points = f64::from(response.drag_delta().x - response.drag_delta().y);
        // Rounding in each frame would swallow a slow drag.
        let id = response.id.with("unrounded");
        let is_new = response.drag_started();
        let unrounded = response.ctx.data_mut(|data| {
            let unrounded = data.get_temp_mut_or(id, self.number);
            if is_new {
                *unrounded = self.number;
            }
            *unrounded += points * speed;
            *unrounded
        });
        if points == 0.0 { self.number } else { self.rounded(unrounded, speed) }
    }

    /// The arrow keys count at once, so Escape has to bring back the number that there was.
    fn stepped_while_typing(&self, ui: &Ui, id: Id) -> f64 {
        let had_keyboard = ui.memory(|memory| memory.had_focus_last_frame(id));
        if !had_keyboard {
            ui.data_mut(|data| data.remove::<BeforeTyping>(id));
        }
        let before = ui.data_mut(|data| data.get_temp_mut_or(id, BeforeTyping(self.number)).0);
        if ui.input(|input| input.key_pressed(Key::Escape)) { before } else { self.stepped(ui, id) }
    }

    /// The number after the arrow keys, and after what a screen reader asks for.
    fn stepped(&self, ui: &Ui, id: Id) -> f64 {
        let has_keyboard = ui.memory(|memory| memory.has_focus(id));
        let (mut up, mut down, mut asked) = (0, 0, None);
        ui.input_mut(|input| {
            if has_keyboard {
                up += input.count_and_consume_key(Modifiers::NONE, Key::ArrowUp);
                down += input.count_and_consume_key(Modifiers::NONE, Key::ArrowDown);
            }
            up += input.num_accesskit_action_requests(id, Action::Increment);
            down += input.num_accesskit_action_requests(id, Action::Decrement);
            for request in input.accesskit_action_requests(id, Action::SetValue) {
                if let Some(ActionData::NumericValue(number)) = request.data {
                    asked = Some(number);
                }
            }
        });
        if let Some(number) = asked {
            return self.limits.nearest(self.unit().in_metres(number));
        }
        if up == down {
            return self.number;
        }
        let step = if self.limits.is_integer { 1.0 } else { self.speed };
        self.rounded(self.number + step * (up as f64 - down as f64), step)
    }
}

fn select_all(ui: &Ui, id: Id) {
    let mut state = TextEdit::load_state(ui.ctx(), id).unwrap_or_default();
    // The end is brought back to that of the text.
    let everything = CCursorRange::two(CCursor::new(0), CCursor::new(usize::from(u16::MAX)));
    state.cursor.set_char_range(Some(everything));
    state.store(ui.ctx(), id);
}
