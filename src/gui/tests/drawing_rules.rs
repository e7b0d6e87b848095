//! Drawing the graphs of a rule in the editor.

use super::*;

/// A cube with its top picked, and the editor open.
fn editing() -> Window {
    let mut window = Window::cube();
    window.pick(TOP);
    window.click("Tools");
    window.click("Write a new rule");
    window
}

impl Window {
    /// Drags a port of a right node to the blank paper beside that node.
    fn draw_new_node(&mut self, from: &str, label: u8) {
        let port = self.place(&format!("Port {label} of {from} on the right")).center();
        let node = self.place(&format!("Node {from} on the right"));
        self.drag(port, node.center() + vec2(node.width() + 32.0, 0.0));
    }

    /// Clicks these in the menu of a node, and closes it.
    fn in_menu_of(&mut self, node: &str, clicks: &[&str]) {
        self.click(&format!("Node {node}"));
        for name in clicks {
            self.click(name);
        }
        self.click("Rule editor");
    }
}

#[test]
fn triangulate_face_is_built_with_the_pointer_alone_but_for_its_formula() {
    let mut window = editing();
    window.click("Clear on the left");
    window.click("Clear on the right");
    assert!(!window.text_of("Rule text").contains("n1"));

    window.click("Add a node on the left");
    let orbit_type = ["α0 in the orbit type", "α1 in the orbit type", "α3 in the orbit type"];
    window.in_menu_of("n0 on the left", &orbit_type);
    window.in_menu_of("n0 on the left", &["Keep on the right"]);
    window.in_menu_of("n0 on the right", &["α1 becomes _"]);
    window.draw_new_node("n0", 1);
    window.in_menu_of("n1 on the right", &["α1 becomes 2", "α3 becomes 3"]);
    window.draw_new_node("n1", 0);
    window.in_menu_of("n2 on the right", &["α0 becomes 1", "α1 becomes 2", "α3 becomes 3"]);

    let text = window.text_of("Rule text");
    let bundled = window.document().library().operation("TriangulateFace").unwrap().clone();
    let graphs = |text: &str| -> Vec<String> {
        let is_graph = |line: &&str| line.starts_with("    left") || line.starts_with("    right");
        text.lines().filter(is_graph).map(String::from).collect()
    };
    assert_eq!((graphs(&text), graphs(&text).len()), (graphs(bundled.text()), 2));

    window.retype("Rule text", &text.replace(" + (0, lift, 0)", ""));
    window.see("✔ Consistent");
    window.click("Save rule");
    window.click("Apply");
    assert_eq!(window.faces(), 9);
    assert_near(window.volume(), 1.0);
}

const SPIRE: &str = "rule Spire {
    left   hook a<0,1>@3 // a face
    right  a<0,_>@3 -1- b<_,2>@3 // the spokes
           -0- c<1,2>@3
    c.position = mean(a<0,1>)
}";

#[test]
fn a_broken_condition_is_shown_on_its_node_and_fixed_with_one_click() {
    let mut window = editing();
    window.retype("Rule text", &SPIRE.replace("b<_,2>@3", "b<_,2>"));
    assert!(window.offers("Node b on the right, with a mistake"));
    assert!(window.offers("Node c on the right"));
    window.click("Fix: Make α3 of b free");
    window.see("✔ Consistent");
    assert_eq!(window.text_of("Rule text"), SPIRE);
}

#[test]
fn links_are_removed_dragged_and_taken_back_and_comments_stay() {
    let mut window = editing();
    window.retype("Rule text", SPIRE);
    window.click("Remove α1 between a and b");
    assert_eq!(window.text_of("Rule text"), SPIRE.replace(" -1- b", ", b"));
    let port = window.place("Port 1 of b on the right").center();
    let node = window.place("Node a on the right").center();
    window.hold(port, node);
    window.press(Key::Escape);
    window.release(node);
    assert!(window.shows("with a mistake"));
    window.drag(port, node);
    assert_eq!(window.text_of("Rule text"), SPIRE);

    window.click("Remove the free α3 of c");
    window.click("Port 3 of c on the right");
    window.in_menu_of("b on the right", &["Remove"]);
    assert!(window.text_of("Rule text").contains("// the spokes"));
    window.click("Undo drawing");
    assert_eq!(window.text_of("Rule text"), SPIRE);
}

#[test]
fn a_drawing_whose_text_cannot_be_read_says_so_and_changes_nothing() {
    let mut window = editing();
    window.retype("Rule text", "rule A { left hook");
    window.see("The text cannot be read");
    window.click("Clear on the right");
    assert_eq!(window.text_of("Rule text"), "rule A { left hook");
}
