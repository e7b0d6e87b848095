//! Comparisons with the first release, if `PALIMPSEST_RELEASE` gives the path of its program.

use palimpsest::format;
use serde_json::{Value as Json, json};

use crate::peer::{eval, race, scratch};
use crate::support::Workshop;
use crate::timing::{Goal, row};

/// The release replays the first history, whose operations it must have, and we the second.
pub fn compare(work: &str, name: &str, [old, new]: [&Workshop; 2], goal: Goal) {
    let [theirs, ours] = [1, 2].map(|version| scratch(&format!("{name}-{version}.json")));
    std::fs::write(&theirs, in_version_1(old).to_string()).unwrap();
    format::save(&ours, &new.history).unwrap();
    let Ok(program) = std::env::var("PALIMPSEST_RELEASE") else {
        return println!("| {work}: the release / ours | skipped without PALIMPSEST_RELEASE | | |");
    };
    let mut command = eval(&theirs);
    command[0] = program;
    let [_, times, ..] = race([command, eval(&ours)]);
    row(&format!("{work}: the release / ours"), times, "ms", goal);
}

/// Version 1 has neither editions nor abbreviations.
fn in_version_1(shop: &Workshop) -> Json {
    let mut file: Json = serde_json::from_str(&format::write(&shop.history)).unwrap();
    file["version"] = json!(1);
    for (saved, step) in file["steps"].as_array_mut().unwrap().iter_mut().zip(shop.history.steps())
    {
        saved.as_object_mut().unwrap().remove("edition");
        let hooks = saved.get_mut("hooks").and_then(Json::as_array_mut).into_iter().flatten();
        let picks = hooks.flat_map(|picks| picks.as_array_mut().unwrap());
        for (pick, name) in picks.zip(step.names()) {
            pick.as_object_mut().unwrap().remove("marks");
            pick["ids"] = name.ids().iter().map(|id| format!("{id:#}")).collect();
        }
    }
    file
}
