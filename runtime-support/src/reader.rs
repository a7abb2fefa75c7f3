//! Buffered input that can look ahead by any number of bytes.

use std::io::{self, Read};

const CHUNK: usize = 8192;

/// A source of bytes, and those that have been read from it but not yet taken.
pub struct Reader<'a> {
    source: Box<dyn Read + Send + 'a>,
    buffer: Vec<u8>,
    taken: usize,
}

impl<'a> Reader<'a> {
    /// Nothing is read until it is asked for.
    pub fn new(source: impl Read + Send + 'a) -> Self {
        Reader { source: Box::new(source), buffer: Vec::new(), taken: 0 }
    }

    /// The bytes that can be had without waiting.
    #[inline]
    pub fn ready(&self) -> &[u8] {
        &self.buffer[self.taken..]
    }

    /// Passes over some of the bytes that are ready.
    #[inline]
    pub fn skip(&mut self, count: usize) {
        self.taken = (self.taken + count).min(self.buffer.len());
    }

    /// The byte this far ahead, unless the source ends before it.
    #[inline]
    pub fn peek(&mut self, ahead: usize) -> io::Result<Option<u8>> {
        while self.ready().len() <= ahead && self.read_more()? {}
        Ok(self.ready().get(ahead).copied())
    }

    #[cold]
    fn read_more(&mut self) -> io::Result<bool> {
        self.buffer.drain(..std::mem::take(&mut self.taken));
        let mut chunk = [0; CHUNK];
        loop {
            match self.source.read(&mut chunk) {
                Ok(count) => {
                    self.buffer.extend_from_slice(&chunk[..count]);
                    return Ok(count > 0);
                }
                Err(cause) if cause.kind() == io::ErrorKind::Interrupted => {}
                Err(cause) => return Err(cause),
            }
        }
    }
}
