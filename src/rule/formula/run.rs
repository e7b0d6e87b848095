//! Runs checked formulas on the rows of a match.

use glam::DVec3;
use rustc_hash::{FxHashMap, FxHashSet};

use super::functions::{MAX_ARGUMENTS, unit};
use super::{Datum, Fold, Formula, Operation, Sample};
use crate::gmap::{Dart, DartSet, GMap, Links, OrbitType, Slot, Value};

/// Folds over larger orbits are remembered, or a rule on a large orbit would take quadratic time.
const WORTH_REMEMBERING: usize = 32;

/// Runs the formulas of one application.
pub(in crate::rule) struct Machine<'a> {
    map: &'a GMap,
    arguments: &'a [Value],
    bindings: &'a [Formula],
    /// The darts of the left nodes.
    row: &'a [Dart],
    bound: Vec<Option<Datum>>,
    variables: Vec<Dart>,
    memos: FxHashMap<(usize, Dart), Datum>,
    /// The darts of the volumes seen so far that turn counterclockwise from outside.
    orientation: DartSet,
    spare: Vec<Vec<Dart>>,
    slots: Vec<(Slot, Dart)>,
}

impl<'a> Machine<'a> {
    pub fn new(map: &'a GMap, arguments: &'a [Value], bindings: &'a [Formula]) -> Self {
        let (variables, memos, orientation, spare, slots) = Default::default();
        let bound = vec![None; bindings.len()];
        let row = &[];
        Self { map, arguments, bindings, row, bound, variables, memos, orientation, spare, slots }
    }

    pub fn run(&mut self, formula: &Formula, row: &'a [Dart]) -> Datum {
        self.row = row;
        self.bound.fill(None);
        self.value(formula)
    }

    fn value(&mut self, formula: &Formula) -> Datum {
        match formula {
            Formula::Constant(datum) => *datum,
            Formula::Parameter(at) => self.arguments[*at].into(),
            Formula::Node(node) => Datum::Dart(self.row[node.0]),
            Formula::Binding(at) => {
                let datum = self.bound[*at].unwrap_or_else(|| self.value(&self.bindings[*at]));
                *self.bound[*at].insert(datum)
            }
            Formula::Variable(depth) => {
                Datum::Dart(self.variables[self.variables.len() - 1 - depth])
            }
            Formula::Neighbor(dart, label) => {
                Datum::Dart(self.map.alpha(self.value(dart).dart(), *label))
            }
            Formula::Read(dart, embedding) => {
                let value = self.map.values()[*embedding].get(self.value(dart).dart());
                value.map_or(Datum::Nothing, Datum::from)
            }
            Formula::Call(function, arguments) => {
                let mut data = [Datum::Nothing; MAX_ARGUMENTS];
                for (datum, argument) in data.iter_mut().zip(arguments) {
                    *datum = self.value(argument);
                }
                (function.body)(self.map, &data)
            }
            Formula::If(parts) => {
                let [condition, then, otherwise] = &**parts;
                let branch = if self.value(condition).is_true() { then } else { otherwise };
                self.value(branch)
            }
            Formula::Fold(fold) => self.fold(fold),
            Formula::Hops(ends, orbit_type) => {
                let [from, to] = [&ends[0], &ends[1]].map(|end| self.value(end).dart());
                Datum::Number(hops(self.map, from, to, *orbit_type).map_or(-1.0, f64::from))
            }
            Formula::Outward(dart) => {
                let dart = self.value(dart).dart();
                Datum::Vector(self.outward(dart))
            }
        }
    }

    fn outward(&mut self, dart: Dart) -> DVec3 {
        if !self.orientation.contains(dart) && !self.orientation.contains(self.map.alpha(dart, 0)) {
            self.map
                .outward_darts(dart)
                .into_iter()
                .for_each(|it| self.orientation.insert(it, self.map));
        }
        let normal = unit(self.map.area_vector(dart));
        if self.orientation.contains(dart) { normal } else { -normal }
    }

    fn fold(&mut self, fold: &Fold) -> Datum {
        let start = self.value(&fold.start).dart();
        if let Some(known) = fold.memo.and_then(|memo| self.memos.get(&(memo, start))) {
            return *known;
        }
        let mut darts = self.spare.pop().unwrap_or_default();
        self.map.collect_orbit(start, fold.orbit_type, usize::MAX, &mut darts);
        let memo = fold.memo.filter(|_| darts.len() > WORTH_REMEMBERING);
        let keys = memo.map(|memo| darts.iter().map(|&dart| (memo, dart)).collect::<Vec<_>>());
        match fold.sample {
            Sample::Per(OrbitType::DART) => {}
            Sample::Per(per) => keep_one_per_orbit(self.map, per, &mut darts),
            Sample::PerValue(embedding) => self.keep_one_per_value(embedding, fold, &mut darts),
        }
        let (mut total, mut count) = (fold.zero, 0.0);
        for &dart in &darts {
            self.variables.push(dart);
            if fold.filter.as_ref().is_none_or(|filter| self.value(filter).is_true()) {
                let term = self.value(&fold.body);
                total = if count == 0.0 { term } else { combine(fold.operation, total, term) };
                count += 1.0;
            }
            self.variables.pop();
        }
        self.spare.push(darts);
        let result = match (fold.operation, total) {
            (Operation::Mean, Datum::Vector(sum)) => Datum::Vector(sum / count),
            (Operation::Mean, sum) => Datum::Number(sum.number() / count),
            _ => total,
        };
        self.memos.extend(keys.into_iter().flatten().map(|key| (key, result)));
        result
    }

    /// Darts with different slots lie in different orbits, which saves walking around every
    /// vertex of a face. Only a slot met twice, in parts that the fold's own links do not join,
    /// calls for that walk.
    fn keep_one_per_value(&mut self, embedding: usize, fold: &Fold, darts: &mut Vec<Dart>) {
        let values = &self.map.values()[embedding];
        let orbit_type = values.embedding.orbit_type;
        keep_one_per_orbit(self.map, orbit_type.intersection(fold.orbit_type), darts);
        self.slots.clear();
        self.slots.extend(darts.iter().map(|&dart| (values.slots[dart.index()], dart)));
        self.slots.sort_unstable();
        if self.slots.windows(2).any(|pair| pair[0].0 == pair[1].0) {
            keep_one_per_orbit(self.map, orbit_type, darts);
        }
    }
}

fn keep_one_per_orbit(map: &GMap, orbit_type: OrbitType, darts: &mut Vec<Dart>) {
    let (mut seen, mut orbit) = (FxHashSet::default(), Vec::new());
    darts.retain(|&dart| {
        let is_new = !seen.contains(&dart);
        if is_new {
            map.collect_orbit(dart, orbit_type, usize::MAX, &mut orbit);
            seen.extend(orbit.iter().copied());
        }
        is_new
    });
}

fn combine(operation: Operation, a: Datum, b: Datum) -> Datum {
    use Datum::{Boolean, Number, Vector};
    match (operation, a, b) {
        (Operation::Any, ..) => Boolean(a.is_true() || b.is_true()),
        (Operation::All, ..) => Boolean(a.is_true() && b.is_true()),
        (Operation::Sum | Operation::Mean, Number(a), Number(b)) => Number(a + b),
        (Operation::Sum | Operation::Mean, Vector(a), Vector(b)) => Vector(a + b),
        (Operation::Min, Number(a), Number(b)) => Number(a.min(b)),
        (Operation::Min, Vector(a), Vector(b)) => Vector(a.min(b)),
        (Operation::Max, Number(a), Number(b)) => Number(a.max(b)),
        (Operation::Max, Vector(a), Vector(b)) => Vector(a.max(b)),
        _ => Datum::Nothing,
    }
}

fn hops(map: &GMap, from: Dart, to: Dart, orbit_type: OrbitType) -> Option<u32> {
    let mut seen = FxHashSet::from_iter([from]);
    let mut front = vec![from];
    for length in 0.. {
        if front.is_empty() || front.contains(&to) {
            return (!front.is_empty()).then_some(length);
        }
        let neighbors = |dart| orbit_type.labels().map(move |label| map.alpha(dart, label));
        front = front.into_iter().flat_map(neighbors).filter(|&dart| seen.insert(dart)).collect();
    }
    None
}
