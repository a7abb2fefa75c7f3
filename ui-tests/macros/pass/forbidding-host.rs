#![forbid(dead_code, non_snake_case, unreachable_code, unused_assignments, unused_braces)]
#![forbid(unused_extern_crates, unused_imports, unused_mut, unused_parens, unused_variables)]

weave_macros::aspects!("wrapping.rs");

mod counter {
    weave_macros::pascal! { after setter and at(Level) do changes := changes + 1; Level := 1 }
}

struct Permits(u8);

impl Drop for Permits {
    fn drop(&mut self) {
        assert_eq!(self.0, 0);
    }
}

#[weave_macros::woven("wrapping.rs", path = "crate")]
impl Permits {
    fn forget(mut self, (_, mut spare): (u8, u8)) {
        spare -= 1;
        self.0 = spare;
    }

    fn never() -> u8 {
        panic!("it is not called")
    }
}

fn main() {
    Permits(2).forget((0, 1));
    let _ = Permits::never;
    counter::run(std::io::empty(), std::io::sink()).unwrap();
}
