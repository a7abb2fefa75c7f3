//! Making this process's file, and mapping areas of it into memory.

use crate::layout::{AREA_WORDS, EXTENSION, FOLDER};
use std::fs::File;
use std::io;
use std::path::Path;
use std::sync::atomic::AtomicU64;
use std::time::UNIX_EPOCH;

pub type Words = [AtomicU64; AREA_WORDS];

const AREA_BYTES: usize = size_of::<Words>();

/// There is none unless `weave` is waiting for it.
pub fn create() -> Option<io::Result<File>> {
    let folder = std::env::var_os(FOLDER)?;
    let name = format!("{}-{}.{EXTENSION}", std::process::id(), now());
    Some(
        File::create_new(Path::new(&folder).join(name)).and_then(|file| file.lock().map(|()| file)),
    )
}

/// Nanoseconds of a clock that other processes can read too.
pub fn now() -> u64 {
    UNIX_EPOCH.elapsed().map_or(0, |time| time.as_nanos() as u64)
}

/// Adds an area of zeros to the file. It stays mapped until the process ends.
pub fn add_area(file: &File) -> io::Result<&'static Words> {
    let offset = file.metadata()?.len();
    file.set_len(offset + AREA_BYTES as u64)?;
    let start = map(file, offset).ok_or_else(io::Error::last_os_error)?;
    // SAFETY: the mapping starts at a page, has the size of `Words`, and is never undone. Any bits are
    // a valid `AtomicU64`, and the only other process that opens the file reads it.
    Ok(unsafe { &*start.cast::<Words>() })
}

#[cfg(unix)]
fn map(file: &File, offset: u64) -> Option<*mut u8> {
    use std::os::fd::AsRawFd;
    const READ_AND_WRITE: i32 = 3;
    const SHARED: i32 = 1;
    unsafe extern "C" {
        #[cfg_attr(all(target_env = "gnu", target_pointer_width = "32"), link_name = "mmap64")]
        fn mmap(
            at: *mut u8,
            length: usize,
            access: i32,
            flags: i32,
            file: i32,
            offset: i64,
        ) -> *mut u8;
    }
    let (anywhere, offset) = (std::ptr::null_mut(), i64::try_from(offset).ok()?);
    // SAFETY: with no address given, no memory that is in use can be replaced.
    let start =
        unsafe { mmap(anywhere, AREA_BYTES, READ_AND_WRITE, SHARED, file.as_raw_fd(), offset) };
    (start.addr() != usize::MAX).then_some(start)
}

#[cfg(windows)]
fn map(file: &File, offset: u64) -> Option<*mut u8> {
    use std::os::windows::io::{AsRawHandle, RawHandle};
    use std::ptr::null;
    const READ_AND_WRITE: u32 = 4;
    const WRITE: u32 = 2;
    #[link(name = "kernel32")]
    unsafe extern "system" {
        fn CreateFileMappingW(
            file: RawHandle,
            security: *const u8,
            access: u32,
            high: u32,
            low: u32,
            name: *const u16,
        ) -> RawHandle;
        fn MapViewOfFile(
            mapping: RawHandle,
            access: u32,
            high: u32,
            low: u32,
            length: usize,
        ) -> *mut u8;
    }
    // SAFETY: the file is open, and each call answers a bad handle with null.
    let start = unsafe {
        let mapping =
            CreateFileMappingW(file.as_raw_handle(), null(), READ_AND_WRITE, 0, 0, null());
        MapViewOfFile(mapping, WRITE, (offset >> 32) as u32, offset as u32, AREA_BYTES)
    };
    (!start.is_null()).then_some(start)
}
