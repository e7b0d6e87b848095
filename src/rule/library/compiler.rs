//! From rule files to checked definitions.

use rustc_hash::{FxHashMap, FxHashSet};

use super::DEFAULT_DIMENSION;
use super::editions::Definition;
use crate::gmap::{COLOR, Embedding, POSITION, ValueType};
use crate::rule::error::Checked;
use crate::rule::operation::Setting;
use crate::rule::source::{Origin, first_edition_of};
use crate::rule::syntax::{self, File, Name, RuleText};
use crate::rule::{Definitions, Edition, Operation, Script, Source};

/// What some files define.
#[derive(Debug, Default)]
pub(super) struct Compiled {
    pub dimension: u8,
    pub embeddings: Vec<Embedding>,
    pub definitions: Vec<Definition>,
    /// The text of every embedding and operation that is not bundled.
    pub user_texts: Definitions,
    /// The number of the definition for each name and alias that is not bundled.
    pub user_names: FxHashMap<String, usize>,
    /// The other names, each with the folder that defines it.
    bundled_names: FxHashSet<(String, Origin)>,
}

impl Compiled {
    /// Every rule sees the embeddings of all the files.
    pub fn new(sources: &[&Source]) -> Checked<Self> {
        let mut files = Vec::new();
        for source in sources {
            files.push(syntax::parse(&source.text).map_err(|error| error.in_file(&source.name))?);
        }
        let stated = files.iter().find_map(|file| file.dimension);
        let dimension = stated.map_or(DEFAULT_DIMENSION, |(dimension, _)| dimension);
        let mut compiled = Self { dimension, ..Self::default() };
        for (file, source) in files.iter().zip(sources) {
            compiled.declare(file, source).map_err(|error| error.in_file(&source.name))?;
        }
        for (file, source) in files.iter().zip(sources) {
            compiled.compile(file, source).map_err(|error| error.in_file(&source.name))?;
        }
        for (file, source) in files.iter().zip(sources).filter(|(_, it)| !it.origin.is_bundled()) {
            compiled.check_otherwise(file).map_err(|error| error.in_file(&source.name))?;
        }
        for number in 0..compiled.definitions.len() {
            compiled.definitions[number].operation.needs = compiled.needs(number);
        }
        Ok(compiled)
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
                    if !source.origin.is_bundled() {
                        let lines: Vec<_> = source.text.lines().map(String::from).collect();
                        self.user_texts.insert(format!("embedding {name}"), span.text(&lines));
                    }
                    self.embeddings.push(embedding.clone());
                    continue;
                }
            };
            return Err(span.start.error(problem));
        }
        Ok(())
    }

    fn compile(&mut self, file: &File, source: &Source) -> Checked<()> {
        let (origin, edition) = (source.origin, edition_of(file, source)?);
        let follows_its_step = !origin.is_bundled() && file.edition.is_none();
        Script::check_size_of(file)?;
        let lines: std::sync::Arc<[String]> = source.text.lines().map(String::from).collect();
        for text in &file.rules {
            if text.is_procedure && !origin.is_bundled() {
                let message = "only the bundled files can declare procedures; make this a `script`";
                return Err(text.span.start.error(message));
            }
            let replaced = self.user_names.get(&text.name.text).copied();
            let replaced = replaced.filter(|_| origin == Origin::Carried);
            let number = replaced.unwrap_or(self.definitions.len());
            for name in names_of(text) {
                self.claim(name, number, origin, edition)?;
            }
            let setting = Setting {
                lines: lines.clone(),
                functions: file.functions.as_ref(),
                dimension: self.dimension,
                embeddings: &self.embeddings,
                is_bundled: origin.is_bundled(),
                states_edition: file.edition.is_some(),
            };
            let operation = Operation::compile(text, &setting, edition, number)?;
            if !origin.is_bundled() {
                self.user_texts.insert(operation.name().into(), operation.text().into());
            }
            let mut names: Vec<_> = names_of(text).map(|name| name.text.clone()).collect();
            match self.definitions.get_mut(number) {
                Some(replaced) => {
                    names.append(&mut replaced.names);
                    *replaced = Definition { operation, names, origin, follows_its_step };
                }
                None => {
                    self.definitions.push(Definition { operation, names, origin, follows_its_step })
                }
            }
        }
        Ok(())
    }

    /// Gives a name to a definition. A user's file may use any that its edition does not have, so
    /// that new bundled operations never make it fail.
    fn claim(
        &mut self,
        name: &Name,
        number: usize,
        origin: Origin,
        edition: Edition,
    ) -> Checked<()> {
        let word = &name.text;
        let is_taken = if origin.is_bundled() {
            let holder = self.user_names.get(word).map(|&it| &self.definitions[it].operation);
            let is_users = holder.is_some_and(|it| first_edition_of(word) <= it.edition());
            !self.bundled_names.insert((word.clone(), origin)) || is_users
        } else {
            let is_bundled = self.is_bundled(word) && first_edition_of(word) <= edition;
            self.user_names.insert(word.clone(), number).is_some() || is_bundled
        };
        if is_taken && origin != Origin::Carried {
            let message = format!("there is a rule `{word}` already; rename this one");
            return Err(name.place.error(message));
        }
        Ok(())
    }

    fn check_otherwise(&self, file: &File) -> Checked<()> {
        for Name { text, place } in file.rules.iter().filter_map(|rule| rule.otherwise.as_ref()) {
            if !self.is_bundled(text) && !self.user_names.contains_key(text) {
                return Err(place.error(format!("there is no operation `{text}`")));
            }
        }
        Ok(())
    }

    fn is_bundled(&self, name: &str) -> bool {
        let mut folders = Edition::all().map(Origin::Frozen).chain([Origin::Bundled]);
        folders.any(|folder| self.bundled_names.contains(&(name.to_owned(), folder)))
    }

    /// The texts of a user's operation, of all of theirs that it may call, and of the embeddings.
    fn needs(&self, number: usize) -> Definitions {
        let mut needs = Definitions::new();
        if self.definitions[number].origin.is_bundled() {
            return needs;
        }
        let mut waiting = vec![number];
        while let Some(next) = waiting.pop() {
            let operation = &self.definitions[next].operation;
            if needs.insert(operation.name().into(), operation.text().into()).is_none() {
                let words = operation.script().into_iter().flat_map(|it| it.quoted_words());
                waiting.extend(words.filter_map(|word| self.user_names.get(word)));
                let otherwise = operation.guard.controls.otherwise.as_ref();
                waiting.extend(otherwise.and_then(|name| self.user_names.get(name)));
            }
        }
        let embeddings = self.user_texts.iter().filter(|(name, _)| name.starts_with("embedding "));
        needs.extend(embeddings.map(|(name, text)| (name.clone(), text.clone())));
        needs
    }
}

fn names_of(text: &RuleText) -> impl Iterator<Item = &Name> {
    std::iter::once(&text.name).chain(&text.aliases)
}

/// The folder of a bundled file tells its edition. A user's file states its own, or else may use
/// the names that were free in the first.
fn edition_of(file: &File, source: &Source) -> Checked<Edition> {
    match (source.origin, file.edition) {
        (Origin::Bundled, _) => Ok(Edition::CURRENT),
        (Origin::Frozen(edition), _) => Ok(edition),
        (_, None) => Ok(Edition::FIRST),
        (_, Some((number, place))) => {
            let stated = Edition::all().find(|edition| f64::from(edition.number()) == number);
            let newest = Edition::CURRENT;
            stated.ok_or_else(|| {
                place.error(format!("there is no edition {number}; this program has 1 to {newest}"))
            })
        }
    }
}
