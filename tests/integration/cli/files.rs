//! Source files as people save them, and files that are no source at all.

use std::fs::File;

use super::{HELLO, MISSPELT, folder_with};
use crate::process::fourge;

trials![
    encodings_and_line_ends_change_nothing,
    windows_1252_is_read_with_a_warning,
    paths_may_hold_spaces_and_accents,
    imports_may_be_absolute,
    what_cannot_be_read_gets_one_line,
];

const SCRIPT: &str = "use \"module\"\nfun main() {\n\tprint \"café\n€\" + word()  \n}\n";
const MODULE: &str = "export fun word(): string -> \"\nñ\"\n";

fn encodings_and_line_ends_change_nothing() {
    let ways_to_save: [fn(&str) -> Vec<u8>; 7] = [
        |text| text.trim_end().into(),
        |text| format!("#!/usr/bin/env fourge\n{text}").into(),
        |text| format!("\u{feff}{text}").into(),
        |text| text.replace('\n', "\r\n").into(),
        |text| text.replace('\n', "\r").into(),
        |text| format!("\u{feff}{text}").replace('\n', "\r\n").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        |text| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_be_bytes).collect(),
    ];
    for save in ways_to_save {
        let folder = folder_with(&[("a.nu", save(SCRIPT)), ("module.nu", save(MODULE))]);
        fourge(["a.nu"]).folder(&folder).run().assert_prints("café\n€\nñ\n");
    }
}

fn windows_1252_is_read_with_a_warning() {
    let module = b"export fun word(): string -> \"\xf1\x80\"\n";
    let folder = folder_with(&[("a.nu", SCRIPT.as_bytes()), ("module.nu", module)]);
    for (command, stdout) in [("run", "café\n€ñ€\n"), ("check", "")] {
        let outcome = fourge([command, "a.nu"]).folder(&folder).run();
        assert_eq!((outcome.status, &*outcome.stdout), (0, stdout));
        assert!(outcome.stderr.starts_with("warning: ") && outcome.stderr.contains("module.nu:1:31"), "{outcome:#?}");
    }
}

fn paths_may_hold_spaces_and_accents() {
    let folder = folder_with(&[("mes é/a b.nu", SCRIPT), ("mes é/module.nu", MODULE), ("mes é/ü.nu", MISSPELT)]);
    fourge(["mes é/a b.nu"]).folder(&folder).run().assert_prints("café\n€\nñ\n");
    fourge(["mes é/ü.nu"]).folder(&folder).run().assert_fails(65, "mes é/ü.nu:3:11");
}

fn imports_may_be_absolute() {
    let folder = folder_with(&[("module.nu", MODULE)]);
    let script = format!("use word from '{}'\nfun main() => print word()", folder.path().join("module").display());
    fourge(["-e", &script]).run().assert_prints("\nñ\n");
}

fn what_cannot_be_read_gets_one_line() {
    let folder = folder_with(&[("binary.nu", "\x7fELF\x02\x01\x01\0\0\0"), ("folder.nu/a.nu", HELLO)]);
    File::create(folder.path().join("huge.nu")).unwrap().set_len((64 << 20) + 1).unwrap();
    let cases =
        [("absent.nu", "absent.nu"), ("binary.nu", "binary file"), ("folder.nu", "a folder"), ("huge.nu", "64 MiB")];
    for (file, report_part) in cases {
        for command in [&["run"][..], &["check"], &["dump", "ast"]] {
            fourge([command, &[file]].concat()).folder(&folder).run().assert_refuses(66, report_part);
        }
        let importer = format!("use \"{file}\"\n{HELLO}");
        fourge(["-e", &importer]).folder(&folder).run().assert_fails(65, "<command line>:1:");
    }
}
