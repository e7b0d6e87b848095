//! What can be done to a sketch with the pointer.

use super::chains::{Chains, SketchNode};
use super::reading::Sketch;
use crate::rule::Side;

/// A node that is given a link loses the one that it had with that label, so no edit gives it two.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Edit {
    /// The first left node is a hook. One that the other side has takes its implicit and free links.
    AddNode {
        side: Side,
        node: String,
    },
    RemoveNode {
        side: Side,
        node: String,
    },
    /// From a node to itself, the link is free.
    Link {
        side: Side,
        from: String,
        label: u8,
        to: String,
    },
    Unlink {
        side: Side,
        node: String,
        label: u8,
    },
    SetImplicit {
        side: Side,
        node: String,
        position: usize,
        label: Option<u8>,
    },
    SetHook {
        node: String,
        is_hook: bool,
    },
    /// Adds a label to the orbit type of the hooks or takes it away, and with it a place in all nodes.
    ToggleHookLabel(u8),
}

impl Sketch {
    /// `text` must be the file that this sketch was read from.
    pub fn text_after(&self, text: &str, edits: &[Edit]) -> String {
        self.rewritten(text, &self.after(edits))
    }

    pub(super) fn after(&self, edits: &[Edit]) -> Self {
        let mut sketch = self.clone();
        for edit in edits {
            sketch.apply(edit);
        }
        sketch
    }

    /// A name that no node has.
    pub fn free_name(&self) -> String {
        let is_taken = |name: &str| {
            self.sides.iter().flat_map(Chains::mentions).any(|mention| mention.name.text == name)
        };
        (0..).map(|number| format!("n{number}")).find(|name| !is_taken(name)).unwrap_or_default()
    }

    /// The labels of the node that says how many places all have: the first hook, if there is one.
    pub fn hook_labels(&self) -> Vec<Option<u8>> {
        let nodes = Side::BOTH.into_iter().flat_map(|side| self.nodes(side));
        nodes.min_by_key(|node| !node.is_hook).map(|node| node.implicit).unwrap_or_default()
    }

    fn side(&mut self, side: Side) -> &mut Chains {
        &mut self.sides[side as usize]
    }

    fn apply(&mut self, edit: &Edit) {
        match *edit {
            Edit::AddNode { side, ref node } => self.add_node(side, node),
            Edit::RemoveNode { side, ref node } => self.side(side).remove(node),
            Edit::Link { side, ref from, label, ref to } => {
                self.side(side).unlink(from, label);
                self.side(side).unlink(to, label);
                self.side(side).link(from, label, to);
            }
            Edit::Unlink { side, ref node, label } => self.side(side).unlink(node, label),
            Edit::SetImplicit { side, ref node, position, label } => {
                self.set_implicit(side, node, position, label);
            }
            Edit::SetHook { ref node, is_hook } => self.set_hook(node, is_hook),
            Edit::ToggleHookLabel(label) => self.toggle_hook_label(label),
        }
    }

    fn add_node(&mut self, side: Side, name: &str) {
        let twin = self.side(side.other()).node(name);
        let places = self.hook_labels().len();
        let is_first = self.side(side).pieces.is_empty();
        let mention = self.side(side).push(name, None);
        mention.is_hook = side == Side::Left && is_first;
        mention.labels = Some(vec![None; places]);
        if let Some(SketchNode { implicit, explicit, .. }) = twin {
            mention.labels = Some(implicit);
            mention.loops = explicit.iter().filter(|link| link.1 == name).map(|it| it.0).collect();
        }
    }

    fn set_implicit(&mut self, side: Side, node: &str, position: usize, label: Option<u8>) {
        let places = self.hook_labels().len();
        if let Some(label) = label {
            self.side(side).unlink(node, label);
        }
        if let Some(mention) = self.side(side).declaration(node) {
            let labels = mention.labels.get_or_insert_default();
            labels.resize(places.max(position + 1), None);
            labels[position] = label;
        }
    }

    fn set_hook(&mut self, node: &str, is_hook: bool) {
        for chains in &mut self.sides {
            for piece in chains.pieces.iter_mut().filter(|it| it.mention.name.text == node) {
                piece.mention.is_hook = false;
            }
            chains.drop_idle_mentions();
        }
        if let Some(mention) = self.side(Side::Left).declaration(node) {
            mention.is_hook = is_hook;
        }
    }

    fn toggle_hook_label(&mut self, label: u8) {
        let labels = self.hook_labels();
        let present = labels.iter().position(|&known| known == Some(label));
        let lower = labels.iter().take_while(|known| known.is_none_or(|it| it < label)).count();
        for piece in self.sides.iter_mut().flat_map(|chains| &mut chains.pieces) {
            let Some(places) = &mut piece.mention.labels else { continue };
            places.resize(labels.len(), None);
            match present {
                Some(position) => _ = places.remove(position),
                None => places.insert(lower, None),
            }
        }
        if present.is_some() {
            return;
        }
        for hook in self.nodes(Side::Left).into_iter().filter(|node| node.is_hook) {
            self.set_implicit(Side::Left, &hook.name, lower, Some(label));
            // The hook keeps the new link on the right, unless the rule has changed it already.
            let twin = self.side(Side::Right).node(&hook.name);
            if twin.is_some_and(|twin| !twin.has_label(label)) {
                self.set_implicit(Side::Right, &hook.name, lower, Some(label));
            }
        }
    }
}
