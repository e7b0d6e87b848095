//! Lengths that are typed and shown in units.

use super::*;

/// A default box, which is 4 by 2.5 by 3, and its step.
fn house() -> (Document, StepId) {
    let mut document = Document::of_history(Specification::default());
    let step = document.run("Box");
    (document, step)
}

fn height(document: &mut Document) -> f64 {
    let map = document.map();
    map.darts().map(|dart| map.point(dart).y).fold(f64::MIN, f64::max)
}

fn set_height(document: &mut Document, step: StepId, formula: &str) {
    document.change_step(step, "Height", |step| step.set_formula("height", formula));
}

#[test]
fn lengths_are_read_in_any_unit() {
    let (mut document, _) = house();
    document.define_unit("pes = 29,6 cm").unwrap();
    document.add_variable("bay = 10 pes").unwrap();
    document.add_variable("bays = 3").unwrap();
    let values = document.specification().values();
    for (typed, metres) in [
        ("4.5 m", 4.5),
        ("450cm", 4.5),
        ("35 cm", 0.35),
        ("3 ft", 0.9144),
        ("3 Feet", 0.9144),
        ("5 ft 6 in", 1.6764),
        ("5'6\"", 1.6764),
        ("-5 ft 6 in", -1.6764),
        ("(1/2) in", 0.0127),
        ("1,5 km / 1000", 1.5),
        ("bays * bay + 12 cm", 9.0),
        ("bay + 1", 3.96),
        ("bays ft", 0.9144),
        ("bay ft", 2.96),
        ("sqrt(3 m * 3 m + 400 cm * 400 cm)", 5.0),
        ("if bay > 9 ft { 1 } else { 2 }", 1.0),
    ] {
        assert_eq!(values.typed_length(typed), Ok(metres), "{typed}");
    }
    for (typed, cause) in [
        ("3 cubits", "there is no unit `cubits`; there are: m, cm, mm, km, ft, in, yd, pes"),
        ("1/2 in", "this is no length"),
        ("2 m * 3 m", "this is no length"),
        ("1e308 km", "no finite value"),
    ] {
        let message = values.typed_length(typed).unwrap_err().to_string();
        assert!(message.contains(cause), "{typed}: {message}");
    }
}

#[test]
fn a_bare_number_counts_in_the_unit_of_the_document() {
    let (mut document, step) = house();
    document.set_unit("ft").unwrap();
    assert_eq!(height(&mut document), 2.5);
    document.add_variable("storey = 10").unwrap();
    set_height(&mut document, step, "storey");
    assert_eq!(height(&mut document), 3.048);
    document.set_variable("storey", "450 cm").unwrap();
    assert_eq!(height(&mut document), 4.5);
}

#[test]
fn choosing_another_unit_moves_nothing_in_any_hypothesis() {
    for formula in [
        "bare",
        "bare * count - 1",
        "measured + 0.5",
        "mixed / count",
        "max(bare, measured) - (1 - bare)",
        "floor(measured) + 1",
        "sqrt(measured * measured + 9)",
        "if measured > 4 { bare } else { 2 * measured }",
    ] {
        let (mut document, step) = house();
        for variable in ["bare = 3", "count = 2", "measured = 350 cm", "mixed = measured + 1"] {
            document.add_variable(variable).unwrap();
        }
        document.define_unit("pes = 0.296").unwrap();
        set_height(&mut document, step, formula);
        document.add_hypothesis(None);
        document.set_variable("bare", "12 ft").unwrap();
        let heights = |document: &mut Document| {
            [None, Some(0)].map(|hypothesis| {
                document.show_hypothesis(hypothesis);
                height(document)
            })
        };
        let before = heights(&mut document);
        for unit in ["pes", "mm", "m"] {
            document.set_unit(unit).unwrap();
            let after = heights(&mut document);
            let is_same = (0..2).all(|at| (after[at] - before[at]).abs() < 1e-12);
            assert!(is_same, "{formula} in {unit}: {before:?} became {after:?}");
            assert_eq!(document.statuses(), [Status::Applied]);
        }
    }
}

#[test]
fn formulas_are_rewritten_only_where_they_implied_the_unit() {
    let (mut document, step) = house();
    document.add_variable("span = 4 m").unwrap();
    document.add_variable("wall = (span+1)/2").unwrap();
    set_height(&mut document, step, "wall*2");
    let before = document.specification().clone();
    document.set_unit("cm").unwrap();
    let specification = document.specification();
    assert_eq!(specification.variables[0].range, Some([0.0, 800.0]));
    assert_eq!(specification.variables[1].formula, "(span + 1 m) / 2");
    assert_eq!(specification.step(step), before.step(step));
    document.undo();
    assert_eq!(*document.specification(), before);
}

#[test]
fn a_unit_that_cannot_be_is_refused_with_the_cause() {
    let (mut document, _) = house();
    for (typed, cause) in [
        ("pes", "give the unit's length too"),
        ("ft = 0.3", "is a standard unit"),
        ("roman foot = 0.296", "cannot name a unit"),
        ("per = 1", "cannot name a unit"),
        ("pes = -1", "not -1 m"),
        ("pes = 2 pes", "there is no unit `pes`"),
    ] {
        let message = document.define_unit(typed).unwrap_err().to_string();
        assert!(message.contains(cause), "{typed}: {message}");
    }
    document.define_unit("pes = 0.296").unwrap();
    document.set_unit("pes").unwrap();
    assert!(document.delete_unit("pes").unwrap_err().to_string().contains("the document's unit"));
}
