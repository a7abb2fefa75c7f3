//! Once warm, even the routes through tables allocate nothing.

use stats_alloc::{INSTRUMENTED_SYSTEM, Region, StatsAlloc};
use std::alloc::System;

#[global_allocator]
static ALLOCATOR: &StatsAlloc<System> = &INSTRUMENTED_SYSTEM;

mod announce {
    weave_macros::include_woven!("tests/announce.ptol");
}

mod switch {
    weave_macros::include_woven!("tests/switch.cfj");
}

type Run = fn(&[u8], &mut Vec<u8>) -> Result<(), weave_runtime::Error>;

fn allocations(run: Run, rounds: &str) -> usize {
    let mut output = Vec::with_capacity(16);
    let region = Region::new(ALLOCATOR);
    run(rounds.as_bytes(), &mut output).unwrap();
    let change = region.change();
    assert_eq!(output.trim_ascii_end(), rounds.as_bytes());
    change.allocations + change.reallocations
}

// One test, since the allocator's counts are shared by all threads.
#[test]
fn more_rounds_take_no_more_allocations() {
    let programs: [Run; 2] =
        [|input, output| announce::run(input, output), |input, output| switch::run(input, output)];
    for run in programs {
        // The test harness may allocate a little while a run is being counted.
        let (few, many) = (allocations(run, "1000"), allocations(run, "100000"));
        assert!(many <= few + 10, "{few} allocations became {many}");
    }
}
