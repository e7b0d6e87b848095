//! The scale and the size of a sheet, and what goes where on it.

use glam::{DVec2, dvec2};

use super::furniture::{self, ARROW_RADIUS, LABEL, LEGEND_ROW, round_numbers};
use super::lettering::{from_left, from_right, wrapped};
use super::swatch::Swatch;
use super::{Layer, Mark, dimensions};
use crate::cancel::Cancel;
use crate::history::Year;
use crate::objects::Objects;
use crate::sheet::{Bounds, Drawing, SheetError};
use crate::unit::{Unit, decimal};
use crate::view::{Bearing, Paper, Projection, View};
use crate::wording::{capitalized, printable, shortened};

// All in millimetres.
const MARGIN: f64 = 10.0;
const LEAST_WIDTH: f64 = 120.0;
/// PDF allows little more.
const LONGEST_SIDE: f64 = 5000.0;
const TITLE: f64 = 4.0;
const DETAIL: f64 = 2.8;
const LEADING: f64 = 1.45;
/// Between the drawing and its title.
const GAP: f64 = 7.0;
const SCALE_BAR_ROW: f64 = 10.0;
/// To the left of an upright view for its heights, and above it for the points of the compass.
const UPRIGHT_ROOM: DVec2 = dvec2(16.0, 5.0);
/// To the right of the title.
const ARROW_ROOM: f64 = 20.0;

/// In letters.
const LONGEST_NAME: usize = 300;

/// Which state of which document a sheet shows.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Caption {
    pub hypothesis: Option<String>,
    pub date: Option<Year>,
}

#[derive(Clone, Debug)]
pub(crate) struct Sheet {
    pub title: String,
    pub size: DVec2,
    /// In the order in which they are painted.
    pub marks: Vec<(Layer, Mark)>,
    /// The N of 1:N.
    pub scale: f64,
    pub unit: Unit,
    /// One point, on the sheet and in the drawing.
    anchor: (DVec2, DVec2),
    site_offset: DVec2,
}

impl Sheet {
    /// A sheet by itself, and the warnings of its drawing.
    pub fn of(
        objects: &Objects,
        view: &View,
        caption: &Caption,
        cancel: &Cancel,
    ) -> Result<(Self, Vec<String>), SheetError> {
        let drawing = Drawing::new(objects, view.projection, view.fill, cancel)?;
        Ok((Self::framed(&drawing, drawing.bounds, view, caption)?, drawing.warnings))
    }

    /// Sheets with one scale and one frame, which can be laid over one another.
    pub fn series(drawings: &[(Drawing, Caption)], view: &View) -> Result<Vec<Self>, SheetError> {
        let bounds = drawings.iter().map(|(drawing, _)| drawing.bounds).reduce(Bounds::union);
        let bounds = bounds.ok_or(SheetError::EmptyModel)?;
        let all = |view: &View| -> Result<Vec<_>, _> {
            drawings
                .iter()
                .map(|(drawing, caption)| Self::framed(drawing, bounds, view, caption))
                .collect()
        };
        let sheets = all(view)?;
        let smallest = sheets.iter().map(|sheet| sheet.scale).fold(0.0, f64::max);
        if sheets.iter().all(|sheet| sheet.scale == smallest) {
            return Ok(sheets);
        }
        all(&View { scale: Some(smallest), ..view.clone() })
    }

    /// Room is left for all that is within `bounds`.
    fn framed(
        drawing: &Drawing,
        bounds: Bounds,
        view: &View,
        caption: &Caption,
    ) -> Result<Self, SheetError> {
        let is_cut = !drawing.cut.is_empty();
        let swatches = drawing.fills.iter().map(|&(key, _)| Swatch::of(key, is_cut)).collect();
        let page = Page { drawing, bounds, view, caption, swatches };
        let scale = match view.scale {
            Some(scale) => scale,
            None => page.largest_scale(Some(view.paper.unwrap_or(Paper::A4)))?,
        };
        match page.size(scale, view.paper) {
            Some(size) => Ok(page.compose(scale, size)),
            None => {
                let fitting = page.largest_scale(view.paper)?;
                Err(SheetError::DoesNotFit { scale, paper: view.paper, fitting })
            }
        }
    }

    /// The millimetres on the sheet for a metre of the model.
    pub fn magnification(&self) -> f64 {
        magnification(self.scale)
    }

    /// A point of the sheet in survey coordinates, counted in the document's unit.
    pub fn to_model(&self, point: DVec2) -> DVec2 {
        let drawn = (point - self.anchor.0) / self.magnification() + self.anchor.1;
        (drawn + self.site_offset) / self.unit.metres()
    }

    /// So many millimetres of the sheet as a length of the model, counted in the document's unit.
    pub fn length_in_model(&self, millimetres: f64) -> f64 {
        millimetres / self.magnification() / self.unit.metres()
    }

    fn to_paper(&self, point: DVec2) -> DVec2 {
        (point - self.anchor.1) * self.magnification() + self.anchor.0
    }
}

fn magnification(scale: f64) -> f64 {
    1000.0 / scale
}

/// What a view without a name is called.
fn title(projection: Projection, drawing: &Drawing) -> String {
    let (unit, is_uncut) = (drawing.unit, drawing.cut.is_empty() && drawing.cut_lines.is_empty());
    match projection {
        Projection::Plan { .. } if is_uncut => "Plan from above".into(),
        Projection::Plan { height } => format!("Plan at {}", unit.length(height)),
        Projection::Section { x, z, looking } => {
            let place = match looking {
                Bearing::NORTH | Bearing::SOUTH => format!("at z = {}", unit.length(z)),
                Bearing::EAST | Bearing::WEST => format!("at x = {}", unit.length(x)),
                _ => format!("through x = {}, z = {}", unit.length(x), unit.length(z)),
            };
            format!("Section {place}, looking {looking}")
        }
        Projection::Elevation { from } => match from.name() {
            Some(side) => capitalized(&format!("{side} elevation")),
            None => format!("Elevation from {from}"),
        },
        Projection::Axonometric { from, .. } => match from.name() {
            Some(side) => format!("Axonometric view from the {side}"),
            None => format!("Axonometric view from {from}"),
        },
    }
}

struct Page<'a> {
    drawing: &'a Drawing,
    bounds: Bounds,
    view: &'a View,
    caption: &'a Caption,
    swatches: Vec<Swatch>,
}

impl Page<'_> {
    /// The direction to the right, if the view is upright.
    fn rightward(&self) -> Option<Bearing> {
        match self.view.projection {
            Projection::Section { looking, .. } => Some(looking.turned(90.0)),
            Projection::Elevation { from } => Some(from.turned(-90.0)),
            Projection::Plan { .. } | Projection::Axonometric { .. } => None,
        }
    }

    fn title(&self) -> String {
        match self.view.name.trim() {
            "" => title(self.view.projection, self.drawing),
            name => printable(&shortened(name, LONGEST_NAME)),
        }
    }

    /// The lines of the title and of the details under it, each with its size.
    fn text_lines(&self, scale: f64, page_width: f64) -> Vec<(String, f64)> {
        let mut details = Vec::new();
        if !self.view.name.trim().is_empty() {
            details.push(title(self.view.projection, self.drawing));
        }
        details.extend(self.caption.hypothesis.iter().map(|it| shortened(it, LONGEST_NAME)));
        details.extend(self.caption.date.map(|year| format!("As in {}", year.in_full())));
        let holds = match self.view.projection {
            Projection::Axonometric { .. } => " in the plane of the sheet",
            _ => "",
        };
        details.push(format!("Scale 1:{}{holds}", decimal(scale, 3)));
        let room = page_width - 2.0 * MARGIN - ARROW_ROOM;
        let lines =
            |text: String, size| wrapped(&text, size, room).into_iter().map(move |it| (it, size));
        lines(self.title(), TITLE).chain(lines(details.join(" · "), DETAIL)).collect()
    }

    /// From the lower edge of the sheet to the top of the title.
    fn footer_height(&self, scale: f64, page_width: f64) -> f64 {
        let text: f64 = self.text_lines(scale, page_width).iter().map(|it| it.1 * LEADING).sum();
        let places = furniture::legend_places(&self.swatches, page_width - 2.0 * MARGIN);
        let legend_rows = places.last().map_or(0, |&(_, row)| row + 1);
        MARGIN + legend_rows as f64 * LEGEND_ROW + SCALE_BAR_ROW + text
    }

    /// The size of the drawing with what stands around it.
    fn figure(&self, scale: f64) -> DVec2 {
        let around = if self.rightward().is_some() { UPRIGHT_ROOM } else { DVec2::ZERO };
        self.bounds.size() * magnification(scale) + around
    }

    /// Nothing if the drawing does not fit.
    fn size(&self, scale: f64, paper: Option<Paper>) -> Option<DVec2> {
        let figure = self.figure(scale);
        let least_width = figure.x + 2.0 * MARGIN;
        let least_height = |width| self.footer_height(scale, width) + GAP + figure.y + MARGIN;
        let Some([short, long]) = paper.map(Paper::sides) else {
            let width = least_width.max(LEAST_WIDTH);
            let size = (dvec2(width, least_height(width)) - 1e-6).ceil();
            return (size.max_element() <= LONGEST_SIDE).then_some(size);
        };
        let mut sizes = [dvec2(short, long), dvec2(long, short)];
        if figure.x > figure.y {
            sizes.reverse();
        }
        sizes.into_iter().find(|size| size.x >= least_width && size.y >= least_height(size.x))
    }

    fn largest_scale(&self, paper: Option<Paper>) -> Result<f64, SheetError> {
        round_numbers(0).find(|&it| self.size(it, paper).is_some()).ok_or(SheetError::NoRoom)
    }

    fn compose(&self, scale: f64, size: DVec2) -> Sheet {
        let footer = self.footer_height(scale, size.x);
        let field = Bounds { low: dvec2(MARGIN, footer + GAP), high: size - MARGIN };
        let mut corner = field.low + (field.size() - self.figure(scale)) / 2.0;
        if self.rightward().is_some() {
            corner.x += UPRIGHT_ROOM.x;
        }
        let mut sheet = Sheet {
            title: self.title(),
            size,
            marks: Vec::new(),
            scale,
            unit: self.drawing.unit,
            anchor: (corner, self.bounds.low),
            site_offset: self.drawing.site_offset,
        };
        let mut marks = self.drawn(&sheet);
        let notes = self.bearings(&sheet, footer).into_iter().chain(self.footer(&sheet, footer));
        marks.extend(notes.map(|mark| (Layer::Notes, mark)));
        marks.retain(|(_, mark)| !mark.is_empty());
        marks.sort_by_key(|&(layer, _)| layer);
        sheet.marks = marks;
        sheet
    }

    fn drawn(&self, sheet: &Sheet) -> Vec<(Layer, Mark)> {
        let place = |point: DVec2| sheet.to_paper(point);
        let Drawing { cut, cut_lines, fills, lines, .. } = self.drawing;
        let mut marks = vec![(Layer::Cut, Mark::outline(&cut.placed(place), Layer::Cut))];
        for (layer, polylines) in [(Layer::Seen, lines), (Layer::CutOpen, cut_lines)] {
            let placed = polylines.iter().map(|it| it.iter().copied().map(place).collect());
            marks.push((layer, Mark::lines(placed.collect(), layer)));
        }
        for ((_, region), swatch) in fills.iter().zip(&self.swatches) {
            let region = region.placed(place);
            marks.push((Layer::Hatch, swatch.hatch(&region)));
            if fills.len() > 1 && !cut.is_empty() {
                marks.push((Layer::Hatch, Mark::outline(&region, Layer::Seen)));
            }
            marks.push((Layer::Fill, Mark::Area { region, color: swatch.color }));
        }
        let measured = self.drawing.dimensions.iter().flat_map(|it| dimensions::marks(it, place));
        marks.extend(measured.map(|mark| (Layer::Dimensions, mark)));
        marks
    }

    /// The north arrow or, in an upright view, the heights and the directions of its two ends.
    fn bearings(&self, sheet: &Sheet, footer: f64) -> Vec<Mark> {
        let Some(rightward) = self.rightward() else {
            let center =
                dvec2(sheet.size.x - MARGIN - ARROW_ROOM / 2.0 + 2.0, footer - 2.0 * ARROW_RADIUS);
            let north = self.drawing.north.try_normalize();
            return north.map_or(Vec::new(), |north| furniture::north_arrow(center, north));
        };
        let [low, high] = [self.bounds.low, self.bounds.high].map(|point| sheet.to_paper(point));
        let range = [self.bounds.low.y, self.bounds.high.y];
        let foot = low - dvec2(5.0, 0.0);
        let range = range.map(|height| height + sheet.site_offset.y);
        let mut marks = furniture::heights(foot, range, sheet.magnification(), sheet.unit);
        if high.x - low.x > 6.0 * LABEL {
            let above = high.y + 2.5;
            marks.push(from_left(rightward.turned(180.0).initials(), low.with_y(above), LABEL));
            marks.push(from_right(rightward.initials(), high.with_y(above), LABEL));
        }
        marks
    }

    fn footer(&self, sheet: &Sheet, top: f64) -> Vec<Mark> {
        let (mut marks, mut at) = (Vec::new(), dvec2(MARGIN, top));
        for (line, size) in self.text_lines(sheet.scale, sheet.size.x) {
            marks.push(from_left(&line, at - dvec2(0.0, size), size));
            at.y -= size * LEADING;
        }
        at.y -= SCALE_BAR_ROW;
        marks.extend(furniture::scale_bar(at + DVec2::Y, sheet.magnification(), sheet.unit));
        let places = furniture::legend_places(&self.swatches, sheet.size.x - 2.0 * MARGIN);
        for (swatch, (left, row)) in self.swatches.iter().zip(places) {
            let corner = at + dvec2(left, -LEGEND_ROW * (row + 1) as f64);
            marks.extend(furniture::legend_entry(swatch, corner));
        }
        marks
    }
}
