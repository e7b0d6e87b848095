//! What holds for every history, tried on seeded random ones.

use fastrand::Rng;
use palimpsest::format;
use palimpsest::gmap::{Dart, GMap, OrbitType};
use palimpsest::history::{Evaluation, Status};
use palimpsest::rule::Edition;

use crate::support::random::seeds;
use crate::support::*;

type Result = (GMap, Vec<(Status, usize, Option<String>)>);

fn result(model: &Evaluation) -> Result {
    let reports = model.reports().iter().enumerate();
    (
        model.map().clone(),
        reports.map(|(at, it)| (it.status(), it.applications(), model.message(at))).collect(),
    )
}

fn afresh(shop: &Workshop) -> Evaluation {
    let mut model = Evaluation::new(shop.library.clone());
    model.set_dart_limit(70_000);
    model.update(&shop.history);
    model
}

fn for_histories(mut check: impl FnMut(&mut Workshop, &mut Rng, u64)) {
    for seed in seeds(120) {
        let mut rng = Rng::with_seed(seed);
        check(&mut Workshop::random(&mut rng, 9), &mut rng, seed);
    }
}

#[test]
fn the_map_is_valid_after_every_step_of_every_edit() {
    for_histories(|shop, rng, seed| {
        for _ in 0..4 {
            shop.edit_at_random(rng);
            (0..=shop.len())
                .for_each(|at| assert_eq!(shop.model.map_at(at).validate(), Ok(()), "seed {seed}"));
        }
    });
}

#[test]
fn an_unedited_history_is_applied_once_at_the_darts_that_were_picked() {
    for_histories(|shop, _, seed| {
        assert_eq!(shop.applications(), vec![1; shop.len()], "seed {seed}");
        assert!(result(&afresh(shop)) == result(&shop.model), "seed {seed}");
    });
}

const MARKER: &str =
    "embedding marked: boolean on <> = false rule Mark { left hook n<> right n<> n.marked = true }";

fn marked_darts(shop: &Workshop) -> Vec<Dart> {
    let is_marked = |&dart: &Dart| shop.map().value(dart, "marked") == Some(flag("").1);
    shop.map().darts().filter(is_marked).collect()
}

/// The darts of procedures are known by their faces, which may meet more than once in the same way.
#[test]
fn any_dart_is_found_again_alone_or_else_reported() {
    let (library, mut found) = (library_with(MARKER), 0);
    for seed in seeds(60) {
        let (mut rng, mut shop) = (Rng::with_seed(seed), Workshop::with(library.clone()));
        (0..7).for_each(|_| _ = shop.add_at_random(shop.len(), &mut rng));
        // The random steps may have marked darts too.
        let marked_before = marked_darts(&shop);
        let mut unmarked: Vec<_> = shop.map().darts().collect();
        unmarked.retain(|dart| !marked_before.contains(dart));
        for dart in rng.choose_multiple(unmarked, 12) {
            let step = shop.attempt(shop.len(), "Mark", &[dart], &[]);
            let mut marked = marked_darts(&shop);
            marked.retain(|dart| !marked_before.contains(dart));
            match shop.message(step) {
                None => assert_eq!(marked, [dart], "seed {seed}"),
                Some(_) => assert!(marked.iter().all(|&it| it == dart), "seed {seed}"),
            }
            found += marked.len();
            shop.set_deleted(step, true);
        }
    }
    assert!(found > 0);
}

#[test]
fn every_dart_that_rules_make_has_an_id_of_its_own_that_finds_it_again() {
    let library = library_with(MARKER).at_edition(Edition::FIRST);
    for seed in seeds(60) {
        let (mut rng, mut shop) = (Rng::with_seed(seed), Workshop::with(library.clone()));
        (0..7).for_each(|_| _ = shop.add_at_random(shop.len(), &mut rng));
        let id = |dart| {
            shop.model.names(shop.len(), library.operation("Mark").unwrap(), &[dart]).unwrap()[0][0]
                .ids()[0]
                .clone()
        };
        let ids: std::collections::HashSet<_> = shop.map().darts().map(id).collect();
        assert_eq!(ids.len(), shop.map().dart_count(), "seed {seed}");
        for dart in rng.choose_multiple(shop.map().clone().orbits(OrbitType::DART), 12) {
            shop.add("Mark", &[dart], &[]);
            assert_eq!(shop.map().value(dart, "marked"), Some(flag("").1), "seed {seed}");
        }
    }
}

#[test]
fn an_edit_and_its_inverse_restore_the_model() {
    for_histories(|shop, rng, seed| {
        let (original, id) = (result(&shop.model), shop.random_step(rng));
        shop.set_deleted(id, true);
        shop.set_deleted(id, false);
        assert!(result(&shop.model) == original, "delete, seed {seed}");
        let (from, gap) = (shop.history.position(id).unwrap(), rng.usize(..=shop.len()));
        shop.move_step(id, gap);
        shop.move_step(id, from + usize::from(gap < from));
        assert!(result(&shop.model) == original, "move, seed {seed}");
        if let Some(added) = shop.add_at_random(rng.usize(..=shop.len()), rng) {
            shop.set_deleted(added, true);
            assert!(*shop.map() == original.0, "add, seed {seed}");
        }
    });
}

#[test]
fn incremental_reevaluation_equals_a_fresh_one() {
    for_histories(|shop, rng, seed| {
        for edit in 0..6 {
            shop.edit_at_random(rng);
            assert!(result(&shop.model) == result(&afresh(shop)), "seed {seed}, edit {edit}");
        }
    });
}

#[test]
fn saving_and_reopening_changes_nothing_even_with_lost_steps() {
    let mut lost = 0;
    for_histories(|shop, rng, seed| {
        (0..4).for_each(|_| shop.edit_at_random(rng));
        let text = format::write(&shop.history);
        let mut reopened = Workshop::with(shop.library.clone());
        reopened.history =
            format::read(text.as_bytes(), &mut reopened.model).unwrap().specification;
        assert!(
            reopened.history == shop.history && format::write(&reopened.history) == text,
            "seed {seed}"
        );
        assert!(result(&afresh(&reopened)) == result(&shop.model), "seed {seed}");
        lost +=
            shop.model.reports().iter().filter(|report| report.status() == Status::Lost).count();
    });
    assert!(lost > 20, "the histories must have lost steps");
}
