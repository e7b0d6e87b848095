//! Numbers as people write them.

/// Three decimals, or as many as a small number needs for three digits.
pub(super) fn readable(number: f64) -> String {
    let places = (2.0 - number.abs().log10().floor()).clamp(3.0, 9.0);
    decimal(number, places as usize)
}

/// With at most so many places, no zeros at the end, and no sign before 0.
pub(crate) fn decimal(number: f64, places: usize) -> String {
    let mut text = format!("{number:.places$}");
    if text.contains('.') {
        text.truncate(text.trim_end_matches('0').trim_end_matches('.').len());
    }
    if text == "-0" { "0".into() } else { text }
}

/// Drops the last digits, where a conversion leaves noise: 35 cm are 0.35 m, and not a little more.
pub(crate) fn tidy(number: f64) -> f64 {
    format!("{number:.14e}").parse().unwrap_or(number)
}
