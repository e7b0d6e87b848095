//! The colours of layers.

use super::tags::Record;
use crate::gmap::Color;

/// Nothing for the colour that is black on paper and white on a dark screen.
pub(super) fn of_layer(layer: &Record<'_>) -> Option<Color> {
    if layer.text(420).is_some() {
        let [_, red, green, blue] = (layer.whole(420) as u32).to_be_bytes();
        return Some(Color([red, green, blue]));
    }
    let grey = |share: f64| Some(Color::from_shares([share; 3]));
    match layer.whole(62).unsigned_abs() {
        index @ 1..=6 => Some(shade(60.0 * (index - 1) as f64, 1.0, 1.0)),
        8 => grey(0.5),
        9 => grey(0.75),
        // There are 24 hues, each in five steps of brightness, both pure and pale.
        index @ 10..=249 => {
            let brightness = [1.0, 0.8, 0.6, 0.5, 0.3][(index % 10 / 2) as usize];
            let saturation = if index % 2 == 0 { 1.0 } else { 0.5 };
            Some(shade(15.0 * (index / 10 - 1) as f64, saturation, brightness))
        }
        index @ 250..=254 => grey(0.2 + 0.16 * (index - 250) as f64),
        _ => None,
    }
}

/// `hue` is in degrees.
fn shade(hue: f64, saturation: f64, brightness: f64) -> Color {
    Color::from_shares([5.0, 3.0, 1.0].map(|offset: f64| {
        let sector = (offset + hue / 60.0) % 6.0;
        brightness * (1.0 - saturation * sector.min(4.0 - sector).clamp(0.0, 1.0))
    }))
}
