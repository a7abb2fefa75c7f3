use std::io;

#[around(call("std::fs::read") && cflow(execution("tests::a_broken_disk_is_reported")))]
fn no_disk(_proceed: impl FnOnce() -> io::Result<Vec<u8>>) -> io::Result<Vec<u8>> {
    Err(io::Error::other("no disk"))
}
