//! Prices one basket under each combination of offers.

use pricing::{Basket, Program};
use std::io::{empty, sink};

mod pricing {
    weave_macros::include_woven!("src/pricing.cfj");
}

fn quotes() -> Result<[(&'static str, i64); 4], weave_runtime::Error> {
    let mut shop = Program::new(empty(), sink())?;
    let basket = Basket::new(&mut shop, None)?;
    basket.add(&mut shop, "teapot", 2400)?;
    basket.add(&mut shop, "tea", 800)?;

    let total = |shop: &mut Program| basket.total(shop);
    Ok([
        ("list price", total(&mut shop)?),
        ("in the sale", shop.with_sale(total)?),
        ("for a member", shop.with_member(total)?),
        ("both", shop.with_sale(|shop| shop.with_member(total))?),
    ])
}

fn main() -> Result<(), weave_runtime::Error> {
    for (offer, cents) in quotes()? {
        println!("{offer:12} {}.{:02}", cents / 100, cents % 100);
    }
    Ok(())
}

#[test]
fn the_sale_takes_the_basket_below_free_postage() {
    assert_eq!(quotes().unwrap().map(|(_, cents)| cents), [3650, 3010, 3200, 3010]);
}
