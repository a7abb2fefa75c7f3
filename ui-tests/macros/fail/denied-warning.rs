#![deny(deprecated)]

mod idle {
    weave_macros::include_woven!("double.apas", "idle.apas");
}

fn main() {
    idle::run(std::io::stdin(), std::io::stdout()).unwrap();
}
