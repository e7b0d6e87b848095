//! From the cells that the user has picked to the darts that an operation needs.

use std::collections::BTreeMap;

use super::Document;
use crate::gmap::{Dart, GMap, Links, OrbitType, Visited};
use crate::rule::{Arguments, Misfit, Operation};
use crate::tolerance;
use crate::wording::{count, one};

/// A hook on a larger orbit is assumed to fit, since finding out would stall the interface.
const MAX_TESTED: usize = 20_000;
const MAX_TRIES: usize = 4000;

/// What a click selects.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Mode {
    Vertex,
    Edge,
    Face,
    Volume,
    Dart,
}

impl Mode {
    pub const ALL: [Self; 5] = [Self::Vertex, Self::Edge, Self::Face, Self::Volume, Self::Dart];

    pub fn orbit_type(self) -> OrbitType {
        [OrbitType::VERTEX, OrbitType::EDGE, OrbitType::FACE, OrbitType::VOLUME, OrbitType::DART]
            [self as usize]
    }

    /// The mode in which one picks for a hook.
    pub fn of_hook(hook: OrbitType) -> Self {
        match [0, 1, 2].map(|label| hook.contains(label)) {
            [true, true, true] => Self::Volume,
            [true, true, false] => Self::Face,
            [true, false, _] => Self::Edge,
            [false, true, _] => Self::Vertex,
            [false, false, _] => Self::Dart,
        }
    }

    /// A dart tells every cell, and every cell tells its volume.
    pub(super) fn serves(self, hook: OrbitType) -> bool {
        self == Self::Dart || [self, Self::Volume].contains(&Self::of_hook(hook))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Pick {
    pub dart: Dart,
    pub mode: Mode,
}

impl Pick {
    pub(super) fn is_same_cell(self, other: Self, map: &GMap) -> bool {
        let cell = self.mode.orbit_type().intersection(OrbitType::component(map.dimension()));
        self.mode == other.mode && map.group(&[self.dart, other.dart], cell)[1] == 0
    }
}

/// For each hook, the darts to apply an operation at; or why there are none.
pub(super) type Aim = Result<Vec<Vec<Dart>>, String>;

/// The aim of each operation that was asked about since the selection changed.
pub(super) type Fits = BTreeMap<String, Aim>;

impl Document {
    /// Whether an operation fits the selection. If not, the error says why.
    pub fn fit(&mut self, operation: &Operation) -> Result<(), String> {
        self.aim(operation).map(drop)
    }

    /// The same for an operation that is being written, and so changes under its name.
    pub fn fit_of_draft(&mut self, operation: &Operation) -> Result<(), String> {
        self.aim_afresh(operation)?.map(drop)
    }

    pub(super) fn aim(&mut self, operation: &Operation) -> Aim {
        if let Some(known) = self.fits.get(operation.name()) {
            return known.clone();
        }
        let aim = self.aim_afresh(operation)?;
        self.fits.insert(operation.name().into(), aim.clone());
        aim
    }

    /// The outer error is a passing one.
    pub(super) fn aim_afresh(&mut self, operation: &Operation) -> Result<Aim, String> {
        if operation.hooks().is_empty() {
            return Ok(Ok(Vec::new()));
        }
        let (stage, arguments) = (self.current_stage()?, self.draft(operation));
        Ok(aim(stage.map(), operation, &arguments, &self.picks, &mut self.visited))
    }
}

pub(super) fn aim(
    map: &GMap,
    operation: &Operation,
    arguments: &Arguments,
    picks: &[Pick],
    visited: &mut Visited,
) -> Aim {
    let hooks = operation.hooks();
    let needs = || match hooks {
        [first, rest @ ..]
            if rest.iter().all(|it| it.noun() == first.noun()) && !rest.is_empty() =>
        {
            count(hooks.len(), first.noun())
        }
        _ => hooks.iter().map(|hook| one(hook.noun())).collect::<Vec<_>>().join(", then "),
    };
    let is_served =
        picks.iter().zip(hooks.iter().cycle()).all(|(pick, &hook)| pick.mode.serves(hook));
    if picks.is_empty() || !is_served || hooks.len() > 1 && picks.len() != hooks.len() {
        return Err(format!("it needs {}", needs()));
    }
    let arguments = operation.bind(arguments).map_err(|why| why.to_string())?;
    let mut fit = |darts: &[Dart]| {
        let hook = operation.guard.pattern.implicit_type(operation.guard.pattern.hooks[0]);
        match map.collect_orbit(darts[0], hook, MAX_TESTED, &mut Vec::new()) {
            true => match operation.guard.fit(map, darts, &arguments, visited) {
                // The step is added all the same, so that the user can change its parameters.
                Err(Misfit::Argument(_)) => Ok(f64::MAX),
                outcome => outcome.map_err(|why| why.to_string()),
            },
            false => Ok(0.0),
        }
    };
    if let [hook] = hooks {
        let dart = |pick: &Pick| Ok(line_up(&[choices(map, *pick, *hook, false)], &mut fit)?[0]);
        return Ok(vec![picks.iter().map(dart).collect::<Result<_, String>>()?]);
    }
    let choices: Vec<_> = picks
        .iter()
        .zip(hooks)
        .enumerate()
        .map(|(at, (&pick, &hook))| choices(map, pick, hook, at > 0))
        .collect();
    let exact: Vec<_> = picks.iter().map(|pick| pick.dart).collect();
    let is_exact = picks.iter().all(|pick| pick.mode == Mode::Dart) && fit(&exact).is_ok();
    let darts = if is_exact { exact } else { line_up(&choices, &mut fit)? };
    Ok(darts.into_iter().map(|dart| vec![dart]).collect())
}

/// The darts of a picked cell that a hook could take, the clicked one first.
fn choices(map: &GMap, Pick { dart, mode }: Pick, hook: OrbitType, may_turn: bool) -> Vec<Dart> {
    let cell = match mode {
        _ if Mode::of_hook(hook) == Mode::Volume => OrbitType::DART,
        Mode::Dart if may_turn => hook,
        _ => mode.orbit_type().intersection(OrbitType::component(map.dimension())),
    };
    let mut darts = Vec::new();
    map.collect_orbit(dart, cell, MAX_TRIES, &mut darts);
    let firsts = map.group(&darts, if may_turn { OrbitType::DART } else { hook });
    (0..darts.len()).filter(|&at| firsts[at] == at).map(|at| darts[at]).collect()
}

/// The first choice for the first hook that fits, with the others where they have least far to go.
fn line_up(
    choices: &[Vec<Dart>],
    fit: &mut impl FnMut(&[Dart]) -> Result<f64, String>,
) -> Result<Vec<Dart>, String> {
    let others =
        choices[1..].iter().fold(1_usize, |product, darts| product.saturating_mul(darts.len()));
    let (mut best, mut misfit) = (None::<(f64, Vec<Dart>)>, None);
    for number in 0..others.saturating_mul(choices[0].len()).min(MAX_TRIES) {
        if number % others == 0 && best.is_some() {
            break;
        }
        let (mut darts, mut rest) = (Vec::new(), number);
        for choice in choices.iter().rev() {
            darts.insert(0, choice[rest % choice.len()]);
            rest /= choice.len();
        }
        match fit(&darts) {
            Ok(strain)
                if best
                    .as_ref()
                    .is_none_or(|(least, _)| strain < least - tolerance::EQUAL_STRAIN) =>
            {
                best = Some((strain, darts))
            }
            Ok(_) => {}
            Err(why) => _ = misfit.get_or_insert(why),
        }
    }
    best.map(|(_, darts)| darts).ok_or_else(|| misfit.unwrap_or_default())
}
