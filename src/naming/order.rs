//! The steps that had been applied when a name was made.

use std::fmt;
use std::sync::Arc;

use super::StepId;

/// Steps with consecutive numbers, applied one after the other.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Run {
    pub first: u32,
    pub last: u32,
    /// How many steps come before `first`.
    pub rank: usize,
}

impl Run {
    fn end(self) -> usize {
        self.rank + (self.last - self.first) as usize + 1
    }
}

/// A sequence of steps, kept as runs. Orders share their beginnings, so one costs constant space.
#[derive(Clone, Default)]
pub(crate) struct Order(Option<Arc<(Order, Run)>>);

impl Order {
    pub fn len(&self) -> usize {
        self.backwards().next().map_or(0, Run::end)
    }

    pub fn last(&self) -> Option<StepId> {
        self.backwards().next().map(|run| StepId(run.last))
    }

    pub fn highest(&self) -> Option<StepId> {
        self.backwards().map(|run| StepId(run.last)).max()
    }

    /// This order followed by the steps from `first` to `last`.
    pub fn then(&self, first: StepId, StepId(last): StepId) -> Self {
        Self(Some(Arc::new(match self.0.as_deref() {
            Some((before, run)) if run.last.checked_add(1) == Some(first.0) => {
                (before.clone(), Run { last, ..*run })
            }
            _ => (self.clone(), Run { first: first.0, last, rank: self.len() }),
        })))
    }

    /// The beginning of this order, up to and including `step`.
    pub fn through(&self, step: StepId) -> Option<Self> {
        let (before, run) =
            self.links().find(|(_, run)| (run.first..=run.last).contains(&step.0))?;
        Some(before.then(StepId(run.first), step))
    }

    pub fn starts_with(&self, beginning: &Self) -> bool {
        beginning.last().is_none_or(|last| self.through(last).as_ref() == Some(beginning))
    }

    /// The runs, first applied first.
    pub fn runs(&self) -> Vec<Run> {
        let mut runs: Vec<_> = self.backwards().collect();
        runs.reverse();
        runs
    }

    pub fn ranks(&self) -> Ranks {
        let mut runs: Vec<_> = self.backwards().collect();
        runs.sort_unstable_by_key(|run| run.first);
        Ranks(runs)
    }

    fn links(&self) -> impl Iterator<Item = &(Self, Run)> {
        std::iter::successors(self.0.as_deref(), |(before, _)| before.0.as_deref())
    }

    fn backwards(&self) -> impl Iterator<Item = Run> {
        self.links().map(|&(_, run)| run)
    }
}

impl PartialEq for Order {
    fn eq(&self, other: &Self) -> bool {
        self.0.as_ref().map(Arc::as_ptr) == other.0.as_ref().map(Arc::as_ptr)
            || self.backwards().eq(other.backwards())
    }
}

impl Eq for Order {}

/// Unlinks in a loop: dropping a long chain by recursion would overflow the stack.
impl Drop for Order {
    fn drop(&mut self) {
        while let Some((mut before, _)) = self.0.take().and_then(Arc::into_inner) {
            self.0 = before.0.take();
        }
    }
}

/// As in our files: `1 9 2-8`.
impl fmt::Display for Order {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let text = |Run { first, last, .. }| {
            if first == last { format!("{first}") } else { format!("{first}-{last}") }
        };
        f.write_str(&self.runs().into_iter().map(text).collect::<Vec<_>>().join(" "))
    }
}

impl fmt::Debug for Order {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "[{self}]")
    }
}

/// An order sorted by step number, to look up where a step stands in it.
#[derive(Debug)]
pub(crate) struct Ranks(Vec<Run>);

impl Ranks {
    pub fn of(&self, StepId(step): StepId) -> Option<usize> {
        let run = self.from(step).first().filter(|run| run.first <= step)?;
        Some(run.rank + (step - run.first) as usize)
    }

    /// The runs that reach `step` or lie beyond it.
    pub fn from(&self, step: u32) -> &[Run] {
        &self.0[self.0.partition_point(|run| run.last < step)..]
    }

    pub fn repeats_a_step(&self) -> bool {
        self.0.windows(2).any(|pair| pair[0].last >= pair[1].first)
    }
}
