// Woven by weave 0.1.0 from 1-system.aml, 2-policy.aml, 3-main.aml. Do not edit.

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
    #[allow(dead_code, unused_imports, clippy::assertions_on_constants)]
    const _: () = {
        const REVISION: u32 = 1;
        {
            use rt::*;
            assert!(
                REVISION >= 2,
                "this needs revision 2 of weave-runtime: update that crate",
            )
        }
    };

    struct Program<'io> {
        io: Box<rt::Io<'io>>,
        stack: rt::Stack,
        raised: Option<Exn>,
        System_untrusted: List<Pair>,
        System_privileged: List<Pair>,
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
                System_untrusted: List::NIL,
                System_privileged: List::NIL,
            }
        }
    }

    pub(super) fn start(io: rt::Io) -> Outcome<()> {
        let run = |stack| {
            let program = &mut Program::new(io, stack);
            let outcome = main(program, &Flow { stack: &List::NIL });
            program
                .io
                .finish(outcome)
                .map_err(|error| {
                    error.with_value(|| program.raised.as_ref().map(rt::Sketch::sketch))
                })
        };
        rt::on_deep_stack(8, run)
    }

    #[inline]
    fn main(program: &mut Program, flow: &Flow) -> Outcome<()> {
        let dollardelete: Pair = Pair::delete;
        program.System_untrusted = List::from([Pair::runPlugin]);
        program.System_privileged = List::from([Pair::clearTemporary]);
        let policy_2: (List<Pair>, Advice) = (
            List::from([dollardelete]),
            Advice::policy,
        );
        System::delete(program, flow, &Str::new("draft.txt"))?;
        let attempt: Outcome<()> = (|| -> Outcome<()> {
            System::runPlugin(program, flow, &Fn_unit_to_unit::plugin)?;
            Ok(())
        })();
        match attempt {
            Ok(_) => {}
            Err(failure) => {
                match program.caught(&failure) {
                    Some(ref exception) => {
                        match *exception {
                            Exn::Denied(ref what) => {
                                program.io.print(&[b"denied: ", what, b"\n"])?;
                            }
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
        }
        Ok(())
    }

    fn call_unit_to_unit(
        program: &mut Program,
        flow: &Flow,
        closure: &Fn_unit_to_unit,
        argument: (),
    ) -> Outcome<()> {
        match *closure {
            Fn_unit_to_unit::plugin => {
                plugin(program, flow)?;
            }
        }
        Ok(())
    }

    fn inspect(
        program: &mut Program,
        path: &Str,
        stack: &List<(Pair, Argument)>,
    ) -> Outcome<()> {
        let mut path = path;
        let mut stack = stack;
        loop {
            match stack.split() {
                None => {}
                Some(&rt::Cons(ref frame, ref callers)) => {
                    match program.System_privileged.clone().find(&frame.0) {
                        Some(ref pair) => {}
                        _ => {
                            match program.System_untrusted.clone().find(&frame.0) {
                                Some(ref p) => {
                                    return Err(
                                        program
                                            .raise(
                                                Exn::Denied(
                                                    Str::concat(&[path, b", under ", &Str::new(p.name())]),
                                                ),
                                                "2-policy.aml:8:43",
                                            ),
                                    );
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

    // Advice, declared at 2-policy.aml:11:14.
    fn policy(
        program: &mut Program,
        path: &Str,
        stack: &List<(Pair, Argument)>,
    ) -> Outcome<()> {
        inspect(program, path, stack)?;
        Ok(())
    }

    fn plugin(program: &mut Program, flow: &Flow) -> Outcome<()> {
        System::clearTemporary(program, flow, ())?;
        System::delete(program, flow, &Str::new("accounts.db"))?;
        Ok(())
    }

    mod System {
        use super::*;

        pub(super) fn delete(
            program: &mut Program,
            flow: &Flow,
            path: &Str,
        ) -> Outcome<()> {
            // 1-system.aml:10:12: advised entry of `System.delete`
            let pair: Pair = Pair::delete;
            let callers: List<(Pair, Argument)> = flow.stack.clone();
            // 2-policy.aml:11:14: before advice
            super::policy(program, path, &callers)?;
            let value: List<(Pair, Argument)> = List::cons(
                (pair.clone(), Argument::Unread),
                callers.clone(),
            );
            let inner_flow = &Flow { stack: &value };
            program.io.print(&[b"deleted ", path, b"\n"])?;
            Ok(())
        }

        pub(super) fn runPlugin(
            program: &mut Program,
            flow: &Flow,
            plugin_2: &Fn_unit_to_unit,
        ) -> Outcome<()> {
            let pair: Pair = Pair::runPlugin;
            let callers: List<(Pair, Argument)> = flow.stack.clone();
            let value: List<(Pair, Argument)> = List::cons(
                (pair.clone(), Argument::Unread),
                callers.clone(),
            );
            let inner_flow = &Flow { stack: &value };
            super::call_unit_to_unit(program, inner_flow, plugin_2, ())?;
            Ok(())
        }

        pub(super) fn clearTemporary(
            program: &mut Program,
            flow: &Flow,
            argument: (),
        ) -> Outcome<()> {
            let pair: Pair = Pair::clearTemporary;
            let callers: List<(Pair, Argument)> = flow.stack.clone();
            let value: List<(Pair, Argument)> = List::cons(
                (pair.clone(), Argument::Unread),
                callers.clone(),
            );
            let inner_flow = &Flow { stack: &value };
            System::delete(program, inner_flow, &Str::new("scratch.tmp"))?;
            Ok(())
        }
    }

    // The control-flow pairs.
    #[derive(Clone, PartialEq)]
    enum Pair {
        delete,
        runPlugin,
        clearTemporary,
    }

    impl Pair {
        fn name(&self) -> &'static str {
            match self {
                Pair::delete => "delete",
                Pair::runPlugin => "runPlugin",
                Pair::clearTemporary => "clearTemporary",
            }
        }
    }

    // The bodies of advice, with what each has captured.
    #[derive(Clone)]
    enum Advice {
        policy,
    }

    // The argument in a frame of the stack.
    #[derive(Clone)]
    enum Argument {
        Unread,
    }

    // The closures of one type, with what each has captured.
    #[derive(Clone)]
    enum Fn_unit_to_unit {
        plugin,
    }

    #[derive(Clone)]
    enum Exn {
        Overflow,
        Denied(Str),
    }

    impl Exn {
        fn name(&self) -> &'static str {
            match self {
                Exn::Overflow => "Overflow",
                Exn::Denied(..) => "Denied",
            }
        }
    }

    impl Program<'_> {
        #[cold]
        fn raise(&mut self, exception: Exn, place: rt::Place) -> rt::Error {
            if matches!(exception, Exn::Overflow) {
                return rt::Error::at(rt::ErrorKind::Overflow, place);
            }
            let message = None;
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

    impl rt::Sketch for Exn {
        fn sketch_to(&self, depth: usize) -> String {
            match self {
                Self::Overflow => "Overflow".into(),
                Self::Denied(field_0) => rt::sketch_applied("Denied", field_0, depth),
            }
        }
    }
}
