//! Reading Cargo's configuration, for the few settings that `weave cargo` must know or take over.
//!
//! Stable Cargo has no command that prints them. The order is that of its manual: `--config`, the
//! environment, and then the files from here up to Cargo's home.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::{env, fs};
use toml::{Table, Value};

/// Files can include each other.
const DEEPEST_INCLUDE: usize = 8;

/// Each table has the folder that its relative paths start at. An earlier one wins.
pub struct Config {
    flags: Vec<(Table, PathBuf)>,
    files: Vec<(Table, PathBuf)>,
    here: PathBuf,
}

impl Config {
    /// `flags` are the values of `--config`, and the search for files begins at `start`.
    /// What cannot be read is left for Cargo to report.
    pub fn read<'a>(flags: impl Iterator<Item = &'a OsStr>, start: &Path) -> Config {
        let here = env::current_dir().unwrap_or_default();
        let tables = |flag: &OsStr| match here.join(flag) {
            file if file.is_file() => tables_of(&file, DEEPEST_INCLUDE),
            _ => Vec::from_iter(flag.to_string_lossy().parse().ok().map(|own| (own, here.clone()))),
        };
        let flags = Vec::from_iter(flags).into_iter().rev().flat_map(tables).collect();
        let home = env::var_os("CARGO_HOME").map(PathBuf::from);
        let home = home.or_else(|| Some(env::home_dir()?.join(".cargo")));
        let folders = start.ancestors().map(|folder| folder.join(".cargo")).chain(home);
        let files = folders.filter_map(|folder| {
            ["config", "config.toml"]
                .map(|name| folder.join(name))
                .into_iter()
                .find(|own| own.is_file())
        });
        let files = files.flat_map(|file| tables_of(&file, DEEPEST_INCLUDE)).collect();
        Config { flags, files, here }
    }

    /// A string's words, or an array's strings.
    pub fn words(&self, table: &str, key: &str) -> Option<Vec<String>> {
        match self.get(table, key)?.0 {
            Value::String(text) => Some(text.split_whitespace().map(String::from).collect()),
            Value::Array(all) => all.iter().map(|own| own.as_str().map(String::from)).collect(),
            _ => None,
        }
    }

    /// The text of each table of this name, and of the variables that stand for its keys.
    pub fn text_of(&self, table: &str) -> String {
        let tables = self.flags.iter().chain(&self.files).filter_map(|(own, _)| own.get(table));
        let prefix = format!("CARGO_{}_", table.to_uppercase());
        let variables =
            env::vars_os().filter(|(name, _)| name.to_string_lossy().starts_with(&prefix));
        tables.map(Value::to_string).chain(variables.map(|own| format!("{own:?}"))).collect()
    }

    pub fn has(&self, table: &str, key: &str) -> bool {
        self.get(table, key).is_some()
    }

    /// The user's own wrapper of `rustc`, such as `sccache`.
    pub fn rustc_wrapper(&self) -> Option<PathBuf> {
        let (program, start) = match env::var_os("RUSTC_WRAPPER") {
            Some(program) => (PathBuf::from(program), &*self.here),
            None => {
                let (value, start) = self.get("build", "rustc-wrapper")?;
                (value.as_str()?.into(), start)
            }
        };
        match program.components().count() {
            0 => None,
            1 => Some(program),
            _ => Some(start.join(program)),
        }
    }

    fn get(&self, table: &str, key: &str) -> Option<(Value, &Path)> {
        fn find<'a>(
            all: &'a [(Table, PathBuf)],
            table: &str,
            key: &str,
        ) -> Option<(Value, &'a Path)> {
            all.iter().find_map(|(own, start)| Some((own.get(table)?.get(key)?.clone(), &**start)))
        }
        let variable = format!("CARGO_{table}_{key}").to_uppercase().replace('-', "_");
        find(&self.flags, table, key)
            .or_else(|| Some((env::var(variable).ok()?.into(), &*self.here)))
            .or_else(|| find(&self.files, table, key))
    }
}

/// A file's own table, and then those that it includes.
fn tables_of(file: &Path, depth: usize) -> Vec<(Table, PathBuf)> {
    let table = fs::read_to_string(file).ok().and_then(|text| text.parse::<Table>().ok());
    let (Some(table), Some(folder), 1..) = (table, file.parent(), depth) else { return Vec::new() };
    let included = table.get("include").and_then(Value::as_array).into_iter().flatten().rev();
    let included = included.filter_map(|own| own.get("path").unwrap_or(own).as_str());
    let included =
        Vec::from_iter(included.flat_map(|path| tables_of(&folder.join(path), depth - 1)));
    [vec![(table, folder.parent().unwrap_or(folder).to_owned())], included].concat()
}
