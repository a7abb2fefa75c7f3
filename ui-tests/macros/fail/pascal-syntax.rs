mod sums {
    weave_macros::pascal! {
        while n < 3 n := n + 1
    }
}

fn main() {
    sums::Program::new(std::io::empty(), std::io::sink()).unwrap().n().unwrap();
}
