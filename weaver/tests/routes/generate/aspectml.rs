//! Random AspectML: exceptions, polymorphism, tail calls, and advice that is installed anywhere.

use super::Dice;
use super::ml::{Entry, PRELUDE, Role, Ty, Writer};

const DECLARATIONS: &str = "
datatype 'a tree = Leaf | Node of 'a tree * 'a * 'a tree
exception Stop and Code of int
fun isUnder pairs s = scase s of NilStack => false | <| pairs as _(_) |> @ _ => true | _ @ rest => isUnder pairs rest
";

pub fn program(dice: &mut Dice) -> String {
    let mut writer = Writer { dice, scope: Vec::new(), extension: Some(extension), names: 0 };
    let count = 10 + writer.dice.below(8);
    let declarations: String = (0..count).map(|_| declaration(&mut writer, true) + "\n").collect();
    format!(
        "{PRELUDE}{DECLARATIONS}{declarations}{}\n{}\n",
        report(&mut writer),
        report(&mut writer)
    )
}

fn report(writer: &mut Writer<'_>) -> String {
    format!("val _ = {} handle e => print (exnName e ^ \"\\n\")", writer.report())
}

fn pair(writer: &mut Writer<'_>) -> Option<Entry> {
    writer.find(|entry| entry.role == Role::JoinPoints && matches!(entry.ty, Ty::Fun(..)))
}

fn declaration(writer: &mut Writer<'_>, is_outermost: bool) -> String {
    let sign = writer.dice.pick(&[">>", "<<"]);
    match (writer.dice.below(16), pair(writer)) {
        (0..=2, Some(pair)) => format!("val _ = {} {sign} ()", advice(writer, &pair, 2)),
        (3, Some(pair)) => {
            let name = writer.fresh("a");
            let advice = advice(writer, &pair, 2);
            match writer.dice.below(3) {
                0 => format!(
                    "val {name} = {advice}\nval _ = if readInt () > 2 then {name} {sign} () else ()"
                ),
                1 => format!("val {name} = {advice}\nval _ = {name} >> {name} << ()"),
                _ => format!(
                    "fun {name} 0 = () | {name} n = {advice} {sign} {name} (n - 1)\nval _ = {name} 2"
                ),
            }
        }
        (4..=6, Some(_)) => report(writer),
        (7, _) => {
            let name = writer.fresh("v");
            let ty = writer.ty(2);
            let text =
                format!("val {name} = {} handle _ => {}", writer.expr(&ty, 2), writer.plain(&ty));
            writer.declare(&name, &ty, Role::Label);
            text
        }
        (8, _) if is_outermost => functor(writer),
        (choice, _) => {
            let (parameter, result) = (writer.ty(1), writer.ty(2));
            function(writer, &parameter, &result, choice % 4 != 0, 3).1
        }
    }
}

/// Gives its name too.
fn function(
    writer: &mut Writer<'_>,
    parameter: &Ty,
    result: &Ty,
    has_pair: bool,
    depth: usize,
) -> (String, String) {
    let name = writer.fresh("f");
    let ty = parameter.to(result);
    writer.declare(&name, &ty, Role::Label);
    let text = format!(
        "fun{} {name} {}",
        if has_pair { "[rw,rw]" } else { "" },
        writer.clause(parameter, result, depth)
    );
    if has_pair {
        writer.declare(&format!("${name}"), &ty, Role::JoinPoints);
    }
    (name, text)
}

fn functor(writer: &mut Writer<'_>) -> String {
    let name = writer.fresh("F");
    let (body, members) = writer
        .scoped(|writer| (0..3).map(|_| declaration(writer, false) + "\n").collect::<String>());
    let mut text = format!("functor {name} () = struct\n{body}end");
    for stem in ["Once", "Twice"] {
        let result = writer.fresh(stem);
        text += &format!("\nstructure {result} = {name} ()");
        for member in members.iter() {
            writer.declare(&format!("{result}.{}", member.name), &member.ty, member.role)
        }
    }
    text
}

/// Advice on `pair`, and perhaps on others of its type.
fn advice(writer: &mut Writer<'_>, pair: &Entry, depth: usize) -> String {
    let Ty::Fun(argument, result) = &pair.ty else { unreachable!() };
    let other =
        writer.find(|entry| entry.role == Role::JoinPoints && entry.ty == pair.ty).unwrap().name;
    let pairs = match writer.dice.below(8) {
        0 => format!("rev [{}, {other}]", pair.name),
        1 | 2 => format!("[{}, {other}]", pair.name),
        _ => format!("[{}]", pair.name),
    };
    let (time, ty) = writer.dice.pick(&[("before", argument), ("after", result)]);
    let is_volatile = writer.dice.one_in(2);
    let mark = writer.fresh("m");
    let (text, _) = writer.scoped(|writer| {
        let pattern = writer.pattern(ty, false, &mut Vec::new());
        writer.declare("own", &pair.ty, Role::JoinPoints);
        if writer.dice.one_in(2) {
            writer.declare("stack", &Ty::Unit, Role::JoinPoints);
        }
        let ty = if is_volatile { ty } else { &Ty::Unit };
        let body = if writer.dice.one_in(2) {
            interference(writer, ty, depth)
        } else {
            writer.expr(ty, depth)
        };
        let body = writer.fuelled(ty, format!("(print (\"{mark}@\" ^ label own ^ \" \"); {body})"));
        format!(
            "(advice {time} {} <| {pairs} as own({pattern}) |> @ stack = {body})",
            if is_volatile { "volatile" } else { "stable" }
        )
    });
    text
}

/// What only advice has a reason to do, or else a raise.
fn interference(writer: &mut Writer<'_>, ty: &Ty, depth: usize) -> String {
    let has_stack = writer.find(|entry| entry.name == "stack").is_some();
    let is_advice = writer.find(|entry| entry.name == "own");
    let otherwise = writer.expr(ty, depth.min(1));
    match (writer.dice.below(4), pair(writer), is_advice) {
        (0, _, Some(Entry { ty: Ty::Fun(_, result), .. })) => format!(
            "(if {} then return {} to own else {otherwise})",
            writer.expr(&Ty::Bool, 1),
            writer.expr(&result, 1)
        ),
        (1, Some(Entry { name, ty: Ty::Fun(_, result), .. }), _) if has_stack => format!(
            "(if isUnder [{name}] stack then return {} to {name} else {otherwise})",
            writer.expr(&result, 1)
        ),
        (2, Some(Entry { name, ty: Ty::Fun(argument, _), .. }), _) if has_stack => {
            let (found, _) = writer.scoped(|writer| {
                format!(
                    "({}) |> @ _ => print (label q); {}",
                    writer.pattern(&argument, false, &mut Vec::new()),
                    writer.expr(ty, 1)
                )
            });
            format!(
                "(scase stack of <| [{name}] as q{found} | _ @ _ => {otherwise} | NilStack => {})",
                writer.plain(ty)
            )
        }
        _ => format!(
            "(if {} then raise {} else {otherwise})",
            writer.expr(&Ty::Bool, 1),
            writer.dice.pick(&["Stop", "Code 1", "Code 2", "Fail \"no\""])
        ),
    }
}

/// Two functions that end in calls of each other: directly, through a closure, or from a handler.
fn tail_calls(writer: &mut Writer<'_>, ty: &Ty, other: &Ty, depth: usize) -> String {
    let [ping, pong] = ["ping", "pong"].map(|stem| writer.fresh(stem));
    let mut clause = |own: &Ty, callee: &str, next: &Ty| {
        let write = |writer: &mut Writer<'_>| {
            let pattern = writer.pattern(own, false, &mut Vec::new());
            let argument = format!("(left - 1, {})", writer.expr(next, depth));
            let call = match writer.dice.below(4) {
                0 => format!("(raise Stop) handle Stop => {callee} {argument}"),
                1 => format!("hd [{callee}] {argument}"),
                2 => format!("({callee} o (fn same => same)) {argument}"),
                _ => format!("{callee} {argument}"),
            };
            let last = writer.expr(ty, depth.min(1));
            format!("(left, {pattern} : {own}) : {ty} = if left = 0 then {last} else {call}")
        };
        writer.scoped(write).0
    };
    let (first, second) = (clause(other, &pong, ty), clause(ty, &ping, other));
    let (turns, start) = (writer.dice.below(6), writer.expr(other, depth));
    format!("let fun {ping} {first} and {pong} {second} in {ping} ({turns}, {start}) end")
}

fn extension(writer: &mut Writer<'_>, ty: &Ty, depth: usize) -> String {
    let other = writer.ty(1);
    match (writer.dice.below(15), pair(writer)) {
        (0 | 1, _) => interference(writer, ty, depth),
        (2 | 3, _) => {
            let body = writer.expr(ty, depth);
            let caught = writer.dice.pick(&["Stop", "Code 1", "Code _", "Div", "_"]);
            format!(
                "({body} handle {caught} => {} | Overflow => {})",
                writer.expr(ty, depth),
                writer.plain(ty)
            )
        }
        (4, _) => {
            let name = writer.fresh("Local");
            format!(
                "let exception {name} of {ty} in (if {} then raise {name} {} else {}) handle {name} v => v end",
                writer.expr(&Ty::Bool, depth),
                writer.expr(ty, depth),
                writer.expr(ty, depth)
            )
        }
        (5, _) => {
            let name = writer.fresh("both");
            let kept = writer.expr(&Ty::Int, depth);
            format!(
                "let val k = {kept} fun {name} a = (k, a) val none = [] in #2 ({name} ({name} {} :: none)); #2 ({name} {}) end",
                writer.expr(&other, depth),
                writer.expr(ty, depth)
            )
        }
        (6, _) => format!(
            "(({} o {}) {})",
            writer.expr(&other.to(ty), depth),
            writer.expr(&ty.to(&other), depth),
            writer.expr(ty, depth)
        ),
        (7, _) => {
            let step = Ty::Pair(other.clone().into(), ty.clone().into()).to(ty);
            format!(
                "(foldl {} {} {})",
                writer.expr(&step, depth),
                writer.expr(ty, depth),
                writer.expr(&Ty::List(other.into()), depth)
            )
        }
        (8 | 9, _) => {
            writer
                .scoped(|writer| {
                    let (name, function) = function(writer, &other, ty, true, depth);
                    let pair = writer.scope.last().unwrap().clone();
                    format!(
                        "let {function} in {} >> {name} {} end",
                        advice(writer, &pair, depth),
                        writer.expr(&other, depth)
                    )
                })
                .0
        }
        (10, Some(pair)) if writer.dice.one_in(3) => {
            format!("({} << {})", advice(writer, &pair, depth), writer.expr(ty, depth))
        }
        (11, _) => tail_calls(writer, ty, &other, depth),
        (12, _) => format!(
            "(Array.sub ({}, {} mod 3) handle Subscript => {})",
            writer.expr(&Ty::Array(ty.clone().into()), depth),
            writer.expr(&Ty::Int, depth),
            writer.plain(ty)
        ),
        (13, _) => format!(
            "(Vector.foldr {} {} {})",
            writer.expr(&Ty::Pair(other.clone().into(), ty.clone().into()).to(ty), depth),
            writer.expr(ty, depth),
            writer.expr(&Ty::Vector(other.into()), depth)
        ),
        _ => {
            format!("(#type' {})", writer.expr(&Ty::Record(other.into(), ty.clone().into()), depth))
        }
    }
}
