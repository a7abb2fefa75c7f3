use crate::support::{Noisy, block_on, note, pause, poll};

fn unused(_first: Noisy, _: Noisy, (_part, _): (Noisy, Noisy), _value: Noisy, _last: Noisy) {
    let _local = Noisy("local");
}

fn sometimes_moved(first: Noisy, value: Noisy, last: Noisy, moves: bool) -> usize {
    let _local = Noisy("local");
    if moves {
        drop(first);
    }
    Noisy("temporary").0.len() + last.0.len() + value.0.len()
}

fn with_one_kept(_first: Noisy, _kept: Noisy, last: Noisy, moves: bool) {
    if moves {
        drop(last);
    }
}

struct Pair(Noisy, Noisy);

impl Pair {
    fn untouched(self, _argument: Noisy) {}

    fn half_taken(self, _argument: Noisy) -> Noisy {
        note(self.1.0.len());
        self.0
    }

    async fn slowly(self, _value: Noisy, (_, _part): (Noisy, Noisy)) {
        let _local = Noisy("local");
        pause().await
    }
}

struct Permits(u8);

impl Permits {
    fn forget(mut self) {
        self.0 = 0;
    }
}

struct Token;

impl Drop for Token {
    fn drop(&mut self) {
        note("token")
    }
}

fn matched(_first: Noisy, Token: Token, _last: Noisy) {}

impl Drop for Permits {
    fn drop(&mut self) {
        note(self.0)
    }
}

pub fn run() {
    Permits(3).forget();
    matched(Noisy("a"), Token, Noisy("b"));
    let pair = || Pair(Noisy("self.0"), Noisy("self.1"));
    let slowly = || pair().slowly(Noisy("a"), (Noisy("b"), Noisy("c")));
    unused(Noisy("a"), Noisy("b"), (Noisy("c"), Noisy("d")), Noisy("e"), Noisy("f"));
    for moves in [false, true].iter().copied() {
        sometimes_moved(Noisy("a"), Noisy("b"), Noisy("c"), moves);
        with_one_kept(Noisy("a"), Noisy("b"), Noisy("c"), moves);
    }
    pair().untouched(Noisy("a"));
    pair().half_taken(Noisy("a"));
    block_on(slowly());
    drop(slowly());
    note(poll(Box::pin(slowly()).as_mut()));
}
