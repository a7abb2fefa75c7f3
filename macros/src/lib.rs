//! Macros that weave a program into a Rust crate. The crate must also depend on `weave-runtime`.

use proc_macro2::{Span, TokenStream};
use quote::{quote, quote_spanned};
use std::path::PathBuf;
use std::sync::{Mutex, PoisonError};
use syn::parse::Parser;
use syn::punctuated::Punctuated;
use syn::{LitStr, Token};
use weaver::{Diagnostic, Language, Layout, Options, Sources};

/// Weaves the program in one or more files, whose paths start at the package's root.
///
/// It expands to the items that `weave build` writes, so give it a module of its own:
/// `mod sums { weave_macros::include_woven!("src/sums.apas", "src/profiler.apas"); }`. Then
/// `sums::run(input, output)` runs the program.
///
/// The program's warnings come through the `deprecated` lint.
#[proc_macro]
pub fn include_woven(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    let paths = Punctuated::<LitStr, Token![,]>::parse_terminated.parse(input);
    let expansion = paths.and_then(|paths| expand(&paths.into_iter().collect::<Vec<_>>()));
    expansion.unwrap_or_else(rejection).into()
}

fn expand(paths: &[LitStr]) -> syn::Result<TokenStream> {
    let span = paths.first().map_or_else(Span::call_site, LitStr::span);
    let names: Vec<String> = paths.iter().map(LitStr::value).collect();
    let language = Language::of_files(&names).map_err(|unknown| syn::Error::new(span, unknown))?;

    let root = PathBuf::from(std::env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default());
    let (mut sources, mut dependencies) = (Sources::new(), TokenStream::new());
    for (literal, name) in paths.iter().zip(&names) {
        let cannot_read =
            |cause| syn::Error::new(literal.span(), format!("cannot read `{name}`: {cause}"));
        let path = std::path::absolute(root.join(name)).map_err(cannot_read)?;
        sources.add(name, std::fs::read(&path).map_err(cannot_read)?);
        // This is how a macro tells Cargo to rebuild when the file changes.
        let path = path.to_string_lossy();
        dependencies.extend(quote!(
            const _: &[u8] = ::std::include_bytes!(#path);
        ));
    }

    let woven = off_thread(|| {
        let woven = weaver::weave(language, &sources, Options::default())?;
        Ok((woven.rust(Layout::Module)?, woven.warnings().to_vec()))
    });
    let items = match woven {
        Ok((rust, warnings)) => {
            let mut items: TokenStream = rust.parse()?;
            items.extend(
                warnings.iter().map(|diagnostic| warning(&message(diagnostic, &sources), span)),
            );
            items
        }
        Err(weaver::Error::Rejected(diagnostics)) => {
            let errors = diagnostics.iter().filter(|diagnostic| diagnostic.is_error());
            rejection(errors.map(|error| syn::Error::new(span, message(error, &sources))))
        }
        Err(other) => rejection(syn::Error::new(span, other)),
    };
    Ok(quote!(#dependencies #items))
}

/// The weaver builds tokens on a thread with a deep stack, where the compiler's own are unusable.
fn off_thread<T>(weave: impl FnOnce() -> T) -> T {
    static SWITCH: Mutex<()> = Mutex::new(());
    let _only_one = SWITCH.lock().unwrap_or_else(PoisonError::into_inner);
    proc_macro2::fallback::force();
    let result = weave();
    proc_macro2::fallback::unforce();
    result
}

/// A diagnostic without the leading `error[code]: `, which the compiler would repeat.
fn message(diagnostic: &Diagnostic, sources: &Sources) -> String {
    let rendered = diagnostic.render(sources, false);
    rendered.split_once(": ").map_or(&*rendered, |(_, message)| message).to_owned()
}

/// Stable Rust gives a macro no warnings of its own.
fn warning(message: &str, span: Span) -> TokenStream {
    let mention = quote_spanned!(span=> weave_warning);
    quote! {
        const _: () = {
            #[deprecated(note = #message)]
            const fn weave_warning() {}
            #mention()
        };
    }
}

/// The errors, and a `run` for the host's calls to find, so that they add no errors of their own.
fn rejection(errors: impl IntoIterator<Item = syn::Error>) -> TokenStream {
    let errors = errors.into_iter().map(syn::Error::into_compile_error);
    quote! {
        #(#errors)*
        #[allow(dead_code, missing_docs)]
        pub fn run(
            _: impl ::std::io::Read,
            _: impl ::std::io::Write,
        ) -> ::std::result::Result<(), ::weave_runtime::Error> {
            ::std::unreachable!()
        }
    }
}
