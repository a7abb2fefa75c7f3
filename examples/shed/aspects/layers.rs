#[declare_error(call("std::fs::**") && within("crate::view::**"))]
const NO_FILES: &str = "the view must not touch files";
