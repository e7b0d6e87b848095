//! An explanation as JSON.

use serde_json::{Value as Json, json};

use super::story::{Ending, Episode};
use super::{Account, Explanation, Fate, RecordLevel, Story};
use crate::gmap::{Dart, OrbitType};
use crate::naming::{End, Passage, TreeNode};

impl Explanation {
    pub fn to_json(&self) -> Json {
        json!({
            "step": self.step.0,
            "title": self.title(self.step),
            "status": self.status.to_string(),
            "message": self.message,
            "names": self.accounts.iter().map(account).collect::<Json>(),
        })
    }
}

fn account(account: &Account) -> Json {
    json!({
        "hook": account.hook,
        "name": account.name.to_string(),
        "orbit_type": labels(account.name.orbit_type),
        "summary": account.summary,
        "targets": account.targets.iter().map(|dart| dart.number()).collect::<Json>(),
        "trees": account.fates.iter().map(fate).collect::<Json>(),
        "story": story(&account.story),
    })
}

fn story(story: &Story) -> Json {
    let branches = story.branches.iter().map(|branch| {
        let (ending, reason) = match &branch.ending {
            Ending::Target => ("target", None),
            Ending::OtherPiece => ("other_piece", None),
            Ending::Lost(reason) => ("lost", Some(reason)),
        };
        json!({"leaf": branch.leaf, "times": branch.times, "ending": ending, "reason": reason})
    });
    let sources = story.sources.iter();
    let sources = sources.map(|it| json!({"step": it.step.0, "role": it.role, "cell": it.cell}));
    json!({
        "made_by": story.maker.map(|step| step.0),
        "text": story.life,
        "levels": story.episodes.iter().map(episode).collect::<Json>(),
        "branches": branches.collect::<Json>(),
        "sources": sources.collect::<Json>(),
    })
}

fn episode(episode: &Episode) -> Json {
    json!({
        "parent": episode.parent,
        "step": episode.step.0,
        "arc": episode.passage.label(),
        "words": episode.words,
        "orbit_type": labels(episode.orbit_type),
        "dart": episode.orbit.map(|orbit| orbit.dart.number()),
        "calls": episode.calls.iter().map(|call| call.words.as_str()).collect::<Json>(),
    })
}

fn fate(fate: &Fate) -> Json {
    let nodes =
        fate.tree.nodes.iter().enumerate().map(|(at, each)| node(each, fate.reasons.get(&at)));
    json!({
        "ids": fate.ids.iter().map(ToString::to_string).collect::<Json>(),
        "record": fate.record.iter().map(level).collect::<Json>(),
        "nodes": nodes.collect::<Json>(),
    })
}

fn level(level: &RecordLevel) -> Json {
    json!({
        "step": level.step.0,
        "node": level.node,
        "call": level.call,
        "event": level.event.key(),
        "orbit_type": labels(level.orbit_type),
        "origin": labels(level.origin),
    })
}

fn node(node: &TreeNode, reason: Option<&String>) -> Json {
    let (kind, event) = match &node.passage {
        Passage::Taken(event) => ("taken", Some(event.key())),
        Passage::Not(event) => ("not", Some(event.key())),
        Passage::Added(event) => ("add", Some(event.key())),
        Passage::Moved(event) => ("moved", Some(event.key())),
        Passage::Spanned => ("not", Some("creation")),
        Passage::Rejoined => ("piece", Some("split")),
        Passage::Survived => ("replaced", None),
        Passage::Ended(End::Deleted) => ("ended", Some("deletion")),
        Passage::Ended(_) => ("ended", None),
    };
    json!({
        "parent": node.parent,
        "step": node.step.0,
        "kind": kind,
        "event": event,
        "orbit_type": labels(node.orbit_type),
        "dart": node.dart.map(Dart::number),
        "target": node.target.map(Dart::number),
        "reason": reason,
    })
}

fn labels(orbit_type: OrbitType) -> Json {
    orbit_type.labels().collect()
}
