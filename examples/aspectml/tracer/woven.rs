// Woven by weave 0.1.0 from 1-sort.aml, 2-tracer.aml. Do not edit.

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
    use ::weave_runtime::{self as rt, Cons, Frames, List, Outcome, Str};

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
        signal: rt::Signal<Exn>,
        pool: rt::Pool,
    }

    // What is known of the join points under way.
    #[derive(Clone, Copy)]
    struct Flow<'t> {
        stack: &'t Frames<'t, (Pair, Argument)>,
    }

    impl<'io> Program<'io> {
        fn new(io: rt::Io<'io>, stack: rt::Stack) -> Self {
            Program {
                io: Box::new(io),
                stack,
                signal: rt::Signal::NONE,
                pool: rt::Pool,
            }
        }
    }

    pub(super) fn start(io: rt::Io) -> Outcome<()> {
        let run = |stack| {
            let program = &mut Program::new(io, stack);
            let outcome = main(program, &Flow { stack: &Frames::Empty });
            program
                .io
                .finish(outcome)
                .map_err(|failure| program.signal.unhandled(failure, Program::describe))
        };
        rt::on_deep_stack(512, run)
    }

    #[inline]
    fn main(program: &mut Program, flow: &Flow) -> Outcome<()> {
        let text = show(&sort(program, flow, List::from([2, 1, 3]))?);
        program.io.print(&[&text, b"\n"])?;
        Ok(())
    }

    fn merge(
        program: &Program,
        flow: &Flow,
        tuple: &(List<i64>, List<i64>),
    ) -> Outcome<List<i64>> {
        program.stack.check("1-sort.aml:2:10")?;
        // 1-sort.aml:2:10: advised entry of `merge`
        let callers = flow.stack;
        // 2-tracer.aml:14:3: before advice
        tracer(program, &tuple.0, &tuple.1, callers)?;
        let flow = &Flow {
            stack: &Frames::Push(
                (Pair::merge, Argument::IntListIntList(tuple.clone())),
                flow.stack,
            ),
        };
        match tuple.0.split() {
            None => Ok(tuple.1.clone()),
            Some(Cons(x, xs)) => {
                match tuple.1.split() {
                    None => Ok(tuple.0.clone()),
                    Some(Cons(y, ys)) => {
                        if *x <= *y {
                            Ok(
                                List::cons(
                                    *x,
                                    merge(
                                        program,
                                        flow,
                                        &(xs.clone(), List::cons(*y, ys.clone())),
                                    )?,
                                ),
                            )
                        } else {
                            Ok(
                                List::cons(
                                    *y,
                                    merge(
                                        program,
                                        flow,
                                        &(List::cons(*x, xs.clone()), ys.clone()),
                                    )?,
                                ),
                            )
                        }
                    }
                }
            }
        }
    }

    fn sort(program: &mut Program, flow: &Flow, list: List<i64>) -> Outcome<List<i64>> {
        program.stack.check("1-sort.aml:7:10")?;
        let flow = &Flow {
            stack: &Frames::Push((Pair::sort, Argument::IntList(list.clone())), flow.stack),
        };
        match list.split() {
            None => Ok(List::NIL),
            Some(Cons(x, other_list)) => {
                match other_list.split() {
                    None => Ok(List::from([rt::add(*x, 0, "1-sort.aml:8:19")?])),
                    _ => {
                        let half = rt::floor_div(list.size(), 2, "1-sort.aml:10:34")?;
                        let other_list = rt::placed(
                            basis_List::take(program, list.clone(), half),
                            "1-sort.aml:11:23",
                        )?;
                        let fourth_list = sort(program, flow, other_list)?;
                        let third_list = rt::placed(
                            basis_List::drop(program, &list, half),
                            "1-sort.aml:11:54",
                        )?;
                        let tuple = (fourth_list, sort(program, flow, third_list)?);
                        merge(program, flow, &tuple)
                    }
                }
            }
        }
    }

    #[inline]
    fn show(list: &List<i64>) -> Str {
        let parts = basis_List::map_inttostring(list, List::NIL);
        Str::concat(&[b"[", &Str::join_with(&Str::new(", "), &parts), b"]"])
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn printStack(program: &Program, stack: &Frames<(Pair, Argument)>) -> Outcome<()> {
        if let Some((frame, callers)) = stack.split() {
            if frame.0 == Pair::sort {
                let p = &frame.0;
                let Argument::IntList(list) = &frame.1 else { unreachable!() };
                program
                    .io
                    .print(&[b"  in ", &Str::new(p.name()), b" ", &show(list), b"\n"])?;
                printStack_further(program, callers)?;
            } else if frame.0 == Pair::merge {
                let p = &frame.0;
                let Argument::IntListIntList(tuple) = &frame.1 else { unreachable!() };
                let left = &tuple.0;
                let right = &tuple.1;
                program
                    .io
                    .print(
                        &[
                            b"  in ",
                            &Str::new(p.name()),
                            b" ",
                            &show(left),
                            b" ",
                            &show(right),
                            b"\n",
                        ],
                    )?;
                printStack_further(program, callers)?;
            } else {
                printStack_further(program, callers)?;
            }
        }
        Ok(())
    }

    // `printStack`, from its second frame on. That is declared at 2-tracer.aml:2:5.
    #[inline]
    fn printStack_further(
        program: &Program,
        mut stack: &Frames<(Pair, Argument)>,
    ) -> Outcome<()> {
        while let Some((frame, callers)) = stack.split() {
            if frame.0 == Pair::sort {
                let p = &frame.0;
                let Argument::IntList(list) = &frame.1 else { unreachable!() };
                program
                    .io
                    .print(&[b"  in ", &Str::new(p.name()), b" ", &show(list), b"\n"])?;
                stack = callers;
            } else if frame.0 == Pair::merge {
                let p = &frame.0;
                let Argument::IntListIntList(tuple) = &frame.1 else { unreachable!() };
                let left = &tuple.0;
                let right = &tuple.1;
                program
                    .io
                    .print(
                        &[
                            b"  in ",
                            &Str::new(p.name()),
                            b" ",
                            &show(left),
                            b" ",
                            &show(right),
                            b"\n",
                        ],
                    )?;
                stack = callers;
            } else {
                stack = callers;
            }
        }
        Ok(())
    }

    // Advice, declared at 2-tracer.aml:14:3.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn tracer(
        program: &Program,
        left: &List<i64>,
        right: &List<i64>,
        stack: &Frames<(Pair, Argument)>,
    ) -> Outcome<()> {
        if basis::null(left) {
            program.io.print(&[b"only ", &show(right), b" is left\n"])?;
            printStack(program, stack)?;
        }
        Ok(())
    }

    mod basis {
        use super::*;

        #[inline]
        pub(super) fn null(list: &List<i64>) -> bool {
            list.split().is_none()
        }
    }

    mod basis_List {
        use super::*;

        #[inline]
        pub(super) fn map_inttostring(mut list: &List<i64>, mut done: List<Str>) -> List<Str> {
            while let Some(Cons(x, rest)) = list.split() {
                (list, done) = (rest, List::cons(Str::from_int(*x), done));
            }
            done.reversed()
        }

        #[inline]
        pub(super) fn drop(
            program: &mut Program,
            mut list: &List<i64>,
            mut n: i64,
        ) -> Outcome<List<i64>> {
            while n != 0 {
                match list.split() {
                    Some(Cons(_, rest)) => {
                        if n < 0 {
                            return raise(program, Exn::Subscript, "");
                        }
                        (list, n) = (rest, rt::sub(n, 1, "")?);
                    }
                    None => return raise(program, Exn::Subscript, ""),
                }
            }
            Ok(list.clone())
        }

        #[inline]
        pub(super) fn take(
            program: &mut Program,
            list: List<i64>,
            n: i64,
        ) -> Outcome<List<i64>> {
            if n < 0 {
                raise(program, Exn::Subscript, "")
            } else {
                gather(program, list, n, List::NIL)
            }
        }

        #[inline]
        pub(super) fn gather(
            program: &mut Program,
            mut list: List<i64>,
            mut n: i64,
            mut done: List<i64>,
        ) -> Outcome<List<i64>> {
            while n != 0 {
                match list.split() {
                    Some(_) => {
                        let (x, rest) = list.uncons();
                        (list, n, done) = (rest, rt::sub(n, 1, "")?, List::cons(x, done));
                    }
                    None => return raise(program, Exn::Subscript, ""),
                }
            }
            Ok(done.reversed())
        }
    }

    // The control-flow pairs.
    #[derive(Clone, PartialEq)]
    enum Pair {
        merge,
        sort,
    }

    impl Pair {
        fn name(&self) -> &'static str {
            match self {
                Pair::merge => "merge",
                Pair::sort => "sort",
            }
        }
    }

    // The argument in a frame of the stack.
    #[derive(Clone)]
    enum Argument {
        Unread,
        IntList(List<i64>),
        IntListIntList((List<i64>, List<i64>)),
    }

    #[derive(Clone)]
    enum Exn {
        Subscript,
    }

    impl Exn {
        fn name(&self) -> &'static str {
            match self {
                Exn::Subscript => "Subscript",
            }
        }
    }

    #[inline]
    fn raise<T>(program: &mut Program, exception: Exn, place: rt::Place) -> Outcome<T> {
        program.signal.send(Some(exception), place)
    }

    impl Program<'_> {
        #[inline]
        fn caught(&self, failure: &rt::Error) -> Option<Exn> {
            match failure.kind() {
                rt::ErrorKind::Exception => self.signal.exception.clone(),
                _ => None,
            }
        }

        fn describe(exception: &Exn) -> rt::Error {
            rt::Error::raised(exception.name(), None)
        }
    }
}
