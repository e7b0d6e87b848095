//! What each name means in each edition.
//!
//! The bundled files are the current edition. The folder of an earlier one holds only what the
//! next has replaced or retired. So in an edition, a name means its first definition from that
//! edition on, or else its last one before. A user's operations are in every edition.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::rule::source::{Origin, first_edition_of, rank_in_first_edition};
use crate::rule::{Edition, Operation};

/// An operation as one file defines it.
#[derive(Debug)]
pub(super) struct Definition {
    pub operation: Operation,
    /// Its name, and then its aliases.
    pub names: Vec<String>,
    pub origin: Origin,
    /// Whether it is a user's whose file states no edition. It then has that of its step.
    pub follows_its_step: bool,
}

/// The operations as one edition sees them.
#[derive(Debug)]
pub(super) struct Namespace {
    /// One for each definition, whether or not a name leads to it.
    operations: Vec<Arc<Operation>>,
    by_name: FxHashMap<String, usize>,
    /// Those that are offered to users, in order.
    listed: Vec<usize>,
}

impl Namespace {
    /// One for each edition, the oldest first.
    pub fn all(definitions: &[Definition]) -> Vec<Self> {
        let current = Meanings::new(definitions, Edition::CURRENT);
        let of_edition = |edition| Self::new(Meanings::new(definitions, edition), &current);
        Edition::all().map(of_edition).collect()
    }

    fn new(meanings: Meanings<'_>, current: &Meanings<'_>) -> Self {
        let superseded = meanings.superseded(current);
        let operation = |(number, definition): (usize, &Definition)| {
            let edition = meanings.edition_of(number);
            Arc::new(definition.operation.in_edition(edition, superseded[number]))
        };
        Self {
            operations: meanings.definitions.iter().enumerate().map(operation).collect(),
            listed: meanings.listed(),
            by_name: meanings.by_name.iter().map(|(&name, &at)| (name.to_owned(), at)).collect(),
        }
    }

    pub fn get(&self, name: &str) -> Option<&Arc<Operation>> {
        self.by_name.get(name).map(|&number| &self.operations[number])
    }

    pub fn listed(&self) -> impl Iterator<Item = &Arc<Operation>> {
        self.listed.iter().map(|&number| &self.operations[number])
    }

    /// In the order of their definitions.
    pub fn unfiltered(&self) -> impl Iterator<Item = &Operation> {
        self.operations.iter().map(Arc::as_ref)
    }
}

/// The number of the definition that each name leads to in one edition.
struct Meanings<'a> {
    definitions: &'a [Definition],
    edition: Edition,
    by_name: FxHashMap<&'a str, usize>,
    /// Those of all editions.
    bundled_names: FxHashSet<&'a str>,
}

impl<'a> Meanings<'a> {
    fn new(definitions: &'a [Definition], edition: Edition) -> Self {
        let bundled = definitions.iter().filter(|definition| definition.origin.is_bundled());
        let bundled_names = bundled.flat_map(|it| &it.names).map(String::as_str).collect();
        let mut meanings =
            Self { definitions, edition, by_name: FxHashMap::default(), bundled_names };
        meanings.add(Origin::Bundled, true);
        for frozen in Edition::all().rev() {
            meanings.add(Origin::Frozen(frozen), frozen >= edition);
        }
        for (number, definition) in definitions.iter().enumerate() {
            if !definition.origin.is_bundled() {
                meanings.add_users(number);
            }
        }
        meanings
    }

    fn add(&mut self, origin: Origin, replaces: bool) {
        for (number, definition) in self.definitions.iter().enumerate() {
            if definition.origin != origin {
                continue;
            }
            for name in &definition.names {
                if replaces || !self.by_name.contains_key(name.as_str()) {
                    self.by_name.insert(name, number);
                }
            }
        }
    }

    /// A user's operation keeps its name in its own edition, even if a later one has taken that
    /// name for a bundled operation.
    fn add_users(&mut self, number: usize) {
        let Definition { operation, names, .. } = &self.definitions[number];
        for name in names {
            let holder = self.by_name.get(name.as_str()).copied();
            let is_bundled = holder.is_some_and(|it| self.definitions[it].origin.is_bundled());
            if is_bundled && first_edition_of(name) > operation.edition() {
                if self.edition < first_edition_of(name) {
                    self.by_name.insert(name, number);
                }
                continue;
            }
            // What a file carries takes the place of the operation of its name, aliases and all.
            if let Some(replaced) = holder.filter(|_| name == operation.name()) {
                let aliases = self.by_name.values_mut().filter(|it| **it == replaced);
                aliases.for_each(|alias| *alias = number);
            }
            self.by_name.insert(name, number);
        }
    }

    /// Whether a definition is what its own name means.
    fn holds_its_name(&self, number: usize) -> bool {
        self.by_name.get(self.definitions[number].operation.name()) == Some(&number)
    }

    /// The edition nearest to this one that has a definition.
    fn edition_of(&self, number: usize) -> Edition {
        let Definition { operation, origin, .. } = &self.definitions[number];
        let earliest = self.edition.max(first_edition_of(operation.name()));
        match *origin {
            Origin::Bundled if self.holds_its_name(number) => earliest,
            Origin::Bundled => Edition::CURRENT,
            Origin::Frozen(last) => earliest.min(last),
            _ if self.follows_its_step(number) => self.edition,
            Origin::User | Origin::Carried => operation.edition(),
        }
    }

    /// One that needs a name which a later edition has taken stays in the first, where it has it.
    fn follows_its_step(&self, number: usize) -> bool {
        let Definition { operation, follows_its_step, names, .. } = &self.definitions[number];
        let is_taken = |name: &String| self.bundled_names.contains(name.as_str());
        *follows_its_step && !operation.needs.keys().chain(names).any(is_taken)
    }

    fn listed(&self) -> Vec<usize> {
        let is_listed = |&number: &usize| {
            let Definition { operation, origin, .. } = &self.definitions[number];
            if !origin.is_bundled() {
                return true;
            }
            let is_of_this_edition =
                self.holds_its_name(number) && self.edition_of(number) == self.edition;
            is_of_this_edition && operation.takes().is_none()
        };
        let mut listed: Vec<_> = (0..self.definitions.len()).filter(is_listed).collect();
        if self.edition == Edition::FIRST {
            listed.sort_by_cached_key(|&number| {
                let Definition { operation, origin, .. } = &self.definitions[number];
                let rank = rank_in_first_edition(operation.name()).filter(|_| origin.is_bundled());
                rank.unwrap_or(usize::MAX)
            });
        }
        listed
    }

    /// For each definition, whether the current edition does its work in another way: it is
    /// replaced there, or it is a script that calls something that is, and has no edition of its own.
    fn superseded(&self, current: &Self) -> Vec<bool> {
        let is_replaced = |(number, definition): (usize, &Definition)| {
            let is_frozen = matches!(definition.origin, Origin::Frozen(_));
            is_frozen && !current.holds_its_name(number)
        };
        let mut superseded: Vec<_> = self.definitions.iter().enumerate().map(is_replaced).collect();
        let mut waiting: Vec<_> = (0..superseded.len()).filter(|&it| superseded[it]).collect();
        if waiting.is_empty() || self.edition == Edition::CURRENT {
            return superseded;
        }
        let callers = self.callers();
        while let Some(called) = waiting.pop() {
            for &caller in &callers[called] {
                if !std::mem::replace(&mut superseded[caller], true) {
                    waiting.push(caller);
                }
            }
        }
        superseded
    }

    /// For each definition, the scripts that may call it in this edition, and could move to the next.
    fn callers(&self) -> Vec<Vec<usize>> {
        let mut callers = vec![Vec::new(); self.definitions.len()];
        for (number, Definition { operation, origin, .. }) in self.definitions.iter().enumerate() {
            let could_move = *origin == Origin::Bundled || self.follows_its_step(number);
            if !could_move || self.edition_of(number) != self.edition {
                continue;
            }
            for word in operation.script().iter().flat_map(|script| script.quoted_words()) {
                if let Some(&called) = self.by_name.get(word) {
                    callers[called].push(number);
                }
            }
        }
        callers
    }
}
