mod shapes {
    weave_macros::aspectml! {
        datatype shape = Square of int
        fun area (Square side) = side * side;
        export area
    }
}

fn area(program: &mut shapes::Program<'_>) -> i64 {
    program.area(3).unwrap()
}

fn main() {}
