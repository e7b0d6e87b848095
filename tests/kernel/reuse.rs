//! An edit replays only what it can reach, and leaves what a fresh evaluation would.

use crate::support::village::{Building, Village};
use crate::support::*;

#[test]
fn a_village_is_the_same_in_whichever_order_its_houses_are_built() {
    let [first, second] =
        [Building::HouseByHouse, Building::TradeByTrade].map(|order| Village::new(3, order).shop);
    assert_eq!(first.cells()[3], 6, "three houses and their roofs");
    assert_eq!(shape(first.map()), shape(second.map()));
}
