mod clock {
    weave_macros::ptolemy! {
        extern int now();
        String time = now() + 1;
    }
}

struct Clock;

impl clock::Host for Clock {
    type Error = ();

    fn now(&mut self) -> Result<i64, ()> {
        Ok(0)
    }
}

fn main() {}
