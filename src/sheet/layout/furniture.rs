//! The scale bar, the north arrow, the scale of heights and the legend.

use glam::{DVec2, dvec2};

use super::lettering::{centered, from_left, from_right, width};
use super::marks::BLACK;
use super::swatch::Swatch;
use super::{Layer, Mark};
use crate::sheet::Region;
use crate::unit::{Unit, decimal};

/// The size of labels, about 7 points.
pub(super) const LABEL: f64 = 2.5;
pub(super) const LEGEND_ROW: f64 = 6.5;
pub(super) const ARROW_RADIUS: f64 = 4.5;
const LONGEST_BAR: f64 = 60.0;
const SWATCH: DVec2 = dvec2(8.0, 4.0);

/// 1, 2, 5, 10, 20 and so on, from a power of ten.
pub(super) fn round_numbers(first_power: i32) -> impl Iterator<Item = f64> {
    (first_power..16).flat_map(|power| [1.0, 2.0, 5.0].map(|digit| digit * 10f64.powi(power)))
}

fn round_below(limit: f64) -> f64 {
    round_numbers(-12).take_while(|&number| number <= limit).last().unwrap_or(limit)
}

/// `magnification` is the millimetres on the sheet for a metre of the model.
pub(super) fn scale_bar(corner: DVec2, magnification: f64, unit: Unit) -> Vec<Mark> {
    let magnification = magnification * unit.metres();
    let length = round_below(LONGEST_BAR / magnification);
    let starts_with_two = format!("{length:e}").starts_with('2');
    let fields = if starts_with_two { 4 } else { 5 };
    let field = dvec2(length * magnification / f64::from(fields), 1.4);
    let start_of = |index: i32| corner + dvec2(field.x * f64::from(index), 0.0);
    let mut marks = Vec::new();
    for index in (0..fields).step_by(2) {
        marks.push(Mark::Area { region: Region::rectangle(start_of(index), field), color: BLACK });
    }
    let whole = Region::rectangle(corner, field.with_x(length * magnification));
    marks.push(Mark::outline(&whole, Layer::Notes));
    let number = |index: i32| decimal(length * f64::from(index) / f64::from(fields), 12);
    let are_crowded = (0..=fields).any(|index| width(&number(index), LABEL) + 1.5 > field.x);
    for index in (0..=fields).filter(|index| !are_crowded || index % fields == 0) {
        let mut text = number(index);
        let at = start_of(index) + dvec2(-width(&text, LABEL) / 2.0, field.y + 1.2);
        if index == fields {
            text = format!("{text} {}", unit.symbol());
        }
        marks.push(from_left(&text, at, LABEL));
    }
    marks
}

pub(super) fn north_arrow(center: DVec2, north: DVec2) -> Vec<Mark> {
    let half = |side: f64| {
        let corners = [dvec2(1.0, 0.0), dvec2(-0.5, 0.0), dvec2(-1.0, 0.42 * side)];
        Region::within([&corners.map(|it| center + north.rotate(it) * ARROW_RADIUS).to_vec()])
    };
    let letter = center + north * (ARROW_RADIUS + 2.2) - dvec2(0.0, 0.36 * 3.0);
    vec![
        Mark::Area { region: half(1.0), color: BLACK },
        Mark::outline(&half(1.0), Layer::Notes),
        Mark::outline(&half(-1.0), Layer::Notes),
        centered("N", letter, 3.0),
    ]
}

/// An upright line with round heights on it. `foot` is where the lowest height is on the sheet.
pub(super) fn heights(
    foot: DVec2,
    [low, high]: [f64; 2],
    magnification: f64,
    unit: Unit,
) -> Vec<Mark> {
    let (low, high) = (unit.count(low), unit.count(high));
    let magnification = magnification * unit.metres();
    let step = round_below(25.0 / magnification);
    let place = |height: f64| foot + dvec2(0.0, (height - low) * magnification);
    let (mut marks, mut lines) = (Vec::new(), vec![vec![place(low), place(high)]]);
    for count in (low / step - 1e-6).ceil() as i64..=(high / step + 1e-6).floor() as i64 {
        let height = count as f64 * step;
        lines.push(vec![place(height), place(height) - dvec2(1.2, 0.0)]);
        let label = format!("{} {}", decimal(height, 9), unit.symbol());
        marks.push(from_right(&label, place(height) - dvec2(2.2, 0.36 * LABEL), LABEL));
    }
    marks.push(Mark::lines(lines, Layer::Notes));
    marks
}

/// Where each entry of a legend begins: how far to the right, and in which row from the top.
pub(super) fn legend_places(swatches: &[Swatch], room: f64) -> Vec<(f64, usize)> {
    let (mut places, mut left, mut row) = (Vec::new(), 0.0, 0);
    for swatch in swatches {
        let needed = SWATCH.x + 2.0 + width(&swatch.label, LABEL);
        if left > 0.0 && left + needed > room {
            (left, row) = (0.0, row + 1);
        }
        places.push((left, row));
        left += needed + 6.0;
    }
    places
}

pub(super) fn legend_entry(swatch: &Swatch, corner: DVec2) -> [Mark; 4] {
    let region = Region::rectangle(corner, SWATCH);
    [
        Mark::Area { region: region.clone(), color: swatch.color },
        swatch.hatch(&region),
        Mark::outline(&region, Layer::Notes),
        from_left(&swatch.label, corner + dvec2(SWATCH.x + 2.0, 1.1), LABEL),
    ]
}
