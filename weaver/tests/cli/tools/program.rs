//! A program for the tools to watch. Its argument says what it does.

use shop::{leaf, nap, pause, ping, spin};
use std::alloc::{GlobalAlloc, Layout, System};
use std::task::{Context, Waker};

struct Heap;

unsafe impl GlobalAlloc for Heap {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        unsafe { System.alloc(layout) }
    }
    unsafe fn dealloc(&self, start: *mut u8, layout: Layout) {
        unsafe { System.dealloc(start, layout) }
    }
}

#[global_allocator]
static HEAP: Heap = Heap;

struct Farewell;

impl Drop for Farewell {
    fn drop(&mut self) {
        leaf(0);
    }
}

thread_local!(static FAREWELL: Farewell = const { Farewell });

trait Odd {
    fn odd(&self) {}
}

impl Odd for [&'static Vec<u8>; 2] {
    fn odd(&self) {
        spin(30)
    }
}

async fn serve(pauses: u32) {
    for _ in 0..pauses {
        pause().await;
    }
}

#[track_caller]
fn placed() -> Option<u32> {
    Some(std::panic::Location::caller().line()).filter(|_| true)?.checked_add(0)
}

fn fail(text: String) -> u8 {
    panic!("{}", text.len())
}

fn finish(status: i32) -> ! {
    std::process::exit(status)
}

fn main() {
    let mut context = Context::from_waker(Waker::noop());
    match &*std::env::args().nth(1).unwrap() {
        "count" => {
            let work = || {
                FAREWELL.with(|_| ());
                (0..1000).for_each(|n| _ = leaf(n))
            };
            for _ in 0..10 {
                [work; 2].map(std::thread::spawn).into_iter().for_each(|own| own.join().unwrap());
            }
            ping(5000, &|| ());
            assert_eq!(placed(), Some(line!()));
            let mut task = std::pin::pin!(serve(3));
            while task.as_mut().poll(&mut context).is_pending() {}
        }
        "time" => {
            ping(9, &|| spin(200));
            nap(100);
            let mut task = std::pin::pin!(serve(1));
            while task.as_mut().poll(&mut context).is_pending() {
                std::thread::sleep(std::time::Duration::from_millis(100));
            }
            [&*Box::leak(Box::default()); 2].odd();
        }
        "trace" => {
            leaf(1);
            let _ = Box::pin(serve(1)).as_mut().poll(&mut context);
            let _ = std::panic::catch_unwind(|| fail("a\n".repeat(40)));
            finish(0)
        }
        "exit" => finish(leaf(7) as i32),
        "panic" => _ = fail(leaf(7).to_string()),
        "abort" => _ = (leaf(7) == 7).then(|| std::process::abort()),
        _ => {
            println!("{}", leaf(7));
            nap(60_000)
        }
    }
}
