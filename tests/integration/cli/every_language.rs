//! What holds in all four languages: files as people save them, large functions, and a reader that leaves early.

use std::io::{BufRead, BufReader};

use super::folder_with;
use crate::process::{Outcome, fourge};

trials![
    the_way_of_saving_changes_nothing,
    windows_1252_is_read_with_a_warning,
    extensions_may_be_in_capitals,
    the_option_takes_each_name,
    pasted_characters_work_or_are_named,
    columns_count_characters,
    what_is_no_program_gets_one_line,
    piping_into_head_ends_quietly,
    functions_may_have_many_variables_and_constants,
];

struct Sample {
    name: &'static str,
    extension: &'static str,
    /// Prints "café €", then "señor" from the module if the language has modules.
    script: &'static str,
    module: &'static str,
    /// A program, with its statements in place of the `@`.
    frame: &'static str,
    assign: &'static str,
    print: &'static str,
    endless: &'static str,
}

const PRINTED: &str = "café €\nseñor\n";

const SAMPLES: [Sample; 4] = [
    Sample {
        name: "nuua",
        extension: "nu",
        script: "use \"module\"\n\nfun main() {\n    print \"café €\" // é\n    greet()\n}\n",
        module: "export fun greet() {\n    print \"señor\"\n}\n",
        frame: "fun main() {\n@\n}\n",
        assign: "NAME := @",
        print: "print @",
        endless: "while true => print 1",
    },
    Sample {
        name: "fur",
        extension: "fur",
        script: "import \"module\"\n\nproc main :: -> {\n    print(\"café €\") // é\n    greet()\n}\n",
        module: "proc greet :: -> {\n    print(\"señor\")\n}\n",
        frame: "proc main :: -> {\n@\n}\n",
        assign: "NAME := @",
        print: "print(@)",
        endless: "for true { print(1) }",
    },
    Sample {
        name: "newbie",
        extension: "n00b",
        script: "if true\n    print \"café €\" // é\n\n    if true\n        print \"señor\"\n",
        module: "",
        frame: "@\n",
        assign: "set NAME to @",
        print: "print @",
        endless: "while true\n    print 1",
    },
    Sample {
        name: "noja",
        extension: "noja",
        script: "if true: {\n    print(\"café €\n\"); # é\n}\nimport(\"module.noja\");\n",
        module: "if true: {\n    print(\"señor\\n\");\n}\n",
        frame: "@\n",
        assign: "NAME = @;",
        print: "print(@, \"\\n\");",
        endless: "while true: print(1, \"\\n\");",
    },
];

impl Sample {
    fn run_saved(&self, save: impl Fn(&str) -> Vec<u8>) -> Outcome {
        let [script, module] = ["a b", "module"].map(|name| format!("mes é/{name}.{}", self.extension));
        let folder = folder_with(&[(&script, save(self.script)), (&module, save(self.module))]);
        fourge([&script]).folder(&folder).run()
    }

    fn run_statements(&self, jit: &str, statements: &str) -> Outcome {
        fourge(["--jit", jit, "--lang", self.name, "-"]).stdin(&self.frame.replace('@', statements)).run()
    }
}

fn the_way_of_saving_changes_nothing() {
    let ways_to_save: [fn(&str) -> Vec<u8>; 12] = [
        |text| text.into(),
        |text| text.trim_end().into(),
        |text| text.replace("    ", "\t").into(),
        |text| text.replace('\n', " \t\n").replace("€ \t", "€").into(),
        |text| format!("#!/usr/bin/env fourge\n{text}").into(),
        |text| format!("\u{feff}#!/usr/bin/env fourge\r\n{text}").into(),
        |text| format!("\u{feff}{text}").into(),
        |text| text.replace('\n', "\r\n").into(),
        |text| text.replace('\n', "\r").into(),
        |text| text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        |text| format!("\u{feff}{text}").replace('\n', "\r\n").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        |text| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_be_bytes).collect(),
    ];
    for sample in &SAMPLES {
        ways_to_save.iter().for_each(|save| sample.run_saved(save).assert_prints(PRINTED));
    }
}

fn windows_1252_is_read_with_a_warning() {
    for sample in &SAMPLES {
        let outcome = sample.run_saved(|text| text.chars().map(|it| if it == '€' { 0x80 } else { it as u8 }).collect());
        let warnings = outcome.stderr.matches("read as Windows-1252").count();
        let files = if sample.module.is_empty() { 1 } else { 2 };
        assert_eq!((outcome.status, &*outcome.stdout, warnings), (0, PRINTED, files), "{outcome:#?}");
    }
}

fn extensions_may_be_in_capitals() {
    for sample in &SAMPLES {
        let capitals = sample.extension.to_uppercase();
        let (script, module) = (format!("a.{capitals}"), format!("module.{capitals}"));
        let spelt_out = sample.script.replace("module.noja", "module").replace("module", &module);
        for text in [sample.script, &spelt_out] {
            let folder = folder_with(&[(&script, text), (&module, sample.module)]);
            fourge([&script]).folder(&folder).run().assert_prints(PRINTED);
        }
    }
}

fn the_option_takes_each_name() {
    for sample in &SAMPLES {
        let folder = folder_with(&[("a.txt", sample.script), (&format!("module.{}", sample.extension), sample.module)]);
        for name in [sample.name, &sample.name.to_uppercase()] {
            fourge(["--lang", name, "a.txt"]).folder(&folder).run().assert_prints(PRINTED);
        }
    }
}

fn pasted_characters_work_or_are_named() {
    for sample in &SAMPLES {
        for (pasted, code) in [("\u{a0}1", "U+00A0"), ("“1”", "U+201C"), ("\u{200b}1", "U+200B")] {
            let outcome = sample.run_statements("off", &sample.print.replace('@', pasted));
            if outcome.status == 0 { outcome.assert_prints("1\n") } else { outcome.assert_fails(65, code) }
        }
    }
}

fn columns_count_characters() {
    for sample in &SAMPLES {
        let line = sample.print.replace('@', "\"é€\" § 1");
        let column = line.chars().position(|it| it == '§').unwrap() + 1;
        let outcome = sample.run_statements("off", &line);
        outcome.assert_fails(65, &format!(":{column}\n"));
        outcome.assert_fails(65, &format!("| {line}\n  | {:>column$}", "^"));
    }
}

fn what_is_no_program_gets_one_line() {
    let cases = [("", 65, "is empty"), ("\u{feff} \t\r\n\n", 65, "is empty"), ("\x7fELF\x02\x01\x01\0", 66, "binary")];
    for sample in &SAMPLES {
        let name = format!("a.{}", sample.extension);
        for command in ["run", "check"] {
            for (text, status, cause) in cases {
                fourge([command, &name])
                    .folder(folder_with(&[(&name, text)]).path())
                    .run()
                    .assert_refuses(status, cause);
            }
            let folder = folder_with(&[(&format!("{name}/a.txt"), sample.script)]);
            fourge([command, &name]).folder(&folder).run().assert_refuses(66, "a folder");
            fourge([command, &format!("{name}/a.txt")]).folder(&folder).run().assert_refuses(2, "--lang");
        }
    }
}

fn piping_into_head_ends_quietly() {
    for sample in &SAMPLES {
        for jit in ["off", "eager", "auto"] {
            let code = sample.frame.replace('@', sample.endless);
            let outcome = fourge(["--jit", jit, "--lang", sample.name, "-e", &code]).converse(|_, output| {
                assert_eq!(BufReader::new(output).lines().next().unwrap().unwrap(), "1");
            });
            outcome.assert_prints("");
        }
    }
}

/// More than one byte can number of the variables, and more than two can of the constants.
fn functions_may_have_many_variables_and_constants() {
    const BASE: u64 = 1 << 40;
    for sample in &SAMPLES {
        let assign = |name: &str, value: &str| sample.assign.replace("NAME", name).replace('@', value) + "\n";
        let names: Vec<_> = (0..300).map(|n| format!("v{n}")).collect();
        let constants: Vec<_> = (0..66_000).map(|n| (BASE + n).to_string()).collect();
        let literal = format!("[{}]", constants.join(", "));
        let mut statements = assign("items", &literal);
        statements.extend(names.iter().zip(65_700..).map(|(name, index)| assign(name, &format!("items[{index}]"))));
        statements += &sample.print.replace('@', &names.join(" + "));
        let total: u64 = (65_700..66_000).map(|n| BASE + n).sum();
        for jit in ["off", "eager"] {
            sample.run_statements(jit, &statements).assert_prints(&format!("{total}\n"));
        }
    }
}
