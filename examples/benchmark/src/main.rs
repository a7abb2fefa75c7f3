//! `cargo run --release -p benchmark [CHART.svg]`. `docs/performance.md` has the method and the figures.

mod by_hand;
mod chart;
mod workloads;

use std::hint::black_box;
use std::time::Instant;
use weaver::{Language, Layout, Options, Sources};
use workloads::Workload;

/// The forms take turns, and the best time of each counts.
const ROUNDS: usize = 15;

fn milliseconds<T>(work: impl FnOnce() -> T) -> (f64, T) {
    let start = Instant::now();
    let result = black_box(work());
    (start.elapsed().as_secs_f64() * 1000.0, result)
}

fn best_times(Workload { name, size, forms, .. }: &Workload) -> [f64; 3] {
    (0..ROUNDS).fold([f64::INFINITY; 3], |best, _| {
        let runs = forms.map(|form| milliseconds(|| form(black_box(*size))));
        assert!(
            runs.iter().all(|(_, checksum)| *checksum == runs[0].1),
            "the forms of {name} differ"
        );
        [0, 1, 2].map(|form| best[form].min(runs[form].0))
    })
}

/// A Ptolemy program in which each method announces an event that has a handler.
fn program(methods: usize) -> String {
    let each = |line: fn(usize) -> String| (0..methods).map(line).collect::<String>();
    format!(
        "int evtype Step {{}}\nclass Steps {{\n{}}}\n\
         class Count {{ int calls; int add(thunk int rest) {{ calls = calls + 1; invoke(rest) }} when Step do add; }}\n\
         register(new Count()); Steps steps = new Steps(); int x = 0;\n{}x",
        each(|index| format!("int step{index}(int x) {{ event Step {{ x + {index} }} }}\n")),
        each(|index| format!("x = steps.step{index}(x);\n")),
    )
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    println!(
        "| workload | language | by hand | woven | ratio | `--no-static` | ratio |\n|{}",
        " --- |".repeat(7)
    );
    let mut rows = Vec::new();
    for workload in &workloads::ALL {
        let Workload { name, language, .. } = workload;
        let [by_hand, woven, tabled] = best_times(workload);
        let ratios = [woven / by_hand, tabled / by_hand];
        println!(
            "| {name} | {language} | {by_hand:.0} ms | {woven:.0} ms | {:.2} | {tabled:.0} ms | {:.2} |",
            ratios[0], ratios[1]
        );
        rows.push((format!("{name} ({language})"), ratios));
    }
    if let Some(path) = std::env::args_os().nth(1) {
        std::fs::write(path, chart::svg(&rows))?;
    }

    println!("\n| methods | weaving | for each |\n|{}", " --- |".repeat(3));
    for methods in [200, 2_000, 20_000] {
        let mut sources = Sources::new();
        let mut best = f64::INFINITY;
        sources.add("steps.ptol", program(methods));
        for _ in 0..ROUNDS / 3 {
            let (time, rust) = milliseconds(|| {
                weaver::weave(Language::Ptolemy, &sources, Options::default())?.rust(Layout::Module)
            });
            best = rust.map(|_| best.min(time))?;
        }
        println!("| {methods} | {best:.0} ms | {:.0} µs |", 1000.0 * best / methods as f64);
    }
    Ok(())
}
