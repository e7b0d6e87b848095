//! Finding and reading the material files of an OBJ file. Whatever is wrong with them costs only
//! colours, and is told.

use std::path::{Component, Path, PathBuf};

use rustc_hash::{FxHashMap, FxHashSet};

use crate::format::lines::{Line, without_comment};
use crate::format::raw_mesh::RawMesh;
use crate::format::{disk, file_name, text};
use crate::gmap::Color;
use crate::wording::{list, shortened};

/// What we call the material of faces without a colour.
pub(super) const UNPAINTED: &str = "unpainted";
const MAX_WORDS: usize = 2000;
const MAX_NAMED: usize = 5;

#[derive(Default)]
pub(super) struct Materials {
    colors: FxHashMap<String, Option<Color>>,
    /// The names by their loose form, or nothing where several have the same.
    loose_names: FxHashMap<String, Option<String>>,
    opened: FxHashSet<PathBuf>,
    statements: FxHashSet<String>,
    /// How many words they have in all. Each may cost a search of the folder.
    words: usize,
    missing: Vec<String>,
    /// Whether a warning has said already why colours are missing.
    has_warned: bool,
}

impl Materials {
    /// Reads the files that an `mtllib` of the mesh at `path` names.
    pub fn load(&mut self, statement: &str, path: &Path, mesh: &mut RawMesh) {
        if !self.statements.insert(statement.to_owned()) {
            return;
        }
        self.words += statement.split([' ', '\t', '"']).count();
        if self.words > MAX_WORDS {
            return mesh.leave_out("further material files");
        }
        for name in file_names(statement, path) {
            match find_beside(path, &name) {
                Some(file) => self.read_file(&file, mesh),
                None if self.missing.contains(&name) => {}
                None => self.missing.push(name),
            }
        }
    }

    fn warn(&mut self, file: &str, why: impl std::fmt::Display, mesh: &mut RawMesh) {
        let file = shortened(file, 80);
        mesh.warnings.push(format!("colours are missing, because of `{file}`: {why}"));
        self.has_warned = true;
    }

    fn read_file(&mut self, file: &Path, mesh: &mut RawMesh) {
        if !self.opened.insert(file.to_owned()) {
            return;
        }
        let text = match disk::read(file).and_then(|bytes| text::decode(&bytes, &mut Vec::new())) {
            Ok(text) => text,
            Err(why) => return self.warn(&file_name(file), why, mesh),
        };
        let (mut name, mut first_fault) = (String::new(), None);
        for (number, text) in (1..).zip(text.lines()) {
            let line = Line { number, text: text.into() };
            let (keyword, whole_rest) = line.statement();
            let rest = without_comment(whole_rest);
            let value = crate::format::lines::number(rest);
            match keyword.as_str() {
                "newmtl" => {
                    name = whole_rest.to_owned();
                    self.define(&name);
                }
                // One number stands for a grey.
                "kd" if name != UNPAINTED => {
                    match line.triple(&mut rest.split_whitespace().cycle()) {
                        Ok(channels) => _ = self.colors.insert(name.clone(), Some(color(channels))),
                        Err(why) => _ = first_fault.get_or_insert(why),
                    }
                }
                "d" if value != Some(1.0) => mesh.leave_out("transparency"),
                "tr" if !matches!(value, Some(0.0 | 1.0)) => mesh.leave_out("transparency"),
                "ks" | "ke" | "ns" | "pr" | "pm" => mesh.leave_out("gloss"),
                "bump" | "disp" | "decal" | "refl" | "norm" => mesh.leave_out("textures"),
                map if map.starts_with("map_") => mesh.leave_out("textures"),
                _ => {}
            }
        }
        if let Some(why) = first_fault {
            self.warn(&file_name(file), why, mesh);
        }
    }

    fn define(&mut self, name: &str) {
        if !self.colors.contains_key(name) {
            self.colors.insert(name.to_owned(), None);
            let entry = self.loose_names.entry(loose(name));
            entry.and_modify(|other| *other = None).or_insert_with(|| Some(name.to_owned()));
        }
    }

    /// The entry of a material, if it is defined.
    fn find(&self, name: &str) -> Option<&Option<Color>> {
        self.colors
            .get(name)
            .or_else(|| self.colors.get(self.loose_names.get(&loose(name))?.as_ref()?))
    }

    /// The colour of each material that the mesh at `path` uses.
    pub fn colors_of(
        mut self,
        names: &[&str],
        path: &Path,
        mesh: &mut RawMesh,
    ) -> Vec<Option<Color>> {
        // People rename a mesh together with its material file, and not the name within it.
        if names.iter().any(|name| self.find(name).is_none())
            && self.opened.is_empty()
            && let Some(file) = find_beside(path, &file_name(&path.with_extension("mtl")))
        {
            let named = match self.missing.first() {
                Some(name) => format!("there is no `{}` beside the mesh", shortened(name, 80)),
                None => "the mesh names no material file".into(),
            };
            mesh.warnings.push(format!("{named}, so `{}` was taken", file_name(&file)));
            self.read_file(&file, mesh);
        } else {
            for name in std::mem::take(&mut self.missing) {
                self.warn(&name, "there is no such file beside the mesh", mesh);
            }
        }
        let mut unknown = Vec::new();
        // Blender calls the absence of a material `(null)`.
        for name in names.iter().filter(|&&name| !matches!(name, "" | "(null)")) {
            let quoted = format!("`{}`", shortened(name, 40));
            if self.find(name).is_none() && !unknown.contains(&quoted) && unknown.len() <= MAX_NAMED
            {
                unknown.push(quoted);
            }
        }
        if unknown.len() > MAX_NAMED {
            unknown[MAX_NAMED] = "more".into();
        }
        if !unknown.is_empty() && !self.has_warned {
            let unknown = list(&unknown);
            mesh.warnings.push(format!("colours are missing: no material file defines {unknown}"));
        }
        names.iter().map(|name| self.find(name).copied().flatten()).collect()
    }
}

/// Channels run to 1, but some programs write them to 255.
fn color(channels: [f64; 3]) -> Color {
    let full = if channels.iter().any(|&channel| channel > 2.0) { 255.0 } else { 1.0 };
    Color::from_shares(channels.map(|channel| channel / full))
}

/// A name without its case, quotes and comment.
fn loose(name: &str) -> String {
    let words: Vec<_> = without_remark(name).trim_matches('"').split_whitespace().collect();
    words.join(" ").to_lowercase()
}

/// A `#` begins a comment after a name, but not at its start or before a number: `Material #1`.
fn without_remark(name: &str) -> &str {
    let begins_comment =
        |&at: &usize| at > 0 && !name[at + 1..].starts_with(|it: char| it.is_ascii_digit());
    let comment = name.match_indices('#').map(|(at, _)| at).find(begins_comment);
    name[..comment.unwrap_or(name.len())].trim()
}

/// A statement may hold several names, a name with spaces, or both.
fn file_names(statement: &str, path: &Path) -> Vec<String> {
    let is_there = |name: &str| find_beside(path, name).is_some();
    let names = without_remark(statement);
    if let Some(whole) = [statement, names].into_iter().find(|name| is_there(name)) {
        return vec![whole.to_owned()];
    }
    if names.starts_with('"') {
        return names.split('"').skip(1).step_by(2).map(String::from).collect();
    }
    let words: Vec<_> = names.split_whitespace().collect();
    let ends_name = |word: &&str| word.to_lowercase().ends_with(".mtl") || is_there(word);
    words.split_inclusive(ends_name).map(|words| words.join(" ")).collect()
}

/// A mesh from someone else may only point at plain files in its own folder or below. Failing that,
/// the bare name is tried in that folder, in any letter case.
fn find_beside(path: &Path, name: &str) -> Option<PathBuf> {
    let name = PathBuf::from(name.replace('\\', "/"));
    let folder = disk::folder_of(path);
    let stays =
        name.components().all(|part| matches!(part, Component::Normal(_) | Component::CurDir));
    if stays && folder.join(&name).is_file() {
        return Some(folder.join(name));
    }
    let bare = folder.join(name.file_name()?);
    if bare.is_file() {
        return Some(bare);
    }
    let wanted = file_name(&name).to_lowercase();
    let files = std::fs::read_dir(folder).ok()?.flatten().map(|entry| entry.path());
    files.filter(|file| file_name(file).to_lowercase() == wanted && file.is_file()).min()
}
