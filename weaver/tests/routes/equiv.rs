//! `weave equiv` on written pairs, and on generated modules against their renamings and mutants.

use crate::generate::tinyaspect::{Module, module};
use crate::setting;
use weaver::equiv::{Search, Verdict, compare};
use weaver::{Io, Language, Options, Sources};

const FUEL: u64 = 1_000_000;

/// Gives the account and the witness of a difference, once the witness has been seen to show it.
fn difference(a: &str, b: &str, budget: usize) -> Option<(String, String)> {
    let mut sources = Sources::new();
    sources.add("a.tiny", a);
    sources.add("b.tiny", b);
    let verdict = compare(&sources, "M", Search { seed: 0, budget }, |_| true);
    let Verdict::Different { account, witness } =
        verdict.unwrap_or_else(|error| panic!("{error}\n{a}\n{b}"))
    else {
        return None;
    };
    let input =
        witness.split_once("the input ").map_or("", |(_, rest)| rest.split('.').next().unwrap());
    let [seen_of_a, seen_of_b] =
        [a, b].map(|program| run(&format!("{program}\n{witness}"), input).unwrap());
    assert_ne!(seen_of_a, seen_of_b, "{witness}");
    Some((account, witness))
}

/// The output and the name of the error, unless the program is rejected or does not end.
fn run(program: &str, input: &str) -> Option<(Vec<u8>, Option<String>)> {
    let mut sources = Sources::new();
    sources.add("a.tiny", program);
    let woven = weaver::weave(Language::TinyAspect, &sources, Options::default()).ok()?;
    let mut output = Vec::new();
    let error = woven.interpret_within(Io::new(input.as_bytes(), &mut output), FUEL)?.err();
    Some((output, error.map(|error| error.to_string().split(" at ").next().unwrap().to_owned())))
}

/// In a pair, `«old¦new»` marks what differs.
fn sides(pair: &str) -> [String; 2] {
    [0, 1].map(|side| {
        let parts = pair.split(['«', '»']).enumerate();
        parts
            .map(
                |(index, part)| {
                    if index % 2 == 0 { part } else { part.split('¦').nth(side).unwrap() }
                },
            )
            .collect()
    })
}

#[test]
fn written_pairs_get_their_verdicts_and_witnesses() {
    let folder = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/pairs");
    let paths = std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    for path in paths.filter(|path| path.extension().unwrap() == "pair") {
        let [a, b] = sides(&std::fs::read_to_string(&path).unwrap());
        let name = path.file_name().unwrap().display().to_string();
        if name.starts_with("same-") {
            assert_eq!(difference(&a, &b, 200), None, "{name}");
            continue;
        }
        let (account, witness) =
            difference(&a, &b, 3_000).unwrap_or_else(|| panic!("{name} is missed"));
        assert_eq!(
            account.contains("open to advice"),
            name.starts_with("open-"),
            "{name}: {account}"
        );
        crate::assert_snapshot(&format!("{account}\n{witness}"), &path.with_extension("found"));
    }
}

fn program(module: &Module, body: &str) -> String {
    format!("{}{body}{}", module.before, module.after)
}

fn words(text: &str) -> Vec<&str> {
    let is_in_word = |c: char| c.is_alphanumeric() || "'_~<>=:".contains(c);
    let mut rest = text;
    let next = || {
        let first = rest.chars().next()?;
        let length = if is_in_word(first) {
            rest.find(|c| !is_in_word(c)).unwrap_or(rest.len())
        } else {
            first.len_utf8()
        };
        rest.split_at_checked(length).map(|(word, after)| {
            rest = after;
            word
        })
    };
    std::iter::from_fn(next).collect()
}

fn seeds(variable: &str, default: u64) -> std::ops::Range<u64> {
    let first = setting("WEAVE_SEED", 0);
    first..first + setting(variable, default)
}

#[test]
fn a_generated_module_differs_neither_from_itself_nor_from_its_renaming() {
    let mut renamings = 0;
    for seed in seeds("WEAVE_MODULES", 8) {
        let module = module(seed, 0);
        let rename = |word: &str| {
            let stem = word.trim_end_matches(|c: char| c.is_ascii_digit());
            let is_private = module.after.contains(":>")
                && stem != word
                && ["f", "v", "p", "alias", "stored", "kept", "M", "F"].contains(&stem)
                && !module.members.iter().any(|member| member == word);
            if is_private { format!("{word}_renamed") } else { word.to_owned() }
        };
        let renamed: String = words(&module.body).into_iter().map(rename).collect();
        renamings += usize::from(renamed != module.body);
        let original = program(&module, &module.body);
        for other in [&original, &program(&module, &renamed)] {
            assert_eq!(difference(&original, other, 130), None, "seed {seed}");
        }
    }
    assert!(renamings > 0);
}

/// Changes one word or sign.
fn mutant(body: &str, rng: &mut fastrand::Rng) -> Option<String> {
    const SWAPS: [(&str, &str); 16] = [
        ("0", "1"),
        ("1", "2"),
        ("2", "3"),
        ("3", "0"),
        ("~1", "1"),
        ("true", "false"),
        ("false", "true"),
        ("+", "-"),
        ("-", "+"),
        ("div", "mod"),
        ("mod", "div"),
        ("<", "<="),
        ("<=", "<"),
        ("andalso", "orelse"),
        ("orelse", "andalso"),
        ("print", "ignore"),
    ];
    let mut words = words(body);
    let swap =
        |(index, word): (usize, &&str)| Some((index, SWAPS.iter().find(|(old, _)| old == word)?.1));
    let (index, new) = rng.choice(words.iter().enumerate().filter_map(swap).collect::<Vec<_>>())?;
    words[index] = new;
    Some(words.concat())
}

/// A mutant counts as changed if one of the test generator's own clients, which owe nothing to the
/// search, says so.
#[test]
fn most_mutants_that_change_behaviour_are_found() {
    let budget = setting("WEAVE_BUDGET", 500) as usize;
    // A search that finds nothing takes its whole budget, so a quick run leaves those out.
    let searches_all = std::env::var_os("WEAVE_BUDGET").is_some();
    let (mut made, mut changed, mut found, mut found_beyond) = (0, 0, 0, 0);
    for seed in seeds("WEAVE_MODULES", 40) {
        let module = module(seed, 20);
        let Some(body) = mutant(&module.body, &mut fastrand::Rng::with_seed(seed)) else {
            continue;
        };
        let [a, b] = [&module.body, &body].map(|body| program(&module, body));
        if run(&b, "").is_none() {
            continue;
        }
        let input = "3 1 4 1 5 9 2 6 ".repeat(20);
        let is_changed = module.clients.iter().any(|client| {
            let [a, b] = [&a, &b].map(|program| run(&format!("{program}{client}"), &input));
            a.is_some() && b.is_some() && a != b
        });
        let is_found = (is_changed || searches_all) && difference(&a, &b, budget).is_some();
        made += 1;
        changed += usize::from(is_changed);
        found += usize::from(is_changed && is_found);
        found_beyond += usize::from(!is_changed && is_found);
        if !is_found {
            println!("seed {seed}: {}", if is_changed { "missed" } else { "no difference known" });
        }
    }
    println!("{made} mutants: {found} of {changed} known changes found, and {found_beyond} more");
    assert!(changed > 0 && found * 10 >= changed * 8);
}
