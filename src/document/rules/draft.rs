//! A rule file while it is being written.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::RuleFolders;
use crate::format::{self, FormatError};
use crate::rule::{Library, Operation, RuleError, Source};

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
    /// A user's rule opens with its whole file. Any other is copied under a name that is free,
    /// except a procedure, which has no body to copy.
    pub fn new(start: Option<&Operation>, library: &Library) -> Self {
        let file = start.and_then(|it| library.user_source(it.name()));
        let text = match (file, start) {
            (Some(file), _) => file.text().to_owned(),
            (None, Some(carried)) if !carried.needs.is_empty() => format!("{}\n", carried.text()),
            (None, Some(bundled)) => copy_of_bundled(bundled, library),
            (None, None) => TEMPLATE.replacen("MyRule", &Self::new_name(library), 1),
        };
        let path = file.map(|file| file.name().into());
        let mut draft =
            Self { clean: text.clone(), text, path, operations: Vec::new(), error: None };
        draft.check(library);
        draft
    }

    /// A text that is nowhere else, so that closing it would lose it.
    pub fn unsaved(text: String, library: &Library) -> Self {
        let mut draft =
            Self { text, clean: String::new(), path: None, operations: Vec::new(), error: None };
        draft.check(library);
        draft
    }

    /// A name that no operation has.
    pub fn new_name(library: &Library) -> String {
        free_name("MyRule", library)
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
            Ok(operations) => {
                self.operations = operations;
                self.error = None;
            }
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
                free_path(folder, first.name())
            }
            _ => return Err(FormatError::new("there is no rule to save")),
        };
        self.check_for_other_work(&path)?;
        format::write_atomically(&path, self.text.as_bytes())?;
        self.clean = self.text.clone();
        self.path = Some(path.clone());
        Ok(path)
    }

    /// Refuses, once, to replace what another editor has written to the file meanwhile.
    fn check_for_other_work(&mut self, path: &Path) -> Result<(), FormatError> {
        let on_disk = format::read_rules(path, &mut Vec::new()).unwrap_or_default();
        match on_disk.first().map(Source::text) {
            Some(text) if text != self.clean && text != self.text => {
                self.clean = text.to_owned();
                let warning = "has changed on disk since it was opened; save again to replace it";
                Err(FormatError::new(warning).in_file(path))
            }
            _ => Ok(()),
        }
    }
}

/// The text of a bundled operation, with a name, a label and a group of the user's own.
fn copy_of_bundled(bundled: &Operation, library: &Library) -> String {
    let keyword = if bundled.rule().is_some() { "rule" } else { "script" };
    let original =
        if bundled.is_procedure() { script_around(bundled) } else { bundled.text().into() };
    let name = bundled.name();
    let new_name = free_name(&format!("My{name}"), library);
    let label = bundled.label();
    let lines = original.lines().filter(|line| !line.trim_start().starts_with("alias "));
    let mut text: String = lines.flat_map(|line| [line, "\n"]).collect();
    if bundled.rule().is_none() {
        // The copy must call the same operations as the original.
        text.insert_str(0, &format!("edition {}\n\n", bundled.edition()));
    }
    text.replacen(&format!("{keyword} {name}"), &format!("{keyword} {new_name}"), 1)
        .replacen(&format!("group \"{}\"", bundled.group()), "group \"Mine\"", 1)
        .replacen(&format!("label \"{label}\""), &format!("label \"{label} (mine)\""), 1)
}

/// A script with a procedure's declaration, which passes its picks and parameters on to it.
fn script_around(procedure: &Operation) -> String {
    let (name, pattern) = (procedure.name(), &procedure.guard.pattern);
    let hooks: Vec<_> = pattern.hooks.iter().map(|&hook| pattern.name(hook)).collect();
    let mut options = vec!["label: \"body\"".to_owned()];
    options.extend(procedure.parameters().iter().map(|it| format!("{0}: {0}", it.name())));
    let call = format!("apply(\"{name}\", [{}], #{{ {} }})", hooks.join(", "), options.join(", "));
    let is_for_scripts_too =
        |line: &&str| !["takes ", "formerly "].iter().any(|it| line.trim_start().starts_with(it));
    let lines: Vec<_> = procedure.text().lines().filter(is_for_scripts_too).collect();
    let text =
        lines.join("\n").replacen(&format!("procedure {name}"), &format!("script {name}"), 1);
    let declaration = text.strip_suffix('}').unwrap_or(&text);
    format!("{declaration}    run {{\n        {call};\n    }}\n}}")
}

fn free_name(stem: &str, library: &Library) -> String {
    let mut name = stem.to_owned();
    let mut number = 1;
    while library.operation(&name).is_some() {
        number += 1;
        name = format!("{stem}{number}");
    }
    name
}

fn free_path(folder: &Path, stem: &str) -> PathBuf {
    let mut path = folder.join(format!("{stem}.rules"));
    let mut number = 1;
    while path.exists() {
        number += 1;
        path = folder.join(format!("{stem}-{number}.rules"));
    }
    path
}

#[test]
fn the_copy_of_a_procedure_is_a_script_that_loads() {
    let library = Library::bundled();
    for procedure in library.all_definitions().filter(|operation| operation.is_procedure()) {
        let draft = Draft::new(Some(procedure), &library);
        assert_eq!(draft.error, None, "{}", draft.text);
        assert_eq!(draft.operations[0].parameters().len(), procedure.parameters().len());
    }
}
