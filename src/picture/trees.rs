//! History records and matching trees, side by side.

use glam::{Vec2, vec2};

use super::tree_layout::TreeLayout;
use super::{Ink, Picture, Spot, wrapped};
use crate::explain::{Account, Explanation, Fate};
use crate::naming::{Passage, TreeNode};
use crate::wording::{count, shortened};

const GUTTER: f32 = 150.0;
const COLUMN: f32 = 165.0;
const ROW: f32 = 62.0;
const TOP: f32 = 22.0;
const NODE: Vec2 = vec2(116.0, 24.0);

/// All the names of a step. With `until`, the trees are drawn as they stood at that time.
pub(crate) fn trees_picture(explanation: &Explanation, until: Option<usize>) -> Picture {
    let mut picture = Picture::default();
    for account in &explanation.accounts {
        picture.heading(&account.heading(), 15.0);
        picture.paragraph(&account.summary, 72, Ink::Text);
        add_fates(&mut picture, explanation, account, until);
    }
    picture
}

pub(super) fn add_fates(
    picture: &mut Picture,
    explanation: &Explanation,
    account: &Account,
    until: Option<usize>,
) {
    for fate in &account.fates {
        picture.size.y += 10.0;
        picture.paragraph(&fate.caption(), 72, Ink::Weak);
        picture.append(fate_picture(explanation, fate, until), 8.0);
    }
}

/// The ink of the arc into a node, and whether it is dashed.
pub(super) fn arc_style(passage: &Passage) -> (Ink, bool) {
    match passage {
        Passage::Taken(_) | Passage::Survived => (Ink::Text, false),
        Passage::Not(_) | Passage::Spanned => (Ink::Weak, true),
        Passage::Added(_) | Passage::Rejoined => (Ink::Added, false),
        Passage::Moved(_) => (Ink::Moved, false),
        Passage::Ended(_) => (Ink::Bad, true),
    }
}

fn place(row: usize, column: f32) -> Vec2 {
    vec2(GUTTER + NODE.x / 2.0 + column * COLUMN, TOP + (row + 1) as f32 * ROW - NODE.y / 2.0 - 6.0)
}

fn fate_picture(explanation: &Explanation, fate: &Fate, until: Option<usize>) -> Picture {
    let (layout, mut picture) = (TreeLayout::new(fate), Picture::default());
    let right = place(0, layout.columns as f32).x + 110.0;
    for (column, text) in
        [(0.0, "History record"), (0.5 + layout.columns as f32 / 2.0, "Matching tree")]
    {
        picture.write(vec2(place(0, column).x, 9.0), text, 12.0, Ink::Weak, true, true);
    }
    for (row, &step) in layout.rows.iter().enumerate() {
        let top = TOP + row as f32 * ROW;
        picture.line(vec![vec2(0.0, top), vec2(right, top)], Ink::Faint, 1.0, false);
        picture.write(vec2(0.0, top + 22.0), &format!("Step {step}"), 12.0, Ink::Text, false, true);
        picture.text(
            vec2(0.0, top + 39.0),
            &shortened(explanation.title(step), 24),
            11.0,
            Ink::Weak,
        );
    }

    let mut above = None;
    for (level, &row) in fate.record.iter().zip(&layout.record) {
        let center = place(row, 0.0);
        let label = format!("{} · {}", level.event, level.mark());
        arc(&mut picture, above.replace(center), center, &label, (Ink::Text, false));
        let text = format!("{} {}", level.orbit_type.typeset(), level.orbit_type.noun());
        picture.frame(center, NODE, 12.0, Ink::Weak, 1.0);
        picture.centered(center, &text, 12.0, Ink::Text);
    }

    let center = |at: usize| layout.nodes[at].map(|(row, column)| place(row, column + 1.0));
    for (at, node) in fate.tree.nodes.iter().enumerate() {
        let Some(here) = center(at).filter(|_| until.is_none_or(|time| node.time <= time)) else {
            continue;
        };
        let label = node.passage.label();
        arc(&mut picture, node.parent.and_then(center), here, &label, arc_style(&node.passage));
        tree_node(&mut picture, here, node, until.is_none());
    }
    picture.reach(vec2(right, TOP + layout.rows.len() as f32 * ROW));
    for (at, _) in
        fate.tree.nodes.iter().enumerate().filter(|(_, n)| until.is_none_or(|t| n.time <= t))
    {
        let Some((here, reason)) = center(at).zip(fate.reasons.get(&at)) else { continue };
        for (line, text) in wrapped(reason, 28).iter().enumerate() {
            picture.centered(here + vec2(0.0, 28.0 + line as f32 * 14.0), text, 11.0, Ink::Bad);
        }
    }
    let children = fate.tree.children();
    let hidden = (0..children.len()).filter(|&at| children[at].is_empty() && center(at).is_none());
    if let hidden @ 1.. = hidden.count() {
        picture.paragraph(&format!("Not drawn: {}.", count(hidden, "more leaf")), 72, Ink::Weak);
    }
    picture
}

/// An arrow down to the node at `to`, from the node above or from the top of the row.
fn arc(
    picture: &mut Picture,
    from: Option<Vec2>,
    to: Vec2,
    label: &str,
    (ink, is_dashed): (Ink, bool),
) {
    let tip = to - vec2(0.0, NODE.y / 2.0);
    let bend = tip.y - (ROW - NODE.y - 10.0);
    let mut points = Vec::new();
    points.extend(from.map(|from| from + vec2(0.0, NODE.y / 2.0)));
    points.extend(from.filter(|from| from.x != to.x).map(|from| vec2(from.x, bend)));
    points.extend([vec2(to.x, bend), tip]);
    picture.arrow(points, ink, is_dashed);
    picture.write(
        vec2(to.x + 8.0, tip.y - 14.0),
        label,
        11.0,
        ink,
        false,
        !matches!(ink, Ink::Text),
    );
}

fn tree_node(picture: &mut Picture, center: Vec2, node: &TreeNode, shows_targets: bool) {
    let orbit = node.orbit_type.typeset();
    let (text, ink, width) = match (node.target.filter(|_| shows_targets), node.dart) {
        (Some(target), _) => (format!("✔ {orbit} at {target}"), Ink::Good, 2.0),
        (None, Some(dart)) => (format!("{orbit} at {dart}"), arc_style(&node.passage).0, 1.0),
        (None, None) => (format!("✖ {orbit}"), Ink::Bad, 2.0),
    };
    picture.frame(center, NODE, 12.0, if ink == Ink::Text { Ink::Weak } else { ink }, width);
    picture.centered(center, &text, 12.0, Ink::Text);
    let TreeNode { time, orbit_type, .. } = *node;
    picture.spots.extend(node.dart.map(|dart| Spot { center, size: NODE, time, dart, orbit_type }));
}
