// Woven by weave 0.1.0 from network.ptol, retry.ptol. Do not edit.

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
    use ::std::cell::Cell;
    use ::std::rc::Rc;
    use ::weave_runtime::{self as rt, Outcome, Text};

    const _: () = assert!(
        rt::INTERFACE == 1,
        "this was woven by weave 0.1.0, for another weave-runtime: weave it again, or use that version",
    );

    struct Program<'io> {
        io: Box<rt::Io<'io>>,
        stack: rt::Stack,
        registered_retry: Option<Rc<Retry>>,
    }

    type Thunk<'t, T> = &'t dyn Fn(&Program) -> Outcome<T>;

    impl<'io> Program<'io> {
        fn new(io: rt::Io<'io>, stack: rt::Stack) -> Self {
            Program {
                io: Box::new(io),
                stack,
                registered_retry: None,
            }
        }
    }

    pub(super) fn start(io: rt::Io) -> Outcome<()> {
        let run = |stack| {
            let program = &mut Program::new(io, stack);
            let outcome = main(program);
            program.io.finish(outcome)
        };
        rt::on_deep_stack(256, run)
    }

    #[inline]
    fn main(program: &mut Program) -> Outcome<()> {
        let object = Rc::new(Retry {});
        program.registered_retry = Some(object.clone());
        let connection = Rc::new(Connection { sent: Cell::new(0) });
        let mut page: i64 = 1;
        while page <= 4 {
            let other_number = page;
            let number = Connection::fetch(
                program,
                &connection,
                &Text::from(format!("/page/{}", rt::copied(page))),
            )?;
            writeln!(program.io, "page {}: {}", other_number, number)?;
            page = rt::add(page, 1, "retry.ptol:17:15")?;
        }
        writeln!(program.io, "{}", connection.sent.get())?;
        Ok(())
    }

    // Runs the handlers of the event type `Request` at network.ptol:2:12.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn announce_request(program: &Program, url: &Text, body: Thunk<i64>) -> Outcome<i64> {
        let registered_retry = &program.registered_retry;
        // retry.ptol:9:3: around advice
        Retry::twice(program, registered_retry.as_ref().unwrap(), body, url)
    }

    struct Connection {
        sent: Cell<i64>,
    }

    impl rt::Instance for Connection {}

    impl Connection {
        #[cfg_attr(not(debug_assertions), inline(always))]
        fn fetch(program: &Program, this: &Rc<Connection>, url: &Text) -> Outcome<i64> {
            // network.ptol:8:5: advised event `Request`
            announce_request(
                program,
                url,
                &|_| {
                    this.sent.set(rt::add(this.sent.get(), 1, "network.ptol:9:19")?);
                    if rt::rem(this.sent.get(), 3, "network.ptol:10:16")? == 0 {
                        Ok(-1)
                    } else {
                        Ok(200)
                    }
                },
            )
        }
    }

    struct Retry {}

    impl rt::Instance for Retry {}

    impl Retry {
        #[cfg_attr(not(debug_assertions), inline(always))]
        fn twice(
            program: &Program,
            _this: &Rc<Retry>,
            attempt: Thunk<i64>,
            url: &Text,
        ) -> Outcome<i64> {
            let status = attempt(program)?;
            if status >= 0 {
                return Ok(status);
            }
            writeln!(program.io, "retrying {}", url)?;
            attempt(program)
        }
    }
}
