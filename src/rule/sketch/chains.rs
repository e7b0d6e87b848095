//! One side of a rule as its chains are written, with their line breaks and comments.

use crate::rule::syntax::{Mention, Name};

/// A chain that is made longer goes on in the next line after this many letters.
const LINE_LENGTH: usize = 90;

/// A node on one side, with all that its mentions say.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct SketchNode {
    pub name: String,
    pub is_hook: bool,
    pub implicit: Vec<Option<u8>>,
    /// Each label with the node that it leads to, which is this one for a free link.
    pub explicit: Vec<(u8, String)>,
}

impl SketchNode {
    /// What stands at one place of a node's implicit labels.
    pub fn spelled(label: Option<u8>) -> String {
        label.map_or("_".to_owned(), |label| label.to_string())
    }

    pub fn has_label(&self, label: u8) -> bool {
        self.implicit.contains(&Some(label)) || self.explicit.iter().any(|link| link.0 == label)
    }
}

#[derive(Clone, Debug)]
pub(super) struct Piece {
    /// For each line that ends before this mention, its comment or nothing.
    pub line_ends: Vec<String>,
    pub mention: Mention,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Chains {
    pub pieces: Vec<Piece>,
    /// The comments of mentions that have been removed from the end.
    pub last_comments: Vec<String>,
}

impl Chains {
    pub fn mentions(&self) -> impl Iterator<Item = &Mention> {
        self.pieces.iter().map(|piece| &piece.mention)
    }

    /// In the order of their first mentions.
    pub fn nodes(&self) -> Vec<SketchNode> {
        let mut nodes: Vec<SketchNode> = Vec::new();
        let mut previous = 0;
        for mention in self.mentions() {
            let name = &mention.name.text;
            let at = nodes.iter().position(|node| node.name == *name).unwrap_or(nodes.len());
            if at == nodes.len() {
                let (implicit, explicit) = (Vec::new(), Vec::new());
                nodes.push(SketchNode { name: name.clone(), is_hook: false, implicit, explicit });
            }
            nodes[at].is_hook |= mention.is_hook;
            if let Some(labels) = &mention.labels {
                nodes[at].implicit.clone_from(labels);
            }
            nodes[at].explicit.extend(mention.loops.iter().map(|&label| (label, name.clone())));
            if let Some(label) = mention.linked_by {
                let other = nodes[previous].name.clone();
                nodes[at].explicit.push((label, other));
                if previous != at {
                    nodes[previous].explicit.push((label, name.clone()));
                }
            }
            previous = at;
        }
        nodes
    }

    pub fn node(&self, name: &str) -> Option<SketchNode> {
        self.nodes().into_iter().find(|node| node.name == name)
    }

    /// The mention that has a node's labels, or else its first.
    pub fn declaration(&mut self, name: &str) -> Option<&mut Mention> {
        let own =
            self.pieces.iter_mut().map(|it| &mut it.mention).filter(|it| it.name.text == name);
        own.min_by_key(|mention| mention.labels.is_none())
    }

    pub fn push(&mut self, name: &str, linked_by: Option<u8>) -> &mut Mention {
        self.insert(self.pieces.len(), name, linked_by)
    }

    fn insert(&mut self, at: usize, name: &str, linked_by: Option<u8>) -> &mut Mention {
        let name = Name { text: name.to_owned(), ..Name::default() };
        let mention = Mention { linked_by, is_hook: false, name, labels: None, loops: Vec::new() };
        self.pieces.insert(at, Piece { line_ends: Vec::new(), mention });
        &mut self.pieces[at].mention
    }

    fn name(&self, at: usize) -> &str {
        &self.pieces[at].mention.name.text
    }

    fn is_linked_to_previous(&self, at: usize) -> bool {
        self.pieces.get(at).is_some_and(|piece| piece.mention.linked_by.is_some())
    }

    /// Writes a link where it takes the fewest words. Neither node may have the label yet.
    pub fn link(&mut self, from: &str, label: u8, to: &str) {
        if from == to {
            if let Some(mention) = self.declaration(from) {
                mention.loops.push(label);
                mention.loops.sort_unstable();
            }
            return;
        }
        let other_end = |name: &str| [(from, to), (to, from)].into_iter().find(|it| it.0 == name);
        let chain_ends = (0..self.pieces.len()).filter(|&at| !self.is_linked_to_previous(at + 1));
        let ends: Vec<_> =
            chain_ends.filter_map(|at| Some((at + 1, other_end(self.name(at))?.1))).collect();
        let is_followed =
            |&&(next, other): &&(usize, &str)| next < self.pieces.len() && self.name(next) == other;
        if let Some(&(next, _)) = ends.iter().find(is_followed) {
            self.pieces[next].mention.linked_by = Some(label);
        } else if let Some(&(next, other)) = ends.last() {
            self.insert(next, other, Some(label));
        } else {
            self.push(from, None);
            self.push(to, Some(label));
        }
    }

    /// Takes away a node's link with this label, of whichever kind it is.
    pub fn unlink(&mut self, name: &str, label: u8) {
        for at in 0..self.pieces.len() {
            let is_own = self.name(at) == name;
            let follows = at > 0 && self.name(at - 1) == name;
            let mention = &mut self.pieces[at].mention;
            mention.linked_by.take_if(|linked_by| *linked_by == label && (is_own || follows));
            if is_own {
                mention.loops.retain(|&other| other != label);
                for implicit in mention.labels.iter_mut().flatten() {
                    implicit.take_if(|implicit| *implicit == label);
                }
            }
        }
        self.drop_idle_mentions();
    }

    pub fn remove(&mut self, name: &str) {
        while let Some(at) = (0..self.pieces.len()).find(|&at| self.name(at) == name) {
            self.remove_piece(at);
        }
        self.drop_idle_mentions();
    }

    /// A name that stands alone says nothing, and would not be read as a chain.
    pub fn drop_idle_mentions(&mut self) {
        for at in (0..self.pieces.len()).rev() {
            let Mention { is_hook, labels, loops, .. } = &self.pieces[at].mention;
            let is_linked = self.is_linked_to_previous(at) || self.is_linked_to_previous(at + 1);
            if !is_linked && !is_hook && labels.is_none() && loops.is_empty() {
                self.remove_piece(at);
            }
        }
    }

    fn remove_piece(&mut self, at: usize) {
        let mut comments = self.pieces.remove(at).line_ends;
        comments.retain(|comment| !comment.is_empty());
        let heir = match self.pieces.get_mut(at) {
            Some(next) => {
                next.mention.linked_by = None;
                &mut next.line_ends
            }
            None => &mut self.last_comments,
        };
        heir.splice(..0, comments);
    }

    /// The whole statement, for a keyword that stands after `indent`.
    pub fn statement(&self, keyword: &str, indent: &str) -> String {
        let mut text = format!("{keyword:<6}");
        let new_line = format!("\n{indent}      ");
        for (at, Piece { line_ends, mention }) in self.pieces.iter().enumerate() {
            if at > 0 && mention.linked_by.is_none() {
                text.push(',');
            }
            let words = words(mention);
            let line_length = text.rsplit('\n').next().unwrap_or_default().len();
            if line_ends.is_empty() && at > 0 && line_length + words.len() > LINE_LENGTH {
                text += &new_line;
            }
            end_lines(&mut text, line_ends, &new_line);
            text.extend([" ", &words]);
        }
        end_lines(&mut text, &self.last_comments, &new_line);
        if self.last_comments.is_empty() { text.trim_end().to_owned() } else { text }
    }
}

fn end_lines(text: &mut String, line_ends: &[String], new_line: &str) {
    for comment in line_ends {
        if comment.is_empty() {
            text.truncate(text.trim_end_matches(' ').len());
        } else {
            text.extend([" ", comment]);
        }
        text.push_str(new_line);
    }
}

/// Such as `-1- hook n0<0,_>@3`.
fn words(mention: &Mention) -> String {
    let mut words = mention.linked_by.map(|label| format!("-{label}- ")).unwrap_or_default();
    if mention.is_hook {
        words += "hook ";
    }
    words += &mention.name.text;
    if let Some(labels) = &mention.labels {
        let labels: Vec<_> = labels.iter().map(|&label| SketchNode::spelled(label)).collect();
        words += &format!("<{}>", labels.join(","));
    }
    words.extend(mention.loops.iter().map(|label| format!("@{label}")));
    words
}
