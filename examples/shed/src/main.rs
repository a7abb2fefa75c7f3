//! A shed that lends tools to its members.

use std::sync::Mutex;
use std::time::{Duration, SystemTime, UNIX_EPOCH};
use std::{fs, io, thread};

mod members {
    pub fn log_in(name: &str, password: &str) -> bool {
        password.len() > name.len()
    }
}

mod fees {
    /// In cents. Each day costs what the two before it did.
    pub fn after(days: u32) -> u32 {
        if is_first(days) { 10 } else { after(days - 1) + after(days - 2) }
    }

    fn is_first(days: u32) -> bool {
        days < 2
    }
}

mod view {
    pub fn receipt(tool: &str, due: u64) -> String {
        let footer = std::fs::read_to_string("footer.txt").unwrap_or_default();
        format!("{tool}, due on day {due}{footer}")
    }
}

fn stock() -> io::Result<usize> {
    Ok(fs::read(file!())?.len())
}

fn due_day() -> u64 {
    let today = SystemTime::now().duration_since(UNIX_EPOCH).unwrap_or_default();
    today.as_secs() / 86_400 + 14
}

fn main() {
    let (ladder, saw) = (Mutex::new(()), Mutex::new(()));
    let in_use = ladder.lock();
    thread::scope(|scope| {
        scope.spawn(|| {
            drop(saw.lock());
            drop(ladder.lock());
        });
        thread::sleep(Duration::from_millis(200));
        drop(in_use);
    });
    if members::log_in("ada", "hunter2") && stock().is_ok() {
        println!("{}; {} cents if late", view::receipt("saw", due_day()), fees::after(4));
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_stock_is_read() {
        assert!(super::stock().is_ok());
    }

    #[test]
    #[ignore = "needs the advice of aspects/fault.rs"]
    fn a_broken_disk_is_reported() {
        assert_eq!(super::stock().unwrap_err().to_string(), "no disk");
    }
}
