//! The table of orders. A name's order is a beginning of one of its entries, so a history that was
//! never reordered has a single one.

use rustc_hash::FxHashMap;

use crate::format::error::Read;
use crate::format::json::Node;
use crate::history::{Reference, Specification};
use crate::naming::{Order, StepId};

#[derive(Debug, Default)]
pub(super) struct Orders {
    entries: Vec<Order>,
    /// The beginnings handed out, so that names share them in memory too.
    beginnings: FxHashMap<(usize, StepId), Order>,
}

impl Orders {
    /// The oldest names choose their entries first, so that a new name renumbers no others.
    pub fn of(specification: &Specification) -> Self {
        let hypotheses = &specification.hypotheses;
        let added = hypotheses.iter().flat_map(|hypothesis| &hypothesis.added);
        let of_steps = specification.steps().chain(added.map(|step| &**step));
        let of_hypotheses = hypotheses.iter().flat_map(|hypothesis| &hypothesis.picks);
        let of_steps = of_steps.map(|step| (&step.id, &step.hooks));
        let mut by_age = Vec::new();
        for (&step, picks) in of_steps.chain(of_hypotheses) {
            for name in picks.iter().flatten().filter_map(Reference::name) {
                // A name is no older than its own step, or than any that it was made after.
                by_age.extend(name.order.highest().map(|it| (it.max(step), &name.order)));
            }
        }
        by_age.sort_by_key(|&(newest_step, _)| newest_step);
        let mut orders = Self::default();
        for (_, order) in by_age {
            orders.index(order);
        }
        orders
    }

    /// The entry that begins with `order`. One is lengthened or added if need be.
    pub fn index(&mut self, order: &Order) -> usize {
        let agrees = |entry: &Order| entry.starts_with(order) || order.starts_with(entry);
        let at = self.entries.iter().position(agrees).unwrap_or_else(|| {
            self.entries.push(Order::default());
            self.entries.len() - 1
        });
        if order.len() > self.entries[at].len() {
            self.entries[at] = order.clone();
        }
        at
    }

    pub fn texts(&self) -> Vec<String> {
        self.entries.iter().map(Order::to_string).collect()
    }

    pub fn read(root: Node<'_>) -> Read<Self> {
        Ok(Self { entries: root.list("orders", entry)?, ..Self::default() })
    }

    /// The order of a name, which is empty unless it tells what it was made after.
    pub fn of_name(&mut self, name: Node<'_>) -> Read<Order> {
        let Some(last) = name.optional("made_after")? else { return Ok(Order::default()) };
        let (index, step) = (name.required("order")?, StepId(last.whole(Specification::MAX_ID)?));
        let at = index.whole(u32::MAX)? as usize;
        if let Some(known) = self.beginnings.get(&(at, step)) {
            return Ok(known.clone());
        }
        let entry =
            self.entries.get(at).ok_or_else(|| index.error(format!("there is no order {at}")))?;
        let order = entry.through(step);
        let order = order.ok_or_else(|| last.error(format!("step {step} is not in order {at}")))?;
        self.beginnings.insert((at, step), order.clone());
        Ok(order)
    }
}

fn entry(node: Node<'_>) -> Read<Order> {
    let step = |text: &str| text.parse().ok().filter(|&id| id <= Specification::MAX_ID).map(StepId);
    let order = node.text()?.split_whitespace().try_fold(Order::default(), |order, run| {
        let (first, last) = run.split_once('-').unwrap_or((run, run));
        let (first, last) = (step(first)?, step(last)?);
        (first <= last).then(|| order.then(first, last))
    });
    let order = order.filter(|order| !order.ranks().repeats_a_step());
    order.ok_or_else(|| node.expected("distinct steps such as \"1 9 2-8\""))
}
