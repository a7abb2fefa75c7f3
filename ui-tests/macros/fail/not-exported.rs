mod sums {
    weave_macros::tinyaspect! {
        fun helper (n : int) = n + 1
        fun next (n : int) = helper n;
        export next
    }
}

fn main() {
    let mut sums = sums::Program::new(std::io::empty(), std::io::sink()).unwrap();
    sums.helper(1).unwrap();
}
