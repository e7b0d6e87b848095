//! Runs checked formulas on the rows of a match.

use glam::DVec3;
use rustc_hash::FxHashSet;

use super::functions::{MAX_ARGUMENTS, unit};
use super::memory::Memory;
use super::{Datum, Fold, Formula, Operation, PointsQuery, Sample};
use crate::gmap::{Dart, GMap, Links, OrbitType, SMALL_ORBIT, Value, Values};
use crate::rule::{Bound, Effort, FaceFrame, Site};

/// The visits after which a machine tells the step of them, and asks whether to go on.
const REPORT_EVERY: u64 = 1 << 14;
/// A large walk keeps a set of the darts that it has seen, which makes each of them dearer.
const VISITS_PER_SET_ITEM: u64 = 4;

/// Tells whether a dart turns counterclockwise as seen from outside its volume, where that is
/// known without walking the volume.
pub(crate) type KnownOrientation<'a> = &'a (dyn Fn(Dart) -> Option<bool> + Sync);

/// Runs the formulas of one application, on one thread.
pub(in crate::rule) struct Machine<'a> {
    map: &'a GMap,
    arguments: &'a Bound,
    orientation: KnownOrientation<'a>,
    bindings: &'a [Formula],
    memory: &'a Memory,
    /// The darts of the left nodes.
    row: &'a [Dart],
    bound: Vec<Option<Datum>>,
    variables: Vec<Dart>,
    spare: Vec<Vec<Dart>>,
    effort: &'a Effort,
    /// Those that `effort` has not been told of.
    visits: u64,
    next_report: u64,
    /// Whether the visits are for a fold that another thread may be working out too.
    is_remembering: bool,
    /// From then on, values mean nothing.
    is_stopped: bool,
}

impl Drop for Machine<'_> {
    fn drop(&mut self) {
        self.effort.spend(self.visits);
    }
}

impl<'a> Machine<'a> {
    pub fn new(
        Site { map, arguments, orientation, effort, .. }: Site<'a>,
        bindings: &'a [Formula],
        memory: &'a Memory,
    ) -> Self {
        let bound = vec![None; bindings.len()];
        Self {
            map,
            arguments,
            orientation,
            bindings,
            memory,
            row: &[],
            bound,
            variables: Vec::new(),
            spare: Vec::new(),
            effort,
            visits: 0,
            next_report: 0,
            is_remembering: false,
            is_stopped: false,
        }
    }

    pub fn run(&mut self, formula: &Formula, row: &'a [Dart]) -> Datum {
        if self.must_stop() {
            return Datum::Nothing;
        }
        self.row = row;
        self.bound.fill(None);
        self.value(formula)
    }

    #[inline]
    fn must_stop(&mut self) -> bool {
        if self.visits >= self.next_report {
            self.report();
        }
        self.is_stopped
    }

    #[cold]
    fn report(&mut self) {
        // What is remembered counts once, when it is done, unless it alone is too much.
        if !self.is_remembering || self.visits > self.memory.allowance {
            self.effort.spend(std::mem::take(&mut self.visits));
        }
        self.next_report = self.visits + REPORT_EVERY;
        self.is_stopped = self.effort.check().is_err();
    }

    /// Counts the walk round a face that finding its normal takes.
    fn count_face(&mut self, dart: Dart) {
        let mut corners = self.spare.pop().unwrap_or_default();
        self.map.walk_corners(dart, &mut corners);
        self.visits += 2 * corners.len() as u64;
        self.spare.push(corners);
    }

    /// Most darts are named outright, which needs no call.
    #[inline]
    fn dart(&mut self, formula: &Formula) -> Dart {
        match formula {
            Formula::Node(node) => self.row[node.0],
            Formula::Variable(depth) => self.variables[self.variables.len() - 1 - depth],
            _ => self.value(formula).dart(),
        }
    }

    #[inline]
    fn read(&self, dart: Dart, embedding: usize) -> Datum {
        self.map.values()[embedding].get(dart).map_or(Datum::Nothing, Datum::from)
    }

    fn value(&mut self, formula: &Formula) -> Datum {
        self.visits += 1;
        match formula {
            Formula::Constant(datum) => *datum,
            Formula::Parameter(at) => self.arguments.values[*at].into(),
            Formula::Node(_) | Formula::Variable(_) => Datum::Dart(self.dart(formula)),
            Formula::Binding(at) => {
                let datum = self.bound[*at].unwrap_or_else(|| self.value(&self.bindings[*at]));
                *self.bound[*at].insert(datum)
            }
            Formula::Neighbor(dart, label) => Datum::Dart(self.map.alpha(self.dart(dart), *label)),
            Formula::Read(dart, embedding) => {
                let dart = self.dart(dart);
                self.read(dart, *embedding)
            }
            Formula::Call(function, arguments) => {
                let mut data = [Datum::Nothing; MAX_ARGUMENTS];
                for (datum, argument) in data.iter_mut().zip(arguments) {
                    *datum = self.value(argument);
                }
                if let (Datum::Dart(dart), "normal") = (data[0], function.name) {
                    if self.must_stop() {
                        return Datum::Nothing;
                    }
                    self.count_face(dart);
                }
                (function.body)(self.map, &data)
            }
            Formula::If(parts) => {
                let [condition, then, otherwise] = &**parts;
                let branch = if self.value(condition).is_true() { then } else { otherwise };
                self.value(branch)
            }
            Formula::Fold(_) | Formula::Hops(..) | Formula::Outward(_) | Formula::Frame(..)
                if self.must_stop() =>
            {
                Datum::Nothing
            }
            Formula::Fold(fold) => self.fold(fold),
            Formula::Hops(ends, orbit_type) => {
                let [from, to] = [&ends[0], &ends[1]].map(|end| self.dart(end));
                let (length, walked) = hops(self.map, from, to, *orbit_type);
                self.visits += VISITS_PER_SET_ITEM * walked as u64;
                Datum::Number(length.map_or(-1.0, f64::from))
            }
            Formula::Outward(dart) => {
                let dart = self.dart(dart);
                self.count_face(dart);
                let normal = unit(self.map.area_vector(dart));
                let turns_outward = self.memory.turns_outward(self.map, dart, self.orientation);
                Datum::Vector(if turns_outward { normal } else { -normal })
            }
            Formula::Frame(dart, field) => {
                let dart = self.dart(dart);
                (field.read)(&self.frame(dart))
            }
            Formula::Points(list, query) => self.ask_list(*list, query),
        }
    }

    pub fn frame(&mut self, face: Dart) -> FaceFrame {
        self.count_face(face);
        let turns_outward = self.memory.turns_outward(self.map, face, self.orientation);
        FaceFrame::new(self.map, face, self.map.outward(face, Some(turns_outward)))
    }

    /// A point that the list does not have is not a number, so that the formula fails.
    fn ask_list(&mut self, list: usize, query: &PointsQuery) -> Datum {
        let list = &self.arguments.point_lists[list];
        let positions = list.as_slice().iter().map(|point| point.position);
        let count = positions.len();
        self.visits += count as u64;
        let point = match query {
            PointsQuery::Count => return Datum::Number(count as f64),
            PointsQuery::Keyed(key) => list.position(*key),
            PointsQuery::Numbered(number) => {
                let number = self.value(number).number();
                let is_index = number >= 0.0 && number.fract() == 0.0;
                let point = list.as_slice().get(number as usize).filter(|_| is_index);
                point.map(|point| point.position)
            }
            PointsQuery::Sum => Some(positions.sum()),
            PointsQuery::Mean => Some(positions.sum::<DVec3>() / count as f64),
            PointsQuery::Min => positions.reduce(DVec3::min),
            PointsQuery::Max => positions.reduce(DVec3::max),
        };
        Datum::Vector(point.unwrap_or(DVec3::NAN))
    }

    fn fold(&mut self, fold: &Fold) -> Datum {
        let (start, memory) = (self.dart(&fold.start), self.memory);
        if let Some(known) = fold.memo.and_then(|memo| memory.recall(memo, start)) {
            return known;
        }
        let mut darts = self.spare.pop().unwrap_or_default();
        let limit = fold.memo.map_or(usize::MAX, |_| SMALL_ORBIT);
        let is_small = self.map.collect_orbit(start, fold.orbit_type, limit, &mut darts);
        let result = match fold.memo.filter(|_| !is_small) {
            Some(memo) => self.reduce_and_remember(fold, memo, start),
            None => self.reduce(fold, &mut darts),
        };
        self.spare.push(darts);
        result
    }

    fn reduce_and_remember(&mut self, fold: &Fold, memo: usize, start: Dart) -> Datum {
        let mut orbit = self.map.orbit(start, fold.orbit_type);
        orbit.sort_unstable();
        let outer = (self.visits, self.next_report, self.is_remembering);
        (self.visits, self.next_report, self.is_remembering) = (0, 0, true);
        let datum = self.reduce(fold, &mut orbit.clone());
        if self.memory.remember(self.map, memo, orbit, datum) {
            self.effort.spend(self.visits);
        }
        (self.visits, self.next_report, self.is_remembering) = outer;
        datum
    }

    fn count_walk(&mut self, darts: usize) {
        self.visits += darts as u64 * if darts > SMALL_ORBIT { VISITS_PER_SET_ITEM } else { 1 };
    }

    fn reduce(&mut self, fold: &Fold, darts: &mut Vec<Dart>) -> Datum {
        self.count_walk(darts.len());
        match fold.sample {
            Sample::Per(OrbitType::DART) => {}
            Sample::Per(per) => self.keep_one_per_orbit(per, darts),
            Sample::PerValue(embedding) => self.keep_one_per_value(embedding, fold, darts),
        }
        if let (Operation::Mean, Sample::PerValue(embedding)) = (fold.operation, &fold.sample)
            && let Some(mean) = mean_of_vectors(&self.map.values()[*embedding], darts)
        {
            return Datum::Vector(mean);
        }
        let (mut total, mut count) = (fold.zero, 0.0);
        for &dart in &*darts {
            if self.must_stop() {
                break;
            }
            let term = match fold.sample {
                Sample::PerValue(embedding) => Some(self.read(dart, embedding)),
                Sample::Per(_) => self.term(fold, dart),
            };
            if let Some(term) = term {
                total = if count == 0.0 { term } else { combine(fold.operation, total, term) };
                count += 1.0;
            }
        }
        match (fold.operation, total) {
            (Operation::Mean, Datum::Vector(sum)) => Datum::Vector(sum / count),
            (Operation::Mean, sum) => Datum::Number(sum.number() / count),
            _ => total,
        }
    }

    fn term(&mut self, fold: &Fold, dart: Dart) -> Option<Datum> {
        self.variables.push(dart);
        let term = fold
            .filter
            .as_ref()
            .is_none_or(|filter| self.value(filter).is_true())
            .then(|| self.value(&fold.body));
        self.variables.pop();
        term
    }

    /// Darts with different slots lie in different orbits, which saves walking around every
    /// vertex of a face. Only a slot that is still met twice calls for that walk.
    fn keep_one_per_value(&mut self, embedding: usize, fold: &Fold, darts: &mut Vec<Dart>) {
        let (map, values) = (self.map, &self.map.values()[embedding]);
        let within = values.embedding.orbit_type.intersection(fold.orbit_type);
        darts.retain(|&dart| within.labels().all(|label| map.alpha(dart, label) >= dart));
        let slot = |dart: &Dart| values.slots[dart.index()];
        let is_repeat = |(at, dart)| darts[..at].iter().any(|other| slot(other) == slot(dart));
        if darts.len() > SMALL_ORBIT || darts.iter().enumerate().any(is_repeat) {
            self.keep_one_per_orbit(values.embedding.orbit_type, darts);
        }
    }

    fn keep_one_per_orbit(&mut self, orbit_type: OrbitType, darts: &mut Vec<Dart>) {
        let (mut orbit, map) = (self.spare.pop().unwrap_or_default(), self.map);
        if darts.len() > SMALL_ORBIT {
            let mut seen = crate::gmap::DartSet::default();
            darts.retain(|&dart| {
                let is_new = !seen.contains(dart)
                    && map.collect_orbit(dart, orbit_type, usize::MAX, &mut orbit);
                self.count_walk(orbit.len());
                orbit.drain(..).filter(|_| is_new).for_each(|member| seen.insert(member, map));
                is_new
            });
        } else {
            let mut at = 0;
            while let Some(&kept) = darts.get(at) {
                map.collect_orbit(kept, orbit_type, usize::MAX, &mut orbit);
                self.count_walk(orbit.len());
                darts.retain(|dart| *dart == kept || !orbit.contains(dart));
                at += 1;
            }
        }
        self.spare.push(orbit);
    }
}

/// Nothing unless every dart has a vector. Most folds are such means, and a plain sum is several
/// times as fast as one of data.
fn mean_of_vectors(values: &Values, darts: &[Dart]) -> Option<DVec3> {
    let vector = |dart: Dart| match values.get(dart)? {
        Value::Vector(axes) => Some(DVec3::from(axes)),
        _ => None,
    };
    let (&first, others) = darts.split_first()?;
    let mut sum = vector(first)?;
    for &dart in others {
        sum += vector(dart)?;
    }
    Some(sum / darts.len() as f64)
}

#[inline]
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

/// The length of the shortest path, if there is one, and how many darts were visited.
fn hops(map: &GMap, from: Dart, to: Dart, orbit_type: OrbitType) -> (Option<u32>, usize) {
    let mut seen = FxHashSet::from_iter([from]);
    let mut front = vec![from];
    for length in 0.. {
        if front.is_empty() || front.contains(&to) {
            return ((!front.is_empty()).then_some(length), seen.len());
        }
        let neighbors = |dart| orbit_type.labels().map(move |label| map.alpha(dart, label));
        front = front.into_iter().flat_map(neighbors).filter(|&dart| seen.insert(dart)).collect();
    }
    (None, seen.len())
}
