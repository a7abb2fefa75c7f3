//! Macros that weave a program into a Rust crate. The crate must also depend on `weave-runtime`.
//!
//! Each expands to the items that `weave build` writes, so give it a module of its own. That module
//! then has `run(input, output)`, and a `Program` to call if the program exports anything. The
//! program's warnings come through the `deprecated` lint.
//!
//! An inline macro takes the program as tokens. What Rust cannot lex, such as `x'`, `'text'` or
//! `#"a"`, needs the whole program as one raw string instead: `r#"..."#`.
//!
//! Switches come first in any of them, as inner attributes: `#![deny_residual]`,
//! `#![deny_warnings]`, `#![no_result]` and `#![no_static]` do what the flags of those names do.
//!
//! [`aspects!`] and [`macro@woven`] are of another kind: they put advice on ordinary Rust.
//!
//! The features `pascal`, `ml`, `objects` and `rust` each bring one family of macros. All are on by
//! default, and a crate builds sooner with only those that it uses.

#[cfg(feature = "rust")]
mod advice;
#[cfg(feature = "rust")]
mod compilation;
mod expand;
mod features;
mod files;
mod inline;

#[cfg(not(feature = "rust"))]
use features::advice;
use proc_macro::TokenStream;
use weave_base::Language;

/// Weaves the program in one or more files, whose paths start at the package's root.
///
/// `mod sums { weave_macros::include_woven!("src/sums.apas", "src/profiler.apas"); }`
#[proc_macro]
pub fn include_woven(input: TokenStream) -> TokenStream {
    files::expand(input.into()).unwrap_or_else(syn::Error::into_compile_error).into()
}

/// Weaves a program in Aspect Pascal.
///
/// ```
/// mod counter {
///     weave_macros::pascal! {
///         after setter and at(level) do changes := changes + 1;
///         level := 1
///     }
/// }
/// let mut counter = counter::Program::new(std::io::empty(), std::io::sink())?;
/// counter.set_level(5)?;
/// assert_eq!(counter.changes()?, 2);
/// # Ok::<(), weave_runtime::Error>(())
/// ```
#[proc_macro]
pub fn pascal(input: TokenStream) -> TokenStream {
    inline::expand(Language::Pascal, input)
}

/// Weaves a program in TinyAspect.
///
/// ```
/// mod sums {
///     weave_macros::tinyaspect! {
///         fun twice (n : int) = n * 2
///         around call(twice) n = if n < 0 then ~1 else proceed n;
///         export twice
///     }
/// }
/// let mut sums = sums::Program::new(std::io::empty(), std::io::sink())?;
/// assert_eq!((sums.twice(4)?, sums.twice(-4)?), (8, -1));
/// # Ok::<(), weave_runtime::Error>(())
/// ```
#[proc_macro]
pub fn tinyaspect(input: TokenStream) -> TokenStream {
    inline::expand(Language::TinyAspect, input)
}

/// Weaves a program in AspectML.
///
/// ```
/// mod greeting {
///     weave_macros::aspectml! {
///         fun[r,rw] greet name = "Hello, " ^ name
///         val _ = (advice after volatile <| [$greet] as _ (text) |> @ _ = text ^ "!") >> ();
///         export greet
///     }
/// }
/// let mut greeting = greeting::Program::new(std::io::empty(), std::io::sink())?;
/// assert_eq!(greeting.greet("world")?, "Hello, world!");
/// # Ok::<(), weave_runtime::Error>(())
/// ```
#[proc_macro]
pub fn aspectml(input: TokenStream) -> TokenStream {
    inline::expand(Language::AspectMl, input)
}

/// Weaves a program in Ptolemy.
///
/// ```
/// mod door {
///     weave_macros::ptolemy! {
///         void evtype Opened {}
///         class Door { void open() { event Opened {} } }
///         class Bell {
///             void ring(thunk void rest) { invoke(rest); print("ring") }
///             when Opened do ring;
///         }
///         export Door;
///         register(new Bell());
///     }
/// }
/// let mut program = door::Program::new(std::io::empty(), std::io::stdout())?;
/// door::Door::new(&mut program)?.open(&mut program)?;
/// # Ok::<(), weave_runtime::Error>(())
/// ```
#[proc_macro]
pub fn ptolemy(input: TokenStream) -> TokenStream {
    inline::expand(Language::Ptolemy, input)
}

/// Weaves a program in ContextFJ.
///
/// ```
/// mod shop {
///     weave_macros::contextfj! {
///         class Item { int cents; int price() { cents } }
///         layer Sale { class Item { int price() { proceed() / 2 } } }
///         export Item, Sale;
///     }
/// }
/// let mut shop = shop::Program::new(std::io::empty(), std::io::sink())?;
/// let item = shop::Item::new(&mut shop, 500)?;
/// assert_eq!(shop.with_sale(|shop| item.price(shop))?, 250);
/// # Ok::<(), weave_runtime::Error>(())
/// ```
#[proc_macro]
pub fn contextfj(input: TokenStream) -> TokenStream {
    inline::expand(Language::ContextFj, input)
}

/// Compiles aspect files into a crate of ordinary Rust. Write it once, at the crate's root, with
/// paths that start at the package's root: `weave_macros::aspects!("aspects.rs");`
///
/// Their advice applies to the items that are marked [`macro@woven`].
#[proc_macro]
pub fn aspects(input: TokenStream) -> TokenStream {
    advice::aspects(input.into()).unwrap_or_else(syn::Error::into_compile_error).into()
}

/// Weaves the advice of aspect files into a function, an `impl`, a trait or an inline module:
/// `#[woven("aspects.rs", path = "crate::bank")]`. The files must be among those of [`aspects!`].
///
/// `path` is that of the item's module, which a macro cannot see. It is needed only if a pointcut
/// depends on it.
#[proc_macro_attribute]
pub fn woven(arguments: TokenStream, item: TokenStream) -> TokenStream {
    // With the item left as it is, a mistake is not followed by others.
    advice::woven(arguments.into(), item.clone().into()).map_or_else(
        |error| TokenStream::from_iter([error.into_compile_error().into(), item]),
        Into::into,
    )
}

/// In an aspect file, marks advice that runs before the functions that its pointcut matches.
#[proc_macro_attribute]
pub fn before(pointcut: TokenStream, item: TokenStream) -> TokenStream {
    declare(pointcut, item)
}

/// In an aspect file, marks advice that runs before a function, and whose result is dropped when that
/// is left.
#[proc_macro_attribute]
pub fn during(pointcut: TokenStream, item: TokenStream) -> TokenStream {
    declare(pointcut, item)
}

/// In an aspect file, marks advice that runs in place of the functions that its pointcut matches.
#[proc_macro_attribute]
pub fn around(pointcut: TokenStream, item: TokenStream) -> TokenStream {
    declare(pointcut, item)
}

/// In an aspect file, marks advice that runs when the functions that its pointcut matches return.
#[proc_macro_attribute]
pub fn after(pointcut: TokenStream, item: TokenStream) -> TokenStream {
    declare(pointcut, item)
}

/// In an aspect file, marks advice that runs while a panic leaves a function that its pointcut matches.
#[proc_macro_attribute]
pub fn on_panic(pointcut: TokenStream, item: TokenStream) -> TokenStream {
    declare(pointcut, item)
}

/// In an aspect file, gives a pointcut a name: `#[pointcut(execution("crate::api::**"))] fn api() {}`.
#[proc_macro_attribute]
pub fn pointcut(_pointcut: TokenStream, _item: TokenStream) -> TokenStream {
    // The weaver reads the file itself, so the compiler needs nothing of this.
    TokenStream::new()
}

/// In an aspect, marks a `const` message as a rule: `weave cargo` fails the build with that message at
/// each join point that the pointcut matches.
#[proc_macro_attribute]
pub fn declare_error(_pointcut: TokenStream, item: TokenStream) -> TokenStream {
    rule(item)
}

/// In an aspect, marks a `const` message as a rule: `weave cargo` warns with that message at each join
/// point that the pointcut matches.
#[proc_macro_attribute]
pub fn declare_warning(_pointcut: TokenStream, item: TokenStream) -> TokenStream {
    rule(item)
}

/// Only the weaver reads a rule's message.
fn rule(item: TokenStream) -> TokenStream {
    TokenStream::from_iter([quote::quote!(#[allow(dead_code)]).into(), item])
}

fn declare(pointcut: TokenStream, item: TokenStream) -> TokenStream {
    advice::declare(pointcut.into(), item.into())
        .unwrap_or_else(syn::Error::into_compile_error)
        .into()
}
