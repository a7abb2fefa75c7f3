// Woven by weave 0.1.0 from files.ptol, policy.ptol. Do not edit.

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
    use ::std::rc::Rc;
    use ::weave_runtime::{self as rt, Outcome, Text};

    const _: () = assert!(
        rt::INTERFACE == 1,
        "this was woven by weave 0.1.0, for another weave-runtime: weave it again, or use that version",
    );

    struct Program<'io> {
        io: Box<rt::Io<'io>>,
        stack: rt::Stack,
        registered_policy: Option<Rc<Policy>>,
    }

    // What is known of the join points under way.
    #[derive(Clone, Copy)]
    struct Flow<'t> {
        in_plugin: bool,
        plugin_author: &'t Text,
    }

    type Thunk<'t, T> = &'t dyn Fn(&Program, &Flow) -> Outcome<T>;

    impl<'io> Program<'io> {
        fn new(io: rt::Io<'io>, stack: rt::Stack) -> Self {
            Program {
                io: Box::new(io),
                stack,
                registered_policy: None,
            }
        }
    }

    pub(super) fn start(io: rt::Io) -> Outcome<()> {
        let run = |stack| {
            let program = &mut Program::new(io, stack);
            let outcome = main(
                program,
                &Flow {
                    in_plugin: false,
                    plugin_author: &Text::Literal(""),
                },
            );
            program.io.finish(outcome)
        };
        rt::on_deep_stack(256, run)
    }

    #[inline]
    fn main(program: &mut Program, flow: &Flow) -> Outcome<()> {
        let object = Rc::new(Policy {});
        program.registered_policy = Some(object.clone());
        let store = Rc::new(Store {});
        Host_::load(
            program,
            &Rc::new(Host_ {}),
            &Some(Rc::new(Cleaner {})),
            &Text::Literal("a stranger"),
            &Some(store.clone()),
        )?;
        let condition = Store::delete(program, flow, &store, &Text::Literal("thesis"))?;
        writeln!(program.io, "{}", condition)?;
        Ok(())
    }

    // Runs the handlers of the event type `Delete` at files.ptol:2:16.
    fn announce_delete(
        program: &Program,
        flow: &Flow,
        path: &Text,
        body: Thunk<bool>,
    ) -> Outcome<bool> {
        let in_plugin = flow.in_plugin;
        let plugin_author = flow.plugin_author.clone();
        let registered_policy = &program.registered_policy;
        if in_plugin {
            // policy.ptol:8:3: around advice
            Policy::guard(
                program,
                flow,
                registered_policy.as_ref().unwrap(),
                body,
                path,
                &plugin_author,
            )
        } else {
            body(program, flow)
        }
    }

    struct Store {}

    impl rt::Instance for Store {}

    impl Store {
        fn delete(
            program: &Program,
            flow: &Flow,
            _this: &Rc<Store>,
            path: &Text,
        ) -> Outcome<bool> {
            // files.ptol:7:5: advised event `Delete`
            announce_delete(
                program,
                flow,
                path,
                &|program, _| {
                    writeln!(program.io, "deleted {}", path)?;
                    Ok(true)
                },
            )
        }
    }

    struct Cleaner {}

    impl rt::Instance for Cleaner {}

    impl Cleaner {
        fn run(
            program: &Program,
            flow: &Flow,
            _this: &Rc<Cleaner>,
            store: &Option<Rc<Store>>,
        ) -> Outcome<()> {
            let _ = Store::delete(
                program,
                flow,
                rt::non_null(store.as_ref(), "files.ptol:13:11")?,
                &Text::Literal("cache"),
            )?;
            if !Store::delete(
                program,
                flow,
                rt::non_null(store.as_ref(), "files.ptol:14:16")?,
                &Text::Literal("thesis"),
            )? {
                writeln!(program.io, "could not delete the thesis")?;
            }
            Ok(())
        }
    }

    struct Host_ {}

    impl rt::Instance for Host_ {}

    impl Host_ {
        fn load(
            program: &Program,
            _this: &Rc<Host_>,
            plugin: &Option<Rc<Cleaner>>,
            author: &Text,
            store: &Option<Rc<Store>>,
        ) -> Outcome<()> {
            let inner_flow = &Flow {
                in_plugin: true,
                plugin_author: author,
            };
            Cleaner::run(
                program,
                inner_flow,
                rt::non_null(plugin.as_ref(), "files.ptol:20:27")?,
                store,
            )?;
            Ok(())
        }
    }

    struct Policy {}

    impl rt::Instance for Policy {}

    impl Policy {
        fn guard(
            program: &Program,
            flow: &Flow,
            _this: &Rc<Policy>,
            next: Thunk<bool>,
            path: &Text,
            author: &Text,
        ) -> Outcome<bool> {
            if *path == Text::Literal("cache") {
                return next(program, flow);
            }
            writeln!(program.io, "vetoed: a plug-in by {} tried to delete {}", author, path)?;
            Ok(false)
        }
    }
}
