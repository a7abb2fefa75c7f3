//! Reading `[package.metadata.weave]`, with the place of each string.

use super::graph::Node;
use crate::report::Failure;
use crate::toml_file::TomlFile;
use serde::{Deserialize, Serialize};
use std::{env, fs};
use weaver::rust::{Manifest, Quoted};

const KEYS: [&str; 3] = ["sealed", "pointcuts", "rights"];

/// A [`Manifest`] that can be handed to the wrapper.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Protection {
    package: usize,
    is_woven: bool,
    origin: String,
    text: String,
    sealed: Vec<Quoted>,
    pointcuts: Vec<Quoted>,
    rights: Vec<(Quoted, Quoted)>,
}

impl Protection {
    pub fn read(package: usize, node: &Node) -> Result<Protection, Failure> {
        let path = node.manifest();
        let text = fs::read_to_string(&path).map_err(Failure::cannot("read", &path))?;
        let here = env::current_dir().unwrap_or_default();
        let file = TomlFile::new(path.strip_prefix(here).unwrap_or(&path), &text);
        let (origin, text) = (file.0.origin.clone(), file.0.text.clone());
        let mut own =
            Protection { package, is_woven: node.is_woven, origin, text, ..Protection::default() };
        let mut table = file.parse()?;
        for name in ["package", "metadata", "weave"] {
            let Some((key, value)) = table.iter().find(|(key, _)| key.get_ref() == name) else {
                return Ok(own);
            };
            table = file.table(key, value)?.clone();
        }
        for (key, value) in &table {
            match &**key.get_ref() {
                "sealed" => own.sealed = file.strings(key, value)?,
                "pointcuts" => own.pointcuts = file.strings(key, value)?,
                "rights" => {
                    for (pattern, rights) in file.table(key, value)? {
                        let rights =
                            file.string(pattern, rights, "rights in quotes, such as `\"n,r\"`")?;
                        own.rights.push(((pattern.get_ref().to_string(), pattern.span()), rights));
                    }
                }
                _ if node.is_member => {
                    return Err(file.unknown("[package.metadata.weave]", key, &KEYS));
                }
                // Its author may have a later weave, and the user cannot mend it.
                _ => {}
            }
        }
        Ok(own)
    }

    pub fn unpack(self) -> Manifest {
        let Protection { package, is_woven, origin, text, sealed, pointcuts, rights } = self;
        Manifest { package, is_woven, origin, text, sealed, pointcuts, rights }
    }
}
