//! `apply`: how a script calls a rule, a procedure or another script, and what that call is known by.
//!
//! A call is told by its label, or else its place, and by its key. Calls that share both are told
//! apart by the entity that they are made for, as the applications of one step are. No count of
//! earlier calls goes into a name.

use std::sync::Arc;

use rhai::{Array, Dynamic, Engine, Map, NativeCallContext, Position};

use super::sandbox::budget::{self, Halt, Limit, MAX_CALLS, MAX_NESTING};
use super::sandbox::{self, Answer, count_as_made};
use super::{Called, Host, key_of, parameters, run, with_host};
use crate::event::BulletinBoard;
use crate::gmap::{Dart, OrbitType};
use crate::history::catalog::procedure_of;
use crate::history::procedure::{Procedure, Request};
use crate::naming::Call;
use crate::rule::{Arguments, Bound, Misfit, Operation, Prepared, Rewrite};

const OPERATIONS_PER_CALL: u64 = 50;
/// For each dart that a call matches or creates. This also bounds what a script adds to the model.
const OPERATIONS_PER_DART: u64 = 2;
/// Formulas draw on the step's effort. This keeps the calls of one script from using all that
/// their rows add to it.
const FORMULA_VISITS_PER_OPERATION: u64 = 32;
const PROCEDURE_VISITS_PER_OPERATION: u64 = 1;

pub(super) fn register(engine: &mut Engine) {
    engine
        .register_fn("apply", |context: NativeCallContext<'_>, name: &str, darts: Dynamic| {
            apply(context.call_position(), name, darts, Map::new())
        })
        .register_fn(
            "apply",
            |context: NativeCallContext<'_>, name: &str, darts: Dynamic, options: Map| {
                apply(context.call_position(), name, darts, options)
            },
        )
        .register_fn("fits", |name: &str, darts: Dynamic| {
            with_host(|host| -> Answer<bool> {
                let operation = host.operation(name)?;
                let darts = first_darts(&host.targets(&operation, darts)?);
                let defaults = operation.bind(&Arguments::new()).unwrap_or_default();
                Ok(host.prepare(&operation, &darts, &defaults).is_ok())
            })
        });
}

/// A call that has passed the tests of its operation's declaration.
struct CheckedCall {
    operation: Arc<Operation>,
    path: String,
    /// For each hook, its darts. Only a procedure is given more than one.
    targets: Vec<Vec<Dart>>,
    arguments: Bound,
}

/// A rule answers with the darts of its first row, by node, a procedure with a list of darts, and a
/// script with its value.
fn apply(position: Position, name: &str, darts: Dynamic, options: Map) -> Answer<Dynamic> {
    let (call, prepared) = with_host(|host| host.check(position, name, darts, options))?;
    if call.operation.script().is_some() {
        let darts = first_darts(&call.targets);
        return sandbox::nested(|| run(&call.operation, call.path + "/", &darts, &call.arguments));
    }
    with_host(|host| match procedure_of(&call.operation) {
        Some(procedure) => host.apply_procedure(&call, procedure),
        None => host.apply_rule(&call, prepared),
    })
    .inspect(count_as_made)
}

fn first_darts(targets: &[Vec<Dart>]) -> Vec<Dart> {
    targets.iter().map(|darts| darts[0]).collect()
}

fn does_not_fit(operation: &Operation, why: &Misfit) -> String {
    format!("{} does not fit: {why}", operation.label())
}

fn first_row(rewrite: &Rewrite, board: &BulletinBoard) -> Dynamic {
    let pattern = board.pattern();
    let mut darts = Map::new();
    if rewrite.rows() > 0 {
        for node in pattern.right.nodes() {
            darts.insert(pattern.name(node).into(), Dynamic::from(rewrite.dart(0, node)));
        }
    }
    Dynamic::from_map(darts)
}

impl Host {
    fn check(
        &mut self,
        position: Position,
        name: &str,
        darts: Dynamic,
        mut options: Map,
    ) -> Answer<(CheckedCall, Prepared)> {
        let operation = self.operation(name)?;
        let targets = self.targets(&operation, darts)?;
        let path = self.path(position, options.remove("label"), options.remove("key"))?;
        let (arguments, point_lists) = parameters::read(options)?;
        let misfit = |why| does_not_fit(&operation, &why);
        let arguments = operation.bind_with_lists(&arguments, &point_lists).map_err(misfit)?;
        let darts = first_darts(&targets);
        let prepared = self.prepare(&operation, &darts, &arguments).map_err(misfit)?;
        self.check_limits();
        Ok((CheckedCall { operation, path, targets, arguments }, prepared))
    }

    /// A name means what it does in the edition of the script that uses it.
    fn operation(&self, name: &str) -> Answer<Arc<Operation>> {
        let (caller, _) = self.frames.last().expect("a script is running");
        let found = self.catalog.library().operation_in(caller.edition(), name).cloned();
        found.ok_or_else(|| format!("the script calls `{name}`, but there is no such rule").into())
    }

    /// The darts of each hook. A procedure's hook may be given a list of them.
    fn targets(&self, operation: &Operation, given: Dynamic) -> Answer<Vec<Vec<Dart>>> {
        count_as_made(&given);
        if !operation.is_procedure() {
            return Ok(self.darts(given, None)?.into_iter().map(|dart| vec![dart]).collect());
        }
        let hooks: Array = given.try_cast_result().unwrap_or_else(|single| vec![single]);
        let hook_types = (0..).map(|hook| operation.hooks().get(hook).copied());
        let targets: Vec<_> = hooks
            .into_iter()
            .zip(hook_types)
            .map(|(hook, orbit_type)| self.darts(hook, orbit_type))
            .collect::<Answer<_>>()?;
        if targets.iter().any(Vec::is_empty) {
            return Err(format!("the script gives `{}` an empty list", operation.name()).into());
        }
        Ok(targets)
    }

    /// One dart, or a list of them. For a procedure's hook of some type, one that has been deleted
    /// stands for what is left of its cell, since a script cannot foresee which a Boolean keeps.
    fn darts(&self, given: Dynamic, hook: Option<OrbitType>) -> Answer<Vec<Dart>> {
        let items: Array = given.try_cast_result().unwrap_or_else(|single| vec![single]);
        let dart = |item: Dynamic| match item.flatten().try_cast() {
            Some(dart) if self.recording.map().contains(dart) => Ok(dart),
            Some(deleted) => {
                budget::spend(self.recording.map().dart_count() as u64);
                let survivor = hook.and_then(|hook| self.recording.survivor(deleted, hook));
                survivor.ok_or_else(|| {
                    "the script applies a rule at a dart that has been deleted".into()
                })
            }
            None => Err("the script must give `apply` a dart or a list of darts".into()),
        };
        items.into_iter().map(dart).collect()
    }

    /// Decides a call, and charges for the darts that it would rewrite and for its formulas.
    fn prepare(
        &mut self,
        operation: &Operation,
        darts: &[Dart],
        arguments: &Bound,
    ) -> Result<Prepared, Misfit> {
        let spent_before = self.recording.effort().spent();
        let prepared = self.recording.prepare(&operation.guard, darts, arguments, None);
        let effort = self.recording.effort();
        match effort.check() {
            Err(Misfit::Cancelled) => budget::halt(Halt::Cancelled),
            Err(_) => budget::halt(Halt::Limit(Limit::Work)),
            Ok(()) => {}
        }
        let visits = effort.spent() - spent_before;
        let cells = prepared.as_ref().map_or(0, Prepared::cells) as u64;
        budget::spend(OPERATIONS_PER_CALL + OPERATIONS_PER_DART * cells);
        budget::spend(visits / FORMULA_VISITS_PER_OPERATION);
        prepared
    }

    fn check_limits(&self) {
        if self.calls.len() >= MAX_CALLS {
            budget::halt(Halt::Limit(Limit::Calls));
        }
        if self.frames.len() > MAX_NESTING {
            budget::halt(Halt::Limit(Limit::Nesting));
        }
    }

    fn path(
        &mut self,
        position: Position,
        label: Option<Dynamic>,
        key: Option<Dynamic>,
    ) -> Answer<String> {
        let site = match label {
            Some(label) => self.word(label)?,
            None => self.place(position),
        };
        let key = key.map(|key| self.word(key)).transpose()?;
        let (_, outer) = self.frames.last().expect("a script is running");
        Ok(key.map_or_else(|| format!("{outer}{site}"), |key| format!("{outer}{site}:{key}")))
    }

    /// What a call without a label is known by.
    fn place(&mut self, position: Position) -> String {
        let (operation, _) = self.frames.last().expect("a script is running");
        let find = || {
            let script = operation.script().expect("only scripts make calls");
            budget::spend(script.length() as u64 / 16);
            script.place_of_call(position.line().unwrap_or(0), position.position().unwrap_or(0))
        };
        self.places.entry((Arc::as_ptr(operation), position)).or_insert_with(find).clone()
    }

    fn word(&self, value: Dynamic) -> Answer<String> {
        if let Some(dart) = value.clone().try_cast::<Dart>() {
            let past = self.recording.past();
            let ancestors = past.trail(dart, past.birth(dart) + 1).len();
            budget::spend((past.cells(dart, 0).count() + 8 * ancestors) as u64);
            return Ok(key_of(past, dart));
        }
        let text = (value.is_int() || value.is_string()).then(|| value.to_string());
        let is_word = |text: &String| {
            (1..=64).contains(&text.len())
                && text.chars().all(|c| c.is_alphanumeric() || "_-".contains(c))
        };
        let complaint =
            "a label or a key must be a whole number, a dart, or up to 64 letters, digits and `_`";
        text.filter(is_word).ok_or_else(|| complaint.into())
    }

    fn apply_rule(&mut self, checked: &CheckedCall, prepared: Prepared) -> Answer<Dynamic> {
        let darts = first_darts(&checked.targets);
        let call = self.identify(checked, &darts)?;
        let board = self.catalog.board(&checked.operation);
        self.first_calls.entry(call.clone()).or_insert(self.recording.past().now());
        let rewrite = self.recording.apply(prepared, board.clone(), Some(call.clone()));
        self.calls.push(Called { call, darts, is_geometric: false });
        Ok(first_row(rewrite, board))
    }

    fn apply_procedure(&mut self, checked: &CheckedCall, procedure: &Procedure) -> Answer<Dynamic> {
        let CheckedCall { operation, targets, arguments, .. } = checked;
        let darts = first_darts(targets);
        let call = self.identify(checked, &darts)?;
        let time = self.recording.past().now();
        let request =
            Request { operation, hooks: targets, first_picks: &[], arguments, attachment: None };
        let spent_before = self.recording.effort().spent();
        let answer = procedure.apply(&mut self.recording, request, Some(call.clone()));
        let visits = self.recording.effort().spent() - spent_before;
        budget::spend(visits / PROCEDURE_VISITS_PER_OPERATION);
        if let Err(Misfit::Geometry { why, place: Some(place) }) = &answer {
            self.refusal = Some((why.clone(), *place));
        }
        let answer = answer.map_err(|why| does_not_fit(operation, &why))?;
        self.first_calls.entry(call.clone()).or_insert(time);
        self.calls.push(Called { call, darts, is_geometric: procedure.is_geometric });
        Ok(match answer[..] {
            [only] if procedure.answers_with_one_dart => Dynamic::from(only),
            _ => Dynamic::from_array(answer.into_iter().map(Dynamic::from).collect()),
        })
    }

    /// What the marks of a call will know it by, unless an earlier call is known by the same.
    fn identify(&self, checked: &CheckedCall, darts: &[Dart]) -> Answer<Arc<Call>> {
        let (of_step, _) = &self.frames[0];
        let rule = self.catalog.name_in_marks(of_step.edition(), &checked.operation);
        let path = match &self.run_key {
            Some(key) if darts.is_empty() => format!("{}/{key}", checked.path),
            _ => checked.path.clone(),
        };
        let call = Arc::new(Call { rule, path });
        let past = self.recording.past();
        let hooks = &self.catalog.board(&checked.operation).pattern().hooks;
        let is_repeated = match (self.first_calls.get(&call), darts.first().zip(hooks.first())) {
            (None, _) => false,
            // What a Boolean makes is known by the faces that it comes from.
            _ if self.catalog.board(&checked.operation).is_boolean => false,
            (Some(_), None) => true,
            (Some(&first), Some((&dart, &hook))) => past.cells(dart, first).any(|cell| {
                budget::spend(1);
                cell.node == hook && past.applications()[cell.time].call.as_ref() == Some(&call)
            }),
        };
        if is_repeated {
            return Err(format!(
                "the script calls `{}` twice from one place for the same thing; give each call a \
                 `key`, so that names can tell them apart",
                checked.operation.name()
            )
            .into());
        }
        Ok(call)
    }
}
