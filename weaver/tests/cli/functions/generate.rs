//! Random Rust functions, each with a caller and most with a call, and with the advice that it wants in its name.
//!
//! They are valid by construction. They keep clear of the two orders of dropping that `docs/rust-advice.md`
//! says weave cannot keep.

use super::calls::{Caller, call};
use fastrand::Rng;

pub struct Function {
    /// A module with the function, and with a `run` that calls it.
    pub module: String,
    pub name: String,
    pub advice: Vec<&'static str>,
    /// That at the call which it makes.
    pub advice_at_call: Vec<&'static str>,
}

/// The advice for any function, for a plain one and for an `async` one.
const ADVICE: [&[&str]; 3] = [
    &[
        "look", "read", "write", "last", "judge", "recall", "amend", "peek", "list", "review",
        "alarm", "greet", "thank",
    ],
    &["once", "hand", "retry", "gate", "open", "carry", "hold"],
    &["wait", "relay", "persist", "poll", "start", "restart", "guard", "insist", "unfold"],
];
const NAMING: [&str; 6] = ["read", "write", "recall", "amend", "hand", "relay"];
const NEEDING_A_RECEIVER: [&str; 3] = ["greet", "thank", "carry"];
const SEEING_ALL: [&str; 4] = ["list", "review", "open", "unfold"];
const REPEATING: [&str; 4] = ["retry", "persist", "restart", "insist"];

/// A kind of parameter. In each text, `$` stands for its name.
#[derive(Clone, Copy)]
struct Kind {
    pattern: &'static str,
    ty: &'static str,
    /// What the caller declares, and what it passes.
    held: &'static str,
    argument: &'static str,
    /// Statements that leave it usable, and statements that move it.
    uses: &'static [&'static str],
    moves: &'static [&'static str],
    /// A result that borrows from it, and that result's type.
    lends: Option<(&'static str, &'static str)>,
}

const OWNED: Kind = Kind {
    pattern: "$",
    ty: "Noisy",
    held: "",
    argument: "noisy(\"$\")",
    uses: &["note(&$);", "show!($);"],
    moves: &["drop($);"],
    lends: None,
};
const UNBOUND: Kind = Kind { pattern: "_", uses: &[], moves: &[], ..OWNED };
const PAIR: Kind =
    Kind { ty: "(Noisy, Noisy)", argument: "(noisy(\"$.0\"), noisy(\"$.1\"))", ..OWNED };
const LIST: Kind = Kind {
    pattern: "$",
    ty: "&'a mut Vec<u32>",
    held: "let mut $ = vec![1];",
    argument: "&mut $",
    uses: &["$.push(2); note(&$);"],
    moves: &["for item in $ { note(item) }"],
    lends: Some(("&mut $[..]", "&'a mut [u32]")),
};

const PARAMETERS: &[Kind] = &[
    OWNED,
    OWNED,
    Kind { pattern: "mut $", uses: &["$ = noisy(\"new $\");"], ..OWNED },
    Kind { pattern: "ref $", moves: &[], ..OWNED },
    Kind { pattern: "#[cfg(all())] $", ..OWNED },
    Kind { ty: "T", ..OWNED },
    Kind { ty: "impl Debug + Clone + Send", ..OWNED },
    Kind { ty: "Unshared", argument: "Unshared(noisy(\"$\"), 1.into())", ..OWNED },
    Kind { ty: "u32", argument: "7", ..OWNED },
    Kind { pattern: "mut $", ty: "u32", argument: "7", uses: &["$ += 1; note($);"], ..OWNED },
    Kind { ty: "String", argument: "String::new()", ..OWNED },
    UNBOUND,
    Kind { pattern: "Permit", ty: "Permit", argument: "Permit", ..UNBOUND },
    Kind { moves: &["drop($.0);", "drop($);"], ..PAIR },
    Kind { pattern: "($, _)", ..PAIR },
    Kind { pattern: "(_$, mut $)", uses: &["$ = noisy(\"new $\");"], ..PAIR },
    Kind { pattern: "Owner { second: $, .. }", ty: "Owner", argument: "owner()", ..OWNED },
    LIST,
    Kind { lends: Some(("$.drain(..)", "std::vec::Drain<'a, u32>")), ..LIST },
    Kind {
        ty: "Option<&'a mut Vec<u32>>",
        argument: "Some(&mut $)",
        uses: &["note(&$);"],
        moves: &["drop($);"],
        lends: None,
        ..LIST
    },
    Kind {
        ty: "Pin<&'a mut Vec<u32>>",
        argument: "Pin::new(&mut $)",
        uses: &["note(&$);"],
        moves: &["$.get_mut().push(3);"],
        lends: None,
        ..LIST
    },
    Kind {
        ty: "&'a Noisy",
        held: "let $ = noisy(\"$\");",
        argument: "&$",
        moves: &[],
        lends: Some(("$", "&'a Noisy")),
        ..OWNED
    },
    Kind { pattern: "_", ty: "&'a str", argument: "\"$\"", ..UNBOUND },
    Kind { pattern: "&($, _)", ty: "&'a (u32, u32)", argument: "&(1, 2)", moves: &[], ..OWNED },
];

const READS_SELF: &[&str] = &[
    "note(&self.first);",
    "note(format!(\"{self:?}\"));",
    "note(stringify!(self.first));",
    "show!(self.list);",
];
const CHANGES_SELF: &[&str] =
    &["self.list.push(4); note(format!(\"{self:?}\"));", "self.first = noisy(\"new first\");"];
const BY_VALUE: Kind = Kind {
    pattern: "self",
    ty: "Self",
    held: "",
    argument: "owner()",
    uses: READS_SELF,
    moves: &["drop(self);", "drop(self.second);"],
    lends: None,
};
const BY_MUTABLE: Kind = Kind {
    ty: "&mut Self",
    held: "let mut held = owner();",
    argument: "(&mut held)",
    uses: CHANGES_SELF,
    moves: &["let whole = self; note(whole);"],
    lends: Some(("self.list.drain(..)", "Taken")),
    ..BY_VALUE
};

const RECEIVERS: &[Kind] = &[
    BY_VALUE,
    Kind { pattern: "mut self", uses: CHANGES_SELF, ..BY_VALUE },
    Kind { ty: "Box<Self>", argument: "Box::new(owner())", ..BY_VALUE },
    Kind {
        ty: "&Self",
        uses: READS_SELF,
        moves: &[],
        lends: Some(("&self.first", "&Noisy")),
        ..BY_MUTABLE
    },
    BY_MUTABLE,
    Kind { lends: Some(("&mut self.list", "&mut Vec<u32>")), ..BY_MUTABLE },
    Kind {
        ty: "Pin<&mut Self>",
        argument: "Pin::new(&mut held)",
        uses: READS_SELF,
        moves: &["self.get_mut().list.clear();"],
        lends: None,
        ..BY_MUTABLE
    },
];

/// A type of result, a value of it, and how the caller looks at `result`.
const RESULTS: &[[&str; 3]] = &[
    ["()", "()", "result"],
    ["u32", "noisy(\"temporary\").outlives(5)", "result"],
    ["Noisy", "noisy(\"result\")", "result"],
    ["Result<Noisy, u32>", "Ok(noisy(\"temporary\").outlives(noisy(\"result\")))", "result"],
    ["Result<Noisy, u32>", "Err(2)", "result"],
    ["Box<dyn Debug + Send>", "Box::new(noisy(\"result\"))", "result"],
    ["&'static [u8]", "&[1, 2]", "result"],
    ["impl Debug + Send", "noisy(\"result\")", "result"],
    [
        "Option<impl Iterator<Item = u64> + Send>",
        "Some(1..3)",
        "result.map(|all| all.sum::<u64>())",
    ],
    ["impl Fn(&str) -> &str + Send", "|text| text.trim()", "result(\" a \")"],
    ["impl Rule + Send", "move |text| text.len()", "result(\"abc\")"],
    ["(u8, impl FnOnce(&str) -> usize + Send)", "(1, |text| text.len())", "(result.1)(\"ab\")"],
    ["Box<dyn Fn(&str) -> usize + Send>", "Box::new(|text| text.len())", "result(\"ab\")"],
];

struct Parameter {
    kind: Kind,
    name: String,
}

impl Parameter {
    fn say(&self, text: &str) -> String {
        text.replace('$', &self.name)
    }

    fn declaration(&self) -> String {
        match (self.kind.pattern, self.kind.ty) {
            (pattern, "Self") => pattern.into(),
            ("self", "&Self") => "&self".into(),
            ("self", "&mut Self") => "&mut self".into(),
            (pattern, ty) => format!("{}: {ty}", self.say(pattern)),
        }
    }

    fn is_dropped(&self) -> bool {
        let ty = self.kind.ty;
        !ty.contains('&') && !["u32", "String"].contains(&ty)
    }

    fn has_a_name(&self) -> bool {
        ["$", "mut $"].contains(&self.kind.pattern)
    }

    fn leaves_a_part(&self) -> bool {
        let pattern = self.kind.pattern;
        self.is_dropped()
            && (["_", "Permit", "ref $"].contains(&pattern)
                || pattern.contains(", _")
                || pattern.contains(".."))
    }
}

pub fn function(seed: u64) -> Function {
    let rng = &mut Rng::with_seed(seed);
    let is_async = rng.u8(..3) == 0;
    let receiver =
        rng.bool().then(|| Parameter { kind: pick(rng, RECEIVERS), name: "self".into() });
    let has_receiver = receiver.is_some();
    let others = (0..rng.usize(..5))
        .map(|n| Parameter { kind: pick(rng, PARAMETERS), name: format!("p{n}") });
    let mut parameters: Vec<Parameter> = receiver.into_iter().chain(others).collect();
    let nameable = (0..parameters.len()).filter(|&index| parameters[index].has_a_name());
    let named = rng.choice(Vec::from_iter(nameable));
    if let Some(index) = named {
        parameters[index].name = "value".into();
    }

    let mut advice = [ADVICE[0], ADVICE[1 + usize::from(is_async)]].concat();
    advice.retain(|own| named.is_some() || !NAMING.contains(own));
    advice.retain(|own| has_receiver || !NEEDING_A_RECEIVER.contains(own));
    // A pattern whose names advice sees must stay in the signature, like one that a macro sees.
    let hides_a_part = |own: &Parameter| own.leaves_a_part() && own.kind.pattern.contains('$');
    advice.retain(|own| !parameters.iter().any(hides_a_part) || !SEEING_ALL.contains(own));
    rng.shuffle(&mut advice);
    advice.truncate(rng.usize(1..4));
    let has_any = |names: &[&str]| advice.iter().any(|own| names.contains(own));
    let is_kept = has_any(&["recall", "amend"]);

    // Another macro must see a part that no name binds, so the arguments before it cannot move.
    let unbound = parameters.iter().rposition(Parameter::leaves_a_part);
    let is_waited_for =
        unbound.is_some_and(|last| parameters[..last].iter().any(Parameter::is_dropped));
    let can_wait = !is_async
        && !has_any(&REPEATING)
        && (!has_any(&NAMING) || named > unbound)
        && !has_any(&SEEING_ALL)
        && !has_any(&NEEDING_A_RECEIVER);
    let is_marked = rng.u8(..4) == 0 && (!is_waited_for || can_wait);
    let mut first_movable = unbound.filter(|_| is_marked).unwrap_or(0);

    // An argument that `after` advice names holds back those before it, if the body needs a closure.
    let holds_back = is_kept && named.is_some_and(|index| parameters[index].is_dropped());
    let is_plain = holds_back && rng.bool();
    if holds_back && !is_plain {
        first_movable = first_movable.max(named.unwrap_or(0));
    }

    let lender =
        rng.choice(0..parameters.len()).filter(|&index| parameters[index].kind.lends.is_some());
    let [ty, value, look] = match lender.map(|index| &parameters[index]) {
        Some(own @ Parameter { kind: Kind { lends: Some((value, ty)), .. }, .. }) => {
            [ty.to_string(), own.say(value), "result".into()]
        }
        _ => pick(rng, if is_plain { &RESULTS[..9] } else { RESULTS }).map(String::from),
    };

    let mut statements = vec!["let _local = noisy(\"local\");".to_owned()];
    for own in &parameters {
        let uses = own.kind.uses.iter().filter(|text| !is_plain || !text.contains("show!"));
        statements.extend(
            rng.choice(Vec::from_iter(uses)).filter(|_| rng.u8(..3) > 0).map(|text| own.say(text)),
        );
    }
    statements.extend(is_async.then(|| "pause().await;".into()));
    statements.push("goes(Way::Panicking).then(|| None::<u8>.expect(\"none\"));".into());
    // Two closures never have one type.
    let can_leave = !ty.contains("impl") || !value.contains('|');
    if can_leave {
        statements.push(match rng.u8(..if is_plain { 1 } else { 3 }) {
            0 => format!("if goes(Way::Early) {{ return {value}; }}"),
            1 => format!("leave_early!({value});"),
            _ if ty.starts_with("Result") => "check()?;".into(),
            _ => String::new(),
        });
    }
    // A body on one line is to keep its columns, which a woven call does not.
    let is_one_line = !is_marked && rng.u8(..4) == 0;
    let exit = Some(&*value).filter(|_| can_leave && !is_plain && lender.is_none());
    let caller = Caller { is_async, exit, can_try: ty.starts_with("Result") && !is_plain };
    let made = (!is_one_line).then(|| call(rng, &caller));
    let (items, advice_at_call) = made.map_or_else(Default::default, |own| {
        statements.push(own.statement);
        (own.items, own.advice)
    });
    rng.shuffle(&mut statements);
    for (index, own) in parameters.iter().enumerate().skip(first_movable) {
        // Most of the time, what `after` advice names is still there.
        let is_wanted = lender == Some(index) || is_kept && named == Some(index) && rng.u8(..8) > 0;
        let Some(text) = rng.choice(own.kind.moves).filter(|_| !is_wanted) else { continue };
        match rng.u8(..4) {
            0 => statements.push(own.say(text)),
            1 | 2 => statements.push(format!("if goes(Way::Moving) {{ {} }}", own.say(text))),
            _ => {}
        }
    }
    statements.push(value);

    let name = format!(
        "f{seed}_{}_{}",
        [&advice[..], &advice_at_call].concat().join("_"),
        if rng.u8(..8) == 0 { "flow_" } else { "" }
    );
    let has = |text| parameters.iter().any(|own| own.kind.ty.contains(text));
    let generics = [has("'a").then_some("'a"), has("T").then_some("T: Debug + Clone + Send")];
    let generics = Vec::from_iter(generics.into_iter().flatten()).join(", ");
    let signature = |declarations: &str| {
        format!(
            "{}fn {name}<{generics}>({declarations}) -> {ty}",
            if is_async { "async " } else { "" }
        )
    };
    let list = |each: &dyn Fn(&Parameter) -> String, skipped: usize| {
        Vec::from_iter(parameters.iter().skip(skipped).map(each)).join(", ")
    };
    let declarations = list(&Parameter::declaration, 0);
    let mark =
        if is_marked { format!("#[marks::parameters({declarations})]\n") } else { String::new() };
    let gap = if is_one_line { " " } else { "\n    " };
    let mut item =
        format!("{mark}{} {{{gap}{}{gap}}}", signature(&declarations), statements.join(gap));

    let arguments = list(&|own| own.say(own.kind.argument), has_receiver.into());
    let mut call = format!("{name}({arguments})");
    if has_receiver {
        let unnamed = |own: &Parameter| {
            format!("{}: {}", if own.name == "self" { "self" } else { "_" }, own.kind.ty)
        };
        call = format!("{}.{call}", parameters[0].kind.argument);
        item = match rng.bool() {
            true => format!("impl Owner {{\n{item}\n}}"),
            false => format!(
                "trait Own {{ {}; }}\nimpl Own for Owner {{\n{item}\n}}",
                signature(&list(&unnamed, 0))
            ),
        };
    }
    let held: String = parameters.iter().map(|own| own.say(own.kind.held)).collect();
    let outcome = if is_async { format!("drive({call})") } else { format!("Some({call})") };
    let run = format!("pub fn run() {{ {held} {outcome}.map(|result| note({look})); }}");
    Function {
        module: format!("mod case{seed} {{\nuse crate::support::*;\n{items}{item}\n{run}\n}}\n"),
        name,
        advice,
        advice_at_call,
    }
}

pub fn pick<T: Copy>(rng: &mut Rng, all: &[T]) -> T {
    all[rng.usize(..all.len())]
}
