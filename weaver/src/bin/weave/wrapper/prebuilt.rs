//! Handing what the annex has built to the program's build.

use super::Unit;
use crate::cargo::job::{Artifact, Prebuilt};
use crate::cargo::state::{replace, write};
use crate::report::Failure;
use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};

/// Copies every library beside the unit's own. Whatever uses a woven crate looks for that crate's
/// dependencies there, `rustdoc` too.
pub fn make_findable(unit: &Unit, prebuilt: &Prebuilt) -> Result<(), Failure> {
    let ours = prebuilt
        .artifacts
        .iter()
        .filter(|own| own.target.as_ref().is_none_or(|own| *own == unit.platform));
    for file in ours.flat_map(|own| &own.files) {
        let (place, time_of) = (findable(unit, file), |path: &Path| fs::metadata(path)?.modified());
        let time = time_of(file).map_err(Failure::cannot("read", file))?;
        if time_of(&place).ok() != Some(time) {
            replace(&place, |copy| fill(copy, file).and_then(|()| copy.set_modified(time)))?;
        }
    }
    Ok(())
}

/// `rustc` goes by the start of a library's name. The end keeps it apart from those of Cargo's.
pub fn findable(unit: &Unit, library: &Path) -> PathBuf {
    // An example is built beside the folder of the libraries.
    let libraries = unit.rustc.values("-L").find_map(|own| own.strip_prefix("dependency="));
    let folder = libraries
        .filter(|_| unit.out_folder.ends_with("examples"))
        .map_or(&*unit.out_folder, Path::new);
    let [stem, extension] =
        [library.file_stem(), library.extension()].map(Option::unwrap_or_default);
    folder.join(format!("{}w.{}", stem.display(), extension.display()))
}

/// Writes the annex's build of a library where Cargo expects its own.
pub fn substitute(unit: &Unit, shared: &Artifact) -> Result<(), Failure> {
    let mut wanted = unit
        .rustc
        .values("--cfg")
        .filter_map(|own| own.strip_prefix("feature=\"")?.strip_suffix('"'));
    if let Some(feature) = wanted.find(|own| !shared.features.iter().any(|built| built == own)) {
        return Err(Failure::Environment(format!(
            "an aspect shares `{}` with the program, and it was built without the feature `{feature}`; \
             choose the features among Cargo's arguments",
            unit.name
        )));
    }
    for (file, (kind, extension)) in
        shared.files.iter().zip([("link", "rlib"), ("metadata", "rmeta")])
    {
        if unit.rustc.emits(kind) {
            replace(&unit.out_folder.join(format!("lib{}.{extension}", unit.stem)), |copy| {
                fill(copy, file)
            })?;
        }
    }
    let list = unit.output("d");
    write(&list, &format!("{}: \n", super::dep_info::escaped(&list)))
}

fn fill(copy: &mut File, original: &Path) -> io::Result<()> {
    io::copy(&mut File::open(original)?, copy).map(drop)
}
