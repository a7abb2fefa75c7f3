mod missing {
    weave_macros::include_woven!("double.apas", "missing.apas");
}

mod unknown_language {
    weave_macros::include_woven!("notes.txt");
}

mod no_file {
    weave_macros::include_woven!();
}

mod no_string {
    weave_macros::include_woven!(double);
}

fn main() {}
