//! From the cells that the user has picked to the darts that an operation needs.

use super::{Mode, Pick};
use crate::document::error::AimError;
use crate::gmap::{Dart, GMap, Links, OrbitType, Visited};
use crate::rule::{Arguments, Bound, Misfit, Operation};
use crate::tolerance;

/// A hook on a larger orbit is assumed to fit, since finding out would stall the interface.
const MAX_TESTED: usize = 20_000;
const MAX_TRIES: usize = 4000;

/// For each hook, the darts to apply an operation at; or why there are none.
pub(crate) type Aim = Result<Vec<Vec<Dart>>, AimError>;

pub(super) fn aim(
    map: &GMap,
    operation: &Operation,
    arguments: &Arguments,
    picks: &[Pick],
    visited: &mut Visited,
) -> Aim {
    let hooks = operation.hooks();
    let has_right_count =
        picks.len() == hooks.len() || picks.len() > hooks.len() && takes_several(operation);
    let hook_of_each = hooks.iter().chain(hooks.last().into_iter().cycle());
    let has_right_kinds =
        picks.iter().zip(hook_of_each).all(|(pick, &hook)| pick.mode.serves(hook));
    if !has_right_count || !has_right_kinds {
        return Err(AimError::NeedsPicks(hooks.to_vec()));
    }
    let arguments = operation.bind(arguments)?;
    let mut search = Search { map, operation, arguments, visited };
    if let [hook] = hooks {
        return Ok(vec![search.dart_of_each_pick(picks, *hook)?]);
    }
    let (first_picks, further_picks) = picks.split_at(hooks.len());
    let mut darts: Vec<_> =
        search.dart_of_each_hook(first_picks)?.into_iter().map(|dart| vec![dart]).collect();
    if let Some(of_last_hook) = darts.last_mut() {
        of_last_hook.extend(further_picks.iter().map(|pick| pick.dart));
    }
    Ok(darts)
}

/// Whether an operation's last hook takes any number of picks: it is the only one, or it is for the
/// solids that a procedure uses all at once.
pub(crate) fn takes_several(operation: &Operation) -> bool {
    match operation.hooks() {
        [] => false,
        [_] => true,
        [.., last] => operation.is_procedure() && Mode::of_hook(*last) == Mode::Volume,
    }
}

/// Tries an operation at the darts of picked cells.
struct Search<'a> {
    map: &'a GMap,
    operation: &'a Operation,
    arguments: Bound,
    visited: &'a mut Visited,
}

impl Search<'_> {
    /// For an operation with one hook, which is applied to every pick.
    fn dart_of_each_pick(
        &mut self,
        picks: &[Pick],
        hook: OrbitType,
    ) -> Result<Vec<Dart>, AimError> {
        let mut darts = Vec::new();
        for &pick in picks {
            darts.extend(self.line_up(&[candidates(self.map, pick, hook, false)])?);
        }
        Ok(darts)
    }

    /// For an operation with several hooks, and one pick for each.
    fn dart_of_each_hook(&mut self, picks: &[Pick]) -> Result<Vec<Dart>, AimError> {
        let clicked: Vec<_> = picks.iter().map(|pick| pick.dart).collect();
        if picks.iter().all(|pick| pick.mode == Mode::Dart) && self.strain(&clicked).is_ok() {
            return Ok(clicked);
        }
        let mut of_each_hook = Vec::new();
        for (index, (&pick, &hook)) in picks.iter().zip(self.operation.hooks()).enumerate() {
            let may_turn = index > 0;
            of_each_hook.push(candidates(self.map, pick, hook, may_turn));
        }
        self.line_up(&of_each_hook)
    }

    /// The first candidate for the first hook that fits, with the others where they have least far
    /// to go.
    fn line_up(&mut self, candidates: &[Vec<Dart>]) -> Result<Vec<Dart>, AimError> {
        let per_first = candidates[1..].iter().map(Vec::len).fold(1, usize::saturating_mul);
        let tries = per_first.saturating_mul(candidates[0].len()).min(MAX_TRIES);
        let mut best: Option<(f64, Vec<Dart>)> = None;
        let mut first_misfit = None;
        for number in 0..tries {
            let is_next_first = number % per_first == 0;
            if is_next_first && best.is_some() {
                break;
            }
            let darts = combination(candidates, number);
            match self.strain(&darts) {
                Ok(strain) => {
                    let beats = |least: f64| strain < least - tolerance::EQUAL_STRAIN;
                    if best.as_ref().is_none_or(|(least, _)| beats(*least)) {
                        best = Some((strain, darts));
                    }
                }
                Err(misfit) => first_misfit = first_misfit.or(Some(misfit)),
            }
        }
        match (best, first_misfit) {
            (Some((_, darts)), _) => Ok(darts),
            (None, Some(misfit)) => Err(misfit.into()),
            (None, None) => Err(AimError::NeedsPicks(self.operation.hooks().to_vec())),
        }
    }

    /// How far the darts of the other hooks are from the first one's, if the operation fits.
    fn strain(&mut self, darts: &[Dart]) -> Result<f64, Misfit> {
        let guard = &self.operation.guard;
        let hook = guard.pattern.implicit_type(guard.pattern.hooks[0]);
        let is_small = self.map.collect_orbit(darts[0], hook, MAX_TESTED, &mut Vec::new());
        if !is_small {
            return Ok(0.0);
        }
        match guard.fit(self.map, darts, &self.arguments, self.visited) {
            // The step is added all the same, so that the user can change its parameters.
            Err(Misfit::Argument(_)) => Ok(f64::MAX),
            outcome => outcome,
        }
    }
}

/// The darts of a picked cell that a hook could take, the clicked one first.
fn candidates(map: &GMap, pick: Pick, hook: OrbitType, may_turn: bool) -> Vec<Dart> {
    let cell = if Mode::of_hook(hook) == Mode::Volume {
        OrbitType::DART
    } else if pick.mode == Mode::Dart && may_turn {
        hook
    } else {
        pick.cell_type(map)
    };
    let mut darts = Vec::new();
    map.collect_orbit(pick.dart, cell, MAX_TRIES, &mut darts);
    let firsts = map.group(&darts, if may_turn { OrbitType::DART } else { hook });
    (0..darts.len()).filter(|&index| firsts[index] == index).map(|index| darts[index]).collect()
}

/// One candidate for each hook, counted like an odometer: the last hook changes fastest.
fn combination(candidates: &[Vec<Dart>], mut number: usize) -> Vec<Dart> {
    let mut darts = Vec::new();
    for of_hook in candidates.iter().rev() {
        darts.push(of_hook[number % of_hook.len()]);
        number /= of_hook.len();
    }
    darts.reverse();
    darts
}
