//! Editing long histories and large models.

use fastrand::Rng;
use palimpsest::gmap::Dart;
use palimpsest::history::Evaluation;
use palimpsest::internals::Drawn;
use palimpsest::naming::StepId;

use crate::release;
use crate::support::*;
use crate::timing::{Goal, in_turns, median, row, time};

pub fn subdivided_cube(levels: usize) -> Workshop {
    let mut shop = Workshop::cube();
    (0..levels).for_each(|_| _ = shop.attempt(shop.len(), "SubdivQuad", &[Dart::new(0)], &[]));
    shop
}

/// 1,327,104 darts.
pub fn million() -> Workshop {
    let mut shop = subdivided_cube(5);
    (0..3).for_each(|_| _ = shop.attempt(shop.len(), "SubdivTri", &[Dart::new(0)], &[]));
    shop
}

/// Adds local steps at random darts. None of them deletes any, so all numbers are in use.
fn add_local_steps(shop: &mut Workshop, steps: usize) -> Vec<StepId> {
    let mut rng = Rng::with_seed(7);
    let rules = ["TriangulateFace", "SplitEdge", "PaintFace"].into_iter().cycle().take(steps);
    rules
        .map(|rule| {
            shop.attempt(
                shop.len(),
                rule,
                &[Dart::new(rng.u32(..shop.map().dart_count() as u32))],
                &[],
            )
        })
        .collect()
}

pub fn replay(shop: &Workshop) -> f64 {
    let mut model = Evaluation::new(shop.library.clone());
    time(|| model.update(&shop.history))
}

pub fn long_histories() {
    let [mut long, short] = [10_000, 1000].map(|steps| {
        let mut shop = subdivided_cube(5);
        add_local_steps(&mut shop, steps);
        let before = shop.history.clone();
        shop.insert(7, "SplitEdge", &[Dart::new(100)], &[]);
        (shop, before)
    });
    let times = in_turns(|| replay(&long.0), || replay(&short.0));
    row("10,000 / 1,000 local steps, with an early step added", times, "ms", Goal::AtMost(13.0));
    release::compare("Those 10,000 steps", "long", [&long.0; 2], Goal::AtLeast(1.0));

    let (shop, without) = &mut long;
    let (mut moved, id) = (shop.history.clone(), shop.history.steps().nth(7).unwrap().id());
    moved.step_mut(id).unwrap().set_argument("ratio", number("", 0.3).1);
    let model = std::cell::RefCell::new(&mut shop.model);
    let edit = |from, to| {
        model.borrow_mut().update(from);
        time(|| model.borrow_mut().update(to))
    };
    let times = in_turns(|| edit(without, &shop.history), || edit(&shop.history, &moved));
    row(
        "Early in 10,000 steps: adding a step / changing its parameter",
        times,
        "ms",
        Goal::AtLeast(2.0),
    );
    let times = in_turns(|| edit(&shop.history, without), || edit(&shop.history, &moved));
    row("Taking that step out again / changing its parameter", times, "ms", Goal::None);

    let chapel = Workshop::open("specs/chapel.json");
    let times = in_turns(|| replay(&chapel), || replay(&Workshop::open("specs/house.json")));
    row("Full replay of the chapel / the house", times, "ms", Goal::None);
}

/// On a small model the steps pile up on the same cells, so that their names grow.
pub fn piled_steps() {
    let [long, short] = [10_000, 1000].map(|steps| {
        let (mut shop, mut rng) = (Workshop::cube(), Rng::with_seed(7));
        for _ in 0..steps {
            let dart = Dart::new(rng.u32(..shop.map().dart_count() as u32));
            shop.attempt(shop.len(), "TriangulateFace", &[dart], &[]);
        }
        shop.insert(2, "SplitEdge", &[Dart::new(0)], &[]);
        shop
    });
    let times = in_turns(|| replay(&long), || replay(&short));
    let work = "10,000 / 1,000 triangulations of a plain cube, with an early step added";
    row(work, times, "ms", Goal::AtMost(13.0));
}

pub fn large_models() {
    let (mut large, mut small) = (subdivided_cube(8), subdivided_cube(3));
    for rule in ["TriangulateFace", "ExtrudeFace"] {
        let step = |shop: &mut Workshop| {
            let (before, mut rng) = (shop.history.clone(), Rng::with_seed(3));
            median((0..21).map(|_| {
                let dart = Dart::new(rng.u32(..shop.map().dart_count() as u32));
                let spent = time(|| shop.attempt(shop.len(), rule, &[dart], &[]));
                shop.history = before.clone();
                shop.model.update(&before);
                spent
            }))
        };
        let times = in_turns(|| step(&mut large), || step(&mut small));
        row(
            &format!("Naming and applying {rule} on 3,145,728 / 3,072 darts"),
            times,
            "ms",
            Goal::AtMost(3.0),
        );
    }

    let steps = add_local_steps(&mut large, 10);
    let (mut drawn, history) = (Drawn::default(), large.history.clone());
    let bytes = drawn.follow(&mut large.model);
    let [mut changed, mut moved, mut deleted] = [(); 3].map(|()| history.clone());
    changed.step_mut(steps[1]).unwrap().set_argument("ratio", number("", 0.3).1);
    moved.move_steps(&steps[..1], large.len());
    deleted.step_mut(steps[0]).unwrap().set_deleted(true);
    let full = median((0..5).map(|_| replay(&large)));
    let mut sent = 0;
    for (name, from, to) in [
        ("changing", &history, &changed),
        ("moving", &history, &moved),
        ("undoing the deletion of", &deleted, &history),
    ] {
        let mut go = |history| {
            time(|| {
                large.model.update(history);
                sent = drawn.follow(&mut large.model);
            })
        };
        let spent = median((0..21).map(|_| [go(from), go(to)][1]));
        row(
            &format!("Full replay, undrawn / {name} one of the last ten steps, redrawn"),
            [full, spent],
            "ms",
            Goal::AtLeast(50.0),
        );
    }
    row(
        "GPU data of the whole model / of that edit",
        [bytes, sent].map(|it| it as f64 / 1e6),
        "MB",
        Goal::None,
    );
}

pub fn picking() {
    let (mut shop, mut drawn, mut rng) = (million(), Drawn::default(), Rng::with_seed(5));
    drawn.follow(&mut shop.model);
    let (eye, targets): (_, Vec<_>) =
        ([2.2, 1.8, 2.6], (0..200).map(|_| [(); 3].map(|()| rng.f32())).collect());
    let each = |pick: &dyn Fn([f32; 3]) -> bool| {
        time(|| assert!(targets.iter().all(|&target| pick(target)))) / 200.0
    };
    let times = in_turns(
        || each(&|to| drawn.test_every_triangle(eye, to).is_some()),
        || each(&|to| drawn.pick(&shop.model, eye, to).is_some()),
    );
    row(
        &format!("Testing every triangle / picking, on {} darts", shop.map().dart_count()),
        times,
        "ms",
        Goal::AtLeast(100.0),
    );
}
