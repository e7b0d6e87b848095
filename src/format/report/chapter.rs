//! The part of a report that is about one hypothesis, or about the common history.

use super::steps;
use crate::cancel::Cancel;
use crate::format::markup::{escaped, table};
use crate::format::quantities;
use crate::format::sheet::svg;
use crate::history::{Evaluation, Hypothesis, Specification};
use crate::measure::Quantities;
use crate::objects::{Objects, broken_steps, phase_dates};
use crate::sheet::{Caption, Drawing, Sheet, SheetError, usual_projections};
use crate::view::{Fill, Projection, View};
use crate::wording::capitalized;

pub(super) struct Chapter<'a> {
    hypothesis: Option<&'a Hypothesis>,
    name: &'a str,
    /// What links point to.
    anchor: String,
    history: Specification,
}

impl<'a> Chapter<'a> {
    pub fn new(specification: &'a Specification, index: Option<usize>) -> Self {
        let hypothesis = index.map(|index| &specification.hypotheses[index]);
        let name = match hypothesis {
            Some(hypothesis) => &hypothesis.name,
            None if specification.hypotheses.is_empty() => "The reconstruction",
            None => "Common history",
        };
        let anchor = index.map_or("common".into(), |index| format!("hypothesis-{}", index + 1));
        Self { hypothesis, name, anchor, history: specification.variant(index) }
    }

    /// Its line in the table of contents.
    pub fn entry(&self) -> String {
        let summary =
            self.hypothesis.map_or("what all hypotheses share".into(), Hypothesis::summary);
        let (name, summary) = (escaped(self.name), escaped(&summary));
        format!("<li><a href=\"#{}\" dir=\"auto\">{name}</a>: {summary}</li>\n", self.anchor)
    }

    pub fn write(
        &self,
        evaluation: &mut Evaluation,
        cancel: &Cancel,
        warnings: &mut Vec<String>,
    ) -> String {
        evaluation.update(&self.history);
        let objects = Objects::read(evaluation, evaluation.map());
        let mut own = Vec::from_iter(broken_steps(evaluation));
        let views = self.views(&objects);
        let mut figures = Vec::new();
        for view in &views {
            match Sheet::of(&objects, view, &self.caption(), cancel) {
                Ok((sheet, _)) => figures.push(sheet),
                Err(error) if view.name.is_empty() => own.push(error.to_string()),
                Err(error) => own.push(format!("{}: {error}", view.name)),
            }
        }
        let measured = match Quantities::of(&objects, evaluation.map(), cancel) {
            Ok(measured) => {
                own.extend(measured.warnings.iter().cloned());
                quantities::tables(&measured).iter().map(|it| table(it, "numbers")).collect()
            }
            Err(error) => {
                own.push(error.to_string());
                String::new()
            }
        };
        let steps = steps::write(evaluation, &self.anchor);
        let phase_plans =
            self.phase_plans(&views, &objects, evaluation, cancel).unwrap_or_else(|error| {
                own.push(format!("phase plans: {error}"));
                Vec::new()
            });
        own.dedup();

        let mut html =
            format!("<h2 id=\"{}\" dir=\"auto\">{}</h2>\n", self.anchor, escaped(self.name));
        if let Some(hypothesis) = self.hypothesis {
            html += &format!(
                "<p>Against the common history: {}.</p>\n",
                escaped(&hypothesis.summary())
            );
        }
        if self.history.steps().any(|step| !step.deleted && step.period.until.is_some()) {
            html += "<p>The views and the quantities hold all that was ever built, including what \
                     was taken down again. The phase plans show what stood together.</p>\n";
        }
        for warning in own {
            html += &format!("<p class=\"warning\">{}.</p>\n", escaped(&capitalized(&warning)));
            warnings.push(format!("{}: {warning}", self.name));
        }
        let sections = [
            ("Views", gallery(&figures)),
            ("Phase plans", gallery(&phase_plans)),
            ("Quantities", measured),
            ("Variables", self.variables()),
            ("Steps and their evidence", steps),
        ];
        for (heading, body) in sections.iter().filter(|(_, body)| !body.is_empty()) {
            html += &format!("<h3>{heading}</h3>\n{body}");
        }
        html
    }

    fn caption(&self) -> Caption {
        Caption { hypothesis: self.hypothesis.map(|it| it.name.clone()), date: None }
    }

    /// The saved ones, or else one of each kind.
    fn views(&self, objects: &Objects) -> Vec<View> {
        if !self.history.views.is_empty() {
            return self.history.views.clone();
        }
        let has_certainty = objects.parts.iter().any(|part| part.provenance.certainty.is_some());
        let has_dates = objects.parts.iter().any(|part| part.provenance.period.from.is_some());
        let view = |projection| {
            let fill = match projection {
                Projection::Plan { .. } | Projection::Axonometric { .. } if has_certainty => {
                    Fill::Certainty
                }
                Projection::Section { .. } if has_dates => Fill::Phase,
                _ => Fill::Plain,
            };
            View { fill, ..View::of(projection) }
        };
        usual_projections(objects.extent(), objects.unit).map(view).into()
    }

    /// At the height of the first plan among the views.
    fn phase_plans(
        &self,
        views: &[View],
        objects: &Objects,
        evaluation: &mut Evaluation,
        cancel: &Cancel,
    ) -> Result<Vec<Sheet>, SheetError> {
        let [usual, ..] = usual_projections(objects.extent(), objects.unit);
        let plan =
            views.iter().map(|it| it.projection).find(|it| matches!(it, Projection::Plan { .. }));
        let view = View { fill: Fill::Phase, ..View::of(plan.unwrap_or(usual)) };
        let mut drawings = Vec::new();
        for date in phase_dates(&self.history).into_iter().map(Some) {
            evaluation.update(&self.history.clone().at_date(date));
            let objects = Objects::read(evaluation, evaluation.map());
            match Drawing::new(&objects, view.projection, view.fill, cancel) {
                Ok(drawing) => drawings.push((drawing, Caption { date, ..self.caption() })),
                Err(SheetError::EmptyModel | SheetError::NothingInView) => {}
                Err(error) => return Err(error),
            }
        }
        if drawings.is_empty() { Ok(Vec::new()) } else { Sheet::series(&drawings, &view) }
    }

    fn variables(&self) -> String {
        let values = self.history.values();
        let mut rows = vec![vec!["Variable".to_owned(), "Value".to_owned()]];
        for variable in &self.history.variables {
            let value = match values.text(&variable.name) {
                Ok(value) if variable.formula.parse::<f64>().is_ok() => value,
                Ok(value) if variable.formula == value => value,
                Ok(value) => format!("{} = {value}", variable.formula),
                Err(error) => error.to_string(),
            };
            rows.push(vec![variable.name.clone(), value]);
        }
        if rows.len() > 1 { table(&rows, "variables") } else { String::new() }
    }
}

fn gallery(sheets: &[Sheet]) -> String {
    if sheets.is_empty() {
        return String::new();
    }
    let figures: String =
        sheets.iter().map(|it| format!("<figure>{}</figure>\n", svg::inline(it))).collect();
    format!("<div class=\"figures\">\n{figures}</div>\n")
}
