//! Cells, events and time along the history. A click chooses the step.

use egui::Ui;
use egui_plot::{Bar, BarChart, Corner, Legend, Line, Plot, PlotUi, VLine};

use crate::document::{Document, StepFigures};
use crate::event::Event;
use crate::gui::theme::Colors;
use crate::picture::Ink;
use crate::wording::capitalized;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
enum Kind {
    #[default]
    Cells,
    Events,
    Time,
}

#[derive(Default)]
pub(super) struct Charts {
    kind: Kind,
}

impl Charts {
    pub fn show(&mut self, ui: &mut Ui, document: &mut Document) {
        ui.horizontal(|ui| {
            for (kind, label) in [
                (Kind::Cells, "Cells after each step"),
                (Kind::Events, "Events on cells"),
                (Kind::Time, "Time per step"),
            ] {
                ui.selectable_value(&mut self.kind, kind, label);
            }
        });
        let Some(figures) = document.figures() else {
            ui.weak("Counting…");
            return;
        };
        let at =
            |x: f64| Some(x.round()).filter(|&x| x >= 0.0).and_then(|x| figures.get(x as usize));
        let (colors, chosen) =
            (Colors::of(ui), figures.iter().position(|it| document.chosen_steps.contains(&it.id)));
        let plot = Plot::new(self.kind)
            .legend(Legend::default().position(Corner::LeftTop))
            .include_y(0.0)
            .grid_color(colors.weak().gamma_multiply(0.35))
            .allow_scroll(false)
            .show_x(false)
            .x_axis_label("Step")
            .x_axis_formatter(|mark, _| {
                at(mark.value)
                    .filter(|_| mark.value.fract() == 0.0)
                    .map(|it| it.id.to_string())
                    .unwrap_or_default()
            });
        let shown = plot.show(ui, |plot| {
            self.kind.draw(plot, &figures, colors);
            chosen
                .into_iter()
                .for_each(|at| plot.vline(VLine::new("", at as f64).color(colors.accent)));
            plot.pointer_coordinate()
        });
        if let Some(step) =
            shown.inner.filter(|_| shown.response.clicked()).and_then(|pointer| at(pointer.x))
        {
            document.choose_step(step.id, false, false);
        }
        shown.response.accessible_name("Chart");
    }
}

impl Kind {
    fn draw(self, plot: &mut PlotUi<'_>, figures: &[StepFigures], colors: Colors) {
        let steps = || (0..).map(f64::from).zip(figures);
        match self {
            Self::Cells => {
                for (cell, name) in (0..).zip(["Vertices", "Edges", "Faces", "Volumes"]) {
                    let points: Vec<_> =
                        steps().map(|(x, it)| [x, it.cells[usize::from(cell)] as f64]).collect();
                    plot.line(
                        Line::new(name, points).color(colors.ink(Ink::Link(cell))).width(2.0),
                    );
                }
            }
            Self::Events => {
                for (at, event) in Event::ALL
                    .into_iter()
                    .enumerate()
                    .filter(|&(_, event)| event != Event::NoEffect)
                {
                    let bar = |(x, it): (f64, &StepFigures)| {
                        Bar::new(x, it.events[at] as f64)
                            .base_offset(it.events[..at].iter().sum::<usize>() as f64)
                    };
                    let bars = steps().filter(|(_, it)| it.events[at] > 0).map(bar).collect();
                    plot.bar_chart(
                        BarChart::new(capitalized(&event.to_string()), bars)
                            .color(colors.ink(Ink::Event(event))),
                    );
                }
            }
            Self::Time => {
                let bars = steps().map(|(x, it)| Bar::new(x, it.milliseconds)).collect();
                plot.bar_chart(BarChart::new("Milliseconds", bars).color(colors.accent));
            }
        }
    }
}
