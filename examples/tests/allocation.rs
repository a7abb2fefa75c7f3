//! What programs ask of the allocator, and what they give back.

use stats_alloc::{INSTRUMENTED_SYSTEM, Region, StatsAlloc};
use std::alloc::System;
use std::io::{empty, sink};

#[global_allocator]
static ALLOCATOR: &StatsAlloc<System> = &INSTRUMENTED_SYSTEM;

mod announce {
    weave_macros::include_woven!("tests/announce.ptol");
}

mod switch {
    weave_macros::include_woven!("tests/switch.cfj");
}

mod leave {
    weave_macros::include_woven!("tests/leave.aml");
}

mod rings {
    weave_macros::include_woven!("tests/rings.aml");
}

mod pairs {
    weave_macros::include_woven!("tests/pairs.ptol");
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
fn memory_is_bounded_and_given_back() {
    more_rounds_take_no_more_allocations();
    cycles_are_freed();
}

/// The test harness may take this many bytes while they are being counted.
const SLACK: isize = 2048;

fn held(since: &Region<'_, System>) -> isize {
    let change = since.change();
    change.bytes_allocated as isize - change.bytes_deallocated as isize
}

fn cycles_are_freed() {
    let start = Region::new(ALLOCATOR);
    let mut refs = rings::Program::new(empty(), sink()).unwrap();
    let mut objects = pairs::Program::new(empty(), sink()).unwrap();
    let maker = pairs::Maker::new(&mut objects).unwrap();
    let [few, many] = [10_000, 100_000].map(|rounds| {
        assert_eq!(refs.count(rounds, 0).unwrap(), rounds);
        assert_eq!(maker.count(&mut objects, rounds).unwrap(), rounds);
        held(&start)
    });
    assert!(many <= 2 * few, "{few} bytes became {many}");

    // Handles keep their cycles alive, even past the program.
    let handles = Vec::from_iter((0..1000).map(|_| maker.pair(&mut objects).unwrap()));
    drop((refs, objects, maker));
    assert!(held(&start) > 10 * SLACK);
    drop(handles);
    assert!(held(&start) < SLACK, "{} bytes are left", held(&start));
}

fn more_rounds_take_no_more_allocations() {
    let programs: [Run; 3] = [
        |input, output| announce::run(input, output),
        |input, output| switch::run(input, output),
        |input, output| leave::run(input, output),
    ];
    for run in programs {
        // The test harness may allocate a little while a run is being counted.
        let (few, many) = (allocations(run, "1000"), allocations(run, "100000"));
        assert!(many <= few + 10, "{few} allocations became {many}");
    }
}
