#[before(public)]
fn count() {
    let _: u8 = "one";
}
