//! Every variable is the host's to read and assign.

use std::io::{empty, sink};
use weave_runtime::ErrorKind;

mod tank {
    weave_macros::pascal! {
        read(capacity);
        level := 1;
        after setter and at(level) do share := capacity div level;
        before getter and at(capacity) do looks := looks + 1
    }
}

#[test]
fn advice_meets_the_reads_and_assignments_of_the_host() {
    let mut tank = tank::Program::new(&b"60"[..], sink()).unwrap();
    assert_eq!((tank.level().unwrap(), tank.share().unwrap()), (1, 60));
    tank.set_level(4).unwrap();
    assert_eq!(tank.share().unwrap(), 15);

    let earlier = tank.looks().unwrap();
    assert_eq!(tank.capacity().unwrap(), 60);
    assert_eq!(tank.looks().unwrap(), earlier + 1);
}

#[test]
fn instances_share_nothing_and_outlive_their_errors() {
    let [mut small, mut large] =
        ["6", "600"].map(|input| tank::Program::new(input.as_bytes(), sink()).unwrap());
    assert_eq!(small.set_level(0).unwrap_err().kind(), ErrorKind::DivisionByZero);
    small.set_level(2).unwrap();
    assert_eq!((small.share().unwrap(), large.share().unwrap()), (3, 600));
}

mod awkward {
    weave_macros::pascal! { into := 1; try_into := 2; writeln(into) }
}

#[test]
fn no_export_hides_behind_a_method_of_the_prelude() {
    let mut awkward = awkward::Program::new(empty(), sink()).unwrap();
    assert_eq!((awkward.into_().unwrap(), awkward.try_into_().unwrap()), (1, 2));
}

#[test]
fn the_host_gets_back_the_error_of_its_writer() {
    let error = awkward::run(empty(), &mut [0_u8; 0][..]).unwrap_err();
    assert_eq!(error.io_error().unwrap().kind(), std::io::ErrorKind::WriteZero);
    assert!(error.to_string().starts_with("cannot write the program's output: "), "{error}");
}

#[test]
fn a_failing_main_body_makes_no_instance() {
    assert_eq!(tank::Program::new(empty(), sink()).unwrap_err().kind(), ErrorKind::BadInput);
}
