//! Points as a table of text: XYZ, PTS, and the CSV of total stations.

use glam::DVec3;

use super::scan;
use crate::format::error::{FormatError, Read};
use crate::format::lines::{Line, number, truncated};
use crate::format::text;
use crate::gmap::Color;
use crate::reference::{Content, ScanBuilder};
use crate::wording::count;

/// So many rows tell what the columns are.
const SAMPLE: usize = 500;
/// A table begins within so many lines.
const LONGEST_PREAMBLE: usize = 50;

const POSITION_NAMES: [&[&str]; 3] = [
    &["x", "e", "east", "easting"],
    &["y", "n", "north", "northing"],
    &["z", "h", "height", "elevation", "elev", "level", "altitude"],
];
const COLOR_NAMES: [&[&str]; 3] =
    [&["r", "red", "rf"], &["g", "green", "gf"], &["b", "blue", "bf"]];

pub(super) fn read(bytes: &[u8]) -> Read<Content> {
    let mut notes = Vec::new();
    let text = text::decode(bytes, &mut notes)?;
    let lines = (1..).zip(text.lines()).filter(|(_, line)| !is_blank(line));
    let first_row = |(at, (_, line)): (usize, (usize, &str))| Some((at, Separator::of_row(line)?));
    let beginning = lines.clone().take(LONGEST_PREAMBLE);
    let Some((start, separator)) = beginning.clone().enumerate().find_map(first_row) else {
        return Err(why_no_points(beginning));
    };
    let preamble: Vec<_> = lines.clone().take(start).map(|(_, line)| line).collect();
    let rows = lines.skip(start).filter(|(_, line)| !is_comment(line));
    let sample: Vec<Vec<_>> = rows
        .clone()
        .take(SAMPLE)
        .map(|(_, row)| separator.split(row).map(number).collect())
        .collect();
    let named = preamble.iter().rev().find_map(|header| Columns::named(header, separator, &sample));
    // In PTS, each run of points begins with its count.
    let count_in = |line: &str| line.trim().parse::<usize>().ok();
    let mut announced = preamble.last().and_then(|line| count_in(line));
    let understood = usize::from(named.is_some()) + usize::from(announced.is_some());
    let above = preamble.iter().filter(|line| !is_comment(line)).count();
    if above > understood {
        notes.push(format!("skipped: {} above the first point", count(above - understood, "line")));
    }
    let columns = named.unwrap_or_else(|| Columns::guessed(&sample, &mut notes));

    let (mut builder, mut cells) = (ScanBuilder::default(), Vec::new());
    for (number, row) in rows {
        if let Some((total, more)) = announced.as_mut().zip(count_in(row)) {
            *total = total.saturating_add(more);
            continue;
        }
        cells.clear();
        cells.extend(separator.split(row));
        if cells.first().is_some_and(|first| is_total(first)) {
            notes.push(format!("skipped: the totals in line {number}"));
            continue;
        }
        columns.read(&Line { number, text: row.into() }, &cells, &mut builder)?;
    }
    if let Some(total) = announced.filter(|&total| total > builder.len()) {
        return Err(truncated(&format!("point {} of {total}", builder.len() + 1)));
    }
    let mut content = scan::finish(builder)?;
    content.notes.append(&mut notes);
    Ok(content)
}

fn why_no_points<'a>(lines: impl Iterator<Item = (usize, &'a str)>) -> FormatError {
    for (number, line) in lines {
        let mut cells = SEPARATORS.into_iter().flat_map(|separator| separator.split(line));
        // They are not read, since `1.234` could then be either of two numbers.
        if let Some(cell) = cells.find(|cell| has_marks_between_thousands(cell)) {
            let advice = "save the table without them";
            let message = format!("`{cell}` has marks between its thousands: {advice}");
            return FormatError::new(message).at_line(number);
        }
    }
    FormatError::new("the file has no points: a row needs three numbers, for X, Y and Z")
}

/// As in `4,462,710.25`, `4.462.710,25` or `4 462 710`.
fn has_marks_between_thousands(cell: &str) -> bool {
    let is_mark = |letter: char| matches!(letter, ',' | '.' | '\'') || letter.is_whitespace();
    let groups: Vec<_> = cell.trim_start_matches('-').split(is_mark).collect();
    let is_digits = |group: &&str| group.bytes().all(|byte| byte.is_ascii_digit());
    let [first, thousands @ .., _] = &groups[..] else { return false };
    groups.iter().all(is_digits)
        && (1..=3).contains(&first.len())
        && (1..=4).contains(&thousands.len())
        && thousands.iter().all(|group| group.len() == 3)
}

/// A spreadsheet writes an empty row as its separators.
fn is_blank(line: &str) -> bool {
    line.chars().all(|letter| letter.is_whitespace() || matches!(letter, ',' | ';' | '"'))
}

fn is_total(first_cell: &str) -> bool {
    ["total", "totals", "sum"].iter().any(|word| first_cell.eq_ignore_ascii_case(word))
}

fn is_comment(line: &str) -> bool {
    let line = line.trim_start();
    // A spreadsheet writes a cell that it could not work out as `#N/A` or `#REF!`.
    let is_error = ["#N/A", "#REF!", "#DIV/0!", "#VALUE!", "#NUM!", "#NAME?"]
        .iter()
        .any(|it| line.starts_with(it));
    line.starts_with('#') && !is_error || line.starts_with("//")
}

/// Nothing for any run of white space.
#[derive(Clone, Copy)]
struct Separator(Option<char>);

/// A comma comes late, as it may be a decimal one.
const SEPARATORS: [Separator; 5] = [
    Separator(Some(';')),
    Separator(Some('\t')),
    Separator(Some('|')),
    Separator(None),
    Separator(Some(',')),
];

impl Separator {
    /// The one that parts a line into mostly numbers, three of them at least.
    fn of_row(line: &str) -> Option<Self> {
        let fits = |separator: &Self| {
            let cells: Vec<_> = separator.split(line).collect();
            let numbers = cells.iter().filter(|cell| number(cell).is_some()).count();
            numbers >= 3 && (separator.0.is_some() || 2 * numbers >= cells.len())
        };
        SEPARATORS.into_iter().filter(|_| !is_comment(line)).find(fits)
    }

    fn split(self, line: &str) -> impl Iterator<Item = &str> {
        let mut is_quoted = false;
        let parts = move |letter: char| {
            is_quoted ^= letter == '"';
            !is_quoted && self.0.map_or(letter.is_whitespace(), |own| letter == own)
        };
        let cells = line.split(parts).filter(move |cell| self.0.is_some() || !cell.is_empty());
        cells.map(|cell| cell.trim().trim_matches('"').trim())
    }
}

struct Columns {
    position: [usize; 3],
    /// With the number that stands for full strength.
    color: Option<([usize; 3], f64)>,
}

/// The first rows, with nothing for a cell that is no number.
type Sample = [Vec<Option<f64>>];

impl Columns {
    fn named(header: &str, separator: Separator, sample: &Sample) -> Option<Self> {
        let header = header.trim_start_matches(['#', '/', ' ']).to_lowercase();
        // A name may be followed by its unit, as in `x (m)`.
        let names = separator.split(&header).filter(|cell| !cell.starts_with(['(', '[']));
        let names: Vec<_> = names.filter_map(|it| it.split([' ', '(', '[', ',']).next()).collect();
        let find = |wanted: [&[&str]; 3]| {
            let place = |known: &[&str]| {
                known.iter().find_map(|it| names.iter().position(|name| name == it))
            };
            Some([place(wanted[0])?, place(wanted[1])?, place(wanted[2])?])
        };
        let color = find(COLOR_NAMES).map(|columns| (columns, full_strength(sample, columns)));
        Some(Self { position: find(POSITION_NAMES)?, color })
    }

    fn guessed(sample: &Sample, notes: &mut Vec<String>) -> Self {
        let rows: Vec<_> = sample.iter().filter(|row| row.len() >= 3).cloned().collect();
        let width = rows.iter().map(Vec::len).min().unwrap_or(3);
        let first = usize::from(width > 3 && has_point_names(&rows));
        if first == 1 {
            notes.push("the first column was taken as the names of the points".into());
        }
        // PTS has an intensity before the colour.
        let starts = if width - first == 7 { [4, 3, 6] } else { [3, 4, 6] };
        let triples = starts.into_iter().map(|start| [0, 1, 2].map(|at| first + start + at));
        let color = triples.filter(|it| it[2] < width).find(|&it| are_colors(&rows, it));
        Self {
            position: [first, first + 1, first + 2],
            color: color.map(|columns| (columns, full_strength(&rows, columns))),
        }
    }

    fn read(&self, line: &Line<'_>, cells: &[&str], builder: &mut ScanBuilder) -> Read<()> {
        let cell = |column: usize| cells.get(column).copied().filter(|cell| !cell.is_empty());
        let mut position = DVec3::ZERO;
        for (axis, column) in self.position.into_iter().enumerate() {
            position[axis] = line.number(cell(column))?;
        }
        let color = self.color.and_then(|(columns, full)| {
            let [red, green, blue] = columns.map(|column| cell(column).and_then(number));
            Some(Color::from_shares([red? / full, green? / full, blue? / full]))
        });
        builder.add_point(position, color);
        Ok(())
    }
}

/// Whether the first column holds words, or whole numbers that rise while the fourth has fractions.
fn has_point_names(rows: &Sample) -> bool {
    let is_whole = |cell: Option<f64>| cell.is_some_and(|number| number.fract() == 0.0);
    let is_counted = rows.len() > 1
        && rows.iter().all(|row| is_whole(row[0]))
        && rows.array_windows().all(|[row, next]| row[0] < next[0])
        && rows.iter().any(|row| row[3].is_some() && !is_whole(row[3]));
    rows.first().is_some_and(|row| row[0].is_none()) || is_counted
}

fn triples(sample: &Sample, columns: [usize; 3]) -> impl Iterator<Item = Option<DVec3>> {
    sample.iter().map(move |row| {
        let [red, green, blue] = columns.map(|column| row.get(column).copied().flatten());
        Some(DVec3::new(red?, green?, blue?))
    })
}

/// Normals are the other three numbers that may follow a position.
fn are_colors(sample: &Sample, columns: [usize; 3]) -> bool {
    let Some(all) = triples(sample, columns).collect::<Option<Vec<_>>>() else { return false };
    let is_shade = |it: &DVec3| {
        it.min_element() >= 0.0 && (it.max_element() <= 1.0 || it.fract() == DVec3::ZERO)
    };
    all.iter().all(is_shade) && !all.iter().all(|it| (it.length() - 1.0).abs() < 0.01)
}

fn full_strength(sample: &Sample, columns: [usize; 3]) -> f64 {
    let brightest = triples(sample, columns).flatten().map(DVec3::max_element).fold(0.0, f64::max);
    match brightest {
        0.0 => 255.0,
        ..=1.0 => 1.0,
        ..=255.0 => 255.0,
        _ => 65535.0,
    }
}

#[test]
fn a_row_of_totals_is_no_point() {
    let content = read(b"name,x,y,z\nA,1,2,3\nB,4,5,6\nTotal,5,7,9").unwrap();
    assert!(content.summary().contains("2 points"));
    assert_eq!(content.notes, ["skipped: the totals in line 4"]);
}

#[test]
fn marks_between_thousands_are_named_as_the_cause() {
    for (row, cell) in [
        (r#"P1,"4,462,710.25","5,794,020.5",51.25"#, "4,462,710.25"),
        ("P1;4.462.710,25;5.794.020,5;51,25", "4.462.710,25"),
        ("P1;4\u{a0}462\u{a0}710;5\u{a0}794\u{a0}020;51", "4\u{a0}462\u{a0}710"),
    ] {
        let message = read(format!("name;x;y;z\n{row}").as_bytes()).unwrap_err().to_string();
        assert!(message.contains(&format!("line 2: `{cell}` has marks")), "{message}");
    }
}

#[test]
fn colours_are_told_from_intensities_and_normals() {
    let color_of = |text: &str| match read(text.as_bytes()).unwrap().body {
        crate::reference::Body::Scan(scan) => scan.colors[0],
        other => panic!("{other:?}"),
    };
    for text in [
        "1 2 3 255 51 0",
        "1\n1 2 3 -1200 255 51 0",
        "1 2 3 255 51 0 0.6 0 0.8",
        "1 2 3 0.6 0 0.8 255 51 0",
        "1,2,3,1.0,0.2,0.0",
        "//X Y Z B G R\n1 2 3 0 13107 65535",
    ] {
        assert_eq!(color_of(text), [255, 51, 0], "{text}");
    }
    assert_eq!(color_of("1 2 3 0.6 0 0.8"), color_of("1 2 3"));
}
