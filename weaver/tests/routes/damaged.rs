//! Valid programs are damaged, or have their names replaced. Each is then refused with a place, or
//! compiles and agrees with the interpreter.

use crate::case::Case;
use crate::{agreed_results, generate, setting};
use fastrand::Rng;
use std::collections::BTreeSet;
use weaver::{Error, Io, Language, Layout, Options, Report};

const FUEL: u64 = 50_000;
/// A damaged program is compiled only if it is no longer than this, to save time.
const LONGEST_COMPILED: usize = 4000;

const STRAY: &[&str] = &[
    "(", ")", "{", "}", "[", "]", ";", "\"", "'", "(*", "*/", "\\", "\u{202e}", "\0", "“", "😀",
    "$", "#", "\n", "\t",
];
const NUMBERS: &[&str] =
    &["0", "1", "2", "4294967296", "9223372036854775807", "9223372036854775808"];

/// Beside these, every word of the generated Rust and of the runtime is tried.
const NAMES: &str = "as async await become box const crate dyn enum final gen impl loop macro match mod move mut priv pub ref self Self \
    static super trait try typeof union unsafe unsized use virtual yield macro_rules Some None Ok Err Box Vec String Option Result \
    Clone Copy Drop Fn Default Iterator std core alloc i64 u8 str usize main drop new clone x' x_ x__ X x_2 value_2 __piece __gap \
    \u{e9} e\u{301} \u{212b} \u{c5} _u00e9 ⅷ ⓐ ͺ 𝓍 ﬁ fi";

fn is_word(text: &str) -> bool {
    text.starts_with(|c: char| c.is_alphabetic() || c == '_')
}

/// Words, numbers, runs of blanks, and single signs.
pub fn pieces(text: &str) -> Vec<&str> {
    let class = |c: char| (c.is_alphanumeric() || c == '_' || c == '\u{301}', c.is_whitespace());
    let mut all: Vec<&str> = Vec::new();
    let mut rest = text;
    while let Some(first) = rest.chars().next() {
        let end = rest
            .char_indices()
            .skip(1)
            .find(|&(_, c)| class(c) != class(first) || class(c) == (false, false));
        let (piece, after) = rest.split_at(end.map_or(rest.len(), |(at, _)| at));
        all.push(piece);
        rest = after;
    }
    all
}

/// Most changes put a piece in the place of one like it, so that many programs get past the parser.
fn damage(text: &str, rng: &mut Rng) -> String {
    let mut all = pieces(text);
    for _ in 0..rng.usize(1..=2) {
        if all.len() < 2 {
            break;
        }
        let (at, other) = (rng.usize(..all.len()), rng.usize(..all.len()));
        let end = all.len().min(at + rng.usize(1..40));
        let next = |from: usize, fits: fn(&str) -> bool| {
            (from..all.len()).find(|&index| fits(all[index])).unwrap_or(from)
        };
        let is_number = |piece: &str| piece.starts_with(|c: char| c.is_ascii_digit());
        let is_sign = |piece: &str| ["+", "-", "*", "<", ">", "=", "%", "/"].contains(&piece);
        let lines = |from| {
            let start = next(from, |piece| piece.contains('\n'));
            start..next((start + 1).min(all.len() - 1), |piece| piece.contains('\n')).max(start)
        };
        let (range, new) = match rng.usize(..14) {
            0..=3 => (next(at, is_word)..next(at, is_word) + 1, vec![all[next(other, is_word)]]),
            4 => (
                next(at, is_number)..next(at, is_number) + 1,
                vec![NUMBERS[rng.usize(..NUMBERS.len())]],
            ),
            5 => (next(at, is_sign)..next(at, is_sign) + 1, vec![all[next(other, is_sign)]]),
            6 | 7 => (lines(at), Vec::new()),
            8 | 9 => (lines(at).start..lines(at).start, all[lines(other)].to_vec()),
            10 => (at..if rng.bool() { end } else { at + 1 }, Vec::new()),
            11 => (other..other, all[at..end].to_vec()),
            12 => (at..at, vec![STRAY[rng.usize(..STRAY.len())]]),
            _ => (at..all.len(), Vec::new()),
        };
        all.splice(range, new);
    }
    all.concat()
}

/// Whether the program is accepted and ends within its fuel. A refusal must have its place.
fn runs(case: &Case) -> bool {
    let sources = case.sources();
    match weaver::weave(case.language, &sources, Options::default()) {
        Ok(woven) => {
            woven.warnings().iter().for_each(|warning| _ = warning.render(&sources, false));
            woven
                .rust(Layout::Module)
                .and(Report::of(&woven).text(false))
                .unwrap_or_else(|error| panic!("{error}\nin {case}"));
            let outcome =
                woven.interpret_within(Io::new(case.input.as_bytes(), std::io::sink()), FUEL);
            let kind = outcome.map(|outcome| outcome.err().map(|error| error.kind()));
            assert_ne!(kind, Some(Some(weave_runtime::ErrorKind::Bug)), "in {case}");
            kind.is_some() && woven.require_no_host().is_ok()
        }
        Err(Error::Rejected(diagnostics)) => {
            assert!(
                diagnostics.iter().any(|diagnostic| diagnostic.is_error()),
                "no error for {case}"
            );
            for diagnostic in diagnostics {
                let place = format!("{}:", case.files[diagnostic.file()].0);
                assert!(
                    diagnostic.render(&sources, false).contains(&place),
                    "`{}` has no place in {case}",
                    diagnostic.message()
                );
            }
            false
        }
        Err(other) => panic!("{other}\nin {case}"),
    }
}

fn originals(language: Language) -> Vec<Case> {
    let written = ["tests/programs", "../examples"]
        .into_iter()
        .flat_map(Case::all_in)
        .filter(|case| case.language == language);
    written.chain((0..10).map(|seed| generate::program(language, seed))).collect()
}

/// Each is refused, or runs right.
fn check_damaged(language: Language) {
    let originals = originals(language);
    let first = setting("WEAVE_SEED", 0);
    let count = setting("WEAVE_DAMAGED", 200);
    let mut accepted = Vec::new();
    let mut seen = BTreeSet::from_iter(originals.iter().map(|case| case.files.clone()));
    for seed in first..first + count {
        let mut rng = Rng::with_seed(seed);
        let mut case = originals[rng.usize(..originals.len())].clone();
        let file = rng.usize(..case.files.len());
        case.files[file].1 = damage(&case.files[file].1, &mut rng);
        let is_short =
            case.files.iter().map(|(_, text)| text.len()).sum::<usize>() <= LONGEST_COMPILED;
        if runs(&case)
            && is_short
            && accepted.len() < count as usize / 40
            && seen.insert(case.files.clone())
        {
            accepted.push(case);
        }
    }
    assert_eq!(accepted.len(), count as usize / 40, "too few damaged programs are accepted");
    agreed_results(&format!("damaged-{}", language.name()), &accepted);
}

#[test]
fn damaged_pascal() {
    check_damaged(Language::Pascal);
}

#[test]
fn damaged_tinyaspect() {
    check_damaged(Language::TinyAspect);
}

#[test]
fn damaged_aspectml() {
    check_damaged(Language::AspectMl);
}

#[test]
fn damaged_ptolemy() {
    check_damaged(Language::Ptolemy);
}

#[test]
fn damaged_contextfj() {
    check_damaged(Language::ContextFj);
}

/// Replaces each word everywhere by one of `names`, as far as the program stays valid.
fn renamed(mut case: Case, names: &[&str], rng: &mut Rng) -> Case {
    let words = |case: &Case| -> BTreeSet<String> {
        case.files
            .iter()
            .flat_map(|(_, text)| pieces(text))
            .filter(|piece| is_word(piece))
            .map(str::to_owned)
            .collect()
    };
    for old in words(&case) {
        let mut trial = case.clone();
        let new = names[rng.usize(..names.len())];
        for (_, text) in &mut trial.files {
            *text = pieces(text)
                .into_iter()
                .map(|piece| if piece == old { new } else { piece })
                .collect();
        }
        if !words(&case).contains(new)
            && weaver::weave(case.language, &trial.sources(), Options::default()).is_ok()
        {
            case = trial;
        }
    }
    case
}

#[test]
fn any_name_can_stand_in_any_position() {
    let mut rng = Rng::with_seed(setting("WEAVE_SEED", 0));
    let mut cases = Vec::new();
    for &language in Language::ALL {
        let mut originals = originals(language);
        originals.retain(|case| {
            case.files.iter().map(|(_, text)| text.len()).sum::<usize>() <= LONGEST_COMPILED / 2
        });
        for round in 0..setting("WEAVE_RENAMED", 4) {
            let case = originals[rng.usize(..originals.len())].clone();
            let rust = case.hosted().unwrap_or(case.clone()).rust(Options::default());
            let own: BTreeSet<&str> =
                pieces(&rust).into_iter().filter(|piece| is_word(piece)).collect();
            let names: Vec<&str> = if round % 2 == 0 {
                NAMES.split_whitespace().collect()
            } else {
                own.into_iter().collect()
            };
            cases.extend(Some(renamed(case, &names, &mut rng)).filter(runs));
        }
    }
    assert!(cases.len() >= Language::ALL.len());
    agreed_results("renamed", &cases);
}
