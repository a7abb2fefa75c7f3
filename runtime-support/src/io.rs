//! A program's buffered input and output.

use super::{Error, ErrorKind, Outcome, Place, Reader};
use std::cell::RefCell;
use std::fmt;
use std::io::{self, BufWriter, IsTerminal, Read, Write};

/// The input and output of one running program.
// It needs no `&mut`, so code that prints can still borrow the rest of the program's state.
pub struct Io<'a> {
    pub(super) input: RefCell<Reader<'a>>,
    output: RefCell<Output<'a>>,
}

struct Output<'a> {
    writer: BufWriter<Box<dyn Write + Send + 'a>>,
    mid_line: bool,
    is_flushed: bool,
    flush_each_line: bool,
}

impl<'a> Io<'a> {
    /// Reads from `input` and writes to `output`.
    pub fn new(input: impl Read + Send + 'a, output: impl Write + Send + 'a) -> Self {
        let writer = BufWriter::new(Box::new(output) as Box<dyn Write + Send>);
        let output = Output { writer, mid_line: false, is_flushed: true, flush_each_line: false };
        Io { input: RefCell::new(Reader::new(input)), output: RefCell::new(output) }
    }

    /// The process's standard streams. A terminal sees each line as soon as it is complete.
    pub fn standard() -> Self {
        let mut standard = Io::new(io::stdin(), io::stdout());
        standard.output.get_mut().flush_each_line = io::stdout().is_terminal();
        standard
    }
}

// Only generated code and the interpreters call these.
#[doc(hidden)]
impl Io<'_> {
    /// What `write!` and `writeln!` call.
    pub fn write_fmt(&self, text: fmt::Arguments<'_>) -> Outcome<()> {
        self.output.borrow_mut().write_fmt(text).map_err(write_error)
    }

    /// `print (a ^ b ^ ...)`, which flushes.
    pub fn print(&self, parts: &[&[u8]]) -> Outcome<()> {
        parts.iter().try_for_each(|part| self.write_bytes(part))?;
        self.flush()
    }

    #[inline]
    pub(super) fn write_bytes(&self, bytes: &[u8]) -> Outcome<()> {
        self.output.borrow_mut().write_all(bytes).map_err(write_error)
    }

    /// Ends the current line, unless it is empty.
    pub fn fresh_line(&self) -> Outcome<()> {
        if self.output.borrow().mid_line {
            writeln!(self)?;
        }
        Ok(())
    }

    /// The next integer of the input, or `BadInput`.
    pub fn read_int(&self, place: Place) -> Outcome<i64> {
        self.next_int()?.ok_or_else(|| Error::at(ErrorKind::BadInput, place))
    }

    /// The next word of the input, if there is one and it is an integer that fits.
    pub fn next_int(&self) -> Outcome<Option<i64>> {
        while self.take(is_space)?.is_some() {}
        let sign = if self.take(|byte| byte == b'-')?.is_some() { -1 } else { 1 };
        let mut number = None;
        while let Some(byte) = self.take(|byte| byte.is_ascii_digit())? {
            let shifted = number.unwrap_or(0_i64).checked_mul(10);
            number = shifted.and_then(|n| n.checked_add(sign * i64::from(byte - b'0')));
            if number.is_none() {
                return Ok(None);
            }
        }
        let word_goes_on = self.take(|byte| !is_space(byte))?.is_some();
        Ok(number.filter(|_| !word_goes_on))
    }

    /// Flushes the output of a program that ended with `outcome`. Its own error comes first.
    pub fn finish<T>(&self, outcome: Outcome<T>) -> Outcome<T> {
        let flushed = self.flush();
        outcome.and_then(|value| flushed.map(|()| value))
    }

    /// Hands over what has been written since the last flush, if anything.
    #[inline]
    pub fn flush(&self) -> Outcome<()> {
        let mut output = self.output.borrow_mut();
        match output.is_flushed {
            true => Ok(()),
            false => output.flush().map_err(write_error),
        }
    }

    /// Consumes the next byte if it is `wanted`.
    fn take(&self, wanted: impl Fn(u8) -> bool) -> Outcome<Option<u8>> {
        let mut input = self.input.borrow_mut();
        if input.ready().is_empty() {
            // The read may block, and whoever is to answer must see the prompt first.
            self.flush()?;
        }
        let next =
            input.peek(0).map_err(|cause| Error::system("read the program's input", cause))?;
        let byte = next.filter(|&byte| wanted(byte));
        input.skip(usize::from(byte.is_some()));
        Ok(byte)
    }
}

impl Write for Output<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.is_flushed = false;
        self.writer.write_all(bytes)?;
        self.mid_line = bytes.last().map_or(self.mid_line, |&last| last != b'\n');
        if self.flush_each_line && bytes.contains(&b'\n') {
            self.writer.flush()?;
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.writer.flush()?;
        self.is_flushed = true;
        Ok(())
    }
}

fn is_space(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t'..=b'\r')
}

fn write_error(cause: io::Error) -> Error {
    Error::system("write the program's output", cause)
}
