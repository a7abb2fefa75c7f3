//! The start of every check: the primitive types, and the library.

use super::*;
use crate::lexer;
use crate::parser::Parser;

impl Checker {
    /// Checks these files of the library, and gives their declarations.
    pub fn with_library(library: &[&str]) -> (Checker, Vec<Declaration>) {
        let tables = Tables {
            types: Types::new(),
            variables: Default::default(),
            constructors: Default::default(),
            externs: Default::default(),
            views: Default::default(),
        };
        let mut checker = Checker {
            dialect: Dialect::AspectMl,
            tables,
            scopes: Scopes::default(),
            diagnostics: Vec::new(),
            level: 0,
            unsettled: Vec::new(),
            large_literals: Vec::new(),
            opened_comparisons: Vec::new(),
            ref_patterns: HashMap::new(),
            without_equality: HashSet::new(),
            module: Some("basis".into()),
            is_in_library: true,
            is_oversized: false,
            paths: Paths::new(),
            effort: 0,
            is_over_budget: false,
            is_copying: false,
            mentioned: HashSet::new(),
            exported: Vec::new(),
            mentions: None,
        };
        checker.declare_primitive_types();
        let mut declarations = Vec::new();
        for text in library {
            let parser = Parser::new(Dialect::AspectMl);
            let written = weave_base::syntax::parse_file(
                Span::LIBRARY,
                text,
                &lexer::STANDARD,
                |input| parser.file(input, |input| parser.top_declaration(input)),
                &mut checker.diagnostics,
            );
            declarations.extend(checker.declarations(&written.unwrap_or_default()));
            checker.settle_overloading(true);
            if let Some(fault) = checker.diagnostics.first() {
                let place = text.get(fault.range().start..).and_then(|rest| rest.lines().next());
                panic!("the library is wrong at {place:?}: {}", fault.message());
            }
        }
        checker.effort = 0;
        (checker.module, checker.is_in_library) = (None, false);
        (checker, declarations)
    }

    fn declare_primitive_types(&mut self) {
        let span = Span::new(Span::LIBRARY, 0..0);
        let private =
            [("int32'", INT32), ("intInf'", INT_INF), ("word8'", WORD8), ("word32'", WORD32)];
        let public = [INT, STRING, CHAR, EXN, ADVICE, STACK, WORD, REAL, ARRAY, VECTOR]
            .map(|name| (self.tables.types.names[name].name.clone(), name));
        for (spelling, name) in
            private.map(|(own, name)| (own.into(), name)).into_iter().chain(public)
        {
            let element = [ARRAY, VECTOR].contains(&name).then(|| {
                self.tables.types.variable(GENERIC, VariableKind::Rigid("'a".into()), span)
            });
            let body = self.named(name, element.as_slice(), span);
            let meaning = Scheme { parameters: element.into_iter().collect(), body };
            self.scopes.innermost().types.insert(spelling, TypeBinding::abbreviation(meaning));
        }
    }
}
