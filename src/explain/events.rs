//! The event log of a step, with like events in one row and cells named by what made them.

use rustc_hash::FxHashMap;

use super::{PastOrbit, cells};
use crate::cancel::Cancel;
use crate::event::{Event, Occurrence};
use crate::gmap::{Dart, OrbitType};
use crate::history::Evaluation;
use crate::naming::StepId;
use crate::wording::{count, list, shortened};

/// More makers than this in one row are counted.
const MAX_NAMED: usize = 3;
const MAX_LISTED_DARTS: usize = 12;

/// The events of one step on one orbit type.
#[derive(Debug, Default)]
pub(crate) struct EventLog {
    /// By event, and then by maker.
    pub groups: Vec<EventGroup>,
    pub counts: [usize; 6],
    /// The time after the step, if it has any event.
    pub end: Option<usize>,
    /// The calls of a script, by the time after each.
    calls: FxHashMap<usize, String>,
}

/// The occurrences of one event on cells that the same steps made.
#[derive(Debug)]
pub(crate) struct EventGroup {
    pub event: Event,
    /// Such as "4 edges made by Door".
    pub words: String,
    /// Each with the time after its application.
    pub entries: Vec<(usize, Occurrence)>,
}

impl EventLog {
    /// Gives nothing if it is stopped.
    pub fn new(
        evaluation: &Evaluation,
        position: usize,
        orbit_type: OrbitType,
        stop: &Cancel,
    ) -> Option<Self> {
        let mut log = Self::default();
        let mut groups: FxHashMap<(Event, Vec<StepId>), Vec<_>> = FxHashMap::default();
        let orbit_type =
            orbit_type.intersection(OrbitType::component(evaluation.map().dimension()));
        for time in evaluation.past().span(position) {
            log.calls.extend(cells::call(evaluation, time).map(|call| (time + 1, call)));
            for occurrence in evaluation.events_at(time, orbit_type) {
                if stop.is_asked() {
                    return None;
                }
                log.counts[occurrence.event as usize] += 1;
                log.end = Some(time + 1);
                let makers = makers(evaluation, time, orbit_type, &occurrence);
                groups.entry((occurrence.event, makers)).or_default().push((time + 1, occurrence));
            }
        }
        let mut groups: Vec<_> = groups.into_iter().collect();
        groups.sort_by(|(a, _), (b, _)| a.cmp(b));
        for ((event, makers), entries) in groups {
            let words = words(evaluation, orbit_type.noun(), event, &makers, &entries);
            log.groups.push(EventGroup { event, words, entries });
        }
        Some(log)
    }

    /// One entry with its darts, and its call if it has one.
    pub fn raw(&self, (time, occurrence): &(usize, Occurrence)) -> String {
        let darts = format!("{} → {}", darts(&occurrence.before), darts(&occurrence.after));
        match self.calls.get(time) {
            Some(call) => format!("{darts}  ·  {call}"),
            None => darts,
        }
    }
}

/// The steps that made the cells to which something happened.
fn makers(
    evaluation: &Evaluation,
    time: usize,
    orbit_type: OrbitType,
    Occurrence { before, after, .. }: &Occurrence,
) -> Vec<StepId> {
    let past = evaluation.past();
    if before.is_empty() && past.provenance(time).is_none() {
        return vec![past.applications()[time].step];
    }
    let (time, darts) = if before.is_empty() { (time + 1, after) } else { (time, before) };
    let maker = |&dart: &Dart| cells::maker(evaluation, PastOrbit { time, dart, orbit_type });
    let mut makers: Vec<_> = darts.iter().map(maker).collect();
    makers.sort_unstable();
    makers.dedup();
    makers
}

fn words(
    evaluation: &Evaluation,
    noun: &str,
    event: Event,
    makers: &[StepId],
    entries: &[(usize, Occurrence)],
) -> String {
    let title = |&id: &StepId| shortened(cells::title(evaluation, id), 40);
    let mut titles: Vec<_> = makers.iter().take(MAX_NAMED).map(title).collect();
    if makers.len() > MAX_NAMED {
        titles.push(count(makers.len() - MAX_NAMED, "other step"));
    }
    // A script may come back to a cell many times.
    let cells = |darts: fn(&Occurrence) -> &Vec<Dart>| {
        let mut darts: Vec<_> = entries.iter().flat_map(|(_, it)| darts(it)).collect();
        darts.sort_unstable();
        darts.dedup();
        count(darts.len(), noun)
    };
    let (before, after, makers) = (cells(|it| &it.before), cells(|it| &it.after), list(&titles));
    match event {
        Event::Creation => format!("{after} made by {makers}"),
        Event::Split | Event::Merge => format!("{before} made by {makers}, into {after}"),
        Event::Deletion | Event::Modification | Event::NoEffect => {
            format!("{before} made by {makers}")
        }
    }
}

fn darts(darts: &[Dart]) -> String {
    let numbers: Vec<_> = darts.iter().take(MAX_LISTED_DARTS).map(Dart::to_string).collect();
    match darts.len() {
        0 => "nothing".into(),
        1 => format!("dart {}", numbers[0]),
        many => {
            format!("darts {}{}", numbers.join(", "), if many > numbers.len() { ", …" } else { "" })
        }
    }
}
