//! What was decided at each site, in any language. Weavers write a [`Plan`], and both the comments
//! in generated code and `weave explain` come from it. Use it through `weave-weaver`.

// Only the other parts of weave read these items, and their names say what they are.
#![allow(missing_docs)]

mod explained;
mod guard;
mod listing;
mod site;
mod wildcard;

pub use explained::{Change, Explained};
pub use guard::{Connective, Guard, Question};
pub use listing::{Origin, Printed, SourceMap};
pub use site::*;
pub use wildcard::fits;
