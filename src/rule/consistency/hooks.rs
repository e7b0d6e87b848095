//! The hooks determine the match: each connected part of the left side has exactly one, and it
//! keeps all its labels.

use super::violation::{Condition, Violation};
use crate::rule::{Pattern, Side};

pub(super) fn check(pattern: &Pattern, violations: &mut Vec<Violation>) {
    let left = &pattern.left;
    for part in left.orbits(pattern.all_labels()) {
        let hooks: Vec<_> = part.iter().copied().filter(|it| pattern.hooks.contains(it)).collect();
        let (condition, message, nodes) = match hooks[..] {
            [] => {
                let name = pattern.name(part[0]);
                let message = format!(
                    "no hook leads to `{name}`; write `hook` before it, or link it to a hook"
                );
                (Condition::HasHook, message, part)
            }
            [hook, second, ..] => {
                let message = format!(
                    "`{}` is already found from the hook `{}`; remove its `hook`",
                    pattern.name(second),
                    pattern.name(hook)
                );
                (Condition::OneHook, message, vec![second, hook])
            }
            [hook] if (0..pattern.arity).any(|at| left.implicit(hook, at).is_none()) => {
                let name = pattern.name(hook);
                let message =
                    format!("the hook `{name}` must have a label at every place; replace its `_`");
                (Condition::WholeHook, message, hooks)
            }
            [_] => continue,
        };
        violations.push(Violation::new(pattern, condition, Side::Left, nodes, message));
    }
}
