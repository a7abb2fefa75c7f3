//! The folder of plain files that `rustc` compiles in place of a crate.
//!
//! Each layer has a place in it, at the end of a chain of empty folders as long as its own path, so
//! that a `..` stays inside. There stand the woven copies of its modules, under their own names, and
//! plain copies of what they read:
//!
//! ```text
//! src/main.rs    0/_/_/_/main.rs    woven
//! data.txt       0/_/_/data.txt     for include_str!("../data.txt")
//! ```

use super::aspect_text;
use super::aspects::Home;
use super::edits::{Edited, Edits};
use super::hidden;
use super::includes::{Include, Kind, Named};
use super::loading::Unit;
use super::modules::{Module, normal};
use super::names::SUPPLIED_RUNTIME;
use super::package::Package;
use std::collections::HashMap;
use std::path::{Path, PathBuf};
use weave_base::{Error, with_room_to_recurse};

/// Where a mirror is to be, and what the `rustc` that gets it expects.
#[derive(Clone, Default)]
pub struct Setting {
    /// The mirror's root.
    pub folder: PathBuf,
    /// Where relative paths start.
    pub here: PathBuf,
    /// Whether the crate is of that edition.
    pub is_edition_2015: bool,
    /// Whether two files can be given one name in panics.
    pub can_share_names: bool,
    /// The names of the crates that it can use.
    pub externs: Vec<String>,
    /// The greatest [`Mirror::links`] of those.
    pub upstream_links: usize,
}

/// The files of a woven crate.
#[derive(Default)]
pub struct Mirror {
    /// The root first. There are none if the crate is to be compiled as it is.
    pub copies: Vec<Copy>,
    /// The files that are copied unchanged: where to, and where from.
    pub plain: Vec<(PathBuf, PathBuf)>,
    /// How many calls of advice a chain of calls that starts in this crate may meet.
    pub links: usize,
    layers: Vec<Layer>,
    /// The original of each image, or none if that is woven.
    taken: HashMap<PathBuf, Option<PathBuf>>,
}

struct Layer {
    folder: PathBuf,
    /// The start of its chain of empty folders, and the end.
    top: PathBuf,
    image: PathBuf,
}

/// A file that weaving has changed, or may have.
pub struct Copy {
    /// Where it is in the mirror.
    pub image: PathBuf,
    /// The user's file that it is made from, as `rustc` would name that.
    pub original: PathBuf,
    /// Whether it has just one body from that file, at its old line and column.
    pub is_moved_body: bool,
    pub(super) file: usize,
    pub(super) edited: Edited,
}

impl Copy {
    /// What `rustc` is to read.
    pub fn text(&self) -> &str {
        &self.edited.text
    }
}

impl Package {
    /// The mirror of the one crate that has been woven.
    pub fn mirror(&self, setting: &Setting) -> Result<Mirror, Error> {
        let own: usize = self.plan.sites.iter().map(|site| site.chain.len()).sum();
        let links = setting.upstream_links + own;
        let is_woven = self.is_woven;
        if self.units.is_empty() || links == 0 && !is_woven {
            return Ok(Mirror { links, ..Mirror::default() });
        }
        let homes = self.aspects.all.iter().map(|aspect| aspect.home).zip(&self.aspect_units);
        let local = homes.filter(|(home, _)| is_woven && *home == Home::EachCrate);
        let local = Vec::from_iter(local.flat_map(|(_, units)| units));
        let mut mirror = Mirror::new(self, setting, self.units.iter().chain(local.iter().copied()));
        mirror.links = links;
        for module in self.exempt.iter().chain(self.unreadable.iter().map(|(own, ..)| own)) {
            mirror.add_to(module.layer, &module.file);
        }
        with_room_to_recurse(|| {
            for (index, unit) in self.units.iter().enumerate() {
                let mut splices = unit.splices.clone();
                mirror.redirect(self, unit, setting, &mut splices.edits);
                let mut ending = String::new();
                if index == 0 {
                    let path_of = |aspect: usize| {
                        literal(&mirror.image_of(&self.aspect_units[aspect][0].module))
                    };
                    ending = hidden::declare(
                        self,
                        links,
                        is_woven.then_some(&path_of),
                        &mut splices.edits,
                    );
                }
                let image = mirror.image_of(&unit.module);
                let image_of = |body: usize| image.with_added_extension(format!("weave{body}"));
                let include = |body| {
                    format!(
                        "crate::{SUPPLIED_RUNTIME}::prelude::std::include!({})",
                        literal(&image_of(body))
                    )
                };
                let (whole, bodies) = splices.for_rustc(
                    &self.sources.files()[unit.file].text,
                    ending,
                    (is_woven && setting.can_share_names).then_some(&include),
                );
                mirror.copies.push(copy(unit, image.clone(), whole));
                mirror.copies.extend(bodies.into_iter().enumerate().map(|(body, edited)| Copy {
                    is_moved_body: true,
                    ..copy(unit, image_of(body), edited)
                }));
            }
            local.iter().for_each(|unit| mirror.add_aspect(self, unit, setting));
            Ok(mirror)
        })
    }

    /// The mirror of an aspect that is compiled once, as a crate of its own.
    pub fn mirror_of_aspect(&self, aspect: usize, setting: &Setting) -> Result<Mirror, Error> {
        let units = &self.aspect_units[aspect];
        let mut mirror = Mirror::new(self, setting, units.iter());
        with_room_to_recurse(|| {
            units.iter().for_each(|unit| mirror.add_aspect(self, unit, setting));
            Ok(mirror)
        })
    }
}

impl Mirror {
    /// Adds a file that the crate turns out to read, wherever it may look. Says whether that is new.
    pub fn add(&mut self, original: &Path) -> bool {
        let before = self.plain.len();
        (0..self.layers.len()).for_each(|layer| _ = self.add_to(layer, original));
        self.plain.len() > before
    }

    /// Whether [`Mirror::add`] would add anything.
    pub fn lacks(&self, original: &Path) -> bool {
        let mut images = (0..self.layers.len()).filter_map(|layer| self.image(layer, original));
        images.any(|image| !self.taken.contains_key(&normal(&image)))
    }

    fn new<'a>(
        package: &Package,
        setting: &Setting,
        units: impl Iterator<Item = &'a Unit>,
    ) -> Mirror {
        let layer = |(index, folder): (usize, &PathBuf)| {
            let top = setting.folder.join(index.to_string());
            let chain = PathBuf::from_iter(setting.here.join(folder).iter().skip(1).map(|_| "_"));
            Layer { folder: folder.clone(), image: top.join(chain), top }
        };
        let layers = package.layers.iter().enumerate().map(layer).collect();
        let mut mirror = Mirror { layers, ..Mirror::default() };
        mirror.taken = units.map(|unit| (normal(&mirror.image_of(&unit.module)), None)).collect();
        mirror
    }

    fn image(&self, layer: usize, path: &Path) -> Option<PathBuf> {
        let Layer { folder, top, image } = &self.layers[layer];
        Some(image.join(path.strip_prefix(folder).ok()?)).filter(|own| normal(own).starts_with(top))
    }

    /// A module that leads out of its layer must go somewhere too, though `rustc` will not find it.
    fn image_of(&self, module: &Module) -> PathBuf {
        let astray = || self.layers[module.layer].top.join(module.path.join("."));
        self.image(module.layer, &module.file).unwrap_or_else(astray)
    }

    /// Says whether the file can be read there, which it cannot if another has its place.
    fn add_to(&mut self, layer: usize, original: &Path) -> bool {
        let Some(image) = self.image(layer, original) else { return false };
        let owner = self.taken.entry(normal(&image)).or_insert_with(|| {
            self.plain.push((image, original.to_owned()));
            Some(original.to_owned())
        });
        owner.as_deref() == Some(original)
    }

    fn add_aspect(&mut self, package: &Package, unit: &Unit, setting: &Setting) {
        let mut edits = Edits::default();
        self.redirect(package, unit, setting, &mut edits);
        let edited = aspect_text::compile(package, unit, setting, edits);
        self.copies.push(copy(unit, self.image_of(&unit.module), edited));
    }

    /// Makes each path in a unit lead to what it did: a module to its copy, and data to a plain copy
    /// or else to the original. A path that is changed moves the columns after it.
    fn redirect(&mut self, package: &Package, unit: &Unit, setting: &Setting, edits: &mut Edits) {
        for own in unit.redirections.iter().filter(|own| own.is_needed) {
            if let Some(image) = self.image(own.layer, &own.target) {
                edits.replace(own.literal.clone(), literal(&image));
            }
        }
        let text = &package.sources.files()[unit.file].text;
        let folder = unit.module.file.parent().unwrap_or(Path::new(""));
        let start = setting.here.join(folder).join("");
        for include in unit.includes.iter().filter(|own| own.kind != Kind::Module) {
            let can_change = || starts_in_its_file(package, unit, include);
            match &include.file {
                Named::Literally(path) if Path::new(path).is_relative() => {
                    let is_copied = self.add_to(unit.module.layer, &folder.join(path));
                    if !is_copied && can_change() {
                        edits.overwrite(include.input.clone(), text, &literal(&start.join(path)));
                    }
                }
                Named::Relatively if can_change() => {
                    edits.insert(include.input.start, format!("concat!({}, ", literal(&start)));
                    edits.insert(include.input.end, ")");
                }
                _ => {}
            }
        }
    }
}

/// Whether the path is sure to start at the file that it is written in. That of a `macro_rules!`
/// starts at each call, which may also make it absolute.
fn starts_in_its_file(package: &Package, unit: &Unit, include: &Include) -> bool {
    let Some(name) = &include.within else { return true };
    let files = package.sources.files();
    let (text, call) = (&files[unit.file].text, format!("{name}!"));
    include.is_called_plainly
        && !text.contains("macro_export")
        && files.iter().all(|other| other.text == *text || !other.text.contains(&call))
}

fn copy(unit: &Unit, image: PathBuf, edited: Edited) -> Copy {
    Copy {
        image,
        original: unit.module.file.clone(),
        is_moved_body: false,
        file: unit.file,
        edited,
    }
}

fn literal(path: &Path) -> String {
    format!("{:?}", path.display().to_string())
}
