mod cut {
    weave_macros::tinyaspect! { val x = 1 + }
}

fn main() {}
