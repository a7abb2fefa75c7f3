//! Records the changes to the stock that come through the API, and no others.

use weave_runtime::Site;

#[before(execution("crate::stock::Stock::*") && cflow(execution("crate::api::*")))]
fn audit(site: &Site, item: &str, amount: &u32) {
    println!("audit: {} {amount} {item}", site.name);
}
