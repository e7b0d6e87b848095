use super::*;
use crate::rule::{Library, Side, Source};

const SPIRE: &str = "\
/// Raises a point.
rule Spire { // é
    left   hook a<0,1>@3 // the face
    right  a<0,_>@3 // its edges
           // and then the spokes
           -1- b<_,2>@3 -0- c<1,2>@3
    c.position = mean(a<0,1>) // the tip
}
";

fn sketch(text: &str) -> Sketch {
    Sketch::read_all(text, 3).unwrap_or_else(|| panic!("{text}")).remove(0).unwrap()
}

fn edited(text: &str, edits: &[Edit]) -> String {
    sketch(text).text_after(text, edits)
}

fn faults(text: &str) -> Vec<Fault> {
    let loaded = Library::check(&[Source::new("", text)], &Source::bundled()[..1]);
    sketch(text).faults(loaded.err().as_ref())
}

fn link(side: Side, from: &str, label: u8, to: &str) -> Edit {
    Edit::Link { side, from: from.into(), label, to: to.into() }
}

#[test]
fn an_edit_changes_only_its_own_words() {
    let unlink = Edit::Unlink { side: Side::Right, node: "c".into(), label: 0 };
    let parted = edited(SPIRE, &[unlink]);
    assert_eq!(parted, SPIRE.replace("@3 -0- c", "@3, c"));
    assert_eq!(edited(&parted, &[link(Side::Right, "c", 0, "b")]), SPIRE);
    let two_sided = edited(SPIRE, &[Edit::ToggleHookLabel(3)]);
    assert!(two_sided.contains("left   hook a<0,1,3> // the face\n"), "{two_sided}");
}

#[test]
fn a_side_that_has_no_statement_gets_one() {
    let add = |side| Edit::AddNode { side, node: "n0".into() };
    let both = "rule A {\n    left   hook n0<>\n    right  n0<>\n}";
    assert_eq!(edited("rule A {\n}", &[add(Side::Left), add(Side::Right)]), both);
    assert_eq!(edited(&edited("rule A {}", &[add(Side::Left)]), &[add(Side::Right)]), both);
    assert_eq!(edited(&edited("rule A {}", &[add(Side::Right)]), &[add(Side::Left)]), both);
}

fn random_edit(sketch: &Sketch, random: &mut fastrand::Rng) -> Edit {
    let (side, label) = (Side::BOTH[random.usize(..2)], random.u8(..4));
    let nodes = sketch.nodes(side);
    if nodes.is_empty() {
        return Edit::AddNode { side, node: sketch.free_name() };
    }
    let [node, to] = [(); 2].map(|()| nodes[random.usize(..nodes.len())].name.clone());
    let places = sketch.hook_labels().len();
    match random.u8(..9) {
        0 | 1 => Edit::AddNode { side, node: sketch.free_name() },
        2 => Edit::RemoveNode { side, node },
        3 => Edit::Unlink { side, node, label },
        4 => Edit::ToggleHookLabel(label),
        5 => Edit::SetHook { node, is_hook: random.bool() },
        6 if places > 0 => {
            Edit::SetImplicit { side, node, position: random.usize(..places), label: Some(label) }
        }
        _ => Edit::Link { side, from: node, label, to },
    }
}

#[test]
fn after_any_edits_the_text_reads_as_the_drawing_and_has_all_its_comments() {
    let on_one_line =
        "rule A { left hook a<0> // the face\n left b<0> right a<0, // its edges\n> }";
    for seed in 0..60 {
        let random = &mut fastrand::Rng::with_seed(seed);
        let start = [SPIRE, on_one_line][seed as usize % 2];
        let mut text = start.to_owned();
        for _ in 0..30 {
            let before = sketch(&text);
            let edits = [random_edit(&before, random)];
            text = before.text_after(&text, &edits);
            for side in Side::BOTH {
                assert_eq!(sketch(&text).nodes(side), before.after(&edits).nodes(side), "{text}");
            }
            faults(&text);
        }
        for comment in start.lines().filter_map(|line| line.split_once("//")) {
            assert!(text.contains(&format!("//{}\n", comment.1)), "{text}");
        }
    }
}

#[test]
fn a_fault_with_one_fix_is_mended_by_it() {
    for (right, wrong, node, title) in [
        ("b<_,2>@3", "b<_,2>", "b", "Make α3 of b free"),
        ("hook a", "a", "a", "Make a a hook"),
        ("b<_,2>", "b<_,_>", "b", "Put 2 at place 2 of b"),
        ("b<_,2>", "b<2,_>", "b", "Put 2 at place 2 of b"),
    ] {
        let text = SPIRE.replace(right, wrong);
        let fault = faults(&text).remove(0);
        let fix = fault.fix.unwrap_or_else(|| panic!("no fix for {wrong}"));
        assert_eq!((&fault.nodes[0][..], &fix.title[..]), (node, title));
        assert_eq!(edited(&text, &fix.edits), SPIRE);
    }
}

#[test]
fn a_cycle_is_told_by_its_nodes_and_a_choice_is_left_to_the_user() {
    let cycle = faults(&SPIRE.replace("c<1,2>", "c<2,1>")).remove(0);
    assert_eq!((cycle.nodes, cycle.cycle), (vec!["b".into(), "c".into()], Some([0, 2])));
    let two_hooks = faults("rule A { left hook a<> -0- hook b<> right a<> -0- b<> }").remove(0);
    assert!(two_hooks.fix.is_none() && two_hooks.nodes.len() == 2);
    // The two could be linked, or both be left free.
    assert!(faults(&SPIRE.replace("@3 -0- c", "@3, c"))[0].fix.is_none());
    let unplaced = faults(&SPIRE.replace("c.position", "// ")).remove(0);
    assert!(unplaced.nodes == ["c"] && unplaced.error.message.contains("has no position"));
}
