//! The user's own rules: the folders that hold them, and a rule while it is being written.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::Document;
use crate::format::{self, FormatError};
use crate::rule::{Library, Operation, RuleError, Source};

#[derive(Clone, Debug)]
pub(crate) struct RuleFolders {
    /// The first is the one that new rules are saved in.
    pub paths: Vec<PathBuf>,
}

impl RuleFolders {
    /// The bundled rules with every file that can be used, and what is wrong with the others.
    pub fn load(&self) -> (Arc<Library>, Vec<String>) {
        let (mut waiting, mut faults) = (Vec::new(), Vec::new());
        for folder in self.paths.iter().filter(|folder| folder.exists()) {
            match format::read_rules(folder, &mut Vec::new()) {
                Ok(sources) => waiting.extend(sources),
                Err(error) => faults.push(error.to_string()),
            }
        }
        while !waiting.is_empty() {
            match Library::new(&[Source::bundled(), waiting.clone()].concat()) {
                Ok(library) => return (Arc::new(library), faults),
                Err(error) => {
                    let faulty = waiting.iter().rposition(|source| source.name() == error.file);
                    waiting.remove(faulty.unwrap_or(waiting.len() - 1));
                    faults.push(error.to_string());
                }
            }
        }
        (Library::bundled(), faults)
    }
}

/// A rule file in the editor.
#[derive(Debug)]
pub(crate) struct Draft {
    pub text: String,
    /// Where it is saved, once it is.
    pub path: Option<PathBuf>,
    /// The text that is on disk, or that the editor began with.
    clean: String,
    /// The operations of the last text that had no error.
    pub operations: Vec<Arc<Operation>>,
    pub error: Option<RuleError>,
}

const TEMPLATE: &str = r#"/// Raises a point over the centre of a face, straight up.
rule MyRule {
    label "My rule"
    group "Mine"
    param lift: number = 0.5
    left   hook n0<0,1,3>
    right  n0<0,_,3> -1- n1<_,2,3> -0- n2<1,2,3>
    n2.position = mean(n0<0,1>) + (0, lift, 0)
}
"#;

impl Draft {
    /// A user's rule opens with its whole file. Any other is copied under a name that is free.
    pub fn new(start: Option<&Operation>, library: &Library) -> Self {
        let file = start.and_then(|it| library.user_source(it.name()));
        let free = |stem: &str| {
            let mut names = std::iter::once(stem.to_owned())
                .chain((2..).map(|number| format!("{stem}{number}")));
            names.find(|name| library.operation(name).is_none()).unwrap_or_default()
        };
        let text = match (file, start) {
            (Some(file), _) => file.text().to_owned(),
            (None, Some(carried)) if !carried.needs.is_empty() => format!("{}\n", carried.text()),
            (None, Some(bundled)) => {
                let (name, kind) =
                    (bundled.name(), if bundled.rule().is_some() { "rule" } else { "script" });
                let lines =
                    bundled.text().lines().filter(|line| !line.trim_start().starts_with("alias "));
                let text: String = lines.flat_map(|line| [line, "\n"]).collect();
                text.replacen(
                    &format!("{kind} {name}"),
                    &format!("{kind} {}", free(&format!("My{name}"))),
                    1,
                )
                .replacen(&format!("group \"{}\"", bundled.group()), "group \"Mine\"", 1)
                .replacen(
                    &format!("label \"{}\"", bundled.label()),
                    &format!("label \"{} (mine)\"", bundled.label()),
                    1,
                )
            }
            (None, None) => TEMPLATE.replacen("MyRule", &free("MyRule"), 1),
        };
        let path = file.map(|file| file.name().into());
        let mut draft =
            Self { clean: text.clone(), text, path, operations: Vec::new(), error: None };
        draft.check(library);
        draft
    }

    pub fn is_modified(&self) -> bool {
        self.text != self.clean
    }

    /// Checks the text against all other files of the library.
    pub fn check(&mut self, library: &Library) {
        let is_other = |source: &&Source| {
            !source.is_carried() && Some(Path::new(source.name())) != self.path.as_deref()
        };
        let others: Vec<_> = library.sources().iter().filter(is_other).cloned().collect();
        match Library::check(&[Source::new("", &self.text)], &others) {
            Ok(operations) => (self.operations, self.error) = (operations, None),
            Err(error) => self.error = Some(error),
        }
    }

    /// Saves to its file, or to a new one that is named after the first rule.
    pub fn save(&mut self, folders: &RuleFolders) -> Result<PathBuf, FormatError> {
        let path = match (&self.path, folders.paths.first(), self.operations.first()) {
            (Some(path), ..) => path.clone(),
            (None, Some(folder), Some(first)) => {
                std::fs::create_dir_all(folder).map_err(|why| {
                    FormatError::new(format!("cannot be made: {why}")).in_file(folder)
                })?;
                let names =
                    std::iter::once(String::new()).chain((2..).map(|number| format!("-{number}")));
                let mut paths =
                    names.map(|suffix| folder.join(format!("{}{suffix}.rules", first.name())));
                paths.find(|path| !path.exists()).unwrap_or_default()
            }
            _ => return Err(FormatError::new("there is no rule to save")),
        };
        format::write_atomically(&path, self.text.as_bytes())?;
        (self.clean, self.path) = (self.text.clone(), Some(path.clone()));
        Ok(path)
    }
}

impl Document {
    /// Goes on with reloaded folders. The definitions that the document carries are replaced by
    /// those that have just changed there, as an edit that can be undone.
    pub fn set_library(&mut self, library: Arc<Library>) {
        let old = self.blank().library().clone();
        if old.sources() == library.sources() {
            return;
        }
        let carried = self.specification().definitions.clone();
        self.edit("Update rules", false, |state| {
            let carried = &mut state.specification.definitions;
            for (name, text) in library
                .definitions()
                .iter()
                .filter(|&(name, text)| old.definitions().get(name) != Some(text))
            {
                if carried.contains_key(name) {
                    carried.insert(name.clone(), text.clone());
                }
            }
            state.specification.carry_all(&library);
        });
        // The darts keep their numbers unless the history uses a rule that has changed.
        if self.question.is_some() || self.specification().definitions != carried {
            self.clear_selection();
        }
        let evaluation = self.blank().with_library(library);
        self.previews.runner.restart(evaluation.blank());
        self.previews.forget();
        self.main.restart(evaluation);
        self.refresh();
    }
}
