//! The operations that a model can use, and the embeddings that they work on.

use std::sync::{Arc, LazyLock};

use rustc_hash::FxHashMap;

use super::error::Checked;
use super::operation::Setting;
use super::source::Origin;
use super::syntax::{self, File};
use super::{Definitions, Operation, RuleError, Source};
use crate::gmap::{COLOR, Embedding, GMap, POSITION, ValueType};

/// The dimension of a library whose files state none.
const DEFAULT_DIMENSION: u8 = 3;

/// A set of checked operations for maps of one dimension.
#[derive(Debug)]
pub struct Library {
    sources: Vec<Source>,
    dimension: u8,
    embeddings: Vec<Embedding>,
    /// The text of every embedding and operation that is not bundled.
    definitions: Definitions,
    operations: Vec<Arc<Operation>>,
    by_name: FxHashMap<String, usize>,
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
        let parse = |source: &Source| {
            syntax::parse(&source.text).map_err(|error| error.in_file(&source.name))
        };
        let files = sources.iter().map(parse).collect::<Checked<Vec<_>>>()?;
        let stated = files.iter().find_map(|file| file.dimension);
        let (embeddings, definitions, operations, by_name) = Default::default();
        let dimension = stated.map_or(DEFAULT_DIMENSION, |(dimension, _)| dimension);
        let sources = sources.to_vec();
        let mut library =
            Self { sources: Vec::new(), dimension, embeddings, definitions, operations, by_name };
        for (file, source) in files.iter().zip(&sources) {
            library.declare(file, source).map_err(|error| error.in_file(&source.name))?;
        }
        let mut operations = Vec::new();
        for (file, source) in files.iter().zip(&sources) {
            library
                .compile(file, source, &mut operations)
                .map_err(|error| error.in_file(&source.name))?;
        }
        let needs: Vec<_> =
            (0..operations.len()).map(|at| library.needs(at, &operations)).collect();
        for (mut operation, needs) in operations.into_iter().zip(needs) {
            operation.needs = needs;
            library.operations.push(Arc::new(operation));
        }
        Ok(Self { sources, ..library })
    }

    /// The operations, in the order of their files.
    pub fn operations(&self) -> impl Iterator<Item = &Arc<Operation>> {
        self.operations.iter()
    }

    /// The operation with this name or alias.
    pub fn operation(&self, name: &str) -> Option<&Arc<Operation>> {
        self.by_name.get(name).map(|&at| &self.operations[at])
    }

    /// This library with the definitions that a specification carries.
    pub(crate) fn carrying(
        self: &Arc<Self>,
        carried: &Definitions,
    ) -> Result<Arc<Self>, RuleError> {
        let differing =
            carried.iter().filter(|&(name, text)| self.definitions.get(name) != Some(text));
        let source = |(name, text): (&String, &String)| Source {
            origin: Origin::Carried,
            ..Source::new(name, text)
        };
        let added: Vec<_> = differing.map(source).collect();
        if added.is_empty() {
            Ok(self.clone())
        } else {
            Self::new(&[&self.sources[..], &added].concat()).map(Arc::new)
        }
    }

    /// Checks files as an addition to `others`, and returns their operations. Files that state
    /// another dimension stand alone, and a copy of one of the others takes its place.
    pub(crate) fn check(
        own: &[Source],
        others: &[Source],
    ) -> Result<Vec<Arc<Operation>>, RuleError> {
        let files: Vec<_> =
            own.iter().filter_map(|source| syntax::parse(&source.text).ok()).collect();
        let is_alone =
            files.iter().filter_map(|file| file.dimension).any(|(it, _)| it != DEFAULT_DIMENSION);
        let stays = |other: &&Source| !is_alone && own.iter().all(|it| it.text != other.text);
        let library =
            Self::new(&others.iter().filter(stays).chain(own).cloned().collect::<Vec<_>>())?;
        let names = files.iter().flat_map(|file| &file.rules).map(|rule| &rule.name.text);
        Ok(names.filter_map(|name| library.operation(name).cloned()).collect())
    }

    /// The operations under their headings, in the order of their files.
    pub(crate) fn groups(&self) -> Vec<(&str, Vec<&Arc<Operation>>)> {
        let mut groups: Vec<(&str, Vec<_>)> = Vec::new();
        for operation in &self.operations {
            match groups.iter_mut().find(|(group, _)| *group == operation.group()) {
                Some((_, operations)) => operations.push(operation),
                None => groups.push((operation.group(), vec![operation])),
            }
        }
        groups
    }

    /// The user's file that defines an operation.
    pub(crate) fn user_source(&self, name: &str) -> Option<&Source> {
        let defines = |source: &&Source| {
            syntax::parse(&source.text)
                .is_ok_and(|file| file.rules.iter().any(|rule| rule.name.text == name))
        };
        self.sources.iter().filter(|source| source.origin == Origin::User).find(defines)
    }

    pub(crate) fn sources(&self) -> &[Source] {
        &self.sources
    }

    pub(crate) fn definitions(&self) -> &Definitions {
        &self.definitions
    }

    pub(crate) fn dimension(&self) -> u8 {
        self.dimension
    }

    pub(crate) fn empty_map(&self) -> GMap {
        GMap::new(self.dimension, &self.embeddings)
    }

    fn declare(&mut self, file: &File, source: &Source) -> Checked<()> {
        let dimension = self.dimension;
        if let Some((_, place)) = file.dimension.filter(|&(stated, _)| stated != dimension) {
            let message = format!("this library has dimension {dimension}; remove this line");
            return Err(place.error(message));
        }
        for (embedding, span) in &file.embeddings {
            let Embedding { name, orbit_type, value_type, .. } = embedding;
            let fixed_type = match name.as_str() {
                POSITION => ValueType::Vector,
                COLOR => ValueType::Color,
                _ => *value_type,
            };
            let problem = match self.embeddings.iter().find(|known| known.name == *name) {
                Some(known) if known == embedding => continue,
                Some(_) => format!("`{name}` is declared differently already; pick another name"),
                None if orbit_type.labels().any(|label| label > dimension) => {
                    format!(
                        "{orbit_type} does not exist in dimension {dimension}; use 0 to {dimension}"
                    )
                }
                None if fixed_type != *value_type => format!("make `{name}` a {fixed_type}"),
                None => {
                    if source.origin != Origin::Bundled {
                        let lines: Vec<_> = source.text.lines().map(String::from).collect();
                        self.definitions.insert(format!("embedding {name}"), span.text(&lines));
                    }
                    self.embeddings.push(embedding.clone());
                    continue;
                }
            };
            return Err(span.start.error(problem));
        }
        Ok(())
    }

    fn compile(
        &mut self,
        file: &File,
        source: &Source,
        operations: &mut Vec<Operation>,
    ) -> Checked<()> {
        let setting = Setting {
            lines: source.text.lines().map(String::from).collect(),
            functions: file.functions.as_ref(),
            dimension: self.dimension,
            embeddings: &self.embeddings,
            is_bundled: source.origin == Origin::Bundled,
        };
        for text in &file.rules {
            let replaced =
                self.by_name.get(&text.name.text).filter(|_| source.origin == Origin::Carried);
            let at = replaced.copied().unwrap_or(operations.len());
            for name in std::iter::once(&text.name).chain(&text.aliases) {
                if self.by_name.insert(name.text.clone(), at).is_some()
                    && source.origin != Origin::Carried
                {
                    let message =
                        format!("there is a rule `{}` already; rename this one", name.text);
                    return Err(name.place.error(message));
                }
            }
            let operation = Operation::compile(text, &setting)?;
            if !setting.is_bundled {
                self.definitions.insert(operation.name().into(), operation.text().into());
            }
            match operations.get_mut(at) {
                Some(old) => *old = operation,
                None => operations.push(operation),
            }
        }
        Ok(())
    }

    /// The definitions of an operation, of all that it may call, and of the embeddings.
    fn needs(&self, at: usize, operations: &[Operation]) -> Definitions {
        let (mut needs, mut waiting) = (Definitions::new(), vec![&operations[at]]);
        while let Some(operation) = waiting.pop() {
            if let Some(text) = self.definitions.get(operation.name())
                && needs.insert(operation.name().into(), text.clone()).is_none()
            {
                let words = operation.script.iter().flat_map(|script| script.quoted_words());
                waiting.extend(
                    words.filter_map(|word| self.by_name.get(word)).map(|&at| &operations[at]),
                );
            }
        }
        if !needs.is_empty() {
            let embeddings =
                self.definitions.iter().filter(|(name, _)| name.starts_with("embedding "));
            needs.extend(embeddings.map(|(name, text)| (name.clone(), text.clone())));
        }
        needs
    }
}
