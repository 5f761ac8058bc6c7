//! How diagnostics look.

use fourge_source::{Diagnostic, Origin, SourceMap, Span, Style};

/// Adds a file, and gives the span of each of `parts` in it.
fn add<const N: usize>(sources: &mut SourceMap, path: &str, text: &str, parts: [&str; N]) -> [Span; N] {
    let file = sources.add_text(path.into(), Origin::User, text.into());
    parts.map(|part| {
        let start = file.start + text.rfind(part).unwrap() as u32;
        Span { start, end: start + part.len() as u32 }
    })
}

fn render_at(text: &str, part: &str) -> String {
    let mut sources = SourceMap::default();
    let [span] = add(&mut sources, "a.nu", text, [part]);
    Diagnostic::error(span, "wrong").render(&sources, Style::Plain)
}

#[test]
fn labels_and_a_hint() {
    let mut sources = SourceMap::default();
    let [other] = add(&mut sources, "lib.nu", "export fun f()\n", ["f()"]);
    let [left, right] = add(&mut sources, "a.nu", "\nleft + right\n", ["left", "right"]);
    let diagnostic = Diagnostic::error(right, "wrong").with_label(left, "near").with_label(other, "far");
    let expected = "\
error: wrong
 --> a.nu:2:8
  |
2 | left + right
  | ----   ^^^^^
  | |
  | near
  |
 ::: lib.nu:1:12
  |
1 | export fun f()
  |            --- far
  |
  = hint: mend it
";
    assert_eq!(diagnostic.with_hint("mend it").render(&sources, Style::Plain), expected);
}

#[test]
fn the_caret_follows_tabs_and_wide_characters() {
    let expected = "error: wrong\n --> a.nu:1:8\n  |\n1 |     'é日本' x\n  |             ^\n";
    assert_eq!(render_at("\t'é日本' x", "x"), expected);
}

#[test]
fn a_span_of_several_lines_shows_its_first() {
    assert_eq!(render_at("a 'b\nc'\n", "'b\nc'"), "error: wrong\n --> a.nu:1:3\n  |\n1 | a 'b\n  |   ^^\n");
}

#[test]
fn the_end_of_a_file_has_a_position() {
    for (text, position) in [("", "a.nu:1:1\n"), ("ab", "a.nu:1:3\n"), ("ab\n", "a.nu:2:1\n")] {
        let rendered = render_at(text, "");
        assert!(rendered.contains(position) && rendered.contains('^'), "{rendered}");
    }
}

#[test]
fn a_huge_line_is_trimmed_and_keeps_its_column() {
    let filler = "é, ".repeat(100_000);
    let rendered = render_at(&format!("{filler}oops{filler}"), "oops");
    let lines: Vec<_> = rendered.lines().collect();
    let column_of = |line: &str, part| line[..line.find(part).unwrap()].chars().count();
    assert_eq!(lines[1], " --> a.nu:1:300001");
    assert_eq!(column_of(lines[3], "oops"), column_of(lines[4], "^^^^"));
    assert!(rendered.len() < 600, "{rendered}");
}

#[test]
fn every_span_of_awkward_text_renders() {
    let mut sources = SourceMap::default();
    let text = format!("{}\u{a0}\t\u{301}日\u{1b}x{}🦀\n", "\u{3000}".repeat(90), "日".repeat(90));
    sources.add_text("a.nu".into(), Origin::User, text.clone());
    for start in (0..=text.len() as u32).step_by(2) {
        for len in [0, 3, 1000] {
            let span = Span { start, end: start + len };
            let rendered = Diagnostic::error(span, "wrong").render(&sources, Style::Plain);
            assert!(rendered.contains(&sources.position(span).to_string()) && !rendered.contains('\u{1b}'));
        }
    }
}

#[test]
fn colour_is_a_choice() {
    assert_eq!(Style::Plain.render_error("wrong", None), "error: wrong\n");
    assert!(Style::Colored.render_error("wrong", None).contains('\u{1b}'));
}

#[test]
fn a_guessed_encoding_warns_once_where_it_matters() {
    let mut sources = SourceMap::default();
    sources.add_bytes("a.nu".into(), b"ok\r\ncaf\xe9".to_vec()).unwrap();
    let [warning] = &sources.take_warnings()[..] else { panic!("expected one warning") };
    assert_eq!(sources.position(warning.span).to_string(), "a.nu:2:4");
    assert!(warning.render(&sources, Style::Plain).starts_with("warning: "));
    assert!(sources.take_warnings().is_empty());
}
