//! The graph of which steps need which. Each step hangs under the last one that it needs, and the
//! trees that this gives are packed into columns.

use glam::{Vec2, vec2};

use super::{Action, Ink, Picture, text_width};
use crate::explain::{Dependencies, Dependent};
use crate::history::Status;
use crate::wording::{list, shortened};

const LINE: f32 = 17.0;
const INDENT: f32 = 12.0;
const LABEL: f32 = 136.0;
const LETTERS: usize = 23;
const GAP: f32 = 5.0;
/// Below this depth, the largest branch goes straight on, so that a long chain stays narrow.
const INDENTED_DEPTH: usize = 3;

struct Layout {
    parents: Vec<Option<usize>>,
    /// The dot of each step.
    dots: Vec<Vec2>,
}

/// `chosen` is the place of the step whose ties are to stand out. Also gives where that is drawn.
pub(crate) fn dependencies_picture(
    graph: &Dependencies,
    width: f32,
    chosen: Option<usize>,
) -> (Picture, Option<Vec2>) {
    let Layout { parents, dots } = Layout::new(graph, width);
    let ties = chosen.map(|place| (graph.needed_by(place), graph.built_on(place)));
    let tie = |place: usize| match &ties {
        _ if chosen == Some(place) => Some(Ink::Text),
        Some((needed, _)) if needed[place] => Some(Ink::Needed),
        Some((_, built)) if built[place] => Some(Ink::Dependent),
        _ => None,
    };
    let mut picture = Picture::default();
    if let Some(place) = chosen {
        let center = dots[place] + vec2(LABEL / 2.0 + 1.0, 0.0);
        picture.frame(center, vec2(LABEL + 16.0, LINE), 4.0, Ink::Action, 1.2);
    }
    for (place, step) in graph.steps.iter().enumerate() {
        let dot = dots[place];
        let ink_to = |needed: usize| match (tie(needed), tie(place)) {
            (Some(Ink::Needed), Some(Ink::Needed | Ink::Text)) => Some(Ink::Needed),
            (Some(Ink::Text | Ink::Dependent), Some(Ink::Dependent)) => Some(Ink::Dependent),
            _ => None,
        };
        if let Some(parent) = parents[place] {
            let points = vec![dots[parent] + vec2(0.0, 3.0), vec2(dots[parent].x, dot.y), dot];
            let ink = ink_to(parent);
            picture.line(
                points,
                ink.unwrap_or(Ink::Weak),
                if ink.is_some() { 1.6 } else { 0.8 },
                false,
            );
        }
        let others: Vec<_> = step.needs.iter().filter(|&&it| Some(it) != parents[place]).collect();
        for &&needed in &others {
            if let Some(ink) =
                ink_to(needed).filter(|_| [Some(needed), Some(place)].contains(&chosen))
            {
                picture.arrow(curve(dots[needed], dot), ink, false);
            }
        }
        let also: Vec<_> = others.iter().map(|&&at| graph.steps[at].id.to_string()).collect();
        label(&mut picture, step, dot, &also, tie(place));
    }
    (picture, chosen.map(|place| dots[place]))
}

/// `also` holds the numbers of the needed steps that it does not hang under.
fn label(picture: &mut Picture, step: &Dependent, dot: Vec2, also: &[String], tie: Option<Ink>) {
    let (sign, ink) = match step.status {
        Status::Applied => ("", tie.unwrap_or(Ink::Text)),
        Status::Deleted | Status::Absent => ("⊘ ", Ink::Weak),
        Status::Lost | Status::Failed => ("✖ ", Ink::Bad),
    };
    picture.frame(dot, Vec2::splat(5.0), 2.5, tie.unwrap_or(Ink::Weak), 2.0);
    let needs_too = match also {
        [] => String::new(),
        _ => format!(", which also needs {}", shortened(&list(also), 200)),
    };
    let also = match also {
        [] => String::new(),
        _ => shortened(&format!("+{}", also.join(",")), 9),
    };
    let letters = LETTERS - also.chars().count();
    let text = shortened(&format!("{sign}{} {}", step.id, step.title), letters);
    picture.write(dot + vec2(8.0, 0.0), &text, 11.0, ink, false, tie.is_some());
    if !also.is_empty() {
        picture.text(dot + vec2(10.0 + text_width(&text, 11.0), 0.0), &also, 10.0, Ink::Weak);
    }
    let name = format!("Choose step {}, {}{needs_too}", step.id, step.title);
    let center = dot + vec2(LABEL / 2.0 + 1.0, 0.0);
    picture.button(center, vec2(LABEL + 14.0, LINE), name, Action::Choose(step.id));
}

/// An arc that swings out to the left of two dots.
fn curve(from: Vec2, to: Vec2) -> Vec<Vec2> {
    let control = vec2(from.x.min(to.x) - 22.0, f32::midpoint(from.y, to.y) - 8.0);
    let (from, to) = (from - vec2(4.0, 0.0), to - vec2(4.0, 0.0));
    let point = |share: f32| from.lerp(control, share).lerp(control.lerp(to, share), share);
    (0..=12).map(|part| point(part as f32 / 12.0)).collect()
}

impl Layout {
    fn new(graph: &Dependencies, width: f32) -> Self {
        let steps = graph.steps.len();
        let parent =
            |place: usize| graph.steps[place].needs.iter().copied().rfind(|&it| it < place);
        let parents: Vec<_> = (0..steps).map(parent).collect();
        let (mut children, mut sizes) = (vec![Vec::new(); steps], vec![1; steps]);
        for place in (0..steps).rev() {
            if let Some(parent) = parents[place] {
                children[parent].push(place);
                sizes[parent] += sizes[place];
            }
        }
        let roots = (0..steps).filter(|&place| parents[place].is_none());
        let trees: Vec<_> = roots.map(|root| lines(root, &children, &sizes)).collect();
        let deepest = trees.iter().flatten().map(|&(_, indent)| indent).max().unwrap_or(0);
        let column_width = deepest as f32 * INDENT + LABEL + 14.0;
        let mut heights = vec![0.0_f32; ((width / column_width) as usize).max(1)];
        let mut dots = vec![Vec2::ZERO; steps];
        for tree in trees {
            let shortest = (0..heights.len()).min_by(|&a, &b| heights[a].total_cmp(&heights[b]));
            let column = shortest.unwrap_or(0);
            for (place, indent) in tree {
                let x = column as f32 * column_width + 8.0 + indent as f32 * INDENT;
                dots[place] = vec2(x, heights[column] + LINE / 2.0);
                heights[column] += LINE;
            }
            heights[column] += GAP;
        }
        Self { parents, dots }
    }
}

/// The steps of one tree from the top, each with its indent. `children` are listed last first.
fn lines(root: usize, children: &[Vec<usize>], sizes: &[usize]) -> Vec<(usize, usize)> {
    let mut lines = Vec::new();
    let mut stack = vec![(root, 0)];
    while let Some((place, indent)) = stack.pop() {
        lines.push((place, indent));
        let largest = children[place].iter().copied().max_by_key(|&child| sizes[child]);
        let straight = largest.filter(|_| indent >= INDENTED_DEPTH);
        stack.extend(straight.map(|child| (child, indent)));
        let others = children[place].iter().filter(|&&child| Some(child) != straight);
        stack.extend(others.map(|&child| (child, indent + 1)));
    }
    lines
}

#[test]
fn a_chain_of_ten_thousand_steps_with_side_branches_stays_narrow() {
    let step = |place: usize| Dependent {
        id: crate::naming::StepId(place as u32 + 1),
        title: "Extrude".into(),
        status: Status::Applied,
        // Every other step hangs on the chain, and is no part of it.
        needs: Vec::from_iter(place.checked_sub(2 - place % 2)),
        mentions: Vec::new(),
    };
    let graph = Dependencies { steps: (0..10_000).map(step).collect() };
    let (picture, chosen) = dependencies_picture(&graph, 800.0, Some(5000));
    assert!(picture.size.x < 250.0 && chosen.is_some(), "{}", picture.size);
    let mut lines: Vec<_> = picture.buttons.iter().map(|button| button.center.y as u32).collect();
    lines.sort_unstable();
    lines.dedup();
    assert_eq!(lines.len(), 10_000);
}
