//! The operations that a model can use, and the embeddings that they work on.

mod compiler;
mod editions;

use std::sync::{Arc, LazyLock};

use self::compiler::Compiled;
use self::editions::Namespace;
use super::source::Origin;
use super::{Definitions, Edition, Operation, RuleError, Source, syntax};
use crate::gmap::GMap;

/// The dimension of a library whose files state none.
const DEFAULT_DIMENSION: u8 = 3;

/// A set of checked operations for maps of one dimension.
///
/// A library holds every [`Edition`] of the bundled operations, and offers those of one. That is
/// the current one. A program that relies on the darts of one edition asks for it with
/// [`Library::at_edition`]. Steps of any edition can be evaluated with any of them.
#[derive(Debug)]
pub struct Library {
    contents: Arc<Contents>,
    edition: Edition,
}

#[derive(Debug)]
struct Contents {
    sources: Vec<Source>,
    compiled: Compiled,
    /// One for each edition, the oldest first.
    namespaces: Vec<Namespace>,
}

impl Library {
    /// The operations that are built into the program.
    pub fn bundled() -> Arc<Self> {
        static LIBRARY: LazyLock<Arc<Library>> = LazyLock::new(|| {
            Arc::new(Library::new(&Source::bundled()).expect("the bundled rules are tested"))
        });
        LIBRARY.clone()
    }

    /// Reads and checks rule files. Every rule sees the embeddings of all the files.
    pub fn new(sources: &[Source]) -> Result<Self, RuleError> {
        let essential = Source::essential();
        let all: Vec<_> = std::iter::once(&essential).chain(sources).collect();
        let compiled = Compiled::new(&all)?;
        let namespaces = Namespace::all(&compiled.definitions);
        let contents = Contents { sources: sources.to_vec(), compiled, namespaces };
        Ok(Self { contents: Arc::new(contents), edition: Edition::CURRENT })
    }

    /// The same library, offering the operations of another edition.
    pub fn at_edition(self: &Arc<Self>, edition: Edition) -> Arc<Self> {
        if edition == self.edition {
            return self.clone();
        }
        Arc::new(Self { contents: self.contents.clone(), edition })
    }

    /// The operations of this edition and those of the user, in the order of their files.
    pub fn operations(&self) -> impl Iterator<Item = &Arc<Operation>> {
        self.namespace(self.edition).listed()
    }

    /// The operation with this name or alias. One that this edition does not have comes from the
    /// nearest that does. Where a newer operation has the name of a user's, this is the user's.
    pub fn operation(&self, name: &str) -> Option<&Arc<Operation>> {
        let Compiled { user_names, definitions, .. } = &self.contents.compiled;
        let found = self.operation_in(self.edition, name);
        match user_names.get(name) {
            Some(&number) if found.is_none_or(|found| found.definition() != number) => {
                self.operation_in(definitions[number].operation.edition(), name)
            }
            _ => found,
        }
    }

    /// What a name means to a step or a script of some edition.
    pub(crate) fn operation_in(&self, edition: Edition, name: &str) -> Option<&Arc<Operation>> {
        self.namespace(edition).get(name)
    }

    /// The operations of all editions, once each, by the number of their definition.
    pub(crate) fn all_definitions(&self) -> impl Iterator<Item = &Operation> {
        self.namespace(Edition::CURRENT).unfiltered()
    }

    fn namespace(&self, edition: Edition) -> &Namespace {
        &self.contents.namespaces[edition.index()]
    }

    /// This library with the definitions that a specification carries.
    pub(crate) fn carrying(
        self: &Arc<Self>,
        carried: &Definitions,
    ) -> Result<Arc<Self>, RuleError> {
        let mut added = Vec::new();
        for (name, text) in carried {
            if self.definitions().get(name) != Some(text) {
                added.push(Source { origin: Origin::Carried, ..Source::new(name, text) });
            }
        }
        if added.is_empty() {
            return Ok(self.clone());
        }
        let library = Self::new(&[self.sources(), &added].concat())?;
        Ok(Arc::new(Self { edition: self.edition, ..library }))
    }

    /// Checks files as an addition to `others`, and returns their operations. Files that state
    /// another dimension stand alone, and a copy of one of the others takes its place.
    pub(crate) fn check(
        own: &[Source],
        others: &[Source],
    ) -> Result<Vec<Arc<Operation>>, RuleError> {
        let files: Vec<_> =
            own.iter().filter_map(|source| syntax::parse(&source.text).ok()).collect();
        let mut dimensions = files.iter().filter_map(|file| file.dimension);
        let is_alone = dimensions.any(|(dimension, _)| dimension != DEFAULT_DIMENSION);
        let is_copied = |other: &Source| own.iter().any(|source| source.text == other.text);
        let mut sources: Vec<_> =
            others.iter().filter(|other| !is_alone && !is_copied(other)).cloned().collect();
        for source in own.iter().filter(|source| source.text != Source::essential().text) {
            let original = others.iter().find(|other| other.text == source.text);
            let origin = original.map_or(source.origin, |original| original.origin);
            sources.push(Source { origin, ..source.clone() });
        }
        let library = Self::new(&sources)?;
        let names = files.iter().flat_map(|file| &file.rules).map(|rule| &rule.name.text);
        Ok(names.filter_map(|name| library.operation(name).cloned()).collect())
    }

    /// The operations under their headings, in the order of their files.
    pub(crate) fn groups(&self) -> Vec<(&str, Vec<&Arc<Operation>>)> {
        let mut groups: Vec<(&str, Vec<_>)> = Vec::new();
        for operation in self.operations() {
            match groups.iter_mut().find(|(group, _)| *group == operation.group()) {
                Some((_, operations)) => operations.push(operation),
                None => groups.push((operation.group(), vec![operation])),
            }
        }
        groups
    }

    /// Those that the window offers: not the rules that a later operation does the work of.
    pub(crate) fn offered_groups(&self) -> Vec<(&str, Vec<&Arc<Operation>>)> {
        let mut groups = self.groups();
        groups.retain(|&(group, _)| group != "Superseded");
        groups
    }

    /// The user's file that defines an operation.
    pub(crate) fn user_source(&self, name: &str) -> Option<&Source> {
        let defines = |source: &&Source| {
            syntax::parse(&source.text)
                .is_ok_and(|file| file.rules.iter().any(|rule| rule.name.text == name))
        };
        self.sources().iter().filter(|source| source.origin == Origin::User).find(defines)
    }

    pub(crate) fn sources(&self) -> &[Source] {
        &self.contents.sources
    }

    /// The text of every embedding and operation that is not bundled.
    pub(crate) fn definitions(&self) -> &Definitions {
        &self.contents.compiled.user_texts
    }

    pub(crate) fn dimension(&self) -> u8 {
        self.contents.compiled.dimension
    }

    pub(crate) fn empty_map(&self) -> GMap {
        GMap::new(self.dimension(), &self.contents.compiled.embeddings)
    }
}
