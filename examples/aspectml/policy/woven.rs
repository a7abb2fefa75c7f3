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
#[allow(dead_code, nonstandard_style, clippy::all)]
#[allow(
    unused_assignments,
    unused_comparisons,
    unused_imports,
    unused_mut,
    unused_variables
)]
mod weave_program {
    use ::weave_runtime::{self as rt, Frames, List, Outcome, Str};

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
        System_untrusted: List<Pair>,
        System_privileged: List<Pair>,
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
                System_untrusted: List::NIL,
                System_privileged: List::NIL,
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
        rt::on_deep_stack(8, run)
    }

    #[inline]
    fn main(program: &mut Program, flow: &Flow) -> Outcome<()> {
        program.System_untrusted = List::from([Pair::runPlugin]);
        program.System_privileged = List::from([Pair::clearTemporary]);
        System::delete(program, flow, &Str::new("draft.txt"))?;
        if let Err(failure) = System::runPlugin_plugin(program, flow) {
            match program.caught(&failure) {
                Some(Exn::Denied(what)) => program.io.print(&[b"denied: ", &what, b"\n"])?,
                _ => return Err(failure),
            }
        }
        Ok(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn inspect(
        program: &mut Program,
        path: &Str,
        stack: &Frames<(Pair, Argument)>,
    ) -> Outcome<()> {
        if let Some((frame, callers)) = stack.split() {
            match program.System_privileged.find(&frame.0) {
                Some(_) => {}
                _ => {
                    match program.System_untrusted.find(&frame.0) {
                        Some(p) => {
                            return raise(
                                program,
                                Exn::Denied(
                                    Str::concat(&[path, b", under ", &Str::new(p.name())]),
                                ),
                                "2-policy.aml:8:43",
                            );
                        }
                        _ => inspect_further(program, path, callers)?,
                    }
                }
            }
        }
        Ok(())
    }

    // `inspect`, from its second frame on. That is declared at 2-policy.aml:4:5.
    fn inspect_further(
        program: &mut Program,
        path: &Str,
        mut stack: &Frames<(Pair, Argument)>,
    ) -> Outcome<()> {
        while let Some((frame, callers)) = stack.split() {
            match program.System_privileged.find(&frame.0) {
                Some(_) => return Ok(()),
                _ => {
                    match program.System_untrusted.find(&frame.0) {
                        Some(p) => {
                            return raise(
                                program,
                                Exn::Denied(
                                    Str::concat(&[path, b", under ", &Str::new(p.name())]),
                                ),
                                "2-policy.aml:8:43",
                            );
                        }
                        _ => stack = callers,
                    }
                }
            }
        }
        Ok(())
    }

    // Advice, declared at 2-policy.aml:11:14.
    fn policy(
        program: &mut Program,
        path: &Str,
        stack: &Frames<(Pair, Argument)>,
    ) -> Outcome<()> {
        inspect(program, path, stack)
    }

    fn plugin(program: &mut Program, flow: &Flow) -> Outcome<()> {
        System::clearTemporary(program, flow)?;
        System::delete(program, flow, &Str::new("accounts.db"))
    }

    mod System {
        use super::*;

        pub(super) fn delete(program: &mut Program, flow: &Flow, path: &Str) -> Outcome<()> {
            // 1-system.aml:10:12: advised entry of `System.delete`
            let callers = flow.stack;
            // 2-policy.aml:11:14: before advice
            super::policy(program, path, callers)?;
            program.io.print(&[b"deleted ", path, b"\n"])?;
            Ok(())
        }

        pub(super) fn runPlugin_plugin(program: &mut Program, flow: &Flow) -> Outcome<()> {
            let inner_flow = &Flow {
                stack: &Frames::Push((Pair::runPlugin, Argument::Unread), flow.stack),
            };
            super::plugin(program, inner_flow)?;
            Ok(())
        }

        pub(super) fn clearTemporary(program: &mut Program, flow: &Flow) -> Outcome<()> {
            let inner_flow = &Flow {
                stack: &Frames::Push((Pair::clearTemporary, Argument::Unread), flow.stack),
            };
            delete(program, inner_flow, &Str::new("scratch.tmp"))?;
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

    // The argument in a frame of the stack.
    #[derive(Clone)]
    enum Argument {
        Unread,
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

    #[inline]
    fn raise<T>(program: &mut Program, exception: Exn, place: rt::Place) -> Outcome<T> {
        program.signal.send(Some(exception), place)
    }

    impl Program<'_> {
        #[inline]
        fn caught(&self, failure: &rt::Error) -> Option<Exn> {
            match failure.kind() {
                rt::ErrorKind::Exception => self.signal.exception.clone(),
                rt::ErrorKind::Overflow => Some(Exn::Overflow),
                _ => None,
            }
        }

        fn describe(exception: &Exn) -> rt::Error {
            match exception {
                Exn::Overflow => rt::Error::at(rt::ErrorKind::Overflow, ""),
                _ => {
                    rt::Error::raised(exception.name(), None)
                        .with_value(|| Some(rt::Sketch::sketch(exception)))
                }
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
