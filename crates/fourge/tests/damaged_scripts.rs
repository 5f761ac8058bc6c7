//! Damages the script tests at random, and holds each front end to the property that the fuzzer checks.

#[path = "../../../fuzz/property.rs"]
mod property;

use std::ops::Range;
use std::path::Path;
use std::{fs, panic};

use property::{FrontEnd, is_refused_or_verifies};

const CASES: u64 = 600;

/// SplitMix64, so that a seed gives the same case everywhere.
struct Random(u64);

impl Random {
    fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        ((mixed ^ (mixed >> 31)) % bound as u64) as usize
    }

    fn short_range(&mut self, length: usize) -> Range<usize> {
        let start = self.below(length);
        start..length.min(start + 1 + self.below(3))
    }
}

fn scripts_in(folder: &Path) -> Vec<String> {
    let mut paths: Vec<_> = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect();
    paths.retain(|path| path.extension().is_none_or(|extension| extension != "stderr"));
    paths.sort();
    let read = |path: &Path| Vec::from_iter(fs::read_to_string(path).ok().filter(|text| !text.is_empty()));
    paths.iter().flat_map(|path| if path.is_dir() { scripts_in(path) } else { read(path) }).collect()
}

fn lines(text: &str) -> Vec<&str> {
    text.split_inclusive('\n').collect()
}

/// Words and single other characters, each with the spaces after it.
fn tokens(text: &str) -> Vec<&str> {
    let in_word = |byte: u8| byte.is_ascii_alphanumeric() || byte == b'_' || !byte.is_ascii();
    let runs = text.as_bytes().chunk_by(|&left, &right| right == b' ' || in_word(left) && in_word(right));
    runs.map(|run| str::from_utf8(run).unwrap()).collect()
}

fn damaged(scripts: &[String], random: &mut Random) -> String {
    let split = [lines, tokens][random.below(2)];
    let mut pieces = split(&scripts[random.below(scripts.len())]);
    let donor = split(&scripts[random.below(scripts.len())]);
    for _ in 0..=random.below(3) {
        let (range, other) = (random.short_range(pieces.len()), random.below(pieces.len()));
        match random.below(4) {
            0 if range.len() < pieces.len() => drop(pieces.drain(range)),
            1 => pieces.swap(range.start, other),
            2 => drop(pieces.splice(range.clone(), pieces[range].repeat(2 + random.below(3)))),
            _ => drop(pieces.splice(range, donor[random.short_range(donor.len())].to_vec())),
        }
    }
    pieces.concat()
}

fn withstands_damage(language: &str, front_end: FrontEnd) {
    let scripts = scripts_in(&Path::new(env!("CARGO_MANIFEST_DIR")).join("../../tests/scripts").join(language));
    for seed in 0..CASES {
        let source = damaged(&scripts, &mut Random(seed));
        let held = panic::catch_unwind(|| is_refused_or_verifies(front_end, source.as_bytes()));
        assert!(held.is_ok(), "seed {seed} gave:\n{source}");
    }
}

#[test]
fn nuua() {
    withstands_damage("nuua", fourge_lang_nuua::compile);
}

#[test]
fn fur() {
    withstands_damage("fur", fourge_lang_fur::compile);
}

#[test]
fn newbie() {
    withstands_damage("newbie", fourge_lang_newbie::compile);
}

#[test]
fn noja() {
    withstands_damage("noja", fourge_lang_noja::compile);
}
