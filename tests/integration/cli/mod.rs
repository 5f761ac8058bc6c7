//! The commands, their options and their exit statuses.

use std::fs;

use libtest_mimic::Trial;
use tempfile::TempDir;

/// Gives a module a `trials` function, with one trial for each of the functions named.
macro_rules! trials {
    ($($test:ident),* $(,)?) => {
        pub fn trials() -> Vec<libtest_mimic::Trial> {
            vec![$(super::trial(module_path!(), stringify!($test), $test)),*]
        }
    };
}

mod check;
mod dump;
mod files;
mod limits;
mod run;
mod statistics;
#[cfg(target_os = "linux")]
mod streams;

const HELLO: &str = "fun main() => print \"hello\"\n";
const MISSPELT: &str = "fun main() {\n    total := 1\n    print totl\n}\n";
const FAILS: &str = "fun main() {\n    print \"before\"\n    print [1][1]\n}\n";

pub fn trials() -> Vec<Trial> {
    let modules = [
        check::trials(),
        dump::trials(),
        files::trials(),
        limits::trials(),
        run::trials(),
        statistics::trials(),
        #[cfg(target_os = "linux")]
        streams::trials(),
    ];
    modules.into_iter().flatten().collect()
}

fn trial(module: &str, name: &str, test: fn()) -> Trial {
    Trial::test(format!("cli/{}/{name}", module.rsplit("::").next().unwrap()), move || {
        test();
        Ok(())
    })
}

/// A temporary folder with these names and contents in it.
fn folder_with<T: AsRef<[u8]>>(files: &[(&str, T)]) -> TempDir {
    let folder = TempDir::new().unwrap();
    for (name, contents) in files {
        let path = folder.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).and_then(|()| fs::write(path, contents)).unwrap();
    }
    folder
}
