//! The flags, captures and tables that installed advice needs at run time.

use super::Pairs;
use super::routes::{Link, Route};
use crate::ir::*;
use crate::weaving::output::Output;

pub fn table_type(types: PairTypes) -> Type {
    Type::Ref(Type::Vector(Type::Data(types.body).into()).into())
}

impl Pairs<'_> {
    /// Adds just the state that the routes need.
    pub(super) fn allocate(&mut self, types: PairTypes, out: &mut Output<'_>) {
        let aspects = &self.unit.aspects;
        aspects.pairs.indices().for_each(|pair| self.allocate_tables(pair, types, out));
        for (id, function) in self.unit.program.functions.iter_enumerated() {
            function.body.walk_stage(|form, _| {
                let Unwoven::Entry(entry) = form else { return };
                for (link, doubt) in self.links(entry.pair, self.epochs.period(id)) {
                    self.allocate_link(link, doubt.is_some(), out);
                }
            });
        }
        let mut routed = self.routes.iter().flat_map(Route::advice);
        if routed.any(|advice| aspects.advice[advice].convention().takes_stack) {
            self.stack =
                Some(out.dynamics.push(Global { name: "stack".into(), ty: types.stack() }));
        }
    }

    fn allocate_tables(&mut self, id: PairId, types: PairTypes, out: &mut Output<'_>) {
        let pair = &self.unit.aspects.pairs[id];
        let times = self.routes[id].times();
        if !pair.is_local {
            let name = self.unit.aspects.signatures[pair.signature].name.replace('.', "_");
            for time in times {
                let table =
                    Global { name: format!("{}_{name}", time.name()), ty: table_type(types) };
                self.tables.insert((id, time), out.globals.push(table));
            }
        } else if let Some(made) = out.datatypes.data[types.pair].constructors.get_mut(&id.index())
        {
            // With no table to tell its pairs apart, it needs a cell for that alone.
            made.fields = match times.len() {
                0 => vec![Type::Ref(Type::Unit.into())],
                count => vec![table_type(types); count],
            };
        }
    }

    fn allocate_link(&mut self, link: Link, is_tested: bool, out: &mut Output<'_>) {
        let name = &self.unit.aspects.advice[link.advice].name;
        if is_tested {
            let flag = || out.globals.push(Global { name: format!("has_{name}"), ty: Type::Bool });
            self.flags.entry(link.deployment).or_insert_with(flag);
        }
        let captured = self.captured(link.advice).into_iter().map(|local| {
            out.globals.push(Global { name: format!("{name}_{}", local.name), ty: local.ty })
        });
        self.captures.entry(link.deployment).or_insert_with(|| captured.collect());
    }

    /// The parameters of some advice that hold what it has captured.
    pub(super) fn captured(&self, advice: AdviceId) -> Vec<Local> {
        let Unit { program, aspects, .. } = self.unit;
        let function = &program.functions[aspects.advice[advice].body];
        let constructor = &program.datatypes.data[self.types().body].constructors[&advice.index()];
        let parameters = &function.parameters[..constructor.fields.len()];
        parameters.iter().map(|&local| function.locals[local].clone()).collect()
    }

    pub(super) fn types(&self) -> PairTypes {
        self.unit.aspects.pair_types.expect("a program with pairs has their types")
    }
}
