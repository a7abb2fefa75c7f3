//! The rule for `with` on a required layer is sound: programs that are written with no regard for
//! it are either rejected, or find every method that they call.

use fastrand::Rng;
use weaver::{Error, Io, Language, Options, Sources};

const CLASSES: [&str; 3] = ["A", "B", "C"];
const LAYERS: usize = 3;

/// `A`, `B` and `C` each extend the one before. Each has a method that only it and its subclasses
/// have, so a result of too wide a class is a missing method too.
fn program(rng: &mut Rng) -> String {
    let is_narrowed = rng.bool();
    let result = |class: usize| CLASSES[if is_narrowed { class } else { 0 }];
    let mut text = String::new();
    for (class, name) in CLASSES.iter().enumerate() {
        let parent = class.checked_sub(1).map_or("Object", |parent| CLASSES[parent]);
        let method = if rng.usize(..3) == 0 {
            format!("{} m() {{ this }}", result(class))
        } else {
            String::new()
        };
        text += &format!("class {name} extends {parent} {{ void is{name}() {{}} {method} }}\n");
    }
    for layer in 0..LAYERS {
        let requires: Vec<String> =
            (0..layer).filter(|_| rng.usize(..3) > 0).map(|other| format!("L{other}")).collect();
        let word = if requires.is_empty() { "" } else { "requires" };
        text += &format!("layer L{layer} {word} {} {{", requires.join(", "));
        for (class, name) in CLASSES.iter().enumerate() {
            let (own, proceeds) = (result(class), layer > 0 && rng.bool());
            let call = if proceeds {
                format!("proceed().is{};", CLASSES[rng.usize(..=class)].to_owned() + "()")
            } else {
                String::new()
            };
            text.extend(rng.bool().then(|| {
                format!(
                    " class {name} {{ {own} m() {{ {call} {own} result = new {name}(); result }} }}"
                )
            }));
        }
        text += " }\n";
    }
    let moves: String =
        (0..rng.usize(1..4)).map(|_| format!("with L{} ", rng.usize(..LAYERS))).collect();
    text + &format!("ensure L0 ensure L1 ensure L2 {moves}new C().m()")
}

#[test]
fn no_accepted_program_fails_to_find_a_method() {
    let (mut accepted, mut stranded) = (0, 0);
    for seed in 0..25 * crate::setting("WEAVE_GENERATED", 20) {
        let text = program(&mut Rng::with_seed(seed));
        let mut sources = Sources::new();
        sources.add("moves.cfj", &text);
        match weaver::weave(Language::ContextFj, &sources, Options::default()) {
            Ok(woven) => {
                accepted += 1;
                woven
                    .interpret(Io::new(std::io::empty(), std::io::sink()))
                    .unwrap_or_else(|error| panic!("{error} in\n{text}"));
            }
            Err(Error::Rejected(errors)) => {
                stranded +=
                    usize::from(errors.iter().all(|error| error.code() == "bad-layer-change"))
            }
            Err(other) => panic!("{other} in\n{text}"),
        }
    }
    assert!(
        accepted > 0 && stranded > 0,
        "{accepted} are accepted, and {stranded} would be stranded"
    );
}
