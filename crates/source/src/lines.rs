//! From byte offsets to lines and columns.

use std::iter;
use std::ops::Range;

/// Characters are counted ahead in blocks of this many bytes, so that a column on a huge line is cheap too.
const BLOCK: usize = 1024;

#[derive(Debug)]
pub(crate) struct LineTable {
    line_starts: Vec<u32>,
    chars_before_block: Vec<u32>,
}

impl LineTable {
    pub fn new(text: &str) -> Self {
        let line_starts = memchr::memchr_iter(b'\n', text.as_bytes()).map(|end| end as u32 + 1);
        let totals = text.as_bytes().chunks(BLOCK).scan(0, |total, block| {
            *total += count_chars(block) as u32;
            Some(*total)
        });
        Self {
            line_starts: iter::once(0).chain(line_starts).collect(),
            chars_before_block: iter::once(0).chain(totals).collect(),
        }
    }

    /// Both count from 1.
    pub fn line_column(&self, text: &str, offset: usize) -> (usize, usize) {
        let line = self.line_number(offset);
        let line_start = self.line_starts[line - 1] as usize;
        (line, self.chars_before(text, offset) - self.chars_before(text, line_start) + 1)
    }

    /// The line that holds `offset`, without its line end.
    pub fn line_around(&self, text: &str, offset: usize) -> Range<usize> {
        let line = self.line_number(offset);
        let end = self.line_starts.get(line).map_or(text.len(), |&next| next as usize - 1);
        self.line_starts[line - 1] as usize..end
    }

    fn line_number(&self, offset: usize) -> usize {
        self.line_starts.partition_point(|&start| start as usize <= offset)
    }

    fn chars_before(&self, text: &str, offset: usize) -> usize {
        let block = offset / BLOCK;
        self.chars_before_block[block] as usize + count_chars(&text.as_bytes()[block * BLOCK..offset])
    }
}

/// How many characters start in `bytes`, which may begin and end in the middle of one.
fn count_chars(bytes: &[u8]) -> usize {
    bytes.iter().filter(|&&byte| byte & 0b1100_0000 != 0b1000_0000).count()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn agrees_with_counting_from_the_start() {
        let text = format!("a\n\n\té🦀x\n{}\nend", "é€".repeat(BLOCK));
        let table = LineTable::new(&text);
        let (mut line, mut column) = (1, 1);
        for (offset, char) in text.char_indices().chain([(text.len(), ' ')]) {
            assert_eq!(table.line_column(&text, offset), (line, column));
            assert_eq!(Some(&text[table.line_around(&text, offset)]), text.split('\n').nth(line - 1));
            (line, column) = if char == '\n' { (line + 1, 1) } else { (line, column + 1) };
        }
    }
}
