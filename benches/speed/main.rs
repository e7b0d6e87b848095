//! Every figure of `docs/performance.md`. Words on the command line choose among the groups.

#[path = "../../src/allocator.rs"]
mod allocator;
#[path = "../../tests/support/mod.rs"]
mod support;

mod booleans;
mod buildings;
mod drawing;
mod editing;
mod events;
#[cfg(feature = "gui")]
mod frames;
mod landings;
mod matching;
mod peer;
mod references;
mod release;
mod roofs;
mod timing;
mod village;

fn main() {
    allocator::return_freed_tables();
    let wanted: Vec<_> = std::env::args().skip(1).filter(|word| !word.starts_with('-')).collect();
    let groups: &[(&str, fn())] = &[
        ("peer", peer::subdivision),
        ("scaling", peer::scaling),
        ("history", editing::long_histories),
        ("piled", editing::piled_steps),
        ("windows", buildings::windows),
        ("houses", buildings::village),
        ("local", editing::large_models),
        ("village", village::run),
        ("villages", village::scaling),
        ("picking", editing::picking),
        #[cfg(feature = "gui")]
        ("frames", frames::run),
        ("drawing", drawing::run),
        ("references", references::run),
        ("roofs", roofs::run),
        ("events", events::run),
        ("chains", booleans::chains),
        ("spot", booleans::spot),
        ("cuts", booleans::small_cuts),
        ("tori", booleans::scaling),
        ("following", booleans::following),
        ("matching", matching::run),
        ("solids", landings::solids),
        ("landings", landings::names),
        ("pieces", landings::names_of_pieces),
        ("leaning", landings::names_at_any_angle),
    ];
    println!("| Work | Measured | Ratio | Goal |\n|---|---|---|---|");
    for &(name, run) in groups {
        if wanted.is_empty() || wanted.iter().any(|word| word == name) {
            run();
        }
    }
}
