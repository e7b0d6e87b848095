//! Which steps are new to a name: those that it has never seen, or has seen at another place.

use std::ops::{Range, RangeInclusive};

use super::order::Ranks;
use super::{Order, Past};

/// Applied steps that follow one another in the name's order too, or that are all absent from it.
#[derive(Debug)]
struct Stretch {
    /// Their ranks now.
    now: Range<usize>,
    /// The rank that the first has in the name's order.
    then: Option<usize>,
}

/// The timeline compared with the order of one name.
#[derive(Debug)]
pub(super) struct NewSteps(Vec<Stretch>);

impl NewSteps {
    pub fn new(applied: &Order, ranks: &Ranks) -> Self {
        let mut stretches = Vec::new();
        for run in applied.runs() {
            let rank = |step: u32| run.rank + (step - run.first) as usize;
            let mut next = run.rank;
            for known in ranks.from(run.first).iter().take_while(|known| known.first <= run.last) {
                let (first, last) = (known.first.max(run.first), known.last.min(run.last));
                stretches.push(Stretch { now: next..rank(first), then: None });
                next = rank(last) + 1;
                let then = Some(known.rank + (first - known.first) as usize);
                stretches.push(Stretch { now: rank(first)..next, then });
            }
            stretches.push(Stretch { now: next..rank(run.last) + 1, then: None });
        }
        stretches.retain(|stretch| !stretch.now.is_empty());
        Self(stretches)
    }

    pub fn has_added_steps(&self) -> bool {
        self.0.iter().any(|stretch| stretch.then.is_none())
    }

    /// Whether the steps that the name knows are applied in the order in which it knew them.
    pub fn keeps_order(&self) -> bool {
        self.0.iter().filter_map(|stretch| stretch.then).is_sorted()
    }

    /// From the first application of an added step to the last.
    pub fn added_times(&self, past: &Past) -> Option<Range<usize>> {
        let mut added = self.0.iter().filter(|stretch| stretch.then.is_none());
        let first = added.next()?;
        let time = |rank: usize| past.ranks.partition_point(|&own| own < rank);
        Some(time(first.now.start)..time(added.next_back().unwrap_or(first).now.end))
    }

    /// The first of `times` at which an added step is applied.
    pub fn next_added(&self, past: &Past, times: Range<usize>) -> Option<usize> {
        self.next(past, times, 0..=usize::MAX)
    }

    /// The first of `times` at which a step is applied whose rank in the name's order is not `known`.
    pub fn next(
        &self,
        past: &Past,
        times: Range<usize>,
        known: RangeInclusive<usize>,
    ) -> Option<usize> {
        let ranks = &past.ranks[times.clone()];
        let (from, last) = (*ranks.first()?, *ranks.last()?);
        let stretches = &self.0[self.0.partition_point(|stretch| stretch.now.end <= from)..];
        let mut within = stretches.iter().take_while(|stretch| stretch.now.start <= last);
        let rank = within.find_map(|Stretch { now, then }| {
            let start = now.start.max(from);
            match then.map(|then| then + start - now.start) {
                Some(then) if known.contains(&then) => {
                    Some(start.saturating_add(known.end() - then).saturating_add(1))
                        .filter(|beyond| now.contains(beyond))
                }
                _ => Some(start),
            }
        })?;
        let at = ranks.partition_point(|&own| own < rank);
        (at < ranks.len()).then_some(times.start + at)
    }
}
