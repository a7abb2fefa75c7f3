//! What a host sees, besides `run`: a `Program` to call, handles to objects, and the trait `Host`.
//!
//! The public structs are declared in a module `host`, where their names meet none of the
//! program's. Their methods stand outside it, among the functions that they call.

mod crossing;
mod externs;
mod handles;

use super::Emitter;
use super::names::{Scope, sequence};
use super::print::doc;
use crate::ir::{Export, ExportedLayer, Op, Role, Type};
use crossing::Operand;
use proc_macro2::{Ident, TokenStream};
use quote::quote;
use weave_base::diagnostic::wording::code;

impl Emitter<'_> {
    pub(super) fn has_externs(&self) -> bool {
        !self.program.boundary.externs.is_empty()
    }

    fn has_handles(&self) -> bool {
        !self.names.host.handles.is_empty()
    }

    /// `tokens`, if the program needs a host.
    pub(super) fn if_hosted(&self, tokens: TokenStream) -> Option<TokenStream> {
        self.has_externs().then_some(tokens)
    }

    /// The result of a call from the host.
    fn fallible(&self, value: TokenStream) -> TokenStream {
        match self.has_externs() {
            true => quote!(Result<#value, rt::Failure<H::Error>>),
            false => quote!(Result<#value, rt::Error>),
        }
    }

    /// What stands beside `run`.
    pub(super) fn reexports(&self) -> TokenStream {
        let host = self.if_hosted(quote!(Host,));
        let handles = self.names.host.handles.values();
        quote! {
            #[allow(unused_imports)]
            pub use self::weave_program::{#host host::{Program #(, #handles)*}};
        }
    }

    pub(super) fn host_items(&self) -> Vec<TokenStream> {
        let bound = self.if_hosted(quote!(, H: Host + 'io));
        let argument = self.if_hosted(quote!(, H));
        let own = self.program.boundary.exports.iter().zip(&self.names.host.exports);
        let own = own
            .filter(|(export, _)| !matches!(export.role, Role::Constructor(_) | Role::Method(_)));
        let layers = self.program.boundary.layers.iter().zip(&self.names.host.layers);
        let methods = self
            .life_cycle()
            .into_iter()
            .chain(own.map(|(export, name)| self.exported(export, name)));
        let methods =
            self.spaced(methods.chain(layers.map(|(layer, name)| self.activation(layer, name))));

        let mut items = vec![
            self.public_structs(),
            quote!(impl<'io #bound> host::Program<'io #argument> { #methods }),
        ];
        items.push(quote! {
            impl<'io #bound> ::std::fmt::Debug for host::Program<'io #argument> {
                fn fmt(&self, f: &mut ::std::fmt::Formatter<'_>) -> ::std::fmt::Result {
                    f.debug_struct("Program").finish_non_exhaustive()
                }
            }
        });
        items.extend(self.handles());
        items.extend(self.externs());
        items
    }

    fn public_structs(&self) -> TokenStream {
        let bound = self.if_hosted(quote!(, H: super::Host + 'io));
        let link = self.if_hosted(quote!(, super::Link<H>));
        let owner = self.has_handles().then(|| quote!(pub(super) owner: super::rt::Owner,));
        let sequence = self.ty(&Type::Layers);
        let layers = self.follows_layers().then(|| quote!(pub(super) layers: super::#sequence,));
        let program = quote! {
            /// One instance of the program. It shares no state with any other, and outlives its errors.
            pub struct Program<'io #bound> {
                pub(super) state: super::Program<'io #link>,
                pub(super) stack_budget: usize,
                #owner #layers
            }
        };
        let structs = self.spaced([program].into_iter().chain(self.handle_structs()));
        quote!(pub(super) mod host { #structs })
    }

    fn life_cycle(&self) -> Vec<TokenStream> {
        let (host, passed) = (self.if_hosted(quote!(host: H,)), self.if_hosted(quote!(host,)));
        let streams = quote! {
            input: impl ::std::io::Read + Send + 'io, output: impl ::std::io::Write + Send + 'io
        };
        let (made, given) = (self.fallible(quote!(Self)), self.fallible(quote!(T)));
        let (new_owner, owner, shared) = match self.has_handles() {
            true => (
                quote!(let owner = rt::Owner::default();),
                quote!(owner,),
                quote!(owner: owner.clone()),
            ),
            false => Default::default(),
        };
        let link = self.if_hosted(quote!(, Link { host, relay: rt::Relay::default(), #shared }));
        let layers = self
            .program
            .layers
            .known
            .iter()
            .position(Vec::is_empty)
            .map(sequence)
            .map(|none| quote!(layers: sequences::#none,));
        let main = self.entry_from_outside(self.program.main, Vec::new());
        let unhandled = self.unhandled(quote!(self.state));
        let blame = self.if_hosted(quote!(.map_err(|error| self.state.host.relay.blame(error))));
        let closing = self
            .analysis
            .has_system
            .then(|| quote!(let outcome = self.state.system.finish(outcome);));
        let mut methods = vec![
            quote! {
                /// Makes an instance, which runs the program's declarations or its main body.
                pub fn new(#host #streams) -> #made {
                    Self::with_stack_budget(rt::STACK_BUDGET, #passed input, output)
                }
            },
            quote! {
                /// The same, where this and each later call may take `bytes` of the caller's stack, not 1 MiB.
                pub fn with_stack_budget(bytes: usize, #host #streams) -> #made {
                    #new_owner
                    let state = Program::new(rt::Io::new(input, output), rt::Stack::from_here(bytes) #link);
                    let mut instance = Self { state, stack_budget: bytes, #owner #layers };
                    instance.call_in(#main)?;
                    Ok(instance)
                }
            },
            quote! {
                /// Lets each later call take `bytes` of the caller's stack. Its thread needs 1 MiB beyond that.
                pub fn set_stack_budget(&mut self, bytes: usize) { self.stack_budget = bytes; }
            },
            quote! {
                fn call_in<T>(&mut self, call: impl FnOnce(&mut Program) -> Outcome<T>) -> #given {
                    self.state.stack = rt::Stack::from_here(self.stack_budget);
                    let outcome = call(&mut self.state);
                    #closing
                    self.state.io.finish(outcome) #unhandled #blame
                }
            },
        ];
        methods.extend(self.if_hosted(quote! {
            /// The host that the instance was made with.
            pub fn host(&self) -> &H { &self.state.host.host }
        }));
        methods.extend(self.if_hosted(quote! {
            /// The host, to change it.
            pub fn host_mut(&mut self) -> &mut H { &mut self.state.host.host }
        }));
        methods
    }

    /// A method of the `Program`, or else a function of a handle, which is lent the `Program`.
    fn exported(&self, export: &Export, name: &Ident) -> TokenStream {
        let mut scope = self.names.locals();
        let [this, layers, result] =
            ["this", "layers", "result"].map(|preferred| scope.fresh(preferred));
        let (generic, argument) = (self.if_hosted(quote!(H: Host)), self.if_hosted(quote!(, H)));
        let lent = quote!(program: &mut host::Program<'_ #argument>);
        let (mut steps, mut arguments) = (Vec::new(), Vec::new());
        let (instance, generic, first) = match export.role {
            Role::Constructor(_) => (quote!(program), generic, lent),
            Role::Method(_) => {
                steps.push(quote!(let #this = program.owner.admit(&self.handle)?;));
                arguments.push(quote!(#this));
                (quote!(program), generic, quote!(&self, #lent))
            }
            _ => (quote!(self), None, quote!(&mut self)),
        };
        let owner = quote!(#instance.owner);

        let mut parameters = vec![first];
        for (name, ty) in parameter_names(&export.prototype.parameters, &mut scope) {
            let Some(name) = name else {
                arguments.push(quote!(()));
                continue;
            };
            let (taken, operand) = self.parameter_from_host(&name, ty);
            parameters.push(quote!(#name: #taken));
            steps.extend(
                self.inward(&operand, ty, &owner).map(|converted| quote!(let #name = #converted;)),
            );
            arguments.push(quote!(#name));
        }
        let call = match export.op {
            Op::Call(entry) => {
                if self.program.functions[entry].parameter_types().any(|ty| *ty == Type::Layers) {
                    steps.push(quote!(let #layers = #instance.layers;));
                    arguments.push(quote!(#layers));
                }
                self.entry_from_outside(entry, arguments)
            }
            Op::Load(global) => {
                let global = &self.names.globals[global];
                quote!(|program| Ok(program.#global))
            }
            Op::Store(global) => {
                let global = &self.names.globals[global];
                quote!(|program| { program.#global = #(#arguments)*; Ok(()) })
            }
            _ => unreachable!("an export calls, loads or stores"),
        };
        let call = quote!(#instance.call_in(#call));
        let body = match self.outward(&Operand::value(&result), &export.prototype.result, &owner) {
            Some(converted) => quote!(let #result = #call?; Ok(#converted)),
            None => call,
        };

        let lifetime = export
            .prototype
            .parameters
            .iter()
            .any(|(_, ty)| ty.class().is_some())
            .then(|| quote!('h));
        let generics: Vec<_> = lifetime.into_iter().chain(generic).collect();
        let generics = (!generics.is_empty()).then(|| quote!(<#(#generics),*>));
        let about = self.about(export);
        let given = self.fallible(self.owned_type(&export.prototype.result));
        quote!(#about pub fn #name #generics (#(#parameters),*) -> #given { #(#steps)* #body })
    }

    fn about(&self, export: &Export) -> TokenStream {
        let (name, place) = (code(&export.name), code(&self.place(export.span)));
        doc(match export.role {
            Role::Read => format!("Reads the variable {name}, with its advice."),
            Role::Assignment => format!("Assigns to the variable {name}, with its advice."),
            Role::Constructor(_) => format!("Makes an object of the class {name} from its fields."),
            Role::Value => {
                format!("The value of {name}, which is exported at {place}.")
            }
            Role::Function | Role::Method(_) => {
                format!("Calls {name} with its advice. It is exported at {place}.")
            }
        })
    }

    fn activation(&self, exported: &ExportedLayer, name: &Ident) -> TokenStream {
        let steps = exported.steps.iter().map(|&(change, layer)| {
            let changed = self.changed(quote!(layers), change, layer, quote!(self.state));
            quote!(let layers = #changed;)
        });
        let about = doc(format!(
            "Runs `body` with the layer {} active, and all that it requires.",
            code(&exported.name)
        ));
        quote! {
            #about
            pub fn #name<T>(&mut self, body: impl FnOnce(&mut Self) -> T) -> T {
                let layers = self.layers;
                #(#steps)*
                rt::with_field(self, |instance| &mut instance.layers, layers, body)
            }
        }
    }
}

/// A parameter of type `unit` has no name, as the host neither gives nor takes it.
fn parameter_names<'p>(
    parameters: &'p [(String, Type)],
    scope: &mut Scope<'_>,
) -> Vec<(Option<Ident>, &'p Type)> {
    parameters
        .iter()
        .map(|(preferred, ty)| ((*ty != Type::Unit).then(|| scope.fresh(preferred)), ty))
        .collect()
}
