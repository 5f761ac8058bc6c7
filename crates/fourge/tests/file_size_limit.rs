//! The limit is the whole process's, so this test has a process to itself.

use std::process::Command;
use std::{env, fs};

use fourge::{Engine, ErrorKind, Language};

/// Set for the copy of this test that runs under the limit.
const IS_LIMITED: &str = "FOURGE_TEST_IS_LIMITED";

/// The signal that a write beyond the limit raises would kill the host.
#[test]
fn a_host_survives_the_limit_on_a_files_size() {
    if env::var_os(IS_LIMITED).is_none() {
        let folder = tempfile::tempdir().unwrap();
        let mut shell = Command::new("sh");
        shell.args(["-c", "ulimit -f 8 && exec \"$0\""]).arg(env::current_exe().unwrap());
        let outcome = shell.env(IS_LIMITED, "").current_dir(&folder).output().unwrap();
        assert!(outcome.status.success(), "{outcome:#?}");
        return assert_eq!(fs::read(folder.path().join("a")).unwrap(), b"");
    }
    let scripts = [
        (Language::Nuua, "use 'io'\nfun main() => write_file('a', 'x' * 100000)"),
        (Language::Nuua, "use 'io'\nfun main() => append_file('a', 'x' * 100000)"),
        (Language::Noja, "files.write(files.openFile('a', files.WRITE), buffer.new(100000));"),
    ];
    for (language, code) in scripts {
        let error = Engine::builder().sandbox(false).build().unwrap().run(language, "script", code, &[]).unwrap_err();
        assert!(error.kind() == ErrorKind::Runtime && error.message().contains("too large"), "{error:?}");
    }
}
