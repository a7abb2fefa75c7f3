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
        Parser_levels: List<List<(Str, Syntax_operator)>>,
        Machine_globals: List<(Str, Machine_value)>,
        Profiler_accounts: List<Record_calls_name_steps>,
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
                Parser_levels: List::NIL,
                Machine_globals: List::NIL,
                Profiler_accounts: List::NIL,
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
        rt::on_deep_stack(1024, run)
    }

    #[inline]
    fn main(program: &mut Program, flow: &Flow) -> Outcome<()> {
        program.Parser_levels = List::from([
            List::from([
                (Str::new("<"), Syntax_operator::Less),
                (Str::new("=="), Syntax_operator::Equal),
            ]),
            List::from([(Str::new(":"), Syntax_operator::Join)]),
            List::from([
                (Str::new("+"), Syntax_operator::Add),
                (Str::new("-"), Syntax_operator::Subtract),
            ]),
            List::from([
                (Str::new("*"), Syntax_operator::Multiply),
                (Str::new("/"), Syntax_operator::Divide),
            ]),
        ]);
        program.Machine_globals = List::from([
            (
                Str::new("first"),
                Machine_value::Builtin(Fn_Machine_value_list_to_Machine_value::anonymous),
            ),
            (
                Str::new("rest"),
                Machine_value::Builtin(
                    Fn_Machine_value_list_to_Machine_value::anonymous_2,
                ),
            ),
            (
                Str::new("empty"),
                Machine_value::Builtin(
                    Fn_Machine_value_list_to_Machine_value::anonymous_3,
                ),
            ),
        ]);
        program.Profiler_accounts = List::NIL;
        let calls: (List<Pair>, Advice) = (List::from([Pair::call]), Advice::calls);
        let steps: (List<Pair>, Advice) = (List::from([Pair::evaluate]), Advice::steps);
        let report: (List<Pair>, Advice) = (List::from([Pair::run]), Advice::report);
        Machine::run(
            program,
            flow,
            &Str::new(
                "def keep(test, list) =                                               if empty(list) then []                                             else (if test(first(list)) then [first(list)] else []) : keep(test, rest(list)); def sort(list) =                                                     if empty(list) then []                                             else let pivot = first(list) in                                      sort(keep(fun(x) -> x < pivot, rest(list))) : [pivot]                : sort(keep(fun(x) -> pivot - 1 < x, rest(list)));           def fib(n) = if n < 2 then n else fib(n - 1) + fib(n - 2);         show sort([fib(9), 4, 81 / 9, 4, 2 * 8]);                          show fib(1, 2);                                                    ",
            ),
        )?;
        Ok(())
    }

    #[inline]
    fn call_int_to_char(closure: &Fn_int_to_char, argument: i64) -> u8 {
        match *closure {
            Fn_int_to_char::anonymous => Profiler::anonymous_3(argument),
        }
    }

    fn call_Machine_value_to_string(
        program: &Program,
        closure: &Fn_Machine_value_to_string,
        argument: &Machine_value,
    ) -> Outcome<Str> {
        match *closure {
            Fn_Machine_value_to_string::show => Machine::show(program, argument),
        }
    }

    #[inline]
    fn call_Syntax_statement_to_unit(
        program: &mut Program,
        flow: &Flow,
        closure: &Fn_Syntax_statement_to_unit,
        argument: &Syntax_statement,
    ) -> Outcome<()> {
        match *closure {
            Fn_Syntax_statement_to_unit::execute => {
                Machine::execute(program, flow, argument)?;
            }
        }
        Ok(())
    }

    #[inline]
    fn call_string_Machine_value_to_bool(
        closure: &Fn_string_Machine_value_to_bool,
        argument: &(Str, Machine_value),
    ) -> bool {
        match *closure {
            Fn_string_Machine_value_to_bool::anonymous(ref wanted) => {
                Machine::anonymous_6(wanted, &argument.0, &argument.1)
            }
        }
    }

    #[inline]
    fn call_int_ref_string_int_ref_to_bool(
        closure: &Fn_int_ref_string_int_ref_to_bool,
        argument: &Record_calls_name_steps,
    ) -> bool {
        match *closure {
            Fn_int_ref_string_int_ref_to_bool::anonymous(ref name) => {
                Profiler::anonymous_2(name, argument)
            }
        }
    }

    #[inline]
    fn call_int_ref_string_int_ref_to_unit(
        program: &mut Program,
        closure: &Fn_int_ref_string_int_ref_to_unit,
        argument: &Record_calls_name_steps,
    ) -> Outcome<()> {
        match *closure {
            Fn_int_ref_string_int_ref_to_unit::anonymous => {
                Profiler::anonymous(program, argument)?;
            }
        }
        Ok(())
    }

    #[inline]
    fn call_string_Syntax_operator_to_bool(
        closure: &Fn_string_Syntax_operator_to_bool,
        argument: &(Str, Syntax_operator),
    ) -> bool {
        match *closure {
            Fn_string_Syntax_operator_to_bool::anonymous(ref sign) => {
                Parser::anonymous(sign, &argument.0, &argument.1)
            }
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

    fn call_Syntax_expression_to_Machine_value(
        program: &mut Program,
        flow: &Flow,
        closure: &Fn_Syntax_expression_to_Machine_value,
        argument: &Syntax_expression,
    ) -> Outcome<Machine_value> {
        match *closure {
            Fn_Syntax_expression_to_Machine_value::anonymous(ref scope) => {
                Machine::anonymous_4(program, flow, scope, argument)
            }
            Fn_Syntax_expression_to_Machine_value::anonymous_2(ref scope_2) => {
                Machine::anonymous_5(program, flow, scope_2, argument)
            }
        }
    }

    #[inline]
    fn call_string_Machine_value_to_string_Machine_value(
        closure: &Fn_string_Machine_value_to_string_Machine_value,
        argument: &(Str, Machine_value),
    ) -> (Str, Machine_value) {
        match *closure {
            Fn_string_Machine_value_to_string_Machine_value::anonymous => {
                basis_ListPair::anonymous(argument)
            }
        }
    }

    #[inline]
    fn call_char_to_bool(closure: &Fn_char_to_bool, argument: u8) -> bool {
        match *closure {
            Fn_char_to_bool::anonymous => Lexer::anonymous(argument),
            Fn_char_to_bool::isDigit => isDigit_as_value(argument),
            Fn_char_to_bool::isAlphaNum => isAlphaNum_as_value(argument),
        }
    }

    // A function that is passed as a value at 1-syntax.aml:44:45.
    #[inline]
    fn isDigit_as_value(argument: u8) -> bool {
        basis_Char::isDigit(argument)
    }

    // A function that is passed as a value at 1-syntax.aml:47:43.
    #[inline]
    fn isAlphaNum_as_value(argument: u8) -> bool {
        basis_Char::isAlphaNum(argument)
    }

    #[inline]
    fn call_Lexer_token_list_to_string_Lexer_token_list(
        program: &mut Program,
        closure: &Fn_Lexer_token_list_to_string_Lexer_token_list,
        argument: &List<Lexer_token>,
    ) -> Outcome<(Str, List<Lexer_token>)> {
        match *closure {
            Fn_Lexer_token_list_to_string_Lexer_token_list::name_ => {
                Parser::name(program, argument)
            }
        }
    }

    fn call_Lexer_token_list_to_Syntax_expression_Lexer_token_list(
        program: &mut Program,
        closure: &Fn_Lexer_token_list_to_Syntax_expression_Lexer_token_list,
        argument: &List<Lexer_token>,
    ) -> Outcome<(Syntax_expression, List<Lexer_token>)> {
        match *closure {
            Fn_Lexer_token_list_to_Syntax_expression_Lexer_token_list::expression => {
                Parser::expression(program, argument)
            }
        }
    }

    #[inline]
    fn call_Machine_value_list_to_Machine_value(
        program: &mut Program,
        closure: &Fn_Machine_value_list_to_Machine_value,
        argument: &List<Machine_value>,
    ) -> Outcome<Machine_value> {
        match *closure {
            Fn_Machine_value_list_to_Machine_value::anonymous => {
                Machine::anonymous(program, argument)
            }
            Fn_Machine_value_list_to_Machine_value::anonymous_2 => {
                Machine::anonymous_2(program, argument)
            }
            Fn_Machine_value_list_to_Machine_value::anonymous_3 => {
                Machine::anonymous_3(program, argument)
            }
        }
    }

    mod Lexer {
        use super::*;

        #[inline]
        pub(super) fn span(fits: &Fn_char_to_bool, chars: List<u8>) -> (Str, List<u8>) {
            Lexer::go(fits, List::NIL, chars)
        }

        #[inline]
        pub(super) fn go(
            fits: &Fn_char_to_bool,
            mut taken: List<u8>,
            mut argument: List<u8>,
        ) -> (Str, List<u8>) {
            let mut fits = fits;
            loop {
                return match argument.split() {
                    Some(&rt::Cons(c, ref rest)) => {
                        if super::call_char_to_bool(fits, c) {
                            let (_, rest_2) = argument.open();
                            (taken, argument) = (argument.refill(c, taken), rest_2);
                            continue;
                        } else {
                            (Str::implode(&basis::rev_5(taken)), argument)
                        }
                    }
                    None => (Str::implode(&basis::rev_5(taken)), List::NIL),
                };
            }
        }

        pub(super) fn tokens(
            program: &mut Program,
            text: &Str,
        ) -> Outcome<List<Lexer_token>> {
            Lexer::scan(
                program,
                rt::placed(basis::explode(text), "1-syntax.aml:52:13")?,
                List::NIL,
            )
        }

        pub(super) fn scan(
            program: &mut Program,
            mut chars: List<u8>,
            mut found: List<Lexer_token>,
        ) -> Outcome<List<Lexer_token>> {
            'again: loop {
                'next_1: {
                    return match chars.split() {
                        None => Ok(basis::rev_4(found)),
                        Some(&rt::Cons(part, ref rest)) => {
                            match part {
                                b'#' => {
                                    chars = Lexer::span(
                                            &Fn_char_to_bool::anonymous,
                                            rest.clone(),
                                        )
                                        .1;
                                    continue 'again;
                                }
                                b'-' => {
                                    match rest.split() {
                                        Some(&rt::Cons(part_2, ref rest_2)) => {
                                            if part_2 == b'>' {
                                                (chars, found) = (
                                                    rest_2.clone(),
                                                    List::cons(Lexer_token::Sign(Str::new("->")), found),
                                                );
                                                continue 'again;
                                            } else {
                                                break 'next_1;
                                            }
                                        }
                                        _ => {
                                            break 'next_1;
                                        }
                                    }
                                }
                                b'=' => {
                                    match rest.split() {
                                        Some(&rt::Cons(part_3, ref rest_3)) => {
                                            if part_3 == b'=' {
                                                (chars, found) = (
                                                    rest_3.clone(),
                                                    List::cons(Lexer_token::Sign(Str::new("==")), found),
                                                );
                                                continue 'again;
                                            } else {
                                                break 'next_1;
                                            }
                                        }
                                        _ => {
                                            break 'next_1;
                                        }
                                    }
                                }
                                _ => {
                                    break 'next_1;
                                }
                            }
                        }
                    };
                }
                match chars.split() {
                    Some(&rt::Cons(c, ref rest_4)) => {
                        if basis::isSpace(c) {
                            chars = rest_4.clone();
                            continue 'again;
                        } else if basis_Char::isDigit(c) {
                            let subject: (Str, List<u8>) = Lexer::span(
                                &Fn_char_to_bool::isDigit,
                                chars,
                            );
                            let digits: Str = subject.0;
                            let rest_5: List<u8> = subject.1;
                            let value: List<Lexer_token> = List::cons(
                                Lexer_token::Integer(
                                    rt::placed(
                                        basis_Option::valOf(
                                            program,
                                            rt::placed(
                                                basis_Int::fromString(&digits),
                                                "1-syntax.aml:45:46",
                                            )?,
                                        ),
                                        "1-syntax.aml:45:39",
                                    )?,
                                ),
                                found,
                            );
                            (chars, found) = (rest_5, value);
                            continue 'again;
                        } else if basis_Char::isAlpha(c) {
                            let subject_2: (Str, List<u8>) = Lexer::span(
                                &Fn_char_to_bool::isAlphaNum,
                                chars,
                            );
                            let word: Str = subject_2.0;
                            let rest_6: List<u8> = subject_2.1;
                            (chars, found) = (
                                rest_6,
                                List::cons(Lexer_token::Word(word), found),
                            );
                            continue 'again;
                        } else if rt::placed(
                            basis_Char::contains(&Str::new("+-*/<=:,;()[]"), c),
                            "1-syntax.aml:49:21",
                        )? {
                            (chars, found) = (
                                rest_4.clone(),
                                List::cons(Lexer_token::Sign(basis_String::str(c)), found),
                            );
                            continue 'again;
                        } else {
                            return Err(
                                program.raise(Exn::Unexpected(c), "1-syntax.aml:50:18"),
                            );
                        }
                    }
                    _ => {
                        unreachable!();
                    }
                }
            }
        }

        #[inline]
        pub(super) fn anonymous(c: u8) -> bool {
            c != b'\n'
        }

        #[inline]
        pub(super) fn describe(argument: &Lexer_token) -> Str {
            match *argument {
                Lexer_token::Integer(n) => Str::from_int(n),
                Lexer_token::Word(ref word) => word.clone(),
                Lexer_token::Sign(ref sign) => sign.clone(),
            }
        }
    }

    mod Machine {
        use super::*;

        pub(super) fn show(program: &Program, argument: &Machine_value) -> Outcome<Str> {
            program.stack.check("2-machine.aml:16:7")?;
            match *argument {
                Machine_value::Int(n) => Ok(Str::from_int(n)),
                Machine_value::Bool(b) => Ok(basis::boolToString(b)),
                Machine_value::Items(ref fields) => {
                    let Machine_value_Items(ref items) = **fields;
                    Ok(
                        Str::concat(
                            &[
                                b"[",
                                &basis_String::concatWith(
                                    &Str::new(", "),
                                    &rt::placed(
                                        basis_List::map(
                                            program,
                                            &Fn_Machine_value_to_string::show,
                                            items,
                                        ),
                                        "2-machine.aml:18:58",
                                    )?,
                                ),
                                b"]",
                            ],
                        ),
                    )
                }
                _ => Ok(Str::new("a function")),
            }
        }

        #[inline]
        pub(super) fn anonymous(
            program: &mut Program,
            argument: &List<Machine_value>,
        ) -> Outcome<Machine_value> {
            'next_1: {
                return match argument.split() {
                    Some(&rt::Cons(ref part, ref part_2)) => {
                        match *part {
                            Machine_value::Items(ref fields) => {
                                let Machine_value_Items(ref part_3) = **fields;
                                match part_3.split() {
                                    Some(&rt::Cons(ref x, _)) => {
                                        match part_2.split() {
                                            None => Ok(x.clone()),
                                            _ => {
                                                break 'next_1;
                                            }
                                        }
                                    }
                                    _ => {
                                        break 'next_1;
                                    }
                                }
                            }
                            _ => {
                                break 'next_1;
                            }
                        }
                    }
                    _ => {
                        break 'next_1;
                    }
                };
            }
            return Err(
                program
                    .raise(
                        Exn::Stuck(Str::new("first needs an item")),
                        "2-machine.aml:22:57",
                    ),
            );
        }

        #[inline]
        pub(super) fn anonymous_2(
            program: &mut Program,
            argument: &List<Machine_value>,
        ) -> Outcome<Machine_value> {
            'next_1: {
                return match argument.split() {
                    Some(&rt::Cons(ref part, ref part_2)) => {
                        match *part {
                            Machine_value::Items(ref fields) => {
                                let Machine_value_Items(ref part_3) = **fields;
                                match part_3.split() {
                                    Some(&rt::Cons(_, ref xs)) => {
                                        match part_2.split() {
                                            None => {
                                                Ok(
                                                    Machine_value::Items(
                                                        Rc::new(Machine_value_Items(xs.clone())),
                                                    ),
                                                )
                                            }
                                            _ => {
                                                break 'next_1;
                                            }
                                        }
                                    }
                                    _ => {
                                        break 'next_1;
                                    }
                                }
                            }
                            _ => {
                                break 'next_1;
                            }
                        }
                    }
                    _ => {
                        break 'next_1;
                    }
                };
            }
            return Err(
                program
                    .raise(
                        Exn::Stuck(Str::new("rest needs an item")),
                        "2-machine.aml:23:64",
                    ),
            );
        }

        #[inline]
        pub(super) fn anonymous_3(
            program: &mut Program,
            argument: &List<Machine_value>,
        ) -> Outcome<Machine_value> {
            'next_1: {
                return match argument.split() {
                    Some(&rt::Cons(ref part, ref part_2)) => {
                        match *part {
                            Machine_value::Items(ref fields) => {
                                let Machine_value_Items(ref items) = **fields;
                                match part_2.split() {
                                    None => Ok(Machine_value::Bool(basis::null(items))),
                                    _ => {
                                        break 'next_1;
                                    }
                                }
                            }
                            _ => {
                                break 'next_1;
                            }
                        }
                    }
                    _ => {
                        break 'next_1;
                    }
                };
            }
            return Err(
                program
                    .raise(
                        Exn::Stuck(Str::new("empty needs a list")),
                        "2-machine.aml:24:70",
                    ),
            );
        }

        #[inline]
        pub(super) fn lookup(
            program: &mut Program,
            wanted: &Str,
            scope: &List<(Str, Machine_value)>,
        ) -> Outcome<Machine_value> {
            let subject: Option<(Str, Machine_value)> = Machine::find(wanted, scope);
            let subject_2: Option<(Str, Machine_value)> = Machine::find(
                wanted,
                &program.Machine_globals.clone(),
            );
            match subject {
                Some(ref part) => {
                    let value = &part.1;
                    Ok(value.clone())
                }
                None => {
                    match subject_2 {
                        Some(ref part_2) => {
                            let value_2 = &part_2.1;
                            Ok(value_2.clone())
                        }
                        None => {
                            return Err(
                                program
                                    .raise(
                                        Exn::Stuck(Str::concat(&[wanted, b" is not defined"])),
                                        "2-machine.aml:32:25",
                                    ),
                            );
                        }
                    }
                }
            }
        }

        #[inline]
        pub(super) fn find(
            wanted: &Str,
            bindings: &List<(Str, Machine_value)>,
        ) -> Option<(Str, Machine_value)> {
            basis_List::find_2(
                &Fn_string_Machine_value_to_bool::anonymous(wanted.clone()),
                bindings,
            )
        }

        #[inline]
        pub(super) fn anonymous_6(
            wanted: &Str,
            name: &Str,
            argument: &Machine_value,
        ) -> bool {
            *name == *wanted
        }

        #[inline]
        pub(super) fn operate(
            program: &mut Program,
            argument: &Syntax_operator,
            a: &Machine_value,
            b: &Machine_value,
        ) -> Outcome<Machine_value> {
            'next_1: {
                return match *argument {
                    Syntax_operator::Add => {
                        match *a {
                            Machine_value::Int(a_2) => {
                                match *b {
                                    Machine_value::Int(b_2) => {
                                        Ok(
                                            Machine_value::Int(
                                                rt::add(a_2, b_2, "2-machine.aml:35:44")?,
                                            ),
                                        )
                                    }
                                    _ => {
                                        break 'next_1;
                                    }
                                }
                            }
                            _ => {
                                break 'next_1;
                            }
                        }
                    }
                    Syntax_operator::Subtract => {
                        match *a {
                            Machine_value::Int(a_3) => {
                                match *b {
                                    Machine_value::Int(b_3) => {
                                        Ok(
                                            Machine_value::Int(
                                                rt::sub(a_3, b_3, "2-machine.aml:36:49")?,
                                            ),
                                        )
                                    }
                                    _ => {
                                        break 'next_1;
                                    }
                                }
                            }
                            _ => {
                                break 'next_1;
                            }
                        }
                    }
                    Syntax_operator::Multiply => {
                        match *a {
                            Machine_value::Int(a_4) => {
                                match *b {
                                    Machine_value::Int(b_4) => {
                                        Ok(
                                            Machine_value::Int(
                                                rt::mul(a_4, b_4, "2-machine.aml:37:49")?,
                                            ),
                                        )
                                    }
                                    _ => {
                                        break 'next_1;
                                    }
                                }
                            }
                            _ => {
                                break 'next_1;
                            }
                        }
                    }
                    Syntax_operator::Divide => {
                        match *a {
                            Machine_value::Int(a_5) => {
                                match *b {
                                    Machine_value::Int(b_5) => {
                                        let attempt: Outcome<Machine_value> = (|| -> Outcome<
                                            Machine_value,
                                        > {
                                            if b_5 == 0 {
                                                return Err(program.raise(Exn::Div, "2-machine.aml:38:48"));
                                            }
                                            Ok(
                                                Machine_value::Int(
                                                    rt::floor_div(a_5, b_5, "2-machine.aml:38:48")?,
                                                ),
                                            )
                                        })();
                                        match attempt {
                                            Ok(value) => Ok(value),
                                            Err(failure) => {
                                                match program.caught(&failure) {
                                                    Some(ref exception) => {
                                                        match *exception {
                                                            Exn::Div => {
                                                                return Err(
                                                                    program
                                                                        .raise(
                                                                            Exn::Stuck(Str::new("division by zero")),
                                                                            "2-machine.aml:38:69",
                                                                        ),
                                                                );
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
                                    }
                                    _ => {
                                        break 'next_1;
                                    }
                                }
                            }
                            _ => {
                                break 'next_1;
                            }
                        }
                    }
                    Syntax_operator::Less => {
                        match *a {
                            Machine_value::Int(a_6) => {
                                match *b {
                                    Machine_value::Int(b_6) => {
                                        Ok(Machine_value::Bool(a_6 < b_6))
                                    }
                                    _ => {
                                        break 'next_1;
                                    }
                                }
                            }
                            _ => {
                                break 'next_1;
                            }
                        }
                    }
                    Syntax_operator::Equal => {
                        match *a {
                            Machine_value::Int(a_7) => {
                                match *b {
                                    Machine_value::Int(b_7) => {
                                        Ok(Machine_value::Bool(a_7 == b_7))
                                    }
                                    _ => {
                                        break 'next_1;
                                    }
                                }
                            }
                            _ => {
                                break 'next_1;
                            }
                        }
                    }
                    Syntax_operator::Join => {
                        match *a {
                            Machine_value::Items(ref fields) => {
                                let Machine_value_Items(ref a_8) = **fields;
                                match *b {
                                    Machine_value::Items(ref fields_2) => {
                                        let Machine_value_Items(ref b_8) = **fields_2;
                                        Ok(
                                            Machine_value::Items(
                                                Rc::new(Machine_value_Items(basis::at_2(a_8.clone(), b_8))),
                                            ),
                                        )
                                    }
                                    _ => {
                                        break 'next_1;
                                    }
                                }
                            }
                            _ => {
                                break 'next_1;
                            }
                        }
                    }
                };
            }
            let value_2: Exn = Exn::Stuck(
                Str::concat(
                    &[
                        b"cannot combine ",
                        &Machine::show(program, a)?,
                        b" and ",
                        &Machine::show(program, b)?,
                    ],
                ),
            );
            return Err(program.raise(value_2, "2-machine.aml:42:27"));
        }

        pub(super) fn evaluate(
            program: &mut Program,
            flow: &Flow,
            argument: &(Syntax_expression, List<(Str, Machine_value)>),
        ) -> Outcome<Machine_value> {
            program.stack.check("2-machine.aml:44:12")?;
            // 2-machine.aml:44:12: advised entry of `Machine.evaluate`
            let pair: Pair = Pair::evaluate;
            let callers: List<(Pair, Argument)> = flow.stack.clone();
            // 3-profiler.aml:30:5: before advice
            Profiler::steps(program, &callers)?;
            let value_2: List<(Pair, Argument)> = List::cons(
                (pair.clone(), Argument::Unread),
                callers.clone(),
            );
            let inner_flow = &Flow { stack: &value_2 };
            let expression = &argument.0;
            let scope = &argument.1;
            match *expression {
                Syntax_expression::Number(n) => Ok(Machine_value::Int(n)),
                Syntax_expression::Truth(b) => Ok(Machine_value::Bool(b)),
                Syntax_expression::Name(ref name) => {
                    Machine::lookup(program, name, scope)
                }
                Syntax_expression::List(ref fields) => {
                    let Syntax_expression_List(ref elements) = **fields;
                    Ok(
                        Machine_value::Items(
                            Rc::new(
                                Machine_value_Items(
                                    rt::placed(
                                        basis_List::map_2(
                                            program,
                                            inner_flow,
                                            &Fn_Syntax_expression_to_Machine_value::anonymous(
                                                scope.clone(),
                                            ),
                                            elements,
                                        ),
                                        "2-machine.aml:49:31",
                                    )?,
                                ),
                            ),
                        ),
                    )
                }
                Syntax_expression::Binary(ref fields_2) => {
                    let Syntax_expression_Binary(ref operator, ref a, ref b_2) = **fields_2;
                    let value_3: Machine_value = Machine::evaluate(
                        program,
                        inner_flow,
                        &(a.clone(), scope.clone()),
                    )?;
                    let value_4: Machine_value = Machine::evaluate(
                        program,
                        inner_flow,
                        &(b_2.clone(), scope.clone()),
                    )?;
                    Machine::operate(program, operator, &value_3, &value_4)
                }
                Syntax_expression::If(ref fields_3) => {
                    let Syntax_expression_If(ref part) = **fields_3;
                    let test = &part.test;
                    let yes = &part.yes;
                    let no = &part.no;
                    let other: Machine_value = Machine::evaluate(
                        program,
                        inner_flow,
                        &(test.clone(), scope.clone()),
                    )?;
                    match other {
                        Machine_value::Bool(b_3) => {
                            let value_5: Syntax_expression = if b_3 {
                                yes.clone()
                            } else {
                                no.clone()
                            };
                            Machine::evaluate(
                                program,
                                inner_flow,
                                &(value_5, scope.clone()),
                            )
                        }
                        _ => {
                            let value_6: Exn = Exn::Stuck(
                                Str::concat(
                                    &[&Machine::show(program, &other)?, b" is no condition"],
                                ),
                            );
                            return Err(program.raise(value_6, "2-machine.aml:54:21"));
                        }
                    }
                }
                Syntax_expression::Function(ref fields_4) => {
                    let Syntax_expression_Function(ref parameters, ref body) = **fields_4;
                    Ok(
                        Machine_value::Closure(
                            Rc::new(
                                Machine_value_Closure(
                                    Machine_closure::Code(
                                        Rc::new(
                                            Machine_closure_Code(Record_body_name_parameters {
                                                body: body.clone(),
                                                name: Str::new("fun"),
                                                parameters: parameters.clone(),
                                                scope: scope.clone(),
                                            }),
                                        ),
                                    ),
                                ),
                            ),
                        ),
                    )
                }
                Syntax_expression::Let(ref fields_5) => {
                    let Syntax_expression_Let(ref name_2, ref value, ref body_2) = **fields_5;
                    let value_7: List<(Str, Machine_value)> = List::cons(
                        (
                            name_2.clone(),
                            Machine::evaluate(
                                program,
                                inner_flow,
                                &(value.clone(), scope.clone()),
                            )?,
                        ),
                        scope.clone(),
                    );
                    Machine::evaluate(program, inner_flow, &(body_2.clone(), value_7))
                }
                Syntax_expression::Call(ref fields_6) => {
                    let Syntax_expression_Call(ref callee, ref arguments) = **fields_6;
                    let other_2: Machine_value = Machine::evaluate(
                        program,
                        inner_flow,
                        &(callee.clone(), scope.clone()),
                    )?;
                    let values: List<Machine_value> = rt::placed(
                        basis_List::map_2(
                            program,
                            inner_flow,
                            &Fn_Syntax_expression_to_Machine_value::anonymous_2(
                                scope.clone(),
                            ),
                            arguments,
                        ),
                        "2-machine.aml:59:42",
                    )?;
                    match other_2 {
                        Machine_value::Closure(ref fields_7) => {
                            let Machine_value_Closure(ref closure) = **fields_7;
                            Machine::call(
                                program,
                                inner_flow,
                                &(closure.clone(), values),
                            )
                        }
                        Machine_value::Builtin(ref builtin) => {
                            super::call_Machine_value_list_to_Machine_value(
                                program,
                                builtin,
                                &values,
                            )
                        }
                        _ => {
                            let value_8: Exn = Exn::Stuck(
                                Str::concat(
                                    &[&Machine::show(program, &other_2)?, b" cannot be called"],
                                ),
                            );
                            return Err(program.raise(value_8, "2-machine.aml:62:26"));
                        }
                    }
                }
                _ => unreachable!(),
            }
        }

        pub(super) fn anonymous_4(
            program: &mut Program,
            flow: &Flow,
            scope: &List<(Str, Machine_value)>,
            element: &Syntax_expression,
        ) -> Outcome<Machine_value> {
            Machine::evaluate(program, flow, &(element.clone(), scope.clone()))
        }

        pub(super) fn anonymous_5(
            program: &mut Program,
            flow: &Flow,
            scope: &List<(Str, Machine_value)>,
            argument: &Syntax_expression,
        ) -> Outcome<Machine_value> {
            Machine::evaluate(program, flow, &(argument.clone(), scope.clone()))
        }

        pub(super) fn call(
            program: &mut Program,
            flow: &Flow,
            argument: &(Machine_closure, List<Machine_value>),
        ) -> Outcome<Machine_value> {
            // 2-machine.aml:64:12: advised entry of `Machine.call`
            let pair: Pair = Pair::call;
            let callers: List<(Pair, Argument)> = flow.stack.clone();
            // 3-profiler.aml:26:5: before advice
            Profiler::calls(program, argument)?;
            let value: List<(Pair, Argument)> = List::cons(
                (
                    pair.clone(),
                    Argument::Machine_closure_Machine_value_list(argument.clone()),
                ),
                callers.clone(),
            );
            let inner_flow = &Flow { stack: &value };
            match argument.0 {
                Machine_closure::Code(ref fields) => {
                    let Machine_closure_Code(ref part) = **fields;
                    let values = &argument.1;
                    let name = &part.name;
                    let parameters = &part.parameters;
                    let body = &part.body;
                    let scope = &part.scope;
                    if rt::placed(basis::length(parameters), "2-machine.aml:65:8")?
                        == rt::placed(basis::length_2(values), "2-machine.aml:65:28")?
                    {
                        let value_2: (Syntax_expression, List<(Str, Machine_value)>) = (
                            body.clone(),
                            basis::at_3(
                                basis_ListPair::zip(&(parameters.clone(), values.clone())),
                                scope,
                            ),
                        );
                        Machine::evaluate(program, inner_flow, &value_2)
                    } else {
                        let value_3: Exn = Exn::Stuck(
                            Str::concat(
                                &[
                                    name,
                                    b" takes ",
                                    &Str::from_int(
                                        rt::placed(
                                            basis::length(parameters),
                                            "2-machine.aml:66:56",
                                        )?,
                                    ),
                                    b" arguments",
                                ],
                            ),
                        );
                        return Err(program.raise(value_3, "2-machine.aml:66:10"));
                    }
                }
                _ => unreachable!(),
            }
        }

        #[inline]
        pub(super) fn execute(
            program: &mut Program,
            flow: &Flow,
            argument: &Syntax_statement,
        ) -> Outcome<()> {
            match *argument {
                Syntax_statement::Define(ref fields) => {
                    let Syntax_statement_Define(ref part) = **fields;
                    let name = &part.name;
                    let parameters = &part.parameters;
                    let body = &part.body;
                    let value: List<(Str, Machine_value)> = List::NIL;
                    let code: Machine_closure = Machine_closure::Code(
                        Rc::new(
                            Machine_closure_Code(Record_body_name_parameters {
                                body: body.clone(),
                                name: name.clone(),
                                parameters: parameters.clone(),
                                scope: value,
                            }),
                        ),
                    );
                    program.Machine_globals = List::cons(
                        (
                            name.clone(),
                            Machine_value::Closure(Rc::new(Machine_value_Closure(code))),
                        ),
                        program.Machine_globals.clone(),
                    );
                }
                Syntax_statement::Show(ref fields_2) => {
                    let Syntax_statement_Show(ref expression) = **fields_2;
                    let attempt: Outcome<()> = (|| -> Outcome<()> {
                        let value_2: Machine_value = Machine::evaluate(
                            program,
                            flow,
                            &(expression.clone(), List::NIL),
                        )?;
                        let value_3: Str = Machine::show(program, &value_2)?;
                        program.io.print(&[&value_3, b"\n"])?;
                        Ok(())
                    })();
                    match attempt {
                        Ok(_) => {}
                        Err(failure) => {
                            match program.caught(&failure) {
                                Some(ref exception) => {
                                    match *exception {
                                        Exn::Stuck(ref why) => {
                                            program.io.print(&[b"stuck: ", why, b"\n"])?;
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
                }
            }
            Ok(())
        }

        pub(super) fn run(
            program: &mut Program,
            flow: &Flow,
            text: &Str,
        ) -> Outcome<()> {
            // 2-machine.aml:74:12: advised entry of `Machine.run`
            let pair: Pair = Pair::run;
            let callers: List<(Pair, Argument)> = flow.stack.clone();
            let value: List<(Pair, Argument)> = List::cons(
                (pair.clone(), Argument::Unread),
                callers.clone(),
            );
            let inner_flow = &Flow { stack: &value };
            let attempt: Outcome<()> = (|| -> Outcome<()> {
                let value_2: List<Syntax_statement> = Parser::program_(program, text)?;
                rt::placed(
                    basis_List::app_2(
                        program,
                        inner_flow,
                        &Fn_Syntax_statement_to_unit::execute,
                        &value_2,
                    ),
                    "2-machine.aml:75:5",
                )?;
                Ok(())
            })();
            match attempt {
                Ok(_) => {}
                Err(failure) => {
                    match program.caught(&failure) {
                        Some(ref exception) => {
                            match *exception {
                                Exn::Expected(ref fields) => {
                                    let Exn_Expected(ref wanted, ref found) = **fields;
                                    program
                                        .io
                                        .print(&[b"expected ", wanted, b", found ", found, b"\n"])?;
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
            let result: () = ();
            // 3-profiler.aml:33:5: after advice
            Profiler::report(program)?;
            Ok(())
        }
    }

    mod Parser {
        use super::*;

        #[inline]
        pub(super) fn fail(
            program: &mut Program,
            wanted: &Str,
            argument: &List<Lexer_token>,
        ) -> Outcome<List<Lexer_token>> {
            match argument.split() {
                None => {
                    return Err(
                        program
                            .raise(
                                Exn::Expected(
                                    Rc::new(Exn_Expected(wanted.clone(), Str::new("the end"))),
                                ),
                                "1-syntax.aml:68:27",
                            ),
                    );
                }
                Some(&rt::Cons(ref token, _)) => {
                    return Err(
                        program
                            .raise(
                                Exn::Expected(
                                    Rc::new(
                                        Exn_Expected(wanted.clone(), Lexer::describe(token)),
                                    ),
                                ),
                                "1-syntax.aml:69:35",
                            ),
                    );
                }
            }
        }

        #[inline]
        pub(super) fn fail_2(
            program: &mut Program,
            wanted: &Str,
            argument: &List<Lexer_token>,
        ) -> Outcome<(Str, List<Lexer_token>)> {
            match argument.split() {
                None => {
                    return Err(
                        program
                            .raise(
                                Exn::Expected(
                                    Rc::new(Exn_Expected(wanted.clone(), Str::new("the end"))),
                                ),
                                "1-syntax.aml:68:27",
                            ),
                    );
                }
                Some(&rt::Cons(ref token, _)) => {
                    return Err(
                        program
                            .raise(
                                Exn::Expected(
                                    Rc::new(
                                        Exn_Expected(wanted.clone(), Lexer::describe(token)),
                                    ),
                                ),
                                "1-syntax.aml:69:35",
                            ),
                    );
                }
            }
        }

        #[inline]
        pub(super) fn fail_3(
            program: &mut Program,
            wanted: &Str,
            argument: &List<Lexer_token>,
        ) -> Outcome<(Syntax_expression, List<Lexer_token>)> {
            match argument.split() {
                None => {
                    return Err(
                        program
                            .raise(
                                Exn::Expected(
                                    Rc::new(Exn_Expected(wanted.clone(), Str::new("the end"))),
                                ),
                                "1-syntax.aml:68:27",
                            ),
                    );
                }
                Some(&rt::Cons(ref token, _)) => {
                    return Err(
                        program
                            .raise(
                                Exn::Expected(
                                    Rc::new(
                                        Exn_Expected(wanted.clone(), Lexer::describe(token)),
                                    ),
                                ),
                                "1-syntax.aml:69:35",
                            ),
                    );
                }
            }
        }

        #[inline]
        pub(super) fn skip(
            program: &mut Program,
            wanted: &Lexer_token,
            input: &List<Lexer_token>,
        ) -> Outcome<List<Lexer_token>> {
            match input.split() {
                Some(&rt::Cons(ref token, ref rest)) => {
                    if basis::equal_Lexer_token(token, wanted) {
                        Ok(rest.clone())
                    } else {
                        Parser::fail(program, &Lexer::describe(wanted), input)
                    }
                }
                None => Parser::fail(program, &Lexer::describe(wanted), &List::NIL),
            }
        }

        #[inline]
        pub(super) fn name(
            program: &mut Program,
            input: &List<Lexer_token>,
        ) -> Outcome<(Str, List<Lexer_token>)> {
            'next_1: {
                return match input.split() {
                    Some(&rt::Cons(ref part, ref rest)) => {
                        match *part {
                            Lexer_token::Word(ref word) => {
                                Ok((word.clone(), rest.clone()))
                            }
                            _ => {
                                break 'next_1;
                            }
                        }
                    }
                    _ => {
                        break 'next_1;
                    }
                };
            }
            Parser::fail_2(program, &Str::new("a name"), input)
        }

        #[inline]
        pub(super) fn listOf(
            program: &mut Program,
            item: &Fn_Lexer_token_list_to_string_Lexer_token_list,
            close: &Str,
            input: &List<Lexer_token>,
        ) -> Outcome<(List<Str>, List<Lexer_token>)> {
            'next_1: {
                return match input.split() {
                    Some(&rt::Cons(ref part, ref rest)) => {
                        match *part {
                            Lexer_token::Sign(ref sign) => {
                                if *sign == *close {
                                    Ok((List::NIL, rest.clone()))
                                } else {
                                    Parser::more(program, item, close, List::NIL, input.clone())
                                }
                            }
                            _ => {
                                break 'next_1;
                            }
                        }
                    }
                    _ => {
                        break 'next_1;
                    }
                };
            }
            Parser::more(program, item, close, List::NIL, input.clone())
        }

        pub(super) fn listOf_2(
            program: &mut Program,
            item: &Fn_Lexer_token_list_to_Syntax_expression_Lexer_token_list,
            close: &Str,
            input: &List<Lexer_token>,
        ) -> Outcome<(List<Syntax_expression>, List<Lexer_token>)> {
            'next_1: {
                return match input.split() {
                    Some(&rt::Cons(ref part, ref rest)) => {
                        match *part {
                            Lexer_token::Sign(ref sign) => {
                                if *sign == *close {
                                    Ok((List::NIL, rest.clone()))
                                } else {
                                    Parser::more_2(
                                        program,
                                        item,
                                        close,
                                        List::NIL,
                                        input.clone(),
                                    )
                                }
                            }
                            _ => {
                                break 'next_1;
                            }
                        }
                    }
                    _ => {
                        break 'next_1;
                    }
                };
            }
            Parser::more_2(program, item, close, List::NIL, input.clone())
        }

        #[inline]
        pub(super) fn more(
            program: &mut Program,
            item: &Fn_Lexer_token_list_to_string_Lexer_token_list,
            close: &Str,
            mut items: List<Str>,
            mut input: List<Lexer_token>,
        ) -> Outcome<(List<Str>, List<Lexer_token>)> {
            let mut item = item;
            let mut close = close;
            'again: loop {
                let subject: (Str, List<Lexer_token>) = super::call_Lexer_token_list_to_string_Lexer_token_list(
                    program,
                    item,
                    &input,
                )?;
                'next_1: {
                    match subject.1.split() {
                        Some(&rt::Cons(ref part, ref rest)) => {
                            match *part {
                                Lexer_token::Sign(ref part_2) => {
                                    if *part_2 == Str::new(",") {
                                        let next: Str = subject.0.clone();
                                        (items, input) = (List::cons(next, items), rest.clone());
                                        continue 'again;
                                    } else {
                                        break 'next_1;
                                    }
                                }
                                _ => {
                                    break 'next_1;
                                }
                            }
                        }
                        _ => {
                            break 'next_1;
                        }
                    }
                }
                let last: Str = subject.0;
                let rest_2: List<Lexer_token> = subject.1;
                return Ok((
                    basis::rev_3(List::cons(last, items)),
                    Parser::skip(program, &Lexer_token::Sign(close.clone()), &rest_2)?,
                ));
            }
        }

        pub(super) fn more_2(
            program: &mut Program,
            item: &Fn_Lexer_token_list_to_Syntax_expression_Lexer_token_list,
            close: &Str,
            mut items: List<Syntax_expression>,
            mut input: List<Lexer_token>,
        ) -> Outcome<(List<Syntax_expression>, List<Lexer_token>)> {
            let mut item = item;
            let mut close = close;
            'again: loop {
                let subject: (Syntax_expression, List<Lexer_token>) = super::call_Lexer_token_list_to_Syntax_expression_Lexer_token_list(
                    program,
                    item,
                    &input,
                )?;
                'next_1: {
                    match subject.1.split() {
                        Some(&rt::Cons(ref part, ref rest)) => {
                            match *part {
                                Lexer_token::Sign(ref part_2) => {
                                    if *part_2 == Str::new(",") {
                                        let next: Syntax_expression = subject.0.clone();
                                        (items, input) = (List::cons(next, items), rest.clone());
                                        continue 'again;
                                    } else {
                                        break 'next_1;
                                    }
                                }
                                _ => {
                                    break 'next_1;
                                }
                            }
                        }
                        _ => {
                            break 'next_1;
                        }
                    }
                }
                let last: Syntax_expression = subject.0;
                let rest_2: List<Lexer_token> = subject.1;
                return Ok((
                    basis::rev_8(List::cons(last, items)),
                    Parser::skip(program, &Lexer_token::Sign(close.clone()), &rest_2)?,
                ));
            }
        }

        pub(super) fn expression(
            program: &mut Program,
            input: &List<Lexer_token>,
        ) -> Outcome<(Syntax_expression, List<Lexer_token>)> {
            program.stack.check("1-syntax.aml:95:7")?;
            'next_1: {
                return match input.split() {
                    Some(&rt::Cons(ref part, ref input_2)) => {
                        match *part {
                            Lexer_token::Word(ref part_2) => {
                                match &part_2[..] {
                                    b"if" => {
                                        let subject: (Syntax_expression, List<Lexer_token>) = Parser::expression(
                                            program,
                                            input_2,
                                        )?;
                                        let test: Syntax_expression = subject.0;
                                        let input_3: List<Lexer_token> = subject.1;
                                        let value_2: List<Lexer_token> = Parser::skip(
                                            program,
                                            &Lexer_token::Word(Str::new("then")),
                                            &input_3,
                                        )?;
                                        let subject_2: (Syntax_expression, List<Lexer_token>) = Parser::expression(
                                            program,
                                            &value_2,
                                        )?;
                                        let yes: Syntax_expression = subject_2.0;
                                        let input_4: List<Lexer_token> = subject_2.1;
                                        let value_3: List<Lexer_token> = Parser::skip(
                                            program,
                                            &Lexer_token::Word(Str::new("else")),
                                            &input_4,
                                        )?;
                                        let subject_3: (Syntax_expression, List<Lexer_token>) = Parser::expression(
                                            program,
                                            &value_3,
                                        )?;
                                        let no: Syntax_expression = subject_3.0;
                                        let input_5: List<Lexer_token> = subject_3.1;
                                        Ok((
                                            Syntax_expression::If(
                                                Rc::new(
                                                    Syntax_expression_If(Record_no_test_yes {
                                                        no: no,
                                                        test: test,
                                                        yes: yes,
                                                    }),
                                                ),
                                            ),
                                            input_5,
                                        ))
                                    }
                                    b"let" => {
                                        let subject_4: (Str, List<Lexer_token>) = Parser::name(
                                            program,
                                            input_2,
                                        )?;
                                        let variable: Str = subject_4.0;
                                        let input_6: List<Lexer_token> = subject_4.1;
                                        let value_4: List<Lexer_token> = Parser::skip(
                                            program,
                                            &Lexer_token::Sign(Str::new("=")),
                                            &input_6,
                                        )?;
                                        let subject_5: (Syntax_expression, List<Lexer_token>) = Parser::expression(
                                            program,
                                            &value_4,
                                        )?;
                                        let value: Syntax_expression = subject_5.0;
                                        let input_7: List<Lexer_token> = subject_5.1;
                                        let value_5: List<Lexer_token> = Parser::skip(
                                            program,
                                            &Lexer_token::Word(Str::new("in")),
                                            &input_7,
                                        )?;
                                        let subject_6: (Syntax_expression, List<Lexer_token>) = Parser::expression(
                                            program,
                                            &value_5,
                                        )?;
                                        let body: Syntax_expression = subject_6.0;
                                        let input_8: List<Lexer_token> = subject_6.1;
                                        Ok((
                                            Syntax_expression::Let(
                                                Rc::new(Syntax_expression_Let(variable, value, body)),
                                            ),
                                            input_8,
                                        ))
                                    }
                                    b"fun" => {
                                        let value_6: List<Lexer_token> = Parser::skip(
                                            program,
                                            &Lexer_token::Sign(Str::new("(")),
                                            input_2,
                                        )?;
                                        let subject_7: (List<Str>, List<Lexer_token>) = Parser::listOf(
                                            program,
                                            &Fn_Lexer_token_list_to_string_Lexer_token_list::name_,
                                            &Str::new(")"),
                                            &value_6,
                                        )?;
                                        let parameters: List<Str> = subject_7.0;
                                        let input_9: List<Lexer_token> = subject_7.1;
                                        let value_7: List<Lexer_token> = Parser::skip(
                                            program,
                                            &Lexer_token::Sign(Str::new("->")),
                                            &input_9,
                                        )?;
                                        let subject_8: (Syntax_expression, List<Lexer_token>) = Parser::expression(
                                            program,
                                            &value_7,
                                        )?;
                                        let body_2: Syntax_expression = subject_8.0;
                                        let input_10: List<Lexer_token> = subject_8.1;
                                        Ok((
                                            Syntax_expression::Function(
                                                Rc::new(Syntax_expression_Function(parameters, body_2)),
                                            ),
                                            input_10,
                                        ))
                                    }
                                    _ => {
                                        break 'next_1;
                                    }
                                }
                            }
                            _ => {
                                break 'next_1;
                            }
                        }
                    }
                    _ => {
                        break 'next_1;
                    }
                };
            }
            Parser::binary(program, &program.Parser_levels.clone(), input)
        }

        pub(super) fn binary(
            program: &mut Program,
            argument: &List<List<(Str, Syntax_operator)>>,
            input: &List<Lexer_token>,
        ) -> Outcome<(Syntax_expression, List<Lexer_token>)> {
            program.stack.check("1-syntax.aml:120:7")?;
            match argument.split() {
                None => {
                    let tuple: (Syntax_expression, List<Lexer_token>) = Parser::atom(
                        program,
                        input,
                    )?;
                    Parser::calls(program, tuple.0, tuple.1)
                }
                Some(&rt::Cons(ref operators, ref tighter)) => {
                    let tuple_2: (Syntax_expression, List<Lexer_token>) = Parser::binary(
                        program,
                        tighter,
                        input,
                    )?;
                    Parser::continue_(program, operators, tighter, tuple_2.0, tuple_2.1)
                }
            }
        }

        pub(super) fn continue_(
            program: &mut Program,
            operators: &List<(Str, Syntax_operator)>,
            tighter: &List<List<(Str, Syntax_operator)>>,
            mut left: Syntax_expression,
            mut input: List<Lexer_token>,
        ) -> Outcome<(Syntax_expression, List<Lexer_token>)> {
            let mut operators = operators;
            let mut tighter = tighter;
            loop {
                return match input.split() {
                    Some(&rt::Cons(ref part, ref rest)) => {
                        match *part {
                            Lexer_token::Sign(ref sign) => {
                                let subject: Option<(Str, Syntax_operator)> = basis_List::find_3(
                                    &Fn_string_Syntax_operator_to_bool::anonymous(sign.clone()),
                                    operators,
                                );
                                match subject {
                                    Some(ref part_2) => {
                                        let operator = &part_2.1;
                                        let subject_2: (Syntax_expression, List<Lexer_token>) = Parser::binary(
                                            program,
                                            tighter,
                                            rest,
                                        )?;
                                        let right: Syntax_expression = subject_2.0;
                                        let rest_2: List<Lexer_token> = subject_2.1;
                                        (left, input) = (
                                            Syntax_expression::Binary(
                                                Rc::new(
                                                    Syntax_expression_Binary(operator.clone(), left, right),
                                                ),
                                            ),
                                            rest_2,
                                        );
                                        continue;
                                    }
                                    None => Ok((left, input)),
                                }
                            }
                            _ => {
                                let finished: (Syntax_expression, List<Lexer_token>) = (
                                    left,
                                    input,
                                );
                                Ok(finished)
                            }
                        }
                    }
                    _ => {
                        let finished_2: (Syntax_expression, List<Lexer_token>) = (
                            left,
                            input,
                        );
                        Ok(finished_2)
                    }
                };
            }
        }

        #[inline]
        pub(super) fn anonymous(
            sign: &Str,
            own: &Str,
            argument: &Syntax_operator,
        ) -> bool {
            *own == *sign
        }

        pub(super) fn calls(
            program: &mut Program,
            mut callee: Syntax_expression,
            mut argument: List<Lexer_token>,
        ) -> Outcome<(Syntax_expression, List<Lexer_token>)> {
            loop {
                return match argument.split() {
                    Some(&rt::Cons(ref part, ref input)) => {
                        match *part {
                            Lexer_token::Sign(ref part_2) => {
                                if *part_2 == Str::new("(") {
                                    let subject: (List<Syntax_expression>, List<Lexer_token>) = Parser::listOf_2(
                                        program,
                                        &Fn_Lexer_token_list_to_Syntax_expression_Lexer_token_list::expression,
                                        &Str::new(")"),
                                        input,
                                    )?;
                                    let arguments: List<Syntax_expression> = subject.0;
                                    let input_2: List<Lexer_token> = subject.1;
                                    (callee, argument) = (
                                        Syntax_expression::Call(
                                            Rc::new(Syntax_expression_Call(callee, arguments)),
                                        ),
                                        input_2,
                                    );
                                    continue;
                                } else {
                                    let finished: (Syntax_expression, List<Lexer_token>) = (
                                        callee,
                                        argument,
                                    );
                                    Ok(finished)
                                }
                            }
                            _ => {
                                let finished_2: (Syntax_expression, List<Lexer_token>) = (
                                    callee,
                                    argument,
                                );
                                Ok(finished_2)
                            }
                        }
                    }
                    _ => {
                        let finished_3: (Syntax_expression, List<Lexer_token>) = (
                            callee,
                            argument,
                        );
                        Ok(finished_3)
                    }
                };
            }
        }

        pub(super) fn atom(
            program: &mut Program,
            input: &List<Lexer_token>,
        ) -> Outcome<(Syntax_expression, List<Lexer_token>)> {
            'next_1: {
                return match input.split() {
                    Some(&rt::Cons(ref part, ref rest)) => {
                        match *part {
                            Lexer_token::Integer(n) => {
                                Ok((Syntax_expression::Number(n), rest.clone()))
                            }
                            Lexer_token::Word(ref word) => {
                                match &word[..] {
                                    b"true" => {
                                        Ok((Syntax_expression::Truth(true), rest.clone()))
                                    }
                                    b"false" => {
                                        Ok((Syntax_expression::Truth(false), rest.clone()))
                                    }
                                    _ => {
                                        Ok((Syntax_expression::Name(word.clone()), rest.clone()))
                                    }
                                }
                            }
                            Lexer_token::Sign(ref part_2) => {
                                match &part_2[..] {
                                    b"[" => {
                                        let subject: (List<Syntax_expression>, List<Lexer_token>) = Parser::listOf_2(
                                            program,
                                            &Fn_Lexer_token_list_to_Syntax_expression_Lexer_token_list::expression,
                                            &Str::new("]"),
                                            rest,
                                        )?;
                                        let elements: List<Syntax_expression> = subject.0;
                                        let rest_2: List<Lexer_token> = subject.1;
                                        Ok((
                                            Syntax_expression::List(
                                                Rc::new(Syntax_expression_List(elements)),
                                            ),
                                            rest_2,
                                        ))
                                    }
                                    b"(" => {
                                        let subject_2: (Syntax_expression, List<Lexer_token>) = Parser::expression(
                                            program,
                                            rest,
                                        )?;
                                        let inner: Syntax_expression = subject_2.0;
                                        let rest_3: List<Lexer_token> = subject_2.1;
                                        Ok((
                                            inner,
                                            Parser::skip(
                                                program,
                                                &Lexer_token::Sign(Str::new(")")),
                                                &rest_3,
                                            )?,
                                        ))
                                    }
                                    _ => {
                                        break 'next_1;
                                    }
                                }
                            }
                        }
                    }
                    _ => {
                        break 'next_1;
                    }
                };
            }
            Parser::fail_3(program, &Str::new("an expression"), input)
        }

        #[inline]
        pub(super) fn statement(
            program: &mut Program,
            input: &List<Lexer_token>,
        ) -> Outcome<(Syntax_statement, List<Lexer_token>)> {
            'next_1: {
                return match input.split() {
                    Some(&rt::Cons(ref part, ref input_2)) => {
                        match *part {
                            Lexer_token::Word(ref part_2) => {
                                if *part_2 == Str::new("def") {
                                    let subject: (Str, List<Lexer_token>) = Parser::name(
                                        program,
                                        input_2,
                                    )?;
                                    let defined: Str = subject.0;
                                    let input_3: List<Lexer_token> = subject.1;
                                    let value: List<Lexer_token> = Parser::skip(
                                        program,
                                        &Lexer_token::Sign(Str::new("(")),
                                        &input_3,
                                    )?;
                                    let subject_2: (List<Str>, List<Lexer_token>) = Parser::listOf(
                                        program,
                                        &Fn_Lexer_token_list_to_string_Lexer_token_list::name_,
                                        &Str::new(")"),
                                        &value,
                                    )?;
                                    let parameters: List<Str> = subject_2.0;
                                    let input_4: List<Lexer_token> = subject_2.1;
                                    let value_2: List<Lexer_token> = Parser::skip(
                                        program,
                                        &Lexer_token::Sign(Str::new("=")),
                                        &input_4,
                                    )?;
                                    let subject_3: (Syntax_expression, List<Lexer_token>) = Parser::expression(
                                        program,
                                        &value_2,
                                    )?;
                                    let body: Syntax_expression = subject_3.0;
                                    let input_5: List<Lexer_token> = subject_3.1;
                                    Ok((
                                        Syntax_statement::Define(
                                            Rc::new(
                                                Syntax_statement_Define(Record_body_name_parameters_2 {
                                                    body: body,
                                                    name: defined,
                                                    parameters: parameters,
                                                }),
                                            ),
                                        ),
                                        input_5,
                                    ))
                                } else {
                                    break 'next_1;
                                }
                            }
                            _ => {
                                break 'next_1;
                            }
                        }
                    }
                    _ => {
                        break 'next_1;
                    }
                };
            }
            let value_3: List<Lexer_token> = Parser::skip(
                program,
                &Lexer_token::Word(Str::new("show")),
                input,
            )?;
            let subject_4: (Syntax_expression, List<Lexer_token>) = Parser::expression(
                program,
                &value_3,
            )?;
            let shown: Syntax_expression = subject_4.0;
            let rest: List<Lexer_token> = subject_4.1;
            Ok((Syntax_statement::Show(Rc::new(Syntax_statement_Show(shown))), rest))
        }

        pub(super) fn program_(
            program: &mut Program,
            text: &Str,
        ) -> Outcome<List<Syntax_statement>> {
            let value: List<Lexer_token> = Lexer::tokens(program, text)?;
            Parser::statements(program, value, List::NIL)
        }

        pub(super) fn statements(
            program: &mut Program,
            mut input: List<Lexer_token>,
            mut found: List<Syntax_statement>,
        ) -> Outcome<List<Syntax_statement>> {
            loop {
                return match input.split() {
                    None => Ok(basis::rev_2(found)),
                    _ => {
                        let subject: (Syntax_statement, List<Lexer_token>) = Parser::statement(
                            program,
                            &input,
                        )?;
                        let next: Syntax_statement = subject.0;
                        let rest: List<Lexer_token> = subject.1;
                        (input, found) = (
                            Parser::skip(
                                program,
                                &Lexer_token::Sign(Str::new(";")),
                                &rest,
                            )?,
                            List::cons(next, found),
                        );
                        continue;
                    }
                };
            }
        }
    }

    mod Profiler {
        use super::*;

        #[inline]
        pub(super) fn account(
            program: &mut Program,
            name: &Str,
        ) -> Record_calls_name_steps {
            let subject: Option<Record_calls_name_steps> = basis_List::find(
                &Fn_int_ref_string_int_ref_to_bool::anonymous(name.clone()),
                &program.Profiler_accounts.clone(),
            );
            match subject {
                Some(ref found) => found.clone(),
                None => {
                    let value: Ref<i64> = Ref::new(0);
                    let value_2: Ref<i64> = Ref::new(0);
                    let opened: Record_calls_name_steps = Record_calls_name_steps {
                        calls: value,
                        name: name.clone(),
                        steps: value_2,
                    };
                    program.Profiler_accounts = basis::at(
                        program.Profiler_accounts.clone(),
                        &List::from([opened.clone()]),
                    );
                    opened
                }
            }
        }

        #[inline]
        pub(super) fn anonymous_2(name: &Str, own: &Record_calls_name_steps) -> bool {
            own.name == *name
        }

        #[inline]
        pub(super) fn count(counter: &Ref<i64>) -> Outcome<()> {
            counter.set(rt::add(counter.get(), 1, "3-profiler.aml:13:43")?);
            Ok(())
        }

        #[inline]
        pub(super) fn running(stack: &List<(Pair, Argument)>) -> Str {
            let mut stack = stack;
            loop {
                return match stack.split() {
                    None => Str::new("(top)"),
                    Some(&rt::Cons(ref frame, ref callers)) => {
                        let value: List<Pair> = List::from([Pair::call]);
                        match value.find(&frame.0) {
                            Some(ref pair) => {
                                match frame.1 {
                                    Argument::Machine_closure_Machine_value_list(
                                        ref argument,
                                    ) => {
                                        let closure = &argument.0;
                                        match *closure {
                                            Machine_closure::Code(ref fields) => {
                                                let Machine_closure_Code(ref part) = **fields;
                                                let name = &part.name;
                                                name.clone()
                                            }
                                            _ => unreachable!(),
                                        }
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
                };
            }
        }

        #[inline]
        pub(super) fn column(
            program: &mut Program,
            width: i64,
            text: &Str,
        ) -> Outcome<Str> {
            let value: List<u8> = rt::placed(
                basis_List::tabulate(
                    program,
                    basis_Int::max(
                        rt::sub(width, text.size(), "3-profiler.aml:21:69")?,
                        1,
                    ),
                    &Fn_int_to_char::anonymous,
                ),
                "3-profiler.aml:21:39",
            )?;
            Ok(Str::concat(&[&Str::implode(&value), text]))
        }

        #[inline]
        pub(super) fn anonymous_3(argument: i64) -> u8 {
            b' '
        }

        #[inline]
        pub(super) fn row(
            program: &mut Program,
            name: &Str,
            calls: &Str,
            steps: &Str,
        ) -> Outcome<()> {
            let value: Str = Profiler::column(program, 8, name)?;
            let value_2: Str = Profiler::column(program, 7, calls)?;
            let value_3: Str = Profiler::column(program, 7, steps)?;
            program.io.print(&[&value, &value_2, &value_3, b"\n"])?;
            Ok(())
        }

        // Advice, declared at 3-profiler.aml:26:5.
        #[cfg_attr(not(debug_assertions), inline(always))]
        pub(super) fn calls(
            program: &mut Program,
            argument: &(Machine_closure, List<Machine_value>),
        ) -> Outcome<()> {
            let closure = &argument.0;
            match *closure {
                Machine_closure::Code(ref fields) => {
                    let Machine_closure_Code(ref part) = **fields;
                    let name = &part.name;
                    Profiler::count(&Profiler::account(program, name).calls)?;
                }
                _ => unreachable!(),
            }
            Ok(())
        }

        // Advice, declared at 3-profiler.aml:30:5.
        #[cfg_attr(not(debug_assertions), inline(always))]
        pub(super) fn steps(
            program: &mut Program,
            stack: &List<(Pair, Argument)>,
        ) -> Outcome<()> {
            Profiler::count(
                &Profiler::account(program, &Profiler::running(stack)).steps,
            )?;
            Ok(())
        }

        // Advice, declared at 3-profiler.aml:33:5.
        pub(super) fn report(program: &mut Program) -> Outcome<()> {
            Profiler::row(
                program,
                &Str::new("function"),
                &Str::new("calls"),
                &Str::new("steps"),
            )?;
            rt::placed(
                basis_List::app(
                    program,
                    &Fn_int_ref_string_int_ref_to_unit::anonymous,
                    &program.Profiler_accounts.clone(),
                ),
                "3-profiler.aml:35:8",
            )?;
            Ok(())
        }

        #[inline]
        pub(super) fn anonymous(
            program: &mut Program,
            argument: &Record_calls_name_steps,
        ) -> Outcome<()> {
            let name = &argument.name;
            let calls = &argument.calls;
            let steps = &argument.steps;
            Profiler::row(
                program,
                name,
                &Str::from_int(calls.get()),
                &Str::from_int(steps.get()),
            )?;
            Ok(())
        }
    }

    mod basis {
        use super::*;

        #[inline]
        pub(super) fn equal_Lexer_token(a: &Lexer_token, b: &Lexer_token) -> bool {
            match *a {
                Lexer_token::Integer(a_2) => {
                    match *b {
                        Lexer_token::Integer(b_2) => a_2 == b_2,
                        _ => false,
                    }
                }
                Lexer_token::Word(ref a_3) => {
                    match *b {
                        Lexer_token::Word(ref b_3) => *a_3 == *b_3,
                        _ => false,
                    }
                }
                Lexer_token::Sign(ref a_4) => {
                    match *b {
                        Lexer_token::Sign(ref b_4) => *a_4 == *b_4,
                        _ => false,
                    }
                }
            }
        }

        pub(super) fn explode(s: &Str) -> Outcome<List<u8>> {
            basis::gather(s, s.size(), List::NIL)
        }

        pub(super) fn gather(
            s: &Str,
            mut i: i64,
            mut done: List<u8>,
        ) -> Outcome<List<u8>> {
            let mut s = s;
            loop {
                return if i == 0 {
                    Ok(done)
                } else {
                    (i, done) = (
                        rt::sub(i, 1, "")?,
                        List::cons(s.at(rt::sub(i, 1, "")?), done),
                    );
                    continue;
                };
            }
        }

        #[inline]
        pub(super) fn isSpace(c: u8) -> bool {
            c == b' ' || b'\t' <= c && c <= b'\r'
        }

        #[inline]
        pub(super) fn boolToString(b: bool) -> Str {
            if b { Str::new("true") } else { Str::new("false") }
        }

        #[inline]
        pub(super) fn null(argument: &List<Machine_value>) -> bool {
            match argument.split() {
                None => true,
                _ => false,
            }
        }

        #[inline]
        pub(super) fn length(list: &List<Str>) -> Outcome<i64> {
            basis::count(list, 0)
        }

        #[inline]
        pub(super) fn length_2(list: &List<Machine_value>) -> Outcome<i64> {
            basis::count_2(list, 0)
        }

        #[inline]
        pub(super) fn count(argument: &List<Str>, mut n: i64) -> Outcome<i64> {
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
        pub(super) fn count_2(
            argument: &List<Machine_value>,
            mut n: i64,
        ) -> Outcome<i64> {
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
            mut argument: List<Record_calls_name_steps>,
            mut back: List<Record_calls_name_steps>,
        ) -> List<Record_calls_name_steps> {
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
            mut argument: List<Syntax_statement>,
            mut back: List<Syntax_statement>,
        ) -> List<Syntax_statement> {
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
        pub(super) fn revAppend_3(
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
        pub(super) fn revAppend_4(
            mut argument: List<Machine_value>,
            mut back: List<Machine_value>,
        ) -> List<Machine_value> {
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
        pub(super) fn revAppend_5(
            mut argument: List<(Str, Machine_value)>,
            mut back: List<(Str, Machine_value)>,
        ) -> List<(Str, Machine_value)> {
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
        pub(super) fn revAppend_6(
            mut argument: List<Lexer_token>,
            mut back: List<Lexer_token>,
        ) -> List<Lexer_token> {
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
        pub(super) fn revAppend_7(
            mut argument: List<u8>,
            mut back: List<u8>,
        ) -> List<u8> {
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
        pub(super) fn revAppend_8(
            mut argument: List<Syntax_expression>,
            mut back: List<Syntax_expression>,
        ) -> List<Syntax_expression> {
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
        pub(super) fn rev(
            list: List<Record_calls_name_steps>,
        ) -> List<Record_calls_name_steps> {
            basis::revAppend(list, List::NIL)
        }

        #[inline]
        pub(super) fn rev_2(list: List<Syntax_statement>) -> List<Syntax_statement> {
            basis::revAppend_2(list, List::NIL)
        }

        #[inline]
        pub(super) fn rev_3(list: List<Str>) -> List<Str> {
            basis::revAppend_3(list, List::NIL)
        }

        #[inline]
        pub(super) fn rev_4(list: List<Lexer_token>) -> List<Lexer_token> {
            basis::revAppend_6(list, List::NIL)
        }

        #[inline]
        pub(super) fn rev_5(list: List<u8>) -> List<u8> {
            basis::revAppend_7(list, List::NIL)
        }

        #[inline]
        pub(super) fn rev_6(list: List<Machine_value>) -> List<Machine_value> {
            basis::revAppend_4(list, List::NIL)
        }

        #[inline]
        pub(super) fn rev_7(
            list: List<(Str, Machine_value)>,
        ) -> List<(Str, Machine_value)> {
            basis::revAppend_5(list, List::NIL)
        }

        #[inline]
        pub(super) fn rev_8(list: List<Syntax_expression>) -> List<Syntax_expression> {
            basis::revAppend_8(list, List::NIL)
        }

        #[inline]
        pub(super) fn at(
            front: List<Record_calls_name_steps>,
            back: &List<Record_calls_name_steps>,
        ) -> List<Record_calls_name_steps> {
            match back.split() {
                None => front,
                _ => basis::revAppend(basis::rev(front), back.clone()),
            }
        }

        #[inline]
        pub(super) fn at_2(
            front: List<Machine_value>,
            back: &List<Machine_value>,
        ) -> List<Machine_value> {
            match back.split() {
                None => front,
                _ => basis::revAppend_4(basis::rev_6(front), back.clone()),
            }
        }

        #[inline]
        pub(super) fn at_3(
            front: List<(Str, Machine_value)>,
            back: &List<(Str, Machine_value)>,
        ) -> List<(Str, Machine_value)> {
            match back.split() {
                None => front,
                _ => basis::revAppend_5(basis::rev_7(front), back.clone()),
            }
        }
    }

    mod basis_Char {
        use super::*;

        #[inline]
        pub(super) fn contains(s: &Str, c: u8) -> Outcome<bool> {
            basis_Char::from(s, c, 0)
        }

        #[inline]
        pub(super) fn from(s: &Str, mut c: u8, mut i: i64) -> Outcome<bool> {
            let mut s = s;
            loop {
                return if i < s.size() {
                    if s.at(i) == c {
                        Ok(true)
                    } else {
                        i = rt::add(i, 1, "")?;
                        continue;
                    }
                } else {
                    Ok(false)
                };
            }
        }

        #[inline]
        pub(super) fn isUpper(c: u8) -> bool {
            b'A' <= c && c <= b'Z'
        }

        #[inline]
        pub(super) fn isLower(c: u8) -> bool {
            b'a' <= c && c <= b'z'
        }

        #[inline]
        pub(super) fn isDigit(c: u8) -> bool {
            b'0' <= c && c <= b'9'
        }

        #[inline]
        pub(super) fn isAlpha(c: u8) -> bool {
            basis_Char::isUpper(c) || basis_Char::isLower(c)
        }

        #[inline]
        pub(super) fn isAlphaNum(c: u8) -> bool {
            basis_Char::isAlpha(c) || basis_Char::isDigit(c)
        }
    }

    mod basis_Int {
        use super::*;

        #[inline]
        pub(super) fn max(a: i64, b: i64) -> i64 {
            if a < b { b } else { a }
        }

        #[inline]
        pub(super) fn fromString(s: &Str) -> Outcome<Option<i64>> {
            basis_Int::start_(s, 0)
        }

        #[inline]
        pub(super) fn at(s: &Str, i: i64) -> u8 {
            if i < s.size() { s.at(i) } else { b'\0' }
        }

        #[inline]
        pub(super) fn digits(
            s: &Str,
            mut sign: i64,
            mut n: i64,
            mut i: i64,
        ) -> Outcome<i64> {
            let mut s = s;
            loop {
                return if basis_Char::isDigit(basis_Int::at(s, i)) {
                    let value_2: i64 = rt::mul(n, 10, "")?;
                    let value: i64 = rt::mul(
                        sign,
                        rt::sub(i64::from(basis_Int::at(s, i)), 48, "")?,
                        "",
                    )?;
                    (n, i) = (rt::add(value_2, value, "")?, rt::add(i, 1, "")?);
                    continue;
                } else {
                    Ok(n)
                };
            }
        }

        #[inline]
        pub(super) fn number(s: &Str, sign: i64, i: i64) -> Outcome<Option<i64>> {
            if basis_Char::isDigit(basis_Int::at(s, i)) {
                Ok(Some(basis_Int::digits(s, sign, 0, i)?))
            } else {
                Ok(None)
            }
        }

        #[inline]
        pub(super) fn start_(s: &Str, mut i: i64) -> Outcome<Option<i64>> {
            let mut s = s;
            loop {
                let c: u8 = basis_Int::at(s, i);
                return match c {
                    b'~' => basis_Int::number(s, -1, rt::add(i, 1, "")?),
                    b'-' => basis_Int::number(s, -1, rt::add(i, 1, "")?),
                    b'+' => basis_Int::number(s, 1, rt::add(i, 1, "")?),
                    _ => {
                        if basis::isSpace(c) {
                            i = rt::add(i, 1, "")?;
                            continue;
                        } else {
                            basis_Int::number(s, 1, i)
                        }
                    }
                };
            }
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

        pub(super) fn app(
            program: &mut Program,
            f: &Fn_int_ref_string_int_ref_to_unit,
            argument: &List<Record_calls_name_steps>,
        ) -> Outcome<()> {
            let mut f = f;
            let mut argument = argument;
            loop {
                match argument.split() {
                    None => {}
                    Some(&rt::Cons(ref x, ref rest)) => {
                        super::call_int_ref_string_int_ref_to_unit(program, f, x)?;
                        argument = rest;
                        continue;
                    }
                }
                return Ok(());
            }
        }

        pub(super) fn app_2(
            program: &mut Program,
            flow: &Flow,
            f: &Fn_Syntax_statement_to_unit,
            argument: &List<Syntax_statement>,
        ) -> Outcome<()> {
            let mut f = f;
            let mut argument = argument;
            loop {
                match argument.split() {
                    None => {}
                    Some(&rt::Cons(ref x, ref rest)) => {
                        super::call_Syntax_statement_to_unit(program, flow, f, x)?;
                        argument = rest;
                        continue;
                    }
                }
                return Ok(());
            }
        }

        pub(super) fn map(
            program: &Program,
            f: &Fn_Machine_value_to_string,
            list: &List<Machine_value>,
        ) -> Outcome<List<Str>> {
            basis_List::gather_2(program, f, list, List::NIL)
        }

        pub(super) fn map_2(
            program: &mut Program,
            flow: &Flow,
            f: &Fn_Syntax_expression_to_Machine_value,
            list: &List<Syntax_expression>,
        ) -> Outcome<List<Machine_value>> {
            basis_List::gather_3(program, flow, f, list, List::NIL)
        }

        pub(super) fn gather_2(
            program: &Program,
            f: &Fn_Machine_value_to_string,
            argument: &List<Machine_value>,
            mut done: List<Str>,
        ) -> Outcome<List<Str>> {
            let mut f = f;
            let mut argument = argument;
            loop {
                return match argument.split() {
                    None => Ok(basis::rev_3(done)),
                    Some(&rt::Cons(ref x, ref rest)) => {
                        (argument, done) = (
                            rest,
                            List::cons(
                                super::call_Machine_value_to_string(program, f, x)?,
                                done,
                            ),
                        );
                        continue;
                    }
                };
            }
        }

        pub(super) fn gather_3(
            program: &mut Program,
            flow: &Flow,
            f: &Fn_Syntax_expression_to_Machine_value,
            argument: &List<Syntax_expression>,
            mut done: List<Machine_value>,
        ) -> Outcome<List<Machine_value>> {
            let mut f = f;
            let mut argument = argument;
            loop {
                return match argument.split() {
                    None => Ok(basis::rev_6(done)),
                    Some(&rt::Cons(ref x, ref rest)) => {
                        (argument, done) = (
                            rest,
                            List::cons(
                                super::call_Syntax_expression_to_Machine_value(
                                    program,
                                    flow,
                                    f,
                                    x,
                                )?,
                                done,
                            ),
                        );
                        continue;
                    }
                };
            }
        }

        #[inline]
        pub(super) fn find(
            fits: &Fn_int_ref_string_int_ref_to_bool,
            argument: &List<Record_calls_name_steps>,
        ) -> Option<Record_calls_name_steps> {
            let mut fits = fits;
            let mut argument = argument;
            loop {
                return match argument.split() {
                    None => None,
                    Some(&rt::Cons(ref x, ref rest)) => {
                        if super::call_int_ref_string_int_ref_to_bool(fits, x) {
                            Some(x.clone())
                        } else {
                            argument = rest;
                            continue;
                        }
                    }
                };
            }
        }

        #[inline]
        pub(super) fn find_2(
            fits: &Fn_string_Machine_value_to_bool,
            argument: &List<(Str, Machine_value)>,
        ) -> Option<(Str, Machine_value)> {
            let mut fits = fits;
            let mut argument = argument;
            loop {
                return match argument.split() {
                    None => None,
                    Some(&rt::Cons(ref x, ref rest)) => {
                        if super::call_string_Machine_value_to_bool(fits, x) {
                            Some(x.clone())
                        } else {
                            argument = rest;
                            continue;
                        }
                    }
                };
            }
        }

        #[inline]
        pub(super) fn find_3(
            fits: &Fn_string_Syntax_operator_to_bool,
            argument: &List<(Str, Syntax_operator)>,
        ) -> Option<(Str, Syntax_operator)> {
            let mut fits = fits;
            let mut argument = argument;
            loop {
                return match argument.split() {
                    None => None,
                    Some(&rt::Cons(ref x, ref rest)) => {
                        if super::call_string_Syntax_operator_to_bool(fits, x) {
                            Some(x.clone())
                        } else {
                            argument = rest;
                            continue;
                        }
                    }
                };
            }
        }

        #[inline]
        pub(super) fn tabulate(
            program: &mut Program,
            n: i64,
            f: &Fn_int_to_char,
        ) -> Outcome<List<u8>> {
            if n < 0 {
                return Err(program.raise(Exn::Size, ""));
            } else {
                basis_List::gather(n, f, 0, List::NIL)
            }
        }

        #[inline]
        pub(super) fn gather(
            mut n: i64,
            f: &Fn_int_to_char,
            mut i: i64,
            mut done: List<u8>,
        ) -> Outcome<List<u8>> {
            let mut f = f;
            loop {
                return if i == n {
                    Ok(basis::rev_5(done))
                } else {
                    (i, done) = (
                        rt::add(i, 1, "")?,
                        List::cons(super::call_int_to_char(f, i), done),
                    );
                    continue;
                };
            }
        }
    }

    mod basis_ListPair {
        use super::*;

        #[inline]
        pub(super) fn map(
            f: &Fn_string_Machine_value_to_string_Machine_value,
            xs: &List<Str>,
            ys: &List<Machine_value>,
        ) -> List<(Str, Machine_value)> {
            basis_ListPair::gather(f, xs, ys, List::NIL)
        }

        #[inline]
        pub(super) fn gather(
            f: &Fn_string_Machine_value_to_string_Machine_value,
            argument: &List<Str>,
            argument_2: &List<Machine_value>,
            mut done: List<(Str, Machine_value)>,
        ) -> List<(Str, Machine_value)> {
            let mut f = f;
            let mut argument = argument;
            let mut argument_2 = argument_2;
            'again: loop {
                'next_1: {
                    match argument.split() {
                        Some(&rt::Cons(ref x, ref xs)) => {
                            match argument_2.split() {
                                Some(&rt::Cons(ref y, ref ys)) => {
                                    (argument, argument_2, done) = (
                                        xs,
                                        ys,
                                        List::cons(
                                            super::call_string_Machine_value_to_string_Machine_value(
                                                f,
                                                &(x.clone(), y.clone()),
                                            ),
                                            done,
                                        ),
                                    );
                                    continue 'again;
                                }
                                _ => {
                                    break 'next_1;
                                }
                            }
                        }
                        _ => {
                            break 'next_1;
                        }
                    }
                }
                return basis::rev_7(done);
            }
        }

        #[inline]
        pub(super) fn zip(
            lists: &(List<Str>, List<Machine_value>),
        ) -> List<(Str, Machine_value)> {
            basis_ListPair::map(
                &Fn_string_Machine_value_to_string_Machine_value::anonymous,
                &lists.0,
                &lists.1,
            )
        }

        #[inline]
        pub(super) fn anonymous(pair: &(Str, Machine_value)) -> (Str, Machine_value) {
            pair.clone()
        }
    }

    mod basis_Option {
        use super::*;

        #[inline]
        pub(super) fn valOf(
            program: &mut Program,
            argument: Option<i64>,
        ) -> Outcome<i64> {
            match argument {
                Some(x) => Ok(x),
                None => {
                    return Err(program.raise(Exn::Option, ""));
                }
            }
        }
    }

    mod basis_String {
        use super::*;

        #[inline]
        pub(super) fn str(c: u8) -> Str {
            Str::implode(&List::from([c]))
        }

        #[inline]
        pub(super) fn concatWith(gap: &Str, argument: &List<Str>) -> Str {
            match argument.split() {
                None => Str::new(""),
                Some(&rt::Cons(ref first, ref rest)) => {
                    Str::join(
                        &basis::rev_3(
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

    #[derive(Clone, PartialEq)]
    struct Record_calls_name_steps {
        calls: Ref<i64>,
        name: Str,
        steps: Ref<i64>,
    }

    #[derive(Clone)]
    struct Record_body_name_parameters {
        body: Syntax_expression,
        name: Str,
        parameters: List<Str>,
        scope: List<(Str, Machine_value)>,
    }

    #[derive(Clone)]
    struct Record_body_name_parameters_2 {
        body: Syntax_expression,
        name: Str,
        parameters: List<Str>,
    }

    #[derive(Clone)]
    struct Record_no_test_yes {
        no: Syntax_expression,
        test: Syntax_expression,
        yes: Syntax_expression,
    }

    #[derive(Clone, PartialEq)]
    enum Syntax_operator {
        Add,
        Subtract,
        Multiply,
        Divide,
        Less,
        Equal,
        Join,
    }

    #[derive(Clone)]
    enum Machine_value {
        Int(i64),
        Bool(bool),
        Items(Rc<Machine_value_Items>),
        Closure(Rc<Machine_value_Closure>),
        Builtin(Fn_Machine_value_list_to_Machine_value),
        Blank,
    }

    impl Machine_value {
        fn unlink(&mut self, orphans: &mut rt::Orphans) {
            match ::std::mem::replace(self, Machine_value::Blank) {
                Machine_value::Items(fields) => orphans.free(fields),
                Machine_value::Closure(fields) => orphans.free(fields),
                _ => {}
            }
        }
    }

    struct Machine_value_Items(List<Machine_value>);

    impl rt::Instance for Machine_value_Items {
        fn unlink(&mut self, orphans: &mut rt::Orphans) {
            self.0
                .unlink(|it| {
                    it.unlink(orphans);
                });
        }
    }

    impl Drop for Machine_value_Items {
        fn drop(&mut self) {
            rt::release(self);
        }
    }

    struct Machine_value_Closure(Machine_closure);

    impl rt::Instance for Machine_value_Closure {
        fn unlink(&mut self, orphans: &mut rt::Orphans) {
            self.0.unlink(orphans);
        }
    }

    impl Drop for Machine_value_Closure {
        fn drop(&mut self) {
            rt::release(self);
        }
    }

    // The closures of one type, with what each has captured.
    #[derive(Clone)]
    enum Fn_Machine_value_list_to_Machine_value {
        anonymous,
        anonymous_2,
        anonymous_3,
    }

    #[derive(Clone)]
    enum Machine_closure {
        Code(Rc<Machine_closure_Code>),
        Blank,
    }

    impl Machine_closure {
        fn unlink(&mut self, orphans: &mut rt::Orphans) {
            match ::std::mem::replace(self, Machine_closure::Blank) {
                Machine_closure::Code(fields) => orphans.free(fields),
                _ => {}
            }
        }
    }

    struct Machine_closure_Code(Record_body_name_parameters);

    impl rt::Instance for Machine_closure_Code {
        fn unlink(&mut self, orphans: &mut rt::Orphans) {
            self.0
                .scope
                .unlink(|it| {
                    it.1.unlink(orphans);
                });
        }
    }

    impl Drop for Machine_closure_Code {
        fn drop(&mut self) {
            rt::release(self);
        }
    }

    // The control-flow pairs.
    #[derive(Clone, PartialEq)]
    enum Pair {
        call,
        evaluate,
        run,
    }

    impl Pair {
        fn name(&self) -> &'static str {
            match self {
                Pair::call => "call",
                Pair::evaluate => "evaluate",
                Pair::run => "run",
            }
        }
    }

    // The bodies of advice, with what each has captured.
    #[derive(Clone)]
    enum Advice {
        calls,
        steps,
        report,
    }

    // The argument in a frame of the stack.
    #[derive(Clone)]
    enum Argument {
        Unread,
        Machine_closure_Machine_value_list((Machine_closure, List<Machine_value>)),
    }

    #[derive(Clone)]
    enum Exn {
        Stuck(Str),
        Overflow,
        Expected(Rc<Exn_Expected>),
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

    struct Exn_Expected(Str, Str);

    #[derive(Clone)]
    enum Syntax_expression {
        Number(i64),
        Truth(bool),
        Name(Str),
        List(Rc<Syntax_expression_List>),
        Binary(Rc<Syntax_expression_Binary>),
        If(Rc<Syntax_expression_If>),
        Function(Rc<Syntax_expression_Function>),
        Call(Rc<Syntax_expression_Call>),
        Let(Rc<Syntax_expression_Let>),
        Blank,
    }

    impl Syntax_expression {
        fn unlink(&mut self, orphans: &mut rt::Orphans) {
            match ::std::mem::replace(self, Syntax_expression::Blank) {
                Syntax_expression::List(fields) => orphans.free(fields),
                Syntax_expression::Binary(fields) => orphans.free(fields),
                Syntax_expression::If(fields) => orphans.free(fields),
                Syntax_expression::Function(fields) => orphans.free(fields),
                Syntax_expression::Call(fields) => orphans.free(fields),
                Syntax_expression::Let(fields) => orphans.free(fields),
                _ => {}
            }
        }
    }

    struct Syntax_expression_List(List<Syntax_expression>);

    impl rt::Instance for Syntax_expression_List {
        fn unlink(&mut self, orphans: &mut rt::Orphans) {
            self.0
                .unlink(|it| {
                    it.unlink(orphans);
                });
        }
    }

    impl Drop for Syntax_expression_List {
        fn drop(&mut self) {
            rt::release(self);
        }
    }

    struct Syntax_expression_Binary(
        Syntax_operator,
        Syntax_expression,
        Syntax_expression,
    );

    impl rt::Instance for Syntax_expression_Binary {
        fn unlink(&mut self, orphans: &mut rt::Orphans) {
            self.1.unlink(orphans);
            self.2.unlink(orphans);
        }
    }

    impl Drop for Syntax_expression_Binary {
        fn drop(&mut self) {
            rt::release(self);
        }
    }

    struct Syntax_expression_If(Record_no_test_yes);

    impl rt::Instance for Syntax_expression_If {
        fn unlink(&mut self, orphans: &mut rt::Orphans) {
            self.0.no.unlink(orphans);
            self.0.test.unlink(orphans);
            self.0.yes.unlink(orphans);
        }
    }

    impl Drop for Syntax_expression_If {
        fn drop(&mut self) {
            rt::release(self);
        }
    }

    struct Syntax_expression_Function(List<Str>, Syntax_expression);

    impl rt::Instance for Syntax_expression_Function {
        fn unlink(&mut self, orphans: &mut rt::Orphans) {
            self.1.unlink(orphans);
        }
    }

    impl Drop for Syntax_expression_Function {
        fn drop(&mut self) {
            rt::release(self);
        }
    }

    struct Syntax_expression_Call(Syntax_expression, List<Syntax_expression>);

    impl rt::Instance for Syntax_expression_Call {
        fn unlink(&mut self, orphans: &mut rt::Orphans) {
            self.0.unlink(orphans);
            self.1
                .unlink(|it| {
                    it.unlink(orphans);
                });
        }
    }

    impl Drop for Syntax_expression_Call {
        fn drop(&mut self) {
            rt::release(self);
        }
    }

    struct Syntax_expression_Let(Str, Syntax_expression, Syntax_expression);

    impl rt::Instance for Syntax_expression_Let {
        fn unlink(&mut self, orphans: &mut rt::Orphans) {
            self.1.unlink(orphans);
            self.2.unlink(orphans);
        }
    }

    impl Drop for Syntax_expression_Let {
        fn drop(&mut self) {
            rt::release(self);
        }
    }

    // The closures of one type, with what each has captured.
    #[derive(Clone)]
    enum Fn_int_ref_string_int_ref_to_unit {
        anonymous,
    }

    #[derive(Clone)]
    enum Syntax_statement {
        Define(Rc<Syntax_statement_Define>),
        Show(Rc<Syntax_statement_Show>),
    }

    struct Syntax_statement_Define(Record_body_name_parameters_2);

    struct Syntax_statement_Show(Syntax_expression);

    // The closures of one type, with what each has captured.
    #[derive(Clone)]
    enum Fn_Syntax_statement_to_unit {
        execute,
    }

    // The closures of one type, with what each has captured.
    #[derive(Clone)]
    enum Fn_int_ref_string_int_ref_to_bool {
        anonymous(Str),
    }

    #[derive(Clone)]
    enum Lexer_token {
        Integer(i64),
        Word(Str),
        Sign(Str),
    }

    // The closures of one type, with what each has captured.
    #[derive(Clone)]
    enum Fn_int_to_char {
        anonymous,
    }

    // The closures of one type, with what each has captured.
    #[derive(Clone)]
    enum Fn_Machine_value_to_string {
        show,
    }

    // The closures of one type, with what each has captured.
    #[derive(Clone)]
    enum Fn_Syntax_expression_to_Machine_value {
        anonymous(List<(Str, Machine_value)>),
        anonymous_2(List<(Str, Machine_value)>),
    }

    // The closures of one type, with what each has captured.
    #[derive(Clone)]
    enum Fn_string_string_list_to_string_list {
        anonymous(Str),
    }

    // The closures of one type, with what each has captured.
    #[derive(Clone)]
    enum Fn_Lexer_token_list_to_string_Lexer_token_list {
        name_,
    }

    // The closures of one type, with what each has captured.
    #[derive(Clone)]
    enum Fn_char_to_bool {
        anonymous,
        isDigit,
        isAlphaNum,
    }

    // The closures of one type, with what each has captured.
    #[derive(Clone)]
    enum Fn_string_Machine_value_to_bool {
        anonymous(Str),
    }

    // The closures of one type, with what each has captured.
    #[derive(Clone)]
    enum Fn_string_Machine_value_to_string_Machine_value {
        anonymous,
    }

    // The closures of one type, with what each has captured.
    #[derive(Clone)]
    enum Fn_Lexer_token_list_to_Syntax_expression_Lexer_token_list {
        expression,
    }

    // The closures of one type, with what each has captured.
    #[derive(Clone)]
    enum Fn_string_Syntax_operator_to_bool {
        anonymous(Str),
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
