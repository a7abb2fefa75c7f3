#[before(public)]
fn unfinished(amount: &) {}
