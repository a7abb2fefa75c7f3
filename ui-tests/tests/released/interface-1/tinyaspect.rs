// Woven by weave 0.1.0 from tinyaspect.tiny. Do not edit.

/// Runs the whole program, on a stack of its own, where it calls `host`.
///
/// # Errors
/// The failure of the program, of `host`, or of `input` or `output`. What it wrote is kept.
#[allow(dead_code)]
pub fn run<H>(
    host: H,
    input: impl ::std::io::Read + ::std::marker::Send,
    output: impl ::std::io::Write + ::std::marker::Send,
) -> ::std::result::Result<(), ::weave_runtime::Failure<H::Error>>
where
    H: self::Host + ::std::marker::Send,
    H::Error: ::std::marker::Send,
{
    let run = |bytes| {
        self::Program::with_stack_budget(bytes, host, input, output)
            .map(::std::mem::drop)
    };
    ::weave_runtime::hosted_on_deep_stack(256, run)
}

#[allow(unused_imports)]
pub use self::weave_program::{Host, host::Program};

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

    struct Program<'io, H: ?Sized = dyn Calls + 'io> {
        io: Box<rt::Io<'io>>,
        stack: rt::Stack,
        host: H,
    }

    impl<'io, H> Program<'io, H> {
        fn new(io: rt::Io<'io>, stack: rt::Stack, host: H) -> Self {
            Program {
                io: Box::new(io),
                stack,
                host,
            }
        }
    }

    #[inline]
    fn main(program: &mut Program) -> Outcome<()> {
        // tinyaspect.tiny:4:32: advised call of `sum`
        let value: Str = Str::from_int(
            rt::neg(around_sum(program, &List::from([1, 2]))?, "tinyaspect.tiny:4:30")?,
        );
        program.io.print(&[&value, b"\n"])?;
        Ok(())
    }

    #[inline]
    fn record(program: &mut Program, argument: &(Str, List<i64>)) -> Outcome<()> {
        Calls::record(
            &mut program.host,
            &program.io,
            argument.0.clone(),
            argument.1.clone(),
        )?;
        Ok(())
    }

    fn sum(program: &mut Program, numbers: &List<i64>) -> Outcome<i64> {
        match numbers.split() {
            None => Ok(0),
            Some(&rt::Cons(first, ref rest)) => {
                // tinyaspect.tiny:2:89: advised call of `sum`
                rt::add(first, around_sum(program, rest)?, "tinyaspect.tiny:2:87")
            }
        }
    }

    // Advice on `sum`, declared at tinyaspect.tiny:3:1.
    fn around_sum(program: &mut Program, numbers: &List<i64>) -> Outcome<i64> {
        program.stack.check("tinyaspect.tiny:3:1")?;
        record(program, &(Str::new("sum"), numbers.clone()))?;
        sum(program, numbers)
    }

    // The host's way in, exported at tinyaspect.tiny:5:8.
    fn export_sum(program: &mut Program, argument: &List<i64>) -> Outcome<i64> {
        // tinyaspect.tiny:5:8: advised call of `sum`
        around_sum(program, argument)
    }

    pub(super) mod host {
        /// One instance of the program. It shares no state with any other, and outlives its errors.
        pub struct Program<'io, H: super::Host + 'io> {
            pub(super) state: super::Program<'io, super::Link<H>>,
            pub(super) stack_budget: usize,
        }
    }

    impl<'io, H: Host + 'io> host::Program<'io, H> {
        /// Makes an instance, which runs the program's declarations or its main body.
        pub fn new(
            host: H,
            input: impl ::std::io::Read + Send + 'io,
            output: impl ::std::io::Write + Send + 'io,
        ) -> Result<Self, rt::Failure<H::Error>> {
            Self::with_stack_budget(rt::STACK_BUDGET, host, input, output)
        }

        /// The same, where this and each later call may take `bytes` of the caller's stack, not 1 MiB.
        pub fn with_stack_budget(
            bytes: usize,
            host: H,
            input: impl ::std::io::Read + Send + 'io,
            output: impl ::std::io::Write + Send + 'io,
        ) -> Result<Self, rt::Failure<H::Error>> {
            let state = Program::new(
                rt::Io::new(input, output),
                rt::Stack::from_here(bytes),
                Link {
                    host,
                    relay: rt::Relay::default(),
                },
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
        ) -> Result<T, rt::Failure<H::Error>> {
            self.state.stack = rt::Stack::from_here(self.stack_budget);
            let outcome = call(&mut self.state);
            self.state
                .io
                .finish(outcome)
                .map_err(|error| self.state.host.relay.blame(error))
        }

        /// The host that the instance was made with.
        pub fn host(&self) -> &H {
            &self.state.host.host
        }

        /// The host, to change it.
        pub fn host_mut(&mut self) -> &mut H {
            &mut self.state.host.host
        }

        /// Calls `sum` with its advice. It is exported at `tinyaspect.tiny:5:8`.
        pub fn sum(&mut self, numbers: &[i64]) -> Result<i64, rt::Failure<H::Error>> {
            let numbers = List::copy(numbers, |it| *it);
            self.call_in(|program| export_sum(program, &numbers))
        }
    }

    impl<'io, H: Host + 'io> ::std::fmt::Debug for host::Program<'io, H> {
        fn fmt(&self, f: &mut ::std::fmt::Formatter<'_>) -> ::std::fmt::Result {
            f.debug_struct("Program").finish_non_exhaustive()
        }
    }

    /// The functions that the program declares `extern`.
    pub trait Host {
        /// What a function fails with. The program cannot handle that, and its caller gets it back.
        type Error;

        /// `record`, which is declared at `tinyaspect.tiny:1:12`.
        fn record(
            &mut self,
            argument: &str,
            argument_2: &[i64],
        ) -> Result<(), Self::Error>;
    }

    impl<H: Host + ?Sized> Host for &mut H {
        type Error = H::Error;

        fn record(
            &mut self,
            argument: &str,
            argument_2: &[i64],
        ) -> Result<(), Self::Error> {
            <H as Host>::record(self, argument, argument_2)
        }
    }

    trait Calls {
        fn record(
            &mut self,
            io: &rt::Io,
            argument: Str,
            argument_2: List<i64>,
        ) -> Outcome<()>;
    }

    struct Link<H: Host> {
        host: H,
        relay: rt::Relay<H::Error>,
    }

    impl<H: Host> Calls for Link<H> {
        fn record(
            &mut self,
            io: &rt::Io,
            argument: Str,
            argument_2: List<i64>,
        ) -> Outcome<()> {
            io.flush()?;
            let argument = argument.text().into_owned();
            let argument_2 = argument_2.iter().map(|it| *it).collect::<Vec<_>>();
            let result = <H as Host>::record(&mut self.host, &argument, &argument_2);
            self.relay.pass(result)
        }
    }
}
