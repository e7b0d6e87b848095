//! An explanation as plain text.

use std::fmt;

use super::{Explanation, Fate};
use crate::naming::StepId;
use crate::wording::{capitalized, printable};

impl fmt::Display for Explanation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "{}", printable(&self.heading()))?;
        if let Some(message) = &self.message {
            writeln!(f, "{}.", printable(&capitalized(message)))?;
        }
        for account in &self.accounts {
            writeln!(
                f,
                "\nHook {}: {}\n{}",
                account.hook + 1,
                account.name,
                printable(&account.summary)
            )?;
            for fate in &account.fates {
                writeln!(f, "\n  {}\n  History record", fate.caption())?;
                for level in &fate.record {
                    let (step, mark) = (self.level(level.step), level.mark());
                    writeln!(
                        f,
                        "    {step} [{mark}]: {} {} from {}",
                        level.event, level.orbit_type, level.origin
                    )?;
                }
                writeln!(f, "  Matching tree")?;
                self.write_tree(f, fate)?;
            }
        }
        Ok(())
    }
}

impl Explanation {
    fn level(&self, step: StepId) -> String {
        format!("{step} {}", printable(self.title(step)))
    }

    /// A branch is indented only where it forks, so that a long history stays readable.
    fn write_tree(&self, f: &mut fmt::Formatter<'_>, fate: &Fate) -> fmt::Result {
        let children = fate.tree.children();
        let mut stack: Vec<_> = fate.tree.roots().map(|root| (root, 0, false)).collect();
        while let Some((at, depth, is_fork)) = stack.pop() {
            let node = &fate.tree.nodes[at];
            let indent =
                "  ".repeat(depth - usize::from(is_fork)) + if is_fork { "- " } else { "" };
            write!(
                f,
                "    {indent}{}: {} {}",
                self.level(node.step),
                node.passage.label(),
                node.orbit_type
            )?;
            match (fate.reasons.get(&at), node.target, node.dart) {
                (Some(reason), ..) => writeln!(f, ", ends: {}", printable(reason))?,
                (_, Some(target), _) => writeln!(f, ", target at dart {target}")?,
                (.., Some(dart)) => writeln!(f, " at dart {dart}")?,
                _ => writeln!(f)?,
            }
            let forks = children[at].len() > 1;
            stack.extend(
                children[at].iter().rev().map(|&child| (child, depth + usize::from(forks), forks)),
            );
        }
        Ok(())
    }
}
