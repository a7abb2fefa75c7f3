//! What the tools say on standard error.

use super::model::{Function, Model, Sums};
use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashSet};
use weave_base::diagnostic::wording::one_line;

const FUNCTIONS_SHOWN: usize = 12;
const NODES_SHOWN: usize = 24;
const BUSIEST_SHOWN: usize = 5;
const WIDTH: usize = 120;
/// With fewer samples than this, the times say little.
const FEW_SAMPLES: u64 = 50;
/// In nanoseconds. Counting a call takes a few.
const SMALL_CALL: u64 = 30;

pub fn profile(model: &Model) -> String {
    let mut notes = Vec::new();
    if model.samples < FEW_SAMPLES {
        notes.push("The run was too short for its times to mean much. The counts are exact.");
    }
    if model.samples >= FEW_SAMPLES && model.time() / model.calls().max(1) < SMALL_CALL {
        notes.push(
            "These calls are so small that counting them takes a good part of the time. For truer times, \
             leave out\nthe commonest, as in `--only '!execution(\"Tree::index\")'`.",
        );
    }
    if model.has_overflowed {
        notes.push(
            "A thread had too many chains of calls, so some are shown without their callers.",
        );
    }
    let parts = [summary(model), table(model), tree(model), notes.join("\n")];
    format!("\n{}", parts.join("\n\n").trim_end())
}

pub fn summary(model: &Model) -> String {
    format!(
        "{} of {} in {}; {:.3} s on all threads, from {}",
        count(model.calls(), "call", "calls"),
        count(model.functions.len() as u64, "function", "functions"),
        count(model.processes, "process", "processes"),
        model.time() as f64 / 1e9,
        count(model.samples, "sample", "samples"),
    )
}

/// The heaviest functions. A column that would be empty is left out.
fn table(model: &Model) -> String {
    type Column = (&'static str, fn(&Sums) -> u64);
    let mut shown = Vec::from_iter(model.functions.iter().take(FUNCTIONS_SHOWN));
    // What waits longest may take no time of its own.
    let rest = model.functions.iter().skip(FUNCTIONS_SHOWN).filter(|(_, sums)| sums.waiting > 0);
    shown.extend(rest.max_by_key(|(_, sums)| sums.waiting));
    let optional: [Column; 2] =
        [("blocked", |own| own.own.blocked), ("waiting", |own| own.waiting)];
    let mut columns: Vec<Column> = vec![("self", |own| own.own.all), ("total", |own| own.total)];
    columns.extend(
        optional.into_iter().filter(|(_, value)| shown.iter().any(|(_, sums)| value(sums) > 0)),
    );

    let headings: String = columns.iter().map(|(name, _)| format!("{name:>10}")).collect();
    let mut lines = vec![format!("{:>14}{headings}  function", "calls")];
    for (function, sums) in &shown {
        let times: String =
            columns.iter().map(|(_, value)| format!("{:>10}", duration(value(sums)))).collect();
        lines.push(line(format!("{:>14}{times}  ", grouped(sums.calls)), &name(model, function)));
    }
    let more = (model.functions.len() - shown.len()) as u64;
    lines.extend((more > 0).then(|| format!("{:>14}", format!("and {} more", grouped(more)))));
    lines.join("\n")
}

/// The heaviest chains of calls.
fn tree(model: &Model) -> String {
    let weighed =
        |&node: &usize| (model.nodes[node].sums.total, model.nodes[node].sums.calls, Reverse(node));
    let mut frontier = BinaryHeap::from_iter(model.nodes[Model::ROOT].children.iter().map(weighed));
    let mut shown = HashSet::new();
    while let Some((.., Reverse(node))) = frontier.pop().filter(|_| shown.len() < NODES_SHOWN) {
        shown.insert(node);
        frontier.extend(model.nodes[node].children.iter().map(weighed));
    }
    let mut lines = vec![format!("{:>14}{:>10}{:>7}  call tree", "calls", "total", "")];
    let is_deep = shown.iter().any(|&own| model.chain(own).count() > NODES_SHOWN / 2);
    let (indent, mut pending) = (if is_deep { " " } else { "  " }, vec![Model::ROOT]);
    while let Some(position) = pending.pop() {
        let node = &model.nodes[position];
        pending.extend(node.children.iter().rev().filter(|own| shown.contains(own)));
        if let Some(depth) = model.chain(position).count().checked_sub(1) {
            let share = 100.0 * node.sums.total as f64 / model.time().max(1) as f64;
            let figures = format!(
                "{:>14}{:>10}{share:>6.1}%  ",
                grouped(node.sums.calls),
                duration(node.sums.total)
            );
            let name = name(model, &model.functions[node.function].0)
                + if node.is_repeat { " (again)" } else { "" };
            lines.push(line(figures + &indent.repeat(depth), &name));
        }
    }
    let more = (model.nodes.len() - 1 - shown.len()) as u64;
    lines.extend((more > 0).then(|| format!("{:>14}", format!("and {} more", grouped(more)))));
    lines.join("\n")
}

/// What a trace has left out, if anything. `numbered` calls are in the text or the timeline, which have
/// these limits, and `model` has the rest.
pub fn left_out(model: &Model, numbered: u64, printed: u64, timed: u64) -> Option<String> {
    let all = numbered + model.calls();
    let dropped = all.checked_sub(printed).filter(|&own| own > 0)?;
    let mut lines = vec![format!(
        "\nThe trace stopped after {}, and dropped {} more.",
        count(printed, "call", "calls"),
        grouped(dropped)
    )];
    if timed > 0 {
        lines.push(format!("The timeline has the first {}.", grouped(all.min(timed))));
    }
    let mut busiest = Vec::from_iter(&model.functions);
    busiest.sort_by_key(|(function, sums)| (Reverse(sums.calls), function));
    lines.extend((!busiest.is_empty()).then(|| "These were called most after that:".into()));
    let row = |(function, sums): &&(Function, Sums)| {
        line(format!("{:>14}  ", grouped(sums.calls)), &name(model, function))
    };
    lines.extend(busiest.iter().take(BUSIEST_SHOWN).map(row));
    lines.push(
        "Narrow it with `--only`, as in `--only 'crate::api::**'` \
         or `--only '!execution(\"lexer::**\")'`, or raise `--limit`."
            .into(),
    );
    Some(lines.join("\n"))
}

/// With its place, if another has the same path.
fn name(model: &Model, function: &Function) -> String {
    let Function { path, file, line } = function;
    let is_shared =
        model.functions.iter().any(|(other, _)| other.path == *path && other != function);
    one_line(&if is_shared {
        format!("{path} ({}:{line})", file.rsplit(['/', '\\']).next().unwrap_or(file))
    } else {
        path.clone()
    })
}

/// A name that does not fit loses its start, which says least.
fn line(start: String, name: &str) -> String {
    let excess = (start.len() + name.chars().count()).saturating_sub(WIDTH);
    match excess {
        0 => start + name,
        _ => format!("{start}…{}", String::from_iter(name.chars().skip(excess + 1))),
    }
}

fn count(number: u64, one: &str, several: &str) -> String {
    format!("{} {}", grouped(number), if number == 1 { one } else { several })
}

fn grouped(number: u64) -> String {
    match number {
        ..1000 => number.to_string(),
        _ => format!("{},{:03}", grouped(number / 1000), number % 1000),
    }
}

/// No time is known to better than a millisecond.
fn duration(nanoseconds: u64) -> String {
    match (nanoseconds + 500_000) / 1_000_000 {
        0 => "-".into(),
        milliseconds @ ..1000 => format!("{milliseconds} ms"),
        milliseconds => format!("{:.2} s", milliseconds as f64 / 1e3),
    }
}
