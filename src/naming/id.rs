//! Persistent ids: a dart told by the steps and rule nodes that made and rewrote it.

use std::fmt;
use std::str::FromStr;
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

impl fmt::Display for PersistentId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [open, dash, gap, close] =
            if f.alternate() { ["", "-", " ", ""] } else { ["{", " - ", "; ", "}"] };
        f.write_str(open)?;
        for (at, Mark { step, node, call }) in self.0.iter().enumerate() {
            write!(f, "{}{}{dash}{node}", if at == 0 { "" } else { gap }, step.0)?;
            call.iter().try_for_each(|call| write!(f, "@{}/{}", call.rule, call.path))?;
        }
        f.write_str(close)
    }
}

/// The text is not a persistent id.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0:?} is not a persistent id, which reads like \"1-n5 2-n6\"")]
pub struct ParseIdError(String);

impl FromStr for PersistentId {
    type Err = ParseIdError;

    fn from_str(text: &str) -> Result<Self, ParseIdError> {
        let inner = text.trim().trim_start_matches('{').trim_end_matches('}');
        let mut rest = inner.trim();
        let mut marks = Vec::new();
        while marks.is_empty() || !rest.is_empty() {
            let mark;
            (mark, rest) =
                mark_of(rest).ok_or_else(|| ParseIdError(text.chars().take(80).collect()))?;
            marks.push(mark);
        }
        Ok(Self(marks))
    }
}

/// The first mark of `text`, and what follows it. Any dash will do: people paste them from papers.
fn mark_of(text: &str) -> Option<(Mark, &str)> {
    let (step, rest) = text.split_once(['-', '‐', '‑', '‒', '–', '—', '−'])?;
    let rest = rest.trim_start();
    let end = rest.find(|letter: char| !letter.is_alphanumeric() && !"_~@/:-".contains(letter));
    let (mark, rest) = rest.split_at(end.unwrap_or(rest.len()));
    let (node, call) = mark.split_once('@').map_or((mark, None), |(node, call)| (node, Some(call)));
    let call = match call {
        Some(call) => call
            .split_once('/')
            .map(|(rule, path)| Some(Call { rule: rule.into(), path: path.into() }))?,
        None => None,
    };
    let mark = Mark {
        step: StepId(step.trim().parse().ok()?),
        node: node.into(),
        call: call.map(Arc::new),
    };
    let rest = rest.trim_start_matches(|gap: char| gap.is_whitespace() || gap == ';' || gap == ',');
    (!node.is_empty() && !node.contains(['/', ':', '-'])).then_some((mark, rest))
}
