//! Colours as mesh files write them, often without saying which number stands for full strength.

use crate::gmap::Color;

/// Shares a little above 1 are overexposed, not nearly black.
const BRIGHTEST_SHARE: f32 = 1.5;

/// What the channels of a colour run up to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Depth {
    /// To 1.
    Share,
    /// To 255, or with 16 or 32 bits if the file has greater numbers.
    Whole,
    /// As `Whole` if the file has numbers above 1, and else as `Share`.
    Unknown,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Shade {
    channels: [f32; 3],
    depth: Depth,
}

impl Shade {
    /// Scanners mark a missing colour with what is not a number.
    pub fn new(channels: [f64; 3], depth: Depth) -> Option<Self> {
        let channels = channels.map(|channel| channel as f32);
        channels.iter().all(|channel| channel.is_finite()).then_some(Self { channels, depth })
    }

    pub fn of_color(color: Color) -> Option<Self> {
        Self::new(color.shares(), Depth::Share)
    }

    /// From `0xAARRGGBB`.
    pub fn packed(bits: u32) -> Option<Self> {
        let [_, red, green, blue] = bits.to_be_bytes();
        Self::of_color(Color([red, green, blue]))
    }

    pub fn brightest(&self) -> f32 {
        self.channels.into_iter().fold(0.0, f32::max)
    }
}

/// The colours of some vertices or faces, by number.
#[derive(Debug, Default)]
pub(super) struct Shades(Vec<Option<Shade>>);

impl Shades {
    pub fn set(&mut self, number: usize, shade: Option<Shade>) {
        if shade.is_some() {
            self.0.resize(self.0.len().max(number + 1), None);
            self.0[number] = shade;
        }
    }

    /// The colours of `count` things, now that all numbers are known.
    pub fn colors(&self, count: usize) -> Vec<Option<Color>> {
        let open = self.0.iter().flatten().filter(|shade| shade.depth != Depth::Share);
        let brightest = open.map(Shade::brightest).fold(0.0, f32::max);
        let whole = [u8::MAX.into(), u16::MAX.into()].into_iter().find(|&full| brightest <= full);
        let color = |shade: Shade| {
            let full = match shade.depth {
                Depth::Share => 1.0,
                Depth::Unknown if brightest <= BRIGHTEST_SHARE => 1.0,
                Depth::Unknown | Depth::Whole => whole.unwrap_or(u32::MAX as f32),
            };
            Color::from_shares(shade.channels.map(|channel| f64::from(channel) / f64::from(full)))
        };
        let mut colors: Vec<_> = self.0.iter().map(|shade| shade.map(color)).collect();
        colors.resize(count, None);
        colors
    }
}

/// The mean of those colours that there are.
pub(super) fn mean(colors: impl Iterator<Item = Option<Color>>) -> Option<Color> {
    let mut sums = [0_u64; 3];
    let mut count = 0;
    for Color(channels) in colors.flatten() {
        (0..3).for_each(|at| sums[at] += u64::from(channels[at]));
        count += 1;
    }
    (count > 0).then(|| Color(sums.map(|sum| ((sum + count / 2) / count) as u8)))
}
