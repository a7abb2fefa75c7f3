#[before(execution("crate::withdrew"))]
fn misspelt() {}

#[before(execution("crate::*"))]
fn other_type(amount: &u32) {}

#[after(execution("withdraw") || execution("deposit"))]
fn half_matched() {}
// against
fn withdraw(amount: u64) {}
fn refund(amounts: u32) {}
const fn limit() {}
