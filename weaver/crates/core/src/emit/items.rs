//! The items of the generated module: the program's state, its entry point, and the order of the
//! rest.

use super::Emitter;
use super::print::Printer;
use super::runtime::words;
use super::types::is_copy;
use crate::ir::{ClassId, FunctionId, Header, TableId, Type};
use proc_macro2::{Ident, Literal, TokenStream};
use quote::quote;
use std::collections::BTreeMap;

impl Emitter<'_> {
    pub(super) fn items(&self, is_open: bool) -> TokenStream {
        // In source order, so that adding advice moves nothing.
        let mut functions: Vec<FunctionId> = self.program.functions.indices().collect();
        functions.sort_by_key(|&id| {
            let header = &self.program.functions[id].header;
            (id != self.program.main, header.span, header.full_name().len(), header.full_name())
        });
        let mut owned = BTreeMap::<Option<ClassId>, Vec<FunctionId>>::new();
        let mut modules = BTreeMap::<&str, Vec<FunctionId>>::new();
        for id in functions {
            match &self.program.functions[id].header {
                Header { module: Some(module), .. } => modules.entry(module).or_default().push(id),
                Header { owner, .. } => owned.entry(*owner).or_default().push(id),
            }
        }

        let mut items = vec![
            self.constants(),
            self.state(),
            self.flow(),
            self.thunk(),
            self.layers(),
            self.constructor(),
            self.start(),
        ];
        items.extend(owned[&None].iter().map(|&id| self.function(id)));
        items.extend(modules.into_iter().map(|(module, functions)| {
            let earlier = self.printer.count();
            let functions = self.spaced(functions.into_iter().map(|id| self.function(id)));
            let (name, gap) = (&self.names.modules[module], Printer::gap());
            let is_outer =
                |(word, is_member): (&str, bool)| !is_member && self.names.is_outermost(word);
            let imports = words(&self.printer.functions_since(earlier))
                .any(is_outer)
                .then(|| quote!(use super::*; #gap));
            quote!(mod #name { #imports #functions })
        }));
        items.push(self.aliases());
        items.extend(self.datatypes());
        items.extend(self.sketches());
        items.extend(self.traces());
        items.extend(self.program.tables.indices().flat_map(|table| self.entry(table)));
        for (class, name) in self.names.classes.iter_enumerated().skip(1) {
            items.extend(self.class(class));
            items.extend(owned.get(&Some(class)).map(|methods| {
                let methods = self.spaced(methods.iter().map(|&id| self.function(id)));
                quote!(impl #name { #methods })
            }));
        }
        if is_open {
            items.extend(self.host_items());
        }
        self.spaced(items)
    }

    /// The items that are not empty, with blank lines between them.
    pub(super) fn spaced(&self, items: impl IntoIterator<Item = TokenStream>) -> TokenStream {
        let items = items.into_iter().filter(|item| !item.is_empty());
        items
            .enumerate()
            .flat_map(|(index, item)| (index > 0).then(Printer::gap).into_iter().chain([item]))
            .collect()
    }

    /// The globals that are fields of the `Program`.
    fn fields(&self) -> (Vec<&Ident>, Vec<&Type>) {
        let variable = self.program.globals.iter_enumerated().filter(|(id, global)| {
            !self.program.constants.contains_key(id) && self.inventory.has_global(*id, &global.ty)
        });
        variable.map(|(id, global)| (&self.names.globals[id], &global.ty)).unzip()
    }

    /// They have a module of their own, so that no pattern can meet one.
    fn constants(&self) -> TokenStream {
        let constants = self.program.constants.iter().map(|(&global, &value)| {
            let name = &self.names.globals[global];
            let value = Literal::i64_unsuffixed(value);
            quote!(pub(super) const #name: i64 = #value;)
        });
        match self.program.constants.is_empty() {
            true => quote!(),
            false => quote!(mod constants { #(#constants)* }),
        }
    }

    /// The `Io` is boxed, so that no address within the `Program` escapes, and its fields can be
    /// registers.
    fn state(&self) -> TokenStream {
        let (globals, types) = self.fields();
        let types = types.into_iter().map(|ty| self.ty(ty));
        let (tables, entries): (Vec<_>, Vec<_>) =
            self.names.tables.iter().map(|table| (&table.field, &table.entry)).unzip();
        let layers = self.has_layer_tables().then(|| quote!(layers: rt::Layers<Layer>,));
        let signal = self.program.datatypes.exceptions.map(|exceptions| {
            let exception = &self.names.data[exceptions.data].name;
            quote!(signal: rt::Signal<#exception>,)
        });
        let system = self.analysis.has_system.then(|| quote!(system: rt::System,));
        let guards = self.guards();
        let (generic, host) = self
            .has_externs()
            .then(|| (quote!(, H: ?Sized = dyn Calls + 'io), quote!(host: H,)))
            .unzip();
        quote! { struct Program<'io #generic> {
                io: Box<rt::Io<'io>>, stack: rt::Stack, #layers #signal #system #(#globals: #types,)*
                #(#tables: rt::Table<#entries>,)* #guards
                #host
            }
        }
    }

    /// The fields that free what is left once those before them are dropped. Each is its own value.
    fn guards(&self) -> TokenStream {
        let has_cycles = !self.cycles.types.is_empty() || self.usage.is_on_cycle.contains(&true);
        let has_cells = |ty: &Type| {
            matches!(ty, Type::List(_)) && !self.is_frames(ty)
                || ty.data().is_some_and(|data| !self.layouts[data].boxed.is_empty())
        };
        let collector = has_cycles.then(|| quote!(collector: rt::Collector,));
        let pool = self.inventory.types.iter().any(has_cells).then(|| quote!(pool: rt::Pool,));
        quote!(#collector #pool)
    }

    /// The dynamic variables. Each rebinding makes a new `Flow`, which borrows what is not `Copy`.
    fn flow(&self) -> TokenStream {
        let (names, dynamics) = (&self.names.dynamics.raw, &self.program.dynamics);
        if dynamics.is_empty() {
            return quote!();
        }
        let types = dynamics.iter().map(|variable| {
            let ty = self.lasting_ty(&variable.ty);
            if is_copy(&variable.ty) { ty } else { quote!(&'t #ty) }
        });
        let borrows =
            dynamics.iter().any(|variable| !matches!(variable.ty, Type::Int | Type::Bool));
        let lifetime = borrows.then(|| quote!(<'t>));
        let comment = self.printer.comment("What is known of the join points under way.");
        quote!(#comment #[derive(Clone, Copy)] struct Flow #lifetime { #(#names: #types),* })
    }

    fn thunk(&self) -> TokenStream {
        if !self.analysis.has_thunks {
            return quote!();
        }
        let flow = (!self.program.dynamics.is_empty()).then(|| quote!(, &Flow));
        let changing = self.analysis.thunks_change_program.then(|| quote!(mut));
        quote!(type Thunk<'t, T> = &'t dyn Fn(&#changing Program #flow) -> Outcome<T>;)
    }

    fn entry(&self, table: TableId) -> [TokenStream; 2] {
        let (entry, kinds) = (&self.names.tables[table].entry, &self.names.tables[table].kinds);
        let receivers = self.program.tables[table]
            .kinds
            .iter()
            .map(|kind| self.ty(&Type::Object(kind.receiver)));
        let identity = quote! {
            impl rt::Identity for #entry {
                fn address(&self) -> *const () {
                    match self { #(Self::#kinds(receiver) => Rc::as_ptr(receiver).cast(),)* }
                }
            }
        };
        [quote!(#[derive(Clone)] enum #entry { #(#kinds(#receivers)),* }), identity]
    }

    fn constructor(&self) -> TokenStream {
        let (globals, types) = self.fields();
        let tables = self.names.tables.iter().map(|table| &table.field);
        let values = types.into_iter().map(|ty| self.default_value(ty));
        let layers = self.has_layer_tables().then(|| quote!(layers: sequences::table(),));
        let signal = self.program.datatypes.exceptions.map(|_| quote!(signal: rt::Signal::NONE,));
        let system = self.analysis.has_system.then(|| quote!(system: rt::System::default(),));
        let guards = self.guards();
        let [generic, parameter, host] =
            [quote!(, H), quote!(, host: H), quote!(host)].map(|tokens| self.if_hosted(tokens));
        quote! {
            impl<'io #generic> Program<'io #generic> {
                fn new(io: rt::Io<'io>, stack: rt::Stack #parameter) -> Self {
                    Program { io: Box::new(io), stack, #layers #signal #system
                        #(#globals: #values,)* #(#tables: rt::Table::default(),)* #guards #host
                    }
                }
            }
        }
    }

    fn start(&self) -> TokenStream {
        if self.has_externs() {
            return quote!();
        }
        let main = self.call_from_outside(self.program.main, Vec::new());
        let unhandled = self.unhandled(quote!(program));
        let stack_mib = Literal::usize_unsuffixed(self.analysis.stack_mib);
        let closing = self
            .analysis
            .has_system
            .then(|| quote!(let outcome = rt::concluded(program.system.finish(outcome));));
        quote! {
            pub(super) fn start(io: rt::Io) -> Outcome<()> {
                let run = |stack| {
                    let program = &mut Program::new(io, stack);
                    let outcome = #main;
                    #closing
                    program.io.finish(outcome) #unhandled
                };
                rt::on_deep_stack(#stack_mib, run)
            }
        }
    }
}
