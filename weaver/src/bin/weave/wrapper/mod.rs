//! What Cargo runs in place of `rustc` under `weave cargo`.
//!
//! Each crate is woven, or taken from the annex, or compiled as it is. Whatever belongs to another
//! build or runs in the compiler is passed on untouched.

mod dep_info;
mod invocation;
mod ledger;
mod messages;
mod prebuilt;
mod replay;
mod resolver;
mod weaving;

use crate::cargo::job::{IN_BUILD_SCRIPT, Job, Prebuilt, Role, STAMP, Stage, platform_name};
use crate::report::Failure;
use crate::run;
use invocation::Invocation;
use std::env;
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};
use weaver::Sources;
use weaver::rust::{HUB, normal};
use weaving::Subject;

/// Cargo sets this for the compilers that `cargo fix` runs.
const FIXING: &str = "__CARGO_FIX_PLZ";

/// One crate that Cargo has asked for.
struct Unit {
    rustc: Invocation,
    name: String,
    /// That of its package.
    folder: PathBuf,
    out_folder: PathBuf,
    /// What its outputs are named by.
    stem: String,
    platform: String,
}

/// This process's arguments, if Cargo has started it as a wrapper.
pub fn words_of_process(is_own_command: impl Fn(&OsString) -> bool) -> Option<Vec<OsString>> {
    let words: Vec<OsString> = env::args_os().skip(1).collect();
    let first = words
        .first()
        .filter(|own| !own.as_encoded_bytes().starts_with(b"-") && !is_own_command(own))?;
    let is_from_cargo = |own: &OsString| {
        own == "-vV" || own == "--crate-name" || own.as_encoded_bytes().starts_with(b"@")
    };
    // A build script may call the wrapper itself, or hand it on without the job.
    let is_compiler = Path::new(first).file_stem().is_some_and(|own| own == "rustc")
        || ["RUSTC", "RUSTC_WORKSPACE_WRAPPER"]
            .iter()
            .any(|own| env::var_os(own).as_ref() == Some(first));
    (is_compiler || Job::is_inherited() && words.iter().any(is_from_cargo)).then_some(words)
}

pub fn run(mut words: Vec<OsString>, sources: &mut Sources) -> Result<ExitCode, Failure> {
    let job = Job::current().transpose()?;
    words.splice(..0, job.as_ref().and_then(|job| job.wrapper.clone()).map(OsString::from));
    let Some((job, mut unit)) =
        job.as_ref().and_then(|job| Some((job, Unit::of(Invocation::new(&words), job)?)))
    else {
        let cannot_run = Failure::cannot("run", Path::new(&words[0]));
        return run::hand_over(Command::new(&words[0]).args(&words[1..])).map_err(cannot_run);
    };
    if env::var_os(FIXING).is_some() {
        return Err(Failure::Environment(
            "`cargo fix` would write woven code into your sources".into(),
        ));
    }
    let (status, is_woven) = match &job.stage {
        Stage::Program(prebuilt) => unit.for_the_program(job, prebuilt, sources)?,
        Stage::Annex { folder, libraries, runtime } => {
            unit.make_linkable_anywhere();
            match libraries.iter().find(|(own, _)| *own == unit.folder) {
                Some(&(_, aspect)) => {
                    let runtime =
                        runtime.iter().find(|own| own.target.as_ref() == Some(&unit.platform));
                    unit.rustc.add_extern(
                        "weave_runtime",
                        &runtime.ok_or_else(|| unit.unforeseen())?.files[0],
                    );
                    (weaving::compile(&unit, job, Subject::Aspect(aspect), sources)?, true)
                }
                None => {
                    unit.folder.starts_with(folder).then(|| unit.rustc.cap_lints("allow"));
                    (unit.compile_plainly()?, false)
                }
            }
        }
    };
    let own = matches!(job.stage, Stage::Program(_)).then(|| Job::variable_of(&unit.folder));
    dep_info::watch(
        &unit.output("d"),
        own.as_deref().into_iter().chain(is_woven.then_some(STAMP)),
    )?;
    Ok(status)
}

impl Unit {
    fn of(rustc: Invocation, job: &Job) -> Option<Unit> {
        let (name, out_folder) =
            (rustc.crate_name()?.to_owned(), PathBuf::from(rustc.values("--out-dir").next()?));
        let target = rustc.values("--target").next();
        let is_for_the_compiler = match job.stage {
            Stage::Annex { .. } => target.is_none(),
            Stage::Program(_) => {
                rustc.values("-C").any(|own| job.host_signs.iter().any(|sign| sign.option() == own))
                    || rustc.values("--crate-type").any(|own| own == "proc-macro")
                    || rustc.externs().any(|(own, _)| own == "proc_macro")
                    || name.starts_with("build_script_")
                        && env::var_os("CARGO_BIN_NAME").is_none()
                        && rustc.values("--crate-type").any(|own| own == "bin")
            }
        };
        // Tests are given `tmp` for their own use, which may be a build.
        let inside =
            normal(&out_folder).strip_prefix(&job.build_folder).map(|own| !own.starts_with("tmp"));
        let is_wanted = !is_for_the_compiler && env::var_os(IN_BUILD_SCRIPT).is_none();
        let unit = Unit {
            folder: env::var_os("CARGO_MANIFEST_DIR")?.into(),
            stem: format!("{name}{}", rustc.codegen("extra-filename").next().unwrap_or_default()),
            platform: target.map_or(&*job.host, platform_name).into(),
            name,
            out_folder,
            rustc,
        };
        let is_member =
            || job.project.graph.nodes.iter().any(|own| own.is_woven && own.folder == unit.folder);
        if is_wanted && inside.is_err() && is_member() {
            eprintln!(
                "warning: `{}` is built outside weave's folder, and so gets no advice",
                unit.name
            );
        }
        (is_wanted && inside == Ok(true)).then_some(unit)
    }

    /// Also says whether the crate is among those that get advice.
    fn for_the_program(
        &mut self,
        job: &Job,
        prebuilt: &Prebuilt,
        sources: &mut Sources,
    ) -> Result<(ExitCode, bool), Failure> {
        self.rustc.add(prebuilt.link_paths.iter().flat_map(|path| ["-L", path]));
        let graph = &job.project.graph;
        let package = graph.position(&self.folder);
        let library =
            package.and_then(|own| graph.nodes[own].library()).filter(|own| own.name == self.name);
        let is_library = library.is_some()
            && self.rustc.values("--crate-type").any(|own| own == "lib" || own == "rlib");
        let find = |is_wanted: &dyn Fn(Role, &Path) -> bool| {
            prebuilt.artifacts.iter().find(|own| {
                is_wanted(own.role, &own.folder) && own.target.as_ref() == Some(&self.platform)
            })
        };
        let package = package.filter(|&own| graph.nodes[own].is_woven);
        if let Some(shared) =
            find(&|role, folder| is_library && role == Role::Shared && folder == self.folder)
        {
            prebuilt::make_findable(self, prebuilt)?;
            prebuilt::substitute(self, shared)?;
            let judge = |own| weaving::compile(self, job, Subject::Shared(own), sources);
            return Ok((package.map_or(Ok(ExitCode::SUCCESS), judge)?, package.is_some()));
        }
        let Some(package) = package else {
            return Ok((self.compile_plainly()?, false));
        };
        let hub = find(&|role, _| role == Role::Hub).ok_or_else(|| self.unforeseen())?;
        prebuilt::make_findable(self, prebuilt)?;
        let hub = prebuilt::findable(self, &hub.files[0]);
        let subject = Subject::Crate { package, hub: (HUB, &hub) };
        Ok((weaving::compile(self, job, subject, sources)?, true))
    }

    /// The annex is built once for all of the program's crates, which differ in whether they unwind,
    /// optimise across crates or are only checked.
    fn make_linkable_anywhere(&mut self) {
        self.rustc.remove("-C", |own| {
            ["panic=abort", "linker-plugin-lto", "embed-bitcode=no"].contains(&own)
        });
        if !self.rustc.emits("metadata") {
            self.rustc.add(["--emit=metadata"]);
        }
    }

    fn compile_plainly(&self) -> Result<ExitCode, Failure> {
        run::wait_for(&mut self.rustc.command(&self.output("arguments"))?)
            .map_err(self.rustc.cannot_run())
    }

    fn output(&self, extension: &str) -> PathBuf {
        self.out_folder.join(format!("{}.{extension}", self.stem))
    }

    fn unforeseen(&self) -> Failure {
        Failure::Environment(format!(
            "the aspects were not built for `{0}`; give `--target {0}` among Cargo's arguments",
            self.platform
        ))
    }
}
