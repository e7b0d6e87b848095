//! The controls of an operation that declares none. The first release gave a meaning to some
//! names of parameters, and this is the only place that still knows them: it writes the
//! declarations that they stood for. Those that do not compile are left out.

use super::{Controls, HandleDeclaration, Placement};
use crate::gmap::{POSITION, Value};
use crate::rule::Pattern;
use crate::rule::formula::Scope;
use crate::rule::syntax::{Expression, Form, HandleText, Name, PlacementText, RuleText};

pub(super) fn controls(rule: &RuleText, pattern: &Pattern, scope: &mut Scope<'_>) -> Controls {
    let mut candidates = handles(rule, pattern).into_iter();
    let mut handle =
        candidates.find_map(|text| HandleDeclaration::compile(&text, rule, scope).ok());
    if let Some(handle) = &mut handle {
        handle.is_averaged = true;
    }
    let placement = placement(rule, pattern)
        .and_then(|text| Placement::compile(&text, rule, pattern, scope).ok());
    Controls { handles: handle.into_iter().collect(), placement, standing: None, otherwise: None }
}

/// The handles that the names could mean, the likeliest first.
fn handles(rule: &RuleText, pattern: &Pattern) -> Vec<HandleText> {
    let handle = |parameter: &str, origin: Option<&Expression>, direction| HandleText {
        parameter: name(parameter),
        origin: origin.cloned(),
        direction,
    };
    // handle center
    let Some(&hook) = pattern.hooks.first() else {
        return ["center", "start", "origin", "at"].map(|place| handle(place, None, None)).into();
    };
    let positions = rule.assignments.iter().filter(|it| it.embedding.text == POSITION);
    let Some(moved) = positions.map(|assignment| &assignment.value).next() else {
        return Vec::new();
    };
    // handle distance at <the position that the rule computes> along <the normal that it uses>
    let mut handles = Vec::new();
    let assigned = rule.assignments.iter().map(|assignment| &assignment.value);
    let bound = rule.bindings.iter().map(|(_, value)| value);
    if let Some(outward) = assigned.chain(bound).find_map(outward_call) {
        handles.push(handle("distance", Some(moved), Some(outward.clone())));
        // That call may be about the dart of a `for`, which means nothing outside it.
        let of_hook = Form::Call("outward".into(), vec![named(pattern.name(hook))]);
        handles.push(handle("distance", Some(moved), Some(Expression::made_up(of_hook))));
    }
    // handle offset at <the position that the rule computes>
    handles.push(handle("offset", Some(moved), None));
    handles
}

/// `place (shift, _) on <the hook> size (width, 0)`
fn placement(rule: &RuleText, pattern: &Pattern) -> Option<PlacementText> {
    let [hook] = pattern.hooks[..] else { return None };
    rule.parameter("shift")?;
    let no_height = Expression::made_up(Form::Literal(Value::Number(0.0)));
    Some(PlacementText {
        across: Some(name("shift")),
        above: None,
        hook: name(pattern.name(hook)),
        size: Some([named("width"), no_height]),
        from: None,
        is_centered: false,
    })
}

fn outward_call(expression: &Expression) -> Option<&Expression> {
    match &expression.form {
        Form::Call(function, _) if function == "outward" => Some(expression),
        form => form.children().into_iter().find_map(outward_call),
    }
}

fn name(text: &str) -> Name {
    Name { text: text.to_owned(), ..Name::default() }
}

fn named(text: &str) -> Expression {
    Expression::made_up(Form::Name(text.to_owned()))
}
