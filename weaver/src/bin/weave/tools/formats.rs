//! A profile as JSON, as folded stacks, and as a page.

use super::model::Model;
use super::text;
use crate::report::Failure;
use inferno::flamegraph::color::{BackgroundColor, BasicPalette, Color, Palette};
use inferno::flamegraph::{self, Direction, Options, TextTruncateDirection};
use serde_json::{Value, json};
use weave_base::diagnostic::wording::one_line;

pub fn json(model: &Model) -> Result<String, Failure> {
    let report = json!({
        "version": 1, "processes": model.processes, "samples": model.samples, "functions": functions(model),
    });
    Ok(format!("{report:#}\n"))
}

/// A line for each chain of calls that has time of its own, with that in microseconds. A run that was
/// too short to have any is weighed by its calls.
pub fn folded(model: &Model) -> Result<String, Failure> {
    let weight = |node: usize| match model.time() {
        0 => model.nodes[node].sums.calls,
        _ => model.nodes[node].sums.own.all / 1000,
    };
    let line = |node: usize| {
        // The type of a method may be an array's, whose `;` would end the frame.
        let names = model
            .chain(node)
            .map(|own| one_line(&model.functions[own.function].0.path).replace(';', ","));
        let names = Vec::from_iter(Vec::from_iter(names).into_iter().rev());
        format!("{} {}\n", names.join(";"), weight(node))
    };
    let mut lines =
        Vec::from_iter((1..model.nodes.len()).filter(|&node| weight(node) > 0).map(line));
    lines.sort();
    Ok(lines.concat())
}

pub fn html(model: &Model) -> Result<String, Failure> {
    let data = json!({"summary": text::summary(model), "functions": functions(model)});
    // Inside a script, only a `<` can begin markup.
    let data = data.to_string().replace('<', "\\u003c");
    let (before, rest) =
        include_str!("page.html").split_once("{graph}").expect("it has a place for that");
    Ok([before, &flame_graph(model)?, &rest.replacen("{data}", &data, 1)].concat())
}

fn flame_graph(model: &Model) -> Result<String, Failure> {
    let stacks = folded(model)?;
    if stacks.is_empty() {
        return Ok(String::new());
    }
    let mut options = Options::default();
    (options.title, options.count_name) = match model.time() {
        0 => ("Calls, as the run was too short to time".into(), "calls".into()),
        _ => ("Time. Click a frame to zoom in".into(), "µs".into()),
    };
    options.direction = Direction::Inverted;
    options.text_truncate_direction = TextTruncateDirection::Left;
    options.colors = Palette::Basic(BasicPalette::Aqua);
    options.bgcolors = Some(BackgroundColor::Flat(Color { r: 0xf4, g: 0xf5, b: 0xf7 }));
    options.deterministic = true;
    options.min_width = 0.05;
    let mut svg = Vec::new();
    flamegraph::from_lines(&mut options, stacks.lines(), &mut svg)
        .map_err(|cause| Failure::Bug(format!("cannot draw the flame graph: {cause}")))?;
    let svg = String::from_utf8_lossy(&svg);
    // What comes before is for a file of its own.
    Ok(svg[svg.find("<svg").unwrap_or_default()..].into())
}

fn functions(model: &Model) -> Value {
    let each = model.functions.iter().map(|(function, sums)| {
        json!({
            "path": function.path, "file": function.file, "line": function.line, "calls": sums.calls,
            "total_ns": sums.total, "self_ns": sums.own.all, "blocked_ns": sums.own.blocked,
            "waiting_ns": sums.waiting,
        })
    });
    each.collect()
}
