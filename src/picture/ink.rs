//! The colours of diagrams, named by role.

use crate::event::Event;
use crate::gmap::Color;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Ink {
    Text,
    Weak,
    Faint,
    /// The links of one label, in the colours of the papers.
    Link(u8),
    Event(Event),
    Added,
    Moved,
    Good,
    Bad,
    /// What can be clicked.
    Action,
    /// The steps that the chosen one needs, and those that need it.
    Needed,
    Dependent,
    /// An orbit in a thumbnail.
    Orbit,
}

impl Ink {
    /// The colour on light or on dark paper.
    pub fn color(self, is_dark: bool) -> Color {
        let [light, dark]: [u32; 2] = match self {
            Self::Text | Self::Link(0) => [0x1d2128, 0xe6e8ec],
            Self::Weak | Self::Event(Event::NoEffect) => [0x626a76, 0x9aa2ae],
            Self::Faint => [0xdde0e5, 0x3a3f48],
            Self::Link(1) | Self::Bad | Self::Event(Event::Deletion) => [0xcf2e2e, 0xff7b72],
            Self::Link(2) | Self::Action | Self::Needed | Self::Event(Event::Modification) => {
                [0x1f5fd6, 0x6cb0ff]
            }
            Self::Link(3) | Self::Good | Self::Event(Event::Creation) => [0x17823b, 0x56d07a],
            Self::Dependent | Self::Event(Event::Split) => [0xb85c00, 0xffab4d],
            Self::Orbit => [0xd9730d, 0xffab4d],
            Self::Link(_) | Self::Moved | Self::Event(Event::Merge) => [0x8a3fd1, 0xcb9cff],
            Self::Added => [0x007d8a, 0x4fd3de],
        };
        let [_, channels @ ..] = (if is_dark { dark } else { light }).to_be_bytes();
        Color(channels)
    }

    /// The fill of a frame: the colour, thinned with the paper's.
    pub fn tint(self, Color(paper): Color, is_dark: bool) -> Color {
        let Color(ink) = self.color(is_dark);
        Color(
            [0, 1, 2]
                .map(|at| (f32::from(ink[at]) * 0.1 + f32::from(paper[at]) * 0.9).round() as u8),
        )
    }
}
