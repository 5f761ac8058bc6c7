//! Reading text as people save it: with or without a byte-order mark, in UTF-8 or marked UTF-16, with either line end.

use std::io::{self, Read};

use encoding_rs::{Decoder, DecoderResult, UTF_8};

use crate::streams::guarded;
use crate::{Alarm, Heap};

const CHUNK_SIZE: usize = 64 << 10;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Extent {
    /// Enough to tell whether the text has ended.
    Anything,
    Line,
    Everything,
}

pub(crate) enum ReadError {
    Io(io::Error),
    Malformed { line: usize, encoding: &'static str },
    TooLarge,
    Interrupted,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum State {
    Open,
    Ended,
    /// What follows the buffered text cannot be decoded.
    Malformed {
        /// Whether the bad line was the last that was read, as at a prompt. Reading can then go on after it.
        is_last_line: bool,
    },
}

/// Holds no more than a chunk beyond what it is asked for.
pub(crate) struct TextReader {
    source: Box<dyn Read>,
    decoder: Decoder,
    state: State,
    chunk: Vec<u8>,
    /// Decoded, with `\n` for each line end. What is before `taken` has been handed out.
    text: String,
    taken: usize,
    /// There is no line end from `taken` up to here.
    searched: usize,
    /// A `\r` at the end of a chunk waits to see whether `\n` follows.
    held_return: bool,
    lines_decoded: usize,
}

impl TextReader {
    pub fn new(source: Box<dyn Read>) -> TextReader {
        TextReader {
            source,
            decoder: UTF_8.new_decoder(),
            state: State::Open,
            chunk: Vec::new(),
            text: String::new(),
            taken: 0,
            searched: 0,
            held_return: false,
            lines_decoded: 0,
        }
    }

    /// A terminal has more to read after Ctrl-D.
    pub fn forget_end(&mut self) {
        if self.state == State::Ended {
            (self.decoder, self.state) = (UTF_8.new_decoder(), State::Open);
        }
    }

    pub fn is_empty(&self) -> bool {
        self.taken == self.text.len()
    }

    /// Whether that much is buffered, or else all that there is.
    pub fn has(&mut self, extent: Extent) -> bool {
        self.state == State::Ended
            || match extent {
                Extent::Anything => !self.is_empty(),
                Extent::Line => self.line_end() < self.text.len(),
                Extent::Everything => false,
            }
    }

    fn line_end(&mut self) -> usize {
        let rest = &self.text.as_bytes()[self.searched..];
        self.searched += memchr::memchr(b'\n', rest).unwrap_or(rest.len());
        self.searched
    }

    pub fn fill(&mut self, extent: Extent, heap: &mut Heap, alarm: &Alarm) -> Result<(), ReadError> {
        self.text.drain(..self.taken);
        self.searched -= std::mem::take(&mut self.taken);
        while !self.has(extent) {
            if let State::Malformed { is_last_line } = self.state {
                let error =
                    ReadError::Malformed { line: self.lines_decoded + 1, encoding: self.decoder.encoding().name() };
                if is_last_line {
                    self.skip_malformed_line();
                }
                return Err(error);
            }
            if self.text.len() > u32::MAX as usize || !heap.make_room_for(2 * self.text.len()) {
                return Err(ReadError::TooLarge);
            }
            if alarm.is_raised() {
                return Err(ReadError::Interrupted);
            }
            self.chunk.resize(CHUNK_SIZE, 0);
            match guarded(|| self.source.read(&mut self.chunk)) {
                Ok(count) => self.decode(count),
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => return Err(ReadError::Io(error)),
            }
        }
        Ok(())
    }

    fn skip_malformed_line(&mut self) {
        self.text.truncate(self.text.rfind('\n').map_or(0, |end| end + 1));
        self.searched = 0;
        self.lines_decoded += 1;
        self.decoder = UTF_8.new_decoder_without_bom_handling();
        self.state = State::Open;
    }

    /// Adds that many bytes of the chunk to the text. None is the end.
    fn decode(&mut self, count: usize) {
        let mut decoded = String::with_capacity(3 * count + 16);
        decoded.extend(std::mem::take(&mut self.held_return).then_some('\r'));
        let bytes = &self.chunk[..count];
        let (result, consumed) = self.decoder.decode_to_string_without_replacement(bytes, &mut decoded, count == 0);
        self.state = match result {
            DecoderResult::InputEmpty if count == 0 => State::Ended,
            DecoderResult::InputEmpty => State::Open,
            _ => {
                let line_end = memchr::memchr(b'\n', &bytes[consumed..]).map(|offset| consumed + offset + 1);
                State::Malformed { is_last_line: self.decoder.encoding() == UTF_8 && line_end == Some(count) }
            }
        };
        self.held_return = self.state == State::Open && decoded.ends_with('\r');
        decoded.truncate(decoded.len() - usize::from(self.held_return));
        if decoded.contains('\r') {
            decoded = decoded.replace("\r\n", "\n");
        }
        self.lines_decoded += memchr::memchr_iter(b'\n', decoded.as_bytes()).count();
        self.text.push_str(&decoded);
    }

    /// A line without its end, or all the buffered text.
    pub fn take(&mut self, extent: Extent) -> &str {
        let (start, end) = (self.taken, if extent == Extent::Line { self.line_end() } else { self.text.len() });
        self.taken = (end + 1).min(self.text.len());
        self.searched = self.taken;
        &self.text[start..end]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Gives one byte at a time, so that every mark, character and line end straddles two reads.
    struct Trickle(std::vec::IntoIter<u8>);

    impl Read for Trickle {
        fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
            Ok(self.0.next().map(|byte| buffer[0] = byte).map_or(0, |()| 1))
        }
    }

    fn lines(bytes: &[u8]) -> Vec<String> {
        let (mut reader, mut heap) =
            (TextReader::new(Box::new(Trickle(Vec::from(bytes).into_iter()))), Heap::new(false, None));
        let mut lines = Vec::new();
        loop {
            match reader.fill(Extent::Line, &mut heap, &Alarm::default()) {
                Ok(()) if reader.is_empty() => return lines,
                Ok(()) => lines.push(reader.take(Extent::Line).to_owned()),
                Err(ReadError::Malformed { line, .. }) => return [lines, vec![format!("bad line {line}")]].concat(),
                Err(_) => panic!("reading from memory cannot fail"),
            }
        }
    }

    #[test]
    fn marks_and_line_ends_may_straddle_reads() {
        assert_eq!(lines("\u{feff}é\r\n\r\na\rb\r".as_bytes()), ["é", "", "a\rb\r"]);
        assert_eq!(lines(b"\xff\xfea\0\r\0\n\0b\0"), ["a", "b"]);
    }

    #[test]
    fn the_lines_before_malformed_text_are_read() {
        assert_eq!(lines(b"one\ntw\xe9 o\nthree"), ["one", "bad line 2"]);
    }
}
