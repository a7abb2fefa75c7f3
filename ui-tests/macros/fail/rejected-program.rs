mod broken {
    weave_macros::include_woven!("broken.apas");
}

fn main() {
    broken::run(std::io::stdin(), std::io::stdout()).unwrap();
}
