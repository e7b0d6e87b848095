//! The story of a name, from left to right: a column for each step and a row for each branch.

use glam::{Vec2, vec2};

use super::trees::{add_fates, arc_style};
use super::{Action, Ink, LEGIBLE_SCALE, LETTER_WIDTH, Picture, Shape, Spot, wrapped};
use crate::explain::{
    Account, Column, ColumnKind, Detail, Ending, Explanation, Node, Outline, PastOrbit, Room,
    Source, Unfolded,
};
use crate::wording::{count, shortened};

const COLUMN: f32 = 146.0;
const HEADER: f32 = 36.0;
const ROW: f32 = 88.0;
const NODE: Vec2 = vec2(60.0, 56.0);
/// Where there is room to spare, nodes, rows and columns grow by up to this much.
const MOST_GROWTH: f32 = 48.0;
/// To the right of the last column, for how a branch ends.
const ENDING: f32 = 104.0;
const SOURCE: Vec2 = vec2(208.0, 46.0);
const FOOTNOTE: f32 = 18.0;
/// How many letters of small text fit across a column.
const LETTERS: usize = 24;

/// The width at which the sentences of a page are wrapped.
const PAGE: f32 = 5.0 * COLUMN + ENDING;
const PAGE_GRID: Grid = Grid { growth: 20.0 };

/// How a story is to be shown in a panel.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct StoryView {
    /// What it is folded to fit into.
    pub size: Vec2,
    pub unfolded: Unfolded,
    /// Draws it as it stood at that time.
    pub until: Option<usize>,
}

impl StoryView {
    /// The outline that fits under the sentences and above the sources.
    pub fn outline(&self, account: &Account) -> Outline {
        let story = &account.story;
        let height = self.height_for_rows(account, self.size.y / LEGIBLE_SCALE);
        let fits_all = story.branches.len() as f32 * ROW <= height && story.untold_branches == 0;
        let height = if fits_all { height } else { height - FOOTNOTE };
        let columns = ((self.size.x - ENDING) / COLUMN) as usize;
        Outline::new(story, Room { columns, rows: (height / ROW) as usize }, &self.unfolded)
    }

    fn height_for_rows(&self, account: &Account, height: f32) -> f32 {
        let sources = if account.story.sources.is_empty() { 0.0 } else { SOURCE.y };
        height - sentences(account, self.size.x).size.y - HEADER - sources
    }

    /// The largest that needs no scrolling.
    fn grid(&self, account: &Account, outline: &Outline) -> Grid {
        let footnote = if outline.hidden_branches > 0 { FOOTNOTE } else { 0.0 };
        let height = self.height_for_rows(account, self.size.y) - footnote;
        let down = height / outline.rows.max(1) as f32 - ROW;
        let across = (self.size.x - ENDING) / outline.columns.len().max(1) as f32 - COLUMN;
        Grid { growth: down.min(across).clamp(0.0, MOST_GROWTH).floor() }
    }
}

/// The sizes of a tree's parts.
#[derive(Clone, Copy)]
struct Grid {
    growth: f32,
}

impl Grid {
    fn node(self) -> Vec2 {
        NODE + self.growth
    }

    fn column(self) -> f32 {
        COLUMN + self.growth
    }

    fn row(self) -> f32 {
        ROW + self.growth
    }

    fn center(self, node: &Node) -> Vec2 {
        let y = HEADER + node.row as f32 * self.row() + self.node().y / 2.0;
        vec2((node.column as f32 + 0.5) * self.column(), y)
    }
}

/// One name, for a panel.
pub(crate) fn story_picture(
    explanation: &Explanation,
    account: &Account,
    outline: &Outline,
    view: &StoryView,
) -> Picture {
    let mut picture = sentences(account, view.size.x);
    picture.append(tree(explanation, outline, view.grid(account, outline), view.until), 0.0);
    if outline.rows < account.story.branches.len() {
        let at = vec2(0.0, picture.size.y + FOOTNOTE / 2.0);
        let more = format!("▸ {}", count(outline.hidden_branches, "more branch"));
        picture.link(at, &more, "Show all branches", Action::ShowBranches);
    } else {
        note_hidden_branches(&mut picture, outline);
    }
    let per_line = ((view.size.x - 60.0) / SOURCE.x).max(1.0) as usize;
    let sources = &account.story.sources;
    let shown = if view.unfolded.all_sources { sources.len() } else { sources.len().min(per_line) };
    for line in sources[..shown].chunks(per_line) {
        picture.append(sources_picture(explanation, line), 0.0);
    }
    if shown < sources.len() {
        let at = vec2(per_line as f32 * SOURCE.x, picture.size.y - SOURCE.y / 2.0);
        let more = format!("▸ {} more", sources.len() - shown);
        picture.link(at, &more, "Show all sources", Action::ShowSources);
    }
    picture
}

/// All the names of a step, for a file.
pub(crate) fn explanation_picture(explanation: &Explanation, detail: Detail) -> Picture {
    let mut picture = Picture::default();
    for account in &explanation.accounts {
        picture.heading(&account.heading(), 15.0);
        match detail.outline(account) {
            Some(outline) => {
                picture.append(sentences(account, PAGE), 0.0);
                picture.append(tree(explanation, &outline, PAGE_GRID, None), 0.0);
                note_hidden_branches(&mut picture, &outline);
                for line in account.story.sources.chunks((PAGE / SOURCE.x) as usize) {
                    picture.append(sources_picture(explanation, line), 0.0);
                }
            }
            None => picture.paragraph(&account.summary, 72, Ink::Text),
        }
        if detail.shows_whole_trees(account) {
            add_fates(&mut picture, explanation, account, None);
        }
    }
    picture
}

fn sentences(account: &Account, width: f32) -> Picture {
    let mut picture = Picture::default();
    let letters = (width / (13.0 * LETTER_WIDTH)) as usize;
    picture.paragraph(&account.sentences(), letters.max(20), Ink::Text);
    picture.size.y += 6.0;
    picture
}

fn note_hidden_branches(picture: &mut Picture, outline: &Outline) {
    if outline.hidden_branches > 0 {
        let text = format!("Not drawn: {}.", count(outline.hidden_branches, "more branch"));
        picture.text(vec2(0.0, picture.size.y + FOOTNOTE / 2.0), &text, 11.0, Ink::Weak);
    }
}

fn tree(explanation: &Explanation, outline: &Outline, grid: Grid, until: Option<usize>) -> Picture {
    let mut picture = Picture::default();
    for (index, column) in outline.columns.iter().enumerate() {
        header(&mut picture, column, (index as f32 + 0.5) * grid.column());
    }
    let mut children = vec![0; outline.nodes.len()];
    outline.nodes.iter().filter_map(|node| node.parent).for_each(|parent| children[parent] += 1);
    for node in outline.nodes.iter().filter(|node| until.is_none_or(|time| node.time <= time)) {
        let (here, size) = (grid.center(node), grid.node());
        let ending = node.ending.as_ref().filter(|_| until.is_none());
        let parent = node.parent.map(|parent| &outline.nodes[parent]);
        arc(&mut picture, grid, node, parent, node.parent.is_some_and(|it| children[it] > 1));
        let (ink, width) = match (ending, arc_style(&node.passage).0) {
            (Some((Ending::Target, _)), _) => (Ink::Good, 2.0),
            (Some((Ending::Lost(_), _)), _) => (Ink::Bad, 2.0),
            (_, Ink::Text) => (Ink::Weak, 1.0),
            (_, ink) => (ink, 1.0),
        };
        orbit(&mut picture, explanation, node.orbit, here, size, (ink, width));
        picture.lines(here + vec2(0.0, size.y / 2.0 + 9.0), &node.words, 2, Ink::Text, true);
        if let Some((ending, times)) = ending {
            end(&mut picture, here + vec2(size.x / 2.0 + 7.0, 0.0), node, ending, *times);
        }
    }
    picture.reach(vec2(0.0, HEADER + outline.rows as f32 * grid.row()));
    picture
}

fn header(picture: &mut Picture, column: &Column, x: f32) {
    let (step, heading) = (column.step, column.heading());
    let title = shortened(&column.title, LETTERS);
    let (line, action) = match column.kind {
        ColumnKind::Step => (heading, None),
        ColumnKind::Script { calls } => {
            let name = format!("Unfold the calls of step {step}");
            (
                format!("{heading}  ▸ {}", count(calls, "call")),
                Some((name, Action::ToggleCalls(step))),
            )
        }
        ColumnKind::Call(index) => {
            let name = format!("Fold call {} of step {step}", index + 1);
            (format!("{heading}  ◂ call {}", index + 1), Some((name, Action::ToggleCalls(step))))
        }
        ColumnKind::Run { .. } => {
            let name = format!("Unfold the steps {}", column.title);
            (format!("▸ {heading}"), Some((name, Action::ShowRun(step))))
        }
    };
    let size = vec2(COLUMN - 8.0, 15.0);
    let ink = if action.is_some() { Ink::Action } else { Ink::Weak };
    picture.centered(vec2(x, 8.0), &line, 11.0, ink);
    if let Some((name, action)) = action {
        picture.button(vec2(x, 8.0), size, name, action);
    }
    if matches!(column.kind, ColumnKind::Run { .. }) {
        picture.centered(vec2(x, 23.0), &title, 11.0, Ink::Weak);
    } else {
        picture.write(vec2(x, 23.0), &title, 11.5, Ink::Text, true, true);
        let name = format!("Choose step {step}, {}", column.title);
        picture.button(vec2(x, 23.0), size, name, Action::Choose(step));
    }
}

/// An arrow from the node before, or from nothing, with the event and the orbit type.
fn arc(picture: &mut Picture, grid: Grid, node: &Node, parent: Option<&Node>, is_fork: bool) {
    let (ink, is_dashed) = arc_style(&node.passage);
    let ink = if ink == Ink::Text { Ink::Weak } else { ink };
    let to_side = vec2(grid.node().x / 2.0 + 2.0, 0.0);
    let tip = grid.center(node) - to_side;
    let gap = grid.column() - 2.0 * to_side.x;
    let start = parent.map_or(tip - vec2(gap / 2.0, 0.0), |parent| grid.center(parent) + to_side);
    let is_straight = start.y == tip.y;
    let mut points = vec![start];
    if !is_straight {
        // It passes between the words under two columns.
        let bend = start.x + gap / 2.0;
        points.extend([vec2(bend, start.y), vec2(bend, tip.y)]);
    }
    points.push(tip);
    picture.arrow(points, ink, is_dashed);

    let middle = tip.x - if parent.is_some() { gap / 2.0 } else { gap / 4.0 + 2.0 };
    let lines = wrapped(&node.event, 14);
    let height = 11.0 * lines.len() as f32;
    // The labels keep clear of the line that comes down at a fork.
    let top = if is_straight { tip.y + 2.0 - height } else { tip.y + 9.0 };
    for (index, line) in lines.iter().enumerate() {
        picture.centered(vec2(middle, top + 11.0 * index as f32), line, 10.0, ink);
    }
    let below = match (is_straight, is_fork) {
        (true, true) => vec2(middle + gap / 4.0 + 1.0, tip.y + 10.0),
        (true, false) => vec2(middle, tip.y + 10.0),
        (false, _) => vec2(middle, top + height),
    };
    picture.centered(below, &node.orbit_type.typeset(), 10.0, Ink::Weak);
}

/// Tells how a branch ends, to the right of `at`.
fn end(picture: &mut Picture, at: Vec2, node: &Node, ending: &Ending, times: usize) {
    let (text, ink) = match ending {
        Ending::Target if times > 1 => (format!("✔ {times} targets like this"), Ink::Good),
        Ending::Target => (format!("✔ the target {}", node.orbit_type.noun()), Ink::Good),
        Ending::OtherPiece => ("another piece, not the one picked".into(), Ink::Weak),
        Ending::Lost(reason) => (format!("✖ {reason}"), Ink::Bad),
    };
    let lines = wrapped(&text, LETTERS).len().min(4);
    let first = at - vec2(0.0, 6.5 * (lines - 1) as f32);
    picture.lines(first, &text, 4, ink, false);
}

fn sources_picture(explanation: &Explanation, sources: &[Source]) -> Picture {
    let mut picture = Picture::default();
    for (index, source) in sources.iter().enumerate() {
        let at = vec2(index as f32 * SOURCE.x + 21.0, SOURCE.y / 2.0 + 2.0);
        orbit(&mut picture, explanation, source.orbit, at, Vec2::splat(40.0), (Ink::Weak, 1.0));
        picture.text(at + vec2(26.0, -13.0), &source.role, 10.5, Ink::Weak);
        picture.lines(at + vec2(26.0, 0.0), &source.cell, 2, Ink::Text, false);
        let name = format!("{} {}", source.role, source.cell);
        let size = vec2(SOURCE.x - 50.0, 40.0);
        picture.button(
            at + vec2(23.0 + size.x / 2.0, 0.0),
            size,
            name,
            Action::Choose(source.step),
        );
    }
    picture.size.y = SOURCE.y;
    picture
}

/// A frame with the picture of an orbit, or with a cross if there is no orbit.
fn orbit(
    picture: &mut Picture,
    explanation: &Explanation,
    orbit: Option<PastOrbit>,
    center: Vec2,
    size: Vec2,
    (ink, width): (Ink, f32),
) {
    picture.frame(center, size, 7.0, ink, width);
    let Some(orbit @ PastOrbit { time, dart, orbit_type }) = orbit else {
        return picture.centered(center, "✖", 16.0, Ink::Bad);
    };
    picture.spots.push(Spot { center, size, time, dart, orbit_type });
    match explanation.thumbnails.get(&orbit) {
        Some(thumbnail) => {
            let side = size.y - 8.0;
            let corner = center - side / 2.0;
            picture.shapes.push(Shape::Thumbnail { corner, side, thumbnail: thumbnail.clone() });
        }
        None => picture.centered(center, orbit_type.noun(), 10.5, Ink::Weak),
    }
}

impl Picture {
    /// Small text on at most `most` lines, of which the first is at `at`.
    fn lines(&mut self, at: Vec2, text: &str, most: usize, ink: Ink, is_centered: bool) {
        let mut lines = wrapped(text, LETTERS);
        if lines.len() > most {
            let rest = lines.split_off(most - 1).join(" ");
            lines.push(rest);
        }
        for (index, line) in lines.iter().enumerate() {
            let at = at + vec2(0.0, 13.0 * index as f32);
            self.write(at, &shortened(line, LETTERS), 11.0, ink, is_centered, false);
        }
    }
}
