//! Random calls, each with a callee of its own and with the advice that it wants.

use super::generate::pick;
use fastrand::Rng;

pub struct Call {
    /// The callee, and the type that it may be a method of.
    pub items: String,
    pub statement: String,
    pub advice: Vec<&'static str>,
}

/// The function that a call is made for.
pub struct Caller<'a> {
    pub is_async: bool,
    /// What it can leave early with, and whether by `?`.
    pub exit: Option<&'a str>,
    pub can_try: bool,
}

/// Advice that asks nothing of a call's types, and so must never be refused.
pub const MODEST: [&str; 10] =
    ["enter", "leave", "weigh", "pass", "sift", "cover", "mourn", "recite", "tally", "linger"];
const FOR_ANY: [&str; 12] = [
    "enter", "leave", "weigh", "pass", "sift", "mourn", "recite", "tally", "repeat", "recount",
    "cover", "inside",
];
const FOR_AN_ARGUMENT: [&str; 3] = ["inspect", "adjust", "forward"];
const FOR_A_RECEIVER: [&str; 2] = ["salute", "escort"];
const FOR_A_FUTURE: [&str; 3] = ["linger", "renew", "defer"];

/// What declares a receiver, the receiver, and how many of [`SELVES`] it can be.
const RECEIVERS: &[(&str, &str, usize)] = &[
    ("let mut tool = new();", "tool", 3),
    ("", "new()", 3),
    ("", "noisy(\"temporary\").outlives(new())", 3),
    ("let mut pair = (new(), noisy(\"beside\"));", "pair.0", 3),
    ("let mut tool = Box::new(new());", "tool", 3),
    ("let mut own = new(); let tool = &mut own;", "tool", 2),
    ("let mut own = new();", "(&mut own)", 2),
    ("let mut own = new();", "guard(&mut own)", 2),
    ("let mut tools = vec![new(), new()];", "tools[noisy(\"index\").outlives(1)]", 2),
    ("let mut tool = Some(new());", "tool.as_mut().unwrap()", 2),
    ("let tool = &new();", "tool", 1),
    ("let tool = std::sync::Arc::new(new());", "tool", 1),
];
const SELVES: [&str; 3] = ["&self", "&mut self", "self"];

/// A parameter's type, an argument for it, and how the callee looks at `$`.
const ARGUMENTS: &[[&str; 3]] = &[
    ["Noisy", "noisy(\"argument\")", "&$"],
    ["impl Debug + Send", "noisy(\"generic\")", "&$"],
    ["u64", "1 << 40", "$"],
    ["&str", "&noisy(\"lender\").outlives(String::from(\"lent\"))", "$"],
    ["&Noisy", "&noisy(\"borrowed\")", "$"],
    ["&[u32]", "&vec![1, 2]", "$"],
    ["&mut Vec<u32>", "spare", "$.pop()"],
    ["Box<dyn Debug + Send>", "Box::new(noisy(\"boxed\"))", "&$"],
    ["&(dyn Debug + Sync)", "if goes(Way::Moving) { &1 } else { &\"two\" }", "$"],
    ["Option<Box<dyn Debug + Send>>", "Some(Box::new(3))", "&$"],
    ["u8", "Default::default()", "$"],
    ["u8", "callee_too(7)", "$"],
];
const CLOSURES: &[[&str; 3]] = &[
    ["impl FnOnce(&str) -> usize + Send", "|text| text.len() + count", "$(\"abc\")"],
    ["impl FnOnce(u8) + Send", "|by| count += usize::from(by)", "$(2)"],
    ["impl FnOnce() -> Noisy + Send", "move || spent", "$()"],
];

/// A type of result, and a value of it.
const RESULTS: &[[&str; 2]] = &[
    ["()", "()"],
    ["Noisy", "noisy(\"made\")"],
    ["Option<u8>", "Some(1)"],
    ["&'static str", "\"made\""],
];

/// In each, `$` is the call.
const USES: &[&str] = &[
    "$;",
    "let _ = $;",
    "let made = $; note(&made);",
    "let made = &$; note(made);",
    "note(($, noisy(\"later\")));",
    "note({ let _inner = noisy(\"inner\"); $ });",
    "match $ { made => note(&made) }",
    "if let Some(made) = Some($) { note(made) }",
    "assert!(Some($).is_some());",
    "note(vec![$]);",
];

pub fn call(rng: &mut Rng, caller: &Caller<'_>) -> Call {
    let (declaration, receiver, selves) = pick(rng, RECEIVERS);
    let own = rng.choice(0..selves).filter(|_| rng.u8(..4) > 0).map(|index| SELVES[index]);
    let is_async = caller.is_async && rng.bool();

    let exit =
        caller.exit.map(|own| format!("if goes(Way::Early) {{ return {own} }} else {{ 4 }}"));
    let mut pool = ARGUMENTS.to_vec();
    pool.extend(exit.as_deref().map(|own| ["u8", own, "$"]));
    pool.extend(caller.can_try.then_some(["()", "check()?", "$"]));
    pool.extend(caller.is_async.then_some(["()", "pause().await", "$"]));
    let is_dotted = own.is_some() && rng.u8(..5) > 0;
    // Only a method's receiver can be read while it is borrowed mutably.
    let is_plain_place =
        receiver == "tool" && !declaration.contains("::new(") && own != Some("self");
    pool.extend((is_dotted && is_plain_place).then_some(["usize", "tool.size()", "$"]));
    rng.shuffle(&mut pool);
    pool.truncate(rng.usize(..4));
    let has_arguments = !pool.is_empty();
    pool.extend((rng.u8(..3) == 0).then(|| pick(rng, CLOSURES)));

    let [ty, value] = pick(rng, RESULTS);
    let names = Vec::from_iter((0..pool.len()).map(|index| format!("a{index}")));
    let parameters = names.iter().zip(&pool).map(|(name, [ty, ..])| format!("{name}: {ty}"));
    let parameters = Vec::from_iter(own.map(String::from).into_iter().chain(parameters)).join(", ");
    let looks = names
        .iter()
        .zip(&pool)
        .map(|(name, [.., look])| format!("note({}); ", look.replace('$', name)));
    let kind = if is_async { "async" } else { pick(rng, &["", "", "", "unsafe", "extern \"C\""]) };
    // A panic cannot leave a function of C's, which has no caller's place either.
    let (mark, start) = match kind {
        "async" => ("", "pause().await; trip();"),
        "extern \"C\"" => ("", ""),
        _ => ("#[track_caller]", "note(std::panic::Location::caller().line()); trip();"),
    };
    let signature = format!("{kind} fn callee({parameters}) -> {ty}");
    let function = format!("{mark} {signature} {{ {start} {} {value} }}", String::from_iter(looks));
    let is_in_a_trait = own.is_some() && rng.bool();
    let callee = match own {
        None => function,
        Some(_) if is_in_a_trait => {
            format!("trait Handy {{ {signature}; }} impl Handy for Tool {{ {function} }}")
        }
        Some(_) => format!("impl Tool {{ {function} }}"),
    };

    let gap = pick(rng, &[" ", " ", "\n        "]);
    let mut arguments = Vec::from_iter(pool.iter().map(|[_, argument, _]| argument.to_string()));
    let head = match own {
        None => "callee".into(),
        Some(_) if is_dotted => format!("{receiver}{gap}.callee"),
        Some(own) => {
            let lead = own.trim_end_matches("self");
            let is_pointer = selves < 3 && !receiver.contains('[') || declaration.contains("Box");
            arguments.insert(0, format!("{lead}{}{receiver}", if is_pointer { "*" } else { "" }));
            "Tool::callee".into()
        }
    };
    let mut call = format!("{head}({gap}{}{gap})", arguments.join(&format!(",{gap}")));
    call += if is_async { ".await" } else { "" };
    let mut statement = pick(rng, USES).replace('$', &call);
    if kind == "unsafe" {
        statement = format!("unsafe {{ {statement} }}");
    }

    let mut advice = FOR_ANY.to_vec();
    advice.extend(FOR_AN_ARGUMENT.iter().filter(|_| has_arguments));
    advice.extend(FOR_A_RECEIVER.iter().filter(|_| own.is_some()));
    advice.extend(FOR_A_FUTURE.iter().filter(|_| is_async));
    advice.retain(|own| !(*own == "cover" && is_async || *own == "mourn" && start.is_empty()));
    rng.shuffle(&mut advice);
    advice.truncate(rng.usize(1..4));
    Call {
        items: format!(
            "#[derive(Clone, Debug)] struct Tool(Noisy);\nfn new() -> Tool {{ Tool(noisy(\"tool\")) }}\n\
             impl Tool {{ fn size(&self) -> usize {{ 5 }} }}\n{callee}\n"
        ),
        statement: format!(
            "{{ {declaration} let (spare, mut count, spent) = (&mut vec![1, 2], 0, noisy(\"spent\"));\n    \
             {statement}\n    note((spare, count)); }}"
        ),
        advice,
    }
}
