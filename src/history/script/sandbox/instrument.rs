//! Puts probes into a script's syntax tree, wherever Rhai may copy or store more than a number.
//!
//! A variable that can only ever hold a number, a vector or the like needs none, so arithmetic runs
//! at full speed. Which variables may hold more is found by their names, by going over the script
//! until no more turn up.

use std::mem::take;

use rhai::{
    AST, ASTFlags, ASTNode, BinaryExpr, CustomExpr, Dynamic, Engine, Expr, FlowControl, FnCallExpr,
    ImmutableString, Module, OpAssignment, OptimizationLevel, Scope, ScriptFuncDef, Stmt,
    StmtBlock, Token,
};
use rustc_hash::FxHashSet;

use super::costs::{SEARCHED_PER_OPERATION, SHORT_TEXT};
use super::probes::{KEYWORD, Operator, Path, Probe, THIS};

/// After this many passes, every variable is taken to be large.
const MAX_PASSES: usize = 8;

/// The same script, with probes. Each run must be `given` variables of the same types.
pub fn instrument(script: &AST, given: &Scope) -> AST {
    let functions: Vec<_> = script.iter_fn_def().map(|it| (it, statements_of(it))).collect();
    let mut pass = Pass::default();
    let parameters = functions.iter().flat_map(|(function, _)| function.params.iter().cloned());
    pass.large.extend(parameters);
    for (name, _, value) in given.iter_raw() {
        if !(value.is_int() || value.is_float() || value.is_bool() || value.is_variant()) {
            pass.large.insert(name.into());
        }
    }
    pass.functions.extend(functions.iter().map(|(function, _)| function.name.clone()));
    for number in 1.. {
        pass.all_are_large |= number >= MAX_PASSES;
        let (is_last, known) = (pass.all_are_large, pass.findings());
        let main = pass.probed(script.statements());
        let bodies: Vec<_> = functions.iter().map(|(_, body)| pass.probed(body)).collect();
        if is_last || known == pass.findings() {
            let mut module = Module::new();
            for ((function, _), body) in functions.iter().zip(bodies) {
                module.set_script_fn(with_body(function, body));
            }
            return AST::new(main, module);
        }
    }
    unreachable!("the last pass takes every variable to be large")
}

/// Rhai shows the statements of a function only to a walk.
fn statements_of(function: &ScriptFuncDef) -> Vec<Stmt> {
    let (mut module, mut statements) = (Module::new(), Vec::new());
    module.set_script_fn(function.clone());
    AST::new([], module).walk(&mut |path: &[ASTNode]| {
        if let [ASTNode::Stmt(statement)] = path {
            statements.push((*statement).clone());
        }
        true
    });
    statements
}

/// Only Rhai's parser can make the body of a function. So it is given one that is a single probe.
fn with_body(function: &ScriptFuncDef, statements: Vec<Stmt>) -> ScriptFuncDef {
    let (start, end) = (function.body.start_position(), function.body.end_position());
    let body = Expr::Stmt(StmtBlock::new(statements, start, end).into());
    let probe = Dynamic::from(Probe::Function { parameters: function.params.len(), body });
    let mut parser = Engine::new_raw();
    parser.set_optimization_level(OptimizationLevel::None);
    parser.register_custom_syntax_with_state_raw(
        KEYWORD,
        move |_, _, state| {
            *state = probe.clone();
            Ok(None)
        },
        false,
        |_, _, _| Ok(Dynamic::UNIT),
    );
    let parsed = parser.compile(format!("fn f() {{ {KEYWORD} }}")).expect("the text is fixed");
    let probed = parsed.iter_fn_def().next().expect("the text has a function");
    ScriptFuncDef { body: probed.body.clone(), ..function.clone() }
}

#[derive(Default)]
struct Pass {
    /// The variables that may hold a list, a map, a text or a function.
    large: FxHashSet<ImmutableString>,
    /// The variables that may be captured or constant.
    unlendable: FxHashSet<ImmutableString>,
    /// Nothing is known of any variable.
    all_are_large: bool,
    functions: FxHashSet<ImmutableString>,
    /// How many places so far may make data. A loop without any needs no probe for its turns.
    makers: usize,
}

impl Pass {
    fn findings(&self) -> usize {
        self.large.len() + self.unlendable.len() + usize::from(self.all_are_large)
    }

    fn probed(&mut self, statements: &[Stmt]) -> Vec<Stmt> {
        let mut statements = statements.to_vec();
        statements.iter_mut().for_each(|statement| self.statement(statement));
        statements
    }

    fn block(&mut self, block: &mut StmtBlock) {
        block.statements_mut().iter_mut().for_each(|statement| self.statement(statement));
    }

    fn statement(&mut self, statement: &mut Stmt) {
        match statement {
            Stmt::Noop(_) | Stmt::BreakLoop(None, ..) | Stmt::Return(None, ..) => {}
            Stmt::Expr(value)
            | Stmt::BreakLoop(Some(value), ..)
            | Stmt::Return(Some(value), ..) => {
                self.expression(value);
            }
            Stmt::Block(block) => self.block(block),
            Stmt::FnCall(call, position) => {
                let mut call = Expr::FnCall(call.clone(), *position);
                self.expression(&mut call);
                *statement = match call {
                    Expr::FnCall(call, position) => Stmt::FnCall(call, position),
                    probed => Stmt::Expr(probed.into()),
                };
            }
            Stmt::Var(definition, flags, _) => {
                let (variable, value, _) = &mut **definition;
                if flags.contains(ASTFlags::CONSTANT) {
                    self.unlendable.insert(variable.name.clone());
                }
                if !self.is_small(value) {
                    self.large.insert(variable.name.clone());
                }
                self.expression(value);
            }
            Stmt::Assignment(assignment) => self.assignment(&assignment.0, &mut assignment.1),
            Stmt::If(flow, _) => {
                self.expression(&mut flow.expr);
                self.block(&mut flow.body);
                self.block(&mut flow.branch);
            }
            Stmt::Switch(switch, _) => {
                let (value, cases) = &mut **switch;
                self.expression_within(Probe::Switch, value);
                if cases.ranges.len() >= SEARCHED_PER_OPERATION {
                    self.wrap(Probe::Search(cases.ranges.len()), value);
                }
                for BinaryExpr { lhs: condition, rhs: result } in &mut cases.expressions {
                    self.expression(condition);
                    self.expression(result);
                }
            }
            Stmt::While(flow, _) | Stmt::Do(flow, ..) => {
                let makers = self.makers;
                self.expression(&mut flow.expr);
                if self.makers > makers {
                    self.wrap(Probe::Turn, &mut flow.expr);
                }
                self.loop_body(&mut flow.body);
            }
            Stmt::For(parts, _) => {
                let (variable, _, FlowControl { expr: items, body, .. }) = &mut **parts;
                if !self.is_small(items) {
                    self.large.insert(variable.name.clone());
                }
                self.expression(items);
                self.loop_body(body);
            }
            Stmt::TryCatch(flow, _) => {
                self.large.extend(name_of(&flow.expr));
                self.block(&mut flow.body);
                self.wrap_block(Probe::Attempt, &mut flow.body);
                self.block(&mut flow.branch);
            }
            Stmt::Share(variables) => {
                let names: Vec<_> = variables.iter().map(|(it, _)| it.name.clone()).collect();
                self.unlendable.extend(names.iter().cloned());
                let mut block = StmtBlock::from(take(statement));
                self.wrap_block(Probe::Capture(names), &mut block);
                *statement = block.statements_mut().remove(0);
            }
            unknown => unreachable!("no probe is known for {unknown:?}"),
        }
    }

    fn loop_body(&mut self, body: &mut StmtBlock) {
        let makers = self.makers;
        self.block(body);
        if self.makers > makers {
            self.wrap_block(Probe::Turn, body);
        }
    }

    fn assignment(&mut self, operator: &OpAssignment, sides: &mut BinaryExpr) {
        let operator = match operator.get_op_assignment_info() {
            None => Operator::Replace,
            Some((_, _, Token::PlusAssign, ..)) => Operator::Append,
            Some(_) => Operator::Other,
        };
        let path = self.path(&mut sides.lhs, true);
        if path.steps == 0 && !self.is_small(&sides.rhs) {
            self.large.extend(path.root.clone());
        }
        // Even a number makes data when it is appended to a text or a list.
        self.makers += usize::from(!self.is_small(&sides.lhs));
        // A single character that is put into a text has it spelt anew.
        if path.starts_with_index || path.later_indexes > 0 {
            self.expression(&mut sides.rhs);
            self.wrap(Probe::Assign(path, operator), &mut sides.rhs);
        } else {
            self.expression_within(Probe::Assign(path, operator), &mut sides.rhs);
        }
    }

    /// Probes an expression, and wraps it in one more probe unless its value is small.
    fn expression_within(&mut self, probe: Probe, expression: &mut Expr) {
        let is_small = self.is_small(expression);
        self.expression(expression);
        if !is_small {
            self.wrap(probe, expression);
        }
    }

    fn expression(&mut self, expression: &mut Expr) {
        let is_small = self.is_small(expression);
        self.makers += usize::from(!is_small);
        let probe = match expression {
            Expr::Variable(variable, ..) if is_small && self.functions.contains(&variable.1) => {
                Some(Probe::Search(self.functions.len()))
            }
            Expr::Variable(..) | Expr::ThisPtr(_) => (!is_small).then_some(Probe::Copy),
            Expr::StringConstant(text, _) => (text.len() > SHORT_TEXT).then_some(Probe::Copy),
            Expr::Array(items, _) | Expr::InterpolatedString(items, _) => {
                items.iter_mut().for_each(|item| self.expression(item));
                Some(Probe::Copy)
            }
            Expr::Map(map, _) => {
                map.0.iter_mut().for_each(|(_, value)| self.expression(value));
                Some(Probe::Copy)
            }
            Expr::And(operands, _) | Expr::Or(operands, _) | Expr::Coalesce(operands, _) => {
                operands.iter_mut().for_each(|operand| self.expression(operand));
                None
            }
            Expr::Stmt(block) => {
                match block.statements_mut().as_mut_slice() {
                    // A closure: its variables are shared with it, not copied.
                    [share @ Stmt::Share(_), _] => self.statement(share),
                    _ => self.block(block),
                }
                None
            }
            Expr::FnCall(call, _) => self.call(call),
            Expr::Dot(..) | Expr::Index(..) => Some(Probe::Read(self.path(expression, false))),
            Expr::DynamicConstant(..)
            | Expr::BoolConstant(..)
            | Expr::IntegerConstant(..)
            | Expr::FloatConstant(..)
            | Expr::CharConstant(..)
            | Expr::Unit(_) => None,
            unknown => unreachable!("no probe is known for {unknown:?}"),
        };
        if let Some(probe) = probe {
            self.wrap(probe, expression);
        }
    }

    /// A variable in first place must stay as it is, so that `push(list, 1)` changes the list.
    fn call(&mut self, call: &mut FnCallExpr) -> Option<Probe> {
        // After `f!()`, the function sees the variables of its caller.
        self.all_are_large |= call.capture_parent_scope;
        // These pass a captured variable on as it is, to a parameter of any name.
        self.all_are_large |= matches!(call.name.as_str(), "call" | "curry");
        if let [left, right] = call.args.as_mut_slice()
            && self.takes_only_numbers(call.op_token.as_ref(), left, right)
        {
            self.operands_of_arithmetic(left, right);
            return None;
        }
        let copies_all = call.is_operator_call() && call.name != rhai::OP_CONTAINS
            || call.capture_parent_scope
            || matches!(call.name.as_str(), "call" | "curry" | "Fn" | "is_shared" | "is_def_var");
        let first = call.args.first().filter(|first| !copies_all && !self.is_small(first));
        let lent = first.and_then(name_of);
        for argument in call.args.iter_mut().skip(usize::from(lent.is_some())) {
            self.expression(argument);
        }
        let may_be_copied = |name: &ImmutableString| {
            self.all_are_large || name == THIS || self.unlendable.contains(name)
        };
        lent.filter(may_be_copied).map(Probe::Lend)
    }

    /// Whether an operator fails if an operand is a list, a map or a text.
    fn takes_only_numbers(&self, operator: Option<&Token>, left: &Expr, right: &Expr) -> bool {
        match operator {
            Some(Token::Multiply | Token::Divide | Token::Modulo | Token::PowerOf) => true,
            Some(Token::Minus) => self.is_small(left) || self.is_small(right),
            _ => false,
        }
    }

    /// A large variable is copied in vain here, which is charged with the error. So it needs no
    /// probe, unless its copy has to wait while more of the script runs.
    fn operands_of_arithmetic(&mut self, left: &mut Expr, right: &mut Expr) {
        let is_at_hand = matches!(
            right,
            Expr::Variable(..) | Expr::IntegerConstant(..) | Expr::FloatConstant(..)
        );
        if name_of(left).is_none() || !is_at_hand {
            self.expression(left);
        }
        if name_of(right).is_none() {
            self.expression(right);
        }
    }

    /// Probes the indexes and arguments of a chain, which is a variable alone if it has no steps.
    fn path(&mut self, chain: &mut Expr, is_assigned: bool) -> Path {
        let is_index = matches!(chain, Expr::Index(..));
        let ends_here = ends_chain(chain);
        let (Expr::Dot(parts, ..) | Expr::Index(parts, ..)) = chain else {
            return Path { root: name_of(chain), ..Path::default() };
        };
        let mut path =
            Path { root: name_of(&parts.lhs), starts_with_index: is_index, ..Path::default() };
        if path.root.is_none() {
            self.expression(&mut parts.lhs);
        }
        let (mut rest, mut is_index, mut ends_here) = (&mut parts.rhs, is_index, ends_here);
        while !ends_here && matches!(rest, Expr::Dot(..) | Expr::Index(..)) {
            let next = (matches!(rest, Expr::Index(..)), ends_chain(rest));
            let (Expr::Dot(parts, ..) | Expr::Index(parts, ..)) = rest else { unreachable!() };
            self.step(&mut parts.lhs, is_index, is_assigned, &mut path);
            (is_index, ends_here) = next;
            rest = &mut parts.rhs;
        }
        self.step(rest, is_index, is_assigned, &mut path);
        path
    }

    fn step(&mut self, step: &mut Expr, is_index: bool, is_assigned: bool, path: &mut Path) {
        path.later_indexes += usize::from(is_index && path.steps > 0);
        path.steps += 1;
        match step {
            index if is_index && is_assigned => self.expression_within(Probe::Key, index),
            index if is_index => self.expression(index),
            Expr::MethodCall(call, _) => {
                // A method can put anything in the place of `this`.
                self.large.extend(path.root.clone());
                path.curries += usize::from(call.name == "curry");
                call.args.iter_mut().for_each(|argument| self.expression(argument));
            }
            _property => {}
        }
    }

    /// Whether a value is surely no list, map, text, character or function.
    fn is_small(&self, expression: &Expr) -> bool {
        match expression {
            Expr::BoolConstant(..)
            | Expr::IntegerConstant(..)
            | Expr::FloatConstant(..)
            | Expr::Unit(_)
            | Expr::And(..)
            | Expr::Or(..) => true,
            Expr::Variable(variable, ..) => {
                !self.all_are_large && !self.large.contains(&variable.1)
            }
            Expr::FnCall(call, _) => match call.op_token {
                Some(Token::Plus) => call.args.iter().all(|it| self.is_small(it)),
                Some(Token::Minus) => call.args.iter().any(|it| self.is_small(it)),
                // A script can define its own `contains`, which is what `in` calls.
                Some(_) => call.name != rhai::OP_CONTAINS,
                None => false,
            },
            _ => false,
        }
    }

    fn wrap(&mut self, probe: Probe, expression: &mut Expr) {
        self.makers += 1;
        let position = expression.start_position();
        let probed = CustomExpr {
            inputs: [take(expression)].into_iter().collect(),
            tokens: [KEYWORD.into()].into_iter().collect(),
            state: Dynamic::from(probe),
            scope_may_be_changed: false,
            self_terminated: false,
        };
        *expression = Expr::Custom(probed.into(), position);
    }

    fn wrap_block(&mut self, probe: Probe, block: &mut StmtBlock) {
        let span = block.span();
        let mut expression = Expr::Stmt(take(block).into());
        self.wrap(probe, &mut expression);
        *block = StmtBlock::new_with_span([Stmt::Expr(expression.into())], span);
    }
}

/// Whether the right side of a link is its last step, even if that is a chain, as in `a[b[0]]`.
fn ends_chain(link: &Expr) -> bool {
    matches!(link, Expr::Index(_, flags, _) if flags.contains(ASTFlags::BREAK))
}

fn name_of(expression: &Expr) -> Option<ImmutableString> {
    match expression {
        Expr::Variable(variable, ..) => Some(variable.1.clone()),
        Expr::ThisPtr(_) => Some(THIS.into()),
        _ => None,
    }
}
