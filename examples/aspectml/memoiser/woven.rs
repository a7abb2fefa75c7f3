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
        recall_answers: Ref<List<((i64, i64), i64)>>,
        recall_asked: Ref<List<(i64, i64)>>,
        learn_answers: Ref<List<((i64, i64), i64)>>,
        learn_asked: Ref<List<(i64, i64)>>,
        return_target: Option<Pair>,
        returned: i64,
    }

    impl<'io> Program<'io> {
        fn new(io: rt::Io<'io>, stack: rt::Stack) -> Self {
            Program {
                io: Box::new(io),
                stack,
                raised: None,
                recall_answers: Ref::new(List::NIL),
                recall_asked: Ref::new(List::NIL),
                learn_answers: Ref::new(List::NIL),
                learn_asked: Ref::new(List::NIL),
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
        rt::on_deep_stack(512, run)
    }

    #[inline]
    fn main(program: &mut Program) -> Outcome<()> {
        memoise(program, &Pair::paths);
        let value: Str = Str::from_int(paths(program, (25, 25))?);
        program.io.print(&[&value, b"\n"])?;
        Ok(())
    }

    #[inline]
    fn call_int_int_int_to_bool(
        closure: &Fn_int_int_int_to_bool,
        argument: ((i64, i64), i64),
    ) -> bool {
        match *closure {
            Fn_int_int_int_to_bool::anonymous(question) => {
                anonymous(question, argument.0, argument.1)
            }
        }
    }

    fn memoise(program: &mut Program, pair: &Pair) {
        let answers: Ref<List<((i64, i64), i64)>> = Ref::new(List::NIL);
        let asked: Ref<List<(i64, i64)>> = Ref::new(List::NIL);
        let recall_2: (List<Pair>, Advice) = (
            List::from([pair.clone()]),
            Advice::recall(answers.clone(), asked.clone()),
        );
        let learn_2: (List<Pair>, Advice) = (
            List::from([pair.clone()]),
            Advice::learn(answers, asked),
        );
        match recall_2.1 {
            Advice::recall(ref answers_2, ref asked_2) => {
                program.recall_answers = answers_2.clone();
                program.recall_asked = asked_2.clone();
            }
            _ => unreachable!(),
        }
        match learn_2.1 {
            Advice::learn(ref answers_3, ref asked_3) => {
                program.learn_answers = answers_3.clone();
                program.learn_asked = asked_3.clone();
            }
            _ => unreachable!(),
        }
    }

    // Advice, declared at memoiser.aml:8:7.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn recall(
        program: &mut Program,
        answers: &Ref<List<((i64, i64), i64)>>,
        asked: &Ref<List<(i64, i64)>>,
        p: &Pair,
        question: (i64, i64),
    ) -> Outcome<()> {
        let subject: Option<((i64, i64), i64)> = basis_List::find(
            &Fn_int_int_int_to_bool::anonymous(question),
            &answers.get(),
        );
        match subject {
            Some(part) => {
                let answer: i64 = part.1;
                program.return_target = Some(p.clone());
                program.returned = answer;
                return Err(
                    rt::Error::at(
                        rt::ErrorKind::ReturnWithoutActivation,
                        "memoiser.aml:10:31",
                    ),
                );
            }
            None => {
                let value: List<(i64, i64)> = List::cons(question, asked.get());
                asked.set(value);
            }
        }
        Ok(())
    }

    #[inline]
    fn anonymous(question: (i64, i64), known: (i64, i64), argument: i64) -> bool {
        known == question
    }

    // Advice, declared at memoiser.aml:13:7.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn learn(
        program: &mut Program,
        answers: &Ref<List<((i64, i64), i64)>>,
        asked: &Ref<List<(i64, i64)>>,
        answer: i64,
    ) -> Outcome<()> {
        let value: List<((i64, i64), i64)> = List::cons(
            (
                rt::placed(basis::hd(program, &asked.get()), "memoiser.aml:14:22")?,
                answer,
            ),
            answers.get(),
        );
        answers.set(value);
        asked.set(rt::placed(basis::tl(program, &asked.get()), "memoiser.aml:14:65")?);
        Ok(())
    }

    fn paths(program: &mut Program, argument: (i64, i64)) -> Outcome<i64> {
        program.stack.check("memoiser.aml:20:11")?;
        // memoiser.aml:20:11: advised entry of `paths`
        let pair: Pair = Pair::paths;
        let attempt: Outcome<i64> = (|| -> Outcome<i64> {
            // memoiser.aml:8:7: before advice
            recall(
                program,
                &program.recall_answers.clone(),
                &program.recall_asked.clone(),
                &pair,
                argument,
            )?;
            let result: i64 = if argument.0 == 0 {
                1
            } else if argument.1 == 0 {
                1
            } else {
                let width: i64 = argument.0;
                let height: i64 = argument.1;
                rt::add(
                    paths(program, (rt::sub(width, 1, "memoiser.aml:22:42")?, height))?,
                    paths(program, (width, rt::sub(height, 1, "memoiser.aml:22:78")?))?,
                    "memoiser.aml:22:55",
                )?
            };
            // memoiser.aml:13:7: after advice
            learn(
                program,
                &program.learn_answers.clone(),
                &program.learn_asked.clone(),
                result,
            )?;
            Ok(result)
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

    mod basis {
        use super::*;

        #[inline]
        pub(super) fn hd(
            program: &mut Program,
            argument: &List<(i64, i64)>,
        ) -> Outcome<(i64, i64)> {
            match argument.split() {
                Some(&rt::Cons(x, _)) => Ok(x),
                None => {
                    return Err(program.raise(Exn::Empty, ""));
                }
            }
        }

        #[inline]
        pub(super) fn tl(
            program: &mut Program,
            argument: &List<(i64, i64)>,
        ) -> Outcome<List<(i64, i64)>> {
            match argument.split() {
                Some(&rt::Cons(_, ref rest)) => Ok(rest.clone()),
                None => {
                    return Err(program.raise(Exn::Empty, ""));
                }
            }
        }
    }

    mod basis_List {
        use super::*;

        #[inline]
        pub(super) fn find(
            fits: &Fn_int_int_int_to_bool,
            argument: &List<((i64, i64), i64)>,
        ) -> Option<((i64, i64), i64)> {
            let mut fits = fits;
            let mut argument = argument;
            loop {
                return match argument.split() {
                    None => None,
                    Some(&rt::Cons(x, ref rest)) => {
                        if super::call_int_int_int_to_bool(fits, x) {
                            Some(x)
                        } else {
                            argument = rest;
                            continue;
                        }
                    }
                };
            }
        }
    }

    // The control-flow pairs.
    #[derive(Clone, PartialEq)]
    enum Pair {
        paths,
    }

    impl Pair {
        fn name(&self) -> &'static str {
            match self {
                Pair::paths => "paths",
            }
        }
    }

    // The bodies of advice, with what each has captured.
    #[derive(Clone)]
    enum Advice {
        recall(Ref<List<((i64, i64), i64)>>, Ref<List<(i64, i64)>>),
        learn(Ref<List<((i64, i64), i64)>>, Ref<List<(i64, i64)>>),
    }

    // The argument in a frame of the stack.
    #[derive(Clone)]
    enum Argument {
        Unread,
    }

    // The closures of one type, with what each has captured.
    #[derive(Clone)]
    enum Fn_int_int_int_to_bool {
        anonymous((i64, i64)),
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
