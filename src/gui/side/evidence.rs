//! When the chosen steps hold, and what they rest on. A change goes to all of them, and leaves what
//! else each has.

use egui::{CollapsingHeader, TextEdit, Ui};

use crate::document::Document;
use crate::gui::fields::{self, TextField};
use crate::gui::theme::bold;
use crate::history::{Certainty, Evidence, Period, Step, Year};
use crate::wording::capitalized;

/// Stands for a value in which the steps differ.
const MIXED: &str = "mixed";

pub(super) fn show(ui: &mut Ui, steps: &[Step], document: &mut Document) {
    let is_told =
        |step: &Step| step.period != Period::default() || step.evidence != Evidence::default();
    let is_open = steps.len() > 1 || steps.iter().any(is_told);
    let header = CollapsingHeader::new(bold("Dates and evidence")).default_open(is_open);
    header.show_unindented(ui, |ui| {
        fields::row(ui, "Period", "Both years count. Write 1150, or 300 BCE.", |ui| {
            period_end(ui, End::From, steps, document);
            period_end(ui, End::Until, steps, document);
        });
        ui.horizontal(|ui| certainty(ui, steps, document));
        let source = shared(steps, |step| step.evidence.source.clone());
        if let Some(source) = free_text(ui, "Source", source, 1) {
            change(document, steps, "Change source", |step| step.evidence.source = source.clone());
        }
        let note = shared(steps, |step| step.evidence.note.clone());
        if let Some(note) = free_text(ui, "Note", note, 2) {
            change(document, steps, "Change note", |step| step.evidence.note = note.clone());
        }
    });
}

/// The value that all the steps have, unless they differ.
fn shared<T: PartialEq>(steps: &[Step], value_of: impl Fn(&Step) -> T) -> Option<T> {
    let first = value_of(steps.first()?);
    steps.iter().all(|step| value_of(step) == first).then_some(first)
}

fn change(document: &mut Document, steps: &[Step], name: &str, change: impl Fn(&mut Step)) {
    let ids: Vec<_> = steps.iter().map(Step::id).collect();
    document.change_steps(&ids, name, change);
}

fn certainty(ui: &mut Ui, steps: &[Step], document: &mut Document) {
    let of_all = shared(steps, |step| step.evidence.certainty);
    for certainty in Certainty::ALL {
        let is_chosen = of_all == Some(Some(certainty));
        if ui.selectable_label(is_chosen, capitalized(certainty.word())).clicked() {
            let new = if is_chosen { None } else { Some(certainty) };
            change(document, steps, "Change certainty", |step| step.evidence.certainty = new);
        }
    }
    if of_all.is_none() {
        ui.weak(MIXED);
    }
}

/// Returns the text whenever a key changes it.
fn free_text(ui: &mut Ui, name: &str, shared: Option<String>, rows: usize) -> Option<String> {
    let hint = match shared {
        Some(_) => name.to_owned(),
        None => format!("{name}: {MIXED}; typing replaces them all"),
    };
    let mut text = shared.unwrap_or_default();
    let field =
        if rows == 1 { TextEdit::singleline(&mut text) } else { TextEdit::multiline(&mut text) };
    let field = field.id_salt(name).hint_text(hint).desired_rows(rows).desired_width(f32::INFINITY);
    ui.add(field).accessible_name(name).changed().then_some(text)
}

#[derive(Clone, Copy, Debug)]
enum End {
    From,
    Until,
}

impl End {
    fn of(self, period: Period) -> Option<Year> {
        match self {
            Self::From => period.from,
            Self::Until => period.until,
        }
    }

    fn moved(self, period: Period, year: Option<Year>) -> Result<Period, String> {
        let moved = match self {
            Self::From => Period::new(year, period.until),
            Self::Until => Period::new(period.from, year),
        };
        moved.map_err(|why| why.to_string())
    }
}

fn period_end(ui: &mut Ui, end: End, steps: &[Step], document: &mut Document) {
    let current = match shared(steps, |step| end.of(step.period)) {
        Some(Some(year)) => year.to_string(),
        Some(None) => String::new(),
        None => MIXED.into(),
    };
    let read = |typed: &str| {
        let year = fields::read_year(typed)?;
        for step in steps {
            match end.moved(step.period, year) {
                Err(why) if steps.len() > 1 => return Err(format!("in step {}, {why}", step.id())),
                Err(why) => return Err(why),
                Ok(_) => {}
            }
        }
        Ok(year)
    };
    let name = format!("{end:?}");
    let hint = name.to_lowercase();
    if let Some(year) = TextField::new(&name, &current).hint(&hint).width(86.0).read(ui, read) {
        change(document, steps, "Change period", |step| {
            step.period = end.moved(step.period, year).unwrap_or(step.period);
        });
    }
}
