#![deny(warnings)]

mod doubler {
    weave_macros::include_woven!("double.apas", "watch.apas");
}

fn main() {
    let mut output = Vec::new();
    doubler::run(&b"21"[..], &mut output).unwrap();
    assert_eq!(output, b"n := 21\nn := 42\nn = 42\n");

    let error = doubler::run(&b"none"[..], &mut output).unwrap_err();
    assert_eq!(error.kind(), weave_runtime::ErrorKind::BadInput);
    assert_eq!(error.place(), Some("double.apas:1:1"));
}
