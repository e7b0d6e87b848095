//! The hooks determine the match: each connected part of the left side has exactly one, and it
//! keeps all its labels.

use crate::rule::Pattern;
use crate::rule::error::Checked;

pub(super) fn check(pattern: &Pattern) -> Checked<()> {
    let left = &pattern.left;
    for part in left.orbits(pattern.all_labels()) {
        let mut hooks = part.iter().copied().filter(|node| pattern.hooks.contains(node));
        let Some(hook) = hooks.next() else {
            return Err(left.place(part[0]).error(format!(
                "no hook leads to `{}`; write `hook` before it, or link it to a hook",
                pattern.name(part[0])
            )));
        };
        if let Some(second) = hooks.next() {
            return Err(left.place(second).error(format!(
                "`{}` is already found from the hook `{}`; remove its `hook`",
                pattern.name(second),
                pattern.name(hook)
            )));
        }
        if (0..pattern.arity).any(|position| left.implicit(hook, position).is_none()) {
            return Err(left.place(hook).error(format!(
                "the hook `{}` must have a label at every place; replace its `_`",
                pattern.name(hook)
            )));
        }
    }
    Ok(())
}
