//! Reading persistent ids from text.

use std::collections::BTreeMap;
use std::str::FromStr;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::abbreviations::{self, MAX_PATTERN};
use super::{Call, Mark, PersistentId, StepId};

/// Ids within ids are read no deeper than this.
const MAX_NESTING: usize = 64;

/// Any dash will do: people paste them from papers.
const DASHES: [char; 7] = ['-', '‐', '‑', '‒', '–', '—', '−'];

/// The text is not a persistent id.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0:?} is not a persistent id, which reads like \"1-n5 2-n6\"")]
pub struct ParseIdError(String);

impl ParseIdError {
    fn new(text: &str) -> Self {
        Self(text.chars().take(80).collect())
    }
}

#[derive(Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum ReadIdError {
    #[error(transparent)]
    NoId(#[from] ParseIdError),
    #[error("an id uses `{0}`, which is not among the `marks` of its name")]
    UnknownAbbreviation(String),
    #[error("`{0}` must be small letters that stand for a mark such as \"1-n*@Rule/label\"")]
    NoAbbreviation(String),
}

impl FromStr for PersistentId {
    type Err = ParseIdError;

    fn from_str(text: &str) -> Result<Self, ParseIdError> {
        IdReader::default().id(text).map_err(|_| ParseIdError::new(text))
    }
}

type NodeAndCall = (Arc<str>, Option<Arc<Call>>);

/// Reads many ids. Their marks share the nodes and calls that are alike.
#[derive(Debug, Default)]
pub(crate) struct IdReader {
    /// By the text behind the dash.
    known: FxHashMap<Box<str>, NodeAndCall>,
    patterns: BTreeMap<String, String>,
    /// The abbreviation at which reading has failed, if that is why.
    unknown: Option<String>,
}

impl IdReader {
    /// Tells what the abbreviations in the ids from now on stand for.
    pub fn set_patterns(&mut self, patterns: BTreeMap<String, String>) -> Result<(), ReadIdError> {
        self.patterns.clear();
        for (letters, pattern) in patterns {
            let is_word = !letters.is_empty() && letters.bytes().all(|it| it.is_ascii_lowercase());
            let example = abbreviations::expand(&pattern, "0");
            let is_mark = matches!(self.whole_mark(&example), Some((_, "")));
            if !is_word || !is_mark || pattern.len() > MAX_PATTERN {
                return Err(ReadIdError::NoAbbreviation(letters.chars().take(80).collect()));
            }
            self.patterns.insert(letters, pattern);
        }
        Ok(())
    }

    pub fn id(&mut self, text: &str) -> Result<PersistentId, ReadIdError> {
        let mut ids = self.ids(text)?;
        match (ids.pop(), ids.is_empty()) {
            (Some(only), true) => Ok(only),
            _ => Err(ParseIdError::new(text).into()),
        }
    }

    /// One id, or several with `|` between them.
    pub fn ids(&mut self, text: &str) -> Result<Vec<PersistentId>, ReadIdError> {
        let inner = text.trim().trim_start_matches('{').trim_end_matches('}');
        let outcome = self.several(inner, 0);
        match (outcome, self.unknown.take()) {
            (Some((ids, "")), _) => Ok(ids),
            (_, Some(letters)) => Err(ReadIdError::UnknownAbbreviation(letters)),
            _ => Err(ParseIdError::new(text).into()),
        }
    }

    /// The ids that `text` begins with, and what follows them.
    fn several<'t>(&mut self, text: &'t str, depth: usize) -> Option<(Vec<PersistentId>, &'t str)> {
        let (mut ids, mut marks, mut rest) = (Vec::new(), Vec::new(), text.trim_start());
        loop {
            let mark;
            (mark, rest) = self.mark(rest, depth)?;
            marks.push(mark);
            if rest.is_empty() || rest.starts_with(['|', ')']) {
                ids.push(PersistentId(std::mem::take(&mut marks)));
                match rest.strip_prefix('|') {
                    Some(next) => rest = next.trim_start(),
                    None => return Some((ids, rest)),
                }
            }
        }
    }

    /// The first mark of `text` with its faces, and what follows the gap behind it.
    fn mark<'t>(&mut self, text: &'t str, depth: usize) -> Option<(Mark, &'t str)> {
        let (mut mark, mut rest) = match text.starts_with(|it: char| it.is_ascii_lowercase()) {
            true => self.abbreviated_mark(text)?,
            false => self.whole_mark(text)?,
        };
        let mut faces = Vec::new();
        while rest.starts_with('(') && depth < MAX_NESTING {
            let (ids, behind) = self.several(&rest[1..], depth + 1)?;
            rest = behind.strip_prefix(')')?;
            faces.push(ids);
        }
        mark.faces = (!faces.is_empty()).then(|| faces.into());
        let is_gap = |letter: char| letter.is_whitespace() || letter == ';' || letter == ',';
        Some((mark, rest.trim_start_matches(is_gap)))
    }

    fn abbreviated_mark<'t>(&mut self, text: &'t str) -> Option<(Mark, &'t str)> {
        let (word, rest) = first_word(text);
        let filling = word.trim_start_matches(|letter: char| letter.is_ascii_lowercase());
        let letters = &word[..word.len() - filling.len()];
        let Some(pattern) = self.patterns.get(letters) else {
            // Without any abbreviations, the text is more likely no id at all.
            self.unknown = (!self.patterns.is_empty()).then(|| letters.chars().take(80).collect());
            return None;
        };
        if !abbreviations::fits(pattern, filling) {
            return None;
        }
        let (mark, _) = self.whole_mark(&abbreviations::expand(pattern, filling))?;
        Some((mark, rest))
    }

    fn whole_mark<'t>(&mut self, text: &'t str) -> Option<(Mark, &'t str)> {
        let (step, rest) = text.split_once(DASHES)?;
        let step = StepId(step.trim().parse().ok()?);
        let (word, rest) = first_word(rest.trim_start());
        let (node, call) = match self.known.get(word) {
            Some(known) => known.clone(),
            None => self.known.entry(word.into()).or_insert(node_and_call(word)?).clone(),
        };
        Some((Mark { step, node, call, faces: None }, rest))
    }
}

/// Parts a text where the letters of a mark end.
fn first_word(text: &str) -> (&str, &str) {
    let is_of_mark = |letter: char| {
        letter.is_alphanumeric() || matches!(letter, '_' | '~' | '@' | '/' | ':' | '-')
    };
    text.split_at(text.find(|letter| !is_of_mark(letter)).unwrap_or(text.len()))
}

fn node_and_call(word: &str) -> Option<NodeAndCall> {
    let (node, call) = match word.split_once('@') {
        None => (word, None),
        Some((node, call)) => {
            let (rule, path) = call.split_once('/')?;
            (node, Some(Arc::new(Call { rule: rule.into(), path: path.into() })))
        }
    };
    (!node.is_empty() && !node.contains(['/', ':', '-'])).then(|| (node.into(), call))
}
