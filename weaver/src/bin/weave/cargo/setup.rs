//! All that is worked out before anything is woven.

use super::annex::Annex;
use super::choice::Choice;
use super::command_line::CommandLine;
use super::project::Project;
use super::review::Review;
use super::sharing::Sharing;
use super::state::{Stamp, hash};
use super::workspace::Workspace;
use crate::report::{Failure, Reporter};
use std::sync::Arc;
use weaver::Sources;
use weaver::rust::Package;

pub struct Setup {
    pub workspace: Workspace,
    pub project: Project,
    /// The aspects, with no crate yet.
    pub opened: Package,
    pub sharing: Sharing,
    pub host: String,
    pub targets: Vec<String>,
    annex_key: String,
}

impl Setup {
    pub fn new(
        workspace: Workspace,
        choice: Choice,
        line: &CommandLine,
        sources: &mut Sources,
    ) -> Result<Setup, Failure> {
        let (host, targets) = workspace.targets(line)?;
        let graph = workspace.graph(line, &targets, !choice.dependencies.is_empty())?;
        let project = Project::new(choice, graph, &workspace.lock_file())?;
        let opened = project.open(project.disk(), None, sources)?;
        let roots = Vec::from_iter(project.aspects.iter().map(|own| &own.root));
        let annex_key = hash(&(roots, project.may_share().then(|| Sharing::key(line))));
        let mut setup = Setup {
            workspace,
            project,
            opened,
            sharing: Sharing::default(),
            host,
            targets,
            annex_key,
        };
        if setup.project.may_share() {
            setup.sharing = setup.work_out_sharing(line)?;
            // The types of their advice may now be followed into their own dependencies.
            Arc::make_mut(&mut setup.project.graph).extend(&setup.sharing.graph);
            setup.opened = setup.project.open(setup.project.disk(), None, sources)?;
        }
        Ok(setup)
    }

    pub fn review<'a>(&'a self, deny_warnings: bool, reporter: &'a Reporter) -> Review<'a> {
        Review {
            project: &self.project,
            sharing: &self.sharing,
            root: &self.workspace.root,
            reporter,
            deny_warnings,
        }
    }

    pub fn annex(&self) -> Annex<'_> {
        Annex::new(self.annex_key.clone(), &self.workspace, &self.project, &self.opened)
    }

    fn work_out_sharing(&self, line: &CommandLine) -> Result<Sharing, Failure> {
        let Setup { workspace, project, .. } = self;
        let files =
            [workspace.lock_file(), workspace.root.join("Cargo.toml")].map(|own| Stamp::of(&own));
        let key = (&workspace.manifests, files, self.opened.compiled_once());
        let sharing = workspace.state.remember(&("sharing", &self.annex_key), &key, || {
            workspace.state.save()?;
            Sharing::work_out(&self.annex(), (workspace, &project.graph), line, &self.targets)
        })?;
        workspace.state.save().map(|()| sharing)
    }
}
