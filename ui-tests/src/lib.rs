//! What users of weave see when they make a mistake. The cases are in `diagnostics/` and `macros/`.
