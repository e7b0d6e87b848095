//! `palimpsest rules`

use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use clap::Subcommand;
use serde_json::{Value as Json, json};

use super::console::{print, warn};
use super::infer;
use super::input::Setup;
use super::options::{Notation, Output, orbit_type, orbit_types};
use crate::event::BulletinBoard;
use crate::format::{self, FormatError, json_text};
use crate::gmap::{OrbitType, Word};
use crate::picture::{Ink, Picture, board_lines, board_picture, rule_dot, rule_picture};
use crate::rule::{Edition, Library, Operation};
use crate::wording::{count, printable};

#[derive(Debug, Subcommand)]
pub(super) enum Command {
    /// List the rules by group
    List {
        /// Print JSON
        #[arg(long)]
        json: bool,
    },
    /// Show a rule's text or diagram, and its bulletin board
    Show {
        /// The name of the rule
        name: String,
        /// Only this orbit type on the board, such as 0,1,3; may be repeated
        #[arg(long, value_name = "LABELS", value_parser = orbit_type)]
        orbit: Vec<OrbitType>,
        /// Show the rule as an earlier edition of the library has it
        #[arg(long, value_name = "N", value_parser = edition)]
        edition: Option<Edition>,
        #[command(flatten)]
        output: Output,
    },
    /// Check a rule file against the consistency conditions
    Check {
        /// A rule file, or a folder of them
        file: PathBuf,
    },
    /// Make a rule from what some steps of a history do
    Infer(Box<infer::Options>),
    /// Translate a Jerboa rule library, one file for each rule
    Import {
        /// A .jme file
        file: PathBuf,
        /// The folder to write to
        #[arg(short, long, value_name = "DIR")]
        output: PathBuf,
    },
}

fn edition(text: &str) -> Result<Edition, String> {
    let found = text.parse().ok().and_then(Edition::new);
    found.ok_or_else(|| format!("the editions go from 1 to {}", Edition::CURRENT))
}

pub(super) fn run(command: &Command, setup: &Setup) -> Result<()> {
    match command {
        Command::List { json: true } => {
            print(&json_text(&setup.library()?.operations().map(|rule| summary(rule)).collect()))
        }
        Command::List { json: false } => print(&list(&*setup.library()?)),
        Command::Show { name, orbit, edition, output } => {
            let library = setup.library()?.at_edition(edition.unwrap_or(Edition::CURRENT));
            let by_label = || library.operations().find(|it| it.label().eq_ignore_ascii_case(name));
            let rule = library.operation(name).or_else(by_label);
            let rule = rule.with_context(|| {
                format!("there is no rule `{name}`; see `palimpsest rules list`")
            })?;
            print(&show(rule, &orbit_types(orbit, library.dimension())?, output.notation())?)
        }
        Command::Check { file } => check(file, setup),
        Command::Infer(options) => infer::run(options, setup),
        Command::Import { file, output } => import(file, output, setup),
    }
}

fn list(library: &Library) -> String {
    let mut lines = Vec::new();
    for (group, rules) in library.groups() {
        lines.push(group.to_owned());
        lines.extend(rules.iter().map(|rule| format!("  {:<28} {}", rule.name(), rule.help())));
    }
    lines.iter().map(|line| printable(line) + "\n").collect()
}

/// `type` is that of the value, and `kind` the word that declares the parameter.
fn parameter_summaries(rule: &Operation) -> Json {
    let controls = &rule.guard.controls;
    let mut summaries = Vec::new();
    for parameter in rule.parameters() {
        let choices: Vec<_> = parameter.choices().iter().map(Word::as_str).collect();
        summaries.push(json!({
            "name": parameter.name(),
            "type": parameter.default().value_type().to_string(),
            "default": format::json_value(parameter.default()),
            "help": parameter.help(),
            "kind": parameter.kind(),
            "range": parameter.range().map(|range| [*range.start(), *range.end()]),
            "choices": choices,
            "handle": controls.has_handle(parameter.name()),
        }));
    }
    for list in rule.point_lists() {
        summaries.push(json!({
            "name": list.name,
            "type": "points",
            "default": format::json_points(&list.default),
            "help": list.help,
            "kind": "points",
            "range": [list.counts.start(), list.counts.end()],
            "choices": [],
            "handle": controls.has_handle(&list.name),
        }));
    }
    summaries.into()
}

fn summary(rule: &Operation) -> Json {
    let place = rule.guard.controls.placement.as_ref().map(|placement| {
        let [across, above] = placement.parameters();
        json!({ "hook": placement.hook, "across": across, "above": above })
    });
    json!({
        "name": rule.name(),
        "label": rule.label(),
        "group": rule.group(),
        "help": rule.help(),
        "hooks": rule.hooks().iter().map(|hook| hook.labels().collect::<Json>()).collect::<Json>(),
        "parameters": parameter_summaries(rule),
        "place": place,
    })
}

fn show(rule: &Operation, orbit_types: &[OrbitType], notation: Notation) -> Result<String> {
    let board = rule.rule().map(|rule| BulletinBoard::new(rule.clone()));
    let drawable = || {
        board
            .as_ref()
            .with_context(|| format!("`{}` is a script, so it has no diagram", rule.name()))
    };
    let lines = orbit_types.iter().flat_map(|&orbit_type| {
        board
            .iter()
            .flat_map(move |board| board_lines(board, orbit_type))
            .map(move |line| (orbit_type, line))
    });
    Ok(match notation {
        Notation::Text => {
            let text: String = rule.text().lines().map(|line| printable(line) + "\n").collect();
            let lines = lines.map(|(orbit_type, line)| {
                format!(
                    "  {orbit_type:<9} {:<14} {:<10} {}\n",
                    line.what,
                    line.certainty(),
                    line.nodes
                )
            });
            format!(
                "{text}{}{}",
                board.as_ref().map_or("", |_| "\nBulletin board\n"),
                lines.collect::<String>()
            )
        }
        Notation::Json => {
            let mut json = summary(rule);
            json["text"] = json!(rule.text());
            let lines = lines.map(|(orbit_type, line)| {
                json!({
                    "orbit_type": orbit_type.labels().collect::<Json>(),
                    "event": line.event.key(),
                    "certain": line.is_certain,
                    "nodes": line.nodes,
                })
            });
            json["board"] = lines.collect();
            json_text(&json)
        }
        Notation::Dot => rule_dot(drawable()?.rule()),
        Notation::Svg => {
            let mut picture = Picture::default();
            picture.heading(&format!("{} ({})", rule.label(), rule.name()), 17.0);
            picture.paragraph(rule.help(), 80, Ink::Weak);
            picture.append(rule_picture(drawable()?.pattern(), false), 16.0);
            picture.heading("Bulletin board", 14.0);
            picture.append(board_picture(drawable()?, orbit_types), 10.0);
            picture.to_svg()
        }
    })
}

fn check(path: &Path, setup: &Setup) -> Result<()> {
    let mut warnings = Vec::new();
    let own = format::read_rules(path, &mut warnings)?;
    warn(&warnings);
    let rules = Library::check(&own, &setup.sources()?)?;
    print(&format!(
        "{}: {}, all consistent\n",
        printable(&path.display().to_string()),
        count(rules.len(), "rule")
    ))
}

fn import(file: &Path, folder: &Path, setup: &Setup) -> Result<()> {
    let mut warnings = Vec::new();
    let rules = format::translate_library(file, &*setup.library()?, &mut warnings)?;
    warn(&warnings);
    std::fs::create_dir_all(folder)
        .with_context(|| format!("{}: cannot be made", folder.display()))?;
    let (mut lines, mut imported) = (Vec::new(), 0);
    for rule in &rules {
        let written = rule.outcome.clone().and_then(|(name, text)| {
            let path = folder.join(format!("{name}.rules"));
            match std::fs::read(&path) {
                Ok(old) if old != text.as_bytes() => Err(FormatError::new(format!(
                    "{} exists already, with other text",
                    path.display()
                ))),
                _ => format::write_atomically(&path, text.as_bytes()),
            }
        });
        imported += usize::from(written.is_ok());
        let verdict = written.map_or_else(|why| format!("left out: {why}"), |()| "imported".into());
        lines.push(format!(
            "{}: {}",
            rule.original,
            [&[verdict], &rule.remarks[..]].concat().join("; ")
        ));
    }
    lines.push(format!(
        "{imported} of {} imported into {}",
        count(rules.len(), "rule"),
        folder.display()
    ));
    print(&lines.iter().map(|line| printable(line) + "\n").collect::<String>())
}
