//! The grammar of the object core.
//!
//! Where two forms can start alike, a look at the next few tokens chooses between them. So nothing
//! large is ever parsed twice.

use super::syntax::*;
use super::{contextfj, ptolemy};
use nom::Parser;
use nom::branch::alt;
use nom::combinator::{opt, value};
use nom::multi::separated_list1;
use nom::sequence::{delimited, preceded, terminated};
use weave_base::diagnostic::Diagnostic;
use weave_base::source::Span;
use weave_base::syntax::*;

const MODIFIERS: &[&str] = &["public", "private", "protected", "final"];

const BODY: Sequence = Sequence {
    end: |input| value((), token("}")).parse(input),
    separator: |input| match follows_brace(input) {
        true => value((), opt(token(";"))).parse(input),
        false => value((), token(";")).parse(input),
    },
    block_ends_item: true,
};

const TOP_LEVEL: Sequence = Sequence { end: end_of_file, ..BODY };

/// Members end with their own `;` or `}`.
const MEMBERS: Sequence =
    Sequence { separator: |input| (BODY.separator)(input).or(Ok((input, ()))), ..BODY };

fn follows_brace(input: Input<'_>) -> bool {
    input.previous().kind == Kind::Fixed("}")
}

pub fn file(input: Input<'_>) -> Parsed<'_, File> {
    enum Part {
        Declaration(Declaration, Span),
        /// One that may stand anywhere.
        Boundary(Declaration),
        Item(Expression),
    }
    fn part(input: Input<'_>) -> Parsed<'_, Part> {
        let start = skip_modifiers(input);
        let declared = |declaration| Part::Declaration(declaration, start.peek(0).span);
        if start.sees(0, "class") {
            class.map(Declaration::Class).map(declared).parse(start)
        } else if start.sees(0, "layer") {
            contextfj::parser::layer.map(Declaration::Layer).map(declared).parse(start)
        } else if ptolemy::parser::starts_event_type(start) {
            ptolemy::parser::event_type.map(Declaration::EventType).map(declared).parse(start)
        } else if let Some(parsed) = boundary(input) {
            parsed.map(|(rest, declaration)| (rest, Part::Boundary(declaration)))
        } else {
            expecting("a declaration or an expression", item).map(Part::Item).parse(input)
        }
    }
    let (rest, parts) = TOP_LEVEL.of(part).parse(input)?;
    let mut file = File::default();
    let mut misplaced = None;
    for part in parts {
        match part {
            Part::Item(item) => file.main.push(item),
            Part::Boundary(declaration) => file.declarations.push(declaration),
            Part::Declaration(declaration, span) => {
                misplaced = misplaced.or(file.main.first().map(|first| (span, first.span)));
                file.declarations.push(declaration);
            }
        }
    }
    if let Some((declaration, main)) = misplaced {
        let error =
            Diagnostic::error("syntax", "declarations come before the main body", declaration);
        input.complain(error.also(main, "the main body starts here"));
    }
    Ok((rest, file))
}

/// `export` and `extern` are not reserved: a class may have either name, and start a declaration of
/// a variable.
fn boundary(input: Input<'_>) -> Option<Parsed<'_, Declaration>> {
    let is_name = |ahead| input.peek(ahead).kind == Kind::Name;
    let starts_type =
        ["int", "boolean", "String", "void", "thunk"].iter().any(|word| input.sees(1, word));
    match input.peek(0).text {
        _ if !is_name(0) || input.sees(2, "=") => None,
        "export" if is_name(1) => {
            Some(separated_list1(token(","), name).map(Declaration::Export).parse(input.advance()))
        }
        "extern" if starts_type || is_name(1) => Some(
            (type_name, name, parenthesized_list(variable))
                .map(|(result, name, parameters)| Declaration::Extern { result, name, parameters })
                .parse(input.advance()),
        ),
        _ => None,
    }
}

pub fn skip_modifiers(mut input: Input<'_>) -> Input<'_> {
    while MODIFIERS.iter().any(|modifier| input.sees(0, modifier)) {
        input = input.advance();
    }
    input
}

fn class(input: Input<'_>) -> Parsed<'_, Class> {
    (token("class"), name, opt(preceded(token("extends"), name)), members(member))
        .map(|(_, name, parent, members)| Class { name, parent, members })
        .parse(input)
}

/// `{ member member ... }`, where modifiers may stand before each member.
pub fn members<'a, T>(mut member: impl Grammar<'a, T>) -> impl Grammar<'a, Vec<T>> {
    delimited(token("{"), MEMBERS.of(move |input| member.parse(skip_modifiers(input))), token("}"))
}

pub fn member(input: Input<'_>) -> Parsed<'_, Member> {
    if input.sees(0, "when") {
        return ptolemy::parser::binding.map(Member::Binding).parse(input);
    }
    if input.peek(0).kind == Kind::Name && input.sees(1, "(") {
        return (name, parenthesized_list(variable), body)
            .map(|(name, parameters, body)| {
                Member::Constructor(Constructor { name, parameters, body })
            })
            .parse(input);
    }
    let (input, ty) = expecting("a member", type_name).parse(input)?;
    if input.sees(1, "(") {
        let (rest, (name, parameters, body)) =
            (name, parenthesized_list(variable), block).parse(input)?;
        return Ok((rest, Member::Method(Method { result: ty, name, parameters, body })));
    }
    let (rest, names) = terminated(separated_list1(token(","), name), token(";")).parse(input)?;
    Ok((rest, Member::Fields(ty, names)))
}

pub fn variable(input: Input<'_>) -> Parsed<'_, Variable> {
    (type_name, name).map(|(ty, name)| Variable { ty, name }).parse(skip_modifiers(input))
}

pub fn type_name(input: Input<'_>) -> Parsed<'_, TypeName> {
    let kind = alt((
        token("int").map(|_| TypeKind::Int),
        token("boolean").map(|_| TypeKind::Boolean),
        token("String").map(|_| TypeKind::String),
        token("void").map(|_| TypeKind::Void),
        name.map(TypeKind::Class),
        preceded(token("thunk"), nested(type_name)).map(|result| TypeKind::Thunk(result.into())),
    ));
    expecting("a type", spanned(kind)).map(|(kind, span)| TypeName { kind, span }).parse(input)
}

fn body(input: Input<'_>) -> Parsed<'_, Vec<Expression>> {
    delimited(token("{"), BODY.of(item), token("}")).parse(input)
}

pub fn block(input: Input<'_>) -> Parsed<'_, Expression> {
    located(body.map(ExpressionKind::Block)).parse(input)
}

fn item(input: Input<'_>) -> Parsed<'_, Expression> {
    let starts_with = |words: &[&str]| words.iter().any(|word| input.sees(0, word));
    let declares = starts_with(&["int", "boolean", "String", "void", "thunk"])
        || starts_with(MODIFIERS)
        || [0, 1].iter().all(|&ahead| input.peek(ahead).kind == Kind::Name);
    if declares {
        let declare = (variable, token("="), nested(expression));
        located(declare.map(|(variable, _, value)| ExpressionKind::Declare(variable, value.into())))
            .parse(input)
    } else if starts_with(&["return"]) {
        let result = preceded(token("return"), opt(nested(expression)));
        located(result.map(|value| ExpressionKind::Return(value.map(Box::new)))).parse(input)
    } else if starts_with(&["{", "if", "while", "event", "ensure", "with", "without"]) {
        // Such a form ends at its `}`, or has taken every operator that follows already.
        nested(primary).parse(input)
    } else {
        nested(expression).parse(input)
    }
}

pub fn expression(input: Input<'_>) -> Parsed<'_, Expression> {
    let (rest, target) = binary(0, input)?;
    if !rest.sees(0, "=") {
        return Ok((rest, target));
    }
    let is_place = matches!(target.kind, ExpressionKind::Name(_) | ExpressionKind::Field(..));
    if !is_place || rest.previous().kind != Kind::Name {
        let message = "only a variable or a field can be assigned";
        input.complain(
            Diagnostic::error("syntax", message, target.span).help("to compare, write `==`"),
        );
    }
    let (rest, value) = nested(expression).parse(rest.advance())?;
    Ok((
        rest,
        Expression {
            kind: ExpressionKind::Assign(target.into(), value.into()),
            span: rest.span_from(input),
        },
    ))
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
    let Some(operators) = LEVELS.get(level) else { return unary(input) };
    let operand = |input: Input<'a>| binary(level + 1, input);
    let start = input.peek(0).span;
    let fold = |left, ((operator, at), (right, end))| Expression {
        kind: ExpressionKind::Binary(operator, at, Box::new(left), Box::new(right)),
        span: start.to(end),
    };
    chain(operand, (operator(operators), spanned(operand)), fold).parse(input)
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
    input.sees(0, "(") && input.peek(1).kind == Kind::Name && input.sees(2, ")") && starts_operand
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

pub fn arguments(input: Input<'_>) -> Parsed<'_, Vec<Expression>> {
    parenthesized_list(expression).parse(input)
}

fn optional_arguments(input: Input<'_>) -> Parsed<'_, Option<Vec<Expression>>> {
    if input.sees(0, "(") { arguments.map(Some).parse(input) } else { Ok((input, None)) }
}

fn located<'a>(kind: impl Grammar<'a, ExpressionKind>) -> impl Grammar<'a, Expression> {
    spanned(kind).map(|(kind, span)| Expression { kind, span })
}
