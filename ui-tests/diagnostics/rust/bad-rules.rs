#[declare_error(call("f") && cflow(execution("main")))]
const DYNAMIC: &str = "no";

#[declare_warning(within("crate::**"))]
const COMPUTED: &str = concat!("n", "o");

#[declare_error(call("f"))]
fn misplaced() {}

#[declare_eror(call("f"))]
const MISSPELT: &str = "no";
