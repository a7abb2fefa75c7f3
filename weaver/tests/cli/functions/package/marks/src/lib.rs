use proc_macro::{Delimiter, TokenStream, TokenTree};

/// Fails unless the function's parameters are the tokens that it is given.
#[proc_macro_attribute]
pub fn parameters(expected: TokenStream, item: TokenStream) -> TokenStream {
    let squeezed = |tokens: TokenStream| tokens.to_string().replace(char::is_whitespace, "");
    let found = item.clone().into_iter().find_map(|token| match token {
        TokenTree::Group(list) if list.delimiter() == Delimiter::Parenthesis => Some(list.stream()),
        _ => None,
    });
    assert_eq!(found.map(squeezed), Some(squeezed(expected)));
    item
}
