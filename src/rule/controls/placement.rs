//! `place`: the parameters that a click on a hook's face sets.

use glam::DVec3;

use super::Handle;
use crate::gmap::{GMap, Value, ValueType};
use crate::rule::error::Checked;
use crate::rule::formula::{Formula, Machine, Memory, Scope};
use crate::rule::syntax::{Expression, Name, PlacementText, RuleText};
use crate::rule::{Bound, Effort, FaceFrame, MeasuredFrom, Parameter, Pattern, Site};

/// Where on a face an operation puts something.
#[derive(Debug)]
pub(crate) struct Placement {
    /// Which hook is the face.
    pub hook: usize,
    /// How far the thing's middle is right of the face's middle.
    across: Option<Coordinate>,
    /// How far the thing's foot is above the face's foot.
    above: Option<Coordinate>,
    /// The thing's width and height. Without them it is a point.
    size: Option<[Formula; 2]>,
    /// Which parameter may have `across` measured from an end of the face.
    from: Option<usize>,
    /// Whether `above` runs from the face's middle to the thing's.
    is_centered: bool,
}

#[derive(Debug)]
struct Coordinate {
    index: usize,
    parameter: Parameter,
}

impl Placement {
    pub(super) fn compile(
        placement: &PlacementText,
        rule: &RuleText,
        pattern: &Pattern,
        scope: &mut Scope<'_>,
    ) -> Checked<Self> {
        let hook = face_hook(&placement.hook, rule, pattern)?;
        let across = Coordinate::compile(placement.across.as_ref(), rule)?;
        let above = Coordinate::compile(placement.above.as_ref(), rule)?;
        let [across_index, above_index] =
            [&across, &above].map(|coordinate| coordinate.as_ref().map(|it| it.index));
        if across_index == above_index {
            let message = "name one parameter here, or two different ones";
            return Err(placement.hook.place.error(message));
        }
        let mut compile_size = |size: &Expression| {
            let formula = scope.compile(size, ValueType::Number)?;
            let is_parameter = |name: &&str| rule.parameter(name).is_some();
            match size.names().into_iter().find(|name| !is_parameter(name)) {
                None => Ok(formula),
                Some(name) => Err(size.place.error(format!(
                    "a size is worked out from single parameters only, and `{name}` is none"
                ))),
            }
        };
        let size = match &placement.size {
            Some([width, height]) => Some([compile_size(width)?, compile_size(height)?]),
            None => None,
        };
        let from = placement.from.as_ref().map(|name| choice_of_end(name, rule)).transpose()?;
        Ok(Self { hook, across, above, size, from, is_centered: placement.is_centered })
    }

    /// The parameters that hold the place across the face, and up it.
    pub fn parameters(&self) -> [Option<&str>; 2] {
        [&self.across, &self.above].map(|coordinate| Some(coordinate.as_ref()?.parameter.name()))
    }

    /// The parameters that a click at a point of the face sets, with their values.
    pub fn click(&self, frame: &FaceFrame, point: DVec3, arguments: &Bound) -> Vec<(&str, f64)> {
        let [width, height] = self.size(arguments);
        let (clicked_across, clicked_above) = frame.measure(point);
        let mut changes = Vec::new();
        if let Some(across) = &self.across {
            let placed = match self.measured_from(arguments) {
                MeasuredFrom::Middle => place_about_middle(clicked_across, width, frame.width),
                end => place_from_end(end.distance(clicked_across, width, frame), width, frame),
            };
            changes.push((across.parameter.name(), placed));
        }
        if let Some(above) = &self.above {
            let placed = if self.is_centered {
                place_about_middle(clicked_above - frame.height / 2.0, height, frame.height)
            } else {
                place_above(clicked_above, above.value(arguments), height, frame)
            };
            changes.push((above.parameter.name(), placed));
        }
        changes
    }

    /// Whether the parameter at a place says where the thing is measured from.
    pub fn is_measured_from(&self, parameter: usize) -> bool {
        self.from == Some(parameter)
    }

    /// The parameter across the face, with the value that leaves the thing where it is when it is
    /// measured from elsewhere.
    pub fn remeasured(
        &self,
        frame: &FaceFrame,
        arguments: &Bound,
        from: MeasuredFrom,
    ) -> Option<(&str, f64)> {
        let (across, [width, _]) = (self.across.as_ref()?, self.size(arguments));
        let middle = self.measured_from(arguments).across(across.value(arguments), width, frame);
        // To a micrometre, so that the field shows no rounding error.
        let distance = (from.distance(middle, width, frame) * 1e6).round() / 1e6 + 0.0;
        Some((across.parameter.name(), distance))
    }

    /// An arrow for each parameter, from the middle of the thing.
    pub(super) fn handles(&self, frame: &FaceFrame, arguments: &Bound) -> Vec<Handle> {
        let ([width, height], from) = (self.size(arguments), self.measured_from(arguments));
        let across = self.across.as_ref().map_or(0.0, |across| across.value(arguments));
        let above = match &self.above {
            Some(above) if self.is_centered => above.value(arguments) + frame.height / 2.0,
            Some(above) => above.value(arguments) + height / 2.0,
            None if height > 0.0 => height / 2.0,
            None => frame.height / 2.0,
        };
        let origin = frame.point(from.across(across, width, frame), above);
        let sideways = frame.right * from.sign();
        let mut handles = Vec::new();
        for (coordinate, direction) in [(&self.across, sideways), (&self.above, frame.up)] {
            if let Some(Coordinate { index, parameter }) = coordinate {
                let value = arguments.values[*index];
                handles.push(Handle::of_number(parameter, value, origin, direction));
            }
        }
        handles
    }

    fn measured_from(&self, arguments: &Bound) -> MeasuredFrom {
        match self.from.map(|index| arguments.values[index]) {
            Some(Value::Word(word)) => MeasuredFrom::named(word.as_str()).unwrap_or_default(),
            _ => MeasuredFrom::Middle,
        }
    }

    /// A size that is not a positive number counts as none.
    fn size(&self, arguments: &Bound) -> [f64; 2] {
        let Some(formulas) = &self.size else { return [0.0; 2] };
        let map = GMap::new(0, &[]);
        let effort = Effort::default();
        let memory = Memory::new(effort.left());
        let mut machine = Machine::new(Site::reading(&map, arguments, &effort), &[], &memory);
        formulas.each_ref().map(|formula| {
            let size = machine.run(formula, &[]).number();
            if size.is_finite() && size > 0.0 { size } else { 0.0 }
        })
    }
}

impl Coordinate {
    fn compile(name: Option<&Name>, rule: &RuleText) -> Checked<Option<Self>> {
        let Some(Name { text, place }) = name else { return Ok(None) };
        let Some((index, parameter)) = rule.parameter(text) else {
            return Err(
                place.error(format!("there is no length `{text}`; declare it with `param`"))
            );
        };
        if parameter.default.value_type() != ValueType::Number || parameter.is_integer {
            return Err(place.error(format!("a click sets single lengths; make `{text}` one")));
        }
        Ok(Some(Self { index, parameter: parameter.clone() }))
    }

    fn value(&self, arguments: &Bound) -> f64 {
        arguments.values[self.index].number().unwrap_or_default()
    }
}

/// Which parameter has this name. It must be a choice among the middle and the ends of a face.
fn choice_of_end(Name { text, place }: &Name, rule: &RuleText) -> Checked<usize> {
    let is_fit = |choice: &Parameter| {
        let mut words = choice.choices.iter();
        words.len() > 0 && words.all(|word| MeasuredFrom::named(word.as_str()).is_some())
    };
    match rule.parameter(text) {
        Some((index, parameter)) if is_fit(parameter) => Ok(index),
        _ => {
            Err(place
                .error(format!("make `{text}` a choice among \"middle\", \"left\" and \"right\"")))
        }
    }
}

/// Which hook has this name. It must be one that a face is picked for.
fn face_hook(name: &Name, rule: &RuleText, pattern: &Pattern) -> Checked<usize> {
    let Name { text, place } = name;
    let Some(hook) = pattern.hooks.iter().position(|&hook| pattern.name(hook) == text) else {
        return Err(place.error(format!("there is no hook `{text}`")));
    };
    let orbit_type = match rule.hooks.get(hook) {
        Some(&(_, of_script)) => of_script,
        None => pattern.implicit_type(pattern.hooks[hook]),
    };
    if !orbit_type.contains(0) || !orbit_type.contains(1) {
        return Err(place.error(format!("a place lies on a face; make this hook `{text}<0,1>`")));
    }
    pattern.check_label(2, *place)?;
    Ok(hook)
}

/// A round number that keeps the thing half its width from the ends of the face. A click that it
/// would cover in the middle means the middle.
fn place_about_middle(clicked: f64, width: f64, face_width: f64) -> f64 {
    let reach = face_width / 2.0 - width;
    if clicked.abs() < width / 2.0 {
        return 0.0;
    }
    round_within(clicked, -reach, reach, steps_per_unit(width, face_width)).unwrap_or(0.0)
}

/// The same for the distance between the thing and an end of the face.
fn place_from_end(clicked: f64, width: f64, frame: &FaceFrame) -> f64 {
    let (room, steps) = (frame.width - width, steps_per_unit(width, frame.width));
    round_within(clicked, width / 2.0, room - width / 2.0, steps).unwrap_or(room / 2.0)
}

/// A round number that keeps the thing a quarter of its height from the foot and the top of the
/// face. A click that it would cover at its `present` height leaves it there, so that rows line up.
/// What stands at the foot, as a door does, is raised only if another would fit below it.
fn place_above(clicked: f64, present: f64, height: f64, frame: &FaceFrame) -> f64 {
    let is_covered = clicked >= present && clicked < present + height;
    let is_on_face = present + height <= frame.height;
    if is_covered && is_on_face {
        return present;
    }
    let lowest = height / 4.0;
    let highest = frame.height - height - lowest;
    let steps = steps_per_unit(height, frame.height);
    let placed = round_within(clicked - height / 2.0, lowest, highest, steps).unwrap_or(present);
    if present == 0.0 && placed < height { present } else { placed }
}

/// The power of ten whose steps are at most a quarter of a thing, or else a twentieth of its face.
fn steps_per_unit(size: f64, face_size: f64) -> f64 {
    let longest_step = if size > 0.0 { size / 4.0 } else { face_size / 20.0 };
    10_f64.powf(-longest_step.log10().floor())
}

/// The nearest step between two ends, if there is one.
fn round_within(number: f64, low: f64, high: f64, steps_per_unit: f64) -> Option<f64> {
    let first = (low * steps_per_unit).ceil();
    let last = (high * steps_per_unit).floor();
    // Adding zero turns -0 into 0.
    (first <= last)
        .then(|| (number * steps_per_unit).round().clamp(first, last) / steps_per_unit + 0.0)
}
