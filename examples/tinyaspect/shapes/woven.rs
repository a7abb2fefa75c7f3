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
#[allow(dead_code, non_camel_case_types, non_snake_case, clippy::all)]
#[allow(unused_assignments, unused_comparisons, unused_imports)]
#[allow(bindings_with_variant_name, unused_mut, unused_variables)]
#[allow(unreachable_code, unreachable_patterns, unused_labels, unused_parens)]
mod weave_program {
    use ::std::{cell::Cell, rc::Rc};
    use ::weave_runtime::{self as rt, List, Outcome, Ref, Slot, Str, Text};

    const _: () = assert!(
        rt::INTERFACE == 1,
        "this was woven by weave 0.1.0, for another weave-runtime: weave it again, or use that version",
    );

    struct Program<'io> {
        io: Box<rt::Io<'io>>,
        stack: rt::Stack,
    }

    impl<'io> Program<'io> {
        fn new(io: rt::Io<'io>, stack: rt::Stack) -> Self {
            Program { io: Box::new(io), stack }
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
        let crate_: (Str, Ref<(i64, i64)>) = Shapes::make(&Str::new("crate"));
        let lid: (Str, Ref<(i64, i64)>) = Shapes::make(&Str::new("lid"));
        // 2-display.tiny:13:9: advised call of `Shapes.shift`
        around_Shapes_shift(program, &(crate_.clone(), (5, 0)))?;
        program.io.print(&[b"the library stacks them\n"])?;
        Shapes::stack(program, &List::from([crate_, lid]))?;
        Ok(())
    }

    #[inline]
    fn show(x: i64, y: i64) -> Str {
        Str::concat(&[b"(", &Str::from_int(x), b", ", &Str::from_int(y), b")"])
    }

    // Advice on `Shapes.place`, declared at 2-display.tiny:4:1.
    #[inline]
    fn around_Shapes_place(
        program: &Program,
        argument: &((Str, Ref<(i64, i64)>), (i64, i64)),
    ) -> Outcome<()> {
        let name = &argument.0.0;
        let corner = &argument.0.1;
        let target: (i64, i64) = argument.1;
        let tuple: (i64, i64) = corner.get();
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
        Shapes::place(&((name.clone(), corner.clone()), target));
        Ok(())
    }

    // Advice on `Shapes.shift`, declared at 2-display.tiny:9:1.
    fn around_Shapes_shift(
        program: &Program,
        request: &((Str, Ref<(i64, i64)>), (i64, i64)),
    ) -> Outcome<()> {
        program.io.print(&[b"the user drags a box\n"])?;
        Shapes::shift_forward(program, request)?;
        Ok(())
    }

    mod Shapes {
        use super::*;

        pub(super) fn shift_forward(
            program: &Program,
            argument: &((Str, Ref<(i64, i64)>), (i64, i64)),
        ) -> Outcome<()> {
            Shapes::shift(program, &argument.0, argument.1)?;
            Ok(())
        }

        pub(super) fn make(name: &Str) -> (Str, Ref<(i64, i64)>) {
            (name.clone(), Ref::new((0, 0)))
        }

        #[inline]
        pub(super) fn position(argument: &Str, corner: &Ref<(i64, i64)>) -> (i64, i64) {
            corner.get()
        }

        #[inline]
        pub(super) fn place(argument: &((Str, Ref<(i64, i64)>), (i64, i64))) {
            let corner = &argument.0.1;
            let target: (i64, i64) = argument.1;
            corner.set(target);
        }

        #[cfg_attr(not(debug_assertions), inline(always))]
        pub(super) fn shift(
            program: &Program,
            box_: &(Str, Ref<(i64, i64)>),
            argument: (i64, i64),
        ) -> Outcome<()> {
            let dx: i64 = argument.0;
            let dy: i64 = argument.1;
            let subject: (i64, i64) = Shapes::position(&box_.0, &box_.1);
            let x: i64 = subject.0;
            let y: i64 = subject.1;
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

        pub(super) fn stack(
            program: &Program,
            boxes: &List<(Str, Ref<(i64, i64)>)>,
        ) -> Outcome<()> {
            let mut boxes = boxes;
            loop {
                match boxes.split() {
                    Some(&rt::Cons(ref below, ref part)) => {
                        match part.split() {
                            Some(&rt::Cons(ref above, ref rest)) => {
                                // 1-shapes.tiny:25:10: advised call of `Shapes.place`
                                super::around_Shapes_place(
                                    program,
                                    &(above.clone(), Shapes::position(&below.0, &below.1)),
                                )?;
                                Shapes::shift(program, above, (0, 10))?;
                                boxes = part;
                                continue;
                            }
                            _ => {}
                        }
                    }
                    _ => {}
                }
                return Ok(());
            }
        }
    }
}
