//! A program that is checked once, and then run with one client after another appended.

use super::surface::Surface;
use super::syntax::Declaration;
use super::tree::{Member, Modular, Signature};
use super::{check, interpret, parse_file};
use crate::check::{Binding, Checker, Environment};
use crate::lexer::TINYASPECT;
use crate::types::Fuel;
use weave_base::diagnostic::Diagnostic;
use weave_base::diagnostic::wording::{nearest, one_line};
use weave_base::limits;
use weave_base::machine::Machine;
use weave_base::source::{Sources, Span};
use weave_base::syntax;
use weave_runtime::Outcome;

/// Each client leaves its variables and types in the checker, so after this many it starts afresh.
const CLIENTS_TO_A_CHECKER: usize = 200;

/// Declarations that have been parsed.
pub struct Appendix(Vec<Declaration>);

impl Appendix {
    pub fn parse(text: &str) -> Result<Self, Diagnostic> {
        let mut errors = Vec::new();
        // It is in none of the sources, so like the library it has no place.
        let written = syntax::parse_file(Span::LIBRARY, text, &TINYASPECT, parse_file, &mut errors);
        written.map(Appendix).ok_or_else(|| errors.swap_remove(0))
    }
}

pub struct Subject<'a> {
    sources: &'a Sources,
    /// The path of the module that clients use.
    module: &'a str,
    checker: Checker,
    program: Modular,
    declared: Environment,
    clients: usize,
}

impl<'a> Subject<'a> {
    /// `sources` must be a program that has been accepted.
    pub fn new(sources: &'a Sources, module: &'a str) -> Self {
        let files = sources.files().iter().enumerate().filter_map(|(index, file)| {
            syntax::parse_file(index, file.code(), &TINYASPECT, parse_file, &mut Vec::new())
        });
        let written = Vec::from_iter(files.flatten());
        let (mut checker, program, declared) = check::check(&written, &mut Vec::new(), false);
        // A client sees the library and the module, and nothing else of the program.
        let root = module.split('.').next().unwrap_or_default();
        let visible = declared.values.get(root).map(|binding| (root.to_owned(), binding.clone()));
        checker.scopes.innermost().values.extend(visible);
        Subject { sources, module, checker, program, declared, clients: 0 }
    }

    /// The module's surface and place. Gives `Ok(Err(..))` past the limit on its size.
    pub fn surface(&self) -> Result<Result<(Surface, Span), Diagnostic>, String> {
        let mut names = self.module.split('.');
        let root = names.next().unwrap_or_default();
        let root_member = self.declaration(root).map(|(member, span)| (member.clone(), span));
        let found = names.fold(root_member, |outer, name| match &outer?.0 {
            Member::Module(signature) if let Signature::Structure(outer) = &**signature => {
                outer.members.get(name).cloned()
            }
            _ => None,
        });
        let Some((member @ Member::Module(_), span)) = found else {
            let is_module =
                |name: &&str| matches!(self.declaration(name), Some((Member::Module(_), _)));
            let modules = self.declared.values.keys().map(String::as_str).filter(is_module);
            let hint = nearest(root, modules).map(|near| format!("; did you mean `{near}`?"));
            return Err(format!(
                "no structure `{}`{}",
                one_line(self.module),
                hint.unwrap_or_default()
            ));
        };
        let surface = Surface::new(&member, &self.checker.tables.types, &Fuel::new());
        Ok(surface.map(|surface| (surface, span)).map_err(|_| {
            let message = format!("this has a signature of more than {} parts", limits::TYPE_SIZE);
            Diagnostic::error("limit", message, span).note("that is weave's limit for a comparison")
        }))
    }

    /// Where the program declares a value, pointcut or structure of this name at its top level.
    pub fn place_of(&self, name: &str) -> Option<Span> {
        self.declaration(name).map(|(_, span)| span)
    }

    pub fn declares_type(&self, name: &str) -> bool {
        self.declared.types.contains_key(name)
    }

    fn declaration(&self, name: &str) -> Option<(&Member, Span)> {
        let Binding::Member(variable, member) = self.declared.values.get(name)? else {
            return None;
        };
        Some((member, self.checker.tables.variables[*variable].span))
    }

    /// Runs the program and then `client`, unless that has a mistake.
    pub fn run(
        &mut self,
        client: &Appendix,
        machine: &mut Machine<'_>,
    ) -> Result<Outcome<()>, Diagnostic> {
        if self.clients == CLIENTS_TO_A_CHECKER {
            *self = Subject::new(self.sources, self.module);
        }
        self.clients += 1;

        let Subject { checker, program, .. } = self;
        checker.diagnostics.clear();
        checker.effort = 0;
        let (declarations, _) = checker.scoped(|checker| checker.tiny_declarations(&client.0));
        if let Some(error) = checker.diagnostics.drain(..).find(Diagnostic::is_error) {
            return Err(error);
        }

        let own = program.declarations.len();
        program.declarations.extend(declarations);
        program.paths.extend(checker.paths.drain());
        let outcome = interpret::run(program, &checker.tables, machine);
        program.declarations.truncate(own);
        Ok(outcome)
    }
}
