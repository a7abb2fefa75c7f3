//! `explain` is held to real runs: the trace of each must fit what the report says of its sites.

use crate::case::Case;
use serde_json::Value;
use std::collections::{BTreeSet, HashMap};
use weaver::{Io, Options, Report};

/// The start of a long run is enough.
const TRACE_BYTES: usize = 1 << 18;
const TRACE_STEPS: u64 = 200_000;
const ADVICE_ASKED_ABOUT: usize = 3;

/// One step of a trace.
#[derive(Default)]
struct Step {
    role: String,
    name: String,
    place: String,
    inner: Vec<Step>,
    /// Whether it was left early, or is cut off by the end of the trace.
    is_cut_short: bool,
}

/// The advice that ran at a join point, one after another.
#[derive(Clone, Debug, Default)]
struct Chain {
    advice: Vec<String>,
    /// Whether nothing stopped it before its end.
    is_whole: bool,
}

fn parse(trace: &str, is_complete: bool) -> Step {
    let mut open = vec![Step::default()];
    let close = |open: &mut Vec<Step>, depth: usize| {
        while open.len() > depth {
            let step = open.pop().unwrap();
            open.last_mut().unwrap().inner.push(step);
        }
    };
    for line in trace.lines() {
        let text = line.trim_start();
        let (depth, text) = match text.strip_prefix('[').and_then(|text| text.split_once("] ")) {
            Some((depth, text)) => (depth.parse().unwrap(), text),
            None => ((line.len() - text.len()) / 2, text),
        };
        if let Some(ending) = text.strip_prefix("=> ") {
            close(&mut open, depth + 2);
            open[depth + 1].is_cut_short =
                ["raises ", "returns ", "fails "].iter().any(|way| ending.starts_with(way));
            continue;
        }
        close(&mut open, depth + 1);
        let (head, place) = (text.split_once('(').unwrap().0, text.rsplit_once(") at ").unwrap().1);
        let (role, name) = head.split_once(' ').unwrap_or((head, ""));
        open.push(Step {
            role: role.into(),
            name: name.into(),
            place: place.into(),
            ..Step::default()
        });
    }
    open.iter_mut().for_each(|step| step.is_cut_short |= !is_complete);
    close(&mut open, 1);
    open.remove(0)
}

impl Step {
    fn is_advice(&self) -> bool {
        ["before", "around", "after"].contains(&self.role.as_str())
    }

    /// One for each time that the chain of this join point or `proceed` ran, or was dropped.
    fn chains(&self) -> Vec<Chain> {
        let own: Vec<&Step> = self.inner.iter().filter(|step| step.is_advice()).collect();
        let advice: Vec<String> =
            own.iter().map(|step| format!("{} {} {}", step.role, step.name, step.place)).collect();
        let Some(at) = own.iter().position(|step| step.role == "around") else {
            return vec![Chain { advice, is_whole: !self.is_cut_short }];
        };
        let proceeds =
            own[at].inner.iter().filter(|step| step.role == "proceed" && step.name.is_empty());
        let mut chains: Vec<Chain> = proceeds.flat_map(Step::chains).collect();
        chains.resize(chains.len().max(1), Chain::default());
        for chain in &mut chains {
            chain.advice = [&advice[..=at], &chain.advice, &advice[at + 1..]].concat();
            chain.is_whole &= !self.is_cut_short;
        }
        chains
    }
}

fn place(item: &Value) -> String {
    format!("{}:{}:{}", item["file"].as_str().unwrap(), item["line"], item["column"])
}

fn allows(site: &Value, Chain { advice: ran, is_whole }: &Chain) -> bool {
    let name = |advice: &Value| {
        format!(
            "{} {} {}",
            advice["time"].as_str().unwrap(),
            advice["name"].as_str().unwrap(),
            place(advice)
        )
    };
    let names =
        |chain: &Value| Vec::from_iter(chain["advice"].as_array().unwrap().iter().map(name));
    let is_in_order = |listed: &[String]| {
        let mut rest = listed.iter();
        ran.iter().all(|advice| rest.any(|listed| listed == advice))
    };
    // A chain that is cut short misses its later advice, but still ends with the earlier `after`s.
    let is_exactly = |listed: Vec<String>| {
        let opening = ran.iter().take_while(|advice| !advice.starts_with("after "));
        if *is_whole {
            *ran == listed
        } else {
            opening.zip(&listed).all(|(a, b)| a == b) && is_in_order(&listed)
        }
    };
    let by_class = site["chains"].as_array().unwrap();
    match site["resolution"].as_str().unwrap() {
        "unadvised" => ran.is_empty(),
        "static" => is_exactly(names(site)),
        "guarded" if by_class.is_empty() => is_in_order(&names(site)),
        "guarded" => by_class
            .iter()
            .any(|chain| is_exactly(names(chain)) && (!is_whole || chain["reaches_base"] == true)),
        _ if by_class.is_empty() => ran.iter().all(|advice| names(site).contains(advice)),
        _ => by_class
            .iter()
            .map(names)
            .any(|listed| ran.iter().all(|advice| listed.contains(advice))),
    }
}

/// Gives the resolutions of the sites that ran.
fn check_run(case: &Case, trace: &Step, sites: &[Value]) -> BTreeSet<String> {
    let mut copies = HashMap::<String, Vec<&Value>>::new();
    sites.iter().for_each(|site| copies.entry(place(site)).or_default().push(site));
    let mut seen = BTreeSet::new();
    let mut pending = Vec::from_iter(&trace.inner);
    while let Some(step) = pending.pop() {
        pending.extend(&step.inner);
        if step.is_advice() || step.role == "proceed" {
            continue;
        }
        let chains = step.chains();
        // A TinyAspect label that is stored or sealed is listed only if it has advice. In a functor,
        // another label can have the same place.
        let is_listed = |copies: &&Vec<&Value>| {
            case.language != weaver::Language::TinyAspect
                || !chains[0].advice.is_empty()
                || copies.iter().any(|site| site["name"] == step.name)
        };
        let Some(copies) = copies.get(&step.place).filter(is_listed) else {
            assert!(
                step.role == "call" && chains[0].advice.is_empty(),
                "{} is not listed in {case}",
                step.place
            );
            continue;
        };
        let site = copies.iter().find(|site| {
            site["kind"] == step.role && chains.iter().all(|chain| allows(site, chain))
        });
        let site = site.unwrap_or_else(|| panic!("{chains:#?} ran at {copies:#?} in {case}"));
        seen.insert(site["resolution"].as_str().unwrap().to_owned());
    }
    seen
}

/// The comment that the emitter writes at a site must be among the site's lines, and no
/// unadvised copy may claim those.
fn check_lines(case: &Case, sites: &[Value], rust: &str) {
    let rust: Vec<&str> = rust.lines().collect();
    for site in sites.iter().filter(|site| site["resolution"] != "unadvised") {
        let ranges: Vec<[usize; 2]> = serde_json::from_value(site["rust_lines"].clone()).unwrap();
        for copy in sites
            .iter()
            .filter(|copy| copy["resolution"] == "unadvised" && place(copy) == place(site))
        {
            let own: Vec<[usize; 2]> = serde_json::from_value(copy["rust_lines"].clone()).unwrap();
            let overlaps = |[first, last]: &[usize; 2]| {
                ranges.iter().any(|[from, to]| from <= last && first <= to)
            };
            assert!(!own.iter().any(overlaps), "{copy:#} claims lines of {site:#} in {case}");
        }
        let comment = format!("// {}: advised", place(site));
        let claimed = ranges.iter().flat_map(|&[first, last]| &rust[first - 1..last]);
        // Code that control cannot reach is not emitted.
        let is_emitted = !ranges.is_empty();
        assert!(
            !is_emitted || claimed.into_iter().any(|line| line.contains(&comment)),
            "{site:#} in {case}"
        );
    }
}

/// Wherever some advice is not listed, there is a reason.
fn check_absences(case: &Case, woven: &weaver::Woven<'_>, report: &Value) {
    let sites = report["sites"].as_array().unwrap();
    let advice = report["advice"].as_array().unwrap();
    for (index, piece) in advice.iter().enumerate().take(ADVICE_ASKED_ABOUT) {
        let mut others = sites
            .iter()
            .enumerate()
            .filter(|(site, _)| !piece["sites"].as_array().unwrap().contains(&(*site).into()));
        let Some((_, site)) = others.nth(index * sites.len() / (2 * ADVICE_ASKED_ABOUT)) else {
            continue;
        };
        let asked = Report::of(woven).at(
            site["file"].as_str().unwrap(),
            site["line"].as_u64().unwrap() as usize,
            None,
        );
        let text = asked.advice(piece["name"].as_str().unwrap()).text(false).unwrap();
        let answers: Vec<&str> = text.split("does not apply\n").skip(1).collect();
        let has_reason =
            |answer: &&str| answer.trim_start_matches([' ', '|']).starts_with("because ");
        assert!(!answers.is_empty() && answers.iter().all(has_reason), "{text} in {case}");
    }
}

/// Gives the resolutions of the sites that ran.
pub fn check(case: &Case) -> BTreeSet<String> {
    case.woven(Options::default(), |woven| {
        let report: Value = serde_json::from_str(&Report::of(&woven).json().unwrap()).unwrap();
        let sites = report["sites"].as_array().unwrap();
        check_lines(case, sites, &Report::of(&woven).rust().unwrap());
        check_absences(case, &woven, &report);

        let mut buffer = vec![0; TRACE_BYTES];
        let io = Io::new(case.input.as_bytes(), std::io::sink());
        woven.trace_within(io, &mut buffer[..], TRACE_STEPS);
        let written = buffer.iter().rposition(|&byte| byte == b'\n').map_or(0, |last| last + 1);
        let trace = std::str::from_utf8(&buffer[..written]).unwrap();
        let is_complete = buffer.last() == Some(&0);
        weave_runtime::on_deep_stack(256, |_| {
            Ok(check_run(case, &parse(trace, is_complete), sites))
        })
        .unwrap()
    })
}
