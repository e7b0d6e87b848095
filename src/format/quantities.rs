//! Quantities as JSON, as CSV, and as tables for people.

use serde_json::{Value as Json, json};

use crate::history::{Certainty, Year};
use crate::measure::{Amount, Quantities};
use crate::objects::{Dimension, certainty_word};
use crate::unit::decimal;
use crate::wording::{capitalized, printable};

/// Beyond these places there is only the noise of rounding.
const PLACES: usize = 9;

pub(crate) fn json(quantities: &Quantities) -> Json {
    let rounded = |number: f64| decimal(number, PLACES).parse().unwrap_or(number);
    let with = |mut entry: Json, amount: &Amount| {
        entry["volume"] = json!(amount.volume.map(rounded));
        entry["area"] = json!(rounded(amount.area));
        entry["complete"] = json!(amount.defect.is_none());
        entry
    };
    let objects = quantities.objects.iter().map(|(object, amount)| {
        let provenance = &object.provenance;
        let entry = json!({
            "name": object.name,
            "step": provenance.step.0,
            "from": provenance.period.from.map(Year::number),
            "until": provenance.period.until.map(Year::number),
            "certainty": provenance.certainty.map(Certainty::word),
            "source": provenance.source(),
        });
        with(entry, amount)
    });
    let phases = quantities.phases.iter();
    let phases =
        phases.map(|(phase, it)| with(json!({"from": phase.year().map(Year::number)}), it));
    let certainties = quantities.certainties.iter();
    let certainties =
        certainties.map(|(key, it)| with(json!({"certainty": key.map(Certainty::word)}), it));
    let rooms = quantities.rooms.iter();
    let rooms = rooms
        .map(|it| json!({"name": it.name, "level": rounded(it.level), "area": rounded(it.area)}));
    let mut all = with(json!({"unit": quantities.unit.symbol()}), &quantities.total);
    all["objects"] = objects.collect();
    all["phases"] = phases.collect();
    all["certainties"] = certainties.collect();
    all["rooms"] = rooms.collect();
    let dimension = |(dimension, value): &(Dimension, Option<f64>)| {
        let kind = if dimension.is_angle { "angle" } else { "distance" };
        let (name, step) = (dimension.name(), dimension.step.0);
        json!({"name": name, "step": step, "kind": kind, "value": value.map(rounded)})
    };
    all["dimensions"] = quantities.dimensions.iter().map(dimension).collect();
    all["warnings"] = json!(quantities.warnings);
    all
}

pub(crate) fn csv(quantities: &Quantities) -> String {
    let mut csv =
        String::from("kind,name,volume,area,unit,complete,from,until,certainty,source,level\r\n");
    let number = |number: f64| decimal(number, PLACES);
    let year = |year: Option<Year>| year.map(|it| it.number().to_string()).unwrap_or_default();
    let word = |certainty: Option<Certainty>| certainty.map(Certainty::word).unwrap_or_default();
    let mut row = |kind: &str, name: &str, amount: &Amount, rest: [&str; 5]| {
        let (volume, area) = (amount.volume.map(number).unwrap_or_default(), number(amount.area));
        let (unit, is_complete) = (quantities.unit.symbol(), amount.defect.is_none());
        csv += &format!(
            "{kind},{},{volume},{area},{unit},{is_complete},{}\r\n",
            cell(name),
            rest.join(",")
        );
    };
    row("total", "", &quantities.total, [""; 5]);
    for (object, amount) in &quantities.objects {
        let provenance = &object.provenance;
        let (from, until) = (year(provenance.period.from), year(provenance.period.until));
        let rest = [&from, &until, word(provenance.certainty), &cell(&provenance.source()), ""];
        row("object", &object.name, amount, rest);
    }
    for (phase, amount) in &quantities.phases {
        row("phase", &phase.to_string(), amount, [&year(phase.year()), "", "", "", ""]);
    }
    for (certainty, amount) in &quantities.certainties {
        row("certainty", certainty_word(*certainty), amount, ["", "", word(*certainty), "", ""]);
    }
    for room in &quantities.rooms {
        let amount = Amount { area: room.area, ..Amount::default() };
        row("room", &room.name, &amount, ["", "", "", "", &number(room.level)]);
    }
    csv
}

/// Users' text, in a way that a spreadsheet never takes as a formula.
fn cell(text: &str) -> String {
    let text = printable(text);
    let guard = if text.trim_start().starts_with(['=', '+', '-', '@']) { "'" } else { "" };
    format!("\"{guard}{}\"", text.replace('"', "\"\""))
}

/// The first row holds the headings. In every row, the last two cells are numbers.
pub(super) type Table = Vec<Vec<String>>;

pub(super) fn tables(quantities: &Quantities) -> Vec<Table> {
    let unit = quantities.unit.symbol();
    let total = &quantities.total;
    let volume_places = places(total.volume.unwrap_or(0.0));
    let area_places = places(total.area);
    let row = |labels: &[&str], amount: &Amount| -> Vec<String> {
        let volume = match (amount.volume, amount.defect) {
            (None, _) => "none".into(),
            (Some(volume), None) => format!("{volume:.volume_places$}"),
            (Some(volume), Some(_)) => format!("at least {volume:.volume_places$}"),
        };
        labels
            .iter()
            .map(|it| printable(it))
            .chain([volume, format!("{:.area_places$}", amount.area)])
            .collect()
    };
    let headings = |labels: &[&str]| -> Vec<String> {
        let numbers = [format!("Volume ({unit}³)"), format!("Area ({unit}²)")];
        labels.iter().map(|&label| label.to_owned()).chain(numbers).collect()
    };

    let mut objects = vec![headings(&["Object", "Dates", "Certainty"])];
    for (object, amount) in &quantities.objects {
        let (period, certainty) = (object.provenance.period, object.provenance.certainty);
        objects.push(row(&[&object.name, &period.to_string(), certainty_word(certainty)], amount));
    }
    objects.push(row(&["In all", "", ""], total));
    let mut phases = vec![headings(&["Phase"])];
    for (phase, amount) in &quantities.phases {
        phases.push(row(&[&capitalized(&phase.to_string())], amount));
    }
    let mut certainties = vec![headings(&["Certainty"])];
    for (certainty, amount) in &quantities.certainties {
        certainties.push(row(&[&capitalized(certainty_word(*certainty))], amount));
    }
    let mut rooms =
        vec![vec!["Room".into(), format!("Level ({unit})"), format!("Floor ({unit}²)")]];
    for room in &quantities.rooms {
        rooms.push(vec![
            printable(&room.name),
            format!("{:.2}", room.level),
            format!("{:.2}", room.area),
        ]);
    }
    let mut dimensions =
        vec![vec!["Dimension".into(), format!("Distance ({unit})"), "Angle (°)".into()]];
    for (dimension, value) in &quantities.dimensions {
        let mut cells = [value.map_or("lost".into(), |it| format!("{it:.3}")), String::new()];
        if dimension.is_angle {
            cells.reverse();
        }
        dimensions.push([printable(&dimension.name())].into_iter().chain(cells).collect());
    }
    [objects, phases, certainties, rooms, dimensions]
        .into_iter()
        .filter(|table| table.len() > 1)
        .collect()
}

/// Two decimals, or as many as give a small total four digits.
fn places(total: f64) -> usize {
    if total > 0.0 { (3.0 - total.log10().floor()).clamp(2.0, 9.0) as usize } else { 2 }
}

pub(crate) fn text(quantities: &Quantities) -> String {
    tables(quantities).iter().map(aligned).collect::<Vec<_>>().join("\n")
}

fn aligned(table: &Table) -> String {
    let columns = table[0].len();
    let width = |column: usize| table.iter().map(|row| row[column].chars().count()).max();
    // A very long name pushes its own row aside, and leaves the others.
    let widths: Vec<_> = (0..columns).map(|column| width(column).unwrap_or(0).min(60)).collect();
    let line = |row: &Vec<String>| {
        let cell = |(column, text): (usize, &String)| match widths[column] {
            width if column + 2 < columns => format!("{text:<width$}"),
            width => format!("{text:>width$}"),
        };
        row.iter().enumerate().map(cell).collect::<Vec<_>>().join("  ") + "\n"
    };
    table.iter().map(line).collect()
}
