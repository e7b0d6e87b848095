//! Taking times, and printing rows.

use std::time::Instant;

pub const RUNS: usize = 7;

pub fn median(values: impl IntoIterator<Item = f64>) -> f64 {
    let mut values: Vec<_> = values.into_iter().collect();
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}

/// In milliseconds.
pub fn time<T>(work: impl FnOnce() -> T) -> f64 {
    let start = Instant::now();
    let result = std::hint::black_box(work());
    let spent = start.elapsed();
    drop(result);
    spent.as_secs_f64() * 1000.0
}

/// The medians of two measurements that take turns, so that a busy moment hits both.
pub fn in_turns(mut first: impl FnMut() -> f64, mut second: impl FnMut() -> f64) -> [f64; 2] {
    let (first, second): (Vec<_>, Vec<_>) = (0..RUNS).map(|_| (first(), second())).unzip();
    [median(first), median(second)]
}

pub enum Goal {
    AtLeast(f64),
    AtMost(f64),
    None,
}

/// Prints two figures, their ratio, and whether that reaches the goal.
pub fn row(work: &str, [first, second]: [f64; 2], unit: &str, goal: Goal) {
    let short = |number: f64| {
        format!("{number:.*}", (2.0 - number.log10().floor()).clamp(0.0, 5.0) as usize)
    };
    let (ratio, verdict) = (first / second, |is_met| if is_met { "" } else { " (missed)" });
    let goal = match goal {
        Goal::AtLeast(least) => format!("≥ {least}{}", verdict(ratio >= least)),
        Goal::AtMost(most) => format!("≤ {most}{}", verdict(ratio <= most)),
        Goal::None => String::new(),
    };
    println!(
        "| {work} | {} / {} {unit} | {} | {goal} |",
        short(first),
        short(second),
        short(ratio)
    );
}
