//! `apply`: how a script calls a rule, a procedure or another script, and what that call is known by.
//!
//! A call is told by its label, or else its place, and by its key. Calls that share both are told
//! apart by the entity that they are made for, as the applications of one step are. No count of
//! earlier calls goes into a name.

use std::sync::Arc;

use rhai::{Array, Dynamic, Engine, EvalAltResult, Map, NativeCallContext, Position};

use super::limits::{MAX_CALLS, MAX_NESTING, beyond};
use super::values::from_script;
use super::{Answer, Called, Host, key_of, run, with_host};
use crate::event::BulletinBoard;
use crate::gmap::{Dart, Value};
use crate::history::catalog::procedure_of;
use crate::history::procedure::{Procedure, Request};
use crate::naming::Call;
use crate::rule::{Arguments, Misfit, Operation, Prepared, Rewrite};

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
                Ok(host.recording.prepare(&operation.guard, &darts, &defaults, None).is_ok())
            })
        });
}

/// A call that has passed the tests of its operation's declaration.
struct CheckedCall {
    operation: Arc<Operation>,
    path: String,
    /// For each hook, its darts. Only a procedure is given more than one.
    targets: Vec<Vec<Dart>>,
    arguments: Vec<Value>,
}

/// A rule or a procedure answers with the darts of its first row, by node, and a script with its
/// value.
fn apply(position: Position, name: &str, darts: Dynamic, options: Map) -> Answer<Dynamic> {
    let (call, prepared) = with_host(|host| host.check(position, name, darts, options))?;
    if call.operation.script().is_some() {
        let darts = first_darts(&call.targets);
        return run(&call.operation, call.path + "/", &darts, &call.arguments);
    }
    with_host(|host| match procedure_of(&call.operation) {
        Some(procedure) => host.apply_procedure(&call, procedure),
        None => host.apply_rule(&call, prepared),
    })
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
        let argument = |(name, value): (_, Dynamic)| match from_script(&value) {
            Some(value) => Ok((String::from(name), value)),
            None => {
                Err(format!("the script gives a {} for the parameter `{name}`", value.type_name()))
            }
        };
        let arguments = options.into_iter().map(argument).collect::<Result<Arguments, _>>()?;
        let misfit = |why| does_not_fit(&operation, &why);
        let arguments = operation.bind(&arguments).map_err(misfit)?;
        let darts = first_darts(&targets);
        let prepared =
            self.recording.prepare(&operation.guard, &darts, &arguments, None).map_err(misfit)?;
        self.check_limits(position)?;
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
        if !operation.is_procedure() {
            return Ok(self.darts(given)?.into_iter().map(|dart| vec![dart]).collect());
        }
        let hooks: Array = given.try_cast_result().unwrap_or_else(|single| vec![single]);
        let targets: Vec<_> =
            hooks.into_iter().map(|hook| self.darts(hook)).collect::<Answer<_>>()?;
        if targets.iter().any(Vec::is_empty) {
            return Err(format!("the script gives `{}` an empty list", operation.name()).into());
        }
        Ok(targets)
    }

    /// One dart, or a list of them.
    fn darts(&self, given: Dynamic) -> Answer<Vec<Dart>> {
        let items: Array = given.try_cast_result().unwrap_or_else(|single| vec![single]);
        let dart = |item: Dynamic| match item.flatten().try_cast() {
            Some(dart) if self.recording.map().contains(dart) => Ok(dart),
            Some(_) => Err("the script applies a rule at a dart that has been deleted".into()),
            None => Err("the script must give `apply` a dart or a list of darts".into()),
        };
        items.into_iter().map(dart).collect()
    }

    /// These end the script even inside `try`.
    fn check_limits(&self, position: Position) -> Answer<()> {
        let limit = match (self.calls.len(), self.frames.len()) {
            (MAX_CALLS.., _) => format!("{MAX_CALLS} calls"),
            (_, depth) if depth > MAX_NESTING => format!("{MAX_NESTING} scripts within each other"),
            _ => return Ok(()),
        };
        Err(EvalAltResult::ErrorTerminated(beyond(&limit).into(), position).into())
    }

    fn path(
        &self,
        position: Position,
        label: Option<Dynamic>,
        key: Option<Dynamic>,
    ) -> Answer<String> {
        let (operation, outer) = self.frames.last().expect("a script is running");
        let place = || {
            let (line, column) = (position.line().unwrap_or(0), position.position().unwrap_or(0));
            Ok(operation.script().iter().map(|script| script.place_of_call(line, column)).collect())
        };
        let site = label.map_or_else(place, |label| self.word(label))?;
        let key = key.map(|key| self.word(key)).transpose()?;
        Ok(key.map_or_else(|| format!("{outer}{site}"), |key| format!("{outer}{site}:{key}")))
    }

    fn word(&self, value: Dynamic) -> Answer<String> {
        if let Some(dart) = value.clone().try_cast::<Dart>() {
            return Ok(key_of(self.recording.past(), dart));
        }
        let text = Some(value.to_string()).filter(|_| value.is_int() || value.is_string());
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
        let rewrite = self.recording.apply(prepared, board.clone(), Some(call.clone()));
        self.calls.push(Called { call, darts, is_geometric: false });
        Ok(first_row(rewrite, board))
    }

    fn apply_procedure(&mut self, checked: &CheckedCall, procedure: &Procedure) -> Answer<Dynamic> {
        let CheckedCall { operation, targets, arguments, .. } = checked;
        let darts = first_darts(targets);
        let call = self.identify(checked, &darts)?;
        let request = Request { operation, hooks: targets, arguments, attachment: None };
        let rewrite = procedure
            .apply(&mut self.recording, request, Some(call.clone()))
            .map_err(|why| does_not_fit(operation, &why))?;
        self.calls.push(Called { call, darts, is_geometric: procedure.is_geometric });
        Ok(first_row(rewrite, self.catalog.board(operation)))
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
        let is_repeated = match darts.first().zip(hooks.first()) {
            None => self.calls.iter().any(|earlier| earlier.call == call),
            Some((&dart, &hook)) => past.cells(dart, self.start).any(|cell| {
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
