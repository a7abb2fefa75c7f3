//! The emitter: from a woven program to Rust that a person can read.
//!
//! The program's variables and its input and output are the fields of one `Program` struct, which
//! is lent to the functions that need it. A function returns `Outcome` only if it can fail
//! ([`effects`]). Everything stands in a private module, out of the reach of a host's names.

mod body;
mod choices;
mod classes;
mod comparisons;
mod control;
mod cycles;
mod data;
mod datatypes;
mod declarations;
mod destinations;
mod effects;
mod functions;
mod host;
mod inventory;
mod items;
mod layers;
mod layouts;
mod marks;
mod matches;
mod moves;
mod names;
mod numbers;
mod objects;
mod operands;
mod operations;
mod passing;
mod patterns;
mod positions;
mod print;
mod rows;
pub mod runtime;
mod sketches;
mod types;
mod value;
mod variables;

use crate::ir::{FunctionId, Program};
use crate::weaving::{Weaving, Woven};
use classes::Usage;
use cycles::Cycles;
use effects::Analysis;
use index_vec::IndexVec;
use inventory::Inventory;
use layouts::Layouts;
use marks::Marks;
use names::Names;
use print::Printer;
use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use std::collections::HashSet;
use weave_base::diagnostic::wording::one_line;
use weave_base::source::{Sources, Span};
use weave_plan::{Plan, Printed};

/// The names that generated code imports if it uses them.
const IMPORTS: [&[&str]; 3] = [
    &["Cell"],
    &["Rc"],
    &["Cons", "Frames", "List", "Outcome", "Ref", "Shared", "Slot", "Str", "Text", "Trace"],
];

/// The shape of the generated Rust.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Layout {
    /// Items for a module of a crate that depends on `weave-runtime`: `run`, and what is exported.
    Module,
    /// The `main.rs` of a crate that depends on `weave-runtime`.
    Main,
    /// One file with `main` and the runtime, for `rustc` with an edition of 2018 or later.
    Standalone,
    /// What `weave run` compiles: a stand-alone file that holds the sources, to quote if it fails.
    #[doc(hidden)]
    Run,
}

impl Layout {
    fn has_runtime(self) -> bool {
        matches!(self, Layout::Standalone | Layout::Run)
    }
}

/// With `full_paths`, files are named as they were given, and otherwise as briefly as tells them
/// apart.
pub fn emit(
    weaving: &Weaving,
    sources: &Sources,
    layout: Layout,
    full_paths: bool,
) -> syn::Result<String> {
    let emitter = Emitter::new(weaving, sources, full_paths, Marks::default());
    let mut rust = emitter.printer.print(emitter.file(layout))?.rust;
    if layout.has_runtime() {
        rust += &runtime::inline_module(&rust);
    }
    Ok(rust)
}

/// The text of [`Layout::Module`], with where its lines come from.
pub fn emit_mapped(weaving: &Weaving, sources: &Sources, full_paths: bool) -> syn::Result<Printed> {
    let emitter = Emitter::new(weaving, sources, full_paths, Marks::kept(&weaving.plan));
    emitter.printer.print(emitter.file(Layout::Module))
}

struct Emitter<'a> {
    program: &'a Program<Woven>,
    plan: &'a Plan,
    sources: &'a Sources,
    file_names: Vec<&'a str>,
    names: Names,
    analysis: Analysis<'a>,
    usage: Usage,
    inventory: Inventory,
    cycles: Cycles,
    layouts: Layouts,
    /// For each parameter of each function.
    is_borrowed: IndexVec<FunctionId, Vec<bool>>,
    printer: Printer,
}

impl<'a> Emitter<'a> {
    fn new(
        Weaving { program, plan }: &'a Weaving,
        sources: &'a Sources,
        full_paths: bool,
        marks: Marks,
    ) -> Self {
        let file_names = match full_paths {
            true => sources.files().iter().map(|file| file.name.as_str()).collect(),
            false => sources.short_names(),
        };
        let inventory = Inventory::new(program);
        let cycles = Cycles::new(program, &inventory);
        let layouts = Layouts::new(program, &inventory, cycles.types.iter());
        Emitter {
            program,
            plan,
            sources,
            file_names,
            names: Names::new(program, &layouts, &inventory),
            inventory,
            cycles,
            layouts,
            is_borrowed: passing::borrowed_parameters(program),
            analysis: Analysis::new(program),
            usage: Usage::new(program),
            printer: Printer::new(marks),
        }
    }
    fn file(&self, layout: Layout) -> TokenStream {
        let version = env!("CARGO_PKG_VERSION");
        let files = self.file_names.join(", ");
        let banner =
            self.printer.comment(format!("Woven by weave {version} from {files}. Do not edit."));
        let entry = self.entry_point(layout);
        let root = layout.has_runtime().then(|| quote!(crate));

        let is_open = layout == Layout::Module && !self.program.boundary.is_empty();
        let gap = Printer::gap();
        let items = self.items(is_open);
        let text = format!("{items}\n{}", self.printer.functions_since(0));
        let words: HashSet<(&str, bool)> = runtime::words(&text).collect();
        let [cells, counted, own] = IMPORTS.map(|names| {
            Vec::from_iter(
                names
                    .iter()
                    .filter(|&&name| words.contains(&(name, false)))
                    .map(|name| format_ident!("{name}")),
            )
        });
        let required = (!layout.has_runtime()).then(|| {
            let requirement = runtime::requirement(&words, weave_runtime::ADDITIONS);
            quote!(#requirement #gap)
        });
        let reexports = is_open.then(|| self.reexports()).into_iter();
        let excuse = self.printer.comment("The source's names and habits are kept as they are.");
        quote! {
            #banner #gap #entry #gap #(#reexports #gap)* #excuse
            #[allow(dead_code, nonstandard_style, clippy::all)]
            #[allow(unused_assignments, unused_comparisons, unused_imports, unused_mut, unused_variables)]
            mod weave_program {
                #(use ::std::cell::#cells;)* #(use ::std::rc::#counted;)*
                use #root::weave_runtime::{self as rt, #(#own),*};
                #gap #required #items
            }
        }
    }

    fn entry_point(&self, layout: Layout) -> TokenStream {
        match layout {
            Layout::Module if self.has_externs() => self.hosted_run(),
            Layout::Module => quote! {
                /// Runs the whole program, on a stack of its own.
                ///
                /// # Errors
                /// The program's failure, or that of `input` or `output`. What it wrote is kept.
                #[allow(dead_code)]
                pub fn run(
                    input: impl ::std::io::Read + ::std::marker::Send,
                    output: impl ::std::io::Write + ::std::marker::Send,
                ) -> ::std::result::Result<(), ::weave_runtime::Error> {
                    weave_program::start(::weave_runtime::Io::new(input, output))
                }
            },
            Layout::Run => {
                let names = self.file_names.iter().map(|name| one_line(name));
                let texts = self.sources.files().iter().map(|file| &file.text);
                quote! {
                    fn main() -> std::process::ExitCode {
                        let outcome = weave_program::start(weave_runtime::Io::standard());
                        let files = [#((#names, #texts)),*];
                        weave_runtime::exit_status_with(outcome, |error| (weave_runtime::excerpt(error, &files), Vec::new()))
                    }
                }
            }
            Layout::Main | Layout::Standalone => quote! {
                fn main() -> std::process::ExitCode {
                    weave_runtime::exit_status(weave_program::start(weave_runtime::Io::standard()))
                }
            },
        }
    }

    fn place(&self, span: Span) -> String {
        if span.is_in_library() {
            return String::new();
        }
        let mut location = self.sources.locate(span);
        location.file = self.file_names[span.file()];
        location.to_string()
    }
}
