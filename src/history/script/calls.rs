//! `apply`: how a script calls a rule or another script, and what that call is known by.
//!
//! A call is told by its label, or else its place, and by its key. Calls that share both are told
//! apart by the entity that they are made for, as the applications of one step are. No count of
//! earlier calls goes into a name.

use std::sync::Arc;

use rhai::{Array, Dynamic, Engine, EvalAltResult, Map, NativeCallContext, Position};

use super::limits::{MAX_CALLS, MAX_NESTING, beyond};
use super::values::from_script;
use super::{Answer, Host, run, with_host};
use crate::gmap::Dart;
use crate::history::report::Called;
use crate::naming::Call;
use crate::rule::{Arguments, Operation, Prepared};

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
                let (operation, darts) = (host.operation(name)?, host.darts(darts)?);
                let defaults = operation.bind(&Arguments::new()).unwrap_or_default();
                Ok(host.evaluation.prepare(&operation, &darts, &defaults, None).is_ok())
            })
        });
}

/// A rule answers with its darts in the row of the first hook, by node, and a script with its value.
fn apply(position: Position, name: &str, darts: Dynamic, mut options: Map) -> Answer<Dynamic> {
    let (operation, path, darts, arguments, prepared) = with_host(|host| -> Answer<_> {
        let (operation, darts) = (host.operation(name)?, host.darts(darts)?);
        let path = host.path(position, options.remove("label"), options.remove("key"))?;
        let argument = |(name, value): (_, Dynamic)| match from_script(&value) {
            Some(value) => Ok((String::from(name), value)),
            None => {
                Err(format!("the script gives a {} for the parameter `{name}`", value.type_name()))
            }
        };
        let arguments = options.into_iter().map(argument).collect::<Result<Arguments, _>>()?;
        let misfit = |why| format!("{} does not fit: {why}", operation.label());
        let arguments = operation.bind(&arguments).map_err(misfit)?;
        let prepared =
            host.evaluation.prepare(&operation, &darts, &arguments, None).map_err(misfit)?;
        host.check_limits(position)?;
        Ok((operation, path, darts, arguments, prepared))
    })?;
    match operation.script {
        Some(_) => run(&operation, path + "/", &darts, &arguments),
        None => with_host(|host| {
            host.rewrite(Call { rule: operation.name().into(), path }, darts, prepared)
        }),
    }
}

impl Host {
    fn operation(&self, name: &str) -> Answer<Arc<Operation>> {
        let found = self.evaluation.library.operation(name).cloned();
        found.ok_or_else(|| format!("the script calls `{name}`, but there is no such rule").into())
    }

    /// One dart, or a list of them.
    fn darts(&self, given: Dynamic) -> Answer<Vec<Dart>> {
        let items: Array = given.try_cast_result().unwrap_or_else(|single| vec![single]);
        let dart = |item: Dynamic| match item.flatten().try_cast() {
            Some(dart) if self.evaluation.map.contains(dart) => Ok(dart),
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
            Ok(operation.script.iter().map(|script| script.place_of_call(line, column)).collect())
        };
        let site = label.map_or_else(place, |label| self.word(label))?;
        let key = key.map(|key| self.word(key)).transpose()?;
        Ok(key.map_or_else(|| format!("{outer}{site}"), |key| format!("{outer}{site}:{key}")))
    }

    fn word(&self, value: Dynamic) -> Answer<String> {
        if let Some(dart) = value.clone().try_cast::<Dart>() {
            return Ok(self.evaluation.key_of(dart));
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

    fn rewrite(&mut self, mut call: Call, darts: Vec<Dart>, prepared: Prepared) -> Answer<Dynamic> {
        call.path
            .extend(self.run_key.iter().filter(|_| darts.is_empty()).map(|key| format!("/{key}")));
        let (call, evaluation) = (Arc::new(call), &mut self.evaluation);
        let (past, board) = (&evaluation.past, evaluation.boards[&call.rule].clone());
        let is_repeated = match darts.first().zip(board.pattern().hooks.first()) {
            None => self.calls.iter().any(|earlier| earlier.call == call),
            Some((&dart, &hook)) => past.cells(dart, self.start).any(|cell| {
                cell.node == hook && past.applications()[cell.time].call.as_ref() == Some(&call)
            }),
        };
        if is_repeated {
            return Err(format!(
                "the script calls `{}` twice from one place for the same thing; give each call a \
                 `key`, so that names can tell them apart",
                call.rule
            )
            .into());
        }
        let rewrite = prepared.apply(&mut evaluation.map, &mut evaluation.visited);
        let pattern = board.pattern();
        let nodes = pattern
            .right
            .nodes()
            .map(|node| (pattern.name(node).into(), Dynamic::from(rewrite.dart(0, node))));
        let answer = Dynamic::from_map(nodes.collect());
        evaluation.record(board, rewrite, Some(call.clone()));
        self.calls.push(Called { call, darts });
        Ok(answer)
    }
}
