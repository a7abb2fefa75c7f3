#![deny(deprecated)]

mod idle {
    weave_macros::contextfj! {
        class A { int f() { 1 } }
        layer Idle { class A { int f() { 2 } } }
        new A().f()
    }
}

fn main() {}
