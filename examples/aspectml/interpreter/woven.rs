// Woven by weave 0.1.0 from 1-syntax.aml, 2-machine.aml, 3-profiler.aml, 4-main.aml. Do not edit.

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
    use ::weave_runtime::{self as rt, Cons, Frames, List, Outcome, Ref, Shared, Str};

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
        Parser_levels: List<List<(Str, Operator)>>,
        Machine_globals: List<(Str, Value)>,
        Profiler_accounts: List<RecordCallsNameSteps>,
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
                Parser_levels: List::NIL,
                Machine_globals: List::NIL,
                Profiler_accounts: List::NIL,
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
        rt::on_deep_stack(1024, run)
    }

    #[inline]
    fn main(program: &mut Program, flow: &Flow) -> Outcome<()> {
        program.Parser_levels = List::from([
            List::from([(Str::new("<"), Operator::Less), (Str::new("=="), Operator::Equal)]),
            List::from([(Str::new(":"), Operator::Join)]),
            List::from([
                (Str::new("+"), Operator::Add),
                (Str::new("-"), Operator::Subtract),
            ]),
            List::from([
                (Str::new("*"), Operator::Multiply),
                (Str::new("/"), Operator::Divide),
            ]),
        ]);
        program.Machine_globals = List::from([
            (Str::new("first"), Value::Builtin(FnValueListToValue::anonymous)),
            (Str::new("rest"), Value::Builtin(FnValueListToValue::anonymous_2)),
            (Str::new("empty"), Value::Builtin(FnValueListToValue::anonymous_3)),
        ]);
        program.Profiler_accounts = List::NIL;
        Machine::run(
            program,
            flow,
            &Str::new(
                "def keep(test, list) =                                               if empty(list) then []                                             else (if test(first(list)) then [first(list)] else []) : keep(test, rest(list)); def sort(list) =                                                     if empty(list) then []                                             else let pivot = first(list) in                                      sort(keep(fun(x) -> x < pivot, rest(list))) : [pivot]                : sort(keep(fun(x) -> pivot - 1 < x, rest(list)));           def fib(n) = if n < 2 then n else fib(n - 1) + fib(n - 2);         show sort([fib(9), 4, 81 / 9, 4, 2 * 8]);                          show fib(1, 2);                                                    ",
            ),
        )
    }

    #[inline]
    fn call_value_list_to_value(
        program: &mut Program,
        closure: &FnValueListToValue,
        list: &List<Value>,
    ) -> Outcome<Value> {
        match closure {
            FnValueListToValue::anonymous => Machine::anonymous(program, list),
            FnValueListToValue::anonymous_2 => Machine::anonymous_2(program, list),
            FnValueListToValue::anonymous_3 => Machine::anonymous_3(program, list),
        }
    }

    mod Lexer {
        use super::*;

        #[inline]
        pub(super) fn span_isdigit(chars: List<u8>) -> (Str, List<u8>) {
            go_isdigit(List::NIL, chars)
        }

        #[inline]
        pub(super) fn span_fn_in_scan(chars: List<u8>) -> (Str, List<u8>) {
            go_fn_in_scan(List::NIL, chars)
        }

        #[inline]
        pub(super) fn span_isalphanum(chars: List<u8>) -> (Str, List<u8>) {
            go_isalphanum(List::NIL, chars)
        }

        #[inline]
        pub(super) fn go_isdigit(mut taken: List<u8>, mut list: List<u8>) -> (Str, List<u8>) {
            while let Some(Cons(c, _)) = list.split() {
                if !c.is_ascii_digit() {
                    return (Str::implode(&taken.reversed()), list);
                }
                let (c, rest) = list.uncons();
                (taken, list) = (List::cons(c, taken), rest);
            }
            (Str::implode(&taken.reversed()), List::NIL)
        }

        #[inline]
        pub(super) fn go_fn_in_scan(mut taken: List<u8>, mut list: List<u8>) -> (Str, List<u8>) {
            while let Some(Cons(c, _)) = list.split() {
                if *c == b'\n' {
                    return (Str::implode(&taken.reversed()), list);
                }
                let (c, rest) = list.uncons();
                (taken, list) = (List::cons(c, taken), rest);
            }
            (Str::implode(&taken.reversed()), List::NIL)
        }

        #[inline]
        pub(super) fn go_isalphanum(mut taken: List<u8>, mut list: List<u8>) -> (Str, List<u8>) {
            while let Some(Cons(c, _)) = list.split() {
                if !c.is_ascii_alphanumeric() {
                    return (Str::implode(&taken.reversed()), list);
                }
                let (c, rest) = list.uncons();
                (taken, list) = (List::cons(c, taken), rest);
            }
            (Str::implode(&taken.reversed()), List::NIL)
        }

        pub(super) fn tokens(program: &mut Program, text: &Str) -> Outcome<List<Token>> {
            scan(program, text.explode(), List::NIL)
        }

        pub(super) fn scan(
            program: &mut Program,
            mut chars: List<u8>,
            mut found: List<Token>,
        ) -> Outcome<List<Token>> {
            'again: loop {
                'next_1: {
                    match chars.split() {
                        None => return Ok(found.reversed()),
                        Some(Cons(b'#', rest)) => {
                            chars = span_fn_in_scan(rest.clone()).1;
                            continue 'again;
                        }
                        Some(Cons(b'-', rest)) => {
                            let Some(Cons(b'>', rest)) = rest.split() else { break 'next_1 };
                            (chars, found) = (
                                rest.clone(),
                                List::cons(Token::Sign(Str::new("->")), found),
                            );
                            continue 'again;
                        }
                        Some(Cons(b'=', rest)) => {
                            let Some(Cons(b'=', rest)) = rest.split() else { break 'next_1 };
                            (chars, found) = (
                                rest.clone(),
                                List::cons(Token::Sign(Str::new("==")), found),
                            );
                            continue 'again;
                        }
                        Some(_) => break 'next_1,
                    }
                }
                match chars.split() {
                    Some(Cons(c, rest)) => {
                        let c = *c;
                        if basis::isSpace(c) {
                            chars = rest.clone();
                        } else if c.is_ascii_digit() {
                            let (digits, rest) = span_isdigit(chars);
                            let next_found = List::cons(
                                Token::Integer(
                                    rt::placed(
                                        basis_Option::valOf(
                                            program,
                                            rt::placed(
                                                basis_Int::start_(&digits, 0),
                                                "1-syntax.aml:45:46",
                                            )?,
                                        ),
                                        "1-syntax.aml:45:39",
                                    )?,
                                ),
                                found,
                            );
                            (chars, found) = (rest, next_found);
                        } else if c.is_ascii_alphabetic() {
                            let (word, rest) = span_isalphanum(chars);
                            (chars, found) = (rest, List::cons(Token::Word(word), found));
                        } else if Str::new("+-*/<=:,;()[]").has(c) {
                            let next_found = List::cons(
                                Token::Sign(Str::implode(&List::from([c]))),
                                found,
                            );
                            (chars, found) = (rest.clone(), next_found);
                        } else {
                            return raise(program, Exn::Unexpected(c), "1-syntax.aml:50:18");
                        }
                    }
                    _ => unreachable!(),
                }
            }
        }

        #[inline]
        pub(super) fn describe(token: &Token) -> Str {
            match token {
                Token::Integer(n) => Str::from_int(*n),
                Token::Word(word) => word.clone(),
                Token::Sign(sign) => sign.clone(),
            }
        }
    }

    mod Machine {
        use super::*;

        pub(super) fn show(program: &Program, value: &Value) -> Outcome<Str> {
            program.stack.check("2-machine.aml:16:7")?;
            match value {
                Value::Int(n) => Ok(Str::from_int(*n)),
                Value::Bool(b) => Ok(basis::boolToString(*b)),
                Value::Items(items) => {
                    let parts = basis_List::map_show(program, items, List::NIL)?;
                    Ok(Str::concat(&[b"[", &Str::join_with(&Str::new(", "), &parts), b"]"]))
                }
                _ => Ok(Str::new("a function")),
            }
        }

        #[inline]
        pub(super) fn anonymous(program: &mut Program, list: &List<Value>) -> Outcome<Value> {
            'next_1: {
                let Some(Cons(Value::Items(other_list), list)) = list.split() else {
                    break 'next_1
                };
                let (Some(Cons(x, _)), None) = (other_list.split(), list.split()) else {
                    break 'next_1
                };
                return Ok(x.clone());
            }
            raise(program, Exn::Stuck(Str::new("first needs an item")), "2-machine.aml:22:57")
        }

        #[inline]
        pub(super) fn anonymous_2(program: &mut Program, list: &List<Value>) -> Outcome<Value> {
            'next_1: {
                let Some(Cons(Value::Items(other_list), list)) = list.split() else {
                    break 'next_1
                };
                let (Some(Cons(_, xs)), None) = (other_list.split(), list.split()) else {
                    break 'next_1
                };
                return Ok(Value::Items(xs.clone()));
            }
            raise(program, Exn::Stuck(Str::new("rest needs an item")), "2-machine.aml:23:64")
        }

        #[inline]
        pub(super) fn anonymous_3(program: &mut Program, list: &List<Value>) -> Outcome<Value> {
            'next_1: {
                let Some(Cons(Value::Items(items), list)) = list.split() else { break 'next_1 };
                match list.split() {
                    None => return Ok(Value::Bool(basis::null(items))),
                    _ => break 'next_1,
                }
            }
            raise(program, Exn::Stuck(Str::new("empty needs a list")), "2-machine.aml:24:70")
        }

        #[inline]
        pub(super) fn lookup(
            program: &mut Program,
            wanted: &Str,
            scope: &List<(Str, Value)>,
        ) -> Outcome<Value> {
            let option = find(wanted, scope);
            let other_option = find(wanted, &program.Machine_globals);
            match &option {
                Some(tuple) => Ok(tuple.1.clone()),
                None => {
                    match &other_option {
                        Some(tuple) => Ok(tuple.1.clone()),
                        None => {
                            raise(
                                program,
                                Exn::Stuck(Str::concat(&[wanted, b" is not defined"])),
                                "2-machine.aml:32:25",
                            )
                        }
                    }
                }
            }
        }

        #[inline]
        pub(super) fn find(wanted: &Str, bindings: &List<(Str, Value)>) -> Option<(Str, Value)> {
            basis_List::find_fn_in_find(wanted, bindings)
        }

        #[inline]
        pub(super) fn operate(
            program: &mut Program,
            operator: &Operator,
            a: Value,
            b: Value,
        ) -> Outcome<Value> {
            match (operator, &a, &b) {
                (Operator::Add, Value::Int(a), Value::Int(b)) => {
                    Ok(Value::Int(rt::add(*a, *b, "2-machine.aml:35:44")?))
                }
                (Operator::Subtract, Value::Int(a), Value::Int(b)) => {
                    Ok(Value::Int(rt::sub(*a, *b, "2-machine.aml:36:49")?))
                }
                (Operator::Multiply, Value::Int(a), Value::Int(b)) => {
                    Ok(Value::Int(rt::mul(*a, *b, "2-machine.aml:37:49")?))
                }
                (Operator::Divide, Value::Int(a), Value::Int(b)) => {
                    let attempt: Outcome<Value> = (|| {
                        if *b == 0 {
                            return raise(program, Exn::Div, "2-machine.aml:38:48");
                        }
                        Ok(Value::Int(rt::floor_div(*a, *b, "2-machine.aml:38:48")?))
                    })();
                    match attempt {
                        Ok(value) => Ok(value),
                        Err(failure) => {
                            match program.caught(&failure) {
                                Some(Exn::Div) => {
                                    raise(
                                        program,
                                        Exn::Stuck(Str::new("division by zero")),
                                        "2-machine.aml:38:69",
                                    )
                                }
                                _ => Err(failure),
                            }
                        }
                    }
                }
                (Operator::Less, Value::Int(a), Value::Int(b)) => Ok(Value::Bool(*a < *b)),
                (Operator::Equal, Value::Int(a), Value::Int(b)) => Ok(Value::Bool(*a == *b)),
                (Operator::Join, Value::Items(_), Value::Items(_)) => {
                    let Value::Items(a) = a else { unreachable!() };
                    let Value::Items(b) = b else { unreachable!() };
                    Ok(Value::Items(a.followed_by(b)))
                }
                _ => {
                    let exn = Exn::Stuck(
                        Str::concat(
                            &[
                                b"cannot combine ",
                                &show(program, &a)?,
                                b" and ",
                                &show(program, &b)?,
                            ],
                        ),
                    );
                    raise(program, exn, "2-machine.aml:42:27")
                }
            }
        }

        pub(super) fn evaluate(
            program: &mut Program,
            flow: &Flow,
            expression: &Expression,
            scope: &List<(Str, Value)>,
        ) -> Outcome<Value> {
            program.stack.check("2-machine.aml:44:12")?;
            // 2-machine.aml:44:12: advised entry of `Machine.evaluate`
            let callers = flow.stack;
            // 3-profiler.aml:30:5: before advice
            Profiler::steps(program, callers)?;
            let flow = &Flow {
                stack: &Frames::Push((Pair::evaluate, Argument::Unread), flow.stack),
            };
            match expression {
                Expression::Number(n) => Ok(Value::Int(*n)),
                Expression::Truth(b) => Ok(Value::Bool(*b)),
                Expression::Name(name) => lookup(program, name, scope),
                Expression::List(elements) => {
                    Ok(
                        Value::Items(
                            basis_List::map_fn_in_evaluate(
                                program,
                                flow,
                                scope,
                                elements,
                                List::NIL,
                            )?,
                        ),
                    )
                }
                Expression::Binary(fields) => {
                    let (operator, a, b) = &**fields;
                    let value = evaluate(program, flow, a, scope)?;
                    let other_value = evaluate(program, flow, b, scope)?;
                    operate(program, operator, value, other_value)
                }
                Expression::If(record) => {
                    let other = evaluate(program, flow, &record.test, scope)?;
                    match other {
                        Value::Bool(b) => {
                            let expression = if b {
                                record.yes.clone()
                            } else {
                                record.no.clone()
                            };
                            evaluate(program, flow, &expression, scope)
                        }
                        _ => {
                            let exn = Exn::Stuck(
                                Str::concat(&[&show(program, &other)?, b" is no condition"]),
                            );
                            raise(program, exn, "2-machine.aml:54:21")
                        }
                    }
                }
                Expression::Function(fields) => {
                    let (parameters, body) = &**fields;
                    Ok(
                        Value::Closure(
                            Closure::Code(
                                Shared::new(RecordBodyNameParameters {
                                    body: body.clone(),
                                    name: Str::new("fun"),
                                    parameters: parameters.clone(),
                                    scope: scope.clone(),
                                }),
                            ),
                        ),
                    )
                }
                Expression::Let(fields) => {
                    let (name, value, body) = &**fields;
                    let list = List::cons(
                        (name.clone(), evaluate(program, flow, value, scope)?),
                        scope.clone(),
                    );
                    evaluate(program, flow, body, &list)
                }
                Expression::Call(fields) => {
                    let (callee, arguments) = &**fields;
                    let other = evaluate(program, flow, callee, scope)?;
                    let values = basis_List::map_fn_in_evaluate_2(
                        program,
                        flow,
                        scope,
                        arguments,
                        List::NIL,
                    )?;
                    match &other {
                        Value::Closure(closure) => {
                            call(program, flow, &(closure.clone(), values))
                        }
                        Value::Builtin(builtin) => {
                            super::call_value_list_to_value(program, builtin, &values)
                        }
                        _ => {
                            let exn = Exn::Stuck(
                                Str::concat(&[&show(program, &other)?, b" cannot be called"]),
                            );
                            raise(program, exn, "2-machine.aml:62:26")
                        }
                    }
                }
            }
        }

        pub(super) fn call(
            program: &mut Program,
            flow: &Flow,
            tuple: &(Closure, List<Value>),
        ) -> Outcome<Value> {
            // 2-machine.aml:64:12: advised entry of `Machine.call`
            // 3-profiler.aml:26:5: before advice
            Profiler::calls(program, &tuple.0, &tuple.1)?;
            let flow = &Flow {
                stack: &Frames::Push(
                    (Pair::call, Argument::ClosureValueList(tuple.clone())),
                    flow.stack,
                ),
            };
            let Closure::Code(record) = &tuple.0;
            let values = &tuple.1;
            if record.parameters.size() == values.size() {
                evaluate(
                    program,
                    flow,
                    &record.body,
                    &basis_ListPair::gather_fn_in_zip(&record.parameters, values, List::NIL)
                        .followed_by(record.scope.clone()),
                )
            } else {
                let exn = Exn::Stuck(
                    Str::concat(
                        &[
                            &record.name,
                            b" takes ",
                            &Str::from_int(record.parameters.size()),
                            b" arguments",
                        ],
                    ),
                );
                raise(program, exn, "2-machine.aml:66:10")
            }
        }

        #[inline]
        pub(super) fn execute(
            program: &mut Program,
            flow: &Flow,
            statement: &Statement,
        ) -> Outcome<()> {
            match statement {
                Statement::Define(record) => {
                    let code = Closure::Code(
                        Shared::new(RecordBodyNameParameters {
                            body: record.body.clone(),
                            name: record.name.clone(),
                            parameters: record.parameters.clone(),
                            scope: List::NIL,
                        }),
                    );
                    program.Machine_globals = List::cons(
                        (record.name.clone(), Value::Closure(code)),
                        program.Machine_globals.clone(),
                    );
                }
                Statement::Show(fields) => {
                    let expression = &**fields;
                    let attempt: Outcome<()> = (|| {
                        let value = evaluate(program, flow, expression, &List::NIL)?;
                        let text = show(program, &value)?;
                        program.io.print(&[&text, b"\n"])?;
                        Ok(())
                    })();
                    if let Err(failure) = attempt {
                        match program.caught(&failure) {
                            Some(Exn::Stuck(why)) => {
                                program.io.print(&[b"stuck: ", &why, b"\n"])?
                            }
                            _ => return Err(failure),
                        }
                    }
                }
            }
            Ok(())
        }

        pub(super) fn run(program: &mut Program, flow: &Flow, text: &Str) -> Outcome<()> {
            // 2-machine.aml:74:12: advised entry of `Machine.run`
            let inner_flow = &Flow {
                stack: &Frames::Push((Pair::run, Argument::Unread), flow.stack),
            };
            let attempt: Outcome<()> = (|| {
                let list = Parser::program_(program, text)?;
                basis_List::app_execute(program, inner_flow, &list)
            })();
            if let Err(failure) = attempt {
                match program.caught(&failure) {
                    Some(Exn::Expected(fields)) => {
                        let (wanted, found) = &*fields;
                        program.io.print(&[b"expected ", wanted, b", found ", found, b"\n"])?;
                    }
                    _ => return Err(failure),
                }
            }
            // 3-profiler.aml:33:5: after advice
            Profiler::report(program)?;
            Ok(())
        }
    }

    mod Parser {
        use super::*;

        #[inline]
        pub(super) fn fail_token_list(
            program: &mut Program,
            wanted: &Str,
            list: &List<Token>,
        ) -> Outcome<List<Token>> {
            match list.split() {
                None => {
                    raise(
                        program,
                        Exn::Expected(Shared::new((wanted.clone(), Str::new("the end")))),
                        "1-syntax.aml:68:27",
                    )
                }
                Some(Cons(token, _)) => {
                    raise(
                        program,
                        Exn::Expected(Shared::new((wanted.clone(), Lexer::describe(token)))),
                        "1-syntax.aml:69:35",
                    )
                }
            }
        }

        #[inline]
        pub(super) fn fail_string_token_list(
            program: &mut Program,
            wanted: &Str,
            list: &List<Token>,
        ) -> Outcome<(Str, List<Token>)> {
            match list.split() {
                None => {
                    raise(
                        program,
                        Exn::Expected(Shared::new((wanted.clone(), Str::new("the end")))),
                        "1-syntax.aml:68:27",
                    )
                }
                Some(Cons(token, _)) => {
                    raise(
                        program,
                        Exn::Expected(Shared::new((wanted.clone(), Lexer::describe(token)))),
                        "1-syntax.aml:69:35",
                    )
                }
            }
        }

        #[inline]
        pub(super) fn fail_expression_token_list(
            program: &mut Program,
            wanted: &Str,
            list: &List<Token>,
        ) -> Outcome<(Expression, List<Token>)> {
            match list.split() {
                None => {
                    raise(
                        program,
                        Exn::Expected(Shared::new((wanted.clone(), Str::new("the end")))),
                        "1-syntax.aml:68:27",
                    )
                }
                Some(Cons(token, _)) => {
                    raise(
                        program,
                        Exn::Expected(Shared::new((wanted.clone(), Lexer::describe(token)))),
                        "1-syntax.aml:69:35",
                    )
                }
            }
        }

        #[inline]
        pub(super) fn skip(
            program: &mut Program,
            wanted: &Token,
            input: &List<Token>,
        ) -> Outcome<List<Token>> {
            match input.split() {
                Some(Cons(token, rest)) => {
                    if basis::equal_token(token, wanted) {
                        Ok(rest.clone())
                    } else {
                        fail_token_list(program, &Lexer::describe(wanted), input)
                    }
                }
                None => fail_token_list(program, &Lexer::describe(wanted), &List::NIL),
            }
        }

        #[inline]
        pub(super) fn name(
            program: &mut Program,
            input: &List<Token>,
        ) -> Outcome<(Str, List<Token>)> {
            match input.split() {
                Some(Cons(Token::Word(word), rest)) => Ok((word.clone(), rest.clone())),
                _ => fail_string_token_list(program, &Str::new("a name"), input),
            }
        }

        #[inline]
        pub(super) fn listOf_name(
            program: &mut Program,
            close: &Str,
            input: &List<Token>,
        ) -> Outcome<(List<Str>, List<Token>)> {
            match input.split() {
                Some(Cons(Token::Sign(sign), rest)) => {
                    if sign == close {
                        Ok((List::NIL, rest.clone()))
                    } else {
                        more_name(program, close, List::NIL, input.clone())
                    }
                }
                _ => more_name(program, close, List::NIL, input.clone()),
            }
        }

        pub(super) fn listOf_expression(
            program: &mut Program,
            close: &Str,
            input: &List<Token>,
        ) -> Outcome<(List<Expression>, List<Token>)> {
            match input.split() {
                Some(Cons(Token::Sign(sign), rest)) => {
                    if sign == close {
                        Ok((List::NIL, rest.clone()))
                    } else {
                        more_expression(program, close, List::NIL, input.clone())
                    }
                }
                _ => more_expression(program, close, List::NIL, input.clone()),
            }
        }

        #[inline]
        pub(super) fn more_name(
            program: &mut Program,
            close: &Str,
            mut items: List<Str>,
            mut input: List<Token>,
        ) -> Outcome<(List<Str>, List<Token>)> {
            loop {
                let tuple = name(program, &input)?;
                match tuple.1.split() {
                    Some(Cons(Token::Sign(text), rest)) if text == "," => {
                        let next = tuple.0.clone();
                        (items, input) = (List::cons(next, items), rest.clone());
                    }
                    _ => {
                        let last = tuple.0;
                        let rest = tuple.1;
                        return Ok((
                            List::cons(last, items).reversed(),
                            skip(program, &Token::Sign(close.clone()), &rest)?,
                        ));
                    }
                }
            }
        }

        pub(super) fn more_expression(
            program: &mut Program,
            close: &Str,
            mut items: List<Expression>,
            mut input: List<Token>,
        ) -> Outcome<(List<Expression>, List<Token>)> {
            loop {
                let tuple = expression(program, &input)?;
                match tuple.1.split() {
                    Some(Cons(Token::Sign(text), rest)) if text == "," => {
                        let next = tuple.0.clone();
                        (items, input) = (List::cons(next, items), rest.clone());
                    }
                    _ => {
                        let last = tuple.0;
                        let rest = tuple.1;
                        return Ok((
                            List::cons(last, items).reversed(),
                            skip(program, &Token::Sign(close.clone()), &rest)?,
                        ));
                    }
                }
            }
        }

        pub(super) fn expression(
            program: &mut Program,
            input: &List<Token>,
        ) -> Outcome<(Expression, List<Token>)> {
            program.stack.check("1-syntax.aml:95:7")?;
            match input.split() {
                Some(Cons(Token::Word(text), input)) if text == "if" => {
                    let (test, input) = expression(program, input)?;
                    let list = skip(program, &Token::Word(Str::new("then")), &input)?;
                    let (yes, input) = expression(program, &list)?;
                    let list = skip(program, &Token::Word(Str::new("else")), &input)?;
                    let (no, input) = expression(program, &list)?;
                    Ok((Expression::If(Shared::new(RecordNoTestYes { no, test, yes })), input))
                }
                Some(Cons(Token::Word(text), input)) if text == "let" => {
                    let (variable, input) = name(program, input)?;
                    let list = skip(program, &Token::Sign(Str::new("=")), &input)?;
                    let (value, input) = expression(program, &list)?;
                    let list = skip(program, &Token::Word(Str::new("in")), &input)?;
                    let (body, input) = expression(program, &list)?;
                    Ok((Expression::Let(Shared::new((variable, value, body))), input))
                }
                Some(Cons(Token::Word(text), input)) if text == "fun" => {
                    let list = skip(program, &Token::Sign(Str::new("(")), input)?;
                    let (parameters, input) = listOf_name(program, &Str::new(")"), &list)?;
                    let list = skip(program, &Token::Sign(Str::new("->")), &input)?;
                    let (body, input) = expression(program, &list)?;
                    Ok((Expression::Function(Shared::new((parameters, body))), input))
                }
                _ => binary(program, &program.Parser_levels.clone(), input),
            }
        }

        pub(super) fn binary(
            program: &mut Program,
            list: &List<List<(Str, Operator)>>,
            input: &List<Token>,
        ) -> Outcome<(Expression, List<Token>)> {
            program.stack.check("1-syntax.aml:120:7")?;
            match list.split() {
                None => {
                    let tuple = atom(program, input)?;
                    calls(program, tuple.0, tuple.1)
                }
                Some(Cons(operators, tighter)) => {
                    let tuple = binary(program, tighter, input)?;
                    continue_(program, operators, tighter, tuple.0, tuple.1)
                }
            }
        }

        pub(super) fn continue_(
            program: &mut Program,
            operators: &List<(Str, Operator)>,
            tighter: &List<List<(Str, Operator)>>,
            mut left: Expression,
            mut input: List<Token>,
        ) -> Outcome<(Expression, List<Token>)> {
            loop {
                match input.split() {
                    Some(Cons(Token::Sign(sign), rest)) => {
                        match basis_List::find_fn_in_continue(sign, operators) {
                            Some(tuple) => {
                                let operator = tuple.1;
                                let (right, rest) = binary(program, tighter, rest)?;
                                (left, input) = (
                                    Expression::Binary(Shared::new((operator, left, right))),
                                    rest,
                                );
                            }
                            None => return Ok((left, input)),
                        }
                    }
                    Some(_) => return Ok((left, input)),
                    _ => return Ok((left, input)),
                }
            }
        }

        pub(super) fn calls(
            program: &mut Program,
            mut callee: Expression,
            mut list: List<Token>,
        ) -> Outcome<(Expression, List<Token>)> {
            loop {
                match list.split() {
                    Some(Cons(Token::Sign(text), input)) if text == "(" => {
                        let (arguments, input) = listOf_expression(
                            program,
                            &Str::new(")"),
                            input,
                        )?;
                        (callee, list) = (
                            Expression::Call(Shared::new((callee, arguments))),
                            input,
                        );
                    }
                    Some(Cons(Token::Sign(_), _)) => return Ok((callee, list)),
                    Some(_) => return Ok((callee, list)),
                    _ => return Ok((callee, list)),
                }
            }
        }

        pub(super) fn atom(
            program: &mut Program,
            input: &List<Token>,
        ) -> Outcome<(Expression, List<Token>)> {
            match input.split() {
                Some(Cons(Token::Integer(n), rest)) => Ok((Expression::Number(*n), rest.clone())),
                Some(Cons(Token::Word(word), rest)) if word == "true" => {
                    Ok((Expression::Truth(true), rest.clone()))
                }
                Some(Cons(Token::Word(word), rest)) if word == "false" => {
                    Ok((Expression::Truth(false), rest.clone()))
                }
                Some(Cons(Token::Word(word), rest)) => {
                    Ok((Expression::Name(word.clone()), rest.clone()))
                }
                Some(Cons(Token::Sign(text), rest)) if text == "[" => {
                    let (elements, rest) = listOf_expression(program, &Str::new("]"), rest)?;
                    Ok((Expression::List(elements), rest))
                }
                Some(Cons(Token::Sign(text), rest)) if text == "(" => {
                    let (inner, rest) = expression(program, rest)?;
                    Ok((inner, skip(program, &Token::Sign(Str::new(")")), &rest)?))
                }
                _ => fail_expression_token_list(program, &Str::new("an expression"), input),
            }
        }

        #[inline]
        pub(super) fn statement(
            program: &mut Program,
            input: &List<Token>,
        ) -> Outcome<(Statement, List<Token>)> {
            match input.split() {
                Some(Cons(Token::Word(text), input)) if text == "def" => {
                    let (defined, input) = name(program, input)?;
                    let list = skip(program, &Token::Sign(Str::new("(")), &input)?;
                    let (parameters, input) = listOf_name(program, &Str::new(")"), &list)?;
                    let list = skip(program, &Token::Sign(Str::new("=")), &input)?;
                    let (body, input) = expression(program, &list)?;
                    Ok((
                        Statement::Define(
                            Shared::new(RecordBodyNameParameters_2 {
                                body,
                                name: defined,
                                parameters,
                            }),
                        ),
                        input,
                    ))
                }
                _ => {
                    let list = skip(program, &Token::Word(Str::new("show")), input)?;
                    let (shown, rest) = expression(program, &list)?;
                    Ok((Statement::Show(Shared::new(shown)), rest))
                }
            }
        }

        pub(super) fn program_(program: &mut Program, text: &Str) -> Outcome<List<Statement>> {
            let input = Lexer::tokens(program, text)?;
            statements(program, input, List::NIL)
        }

        pub(super) fn statements(
            program: &mut Program,
            mut input: List<Token>,
            mut found: List<Statement>,
        ) -> Outcome<List<Statement>> {
            loop {
                match input.split() {
                    None => return Ok(found.reversed()),
                    _ => {
                        let (next, rest) = statement(program, &input)?;
                        (input, found) = (
                            skip(program, &Token::Sign(Str::new(";")), &rest)?,
                            List::cons(next, found),
                        );
                    }
                }
            }
        }
    }

    mod Profiler {
        use super::*;

        #[inline]
        pub(super) fn account(program: &mut Program, name: &Str) -> RecordCallsNameSteps {
            match basis_List::find_fn_in_account(name, &program.Profiler_accounts) {
                Some(found) => found,
                None => {
                    let opened = RecordCallsNameSteps {
                        calls: Ref::new(0),
                        name: name.clone(),
                        steps: Ref::new(0),
                    };
                    program.Profiler_accounts = program
                        .Profiler_accounts
                        .clone()
                        .followed_by(List::from([opened.clone()]));
                    opened
                }
            }
        }

        #[inline]
        pub(super) fn count(counter: &Ref<i64>) -> Outcome<()> {
            counter.set(rt::add(counter.get(), 1, "3-profiler.aml:13:43")?);
            Ok(())
        }

        #[cfg_attr(not(debug_assertions), inline(always))]
        pub(super) fn running(stack: &Frames<(Pair, Argument)>) -> Str {
            match stack.split() {
                None => Str::new("(top)"),
                Some((frame, callers)) => {
                    if frame.0 == Pair::call {
                        let Argument::ClosureValueList(tuple) = &frame.1 else { unreachable!() };
                        let closure = &tuple.0;
                        let Closure::Code(record) = closure;
                        record.name.clone()
                    } else {
                        running_further(callers)
                    }
                }
            }
        }

        // `running`, from its second frame on. That is declared at 3-profiler.aml:15:7.
        #[inline]
        pub(super) fn running_further(mut stack: &Frames<(Pair, Argument)>) -> Str {
            while let Some((frame, callers)) = stack.split() {
                if frame.0 == Pair::call {
                    let Argument::ClosureValueList(tuple) = &frame.1 else { unreachable!() };
                    let closure = &tuple.0;
                    let Closure::Code(record) = closure;
                    return record.name.clone();
                }
                stack = callers;
            }
            Str::new("(top)")
        }

        #[inline]
        pub(super) fn column(program: &mut Program, width: i64, text: &Str) -> Outcome<Str> {
            let list = rt::placed(
                basis_List::tabulate_fn_in_column(
                    program,
                    basis_Int::max(rt::sub(width, text.size(), "3-profiler.aml:21:69")?, 1),
                ),
                "3-profiler.aml:21:39",
            )?;
            Ok(Str::concat(&[&Str::implode(&list), text]))
        }

        #[inline]
        pub(super) fn row(
            program: &mut Program,
            name: &Str,
            calls: &Str,
            steps: &Str,
        ) -> Outcome<()> {
            let text = column(program, 8, name)?;
            let other_text = column(program, 7, calls)?;
            let third_text = column(program, 7, steps)?;
            program.io.print(&[&text, &other_text, &third_text, b"\n"])?;
            Ok(())
        }

        // Advice, declared at 3-profiler.aml:26:5.
        #[cfg_attr(not(debug_assertions), inline(always))]
        pub(super) fn calls(
            program: &mut Program,
            closure: &Closure,
            _list: &List<Value>,
        ) -> Outcome<()> {
            let Closure::Code(record) = closure;
            count(&account(program, &record.name).calls)?;
            Ok(())
        }

        // Advice, declared at 3-profiler.aml:30:5.
        #[cfg_attr(not(debug_assertions), inline(always))]
        pub(super) fn steps(
            program: &mut Program,
            stack: &Frames<(Pair, Argument)>,
        ) -> Outcome<()> {
            count(&account(program, &running(stack)).steps)
        }

        // Advice, declared at 3-profiler.aml:33:5.
        pub(super) fn report(program: &mut Program) -> Outcome<()> {
            row(program, &Str::new("function"), &Str::new("calls"), &Str::new("steps"))?;
            basis_List::app_fn_in_report(program, &program.Profiler_accounts.clone())
        }
    }

    mod basis {
        use super::*;

        #[inline]
        pub(super) fn equal_token(a: &Token, b: &Token) -> bool {
            match a {
                Token::Integer(a) => {
                    match *b {
                        Token::Integer(b) => *a == b,
                        _ => false,
                    }
                }
                Token::Word(a) => {
                    match b {
                        Token::Word(b) => a == b,
                        _ => false,
                    }
                }
                Token::Sign(a) => {
                    match b {
                        Token::Sign(b) => a == b,
                        _ => false,
                    }
                }
            }
        }

        #[inline]
        pub(super) fn isSpace(c: u8) -> bool {
            c == b' ' || (b'\t'..=b'\r').contains(&c)
        }

        #[inline]
        pub(super) fn boolToString(b: bool) -> Str {
            if b { Str::new("true") } else { Str::new("false") }
        }

        #[inline]
        pub(super) fn null(list: &List<Value>) -> bool {
            list.split().is_none()
        }
    }

    mod basis_Int {
        use super::*;

        #[inline]
        pub(super) fn max(a: i64, b: i64) -> i64 {
            if a < b { b } else { a }
        }

        #[inline]
        pub(super) fn at(s: &Str, i: i64) -> u8 {
            if i < s.size() { s.at(i) } else { b'\0' }
        }

        #[inline]
        pub(super) fn digits(s: &Str, sign: i64, mut n: i64, mut i: i64) -> Outcome<i64> {
            while at(s, i).is_ascii_digit() {
                let other_number = rt::mul(n, 10, "")?;
                let number = rt::mul(sign, rt::sub(i64::from(at(s, i)), 48, "")?, "")?;
                (n, i) = (rt::add(other_number, number, "")?, rt::add(i, 1, "")?);
            }
            Ok(n)
        }

        #[inline]
        pub(super) fn number(s: &Str, sign: i64, i: i64) -> Outcome<Option<i64>> {
            if at(s, i).is_ascii_digit() { Ok(Some(digits(s, sign, 0, i)?)) } else { Ok(None) }
        }

        #[inline]
        pub(super) fn start_(s: &Str, mut i: i64) -> Outcome<Option<i64>> {
            loop {
                let c = at(s, i);
                match c {
                    b'~' => return number(s, -1, rt::add(i, 1, "")?),
                    b'-' => return number(s, -1, rt::add(i, 1, "")?),
                    b'+' => return number(s, 1, rt::add(i, 1, "")?),
                    _ => {
                        if !basis::isSpace(c) {
                            return number(s, 1, i);
                        }
                        i = rt::add(i, 1, "")?;
                    }
                }
            }
        }
    }

    mod basis_List {
        use super::*;

        pub(super) fn app_execute(
            program: &mut Program,
            flow: &Flow,
            mut list: &List<Statement>,
        ) -> Outcome<()> {
            while let Some(Cons(x, rest)) = list.split() {
                Machine::execute(program, flow, x)?;
                list = rest;
            }
            Ok(())
        }

        pub(super) fn app_fn_in_report(
            program: &mut Program,
            mut list: &List<RecordCallsNameSteps>,
        ) -> Outcome<()> {
            while let Some(Cons(x, rest)) = list.split() {
                Profiler::row(
                    program,
                    &x.name,
                    &Str::from_int(x.calls.get()),
                    &Str::from_int(x.steps.get()),
                )?;
                list = rest;
            }
            Ok(())
        }

        pub(super) fn map_show(
            program: &Program,
            mut list: &List<Value>,
            mut done: List<Str>,
        ) -> Outcome<List<Str>> {
            while let Some(Cons(x, rest)) = list.split() {
                (list, done) = (rest, List::cons(Machine::show(program, x)?, done));
            }
            Ok(done.reversed())
        }

        pub(super) fn map_fn_in_evaluate(
            program: &mut Program,
            flow: &Flow,
            scope: &List<(Str, Value)>,
            mut list: &List<Expression>,
            mut done: List<Value>,
        ) -> Outcome<List<Value>> {
            while let Some(Cons(x, rest)) = list.split() {
                (list, done) = (
                    rest,
                    List::cons(Machine::evaluate(program, flow, x, scope)?, done),
                );
            }
            Ok(done.reversed())
        }

        pub(super) fn map_fn_in_evaluate_2(
            program: &mut Program,
            flow: &Flow,
            scope: &List<(Str, Value)>,
            mut list: &List<Expression>,
            mut done: List<Value>,
        ) -> Outcome<List<Value>> {
            while let Some(Cons(x, rest)) = list.split() {
                (list, done) = (
                    rest,
                    List::cons(Machine::evaluate(program, flow, x, scope)?, done),
                );
            }
            Ok(done.reversed())
        }

        #[inline]
        pub(super) fn find_fn_in_find(
            wanted: &Str,
            mut list: &List<(Str, Value)>,
        ) -> Option<(Str, Value)> {
            while let Some(Cons(x, rest)) = list.split() {
                let name = &x.0;
                if name == wanted {
                    return Some(x.clone());
                }
                list = rest;
            }
            None
        }

        #[inline]
        pub(super) fn find_fn_in_account(
            name: &Str,
            mut list: &List<RecordCallsNameSteps>,
        ) -> Option<RecordCallsNameSteps> {
            while let Some(Cons(x, rest)) = list.split() {
                if x.name == *name {
                    return Some(x.clone());
                }
                list = rest;
            }
            None
        }

        #[inline]
        pub(super) fn find_fn_in_continue(
            sign: &Str,
            mut list: &List<(Str, Operator)>,
        ) -> Option<(Str, Operator)> {
            while let Some(Cons(x, rest)) = list.split() {
                let own = &x.0;
                if own == sign {
                    return Some(x.clone());
                }
                list = rest;
            }
            None
        }

        #[inline]
        pub(super) fn tabulate_fn_in_column(program: &mut Program, n: i64) -> Outcome<List<u8>> {
            if n < 0 {
                raise(program, Exn::Size, "")
            } else {
                gather_fn_in_column(n, 0, List::NIL)
            }
        }

        #[inline]
        pub(super) fn gather_fn_in_column(
            n: i64,
            mut i: i64,
            mut done: List<u8>,
        ) -> Outcome<List<u8>> {
            while i != n {
                (i, done) = (rt::add(i, 1, "")?, List::cons(b' ', done));
            }
            Ok(done.reversed())
        }
    }

    mod basis_ListPair {
        use super::*;

        #[inline]
        pub(super) fn gather_fn_in_zip(
            mut list: &List<Str>,
            mut other_list: &List<Value>,
            mut done: List<(Str, Value)>,
        ) -> List<(Str, Value)> {
            while let (Some(Cons(x, xs)), Some(Cons(y, ys))) = (
                list.split(),
                other_list.split(),
            ) {
                (list, other_list, done) = (xs, ys, List::cons((x.clone(), y.clone()), done));
            }
            done.reversed()
        }
    }

    mod basis_Option {
        use super::*;

        #[inline]
        pub(super) fn valOf(program: &mut Program, option: Option<i64>) -> Outcome<i64> {
            match option {
                Some(x) => Ok(x),
                None => raise(program, Exn::Option, ""),
            }
        }
    }

    #[derive(Clone, PartialEq)]
    enum Operator {
        Add,
        Subtract,
        Multiply,
        Divide,
        Less,
        Equal,
        Join,
    }

    #[derive(Clone)]
    enum Value {
        Int(i64),
        Bool(bool),
        Items(List<Value>),
        Closure(Closure),
        Builtin(FnValueListToValue),
    }

    // The closures of one type, with what each has captured.
    #[derive(Clone)]
    enum FnValueListToValue {
        anonymous,
        anonymous_2,
        anonymous_3,
    }

    #[derive(Clone)]
    enum Closure {
        Code(Shared<RecordBodyNameParameters>),
    }

    // The control-flow pairs.
    #[derive(Clone, PartialEq)]
    enum Pair {
        call,
        evaluate,
        run,
    }

    // The argument in a frame of the stack.
    #[derive(Clone)]
    enum Argument {
        Unread,
        ClosureValueList((Closure, List<Value>)),
    }

    #[derive(Clone)]
    enum Exn {
        Stuck(Str),
        Overflow,
        Expected(Shared<(Str, Str)>),
        Size,
        Div,
        Unexpected(u8),
        Option,
    }

    impl Exn {
        fn name(&self) -> &'static str {
            match self {
                Exn::Stuck(..) => "Stuck",
                Exn::Overflow => "Overflow",
                Exn::Expected(..) => "Expected",
                Exn::Size => "Size",
                Exn::Div => "Div",
                Exn::Unexpected(..) => "Unexpected",
                Exn::Option => "Option",
            }
        }
    }

    #[derive(Clone)]
    enum Expression {
        Number(i64),
        Truth(bool),
        Name(Str),
        List(List<Expression>),
        Binary(Shared<(Operator, Expression, Expression)>),
        If(Shared<RecordNoTestYes>),
        Function(Shared<(List<Str>, Expression)>),
        Call(Shared<(Expression, List<Expression>)>),
        Let(Shared<(Str, Expression, Expression)>),
    }

    #[derive(Clone)]
    enum Statement {
        Define(Shared<RecordBodyNameParameters_2>),
        Show(Shared<Expression>),
    }

    #[derive(Clone)]
    enum Token {
        Integer(i64),
        Word(Str),
        Sign(Str),
    }

    #[derive(Clone, PartialEq)]
    struct RecordCallsNameSteps {
        calls: Ref<i64>,
        name: Str,
        steps: Ref<i64>,
    }

    #[derive(Clone)]
    struct RecordBodyNameParameters {
        body: Expression,
        name: Str,
        parameters: List<Str>,
        scope: List<(Str, Value)>,
    }

    #[derive(Clone)]
    struct RecordBodyNameParameters_2 {
        body: Expression,
        name: Str,
        parameters: List<Str>,
    }

    #[derive(Clone)]
    struct RecordNoTestYes {
        no: Expression,
        test: Expression,
        yes: Expression,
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
                Self::Stuck(field_0) => rt::sketch_applied("Stuck", field_0, depth),
                Self::Overflow => "Overflow".into(),
                Self::Expected(it) => {
                    rt::sketch_applied("Expected", &(&it.0, &it.1), depth)
                }
                Self::Size => "Size".into(),
                Self::Div => "Div".into(),
                Self::Unexpected(field_0) => {
                    rt::sketch_applied("Unexpected", field_0, depth)
                }
                Self::Option => "Option".into(),
            }
        }
    }
}
