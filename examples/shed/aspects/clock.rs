use std::time::{Duration, SystemTime, UNIX_EPOCH};

#[after(call("SystemTime::now"))]
fn day_100(result: &mut SystemTime) {
    *result = UNIX_EPOCH + Duration::from_secs(100 * 86_400)
}
