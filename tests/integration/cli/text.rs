//! What scripts get from outside: text as people save it, the environment, and chance.

use std::io::{BufRead, BufReader, Write};

use super::folder_with;
use crate::process::{Outcome, fourge, run_with_stats};
use crate::tiers;

trials![
    encodings_and_line_ends_change_nothing,
    empty_text_has_no_lines,
    line_ends_and_characters_may_straddle_any_buffer,
    invalid_text_is_an_error_that_names_the_line,
    each_line_is_answered_before_the_next_is_typed,
    lines_that_were_read_do_not_pile_up,
    flush_keeps_the_two_outputs_in_order,
    the_environment_can_be_read,
    unseeded_runs_differ,
];

/// Each prints the lines of a text that is both standard input and `data.txt`, with a bar after each.
const READERS: [&str; 4] = [
    "while !at_end() => write(read_line() + '|')",
    "for line in read_lines('data.txt') => write(line + '|')",
    "write(replace(read_all(), '\\n', '|'))",
    "write(replace(read_file('data.txt'), '\\n', '|'))",
];

fn program(body: &str) -> String {
    format!("use 'io'\nuse 'string'\nuse 'random'\nfun main() {{\n{body}\n}}\n")
}

fn read_every_way(bytes: &[u8], check: impl Fn(Outcome)) {
    let folder = folder_with(&[("data.txt", bytes)]);
    for (reader, jit) in READERS.into_iter().flat_map(|reader| [(reader, "off"), (reader, "eager")]) {
        check(fourge(["--jit", jit, "-e", &program(reader)]).folder(&folder).stdin(bytes).run());
    }
}

fn ways_to_save(text: &str) -> [Vec<u8>; 6] {
    let marked = format!("\u{feff}{text}");
    let windows = marked.replace('\n', "\r\n");
    [
        text.into(),
        text.replace('\n', "\r\n").into(),
        windows.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        marked.into(),
        windows.into(),
    ]
}

fn encodings_and_line_ends_change_nothing() {
    for bytes in ways_to_save("café\n\n€ 🦀\n") {
        read_every_way(&bytes, |outcome| outcome.assert_prints("café||€ 🦀|"));
    }
}

fn empty_text_has_no_lines() {
    for bytes in ways_to_save("") {
        read_every_way(&bytes, |outcome| outcome.assert_prints(""));
    }
}

fn line_ends_and_characters_may_straddle_any_buffer() {
    let text = "a🦀\n".repeat(70_000) + &"é".repeat(100_000) + "\n";
    for bytes in &ways_to_save(&text)[1..3] {
        read_every_way(bytes, |outcome| assert!(outcome.stdout == text.replace('\n', "|"), "{}", outcome.stderr));
    }
}

fn invalid_text_is_an_error_that_names_the_line() {
    read_every_way(b"one\r\ntwo\ncaf\xe9\nfour\n", |outcome| {
        outcome.assert_fails(70, "UTF-8");
        outcome.assert_fails(70, "line 3");
    });
}

fn each_line_is_answered_before_the_next_is_typed() {
    let code = program("while !at_end() => print upper(read_line())");
    for flags in tiers::all() {
        let outcome = fourge([flags, &["-e", &code]].concat()).converse(|mut input, output| {
            let mut answers = BufReader::new(output).lines();
            for word in ["", "a", "few", "words"].repeat(5) {
                writeln!(input, "{word}").unwrap();
                assert_eq!(answers.next().unwrap().unwrap(), word.to_uppercase());
            }
        });
        outcome.assert_prints("");
    }
}

fn lines_that_were_read_do_not_pile_up() {
    let (folder, line) = (tempfile::tempdir().unwrap(), "x".repeat(99) + "\n");
    let code = program("total := 0\nwhile !at_end() => total += len(read_line())\nprint total");
    for jit in ["off", "eager"] {
        let peak = |lines: usize| {
            let (outcome, stats) = run_with_stats(folder.path(), &["--jit", jit, "-e", &code], &line.repeat(lines));
            outcome.assert_prints(&format!("{}\n", 99 * lines));
            stats["peak_heap_bytes"].as_u64().unwrap()
        };
        assert!(peak(800_000) < 2 * peak(200_000), "with --jit {jit}");
    }
}

fn flush_keeps_the_two_outputs_in_order() {
    let code = program("for i in 0..8 {\nwrite(i as string)\nflush()\nwrite_error('!')\n}");
    for flags in tiers::all() {
        fourge([flags, &["-e", &code]].concat()).interleaved().run().assert_prints("0!1!2!3!4!5!6!7!");
    }
}

fn the_environment_can_be_read() {
    let code = program("print [env('FOURGE_GREETING'), env('FOURGE_UNSET'), env(''), env('A=B'), env(chr(0))]");
    for flags in tiers::all() {
        let outcome = fourge([flags, &["-e", &code]].concat()).env("FOURGE_GREETING", "¡hola!").run();
        outcome.assert_prints("[¡hola!, , , , ]\n");
    }
}

fn unseeded_runs_differ() {
    let draw = || fourge(["-e", &program("print repr(random()) + ' ' + repr(random())")]).run();
    let (first, second) = (draw(), draw());
    assert!(first.status == 0 && second.status == 0 && first.stdout != second.stdout, "{first:#?}");
}
