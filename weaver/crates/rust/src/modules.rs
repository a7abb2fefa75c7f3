//! Following `mod` declarations from a file to the next ones, by the rules of `rustc`.
//!
//! One file can be several modules, each woven differently. That takes a `#[path]` or an `include!`,
//! so each of those begins a *layer*: a folder that gets a place of its own among the copies.

use super::pattern;
use super::survey::values_of;
use proc_macro2::{Delimiter, TokenStream, TokenTree};
use std::ops::Range;
use std::path::{Path, PathBuf};
use syn::ext::IdentExt;
use syn::visit_mut::{self, VisitMut};
use syn::{Attribute, ImplItemFn, Item, ItemFn, ItemMacro, ItemMod, LitStr, Macro, Token};
pub use weave_base::source::normal;

/// Where a module looks for the files of those inside it. Paths are spelled as `rustc` spells them,
/// since `..` after a symbolic link cannot be worked out from the text.
#[derive(Clone)]
pub struct Folder {
    /// Where a `#[path]` starts.
    beside: PathBuf,
    /// Where a module is found by its name.
    pub below: PathBuf,
}

/// A file that is, or under some `cfg` would be, a module.
#[derive(Clone)]
pub struct Module {
    pub file: PathBuf,
    pub path: pattern::Path,
    pub folder: Folder,
    pub layer: usize,
    /// The innermost `cfg` that it is declared under.
    pub condition: Option<String>,
}

/// A literal that names the start of a layer, and must name its copy instead.
pub struct Redirection {
    pub literal: Range<usize>,
    pub layer: usize,
    pub target: PathBuf,
    /// If not, the file stays in the layer around it, and the literal as it is.
    pub is_needed: bool,
}

impl Folder {
    /// That of a crate's root, a `mod.rs`, or a file that a path names.
    pub fn around(file: &Path) -> Folder {
        Folder::at(file.parent().unwrap_or(Path::new("")).to_owned())
    }

    fn at(folder: PathBuf) -> Folder {
        Folder { beside: folder.clone(), below: folder }
    }

    /// That of `mod name { ... }` in this one, with or without a `#[path]`.
    pub fn inline(&self, name: &str, path: Option<&str>) -> Folder {
        Folder::at(path.map_or_else(|| self.below.join(name), |path| self.beside.join(path)))
    }

    /// The files that `mod name;` in this one may stand for.
    pub fn files(&self, name: &str, path: Option<&str>) -> Vec<(PathBuf, Folder)> {
        let owning = |file: PathBuf| (file.clone(), Folder::around(&file));
        match path {
            Some(path) => vec![owning(self.beside.join(path))],
            None => {
                let folder = Folder { beside: self.below.clone(), below: self.below.join(name) };
                let index = folder.below.join("mod.rs");
                vec![(self.below.join(format!("{name}.rs")), folder), owning(index)]
            }
        }
    }
}

impl Module {
    /// A crate's root, which begins a layer. `layers` has the folder of each.
    pub fn root(file: &Path, prefix: String, layers: &mut Vec<PathBuf>) -> Module {
        let folder = Folder::around(file);
        layers.push(folder.below.clone());
        Module {
            file: file.to_owned(),
            path: vec![prefix],
            folder,
            layer: layers.len() - 1,
            condition: None,
        }
    }

    /// The files that `items`, which are this module's, declare or include.
    pub fn children(
        &self,
        items: &mut [Item],
        layers: &mut Vec<PathBuf>,
    ) -> (Vec<Module>, Vec<Redirection>) {
        let mut finder = Finder {
            current: self.clone(),
            is_one_of_several: false,
            is_in_a_macro: false,
            doubtful: Vec::new(),
            layers,
            found: Vec::new(),
            redirections: Vec::new(),
        };
        items.iter_mut().for_each(|item| finder.visit_item_mut(item));
        finder.keep_doubtful_paths();
        (finder.found, finder.redirections)
    }
}

/// Each `#[path]` that a module may have, and `None` if it may have none.
pub fn paths_of(module: &ItemMod) -> Vec<Option<LitStr>> {
    let mut paths = Vec::new();
    for (path, is_certain) in values_of("path", &module.attrs) {
        paths.push(Some(path));
        if is_certain {
            return paths;
        }
    }
    paths.push(None);
    paths
}

/// What the `cfg` among these attributes says.
pub fn condition_of(attributes: &[Attribute]) -> Option<String> {
    let condition = attributes.iter().find(|own| own.path().is_ident("cfg"))?;
    Some(condition.meta.require_list().ok()?.tokens.to_string())
}

struct Finder<'a> {
    current: Module,
    /// Whether the text in hand is read once for each of several folders. A literal there can name
    /// only one copy, so it stays as it is.
    is_one_of_several: bool,
    /// A macro may put its input in a module, where a path means another file, or may show it.
    is_in_a_macro: bool,
    /// The layers that begin in a macro's input, each with the layer around it.
    doubtful: Vec<(usize, usize)>,
    layers: &'a mut Vec<PathBuf>,
    found: Vec<Module>,
    redirections: Vec<Redirection>,
}

impl Finder<'_> {
    /// The layer of `target`, which `literal` names if there is one.
    fn layer_of(&mut self, literal: Option<&LitStr>, target: &Path, folder: &Folder) -> usize {
        let Some(literal) = literal.filter(|_| !self.is_one_of_several) else {
            return self.current.layer;
        };
        let layer = self.layers.len();
        self.layers.push(folder.beside.clone());
        if self.is_in_a_macro && Path::new(&literal.value()).is_relative() {
            self.doubtful.push((layer, self.current.layer));
        }
        let literal = literal.span().byte_range();
        self.redirections.push(Redirection {
            literal,
            layer,
            target: target.to_owned(),
            is_needed: true,
        });
        layer
    }

    /// A path in a macro's input is changed only if it leads to a file that is another module too.
    fn keep_doubtful_paths(&mut self) {
        for (layer, outer) in std::mem::take(&mut self.doubtful).into_iter().rev() {
            let (own, others): (Vec<&Module>, Vec<_>) =
                self.found.iter().partition(|own| own.layer == layer);
            if !own
                .iter()
                .any(|own| others.iter().any(|other| normal(&other.file) == normal(&own.file)))
            {
                self.found
                    .iter_mut()
                    .filter(|own| own.layer == layer)
                    .for_each(|own| own.layer = outer);
                self.redirections.iter_mut().for_each(|own| own.is_needed &= own.layer != layer);
            }
        }
    }

    fn add(&mut self, literal: Option<&LitStr>, (file, folder): (PathBuf, Folder)) {
        let layer = self.layer_of(literal, &file, &folder);
        self.found.push(Module { file, folder, layer, ..self.current.clone() });
    }

    fn inside(&mut self, name: &syn::Ident, visit: impl FnOnce(&mut Self)) {
        self.current.path.push(name.unraw().to_string());
        visit(self);
        self.current.path.pop();
    }
}

impl VisitMut for Finder<'_> {
    fn visit_item_mod_mut(&mut self, module: &mut ItemMod) {
        let (name, paths) = (module.ident.unraw().to_string(), paths_of(module));
        let around = self.current.condition.clone();
        self.current.condition = condition_of(&module.attrs).or(around.clone());
        self.inside(&module.ident, |this| {
            let (outer, was_one_of_several) = (this.current.clone(), this.is_one_of_several);
            for literal in &paths {
                let (literal, path) = (literal.as_ref(), literal.as_ref().map(LitStr::value));
                let Some((_, items)) = &mut module.content else {
                    let files = outer.folder.files(&name, path.as_deref());
                    files.into_iter().for_each(|file| this.add(literal, file));
                    continue;
                };
                let folder = outer.folder.inline(&name, path.as_deref());
                this.current.layer = this.layer_of(literal, &folder.below, &folder);
                this.current.folder = folder;
                this.is_one_of_several |= paths.len() > 1;
                items.iter_mut().for_each(|item| this.visit_item_mut(item));
                (this.current, this.is_one_of_several) = (outer.clone(), was_one_of_several);
            }
        });
        self.current.condition = around;
    }

    fn visit_item_macro_mut(&mut self, item: &mut ItemMacro) {
        if let Some(literal) = included_file(&item.mac) {
            let file = Folder::around(&self.current.file).beside.join(literal.value());
            self.add(Some(&literal), (file.clone(), Folder::around(&file)));
        } else if item.ident.is_none() {
            let was_in_a_macro = std::mem::replace(&mut self.is_in_a_macro, true);
            items_among(item.mac.tokens.clone())
                .iter_mut()
                .for_each(|own| self.visit_item_mut(own));
            self.is_in_a_macro = was_in_a_macro;
        }
    }

    fn visit_item_fn_mut(&mut self, item: &mut ItemFn) {
        self.inside(&item.sig.ident, |this| visit_mut::visit_block_mut(this, &mut item.block))
    }

    fn visit_impl_item_fn_mut(&mut self, item: &mut ImplItemFn) {
        self.inside(&item.sig.ident, |this| visit_mut::visit_block_mut(this, &mut item.block))
    }
}

/// What an `include!` names, unless it computes that.
fn included_file(call: &Macro) -> Option<LitStr> {
    call.path.segments.last().filter(|last| last.ident == "include")?;
    only_literal(call.tokens.clone())
}

/// The string that is all of a macro's input, but for a last comma.
pub fn only_literal(input: TokenStream) -> Option<LitStr> {
    let parser = |input: syn::parse::ParseStream<'_>| {
        let literal = input.parse()?;
        input.parse::<Option<Token![,]>>().map(|_| literal)
    };
    syn::parse::Parser::parse2(parser, input).ok()
}

/// The items that are a macro's input, or that stand in braces there, as those of `cfg_if!` do.
pub fn items_among(tokens: TokenStream) -> Vec<Item> {
    let in_braces = |token| match token {
        TokenTree::Group(group) if group.delimiter() == Delimiter::Brace => {
            items_among(group.stream())
        }
        _ => Vec::new(),
    };
    match syn::parse2::<syn::File>(tokens.clone()) {
        Ok(file) => file.items,
        Err(_) => tokens.into_iter().flat_map(in_braces).collect(),
    }
}
