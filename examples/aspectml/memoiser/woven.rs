// Woven by weave 0.1.0 from memoiser.aml. Do not edit.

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
        signal: rt::Signal<Exn>,
        recall_answers: ListTupleNumberCell,
        recall_asked: Ref<List<(i64, i64)>>,
        learn_answers: ListTupleNumberCell,
        learn_asked: Ref<List<(i64, i64)>>,
        pool: rt::Pool,
    }

    impl<'io> Program<'io> {
        fn new(io: rt::Io<'io>, stack: rt::Stack) -> Self {
            Program {
                io: Box::new(io),
                stack,
                signal: rt::Signal::NONE,
                recall_answers: Ref::new(List::NIL),
                recall_asked: Ref::new(List::NIL),
                learn_answers: Ref::new(List::NIL),
                learn_asked: Ref::new(List::NIL),
                pool: rt::Pool,
            }
        }
    }

    pub(super) fn start(io: rt::Io) -> Outcome<()> {
        let run = |stack| {
            let program = &mut Program::new(io, stack);
            let outcome = main(program);
            program
                .io
                .finish(outcome)
                .map_err(|failure| program.signal.unhandled(failure, Program::describe))
        };
        rt::on_deep_stack(512, run)
    }

    #[inline]
    fn main(program: &mut Program) -> Outcome<()> {
        memoise(program, &Pair::paths);
        let text = Str::from_int(paths(program, (25, 25))?);
        program.io.print(&[&text, b"\n"])?;
        Ok(())
    }

    fn memoise(program: &mut Program, pair: &Pair) {
        let answers: ListTupleNumberCell = Ref::new(List::NIL);
        let asked: Ref<List<(i64, i64)>> = Ref::new(List::NIL);
        let recall = (
            List::from([pair.clone()]),
            Advice::recall(answers.clone(), asked.clone()),
        );
        let learn = (List::from([pair.clone()]), Advice::learn(answers, asked));
        let Advice::recall(answers, asked) = &recall.1 else { unreachable!() };
        program.recall_answers = answers.clone();
        program.recall_asked = asked.clone();
        let Advice::learn(answers, asked) = &learn.1 else { unreachable!() };
        program.learn_answers = answers.clone();
        program.learn_asked = asked.clone();
    }

    // Advice, declared at memoiser.aml:8:7.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn recall(
        answers: &ListTupleNumberCell,
        asked: &Ref<List<(i64, i64)>>,
        _p: &Pair,
        question: (i64, i64),
    ) -> Option<i64> {
        match basis_List::find_fn_in_recall(question, &answers.get()) {
            Some(tuple) => {
                let answer = tuple.1;
                return Some(answer);
            }
            None => asked.set(List::cons(question, asked.get())),
        }
        None
    }

    // Advice, declared at memoiser.aml:13:7.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn learn(
        program: &mut Program,
        answers: &ListTupleNumberCell,
        asked: &Ref<List<(i64, i64)>>,
        answer: i64,
    ) -> Outcome<()> {
        let list = List::cons(
            (rt::placed(basis::hd(program, &asked.get()), "memoiser.aml:14:22")?, answer),
            answers.get(),
        );
        answers.set(list);
        asked.set(rt::placed(basis::tl(program, &asked.get()), "memoiser.aml:14:65")?);
        Ok(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn paths(program: &mut Program, tuple: (i64, i64)) -> Outcome<i64> {
        // memoiser.aml:20:11: advised entry of `paths`
        // memoiser.aml:8:7: before advice
        if let Some(answer) = recall(
            &program.recall_answers,
            &program.recall_asked,
            &Pair::paths,
            tuple,
        ) {
            return Ok(answer);
        }
        let result: i64 = if tuple.0 == 0 || tuple.1 == 0 {
            1
        } else {
            paths_recursion(program, tuple)?
        };
        // memoiser.aml:13:7: after advice
        learn(
            program,
            &program.learn_answers.clone(),
            &program.learn_asked.clone(),
            result,
        )?;
        Ok(result)
    }

    // The branch of `paths` that recurses. That is declared at memoiser.aml:20:11.
    #[inline(never)]
    fn paths_recursion(program: &mut Program, tuple: (i64, i64)) -> Outcome<i64> {
        program.stack.check("memoiser.aml:20:11")?;
        let width = tuple.0;
        let height = tuple.1;
        rt::add(
            paths(program, (rt::sub(width, 1, "memoiser.aml:22:42")?, height))?,
            paths(program, (width, rt::sub(height, 1, "memoiser.aml:22:78")?))?,
            "memoiser.aml:22:55",
        )
    }

    mod basis {
        use super::*;

        #[inline]
        pub(super) fn hd(program: &mut Program, list: &List<(i64, i64)>) -> Outcome<(i64, i64)> {
            match list.split() {
                Some(Cons(x, _)) => Ok(*x),
                None => raise(program, Exn::Empty, ""),
            }
        }

        #[inline]
        pub(super) fn tl(
            program: &mut Program,
            list: &List<(i64, i64)>,
        ) -> Outcome<List<(i64, i64)>> {
            match list.split() {
                Some(Cons(_, rest)) => Ok(rest.clone()),
                None => raise(program, Exn::Empty, ""),
            }
        }
    }

    mod basis_List {
        use super::*;

        #[inline]
        pub(super) fn find_fn_in_recall(
            question: (i64, i64),
            mut list: &List<((i64, i64), i64)>,
        ) -> Option<((i64, i64), i64)> {
            while let Some(Cons(x, rest)) = list.split() {
                let known = x.0;
                if known == question {
                    return Some(*x);
                }
                list = rest;
            }
            None
        }
    }

    type ListTupleNumberCell = Ref<List<((i64, i64), i64)>>;

    // The control-flow pairs.
    #[derive(Clone, PartialEq)]
    enum Pair {
        paths,
    }

    // The bodies of advice, with what each has captured.
    #[derive(Clone)]
    enum Advice {
        recall(ListTupleNumberCell, Ref<List<(i64, i64)>>),
        learn(ListTupleNumberCell, Ref<List<(i64, i64)>>),
    }

    #[derive(Clone)]
    enum Exn {
        Empty,
    }

    impl Exn {
        fn name(&self) -> &'static str {
            match self {
                Exn::Empty => "Empty",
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
