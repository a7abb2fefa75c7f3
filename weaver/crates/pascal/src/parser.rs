//! The grammar of Aspect Pascal.

use super::syntax::*;
use nom::Parser;
use nom::branch::alt;
use nom::combinator::{not, opt, success, value};
use nom::sequence::{delimited, preceded, terminated};
use weave_base::diagnostic::Diagnostic;
use weave_base::source::Span;
use weave_base::syntax::*;

const ITEMS: Sequence = Sequence {
    end: |input| preceded(opt(final_stop), end_of_file).parse(input),
    separator: semicolon,
    block_ends_item: false,
    visibility: Visibility::Everywhere,
};

const BLOCK: Sequence = Sequence { end: |input| value((), token("end")).parse(input), ..ITEMS };

const EMPTY: Statement = Statement::Block(Vec::new());

pub fn file(input: Input<'_>) -> Parsed<'_, Vec<Item>> {
    terminated(ITEMS.of(item, |_| Item::Statement(EMPTY)), opt(final_stop)).parse(input)
}

fn semicolon(input: Input<'_>) -> Parsed<'_, ()> {
    value((), token(";")).parse(input)
}

fn final_stop(input: Input<'_>) -> Parsed<'_, Span> {
    expecting("the end of the file", token(".")).parse(input)
}

/// A word that is a keyword only where it is not being assigned to.
fn keyword<'a>(text: &'static str) -> impl Grammar<'a, Span> {
    move |input: Input<'a>| match input.sees(1, ":=") {
        true => Err(nom::Err::Error(Stuck)),
        false => word(text).parse(input),
    }
}

fn item(input: Input<'_>) -> Parsed<'_, Item> {
    let aspect_member = expecting("a member (`pointcut`, `before` or `after`)", member);
    let members = BLOCK.of(opt(aspect_member), |_| None);
    let aspect = (keyword("aspect"), aspect_name, delimited(token("begin"), members, token("end")))
        .map(|(_, name, members)| Item::Aspect(name, members.into_iter().flatten().collect()));
    let item = alt((aspect, member.map(Item::Member), proper_statement.map(Item::Statement)));
    opt(expecting("a statement", item))
        .map(|item| item.unwrap_or(Item::Statement(EMPTY)))
        .parse(input)
}

/// Pascal's headings end in `;`, so that is an easy slip here. It must not orphan the members.
fn aspect_name(input: Input<'_>) -> Parsed<'_, Name> {
    let (rest, name) = name(input)?;
    if !(rest.sees(0, ";") && rest.sees(1, "begin")) {
        return Ok((rest, name));
    }
    let error = Diagnostic::error("syntax", "expected `begin`, found `;`", rest.peek(0).span);
    rest.complain(error.help("no `;` follows the name of an aspect").fix(rest.peek(0).span, ""));
    Ok((rest.advance(), name))
}

fn member(input: Input<'_>) -> Parsed<'_, Member> {
    let named = (keyword("pointcut"), name, token("="), pointcut)
        .map(|(_, name, _, pointcut)| Member::Pointcut(name, pointcut));
    let time = alt((value(Time::Before, keyword("before")), value(Time::After, keyword("after"))));
    let advice = (spanned((time, pointcut)), token("do"), statement).map(
        |(((time, pointcut), span), _, body)| {
            Member::Advice(Advice { aspect: None, time, pointcut, body, span })
        },
    );
    alt((named, advice)).parse(input)
}

fn pointcut(input: Input<'_>) -> Parsed<'_, Pointcut> {
    let all = joined("and", pointcut_term, |parts, span| Pointcut {
        kind: PointcutKind::And(parts),
        span,
    });
    joined("or", all, |parts, span| Pointcut { kind: PointcutKind::Or(parts), span }).parse(input)
}

fn pointcut_term(input: Input<'_>) -> Parsed<'_, Pointcut> {
    let subject = alt((name.map(|name| name.text), string));
    let kind = alt((
        word("setter").map(|_| PointcutKind::Setter),
        word("getter").map(|_| PointcutKind::Getter),
        word("division").map(|_| PointcutKind::Division),
        preceded(word("at"), parenthesized(subject)).map(PointcutKind::At),
        preceded(token("if"), parenthesized(expression)).map(PointcutKind::If),
        preceded(token("not"), nested(pointcut_term)).map(|inner| PointcutKind::Not(inner.into())),
        preceded(not(word("at")), name).map(PointcutKind::Named),
    ));
    let term = spanned(kind).map(|(kind, span)| Pointcut { kind, span });
    expecting("a pointcut", alt((term, parenthesized(pointcut)))).parse(input)
}

/// A statement, which may be empty.
fn statement(input: Input<'_>) -> Parsed<'_, Statement> {
    let proper = expecting("a statement", alt((misplaced_member, proper_statement)));
    let empty = success(()).map(|()| EMPTY);
    nested(alt((proper, empty))).parse(input)
}

fn misplaced_member(input: Input<'_>) -> Parsed<'_, Statement> {
    let (rest, _) = member(input)?;
    let message = "advice and pointcuts cannot be declared inside a statement";
    let error = Diagnostic::error("syntax", message, input.peek(0).span);
    input.complain(error.help("move this to the top level, or into an `aspect`"));
    Ok((rest, EMPTY))
}

fn proper_statement(input: Input<'_>) -> Parsed<'_, Statement> {
    let otherwise = opt(preceded(token("else"), statement));
    let conditional = (token("if"), expression, token("then"), statement, otherwise).map(
        |(_, condition, _, then, otherwise)| {
            let otherwise = otherwise.unwrap_or(EMPTY);
            Statement::If(condition, then.into(), otherwise.into())
        },
    );
    let arguments = || opt(parenthesized_list(expression)).map(Option::unwrap_or_default);
    let write_line = (keyword("writeln"), arguments()).map(|(span, mut arguments)| {
        arguments.push(Expression { kind: ExpressionKind::Text("\n".into()), span });
        Statement::Write(arguments)
    });
    alt((
        conditional,
        (token("while"), expression, token("do"), statement)
            .map(|(_, condition, _, body)| Statement::While(condition, body.into())),
        delimited(token("begin"), BLOCK.of(statement, |_| EMPTY), token("end"))
            .map(Statement::Block),
        keyword("skip").map(|_| EMPTY),
        (keyword("read"), parenthesized(name)).map(|(span, name)| Statement::Read(name, span)),
        preceded(keyword("write"), arguments()).map(Statement::Write),
        write_line,
        (token("@result"), token(":="), expression)
            .map(|(span, _, value)| Statement::Replace(span, value)),
        (name, token(":="), expression).map(|(name, _, value)| Statement::Assign(name, value)),
    ))
    .parse(input)
}

fn expression(input: Input<'_>) -> Parsed<'_, Expression> {
    binary(&[("or", Operator::Or)], conjunction).parse(input)
}

fn conjunction(input: Input<'_>) -> Parsed<'_, Expression> {
    binary(&[("and", Operator::And)], negation).parse(input)
}

fn negation(input: Input<'_>) -> Parsed<'_, Expression> {
    let not =
        preceded(token("not"), nested(negation)).map(|inner| ExpressionKind::Not(inner.into()));
    expecting("an expression", alt((located(not), comparison))).parse(input)
}

fn comparison(input: Input<'_>) -> Parsed<'_, Expression> {
    use Operator::*;
    let operators = &[
        ("=", Equal),
        ("<>", NotEqual),
        ("<", Less),
        ("<=", LessOrEqual),
        (">", Greater),
        (">=", GreaterOrEqual),
    ];
    binary(operators, sum).parse(input)
}

fn sum(input: Input<'_>) -> Parsed<'_, Expression> {
    binary(&[("+", Operator::Add), ("-", Operator::Subtract)], product).parse(input)
}

fn product(input: Input<'_>) -> Parsed<'_, Expression> {
    use Operator::*;
    binary(&[("*", Multiply), ("/", Divide), ("div", Divide), ("mod", Modulo)], factor).parse(input)
}

fn factor(input: Input<'_>) -> Parsed<'_, Expression> {
    let detail = alt((
        value(Detail::Name, token("@name")),
        value(Detail::Old, token("@old")),
        value(Detail::Value, token("@value")),
        value(Detail::Dividend, token("@dividend")),
        value(Detail::Result, token("@result")),
    ));
    let boolean = alt((value(true, token("true")), value(false, token("false"))));
    let kind = alt((
        integer.map(ExpressionKind::Integer),
        name.map(ExpressionKind::Variable),
        string.map(ExpressionKind::Text),
        boolean.map(ExpressionKind::Boolean),
        detail.map(ExpressionKind::JoinPoint),
        preceded(token("-"), nested(factor)).map(|inner| ExpressionKind::Negate(inner.into())),
    ));
    expecting("an expression", alt((located(kind), parenthesized(expression)))).parse(input)
}

fn located<'a>(kind: impl Grammar<'a, ExpressionKind>) -> impl Grammar<'a, Expression> {
    spanned(kind).map(|(kind, span)| Expression { kind, span })
}

fn binary<'a>(
    operators: &'static [(&'static str, Operator)],
    operand: fn(Input<'a>) -> Parsed<'a, Expression>,
) -> impl Grammar<'a, Expression> {
    let link = (operator(operators), spanned(operand));
    // The spans of the operands leave their brackets out, so the whole is measured apart.
    let fold = |(left, start): (Expression, Span), ((operator, at), (right, end))| {
        let kind = ExpressionKind::Binary(operator, at, Box::new(left), Box::new(right));
        (Expression { kind, span: start.to(end) }, start)
    };
    chain(spanned(operand), link, fold).map(|(expression, _)| expression)
}
