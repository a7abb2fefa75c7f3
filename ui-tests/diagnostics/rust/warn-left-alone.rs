#[after(execution("deposit"))]
fn report(_coin: &Coin) {}
// against
pub fn deposit(coin: Coin) { drop(coin) }
// refused: borrow of moved value: `coin`
