//! The files of the window import each other in one direction only.

use std::collections::BTreeMap;
use std::path::Path;

use crate::support::project;

/// The names of modules, from the crate's root.
type Module = Vec<String>;

fn read_sources(folder: &Path, module: &Module, sources: &mut BTreeMap<Module, String>) {
    for entry in std::fs::read_dir(folder).unwrap() {
        let path = entry.unwrap().path();
        let name = path.file_stem().unwrap().to_str().unwrap();
        let mut inner = module.clone();
        if name != "mod" {
            inner.push(name.into());
        }
        if path.is_dir() && name != "tests" {
            read_sources(&path, &inner, sources);
        } else if path.extension().is_some_and(|extension| extension == "rs") {
            let text = std::fs::read_to_string(&path).unwrap();
            let code = text.split("#[cfg(test)]\nmod tests {").next().unwrap();
            sources.insert(inner, code.into());
        }
    }
}

/// The paths that a file names through `super` and `crate`, with one level of braces opened.
fn named_paths(module: &Module, code: &str) -> Vec<Module> {
    let code = code.replace("pub(in crate::gui)", "");
    let is_in_path = |letter: char| letter.is_alphanumeric() || "_:".contains(letter);
    let starts = code.match_indices("super::").chain(code.match_indices("crate::gui::"));
    let mut paths = Vec::new();
    for (start, _) in starts.filter(|&(start, _)| !code[..start].ends_with(':')) {
        let length = code[start..].find(|letter| !is_in_path(letter)).unwrap();
        let (stem, rest) = code[start..].split_at(length);
        let endings = rest.strip_prefix('{').map_or("", |list| list.split('}').next().unwrap());
        for ending in endings.split(',') {
            let mut path = module.clone();
            for part in format!("{stem}{}", ending.trim()).split("::") {
                match part {
                    "crate" => path.clear(),
                    "super" => _ = path.pop(),
                    name => path.push(name.into()),
                }
            }
            paths.push(path);
        }
    }
    paths
}

/// The files that are on a circle, or lead to one. A module counts as importing all that are in it.
fn tangled(sources: &BTreeMap<Module, String>) -> Vec<String> {
    let mut imports = BTreeMap::new();
    for (module, code) in sources {
        let mut used: Vec<_> = sources.keys().filter(|it| it.starts_with(module)).collect();
        for path in named_paths(module, code) {
            used.extend(sources.keys().rfind(|file| path.starts_with(file)));
        }
        used.retain(|&other| other != module);
        imports.insert(module, used);
    }
    loop {
        let is_leaf = |used: &[&Module]| used.iter().all(|other| !imports.contains_key(other));
        match imports.iter().find(|(_, used)| is_leaf(used)) {
            Some((&leaf, _)) => imports.remove(leaf),
            None => return imports.keys().map(|module| module.join("::")).collect(),
        };
    }
}

#[test]
fn no_files_import_each_other_in_a_circle() {
    let mut sources = BTreeMap::new();
    read_sources(&project("src/gui"), &vec!["gui".into()], &mut sources);
    assert_eq!(tangled(&sources), [""; 0]);

    let menu = sources.get_mut(&vec!["gui".into(), "menu".into()]).unwrap();
    menu.push_str("use super::app::App;");
    assert_eq!(tangled(&sources), ["gui", "gui::app", "gui::menu", "gui::stopwatch"]);
}
