//! Bodies, items and expressions.

use super::{BODY, MODIFIERS, TYPE_WORDS, variable};
use crate::syntax::*;
use crate::{contextfj, ptolemy};
use nom::Parser;
use nom::branch::alt;
use nom::combinator::{opt, value};
use nom::sequence::{delimited, preceded};
use weave_base::diagnostic::Diagnostic;
use weave_base::source::Span;
use weave_base::syntax::lexer::Token;
use weave_base::syntax::*;

pub fn body(input: Input<'_>) -> Parsed<'_, Vec<Expression>> {
    delimited(token("{"), BODY.of(item, invalid), token("}")).parse(input)
}

fn invalid(tokens: &[Token<'_>]) -> Expression {
    let is_type = |own: &Token<'_>| own.kind == Kind::Name || TYPE_WORDS.contains(&own.text);
    let variable = match tokens {
        [ty, name, ..] if is_type(ty) && name.kind == Kind::Name => {
            Some(Name { text: name.text.into(), span: name.span })
        }
        _ => None,
    };
    let span = tokens.iter().map(|token| token.span).reduce(Span::to).unwrap_or_default();
    Expression { kind: ExpressionKind::Invalid(variable), span }
}

pub fn block(input: Input<'_>) -> Parsed<'_, Expression> {
    located(body.map(ExpressionKind::Block)).parse(input)
}

pub fn item(input: Input<'_>) -> Parsed<'_, Expression> {
    let starts_with = |words: &[&str]| words.iter().any(|word| input.sees(0, word));
    let declares = starts_with(TYPE_WORDS)
        || starts_with(MODIFIERS)
        || [0, 1].iter().all(|&ahead| input.peek(ahead).kind == Kind::Name) && !tests_class(input.advance())
        // No comparison that looks like `List<T>` has a type, so that is refused as a declaration.
        || input.peek(0).kind == Kind::Name && input.sees(1, "<") && (input.sees(3, ">") || input.sees(3, ","));
    if declares {
        let declare = (variable, token("="), nested(expression));
        located(declare.map(|(variable, _, value)| ExpressionKind::Declare(variable, value.into())))
            .parse(input)
    } else if starts_with(&["return"]) {
        let result = preceded(token("return"), opt(nested(expression)));
        located(result.map(|value| ExpressionKind::Return(value.map(Box::new)))).parse(input)
    } else if starts_with(&["{", "if", "while", "event", "ensure", "with", "without"])
        || starts_loop(input)
    {
        // Such a form ends at its `}`, or has taken every operator that follows already.
        nested(primary).parse(input)
    } else {
        nested(expression).parse(input)
    }
}

pub fn expression(input: Input<'_>) -> Parsed<'_, Expression> {
    use Operator::*;
    const UPDATES: &[(&str, Operator)] =
        &[("+=", Add), ("-=", Subtract), ("*=", Multiply), ("/=", Divide), ("%=", Remainder)];
    let (after, target) = conditional(input)?;
    let update = UPDATES.iter().find(|(sign, _)| after.sees(0, sign));
    let increment = UPDATES[..2].iter().find(|(sign, _)| increments(after, &sign[..1]));
    if !after.sees(0, "=") && update.or(increment).is_none() {
        return Ok((after, target));
    }
    let is_place = matches!(target.kind, ExpressionKind::Name(_) | ExpressionKind::Field(..));
    if !is_place || after.previous().kind != Kind::Name {
        let error =
            Diagnostic::error("syntax", "only a variable or a field can be assigned", target.span);
        input.complain(if after.sees(0, "=") {
            error.help("to compare, write `==`").fix(after.peek(0).span, "==")
        } else {
            error
        });
    }
    let (target, sign) = (Box::new(target), after.peek(0).span);
    let (rest, kind) = match (increment, update) {
        (Some(&(_, operator)), _) => (
            after.advance().advance(),
            ExpressionKind::Update(operator, sign.to(after.peek(1).span), target, None),
        ),
        (_, update) => {
            let (rest, value) = nested(expression).map(Box::new).parse(after.advance())?;
            match update {
                Some(&(_, operator)) => {
                    (rest, ExpressionKind::Update(operator, sign, target, Some(value)))
                }
                None => (rest, ExpressionKind::Assign(target, value)),
            }
        }
    };
    Ok((rest, Expression { kind, span: rest.span_from(input) }))
}

/// `++` and `--` are two tokens each, so that `a--b` still subtracts.
fn increments(input: Input<'_>, sign: &str) -> bool {
    input.sees(0, sign)
        && input.sees(1, sign)
        && input.touches_next()
        && [";", ")", "}"].iter().any(|closer| input.sees(2, closer))
}

fn conditional(input: Input<'_>) -> Parsed<'_, Expression> {
    let (rest, condition) = binary(0, input)?;
    if !rest.sees(0, "?") {
        return Ok((rest, condition));
    }
    let (rest, (then, _, otherwise)) =
        nested((expression, token(":"), conditional)).parse(rest.advance())?;
    let kind = ExpressionKind::Conditional(condition.into(), then.into(), otherwise.into());
    Ok((rest, Expression { kind, span: rest.span_from(input) }))
}

/// `instanceof` is not reserved: it is an operator only before a type.
fn tests_class(input: Input<'_>) -> bool {
    input.spells(0, "instanceof") && (input.peek(1).kind == Kind::Name || input.sees(1, "String"))
}

/// The operators of `level` and tighter.
fn binary<'a>(level: usize, input: Input<'a>) -> Parsed<'a, Expression> {
    use Operator::*;
    const LEVELS: &[&[(&str, Operator)]] = &[
        &[("||", Or)],
        &[("&&", And)],
        &[("==", Equal), ("!=", NotEqual)],
        &[("<", Less), ("<=", LessOrEqual), (">", Greater), (">=", GreaterOrEqual)],
        &[("+", Add), ("-", Subtract)],
        &[("*", Multiply), ("/", Divide), ("%", Remainder)],
    ];
    const RELATIONAL: usize = 3;
    enum Link {
        Operand((Operator, Span), Expression),
        Class(Name),
    }
    let Some(operators) = LEVELS.get(level) else { return unary(input) };
    let operand = move |input: Input<'a>| binary(level + 1, input);
    let link = |input: Input<'a>| match level == RELATIONAL && tests_class(input) {
        true => expecting("a class", name).map(Link::Class).parse(input.advance()),
        false => (operator(operators), operand)
            .map(|(operator, right)| Link::Operand(operator, right))
            .parse(input),
    };
    let start = input.peek(0).span;
    let fold = |left, (link, end)| {
        let kind = match link {
            Link::Operand((operator, at), right) => {
                ExpressionKind::Binary(operator, at, Box::new(left), right.into())
            }
            Link::Class(class) => ExpressionKind::InstanceOf(Box::new(left), class),
        };
        Expression { kind, span: start.to(end) }
    };
    chain(operand, spanned(link), fold).parse(input)
}

fn unary(input: Input<'_>) -> Parsed<'_, Expression> {
    let operand = || nested(unary).map(Box::new);
    let cast = |(class, operand)| ExpressionKind::Cast(class, operand);
    if starts_java_cast(input) {
        return located((parenthesized(name), operand()).map(cast)).parse(input);
    }
    let prefixed = alt((
        preceded(token("!"), operand()).map(ExpressionKind::Not),
        preceded(token("-"), operand()).map(ExpressionKind::Negate),
        preceded(token("cast"), (name, operand())).map(cast),
    ));
    expecting("an expression", alt((located(prefixed), postfix))).parse(input)
}

/// `(C) e` is a cast only if `e` starts with `(`, a name, or a reserved word other than `else`.
fn starts_java_cast(input: Input<'_>) -> bool {
    let starts_operand = match input.peek(3).kind {
        Kind::Name => true,
        Kind::Fixed(fixed) => {
            fixed == "(" || fixed != "else" && fixed.starts_with(char::is_alphabetic)
        }
        _ => false,
    };
    input.sees(0, "(")
        && input.peek(1).kind == Kind::Name
        && input.sees(2, ")")
        && starts_operand
        && !tests_class(input.advance().advance().advance())
}

fn postfix(input: Input<'_>) -> Parsed<'_, Expression> {
    let selector = spanned((operator(&[(".", ())]), name, optional_arguments));
    let start = input.peek(0).span;
    let fold = |object, ((_, name, arguments), end)| {
        let kind = match arguments {
            Some(arguments) => {
                ExpressionKind::Call(Receiver::Object(Box::new(object)), name, arguments)
            }
            None => ExpressionKind::Field(Box::new(object), name),
        };
        Expression { kind, span: start.to(end) }
    };
    chain(primary, selector, fold).parse(input)
}

fn primary(input: Input<'_>) -> Parsed<'_, Expression> {
    use ExpressionKind as E;
    if starts_loop(input) {
        return for_loop(input);
    }
    let literal = alt((
        integer.map(Literal::Int),
        string.map(Literal::String),
        token("null").map(|_| Literal::Null),
        alt((value(true, token("true")), value(false, token("false")))).map(Literal::Boolean),
    ));
    let named = (name, optional_arguments).map(|(name, arguments)| match arguments {
        Some(arguments) => E::Call(Receiver::Implicit, name, arguments),
        None => E::Name(name),
    });
    let of_super = alt((
        (token("."), name, arguments)
            .map(|(_, name, arguments)| E::Call(Receiver::Super, name, arguments)),
        arguments.map(E::SuperConstructor),
    ));
    let condition = || parenthesized(expression).map(Box::new);
    let otherwise = opt(preceded((opt(token(";")), token("else")), item).map(Box::new));
    let kind = alt((
        named,
        literal.map(E::Literal),
        token("this").map(|_| E::This),
        body.map(E::Block),
        (token("new"), name, arguments).map(|(_, class, arguments)| E::New(class, arguments)),
        preceded(token("super"), of_super),
        (token("if"), condition(), item, otherwise)
            .map(|(_, condition, then, otherwise)| E::If(condition, then.into(), otherwise)),
        (token("while"), condition(), item)
            .map(|(_, condition, body)| E::While(condition, body.into())),
        ptolemy::parser::form.map(E::Ptolemy),
        contextfj::parser::form.map(E::ContextFj),
    ));
    alt((located(kind), parenthesized(expression))).parse(input)
}

/// `for` is not reserved, so it starts a loop only if a `;` stands directly in its brackets, and
/// is not that of an `else`.
pub fn starts_loop(input: Input<'_>) -> bool {
    if !input.spells(0, "for") || !input.sees(1, "(") {
        return false;
    }
    let mut depth = 0;
    let deciding = input.advance().onwards().find(|at| {
        depth += i32::from(at.sees(0, "(") || at.sees(0, "{"))
            - i32::from(at.sees(0, ")") || at.sees(0, "}"));
        depth == 0 || depth == 1 && at.sees(0, ";") && !at.sees(1, "else")
    });
    deciding.is_some_and(|at| at.sees(0, ";"))
}

/// `for (first; condition; step) body` is `{ first; while (condition) { { body } step; {} } }`.
fn for_loop(input: Input<'_>) -> Parsed<'_, Expression> {
    use ExpressionKind as E;
    let head = parenthesized((opt(item), token(";"), opt(expression), token(";"), opt(expression)));
    let (rest, ((first, _, condition, _, step), body)) =
        preceded(word("for"), (head, nested(item))).parse(input)?;
    let span = rest.span_from(input);
    let block = |items: Vec<Expression>| Expression { kind: E::Block(items), span };
    let condition =
        condition.unwrap_or(Expression { kind: E::Literal(Literal::Boolean(true)), span });
    let turn =
        block([block(vec![body])].into_iter().chain(step).chain([block(Vec::new())]).collect());
    let repetition = Expression { kind: E::While(condition.into(), turn.into()), span };
    Ok((rest, block(first.into_iter().chain([repetition]).collect())))
}

pub fn arguments(input: Input<'_>) -> Parsed<'_, Vec<Expression>> {
    parenthesized_list(expression).parse(input)
}

fn optional_arguments(input: Input<'_>) -> Parsed<'_, Option<Vec<Expression>>> {
    if input.sees(0, "(") { arguments.map(Some).parse(input) } else { Ok((input, None)) }
}

fn located<'a>(kind: impl Grammar<'a, ExpressionKind>) -> impl Grammar<'a, Expression> {
    spanned(kind).map(|(kind, span)| Expression { kind, span })
}
