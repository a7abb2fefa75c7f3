//! Reading all the files of a crate or of an aspect.

use super::includes::{Include, includes};
use super::modules::{Module, Redirection, normal};
use super::source::parse_file;
use super::splice::Splices;
use super::world::Crate;
use quote::ToTokens;
use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use weave_base::source::{Sources, Span};

/// A file as one module. A file that is two modules is two units.
pub struct Unit {
    pub file: usize,
    pub module: Module,
    pub of: Arc<Crate>,
    pub redirections: Vec<Redirection>,
    pub includes: Vec<Include>,
    pub splices: Splices,
}

#[derive(Default)]
pub struct Loaded {
    /// The root first.
    pub units: Vec<(Unit, syn::File)>,
    /// The modules that cannot be parsed, each with what is wrong and where.
    pub unreadable: Vec<(Module, String, Span)>,
    /// The modules whose file is woven as another, since both must read one copy of it.
    pub doubled: Vec<Module>,
}

/// Adds the crate's files to `sources`, and its folders to `layers`. `read` gives those to follow.
pub fn load(
    own: &Arc<Crate>,
    sources: &mut Sources,
    layers: &mut Vec<PathBuf>,
    mut read: impl FnMut(&Module) -> Option<Vec<u8>>,
) -> Loaded {
    let (mut loaded, mut seen) = (Loaded::default(), HashMap::new());
    let mut pending = vec![(Module::root(&own.root, own.prefix(), layers), Vec::new())];
    while let Some((module, mut ancestors)) = pending.pop() {
        let name = normal(&module.file);
        // A file may declare itself, under a `cfg` that ends the recursion.
        let is_circular = ancestors.contains(&name);
        let first = seen.insert((module.layer, name.clone()), module.path.clone());
        let is_new = !is_circular && first.is_none();
        if !is_circular && first.is_some_and(|first| first != module.path) {
            loaded.doubled.push(module.clone());
        }
        let is_in_its_layer =
            module.file.strip_prefix(&layers[module.layer]).is_ok_and(Path::is_relative);
        let Some(bytes) = (is_new && is_in_its_layer).then(|| read(&module)).flatten() else {
            continue;
        };
        match add(&name, &bytes, sources) {
            Ok((file, mut tree)) => {
                let (children, redirections) = module.children(&mut tree.items, layers);
                ancestors.push(name);
                pending.extend(children.into_iter().rev().map(|own| (own, ancestors.clone())));
                let mut includes = match ["include", "macro_rules"]
                    .iter()
                    .any(|own| sources.files()[file].text.contains(own))
                {
                    true => includes(tree.to_token_stream()),
                    false => Vec::new(),
                };
                includes.retain(|own| {
                    !redirections.iter().any(|module| own.input.contains(&module.literal.start))
                });
                let (of, splices) = (own.clone(), Splices::default());
                loaded
                    .units
                    .push((Unit { file, module, of, redirections, includes, splices }, tree));
            }
            Err((problem, span)) => loaded.unreadable.push((module, problem, span)),
        }
    }
    loaded
}

/// Adds one file to `sources`, and parses it.
pub fn add(
    name: &Path,
    bytes: &[u8],
    sources: &mut Sources,
) -> Result<(usize, syn::File), (String, Span)> {
    let file = sources.files().len();
    sources.add(name.display().to_string(), bytes);
    if bytes.split_inclusive(|&byte| byte == b'\r').skip(1).any(|rest| rest[0] != b'\n') {
        return Err(("a line ends in a carriage return alone".into(), Span::new(file, 0..0)));
    }
    Ok((file, parse_file(sources, file)?))
}
