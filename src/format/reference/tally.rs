//! Counting what a reader passes over, by kind.

use std::collections::BTreeMap;

use crate::wording::{count, list};

/// More kinds than this are counted together.
const MAX_KINDS: usize = 24;

#[derive(Debug, Default)]
pub(super) struct Tally(BTreeMap<(String, &'static str), usize>);

impl Tally {
    /// `noun` takes the plural, and `remark` follows it: "3 texts", "2 objects in paper space".
    pub fn add(&mut self, noun: &str, remark: &'static str) {
        let mut kind = (noun.to_owned(), remark);
        if self.0.len() >= MAX_KINDS && !self.0.contains_key(&kind) {
            kind = ("other object".into(), "");
        }
        *self.0.entry(kind).or_default() += 1;
    }

    /// The sentence that lists them, the most frequent first.
    pub fn skipped(&self) -> Option<String> {
        let mut kinds: Vec<_> = self.0.iter().collect();
        kinds.sort_by_key(|&(_, number)| std::cmp::Reverse(number));
        let item = |((noun, remark), &number): (&(String, &str), &usize)| {
            format!("{} {remark}", count(number, noun)).trim_end().to_owned()
        };
        let items: Vec<_> = kinds.into_iter().map(item).collect();
        (!items.is_empty()).then(|| format!("skipped: {}", list(&items)))
    }
}
