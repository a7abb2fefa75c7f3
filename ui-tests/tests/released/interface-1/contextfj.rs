// Woven by weave 0.1.0 from contextfj.cfj. Do not edit.

/// Runs the whole program, on a stack of its own.
///
/// # Errors
/// The program's failure, or that of `input` or `output`. What it wrote is kept.
#[allow(dead_code)]
pub fn run(
    input: impl ::std::io::Read + ::std::marker::Send,
    output: impl ::std::io::Write + ::std::marker::Send,
) -> ::std::result::Result<(), ::weave_runtime::Error> {
    weave_program::start(::weave_runtime::Io::new(input, output))
}

#[allow(unused_imports)]
pub use self::weave_program::host::{Program, Item};

// The source's names and habits are kept as they are.
#[allow(dead_code, non_camel_case_types, non_snake_case, clippy::all)]
#[allow(unused_assignments, unused_comparisons, unused_imports)]
#[allow(bindings_with_variant_name, unused_mut, unused_variables)]
#[allow(unreachable_code, unreachable_patterns, unused_labels, unused_parens)]
mod weave_program {
    use ::std::{cell::Cell, rc::Rc};
    use ::weave_runtime::{self as rt, List, Outcome, Ref, Slot, Str, Text};

    const _: () = assert!(
        rt::INTERFACE == 1,
        "this was woven by weave 0.1.0, for another weave-runtime: weave it again, or use that version",
    );

    struct Program<'io> {
        io: Box<rt::Io<'io>>,
        stack: rt::Stack,
        layers: rt::Layers<Layer>,
    }

    #[derive(Clone, Copy, PartialEq, Eq, Hash)]
    enum Layer {
        Sale,
        Tax,
    }

    impl From<Layer> for usize {
        fn from(layer: Layer) -> usize {
            layer as usize
        }
    }

    mod sequences {
        use super::{Layer, rt};

        // []
        pub(super) const S0: rt::Sequence = rt::Sequence(0);

        pub(super) fn table() -> rt::Layers<Layer> {
            let refinements: &[&[Layer]] = &[&[Layer::Sale, Layer::Tax]];
            rt::Layers::new(2, refinements, &[&[]])
        }
    }

    impl<'io> Program<'io> {
        fn new(io: rt::Io<'io>, stack: rt::Stack) -> Self {
            Program {
                io: Box::new(io),
                stack,
                layers: sequences::table(),
            }
        }
    }

    pub(super) fn start(io: rt::Io) -> Outcome<()> {
        let run = |stack| {
            let program = &mut Program::new(io, stack);
            let outcome = Ok(main());
            program.io.finish(outcome)
        };
        rt::on_deep_stack(256, run)
    }

    #[inline]
    fn main() {}

    struct Item {
        cents: i64,
        gift: Option<Rc<Item>>,
    }

    impl rt::Instance for Item {
        fn unlink(&mut self, orphans: &mut rt::Orphans) {
            orphans.adopt(self.gift.take().map(rt::upcast));
        }
    }

    impl Drop for Item {
        fn drop(&mut self) {
            rt::release(self);
        }
    }

    impl Item {
        #[inline]
        fn price(this: &Rc<Item>) -> i64 {
            this.cents
        }

        // Calls the next `Item.price` in `lookup`. One is at contextfj.cfj:2:31.
        fn search_price(
            program: &Program,
            this: &Rc<Item>,
            lookup: rt::Sequence,
            position: i64,
        ) -> Outcome<i64> {
            program.stack.check("contextfj.cfj:2:31")?;
            match program.layers.next(lookup, position) {
                Some(Layer::Sale) => Item::price_in_sale(program, this, lookup),
                Some(Layer::Tax) => Item::price_in_tax(program, this, lookup),
                _ => Ok(Item::price(this)),
            }
        }

        // The partial method of `Sale`; declared at contextfj.cfj:2:31.
        fn price_in_sale(
            program: &Program,
            this: &Rc<Item>,
            lookup: rt::Sequence,
        ) -> Outcome<i64> {
            program.stack.check("contextfj.cfj:2:31")?;
            rt::div(
                Item::search_price(program, this, lookup, 1)?,
                2,
                "contextfj.cfj:2:51",
            )
        }

        // The partial method of `Tax`; declared at contextfj.cfj:3:30.
        fn price_in_tax(
            program: &Program,
            this: &Rc<Item>,
            lookup: rt::Sequence,
        ) -> Outcome<i64> {
            rt::add(
                Item::search_price(program, this, lookup, 2)?,
                10,
                "contextfj.cfj:3:50",
            )
        }

        // The host's way in, exported at contextfj.cfj:4:8.
        fn export_new(cents: i64, gift: Option<Rc<Item>>) -> Rc<Item> {
            Rc::new(Item { cents: cents, gift: gift })
        }

        // The host's way in, exported at contextfj.cfj:4:8.
        fn export_price_under_any(
            program: &Program,
            this: &Rc<Item>,
            layers: rt::Sequence,
        ) -> Outcome<i64> {
            // contextfj.cfj:4:8: advised call of `price`
            Item::search_price(program, this, layers, 0)
        }
    }

    pub(super) mod host {
        /// One instance of the program. It shares no state with any other, and outlives its errors.
        pub struct Program<'io> {
            pub(super) state: super::Program<'io>,
            pub(super) stack_budget: usize,
            pub(super) owner: super::rt::Owner,
            pub(super) layers: super::rt::Sequence,
        }

        /// An object of the class `Item`. Handles are equal if they are to the same object.
        #[derive(Clone, Debug, PartialEq, Eq, Hash)]
        pub struct Item {
            pub(super) handle: super::rt::Handle<super::Item>,
        }
    }

    impl<'io> host::Program<'io> {
        /// Makes an instance, which runs the program's declarations or its main body.
        pub fn new(
            input: impl ::std::io::Read + Send + 'io,
            output: impl ::std::io::Write + Send + 'io,
        ) -> Result<Self, rt::Error> {
            Self::with_stack_budget(rt::STACK_BUDGET, input, output)
        }

        /// The same, where this and each later call may take `bytes` of the caller's stack, not 1 MiB.
        pub fn with_stack_budget(
            bytes: usize,
            input: impl ::std::io::Read + Send + 'io,
            output: impl ::std::io::Write + Send + 'io,
        ) -> Result<Self, rt::Error> {
            let owner = rt::Owner::default();
            let state = Program::new(
                rt::Io::new(input, output),
                rt::Stack::from_here(bytes),
            );
            let mut instance = Self {
                state,
                stack_budget: bytes,
                owner,
                layers: sequences::S0,
            };
            instance.call_in(|program| Ok(main()))?;
            Ok(instance)
        }

        /// Lets each later call take `bytes` of the caller's stack. Its thread needs 1 MiB beyond that.
        pub fn set_stack_budget(&mut self, bytes: usize) {
            self.stack_budget = bytes;
        }

        fn call_in<T>(
            &mut self,
            call: impl FnOnce(&mut Program) -> Outcome<T>,
        ) -> Result<T, rt::Error> {
            self.state.stack = rt::Stack::from_here(self.stack_budget);
            let outcome = call(&mut self.state);
            self.state.io.finish(outcome)
        }

        /// Runs `body` with the layer `Sale` active, and all that it requires.
        pub fn with_sale<T>(&mut self, body: impl FnOnce(&mut Self) -> T) -> T {
            let layers = self.layers;
            let layers = self.state.layers.with(layers, Layer::Sale);
            rt::with_field(self, |instance| &mut instance.layers, layers, body)
        }

        /// Runs `body` with the layer `Tax` active, and all that it requires.
        pub fn with_tax<T>(&mut self, body: impl FnOnce(&mut Self) -> T) -> T {
            let layers = self.layers;
            let layers = self.state.layers.with(layers, Layer::Tax);
            rt::with_field(self, |instance| &mut instance.layers, layers, body)
        }
    }

    impl<'io> ::std::fmt::Debug for host::Program<'io> {
        fn fmt(&self, f: &mut ::std::fmt::Formatter<'_>) -> ::std::fmt::Result {
            f.debug_struct("Program").finish_non_exhaustive()
        }
    }

    impl host::Item {
        /// Makes an object of the class `Item` from its fields.
        pub fn new<'h>(
            program: &mut host::Program<'_>,
            cents: i64,
            gift: impl Into<Option<&'h host::Item>>,
        ) -> Result<host::Item, rt::Error> {
            let gift = gift
                .into()
                .map(|it| program.owner.admit(&it.handle))
                .transpose()?;
            let result = program.call_in(|program| Ok(Item::export_new(cents, gift)))?;
            Ok(host::Item {
                handle: program.owner.lend(result),
            })
        }

        /// Calls `Item.price` with its advice. It is exported at `contextfj.cfj:4:8`.
        pub fn price(&self, program: &mut host::Program<'_>) -> Result<i64, rt::Error> {
            let this = program.owner.admit(&self.handle)?;
            let layers = program.layers;
            program
                .call_in(|program| Item::export_price_under_any(program, &this, layers))
        }

        /// The field `cents`.
        pub fn cents(&self) -> i64 {
            self.handle.object.cents
        }

        /// The field `gift`.
        pub fn gift(&self) -> Option<host::Item> {
            self.handle
                .object
                .gift
                .clone()
                .map(|it| host::Item {
                    handle: self.handle.owner.lend(it),
                })
        }
    }
}
