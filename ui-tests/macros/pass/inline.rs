#![deny(warnings)]

mod pascal {
    weave_macros::pascal! { x := 6 * 7 }
}
mod tinyaspect {
    weave_macros::tinyaspect! { val _ = print "tiny " }
}
mod aspectml {
    weave_macros::aspectml! { r#"val s' = "ml " val _ = print s'"# }
}
mod ptolemy {
    weave_macros::ptolemy! { print("events ") }
}
#[allow(deprecated)]
mod contextfj {
    weave_macros::contextfj! { layer Idle {} print("layers") }
}

fn main() {
    let mut output = Vec::new();
    pascal::run(std::io::empty(), &mut output).unwrap();
    tinyaspect::run(std::io::empty(), &mut output).unwrap();
    aspectml::run(std::io::empty(), &mut output).unwrap();
    ptolemy::run(std::io::empty(), &mut output).unwrap();
    contextfj::run(std::io::empty(), &mut output).unwrap();
    assert_eq!(output, b"x = 42\ntiny ml events layers");
}
