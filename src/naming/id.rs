//! Persistent ids: a dart told by the steps and rule nodes that made and rewrote it.

use std::fmt;
use std::sync::Arc;

/// The number of a step. It stays with the step wherever that is moved.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct StepId(pub u32);

impl fmt::Display for StepId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// One rewriting of a dart: by which step, as which node of its rule.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Mark {
    pub step: StepId,
    pub node: Arc<str>,
    pub call: Option<Arc<Call>>,
    /// For a dart that a Boolean made: the faces that meet there, each by an id for every face
    /// that it lies in. They are written behind the node, as `(id|id)(id)`.
    pub faces: Option<Arc<[Vec<PersistentId>]>>,
}

/// Which of a script's calls made a mark. It is written `@Rule/key` behind the node.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Call {
    pub rule: String,
    /// The label or place of the call and its key, and before them those of the calling scripts.
    pub path: String,
}

/// The marks of a dart, oldest first. It prints as in the papers, `{1 - n5; 2 - n6}`, and with
/// `{:#}` as in our files, `1-n5 2-n6`. Both forms parse.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct PersistentId(pub(crate) Vec<Mark>);

impl PersistentId {
    /// Visits the step of each mark, those of the ids within it too.
    pub(crate) fn visit_steps(&self, visit: &mut impl FnMut(StepId)) {
        self.0.iter().for_each(|mark| mark.visit_steps(visit));
    }

    /// How many marks at its beginning are plainly those of another id.
    pub(super) fn marks_shared_with(&self, other: &Self) -> usize {
        self.0.iter().zip(&other.0).take_while(|(own, other)| own.is_copy_of(other)).count()
    }

    /// How many marks it has, with those of the ids within it.
    pub(super) fn size(&self) -> usize {
        self.0.iter().map(|mark| 1 + mark.inner_ids().map(Self::size).sum::<usize>()).sum()
    }
}

impl Mark {
    /// A quick test for equal marks of rules. It misses those that share no memory.
    fn is_copy_of(&self, other: &Self) -> bool {
        self.step == other.step
            && Arc::ptr_eq(&self.node, &other.node)
            && self.call.as_ref().map(Arc::as_ptr) == other.call.as_ref().map(Arc::as_ptr)
            && self.faces.is_none()
            && other.faces.is_none()
    }

    pub(super) fn visit_steps(&self, visit: &mut impl FnMut(StepId)) {
        visit(self.step);
        if self.faces.is_some() {
            self.inner_ids().for_each(|id| id.visit_steps(visit));
        }
    }

    fn inner_ids(&self) -> impl Iterator<Item = &PersistentId> {
        self.faces.iter().flat_map(|faces| faces.iter().flatten())
    }
}

impl fmt::Display for PersistentId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [open, dash, gap, close] =
            if f.alternate() { ["", "-", " ", ""] } else { ["{", " - ", "; ", "}"] };
        f.write_str(open)?;
        for (at, Mark { step, node, call, faces }) in self.0.iter().enumerate() {
            write!(f, "{}{}{dash}{node}", if at == 0 { "" } else { gap }, step.0)?;
            call.iter().try_for_each(|call| write!(f, "@{}/{}", call.rule, call.path))?;
            for ids in faces.iter().flat_map(|faces| faces.iter()) {
                let ids: Vec<_> = ids.iter().map(|id| format!("{id:#}")).collect();
                write!(f, "({})", ids.join("|"))?;
            }
        }
        f.write_str(close)
    }
}
