//! `weave explain`: choosing the programs and the form of the report.

use crate::args::Explain;
use crate::cargo::{self, choice::Choice, preview::Preview};
use crate::macros::{self, Macro};
use crate::output::{Output, is_standard_output};
use crate::report::{self, Failure, Reporter};
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use weave_lsp::{Documents, MANIFEST};
use weaver::{Options, Report, Sources};

pub fn explain(
    explain: &Explain,
    sources: &mut Sources,
    reporter: &Reporter,
) -> Result<ExitCode, Failure> {
    if explain.input.files.is_empty() {
        let chosen = (&explain.weaving, explain.manifest_path.as_deref());
        let package = cargo::weave_all(chosen, explain.input.deny_warnings, sources, reporter)?;
        return show(Report::of_package(&package), explain, &explain.weaving.aspects, reporter);
    }
    let files = &explain.input.files;
    if explain.input.lang.is_none() && files.iter().all(|file| is_rust(file)) {
        return explain_macros(explain, reporter);
    }
    let woven = crate::weave(&explain.input, Options::default(), sources, reporter)?;
    show(Report::of(&woven), explain, files, reporter)
}

/// The files that the report is made from, as far as they can be found.
pub fn inputs(Explain { input, weaving, manifest_path, .. }: &Explain) -> Vec<PathBuf> {
    let mut inputs = [&input.files[..], &weaving.aspects].concat();
    let macros =
        input.files.iter().filter(|file| is_rust(file)).flat_map(|file| macros::find(file));
    inputs.extend(macros.flatten().flat_map(|own| own.paths));
    if input.files.is_empty() {
        let choose = |root: &Path| {
            inputs.extend([MANIFEST, "Cargo.toml"].map(|name| root.join(name)));
            let choice = Choice::make(weaving, root)?;
            inputs.extend(choice.aspects.iter().map(|(path, _)| path.clone()));
            Ok(choice)
        };
        let (mut disk, documents) = (None, Documents::default());
        let _ = Preview::default().analyse(
            manifest_path.as_deref(),
            choose,
            &documents,
            (&mut Sources::new(), &mut disk),
        );
        let here = std::env::current_dir().unwrap_or_default();
        let stamps = disk.map(|own| own.stamps()).unwrap_or_default();
        inputs.extend(
            stamps.iter().map(|own| own.path().strip_prefix(&here).unwrap_or(own.path()).into()),
        );
        // The time of a package's folder changes with whatever is written there, the report too.
        inputs.retain(|path| !path.is_dir());
    }
    inputs
}

fn explain_macros(explain: &Explain, reporter: &Reporter) -> Result<ExitCode, Failure> {
    let mut macros = Vec::new();
    let mut inputs = explain.input.files.clone();
    for file in &explain.input.files {
        macros.extend(macros::find(file)?);
    }
    if macros.is_empty() {
        return Err(Failure::Environment(format!(
            "`{}` has no macro with a program outside `macro_rules!`; for advice on Rust, use `--aspects FILE`",
            inputs[0].display()
        )));
    }
    let mut programs = Vec::new();
    for Macro { title, language, sources, options: own, paths } in &macros {
        // A macro that denies something is explained all the same: that is when it is wanted.
        let mut options = explain.input.options(Options::default());
        options.no_result |= own.no_result;
        options.no_static |= own.no_static;
        match weaver::weave(*language, sources, options) {
            Ok(woven) => {
                reporter.diagnostics(woven.warnings(), sources);
                programs.push((title, woven));
            }
            Err(weaver::Error::Rejected(diagnostics)) => {
                reporter.diagnostics(&diagnostics, sources)
            }
            Err(other) => return Err(other.into()),
        }
        inputs.extend_from_slice(paths);
    }
    if programs.len() < macros.len() {
        return Err(Failure::Rejected(Vec::new()));
    }
    show(
        Report::of_all(programs.iter().map(|(title, woven)| ((*title).clone(), woven))),
        explain,
        &inputs,
        reporter,
    )
}

fn show(
    mut report: Report<'_>,
    explain: &Explain,
    inputs: &[PathBuf],
    reporter: &Reporter,
) -> Result<ExitCode, Failure> {
    if let Some(at) = &explain.at {
        report = report.at(&at.file, at.line, at.column);
    }
    if let Some(name) = &explain.advice {
        report = report.advice(name);
    }
    match &explain.html {
        Some(path) if is_standard_output(path) => report::print(report.html()?),
        Some(path) => write_page(Output::new(path.clone(), report.html()?)?, inputs),
        None if explain.json => report::print(report.json()?),
        None if explain.diff => report::print(report.diff()?),
        None if explain.rust => report::print(report.rust()?),
        None => report::print(report.text(reporter.colors_output())?),
    }
    .map(|()| ExitCode::SUCCESS)
}

fn write_page(page: Output, inputs: &[PathBuf]) -> Result<(), Failure> {
    page.guard_rust(inputs)?;
    page.write()
}

fn is_rust(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("rs"))
}
