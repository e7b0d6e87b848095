//! Steps that are cancelled, or that run out of effort, halfway.

use std::ops::ControlFlow;
use std::sync::Arc;

use super::{Catalog, Evaluator};
use crate::cancel::Cancel;
use crate::gmap::{Dart, OrbitType, Visited};
use crate::history::{Evaluation, Status};
use crate::rule::{Effort, Misfit, Site};
use crate::support::{Workshop, face_at, library_with, number};

const RULES: &str = r#"
    rule Settle {
        left hook a<0,1,2>
        right a<0,1,2>
        a.position = mean(d.position * distance(d.position, a.position) for d in a<0,1,2>)
    }
    rule Shrink {
        left hook a<0,1,2>
        right a<0,1,2>
        require distance(a.position, mean(a<0,1,2>)) < 9, "too large"
        a.position = lerp(a.position, mean(a<0,1,2>), 0.5)
    }
    script Costly {
        hook face<0,1>
        run {
            apply("Pyramid", face);
            let text = "";
            text.pad(190000, 'a');
            for turn in 0..30000 { text == ""; }
        }
    }
    rule Nested {
        left hook a<0,1,2>
        right a<0,1,2>
        require sum(sum(sum(hops(b<0,1,2>, c) + hops(d<0,1,2>, a)
            for d in c<0,1,2>) for c in b<0,1,2>) for b in a<0,1,2>) > 0, "never"
    }
    script Row {
        run {
            for i in 0..3 {
                apply("Box", [], #{ label: "box", key: i, center: vector(9 * i + 9, 0, 0) });
                try { for turn in 0..5000 {} } catch {}
            }
        }
    }
    script Ask {
        hook face<0,1>
        param query: integer = 0
        run {
            let up = vector(0, 1, 0);
            let far = orbit(face, [0, 1, 2])[-1];
            for turn in 0..10 {
                switch query {
                    1 => orbit(face, [0, 1, 2]),
                    2 => cells(face, [0, 1, 2], [0, 1, 2]),
                    3 => hit(face, up, up),
                    4 => outward(face),
                    5 => fits("SubdivQuad", face),
                    6 => same(face, far, [0, 1, 2]),
                }
            }
        }
    }
"#;

/// A cube whose faces are cut into 16 each.
fn fine_cube() -> Workshop {
    let mut shop = Workshop::with(library_with(RULES));
    shop.history = Workshop::cube().history;
    shop.model.update(&shop.history);
    shop.add("SubdivQuad", &[Dart::new(0)], &[]);
    shop.add("SubdivQuad", &[Dart::new(0)], &[]);
    shop
}

/// Cancels the last step at each place where it looks, and returns how many there are.
fn cancel_everywhere(shop: &Workshop) -> i64 {
    let last = shop.len() - 1;
    let before = shop.model.map_at(last);
    let mut model = Evaluation::new(shop.library.clone());
    let stop_at_last =
        |at| if at < last { ControlFlow::Continue(()) } else { ControlFlow::Break(()) };
    _ = model.follow_steps(shop.model.steps().to_vec(), stop_at_last);
    let mut looks = 0;
    while model.update_unless(&shop.history, &Cancel::after_looks(looks), |_| {}).is_break() {
        assert_eq!((model.reports().len(), model.map()), (last, &before), "after {looks} looks");
        looks += 1 + looks / 2;
    }
    assert_eq!(model.map(), shop.map());
    assert_eq!(model.reports()[last].applications(), shop.model.reports()[last].applications());
    for dart in shop.map().darts().step_by(7) {
        let name = |model: &Evaluation| model.name(last + 1, dart, OrbitType::DART).unwrap().ids;
        assert_eq!(name(&model), name(&shop.model));
    }
    looks
}

#[test]
fn a_script_that_is_cancelled_is_undone_and_resumes() {
    let mut shop = fine_cube();
    shop.add("Row", &[], &[]);
    assert!(cancel_everywhere(&shop) > 20);
}

#[test]
fn a_step_with_many_targets_is_cancelled_between_them() {
    for operation in ["Pyramid", "MoveFace"] {
        let mut shop = Workshop::cube();
        shop.add(operation, &[face_at(shop.map(), [0.5, 1.0, 0.5])], &[]);
        for _ in 0..2 {
            shop.insert(2, "SubdivQuad", &[Dart::new(0)], &[]);
        }
        assert_eq!(shop.applications().last(), Some(&16));
        assert!(cancel_everywhere(&shop) > 16);
    }
}

#[test]
fn one_application_is_cancelled_within_its_formulas() {
    let mut shop = fine_cube();
    shop.add("Settle", &[Dart::new(0)], &[]);
    assert!(cancel_everywhere(&shop) > 20);
}

/// The visits that the last step takes.
fn effort_of_last_step(shop: &Workshop) -> u64 {
    let mut evaluator = Evaluator::new(Arc::new(Catalog::new(shop.library.clone())), usize::MAX);
    evaluator.follow_until(shop.model.steps().to_vec(), shop.len());
    evaluator.recording().effort().spent()
}

#[test]
fn queries_count_as_work() {
    let mut shop = fine_cube();
    let id = shop.add("Ask", &[Dart::new(0)], &[]);
    let without = effort_of_last_step(&shop);
    for query in 1..=6 {
        shop.set(id, &[number("query", f64::from(query))]);
        // Each of the 10 turns walks a good part of 768 darts. The call alone would be 40 visits.
        assert!(effort_of_last_step(&shop) > without + 10 * 150, "query {query}");
    }
}

#[test]
fn the_effort_of_a_step_does_not_depend_on_the_number_of_threads() {
    let mut shop = fine_cube();
    for operation in ["SubdivQuad", "SubdivQuad", "Shrink"] {
        shop.add(operation, &[Dart::new(0)], &[]);
    }
    let with = |threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| effort_of_last_step(&shop))
    };
    assert_eq!(with(1), with(4));
}

#[test]
fn a_step_whose_targets_together_take_too_much_fails_as_a_whole() {
    let mut shop = Workshop::with(library_with(RULES));
    shop.history = Workshop::cube().history;
    shop.model.update(&shop.history);
    let id = shop.add("Costly", &[face_at(shop.map(), [0.5, 1.0, 0.5])], &[]);
    shop.attempt(2, "SubdivQuad", &[Dart::new(0)], &[]);
    assert!(shop.message(id).unwrap().contains("limit of work"), "{:?}", shop.message(id));
    assert_eq!((shop.status(id), shop.map()), (Status::Failed, &shop.model.map_at(3)));
}

#[test]
fn nested_folds_end_at_the_limit_and_use_it_up() {
    let shop = fine_cube();
    let (map, mut visited) = (shop.map(), Visited::default());
    let rule = &shop.library.operation("Nested").unwrap().guard;
    let effort = &Effort::new(100_000, Cancel::default());
    let site = Site {
        map,
        arguments: &Default::default(),
        dart_limit: usize::MAX,
        orientation: &|_| None,
        effort,
    };
    let rows = rule.rows(map, Some(Dart::new(0)), None, &mut visited);
    let outcome = rule.prepare(site, &[Dart::new(0)], rows, &mut visited);
    assert_eq!(outcome.err(), Some(Misfit::TooMuchWork));
    effort.grant(1 << 40);
    assert_eq!(effort.check(), Err(Misfit::TooMuchWork));
    // The palette does not wait for such a rule, and offers it.
    assert!(rule.fit(map, &[Dart::new(0)], &Default::default(), &mut visited).is_ok());
}
