//! Which step made a target, and what has happened to it since.

use std::collections::BTreeMap;

use super::{Change, Episode, Story};
use crate::explain::Account;
use crate::naming::TreeNode;
use crate::wording::{count, list, one, shortened};

/// More steps than this that did the same are counted.
const MAX_NAMED: usize = 3;
const LONGEST_TITLE: usize = 40;

/// `is_whole` tells whether the making is that of the entity, and not of what that was cut along.
pub(super) fn life(story: &Story, account: &Account, making: &TreeNode, is_whole: bool) -> String {
    let noun = account.name.orbit_type.noun();
    let mut episodes = story.lead().skip_while(|episode| episode.step != making.step).peekable();
    let Some(maker) = episodes.next().map(mention) else { return String::new() };
    let part = one(making.orbit_type.noun());
    let made = if is_whole {
        format!("The {noun} was made by step {maker}.")
    } else {
        while episodes.next_if(|episode| episode.orbit_type.noun() != noun).is_some() {}
        match episodes.next_if(|episode| episode.change == Change::Split).map(mention) {
            Some(cut) => {
                format!("The {noun} was split off by step {cut}, at {part} made by step {maker}.")
            }
            None => format!("The {noun} goes back to {part} made by step {maker}."),
        }
    };
    let mut changes: BTreeMap<Change, Vec<&Episode>> = BTreeMap::new();
    for episode in episodes.filter(|it| it.change != Change::None && it.orbit_type.noun() == noun) {
        changes.entry(episode.change).or_default().push(episode);
    }
    let mut changes: Vec<_> = changes.into_iter().collect();
    changes.sort_by_key(|(_, episodes)| episodes[0].time);
    let named = if changes.len() > 1 { 2 } else { MAX_NAMED };
    let clause = |(change, episodes): &(Change, Vec<&Episode>)| {
        let shown = if episodes.len() > named { named - 1 } else { named };
        let mut steps: Vec<_> = episodes.iter().take(shown).map(|it| mention(it)).collect();
        let word = if steps.len() > 1 { "steps" } else { "step" };
        if episodes.len() > shown {
            steps.push(count(episodes.len() - shown, "other"));
        }
        format!("{} by {word} {}", change.verb(), list(&steps))
    };
    let clauses: Vec<_> = changes.iter().map(clause).collect();
    match &clauses[..] {
        [] => format!("{made} No step has changed it since."),
        [only] => format!("{made} Since then it was {only}."),
        [first @ .., last] => format!("{made} Since then it was {}, and {last}.", first.join(", ")),
    }
}

fn mention(episode: &Episode) -> String {
    format!("{} “{}”", episode.step, shortened(&episode.title, LONGEST_TITLE))
}
