//! The grammar of the aspect forms. Nothing in it is reserved, so each form is recognised by what
//! follows its first word, and a sign that the program has declared is the program's own.

use crate::Dialect;
use crate::parser::*;
use crate::syntax::aspects::*;
use crate::syntax::{Expr, ExprKind, Pattern, PatternKind, numbered};
use nom::Parser as _;
use nom::branch::alt;
use nom::combinator::{cut, opt, value};
use nom::sequence::{delimited, preceded};
use weave_base::diagnostic::Diagnostic;
use weave_base::syntax::*;
use weave_core::ir::{End, Permission, Time};

const SIGNS: &[&str] = &["$", ">>", "<<", "<-"];

impl Parser {
    /// Whether the next token is this sign in AspectML's sense.
    pub fn sees_sign(&self, input: Input<'_>, sign: &str) -> bool {
        self.dialect == Dialect::AspectMl
            && input.spells(0, sign)
            && self.fixity(input).is_none()
            && !self.context.declared.borrow().contains(sign)
    }

    /// Notes a name that the program binds or uses.
    pub fn claim(&self, name: &str) {
        if SIGNS.contains(&name) || ["export", "extern"].contains(&name) {
            self.context.declared.borrow_mut().insert(name.to_owned());
        }
    }

    /// Notes the signs that the program binds by opening this structure, if it is the library's.
    pub fn claim_shifts(&self, structure: &str) {
        match structure {
            "Word" | "Word8" | "Word32" | "Word64" | "LargeWord" => {
                self.claim("<<");
                self.claim(">>");
            }
            "IntInf" | "LargeInt" => self.claim("<<"),
            _ => {}
        }
    }

    pub fn is_claimed(&self, name: &str) -> bool {
        self.context.declared.borrow().contains(name)
    }

    pub fn claim_pair(&self, function: &str) {
        self.context.declared.borrow_mut().insert(format!("${function}"));
    }

    /// Whether the next token ends an application, though it is a name.
    pub fn ends_operand(&self, input: Input<'_>) -> bool {
        SIGNS[1..].iter().any(|sign| self.sees_sign(input, sign))
            || self.context.awaits_to.get() && input.spells(0, "to") && !input.spells(1, "to")
    }

    /// `$f` or `M.$f`, as one name.
    pub fn pair_name<'a>(&self, input: Input<'a>) -> Option<(Input<'a>, Name)> {
        let (sign, function) = (input.peek(0), input.peek(1));
        let is_sign = sign.kind == Kind::Name
            && (sign.text == "$" || sign.text.ends_with(".$"))
            && self.dialect == Dialect::AspectMl;

        if !is_sign
            || self.fixity(input).is_some()
            || !is_word(input, 1)
            || function.text.contains('.')
        {
            return None;
        }
        let declared = self.context.declared.borrow();
        let is_pair = declared.contains(&format!("${}", function.text)) || !declared.contains("$");
        is_pair.then(|| {
            (
                input.advance().advance(),
                Name {
                    text: format!("{}{}", sign.text, function.text),
                    span: sign.span.to(function.span),
                },
            )
        })
    }

    /// Fails at the likes of `::$f`, where ML reads the `$` as part of the operator.
    pub fn reject_fused_pair<'a>(&self, input: Input<'a>) -> Parsed<'a, ()> {
        let (sign, function) = (input.peek(0), input.peek(1));
        match sign.text.strip_suffix('$') {
            Some(operator)
                if self.fixities.borrow().of(operator).is_some()
                    && self.context.declared.borrow().contains(&format!("${}", function.text)) =>
            {
                let error = Diagnostic::error(
                    "syntax",
                    format!("`{}` is read as one name", sign.text),
                    sign.span,
                );
                input.give_up(error.help("put a space before the `$`"))
            }
            _ => Ok((input, ())),
        }
    }

    /// `[a,b]`, unless that is the left operand of an infix function.
    pub fn rights<'a>(&self, input: Input<'a>) -> Parsed<'a, Option<Rights>> {
        if input.sees(0, "[")
            && input.sees(2, "]")
            && is_word(input, 3)
            && self.fixity(input.advance().advance().advance()).is_none()
        {
            let error = Diagnostic::error(
                "syntax",
                "a function has two rights",
                input.peek(0).span.to(input.peek(2).span),
            );
            return input.give_up(
                error.help("give those for its argument and its result, as in `fun[r,n]`"),
            );
        }
        let has_shape = input.sees(0, "[")
            && input.sees(2, ",")
            && input.sees(4, "]")
            && is_word(input, 1)
            && is_word(input, 3);
        let rest = (0..5).fold(input, |input, _| input.advance());
        if !has_shape || self.fixity(rest).is_some() {
            return Ok((input, None));
        }
        self.only_in_aspectml(input, "access rights");
        let right = || alt((value(Permission::default(), word("n")), access));
        let (rest, ((argument, _, result), span)) =
            spanned(delimited(token("["), cut((right(), token(","), right())), token("]")))
                .parse(input)?;
        Ok((rest, Some(Rights { argument, result, span })))
    }

    /// What follows `{`, if that is another `{`.
    pub fn pair_type<'a>(&self, input: Input<'a>) -> Parsed<'a, PairType> {
        let typed =
            |name| preceded((word(name), token(":")), cut((access, |input| self.ty(input))));
        let field = alt((
            typed("arg")
                .map(|argument| PairType { argument: Some(argument), ..PairType::default() }),
            typed("res").map(|result| PairType { result: Some(result), ..PairType::default() }),
            (word("lab"), token(":"), cut(word("r")))
                .map(|_| PairType { has_label: true, ..PairType::default() }),
        ));
        let (rest, (fields, _)) = (listed("{", spanned(field), "}"), token("}")).parse(input)?;
        let mut whole = PairType::default();
        for (field, span) in fields {
            if whole.argument.is_some() && field.argument.is_some()
                || whole.result.is_some() && field.result.is_some()
                || whole.has_label && field.has_label
            {
                input.complain(Diagnostic::error(
                    "duplicate-name",
                    "this field is given twice",
                    span,
                ));
            }
            whole = PairType {
                argument: field.argument.or(whole.argument),
                result: field.result.or(whole.result),
                has_label: field.has_label || whole.has_label,
            };
        }
        Ok((rest, whole))
    }

    /// `a >> b << ...`, grouped to the right.
    pub fn installations<'a>(
        &self,
        input: Input<'a>,
        operand: impl Fn(Input<'a>) -> Parsed<'a, Expr> + Copy,
    ) -> Parsed<'a, Expr> {
        let sign = |input: Input<'a>| match [(">>", End::Last), ("<<", End::First)]
            .into_iter()
            .find(|(sign, _)| self.sees_sign(input, sign))
        {
            Some((_, end)) => Ok((input.advance(), (end, input.peek(0).span))),
            None => Err(nom::Err::Error(Stuck)),
        };
        let link = |(mut earlier, advice): (Vec<_>, Expr), (sign, next)| {
            earlier.push((advice, sign));
            (earlier, next)
        };
        let (rest, (earlier, last)) =
            chain(operand.map(|first| (Vec::new(), first)), (sign, cut(operand)), link)
                .parse(input)?;
        let install = |then: Expr, (advice, (end, at)): (Expr, _)| Expr {
            span: advice.span.to(then.span),
            kind: ExprKind::Aspect(Form::Install(end, at, advice, then).into()),
        };
        Ok((rest, earlier.into_iter().rfold(last, install)))
    }

    /// `advice`, `return` or `scase`, if one starts here.
    pub fn aspect_form<'a>(&self, input: Input<'a>) -> Parsed<'a, Option<Form>> {
        let next = input.peek(0);
        let expression = |input| self.expression(input);
        if self.dialect != Dialect::AspectMl
            || next.kind != Kind::Name
            || self.fixity(input).is_some()
        {
            return Ok((input, None));
        }
        let (rest, form) = match next.text {
            "advice" if is_advice(input) => self.advice(input.advance())?,
            "return" => {
                let awaits_to = |input| self.awaiting_to(true, input, expression);
                let starts_target = |rest: Input<'_>| {
                    rest.spells(0, "to")
                        && (self.starts_atom(rest.advance())
                            || ["if", "case"].iter().any(|word| rest.sees(1, word)))
                };
                let Some((rest, value)) = self.operand_of(input, awaits_to, starts_target)? else {
                    return Ok((input, None));
                };
                expression(rest.advance()).map(|(rest, pair)| (rest, Form::Return(value, pair)))?
            }
            "scase" => {
                let starts_arm = |rest: Input<'_>| {
                    rest.sees(0, "of")
                        && (rest.spells(1, "NilStack")
                            || rest.spells(1, "<|")
                            || rest.sees(1, "_") && rest.spells(2, "@"))
                };
                let Some((rest, subject)) = self.operand_of(input, expression, starts_arm)? else {
                    return Ok((input, None));
                };
                several("|", |input| self.arm(input))
                    .parse(rest.advance())
                    .map(|(rest, arms)| (rest, Form::StackCase(subject, arms)))?
            }
            _ => return Ok((input, None)),
        };
        Ok((rest, Some(form)))
    }

    /// The expression after the word at `input`, if what follows that `fits`. A word is tried once.
    fn operand_of<'a>(
        &self,
        input: Input<'a>,
        parser: impl Grammar<'a, Expr>,
        fits: impl Fn(Input<'a>) -> bool,
    ) -> Result<Option<(Input<'a>, Expr)>, nom::Err<Stuck>> {
        let word = input.peek(0).span;
        if self.context.are_names.borrow().contains(&word) {
            return Ok(None);
        }
        let found = input.advance().attempt(parser, fits)?;
        self.context.are_names.borrow_mut().extend(found.is_none().then_some(word));
        Ok(found)
    }

    pub fn awaiting_to<'a, T>(
        &self,
        awaits: bool,
        input: Input<'a>,
        mut parser: impl Grammar<'a, T>,
    ) -> Parsed<'a, T> {
        let outer = self.context.awaits_to.replace(awaits);
        let parsed = parser.parse(input);
        self.context.awaits_to.set(outer);
        parsed
    }

    fn advice<'a>(&self, input: Input<'a>) -> Parsed<'a, Form> {
        let time = alt((value(Time::Before, word("before")), value(Time::After, word("after"))));
        let volatility = opt(alt((value(false, word("stable")), value(true, word("volatile")))));
        (
            time,
            volatility,
            |input| self.frame(input),
            word("@"),
            binder,
            token("="),
            |input| self.expression(input),
        )
            .map(|(time, volatility, frame, _, stack, _, body)| Form::Advice {
                time,
                is_volatile: volatility == Some(true),
                frame,
                stack,
                body,
            })
            .parse(input)
    }

    fn frame<'a>(&self, input: Input<'a>) -> Parsed<'a, Box<Frame>> {
        let value =
            spanned(listed("(", |input| self.pattern(input), ")")).map(|(mut parts, span)| {
                match parts.len() {
                    1 => parts.remove(0),
                    _ => Pattern { kind: PatternKind::Record(numbered(parts), false), span },
                }
            });
        let inside = (|input| self.expression(input), token("as"), binder, value)
            .map(|(pairs, _, pair, value)| Box::new(Frame { pairs, pair, value }));
        delimited(word("<|"), inside, word("|>")).parse(input)
    }

    fn arm<'a>(&self, input: Input<'a>) -> Parsed<'a, (Top, Pattern, Expr)> {
        let top =
            alt((token("_").map(|_| Top::Anything), (|input| self.frame(input)).map(Top::Frame)));
        let empty = word("NilStack")
            .map(|span| (Top::Nothing, Pattern { kind: PatternKind::Wildcard, span }));
        let test = alt((empty, (top, preceded(word("@"), binder))));
        (test, token("=>"), |input| self.open_sequence(input))
            .map(|((top, rest), _, body)| (top, rest, body))
            .parse(input)
    }
}

pub fn is_advice(input: Input<'_>) -> bool {
    let frame = if input.spells(2, "stable") || input.spells(2, "volatile") { 3 } else { 2 };
    // `around` is there to be told that it is wrong.
    ["before", "after", "around"].iter().any(|time| input.spells(1, time))
        && input.spells(frame, "<|")
}

fn access(input: Input<'_>) -> Parsed<'_, Permission> {
    let right = |text, reads, writes| value(Permission { reads, writes }, word(text));
    alt((right("r", true, false), right("w", false, true), right("rw", true, true))).parse(input)
}

/// A name, or `_`.
fn binder(input: Input<'_>) -> Parsed<'_, Pattern> {
    alt((
        identifier.map(Pattern::named),
        token("_").map(|span| Pattern { kind: PatternKind::Wildcard, span }),
    ))
    .parse(input)
}
