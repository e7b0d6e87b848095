//! The examples that are built into the program.

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Example {
    pub title: &'static str,
    pub summary: &'static str,
    pub text: &'static str,
}

macro_rules! examples {
    ($($file:literal, $title:literal, $summary:literal;)*) => {
        &[$(Example { title: $title, summary: $summary, text: include_str!(concat!("../../specs/", $file)) }),*]
    };
}

pub(crate) const EXAMPLES: &[Example] = examples![
    "chapel.json", "Chapel", "An invented building, with three phases and three hypotheses";
    "villa.json", "Villa", "An invented building on a sketched plan, with a portico and a vault";
    "house.json", "House", "The model of the tutorial";
    "slots.json", "Two slots", "Shorten the first slot, and the second keeps its face";
    "tower.json", "Tower", "From the Jerboa walkthrough";
    "tower-edited.json", "Tower, edited", "A step added and one deleted";
    "pentagon.json", "Pentagon", "From the 2018 paper";
    "pentagon-edited.json", "Pentagon, edited", "An added vertex splits the painted face";
    "square.json", "Square", "From the 2019 paper";
    "square-edited.json", "Square, edited", "The triangulation moved to later";
];
