use std::time::Instant;
use weave_runtime::Site;

#[around(call("Mutex::lock"))]
fn wait<R>(site: &Site, proceed: impl FnOnce() -> R) -> R {
    let (start, guard) = (Instant::now(), proceed());
    eprintln!("{}:{} waited {:?}", site.file, site.line, start.elapsed());
    guard
}
