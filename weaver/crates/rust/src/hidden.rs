//! What `weave cargo` adds to a crate's root, and the hub that it imports from.

use super::aspects::Home;
use super::edits::Edits;
use super::names::{HUB, SUPPLIED_RUNTIME};
use super::package::Package;
use super::source::{parse_file, span_of};
use super::spelling::spell;
use super::support;
use super::survey::values_of;
use proc_macro2::Span;
use syn::Attribute;

/// The macros of `std` that a `no_std` crate may well define for itself.
const STD_MACROS: [&str; 8] =
    ["dbg", "eprint", "format", "print", "thread_local", "vec", "panic", "write"];

/// A crate's own lints are not for code that is no part of it.
const ALLOWED: &str = "#[allow(dead_code, unused_imports, unused_qualifications, unused_extern_crates, unused_results, \
    missing_docs, missing_debug_implementations, missing_copy_implementations, unreachable_pub, private_interfaces, \
    unsafe_code, non_snake_case, single_use_lifetimes, unnameable_types)]";

/// The limit that `rustc` has in a crate that sets none.
const RECURSION_LIMIT: usize = 128;

impl Package {
    /// The aspects that are compiled once, each with the name that the hub must know its crate by.
    pub fn compiled_once(&self) -> Vec<(usize, &str)> {
        let all = self.aspects.all.iter().zip(&self.names.modules).enumerate();
        let once = all.filter(|(_, (aspect, _))| aspect.home != Home::EachCrate);
        once.map(|(index, (_, name))| (index, &**name)).collect()
    }

    /// The source of the crate that has the flags of every `cflow`, and re-exports `weave_runtime`
    /// and the aspects that are compiled once. It also has what calls and seals need, if there are any.
    pub fn hub(&self) -> String {
        let crates =
            self.compiled_once().into_iter().map(|(_, name)| format!("pub extern crate {name};\n"));
        let flags = (0..self.aspects.all.len()).filter_map(|aspect| {
            Some(spell(support::flags(&self.aspects, &self.names, aspect)?) + "\n")
        });
        let runtime = format!("pub extern crate weave_runtime as {SUPPLIED_RUNTIME};\n");
        let parts = [
            (self.has_calls(), "calls", include_str!("hub/calls.rs")),
            (self.has_seals(), "seals", include_str!("hub/seals.rs")),
        ];
        let parts = parts.into_iter().filter(|(is_needed, ..)| *is_needed);
        let parts = parts.map(|(_, name, text)| format!("pub mod {name} {{\n{text}}}\n"));
        [runtime].into_iter().chain(crates).chain(flags).chain(parts).collect()
    }
}

/// Edits the crate's root, and gives what must follow its last line. `path_of` gives a literal for
/// the copy of an aspect, unless no function of this crate is woven.
pub fn declare(
    package: &Package,
    links: usize,
    path_of: Option<&dyn Fn(usize) -> String>,
    edits: &mut Edits,
) -> String {
    let root = package.units[0].file;
    let end = package.sources.files()[root].text.len();
    let tree = parse_file(&package.sources, root).expect("a root that is woven has been parsed");
    let first_item = tree.items.first().map_or(end, |item| span_of(root, item).range().start);
    raise_recursion_limit(links, &tree.attrs, first_item, edits);
    let Some(path_of) = path_of else { return String::new() };

    let (mut imports, mut modules) = (vec![SUPPLIED_RUNTIME.to_owned()], String::new());
    for (index, (aspect, name)) in
        package.aspects.all.iter().zip(&package.names.modules).enumerate()
    {
        match aspect.home {
            Home::EachCrate => {
                modules += &format!("{ALLOWED} #[path = {}] mod {name}; ", path_of(index))
            }
            Home::Shared | Home::Package => imports.push(name.clone()),
        }
        if package.aspects.flows.iter().any(|flow| flow.aspect == index) {
            imports.push(package.names.flags(index, Span::call_site()).to_string());
        }
    }
    // After the last line, aspects can use the crate's macros. That will not do if those hide `std`'s.
    let mut files = package.sources.files().iter().skip(package.own_files);
    let has_rival = files.any(|file| {
        STD_MACROS.iter().any(|name| file.text.contains(&format!("macro_rules! {name}")))
    });
    if has_rival {
        edits.insert(first_item, std::mem::take(&mut modules));
    }
    format!(
        "\nextern crate {HUB}; {ALLOWED} use self::{HUB}::{{{}}};\n{modules}",
        imports.join(", ")
    )
}

/// `rustc` takes one generic function that it meets all along a chain of calls, as it does advice, for a
/// recursion. And each piece of advice nests a future a few types deeper.
fn raise_recursion_limit(
    links: usize,
    attributes: &[Attribute],
    first_item: usize,
    edits: &mut Edits,
) {
    // Another limit would have `rustc` compile the whole crate again, so it changes seldom.
    let more = (4 * links).next_power_of_two().max(8 * RECURSION_LIMIT);
    let raised = |limit: usize| format!("\"{}\"", limit.saturating_mul(8).saturating_add(more));
    let written = values_of("recursion_limit", attributes);
    for (text, _) in &written {
        if let Ok(limit) = text.value().parse() {
            edits.replace(text.span().byte_range(), raised(limit));
        }
    }
    if !written.iter().any(|(_, is_certain)| *is_certain) {
        edits.insert(first_item, format!("#![recursion_limit = {}] ", raised(RECURSION_LIMIT)));
    }
}
