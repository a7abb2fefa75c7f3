//! What Standard ML's library asks of the system: files, the clock and the environment.
//!
//! What the system refuses is an answer, such as `false`, of which the library makes an exception.
//! Only a failure of the program's own input or output ends the program.

use super::{Error, Io, List, Outcome, Reader, Str};
use std::cell::RefCell;
use std::collections::HashMap;
use std::env;
use std::ffi::{OsStr, OsString};
use std::fs::{self, OpenOptions};
use std::hash::{BuildHasher, RandomState};
use std::io::{self, BufWriter, Write};
use std::time::{Duration, Instant, SystemTime};

const STANDARD_INPUT: i64 = 0;
const STANDARD_OUTPUT: i64 = 1;

/// What `peek` gives in place of a byte.
const END: i64 = -1;
const FAILED: i64 = -2;

/// The streams of one running program, by their numbers.
pub struct System {
    streams: RefCell<Vec<Stream>>,
    /// Apart from the streams, since those are looked up for each character.
    names: RefCell<HashMap<i64, Str>>,
    last_failure: RefCell<Option<io::Error>>,
    start: Instant,
    /// The program's name and its arguments.
    pub command: Vec<OsString>,
}

enum Stream {
    /// The program's input or its output.
    Standard,
    Input(Box<Reader<'static>>),
    Output(Box<BufWriter<Box<dyn Write>>>),
    Closed,
}

impl Default for System {
    fn default() -> Self {
        let errors = BufWriter::with_capacity(0, Box::new(io::stderr()) as Box<dyn Write>);
        let names = (0..).zip(["stdIn", "stdOut", "stdErr"].map(Str::new));
        System {
            streams: vec![Stream::Standard, Stream::Standard, Stream::Output(errors.into())].into(),
            names: RefCell::new(names.collect()),
            last_failure: None.into(),
            start: Instant::now(),
            command: env::args_os().collect(),
        }
    }
}

// The library's declaration of each primitive says what it does.
#[allow(missing_docs)]
impl System {
    fn noted<T>(&self, result: io::Result<T>) -> Option<T> {
        result.map_err(|cause| self.last_failure.replace(Some(cause))).ok()
    }

    fn add(&self, stream: Stream, name: &Str) -> i64 {
        let mut streams = self.streams.borrow_mut();
        streams.push(stream);
        self.names.borrow_mut().insert(streams.len() as i64 - 1, name.clone());
        streams.len() as i64 - 1
    }

    /// A closed stream is as one that has ended.
    #[inline]
    fn reading<T>(&self, io: &Io, stream: i64, work: impl FnOnce(&mut Reader) -> T) -> T {
        match &mut self.streams.borrow_mut()[stream as usize] {
            Stream::Input(reader) => work(reader),
            Stream::Standard => work(&mut io.input.borrow_mut()),
            _ => work(&mut Reader::new(io::empty())),
        }
    }

    pub fn last_failure(&self) -> (Str, i64) {
        let cause = self.last_failure.take().unwrap_or_else(|| io::ErrorKind::Other.into());
        let message = cause.to_string();
        let words = message.split(" (os error").next().unwrap_or_default();
        (Str::copy(words), cause.raw_os_error().unwrap_or(0).into())
    }

    /// The modes are reading, writing and appending.
    pub fn open_file(&self, name: &Str, mode: i64) -> i64 {
        let mut options = OpenOptions::new();
        options.read(mode == 0).write(mode > 0).create(mode > 0);
        match self.noted(options.truncate(mode == 1).append(mode == 2).open(from_ml(name))) {
            None => -1,
            Some(file) if mode == 0 => self.add(Stream::Input(Reader::new(file).into()), name),
            Some(file) => {
                self.add(Stream::Output(BufWriter::new(Box::new(file) as Box<_>).into()), name)
            }
        }
    }

    pub fn open_text(&self, text: &Str) -> i64 {
        let reader = Reader::new(io::Cursor::new(text.to_vec()));
        self.add(Stream::Input(reader.into()), &Str::new("string"))
    }

    pub fn name_of(&self, stream: i64) -> Str {
        self.names.borrow()[&stream].clone()
    }

    pub fn is_open(&self, stream: i64) -> bool {
        !matches!(self.streams.borrow()[stream as usize], Stream::Closed)
    }

    #[inline]
    pub fn write(&self, io: &Io, stream: i64, bytes: &[u8]) -> Outcome<bool> {
        match &mut self.streams.borrow_mut()[stream as usize] {
            Stream::Standard => io.write_bytes(bytes).map(|()| true),
            Stream::Output(writer) => Ok(self.noted(writer.write_all(bytes)).is_some()),
            _ => Ok(false),
        }
    }

    #[inline]
    pub fn write_byte(&self, io: &Io, stream: i64, byte: u8) -> Outcome<bool> {
        self.write(io, stream, &[byte])
    }

    pub fn flush(&self, io: &Io, stream: i64) -> Outcome<bool> {
        match &mut self.streams.borrow_mut()[stream as usize] {
            Stream::Output(writer) => Ok(self.noted(writer.flush()).is_some()),
            _ if stream == STANDARD_OUTPUT => io.flush().map(|()| true),
            _ => Ok(true),
        }
    }

    pub fn close(&self, io: &Io, stream: i64) -> Outcome<bool> {
        let is_flushed = self.flush(io, stream)?;
        self.streams.borrow_mut()[stream as usize] = Stream::Closed;
        Ok(is_flushed)
    }

    #[inline]
    pub fn peek(&self, io: &Io, stream: i64, ahead: i64) -> Outcome<i64> {
        // The read may block, and whoever is to answer must see the prompt first.
        if stream == STANDARD_INPUT && self.ready(io, stream)? <= ahead {
            io.flush()?;
        }
        let found = self.noted(self.reading(io, stream, |reader| reader.peek(ahead as usize)));
        Ok(found.map_or(FAILED, |byte| byte.map_or(END, i64::from)))
    }

    pub fn ready(&self, io: &Io, stream: i64) -> Outcome<i64> {
        Ok(self.reading(io, stream, |reader| reader.ready().len() as i64))
    }

    #[inline]
    pub fn skip(&self, io: &Io, stream: i64, count: i64) -> Outcome<()> {
        self.reading(io, stream, |reader| reader.skip(count as usize));
        Ok(())
    }

    pub fn take(&self, io: &Io, stream: i64, most: i64, is_line: bool) -> Outcome<Str> {
        Ok(self.reading(io, stream, |reader| {
            let ready = &reader.ready()[..reader.ready().len().min(most as usize)];
            let line = is_line.then(|| ready.split_inclusive(|&byte| byte == b'\n').next());
            let piece = Str::Built(line.flatten().unwrap_or(ready).into());
            reader.skip(piece.len());
            piece
        }))
    }

    /// Flushes the files that the program has left open. Its own error comes first.
    pub fn finish<T>(&self, outcome: Outcome<T>) -> Outcome<T> {
        let mut flushed = Ok(());
        for stream in self.streams.borrow_mut().iter_mut() {
            if let Stream::Output(writer) = stream {
                flushed = flushed.and(writer.flush());
            }
        }
        match (outcome, flushed) {
            (Err(error), _) if error.exit_status() != Some(0) => Err(error),
            (_, Err(cause)) => Err(Error::system("write a file that the program left open", cause)),
            (outcome, Ok(())) => outcome,
        }
    }

    pub fn exit(&self, _: &Io, status: i64) -> Outcome<()> {
        Err(Error::exit(status as u8))
    }

    pub fn remove_file(&self, name: &Str) -> bool {
        self.noted(fs::remove_file(from_ml(name))).is_some()
    }

    pub fn current_directory(&self) -> Option<Str> {
        self.noted(env::current_dir()).map(|path| to_ml(path.as_os_str()))
    }

    /// The file is made at once, so that nothing else can take its name.
    pub fn temporary_file(&self) -> Option<Str> {
        let path = env::temp_dir().join(format!("ml-{:016x}", RandomState::new().hash_one(())));
        let mut options = OpenOptions::new();
        #[cfg(unix)]
        std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
        self.noted(options.write(true).create_new(true).open(&path))
            .map(|_| to_ml(path.as_os_str()))
    }

    pub fn environment(&self, name: &Str) -> Option<Str> {
        env::var_os(from_ml(name)).map(|value| to_ml(&value))
    }

    pub fn arguments(&self) -> List<Str> {
        List::copy(&self.command, |argument| to_ml(argument))
    }

    pub fn now(&self) -> i64 {
        nanoseconds(SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default())
    }

    pub fn elapsed(&self) -> i64 {
        nanoseconds(self.start.elapsed())
    }

    /// Rust's library cannot tell. Linux does, in hundredths of a second; elsewhere this is the clock.
    pub fn processor_time(&self) -> (i64, i64) {
        let from_linux = fs::read_to_string("/proc/self/stat").ok().and_then(|status| {
            let mut ticks = status.rsplit(") ").next()?.split(' ').skip(11).map(str::parse::<i64>);
            Some((ticks.next()?.ok()? * 10_000_000, ticks.next()?.ok()? * 10_000_000))
        });
        from_linux.unwrap_or_else(|| (self.elapsed(), 0))
    }
}

fn nanoseconds(duration: Duration) -> i64 {
    duration.as_nanos().try_into().unwrap_or(i64::MAX)
}

fn to_ml(text: &OsStr) -> Str {
    Str::Built(text.as_encoded_bytes().into())
}

fn from_ml(name: &Str) -> OsString {
    #[cfg(unix)]
    return std::os::unix::ffi::OsStringExt::from_vec(name.to_vec());
    #[cfg(not(unix))]
    name.text().into_owned().into()
}
