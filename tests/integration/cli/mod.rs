//! The commands, their options and their exit statuses.

use libtest_mimic::Trial;

use crate::folder_with;

/// Gives a module a `trials` function, with one trial for each of the functions named.
macro_rules! trials {
    ($($test:ident),* $(,)?) => {
        pub fn trials() -> Vec<libtest_mimic::Trial> {
            vec![$(super::trial(module_path!(), stringify!($test), $test)),*]
        }
    };
}

mod bench;
mod bench_reports;
#[cfg(target_os = "linux")]
mod build;
#[cfg(target_os = "linux")]
mod bundle;
#[cfg(target_os = "linux")]
mod c_functions;
mod check;
mod dump;
mod every_language;
mod files;
mod installing;
mod late_imports;
mod limits;
#[cfg(target_os = "linux")]
mod memory;
mod noja;
mod profile;
#[cfg(target_os = "linux")]
mod redirection;
#[cfg(target_os = "linux")]
mod repl;
#[cfg(target_os = "linux")]
mod resources;
#[cfg(target_os = "linux")]
mod restricted;
mod run;
mod sandbox;
mod speculation;
mod statistics;
#[cfg(target_os = "linux")]
mod streams;
#[cfg(target_os = "linux")]
mod terminal;
mod test;
mod text;
mod vectors;
#[cfg(target_os = "linux")]
mod writing;

const HELLO: &str = "fun main() => print \"hello\"\n";
const MISSPELT: &str = "fun main() {\n    total := 1\n    print totl\n}\n";
const FAILS: &str = "fun main() {\n    print \"before\"\n    print [1][1]\n}\n";

pub fn trials() -> Vec<Trial> {
    let modules = [
        bench::trials(),
        bench_reports::trials(),
        #[cfg(target_os = "linux")]
        build::trials(),
        #[cfg(target_os = "linux")]
        bundle::trials(),
        #[cfg(target_os = "linux")]
        c_functions::trials(),
        check::trials(),
        dump::trials(),
        every_language::trials(),
        files::trials(),
        installing::trials(),
        late_imports::trials(),
        limits::trials(),
        #[cfg(target_os = "linux")]
        memory::trials(),
        noja::trials(),
        profile::trials(),
        #[cfg(target_os = "linux")]
        redirection::trials(),
        #[cfg(target_os = "linux")]
        repl::trials(),
        #[cfg(target_os = "linux")]
        resources::trials(),
        #[cfg(target_os = "linux")]
        restricted::trials(),
        run::trials(),
        sandbox::trials(),
        speculation::trials(),
        statistics::trials(),
        #[cfg(target_os = "linux")]
        streams::trials(),
        #[cfg(target_os = "linux")]
        terminal::trials(),
        test::trials(),
        text::trials(),
        vectors::trials(),
        #[cfg(target_os = "linux")]
        writing::trials(),
    ];
    modules.into_iter().flatten().collect()
}

fn trial(module: &str, name: &str, test: fn()) -> Trial {
    Trial::test(format!("cli/{}/{name}", module.rsplit("::").next().unwrap()), move || {
        test();
        Ok(())
    })
}
