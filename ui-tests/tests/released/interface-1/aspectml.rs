// Woven by weave 0.1.0 from aspectml.aml. Do not edit.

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

#[allow(unused_imports)]
pub use self::weave_program::host::Program;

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
        calls: i64,
        before_share: Ref<Rc<Vec<Advice>>>,
        return_target: Option<Pair>,
        returned: i64,
    }

    impl<'io> Program<'io> {
        fn new(io: rt::Io<'io>, stack: rt::Stack) -> Self {
            Program {
                io: Box::new(io),
                stack,
                raised: None,
                calls: 0,
                before_share: Ref::new(Rc::default()),
                return_target: None,
                returned: 0,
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
    fn main(program: &mut Program) -> Outcome<()> {
        program.calls = 0;
        let attempt: Outcome<i64> = share(program, 5);
        let value_2: i64 = match attempt {
            Ok(value) => value,
            Err(failure) => {
                match program.caught(&failure) {
                    Some(ref exception) => {
                        match *exception {
                            Exn::Div => 0,
                            _ => {
                                return Err(failure);
                            }
                        }
                    }
                    None => {
                        return Err(failure);
                    }
                }
            }
        };
        program.io.print(&[&Str::from_int(value_2), b"\n"])?;
        Ok(())
    }

    fn share(program: &mut Program, n: i64) -> Outcome<i64> {
        // aspectml.aml:1:11: advised entry of `share`
        let pair: Pair = Pair::share;
        let before: Rc<Vec<Advice>> = program.before_share.get();
        let attempt: Outcome<i64> = (|| -> Outcome<i64> {
            for advice in before.iter() {
                match *advice {
                    Advice::before_share => {
                        // aspectml.aml:3:17: before advice
                        before_share(program, n)?;
                    }
                }
            }
            if n < 0 {
                return Err(
                    program.raise(Exn::Fail(Str::new("negative")), "aspectml.aml:1:35"),
                );
            } else {
                if n == 0 {
                    return Err(program.raise(Exn::Div, "aspectml.aml:1:66"));
                }
                rt::floor_div(100, n, "aspectml.aml:1:66")
            }
        })();
        match attempt {
            Ok(value) => Ok(value),
            Err(failure) => {
                let value_4: bool = matches!(
                    failure.kind(),
                    rt::ErrorKind::ReturnWithoutActivation
                )
                    && {
                        let value_3: Option<Pair> = program.return_target.clone();
                        let value_2: Option<Pair> = Some(pair);
                        value_3 == value_2
                    };
                if value_4 {
                    Ok(program.returned)
                } else {
                    return Err(failure);
                }
            }
        }
    }

    fn watch(program: &Program) {
        let advice: (List<Pair>, Advice) = (
            List::from([Pair::share]),
            Advice::before_share,
        );
        program.before_share.append(advice.1);
    }

    // Advice, declared at aspectml.aml:3:17.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn before_share(program: &mut Program, n: i64) -> Outcome<()> {
        program.calls = rt::add(program.calls, 1, "aspectml.aml:4:22")?;
        if n == 0 {
            program.return_target = Some(Pair::share);
            program.returned = 0;
            return Err(
                rt::Error::at(
                    rt::ErrorKind::ReturnWithoutActivation,
                    "aspectml.aml:4:41",
                ),
            );
        }
        Ok(())
    }

    fn report(program: &mut Program) -> Outcome<Str> {
        Ok(
            Str::concat(
                &[
                    &rt::placed(
                        basis_String::substring(program, &Str::new("calls: "), 0, 6),
                        "aspectml.aml:5:17",
                    )?,
                    &basis_String::str(
                        rt::placed(
                            basis_Char::chr(
                                program,
                                rt::add(48, program.calls, "aspectml.aml:5:67")?,
                            ),
                            "aspectml.aml:5:59",
                        )?,
                    ),
                ],
            ),
        )
    }

    // The host's way in, exported at aspectml.aml:7:8.
    fn export_share(program: &mut Program, argument: i64) -> Outcome<i64> {
        share(program, argument)
    }

    // The host's way in, exported at aspectml.aml:7:15.
    fn export_watch(program: &Program, argument: ()) {
        watch(program);
    }

    // The host's way in, exported at aspectml.aml:7:22.
    fn export_report(program: &mut Program, argument: ()) -> Outcome<Str> {
        report(program)
    }

    mod basis_Char {
        use super::*;

        pub(super) fn chr(program: &mut Program, n: i64) -> Outcome<u8> {
            if n < 0 || n > 255 {
                return Err(program.raise(Exn::Chr, ""));
            } else {
                Ok(Str::byte(n))
            }
        }
    }

    mod basis_String {
        use super::*;

        pub(super) fn str(c: u8) -> Str {
            Str::implode(&List::from([c]))
        }

        pub(super) fn substring(
            program: &mut Program,
            s: &Str,
            i: i64,
            n: i64,
        ) -> Outcome<Str> {
            let value: bool = i < 0 || n < 0 || n > rt::sub(s.size(), i, "")?;
            if value {
                return Err(program.raise(Exn::Subscript, ""));
            } else {
                Ok(s.slice(i, n))
            }
        }
    }

    #[derive(Clone)]
    enum Exn {
        Overflow,
        Div,
        Fail(Str),
        Subscript,
        Chr,
    }

    impl Exn {
        fn name(&self) -> &'static str {
            match self {
                Exn::Overflow => "Overflow",
                Exn::Div => "Div",
                Exn::Fail(..) => "Fail",
                Exn::Subscript => "Subscript",
                Exn::Chr => "Chr",
            }
        }
    }

    // The control-flow pairs.
    #[derive(Clone, PartialEq)]
    enum Pair {
        share,
    }

    impl Pair {
        fn name(&self) -> &'static str {
            match self {
                Pair::share => "share",
            }
        }
    }

    // The bodies of advice, with what each has captured.
    #[derive(Clone)]
    enum Advice {
        before_share,
    }

    // The argument in a frame of the stack.
    #[derive(Clone)]
    enum Argument {
        Unread,
    }

    impl Program<'_> {
        #[cold]
        fn raise(&mut self, exception: Exn, place: rt::Place) -> rt::Error {
            if matches!(exception, Exn::Overflow) {
                return rt::Error::at(rt::ErrorKind::Overflow, place);
            }
            let message = match &exception {
                Exn::Fail(message) => Some(message.text().into_owned()),
                _ => None,
            };
            let error = rt::Error::raised(exception.name(), message).placed(place);
            self.raised = Some(exception);
            error
        }

        fn caught(&self, failure: &rt::Error) -> Option<Exn> {
            match failure.kind() {
                rt::ErrorKind::Exception => self.raised.clone(),
                rt::ErrorKind::Overflow => Some(Exn::Overflow),
                _ => None,
            }
        }
    }

    pub(super) mod host {
        /// One instance of the program. It shares no state with any other, and outlives its errors.
        pub struct Program<'io> {
            pub(super) state: super::Program<'io>,
            pub(super) stack_budget: usize,
        }
    }

    impl<'io> host::Program<'io> {
        /// Makes an instance, which runs the program's declarations or its main body.
        pub fn new(
            input: impl ::std::io::Read + Send + 'io,
            output: impl ::std::io::Write + Send + 'io,
        ) -> Result<Self, rt::Error> {
            Self::with_stack_budget(rt::STACK_BUDGET, input, output)
        }

        /// The same, where this and each later call may take `bytes` of the caller's stack, not 1 MiB.
        pub fn with_stack_budget(
            bytes: usize,
            input: impl ::std::io::Read + Send + 'io,
            output: impl ::std::io::Write + Send + 'io,
        ) -> Result<Self, rt::Error> {
            let state = Program::new(
                rt::Io::new(input, output),
                rt::Stack::from_here(bytes),
            );
            let mut instance = Self { state, stack_budget: bytes };
            instance.call_in(|program| main(program))?;
            Ok(instance)
        }

        /// Lets each later call take `bytes` of the caller's stack. Its thread needs 1 MiB beyond that.
        pub fn set_stack_budget(&mut self, bytes: usize) {
            self.stack_budget = bytes;
        }

        fn call_in<T>(
            &mut self,
            call: impl FnOnce(&mut Program) -> Outcome<T>,
        ) -> Result<T, rt::Error> {
            self.state.stack = rt::Stack::from_here(self.stack_budget);
            let outcome = call(&mut self.state);
            self.state.io.finish(outcome)
        }

        /// Calls `share` with its advice. It is exported at `aspectml.aml:7:8`.
        pub fn share(&mut self, n: i64) -> Result<i64, rt::Error> {
            self.call_in(|program| export_share(program, n))
        }

        /// Calls `watch` with its advice. It is exported at `aspectml.aml:7:15`.
        pub fn watch(&mut self) -> Result<(), rt::Error> {
            self.call_in(|program| Ok(export_watch(program, ())))
        }

        /// Calls `report` with its advice. It is exported at `aspectml.aml:7:22`.
        pub fn report(&mut self) -> Result<String, rt::Error> {
            let result = self.call_in(|program| export_report(program, ()))?;
            Ok(result.text().into_owned())
        }
    }

    impl<'io> ::std::fmt::Debug for host::Program<'io> {
        fn fmt(&self, f: &mut ::std::fmt::Formatter<'_>) -> ::std::fmt::Result {
            f.debug_struct("Program").finish_non_exhaustive()
        }
    }
}
