//! Random TinyAspect: labels that are aliased, stored and advised, in structures and functors.

use super::Dice;
use super::ml::{Entry, PRELUDE, Role, Ty, Writer};

pub(super) fn program(dice: &mut Dice) -> String {
    let mut writer = Writer { dice, scope: Vec::new(), extension: None, names: 0 };
    let count = 10 + writer.dice.below(8);
    let declarations = declarations(&mut writer, count, 2);
    format!("{PRELUDE}{declarations}\nval _ = {}\nval _ = {}\n", writer.report(), writer.report())
}

/// A structure `M` between the two ends of its program, and clients of it.
pub struct Module {
    pub before: String,
    pub body: String,
    pub after: String,
    pub members: Vec<String>,
    pub clients: Vec<String>,
}

pub fn module(seed: u64, clients: usize) -> Module {
    let mut dice = Dice(fastrand::Rng::with_seed(seed));
    let mut writer = Writer { dice: &mut dice, scope: Vec::new(), extension: None, names: 0 };
    // It prints nothing by itself, so a difference takes a client.
    let (body, mut members) = writer.scoped(|writer| {
        let declarations = (0..8).map(|_| declaration(writer, 1)).collect::<Vec<_>>().join("\n");
        let lines = declarations.lines().filter(|line| !line.starts_with("val _ ="));
        lines.collect::<Vec<_>>().join("\n")
    });
    let mut seal = String::new();
    if !writer.dice.one_in(4) {
        members.retain(|_| !writer.dice.one_in(3));
        seal = format!(" :> {}", signature(&members));
    }
    open(&mut writer, "M", &members);
    let client = |writer: &mut Writer<'_>| {
        let advised = label(writer).filter(|_| writer.dice.one_in(2));
        let advice = advised.map(|label| advice(writer, label)).unwrap_or_default();
        format!("{advice}\nval _ = {}\nval _ = {}\n", writer.report(), writer.report())
    };
    Module {
        before: format!("{PRELUDE}structure M = struct\n"),
        body,
        after: format!("\nend{seal}\nval _ = fuel := 60\n"),
        members: members
            .iter()
            .flat_map(|member| member.name.split('.'))
            .map(str::to_owned)
            .collect(),
        clients: (0..clients).map(|_| writer.scoped(client).0).collect(),
    }
}

fn declarations(writer: &mut Writer<'_>, count: usize, depth: usize) -> String {
    (0..count).map(|_| declaration(writer, depth)).collect::<Vec<_>>().join("\n")
}

fn label(writer: &mut Writer<'_>) -> Option<Entry> {
    writer.find(|entry| entry.role == Role::Label && matches!(entry.ty, Ty::Fun(..)))
}

fn declaration(writer: &mut Writer<'_>, depth: usize) -> String {
    let declared = |writer: &mut Writer<'_>, stem, ty: &Ty, role, value: String| {
        let name = writer.fresh(stem);
        writer.declare(&name, ty, role);
        format!("{} {name} = {value}", if role == Role::Label { "val" } else { "pointcut" })
    };
    match (writer.dice.below(16), label(writer)) {
        (0, Some(old)) => declared(writer, "alias", &old.ty, Role::Label, old.name),
        (1, Some(old)) if writer.dice.one_in(2) => declared(
            writer,
            "stored",
            &Ty::List(old.ty.into()),
            Role::Label,
            format!("[{}]", old.name),
        ),
        (1, Some(old)) => declared(
            writer,
            "stored",
            &Ty::Ref(old.ty.into()),
            Role::Label,
            format!("ref {}", old.name),
        ),
        (2, Some(old)) => {
            declared(writer, "p", &old.ty, Role::JoinPoints, format!("call({})", old.name))
        }
        (3..=6, Some(old)) => advice(writer, old),
        (7..=9, Some(_)) => format!("val _ = {}", writer.report()),
        (10, _) => {
            let ty = writer.ty(2);
            let value = writer.expr(&ty, 2);
            declared(writer, "v", &ty, Role::Label, value)
        }
        (11 | 12, _) if depth > 0 => {
            let name = writer.fresh("M");
            let (body, members) = structure(writer, depth - 1);
            open(writer, &name, &members);
            format!("structure {name} = {body}")
        }
        (13, Some(old)) if depth > 0 => functor(writer, &old.ty, depth - 1),
        _ => {
            let name = writer.fresh("f");
            let parameter = writer.ty(1);
            let result = writer.ty(2);
            writer.declare(&name, &parameter.to(&result), Role::Label);
            format!("fun {name} {}", writer.clause(&parameter, &result, 3))
        }
    }
}

fn advice(writer: &mut Writer<'_>, label: Entry) -> String {
    let target = writer
        .find(|entry| entry.role == Role::JoinPoints)
        .filter(|_| writer.dice.one_in(2))
        .unwrap_or(label);
    let (Ty::Fun(parameter, result), mark) = (&target.ty, writer.fresh("a")) else {
        unreachable!()
    };
    let pointcut = if target.role == Role::Label {
        format!("call({})", target.name)
    } else {
        target.name.clone()
    };
    let (mut cell, mut keeping) = (String::new(), String::new());
    if writer.dice.one_in(4) {
        let name = writer.fresh("kept");
        (cell, keeping) = (
            format!("val {name} = ref {}\n", writer.plain(&target.ty)),
            format!("{name} := proceed; "),
        );
        writer.declare(&name, &Ty::Ref(target.ty.clone().into()), Role::Label);
    }
    let (body, _) = writer.scoped(|writer| {
        writer.declare("proceed", &target.ty, Role::Local);
        writer.declare("argument", parameter, Role::Local);
        let body = if writer.dice.one_in(2) {
            format!("proceed {}", writer.expr(parameter, 1))
        } else {
            writer.expr(result, 2)
        };
        writer.fuelled(result, format!("(print \"{mark} \"; {keeping}{body})"))
    });
    format!("{cell}around {pointcut} argument = {body}")
}

/// Gives the members too. It is sealed as often as not.
fn structure(writer: &mut Writer<'_>, depth: usize) -> (String, Vec<Entry>) {
    let count = 2 + writer.dice.below(4);
    let (body, mut members) = writer.scoped(|writer| declarations(writer, count, depth));
    if writer.dice.one_in(2) {
        return (format!("struct\n{body}\nend"), members);
    }
    members.retain(|_| !writer.dice.one_in(4));
    (format!("struct\n{body}\nend :> {}", signature(&members)), members)
}

fn signature(members: &[Entry]) -> String {
    let spec = |group: &[Entry]| match (group[0].name.split_once('.'), &group[0]) {
        (Some((inner, _)), _) => {
            let members: Vec<Entry> = group
                .iter()
                .map(|entry| Entry { name: entry.name[inner.len() + 1..].into(), ..entry.clone() })
                .collect();
            format!("{inner} : {}", signature(&members))
        }
        (None, Entry { name, ty, role: Role::JoinPoints }) => format!("{name} : pc({ty})"),
        (None, Entry { name, ty, .. }) => format!("{name} : {ty}"),
    };
    let groups = members.chunk_by(|a, b| a.name.split('.').next() == b.name.split('.').next());
    format!("sig {} end", groups.map(spec).collect::<Vec<_>>().join(" "))
}

fn open(writer: &mut Writer<'_>, structure: &str, members: &[Entry]) {
    for member in members.iter() {
        writer.declare(&format!("{structure}.{}", member.name), &member.ty, member.role)
    }
}

/// A functor over a function and a pointcut, and two applications of it.
fn functor(writer: &mut Writer<'_>, ty: &Ty, depth: usize) -> String {
    let (name, parameter) = (writer.fresh("F"), writer.fresh("X"));
    let specs = [("f", Role::Label), ("p", Role::JoinPoints)].map(|(name, role)| Entry {
        name: name.into(),
        ty: ty.clone(),
        role,
    });
    let ((body, members), _) = writer.scoped(|writer| {
        open(writer, &parameter, &specs);
        structure(writer, depth)
    });
    let mut text =
        format!("structure {name} = functor({parameter} : {}) => {body}", signature(&specs));
    for stem in ["Once", "Twice"] {
        let [value, advised] = [(); 2].map(|()| {
            writer.find(|entry| entry.role == Role::Label && entry.ty == *ty).unwrap().name
        });
        let result = writer.fresh(stem);
        text += &format!(
            "\nstructure {result} = {name} (struct pointcut p = call({advised}) val f = {value} end)"
        );
        open(writer, &result, &members);
    }
    text
}
