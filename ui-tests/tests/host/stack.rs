//! Calls from the host run on its own stack.

use std::io::{empty, sink};
use weave_runtime::ErrorKind;

mod deep {
    weave_macros::aspectml! {
        fun depth 0 = 0 | depth n = 1 + depth (n - 1)
        val first = depth (readInt ());
        export depth
    }
}

mod chain {
    weave_macros::ptolemy! {
        int evtype Step {}
        class Walker {
            int walk() { event Step { walk() + 1 } }
            int step(thunk int next) { invoke(next) }
            when Step do step;
        }
        export Walker;
        register(new Walker());
    }
}

const MIB: usize = 1 << 20;

fn on_thread(bytes: usize, work: impl FnOnce() + Send + 'static) {
    std::thread::Builder::new().stack_size(bytes).spawn(work).unwrap().join().unwrap();
}

#[test]
fn the_budget_is_safe_on_a_thread_of_two_mebibytes() {
    on_thread(2 * MIB, || {
        let error = deep::Program::new(&b"-1"[..], sink()).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::StackOverflow);
        let mut deep = deep::Program::new(&b"0"[..], sink()).unwrap();
        assert_eq!(deep.depth(-1).unwrap_err().kind(), ErrorKind::StackOverflow);
        assert_eq!(deep.depth(1_000).unwrap(), 1_000);

        let mut chain = chain::Program::new(empty(), sink()).unwrap();
        let walker = chain::Walker::new(&mut chain).unwrap();
        assert_eq!(walker.walk(&mut chain).unwrap_err().kind(), ErrorKind::StackOverflow);
    });
}

#[test]
fn a_host_with_more_stack_can_ask_for_more() {
    on_thread(257 * MIB, || {
        let mut deep = deep::Program::with_stack_budget(256 * MIB, &b"200000"[..], sink()).unwrap();
        assert_eq!(deep.depth(200_000).unwrap(), 200_000);
        deep.set_stack_budget(MIB);
        assert_eq!(deep.depth(200_000).unwrap_err().kind(), ErrorKind::StackOverflow);
    });
}
