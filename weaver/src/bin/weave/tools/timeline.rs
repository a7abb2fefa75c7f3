//! The events of a trace in the Trace Event Format, which Perfetto and `chrome://tracing` open.

use serde_json::{Value, json};
use std::collections::{BTreeMap, BTreeSet};

/// `log` has the lines that the aspect wrote. A call that never ended ends with the last event.
pub fn chrome(log: &str) -> String {
    let (mut events, mut threads, mut open) = (Vec::new(), BTreeSet::new(), BTreeMap::new());
    let all = Vec::from_iter(log.lines().filter_map(parse));
    let times = || all.iter().map(|own| own.numbers[0]);
    let (start, end) = (times().min().unwrap_or_default(), times().max().unwrap_or_default());
    for own in &all {
        let [time, process, thread, call] = own.numbers;
        if threads.insert((process, thread)) {
            let name = json!({"name": own.thread});
            events.push(json!({"ph": "M", "name": "thread_name", "pid": process, "tid": thread, "args": name}));
        }
        let is_beginning = ["B", "b"].contains(&own.phase);
        if is_beginning {
            open.insert(call, own);
        } else {
            open.remove(&call);
        }
        let key = if is_beginning { "arguments" } else { "outcome" };
        events.push(own.to_json(
            own.phase,
            time - start,
            json!({key: own.detail.trim_start_matches("-> ")}),
        ));
    }
    let ending = |own: &Event<'_>| if own.phase == "B" { "E" } else { "e" };
    events.extend(
        open.values()
            .rev()
            .map(|own| own.to_json(ending(own), end - start, json!({"outcome": "did not end"}))),
    );
    let lines = Vec::from_iter(events.iter().map(Value::to_string));
    format!("{{\"traceEvents\": [\n{}\n]}}\n", lines.join(",\n"))
}

struct Event<'a> {
    phase: &'a str,
    /// Its time, process, thread and call.
    numbers: [u64; 4],
    thread: &'a str,
    function: &'a str,
    detail: &'a str,
}

fn parse(line: &str) -> Option<Event<'_>> {
    let [phase, a, b, c, d, thread, function, detail] = Vec::from_iter(line.split('\t'))[..] else {
        return None;
    };
    let [a, b, c, d] = [a, b, c, d].map(|own| own.parse().ok());
    Some(Event { phase, numbers: [a?, b?, c?, d?], thread, function, detail })
}

impl Event<'_> {
    fn to_json(&self, phase: &str, nanoseconds: u64, arguments: Value) -> Value {
        let [_, process, thread, call] = self.numbers;
        let mut event = json!({
            "ph": phase, "name": self.function, "cat": "call", "ts": nanoseconds as f64 / 1e3,
            "pid": process, "tid": thread, "args": arguments,
        });
        // A future may move from thread to thread, so it has a track of its own.
        if ["b", "e"].contains(&phase) {
            event["id"] = call.into();
        }
        event
    }
}
