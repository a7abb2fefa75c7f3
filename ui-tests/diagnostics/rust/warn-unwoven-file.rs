#[before(execution("crate::**"))]
fn trace() {}
// against
fn in_edition_2015(async: bool) {}
