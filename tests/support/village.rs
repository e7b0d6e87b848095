//! Houses in rows of ten: each a hollow box with a door, four arched windows and a gable roof.

use glam::DVec3;
use palimpsest::gmap::Dart;
use palimpsest::history::Status;
use palimpsest::naming::StepId;

use super::{OBJECT, Workshop, flag, holds, number, outline, point, vector};

/// In which order the steps of the houses stand in the timeline.
#[derive(Clone, Copy, Debug)]
pub enum Building {
    HouseByHouse,
    /// All the boxes, then all the hollows, and so on.
    TradeByTrade,
}

pub struct Village {
    pub shop: Workshop,
    pub houses: Vec<House>,
}

pub struct House {
    /// The middle of its foot.
    pub center: DVec3,
    /// The box, the hollow, the door, four windows and the roof.
    pub steps: Vec<StepId>,
    /// A dart of its underside, which none of these steps deletes.
    foot: Option<Dart>,
}

/// The steps after the box, each with a point of its face, from the middle of the foot.
const TRADES: [(&str, [f64; 3], f64); 7] = [
    ("Hollow", [0.0, 2.5, 0.0], 0.0),
    ("Door", [0.1, 2.4, 1.5], 0.0),
    ("Window", [0.1, 2.4, -1.5], -1.0),
    ("Window", [0.1, 2.4, -1.5], 1.0),
    ("Window", [2.0, 2.4, 0.1], 0.0),
    ("Window", [-2.0, 2.4, 0.1], 0.0),
    ("GableRoof", [1.9, 2.5, 0.1], 0.0),
];

impl Village {
    pub fn new(count: usize, building: Building) -> Self {
        Self::in_workshop(Workshop::default(), count, building)
    }

    pub fn in_workshop(mut shop: Workshop, count: usize, building: Building) -> Self {
        let house = |at: usize| House {
            center: DVec3::new(7.0 * (at % 10) as f64, 0.0, 6.0 * (at / 10) as f64),
            steps: Vec::new(),
            foot: None,
        };
        let mut houses: Vec<_> = (0..count).map(house).collect();
        let steps_per_house = TRADES.len() + 1;
        for turn in 0..count * steps_per_house {
            let at = match building {
                Building::HouseByHouse => turn / steps_per_house,
                Building::TradeByTrade => turn % count,
            };
            houses[at].add_next_step(&mut shop);
        }
        Self { shop, houses }
    }
}

impl House {
    fn add_next_step(&mut self, shop: &mut Workshop) {
        let id = match self.foot {
            None => self.add_box(shop),
            Some(foot) => self.add_trade(shop, foot),
        };
        assert_eq!(shop.status(id), Status::Applied, "{:?}", shop.message(id));
        self.steps.push(id);
    }

    fn add_box(&mut self, shop: &mut Workshop) -> StepId {
        let id = shop.attempt(shop.len(), "Box", &[], &[vector("center", self.center.into())]);
        let map = shop.map();
        let is_near = |&dart: &Dart| point(map, dart).distance_squared(self.center) < 7.0;
        let is_underside = |&dart: &Dart| holds(&outline(map, dart), self.center);
        self.foot = map.darts().filter(is_near).find(is_underside);
        id
    }

    fn add_trade(&self, shop: &mut Workshop, foot: Dart) -> StepId {
        let (name, offset, shift) = TRADES[self.steps.len() - 1];
        let (map, place) = (shop.map(), self.center + DVec3::from(offset));
        let mut darts = map.orbit(foot, OBJECT).into_iter();
        let face = darts.find(|&dart| holds(&outline(map, dart), place)).expect("a face is there");
        let arguments = match name {
            "Hollow" => vec![number("floor", 0.2)],
            "Window" => vec![number("shift", shift), flag("arched")],
            _ => Vec::new(),
        };
        shop.attempt(shop.len(), name, &[face], &arguments)
    }
}
