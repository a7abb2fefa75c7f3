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
        raised: Option<Exn>,
    }

    // What is known of the join points under way.
    #[derive(Clone, Copy)]
    struct Flow<'t> {
        stack: &'t List<(Pair, Argument)>,
    }

    impl<'io> Program<'io> {
        fn new(io: rt::Io<'io>, stack: rt::Stack) -> Self {
            Program {
                io: Box::new(io),
                stack,
                raised: None,
            }
        }
    }

    pub(super) fn start(io: rt::Io) -> Outcome<()> {
        let run = |stack| {
            let program = &mut Program::new(io, stack);
            let outcome = main(program, &Flow { stack: &List::NIL });
            program.io.finish(outcome)
        };
        rt::on_deep_stack(512, run)
    }

    #[inline]
    fn main(program: &mut Program, flow: &Flow) -> Outcome<()> {
        let tracer_2: (List<Pair>, Advice) = (List::from([Pair::merge]), Advice::tracer);
        let value: Str = show(&sort(program, flow, List::from([2, 1, 3]))?);
        program.io.print(&[&value, b"\n"])?;
        Ok(())
    }

    #[inline]
    fn call_int_to_string(closure: &Fn_int_to_string, argument: i64) -> Str {
        match *closure {
            Fn_int_to_string::inttostring => inttostring_as_value(argument),
        }
    }

    #[inline]
    fn call_string_string_list_to_string_list(
        closure: &Fn_string_string_list_to_string_list,
        argument: &(Str, List<Str>),
    ) -> List<Str> {
        match *closure {
            Fn_string_string_list_to_string_list::anonymous(ref gap) => {
                basis_String::anonymous(gap, &argument.0, &argument.1)
            }
        }
    }

    fn merge(
        program: &Program,
        flow: &Flow,
        argument: &(List<i64>, List<i64>),
    ) -> Outcome<List<i64>> {
        program.stack.check("1-sort.aml:2:10")?;
        // 1-sort.aml:2:10: advised entry of `merge`
        let pair: Pair = Pair::merge;
        let callers: List<(Pair, Argument)> = flow.stack.clone();
        // 2-tracer.aml:14:3: before advice
        tracer(program, argument, &callers)?;
        let value: List<(Pair, Argument)> = List::cons(
            (pair.clone(), Argument::int_list_int_list(argument.clone())),
            callers.clone(),
        );
        let inner_flow = &Flow { stack: &value };
        match argument.0.split() {
            None => {
                let ys = &argument.1;
                Ok(ys.clone())
            }
            Some(&rt::Cons(x, ref xs)) => {
                match argument.1.split() {
                    None => {
                        let xs_2 = &argument.0;
                        Ok(xs_2.clone())
                    }
                    Some(&rt::Cons(y, ref ys_2)) => {
                        if x <= y {
                            Ok(
                                List::cons(
                                    x,
                                    merge(
                                        program,
                                        inner_flow,
                                        &(xs.clone(), List::cons(y, ys_2.clone())),
                                    )?,
                                ),
                            )
                        } else {
                            Ok(
                                List::cons(
                                    y,
                                    merge(
                                        program,
                                        inner_flow,
                                        &(List::cons(x, xs.clone()), ys_2.clone()),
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
        let pair: Pair = Pair::sort;
        let callers: List<(Pair, Argument)> = flow.stack.clone();
        let value: List<(Pair, Argument)> = List::cons(
            (pair.clone(), Argument::int_list(list.clone())),
            callers.clone(),
        );
        let inner_flow = &Flow { stack: &value };
        match list.split() {
            None => Ok(List::NIL),
            Some(&rt::Cons(x, ref part)) => {
                match part.split() {
                    None => Ok(List::from([rt::add(x, 0, "1-sort.aml:8:19")?])),
                    _ => {
                        let half: i64 = rt::floor_div(
                            rt::placed(basis::length(&list), "1-sort.aml:10:22")?,
                            2,
                            "1-sort.aml:10:34",
                        )?;
                        let value_2: List<i64> = rt::placed(
                            basis_List::take(program, list.clone(), half),
                            "1-sort.aml:11:23",
                        )?;
                        let value_4: List<i64> = sort(program, inner_flow, value_2)?;
                        let value_3: List<i64> = rt::placed(
                            basis_List::drop(program, &list, half),
                            "1-sort.aml:11:54",
                        )?;
                        let value_5: (List<i64>, List<i64>) = (
                            value_4,
                            sort(program, inner_flow, value_3)?,
                        );
                        merge(program, inner_flow, &value_5)
                    }
                }
            }
        }
    }

    #[inline]
    fn show(list: &List<i64>) -> Str {
        Str::concat(
            &[
                b"[",
                &basis_String::concatWith(
                    &Str::new(", "),
                    &basis_List::map(&Fn_int_to_string::inttostring, list),
                ),
                b"]",
            ],
        )
    }

    // A function that is passed as a value at 1-sort.aml:13:51.
    #[inline]
    fn inttostring_as_value(argument: i64) -> Str {
        Str::from_int(argument)
    }

    #[inline]
    fn printStack(program: &Program, stack: &List<(Pair, Argument)>) -> Outcome<()> {
        let mut stack = stack;
        loop {
            match stack.split() {
                None => {}
                Some(&rt::Cons(ref frame, ref callers)) => {
                    let value: List<Pair> = List::from([Pair::sort]);
                    match value.find(&frame.0) {
                        Some(ref p) => {
                            match frame.1 {
                                Argument::int_list(ref list) => {
                                    program
                                        .io
                                        .print(
                                            &[b"  in ", &Str::new(p.name()), b" ", &show(list), b"\n"],
                                        )?;
                                    stack = callers;
                                    continue;
                                }
                                _ => unreachable!(),
                            }
                        }
                        _ => {
                            let value_2: List<Pair> = List::from([Pair::merge]);
                            match value_2.find(&frame.0) {
                                Some(ref p_2) => {
                                    match frame.1 {
                                        Argument::int_list_int_list(ref argument) => {
                                            let left = &argument.0;
                                            let right = &argument.1;
                                            program
                                                .io
                                                .print(
                                                    &[
                                                        b"  in ",
                                                        &Str::new(p_2.name()),
                                                        b" ",
                                                        &show(left),
                                                        b" ",
                                                        &show(right),
                                                        b"\n",
                                                    ],
                                                )?;
                                            stack = callers;
                                            continue;
                                        }
                                        _ => unreachable!(),
                                    }
                                }
                                _ => {
                                    stack = callers;
                                    continue;
                                }
                            }
                        }
                    }
                }
            }
            return Ok(());
        }
    }

    // Advice, declared at 2-tracer.aml:14:3.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn tracer(
        program: &Program,
        argument: &(List<i64>, List<i64>),
        stack: &List<(Pair, Argument)>,
    ) -> Outcome<()> {
        let left = &argument.0;
        let right = &argument.1;
        if basis::null(left) {
            program.io.print(&[b"only ", &show(right), b" is left\n"])?;
            printStack(program, stack)?;
        }
        Ok(())
    }

    mod basis {
        use super::*;

        #[inline]
        pub(super) fn null(argument: &List<i64>) -> bool {
            match argument.split() {
                None => true,
                _ => false,
            }
        }

        #[inline]
        pub(super) fn length(list: &List<i64>) -> Outcome<i64> {
            basis::count(list, 0)
        }

        #[inline]
        pub(super) fn count(argument: &List<i64>, mut n: i64) -> Outcome<i64> {
            let mut argument = argument;
            loop {
                return match argument.split() {
                    None => Ok(n),
                    Some(&rt::Cons(_, ref rest)) => {
                        (argument, n) = (rest, rt::add(n, 1, "")?);
                        continue;
                    }
                };
            }
        }

        #[inline]
        pub(super) fn revAppend(
            mut argument: List<Str>,
            mut back: List<Str>,
        ) -> List<Str> {
            loop {
                return match argument.split() {
                    None => back,
                    Some(&rt::Cons(ref x, ref rest)) => {
                        let (x_2, rest_2) = argument.open();
                        (argument, back) = (rest_2, argument.refill(x_2, back));
                        continue;
                    }
                };
            }
        }

        #[inline]
        pub(super) fn revAppend_2(
            mut argument: List<i64>,
            mut back: List<i64>,
        ) -> List<i64> {
            loop {
                return match argument.split() {
                    None => back,
                    Some(&rt::Cons(x, ref rest)) => {
                        let (_, rest_2) = argument.open();
                        (argument, back) = (rest_2, argument.refill(x, back));
                        continue;
                    }
                };
            }
        }

        #[inline]
        pub(super) fn rev(list: List<Str>) -> List<Str> {
            basis::revAppend(list, List::NIL)
        }

        #[inline]
        pub(super) fn rev_2(list: List<i64>) -> List<i64> {
            basis::revAppend_2(list, List::NIL)
        }
    }

    mod basis_List {
        use super::*;

        #[inline]
        pub(super) fn foldl(
            f: &Fn_string_string_list_to_string_list,
            mut total: List<Str>,
            argument: &List<Str>,
        ) -> List<Str> {
            let mut f = f;
            let mut argument = argument;
            loop {
                return match argument.split() {
                    None => total,
                    Some(&rt::Cons(ref x, ref rest)) => {
                        (total, argument) = (
                            super::call_string_string_list_to_string_list(
                                f,
                                &(x.clone(), total),
                            ),
                            rest,
                        );
                        continue;
                    }
                };
            }
        }

        #[inline]
        pub(super) fn map(f: &Fn_int_to_string, list: &List<i64>) -> List<Str> {
            basis_List::gather(f, list, List::NIL)
        }

        #[inline]
        pub(super) fn gather(
            f: &Fn_int_to_string,
            argument: &List<i64>,
            mut done: List<Str>,
        ) -> List<Str> {
            let mut f = f;
            let mut argument = argument;
            loop {
                return match argument.split() {
                    None => basis::rev(done),
                    Some(&rt::Cons(x, ref rest)) => {
                        (argument, done) = (
                            rest,
                            List::cons(super::call_int_to_string(f, x), done),
                        );
                        continue;
                    }
                };
            }
        }

        #[inline]
        pub(super) fn drop(
            program: &mut Program,
            list: &List<i64>,
            mut n: i64,
        ) -> Outcome<List<i64>> {
            let mut list = list;
            loop {
                return if n == 0 {
                    Ok(list.clone())
                } else {
                    match list.split() {
                        Some(&rt::Cons(_, ref rest)) => {
                            if n < 0 {
                                return Err(program.raise(Exn::Subscript, ""));
                            } else {
                                (list, n) = (rest, rt::sub(n, 1, "")?);
                                continue;
                            }
                        }
                        None => {
                            return Err(program.raise(Exn::Subscript, ""));
                        }
                    }
                };
            }
        }

        #[inline]
        pub(super) fn take(
            program: &mut Program,
            list: List<i64>,
            n: i64,
        ) -> Outcome<List<i64>> {
            if n < 0 {
                return Err(program.raise(Exn::Subscript, ""));
            } else {
                basis_List::gather_2(program, list, n, List::NIL)
            }
        }

        #[inline]
        pub(super) fn gather_2(
            program: &mut Program,
            mut argument: List<i64>,
            mut n: i64,
            mut done: List<i64>,
        ) -> Outcome<List<i64>> {
            loop {
                return if n == 0 {
                    Ok(basis::rev_2(done))
                } else {
                    match argument.split() {
                        Some(&rt::Cons(x, ref rest)) => {
                            let (_, rest_2) = argument.open();
                            (argument, n, done) = (
                                rest_2,
                                rt::sub(n, 1, "")?,
                                argument.refill(x, done),
                            );
                            continue;
                        }
                        None => {
                            return Err(program.raise(Exn::Subscript, ""));
                        }
                    }
                };
            }
        }
    }

    mod basis_String {
        use super::*;

        #[inline]
        pub(super) fn concatWith(gap: &Str, argument: &List<Str>) -> Str {
            match argument.split() {
                None => Str::new(""),
                Some(&rt::Cons(ref first, ref rest)) => {
                    Str::join(
                        &basis::rev(
                            basis_List::foldl(
                                &Fn_string_string_list_to_string_list::anonymous(
                                    gap.clone(),
                                ),
                                List::from([first.clone()]),
                                rest,
                            ),
                        ),
                    )
                }
            }
        }

        #[inline]
        pub(super) fn anonymous(gap: &Str, s: &Str, done: &List<Str>) -> List<Str> {
            List::cons(s.clone(), List::cons(gap.clone(), done.clone()))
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

    // The bodies of advice, with what each has captured.
    #[derive(Clone)]
    enum Advice {
        tracer,
    }

    // The argument in a frame of the stack.
    #[derive(Clone)]
    enum Argument {
        Unread,
        int_list(List<i64>),
        int_list_int_list((List<i64>, List<i64>)),
    }

    // The closures of one type, with what each has captured.
    #[derive(Clone)]
    enum Fn_int_to_string {
        inttostring,
    }

    // The closures of one type, with what each has captured.
    #[derive(Clone)]
    enum Fn_string_string_list_to_string_list {
        anonymous(Str),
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

    impl Program<'_> {
        #[cold]
        fn raise(&mut self, exception: Exn, place: rt::Place) -> rt::Error {
            let message = None;
            let error = rt::Error::raised(exception.name(), message).placed(place);
            self.raised = Some(exception);
            error
        }

        fn caught(&self, failure: &rt::Error) -> Option<Exn> {
            match failure.kind() {
                rt::ErrorKind::Exception => self.raised.clone(),
                _ => None,
            }
        }
    }
}
