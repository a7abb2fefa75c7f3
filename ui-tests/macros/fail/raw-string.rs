mod primes {
    weave_macros::aspectml! { r#"
        val x' = 1
        val y = x' ^ "s"
    "# }
}

fn main() {
    primes::run(std::io::empty(), std::io::sink()).unwrap();
}
