//! The crate that a macro is expanded in, and its dependencies, as the compiler's process shows them.
//!
//! A macro is told neither, but needs both to follow a type through imports and aliases. The crate's
//! root and its `--extern`s are on the command line, and Cargo keeps a list of sources beside each
//! library. In an editor there is no such command line, and only a function's own file is read.

use crate::expand::with_fallback_tokens;
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};
use std::{env, fs};
use weave_rust::{Crate, Resolver, World};

struct Compilation {
    /// The arguments, with those of each `@file` in its place.
    arguments: Vec<String>,
}

/// The crate that is being compiled, and a resolver for its names.
pub fn current() -> (Arc<Crate>, Arc<Resolver>) {
    static KEPT: OnceLock<(Arc<Crate>, Arc<Resolver>)> = OnceLock::new();
    let fresh = || {
        let compilation = Compilation::of_process();
        let name = env::var("CARGO_CRATE_NAME").unwrap_or_default();
        let own = Crate { name, root: compilation.root().unwrap_or_default(), ..Crate::default() };
        (Arc::new(own), Arc::new(Resolver::new(Arc::new(compilation))))
    };
    // An editor's process outlives the texts that it has read, and serves many crates.
    let own = KEPT.get_or_init(fresh);
    if own.0.root.as_os_str().is_empty() { fresh() } else { own.clone() }
}

impl Compilation {
    fn of_process() -> Compilation {
        let expand = |argument: String| match argument.strip_prefix('@').map(fs::read_to_string) {
            Some(Ok(text)) => text.lines().map(String::from).collect(),
            _ => vec![argument],
        };
        let arguments = env::args_os().map(|own| own.to_string_lossy().into_owned());
        Compilation { arguments: arguments.flat_map(expand).collect() }
    }

    /// Cargo passes it after the crate's name and edition.
    fn root(&self) -> Option<PathBuf> {
        let later = self.arguments.iter().skip_while(|own| *own != "--crate-name").skip(2);
        later.map(PathBuf::from).find(|path| path.is_file())
    }

    /// Each name that the crate can use, with its library.
    fn externs(&self) -> impl Iterator<Item = (&str, &Path)> {
        let values = self.arguments.windows(2).filter(|pair| pair[0] == "--extern");
        values
            .filter_map(|pair| pair[1].split_once('='))
            .map(|(name, path)| (name, Path::new(path)))
    }

    /// The list of sources of a crate that `user` depends on. Past the first crate, only the name is
    /// known, so the latest build of that name serves.
    fn sources_of(&self, user: &Crate, name: &str) -> Option<PathBuf> {
        let beside = |library: &Path| {
            let stem = library.file_stem()?.to_str()?.strip_prefix("lib")?;
            Some(library.with_file_name(format!("{stem}.d")))
        };
        let direct = self.externs().find(|(own, _)| *own == name);
        if direct.is_some() || !user.is_dependency {
            return beside(direct?.1);
        }
        let entries = fs::read_dir(self.externs().next()?.1.parent()?).ok()?.flatten();
        let prefix = format!("lib{name}-");
        let namesakes =
            entries.filter(|own| own.file_name().to_string_lossy().starts_with(&prefix));
        beside(
            &namesakes.max_by_key(|own| own.metadata().and_then(|own| own.modified()).ok())?.path(),
        )
    }
}

impl World for Compilation {
    fn read(&self, path: &Path) -> Option<Vec<u8>> {
        path.is_file().then(|| fs::read(path).ok()).flatten()
    }

    fn dependency(&self, user: &Crate, name: &str) -> Option<Crate> {
        let text = fs::read_to_string(self.sources_of(user, name)?).ok()?;
        // Each source has a line of its own, the root first.
        let root = text.lines().find_map(|line| line.strip_suffix(':'))?.replace("\\ ", " ");
        Some(Crate {
            name: name.into(),
            root: root.into(),
            is_dependency: true,
            ..Crate::default()
        })
    }

    fn parse_apart(&self, parse: &mut dyn FnMut()) {
        with_fallback_tokens(parse)
    }
}
