//! The constructors and methods of Jerboa's vectors and colours, and of Java's `Math`.

use super::term::{Kind, Term};
use crate::gmap::Color;

/// Whether a method changes the vector that it is called on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Changes {
    Never,
    /// A call whose result is dropped can only be meant to.
    IfUnused,
    Always,
}

const COLORS: [(&str, [u8; 3]); 13] = [
    ("white", [255, 255, 255]),
    ("lightgray", [192, 192, 192]),
    ("gray", [128, 128, 128]),
    ("darkgray", [64, 64, 64]),
    ("black", [0, 0, 0]),
    ("red", [255, 0, 0]),
    ("pink", [255, 175, 175]),
    ("orange", [255, 200, 0]),
    ("yellow", [255, 255, 0]),
    ("green", [0, 255, 0]),
    ("magenta", [255, 0, 255]),
    ("cyan", [0, 255, 255]),
    ("blue", [0, 0, 255]),
];

fn shape(arguments: &[Term]) -> (Vec<Kind>, Vec<&str>) {
    arguments.iter().map(|term| (term.kind, term.text.as_str())).unzip()
}

fn unknown(name: &str, arguments: &[Term]) -> String {
    let kinds: Vec<_> =
        arguments.iter().map(|term| format!("{:?}", term.kind).to_lowercase()).collect();
    format!("`{name}({})` cannot be translated", kinds.join(", "))
}

pub(super) fn construct(class: &str, arguments: &[Term]) -> Result<Term, String> {
    use Kind::{Number, Vector};
    let (kinds, texts) = shape(arguments);
    let kind =
        Kind::of_java(class).map(|(kind, ..)| kind).ok_or_else(|| unknown(class, arguments))?;
    let text = match (kind, &kinds[..], &texts[..]) {
        (Vector, [], _) => "(0, 0, 0)".into(),
        (Vector, [Number, Number, Number], [x, y, z]) => format!("({x}, {y}, {z})"),
        // Given anything but integers, Java takes the channels to run to 1.
        (Kind::Color, [Number, Number, Number, ..], [r, g, b, ..]) => {
            match arguments.iter().all(|it| it.is_integer)
                || texts.iter().any(|it| it.parse().is_ok_and(|it: f64| it > 1.0))
            {
                true => format!("rgb({r}, {g}, {b})"),
                false => format!("rgb(255 * {r}, 255 * {g}, 255 * {b})"),
            }
        }
        (_, [same], [text]) if *same == kind => (*text).into(),
        _ => return Err(unknown(&format!("new {class}"), arguments)),
    };
    Ok(Term::new(kind, text))
}

pub(super) fn call(
    owner: &Term,
    name: &str,
    arguments: &[Term],
) -> Result<(Term, Changes), String> {
    let found = match owner.kind {
        Kind::Class => of_class(&owner.text, name, arguments).map(|term| (term, Changes::Never)),
        Kind::Vector => of_vector(&owner.text, name, arguments),
        _ => None,
    };
    found.ok_or_else(|| unknown(name, arguments))
}

fn of_class(class: &str, name: &str, arguments: &[Term]) -> Option<Term> {
    use Kind::{Number, Points, Vector};
    let (kinds, texts) = shape(arguments);
    let (kind, text) = match (name, &kinds[..], &texts[..]) {
        ("awt" | "Color", [], _) => (Kind::Class, name.into()),
        ("mid" | "middle", [Vector, Vector], [a, b]) => (Vector, format!("lerp({a}, {b}, 0.5)")),
        ("mid" | "middle" | "barycenter", [Points], [orbit]) => (Vector, format!("mean({orbit})")),
        ("segmentABByWeight", [Vector, Vector, Number], [a, b, t]) => {
            (Vector, format!("lerp({a}, {b}, {t})"))
        }
        ("dist" | "distance", [Vector, Vector], [a, b]) => (Number, format!("distance({a}, {b})")),
        ("PI", [], _) => (Number, std::f64::consts::PI.to_string()),
        ("sqrt" | "abs" | "floor", [Number], [x]) => (Number, format!("{name}({x})")),
        ("min" | "max", [Number, Number], [a, b]) => (Number, format!("{name}({a}, {b})")),
        ("sin" | "cos", [Number], [x]) => (Number, format!("{name}({x} * {})", 1_f64.to_degrees())),
        (_, [], _) if class.starts_with("Color") => {
            let (_, channels) =
                COLORS.iter().find(|(known, _)| *known == name.to_lowercase().replace('_', ""))?;
            (Kind::Color, Color(*channels).to_string())
        }
        _ => return None,
    };
    Some(Term::new(kind, text))
}

fn of_vector(v: &str, name: &str, arguments: &[Term]) -> Option<(Term, Changes)> {
    use Kind::{Number, Points, Vector};
    let (kinds, texts) = shape(arguments);
    let (stem, changes) = (name.strip_suffix('n').unwrap_or(name), Changes::IfUnused);
    let sign = [("add", '+'), ("sub", '-'), ("mul", '*'), ("scale", '*'), ("div", '/')]
        .into_iter()
        .find(|&(known, _)| known == stem);
    let (kind, text, changes) = match (name, sign, &kinds[..], &texts[..]) {
        ("barycenter", _, [Points], [orbit]) => (Vector, format!("mean({orbit})"), Changes::Always),
        (_, Some((_, sign @ ('+' | '-'))), [Vector], [w])
        | (_, Some((_, sign @ ('*' | '/'))), [Number], [w]) => {
            (Vector, format!("({v} {sign} {w})"), changes)
        }
        (_, Some((_, sign @ ('+' | '-'))), [Number, Number, Number], [x, y, z]) => {
            (Vector, format!("({v} {sign} ({x}, {y}, {z}))"), changes)
        }
        ("normalize", _, [], _) => (Vector, format!("unit({v})"), changes),
        ("cross", _, [Vector], [w]) => (Vector, format!("cross({v}, {w})"), Changes::Never),
        ("dot", _, [Vector], [w]) => (Number, format!("dot({v}, {w})"), Changes::Never),
        ("norm" | "length", _, [], _) => (Number, format!("length({v})"), Changes::Never),
        ("x" | "y" | "z" | "getX" | "getY" | "getZ", _, [], _) => {
            (Number, format!("{v}.{}", name[name.len() - 1..].to_lowercase()), Changes::Never)
        }
        _ => return of_class("", name, arguments).map(|term| (term, Changes::Never)),
    };
    Some((Term::new(kind, text), changes))
}
