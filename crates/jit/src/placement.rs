//! Where to start a function, so that its tight loops lie across as few cache lines as they can. Cranelift aligns no
//! loop, and one more line can make a short one half as slow again.

use std::ops::Range;

pub const CACHE_LINE: u32 = 64;
/// What the constants at the end of the code need.
pub const ALIGNMENT: u32 = 16;
/// A longer loop hardly notices one more line. Jumps back from cold blocks mostly span more than this, too.
const LONGEST_TIGHT_LOOP: u32 = 256;

/// How far into a cache line the function should start, given the offsets of its blocks and the jumps between them.
pub fn padding(block_starts: &[u32], edges: &[(u32, u32)]) -> u32 {
    let end_of = |block: u32| block_starts.get(block_starts.partition_point(|&start| start <= block)).copied();
    let mut loops: Vec<Range<u32>> =
        edges.iter().filter(|(from, to)| to <= from).filter_map(|&(from, to)| Some(to..end_of(from)?)).collect();
    loops.retain(|code| code.end - code.start <= LONGEST_TIGHT_LOOP);
    // The shortest loops are the innermost, and have the most to lose.
    let cost = |padding: u32| -> u32 {
        let lines = |code: &Range<u32>| (code.end + padding).div_ceil(CACHE_LINE) - (code.start + padding) / CACHE_LINE;
        loops.iter().map(|code| lines(code) * (LONGEST_TIGHT_LOOP / (code.end - code.start)).pow(2)).sum()
    };
    (0..CACHE_LINE).step_by(ALIGNMENT as usize).min_by_key(|&padding| cost(padding)).unwrap_or(0)
}

#[cfg(test)]
mod tests {
    use super::padding;

    #[test]
    fn a_short_loop_is_kept_within_one_line() {
        assert_eq!(padding(&[0, 50, 90], &[(0, 50), (50, 50), (50, 90)]), 16);
    }

    #[test]
    fn code_without_loops_starts_a_line() {
        assert_eq!(padding(&[0, 50, 90], &[(0, 50), (50, 90)]), 0);
    }
}
