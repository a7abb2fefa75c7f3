// against
fn in_edition_2015(async: bool) {}
