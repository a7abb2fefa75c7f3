// Woven by weave 0.1.0 from 1-shapes.tiny, 2-display.tiny. Do not edit.

/// Runs the whole program, on a stack of its own.
///
/// # Errors
/// The program's failure, or that of `input` or `output`. What it wrote is kept.
#[allow(dead_code)]
pub fn run(
    input: impl ::std::io::Read + ::std::marker::Send,
    output: impl ::std::io::Write + ::std::marker::Send,
) -> ::std::result::Result<(), ::weave_runtime::Error> {
    weave_program::start(::weave_runtime::Io::new(input, output))
}

// The source's names and habits are kept as they are.
#[allow(dead_code, nonstandard_style, clippy::all)]
#[allow(
    unused_assignments,
    unused_comparisons,
    unused_imports,
    unused_mut,
    unused_variables
)]
mod weave_program {
    use ::weave_runtime::{self as rt, Cons, List, Outcome, Ref, Str};

    const _: () = assert!(
        rt::INTERFACE == 1,
        "this was woven by weave 0.1.0, for another weave-runtime: weave it again, or use that version",
    );
    #[allow(dead_code, unused_imports, clippy::assertions_on_constants)]
    const _: () = {
        const REVISION: u32 = 1;
        {
            use rt::*;
            assert!(
                REVISION >= 3,
                "this needs revision 3 of weave-runtime: update that crate",
            )
        }
    };

    struct Program<'io> {
        io: Box<rt::Io<'io>>,
        stack: rt::Stack,
        pool: rt::Pool,
    }

    impl<'io> Program<'io> {
        fn new(io: rt::Io<'io>, stack: rt::Stack) -> Self {
            Program {
                io: Box::new(io),
                stack,
                pool: rt::Pool,
            }
        }
    }

    pub(super) fn start(io: rt::Io) -> Outcome<()> {
        let run = |stack| {
            let program = &mut Program::new(io, stack);
            let outcome = main(program);
            program.io.finish(outcome)
        };
        rt::on_deep_stack(8, run)
    }

    #[inline]
    fn main(program: &Program) -> Outcome<()> {
        let crate_ = Shapes::make(&Str::new("crate"));
        let lid = Shapes::make(&Str::new("lid"));
        // 2-display.tiny:13:9: advised call of `Shapes.shift`
        around_Shapes_shift(program, &(crate_.clone(), (5, 0)))?;
        program.io.print(&[b"the library stacks them\n"])?;
        Shapes::stack(program, &List::from([crate_, lid]))
    }

    #[inline]
    fn show(x: i64, y: i64) -> Str {
        Str::concat(&[b"(", &Str::from_int(x), b", ", &Str::from_int(y), b")"])
    }

    // Advice on `Shapes.place`, declared at 2-display.tiny:4:1.
    #[inline]
    fn around_Shapes_place(program: &Program, tuple: &TextCellNumberTuple) -> Outcome<()> {
        let name = &tuple.0.0;
        let corner = &tuple.0.1;
        let target = tuple.1;
        let tuple = corner.get();
        program
            .io
            .print(
                &[
                    b"  redraw ",
                    name,
                    b": ",
                    &show(tuple.0, tuple.1),
                    b" -> ",
                    &show(target.0, target.1),
                    b"\n",
                ],
            )?;
        Shapes::place(((name.clone(), corner.clone()), target));
        Ok(())
    }

    // Advice on `Shapes.shift`, declared at 2-display.tiny:9:1.
    fn around_Shapes_shift(program: &Program, request: &TextCellNumberTuple) -> Outcome<()> {
        program.io.print(&[b"the user drags a box\n"])?;
        Shapes::shift_forward(program, request)
    }

    mod Shapes {
        use super::*;

        pub(super) fn shift_forward(
            program: &Program,
            tuple: &TextCellNumberTuple,
        ) -> Outcome<()> {
            shift(program, &tuple.0, tuple.1)
        }

        pub(super) fn make(name: &Str) -> (Str, Ref<(i64, i64)>) {
            (name.clone(), Ref::new((0, 0)))
        }

        #[inline]
        pub(super) fn position(_text: &Str, corner: &Ref<(i64, i64)>) -> (i64, i64) {
            corner.get()
        }

        #[inline]
        pub(super) fn place(tuple: TextCellNumberTuple) {
            let corner = tuple.0.1;
            let target = tuple.1;
            corner.set(target);
        }

        #[cfg_attr(not(debug_assertions), inline(always))]
        pub(super) fn shift(
            program: &Program,
            box_: &(Str, Ref<(i64, i64)>),
            tuple: (i64, i64),
        ) -> Outcome<()> {
            let dx = tuple.0;
            let dy = tuple.1;
            let (x, y) = position(&box_.0, &box_.1);
            // 1-shapes.tiny:20:64: advised call of `Shapes.place`
            super::around_Shapes_place(
                program,
                &(
                    box_.clone(),
                    (
                        rt::add(x, dx, "1-shapes.tiny:20:79")?,
                        rt::add(y, dy, "1-shapes.tiny:20:87")?,
                    ),
                ),
            )?;
            Ok(())
        }

        pub(super) fn stack(program: &Program, mut boxes: &TupleTextCellList) -> Outcome<()> {
            while let Some(Cons(below, list)) = boxes.split() {
                match list.split() {
                    Some(Cons(above, _)) => {
                        // 1-shapes.tiny:25:10: advised call of `Shapes.place`
                        super::around_Shapes_place(
                            program,
                            &(above.clone(), position(&below.0, &below.1)),
                        )?;
                        shift(program, above, (0, 10))?;
                        boxes = list;
                    }
                    _ => return Ok(()),
                }
            }
            Ok(())
        }
    }

    type TextCellNumberTuple = ((Str, Ref<(i64, i64)>), (i64, i64));
    type TupleTextCellList = List<(Str, Ref<(i64, i64)>)>;
}
