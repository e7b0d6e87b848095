//! What runs where `instrument` has put a probe. A probe wraps an expression, charges for what Rhai
//! does there without counting it, and gives the expression's value.

use rhai::{Dynamic, Engine, EvalAltResult, EvalContext, Expr, Expression, ImmutableString};

use super::budget::{self, Life};
use super::weight::{self, ENTRY, count_as_made, text_length, weigh};
use super::{Answer, captures, costs, forgive};

/// The custom syntax that probes are to Rhai. The parser of scripts does not know it.
pub(super) const KEYWORD: &str = "probe";
pub(super) const THIS: &str = "this";

#[derive(Clone, Debug)]
pub(super) enum Probe {
    /// A variable or a literal, whose value is a copy.
    Copy,
    /// A call with this variable as its first argument. Rhai lends it, or copies it if it is
    /// captured or constant.
    Lend(ImmutableString),
    /// Indexes, properties and methods, which end in a copy.
    Read(Path),
    /// The right side of an assignment.
    Assign(Path, Operator),
    /// An index on the left side of an assignment, which may add a key to a map.
    Key,
    /// The body or the condition of a loop.
    Turn,
    /// The body of a function. It is here, not in the probe's input, as Rhai's functions cannot be
    /// given other statements than those that its parser makes.
    Function { parameters: usize, body: Expr },
    /// The body of a `try`.
    Attempt,
    /// The value that a `switch` looks up.
    Switch,
    /// Rhai goes through this many functions, or ranges of a `switch`, to find one.
    Search(usize),
    /// The statement that captures these variables for a closure.
    Capture(Vec<ImmutableString>),
}

/// What is known of a chain such as `rooms[i].walls.len()` before it runs.
#[derive(Clone, Debug, Default)]
pub(super) struct Path {
    /// The variable that it starts from, if any.
    pub root: Option<ImmutableString>,
    pub steps: usize,
    pub starts_with_index: bool,
    pub later_indexes: usize,
    /// Calls to `curry`, each of which copies a function with its arguments.
    pub curries: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Operator {
    Replace,
    Append,
    Other,
}

pub(super) fn register(engine: &mut Engine) {
    engine.register_custom_syntax_with_state_raw(KEYWORD, |_, _, _| Ok(None), false, run);
}

fn run(context: &mut EvalContext, inputs: &[Expression], probe: &Dynamic) -> Answer<Dynamic> {
    let probe = probe.read_lock::<Probe>().expect("only `instrument` makes probes");
    let evaluate = |context: &mut EvalContext| context.eval_expression_tree(&inputs[0]);
    match &*probe {
        Probe::Copy => evaluate(context).inspect(count_as_made),
        Probe::Lend(name) => {
            let is_copied = |value: &&Dynamic| value.is_shared() || value.is_read_only();
            if let Some(copied) = variable(context, name).filter(is_copied) {
                count_as_made(copied);
            }
            evaluate(context)
        }
        Probe::Read(path) => {
            path.charge_for_reading(context);
            evaluate(context).inspect(count_as_made)
        }
        Probe::Assign(path, operator) => {
            let value = evaluate(context)?;
            path.charge_for_assigning(context, *operator, &value);
            Ok(value)
        }
        Probe::Key => evaluate(context).inspect(|key| match text_length(key) {
            0 => {}
            length => budget::hold(Life::Stored, ENTRY + length),
        }),
        Probe::Turn => {
            let before = budget::held(Life::Passing);
            let outcome = evaluate(context);
            // Every other error leaves the loop, and may carry a value out of it.
            if outcome.as_ref().err().is_none_or(|error| is_continue(error)) {
                budget::set_held(Life::Passing, before);
            }
            outcome
        }
        Probe::Function { parameters, body } => run_function(context, *parameters, body),
        Probe::Attempt => evaluate(context).inspect_err(|error| {
            if error.is_catchable() {
                forgive(error);
            }
        }),
        Probe::Switch => {
            // Hashing a closure would follow what it has captured without end. It matches no case.
            #[derive(Clone)]
            struct Unhashable;
            let value = evaluate(context)?.flatten();
            Ok(if weight::has_captures(&value) { Dynamic::from(Unhashable) } else { value })
        }
        Probe::Search(entries) => {
            budget::spend((entries / costs::SEARCHED_PER_OPERATION) as u64);
            evaluate(context)
        }
        Probe::Capture(names) => {
            let mut constants = Vec::new();
            for name in names {
                if variable(context, name).is_none_or(Dynamic::is_shared) {
                    continue;
                }
                match context.scope_mut().get_mut(name) {
                    Some(variable) => captures::capture_variable(variable),
                    None => constants.push(name),
                }
            }
            let outcome = evaluate(context);
            let constants = constants.into_iter().filter_map(|name| variable(context, name));
            constants.for_each(captures::capture_constant);
            outcome
        }
    }
}

fn is_continue(error: &EvalAltResult) -> bool {
    matches!(error, EvalAltResult::LoopBreak(false, ..))
}

fn variable<'a>(context: &'a EvalContext, name: &str) -> Option<&'a Dynamic> {
    if name == THIS { context.this_ptr() } else { context.scope().get(name) }
}

/// Arguments are counted here because functions such as `map` copy them where no probe is.
fn run_function(context: &mut EvalContext, parameters: usize, body: &Expr) -> Answer<Dynamic> {
    let arguments = || context.scope().iter_raw().take(parameters).map(|(.., value)| value);
    let sees_caller = context.scope().len() > parameters;
    let has_captures = arguments().any(weight::has_captures);
    let call = Call::begin(sees_caller || has_captures || context.this_ptr().is_some());
    arguments().filter(|argument| !argument.is_shared()).for_each(count_as_made);
    let outcome = context.eval_expression_tree(&body.into());
    match &outcome {
        Ok(result) => call.end(result),
        Err(error) => {
            if let EvalAltResult::Return(result, _) = &**error {
                call.end(result);
            }
        }
    }
    outcome
}

/// What the script held when a function or another script was called.
pub(super) struct Call {
    passing: usize,
    stored: usize,
    captures: usize,
    reaches_outside: bool,
}

impl Call {
    /// `reaches_outside` tells whether the callee can store into values that are not its own.
    pub fn begin(reaches_outside: bool) -> Self {
        Self {
            passing: budget::held(Life::Passing),
            stored: budget::held(Life::Stored),
            captures: captures::count_in_use(),
            reaches_outside,
        }
    }

    /// Gives back what the callee has made, except its result.
    pub fn end(self, result: &Dynamic) {
        budget::set_held(Life::Passing, self.passing);
        if !self.reaches_outside && captures::count_in_use() <= self.captures {
            budget::set_held(Life::Stored, self.stored);
        }
        count_as_made(result);
    }
}

impl Path {
    fn root<'a>(&self, context: &'a EvalContext) -> Option<&'a Dynamic> {
        variable(context, self.root.as_ref()?)
    }

    /// An index into a text walks its characters. What a later index goes into is not known here,
    /// so it counts as the longest text.
    fn charge_for_reading(&self, context: &EvalContext) {
        let longest = budget::longest_text();
        if self.starts_with_index && longest > costs::SHORT_TEXT {
            let length = self.root(context).map_or(0, text_length);
            // A method of one of its characters writes the whole text anew.
            match self.steps {
                1 => costs::charge_for_scanning(length),
                _ => costs::charge_for_spelling(length),
            }
        }
        if self.later_indexes > 0 {
            costs::charge_for_scanning(self.later_indexes * longest);
        }
        if self.curries > 0 {
            budget::hold(Life::Passing, self.curries * self.root(context).map_or(0, weigh));
        }
    }

    fn charge_for_assigning(&self, context: &EvalContext, operator: Operator, value: &Dynamic) {
        let bytes = weigh(value);
        let is_text = value.is_string() || value.is_char();
        if is_text {
            self.charge_for_changing_text(context, operator, text_length(value).max(4));
        }
        if bytes == 0 {
            return;
        }
        let is_whole_variable = self.steps == 0 && operator == Operator::Replace;
        let replaced = if is_whole_variable { self.root(context).map_or(0, weigh) } else { 0 };
        budget::hold(Life::Stored, bytes.saturating_sub(replaced));
    }

    fn charge_for_changing_text(&self, context: &EvalContext, operator: Operator, added: usize) {
        let is_in_root = self.steps == usize::from(self.starts_with_index);
        let length = match self.root(context) {
            Some(root) if is_in_root && operator != Operator::Append => text_length(root),
            Some(root) if self.steps == 0 => text_length(root),
            _ => budget::longest_text(),
        };
        let has_index = self.starts_with_index || self.later_indexes > 0;
        if operator == Operator::Other || has_index {
            costs::charge_for_spelling(length);
        }
        if operator == Operator::Append || has_index {
            budget::note_text(length + added);
        }
    }
}
