//! What `write_file` does to the file that it replaces.

use std::fs::{self, Permissions};
use std::os::unix::fs::{MetadataExt, PermissionsExt, symlink};

use rustix::fs::{XattrFlags, getxattr, setxattr};

use super::folder_with;
use crate::process::{executable, fourge, fourge_after};
use crate::{entries, tiers};

trials![
    a_failed_write_leaves_the_good_file,
    the_limit_on_a_files_size_is_an_error_everywhere,
    permissions_and_links_survive,
    hard_links_survive,
    extended_attributes_survive,
    a_file_of_the_kernel_can_be_written,
];

/// Writes fail after some kilobytes, as on a full disk.
const SMALL_FILES_ONLY: &str = "ulimit -f 8";

fn a_failed_write_leaves_the_good_file() {
    let code = "use 'io'\nfun main() => write_file('data.txt', 'new' * 1000000)";
    for flags in tiers::all() {
        let folder = folder_with(&[("data.txt", "good")]);
        let outcome = fourge_after(SMALL_FILES_ONLY, [flags, &["-e", code]].concat()).folder(&folder).run();
        outcome.assert_fails(70, "too large");
        assert!(outcome.stderr.lines().next().unwrap().contains("data.txt"), "{outcome:#?}");
        let file = folder.path().join("data.txt");
        assert_eq!(fs::read_to_string(&file).unwrap(), "good");
        assert_eq!(entries(folder.path()), [file]);
    }
}

fn permissions_and_links_survive() {
    let folder = folder_with(&[("data.txt", "old")]);
    let (file, link) = (folder.path().join("data.txt"), folder.path().join("link.txt"));
    fs::set_permissions(&file, Permissions::from_mode(0o640)).unwrap();
    symlink("data.txt", &link).unwrap();
    fourge(["-e", "use 'io'\nfun main() => write_file('link.txt', 'new')"]).folder(&folder).run().assert_prints("");
    assert!(link.is_symlink());
    assert_eq!(fs::read_to_string(&file).unwrap(), "new");
    assert_eq!(fs::metadata(&file).unwrap().permissions().mode() & 0o777, 0o640);
}

fn the_limit_on_a_files_size_is_an_error_everywhere() {
    let folder = folder_with(&[
        ("data.txt", "good"),
        ("write.nu", "use 'io'\nfun main() => write_file('data.txt', 'new' * 100000)"),
        ("new.nu", "use 'io'\nfun main() => write_file('new.txt', 'new' * 100000)"),
        ("append.nu", "use 'io'\nfun main() => append_file('data.txt', 'new' * 100000)"),
        ("append.noja", "files.write(files.openFile('data.txt', files.APPEND), buffer.new(100000));"),
        ("print.fur", "proc main :: -> { for { print(1) } }"),
    ]);
    fs::hard_link(folder.path().join("data.txt"), folder.path().join("link.txt")).unwrap();
    fourge(["build", "print.fur"]).folder(&folder).run().assert_prints("");
    let before = entries(folder.path());
    for command in ["write.nu", "new.nu", "append.nu", "append.noja", "print.fur", "build write.nu -o data.txt"] {
        fourge_after(SMALL_FILES_ONLY, command.split(' ')).folder(&folder).run().assert_fails(70, "too large");
    }
    let native = executable("sh").arguments(["-c", &format!("{SMALL_FILES_ONLY} && exec ./print")]);
    native.folder(&folder).run().assert_fails(70, "too large");
    assert_eq!(fs::read_to_string(folder.path().join("data.txt")).unwrap(), "good");
    assert_eq!(entries(folder.path()), before);
}

const WRITE_ARGUMENT: &str = "use 'io'\nfun main(argv: [string]) => write_file('data.txt', argv[2])";

fn hard_links_survive() {
    let folder = folder_with(&[("data.txt", "old")]);
    let link = folder.path().join("link.txt");
    fs::hard_link(folder.path().join("data.txt"), &link).unwrap();
    for text in ["longer than before", "short", "equal", "", "again"] {
        fourge(["-e", WRITE_ARGUMENT, text]).folder(&folder).run().assert_prints("");
        assert_eq!(fs::read_to_string(&link).unwrap(), text);
        assert_eq!(fs::metadata(&link).unwrap().nlink(), 2);
    }
}

fn extended_attributes_survive() {
    let folder = folder_with(&[("data.txt", "old")]);
    let file = folder.path().join("data.txt");
    if setxattr(&file, "user.colour", b"red", XattrFlags::empty()).is_err() {
        return eprintln!("skipped: this file system has no extended attributes");
    }
    let reader = fs::File::open(&file).unwrap();
    fourge(["-e", WRITE_ARGUMENT, "new"]).folder(&folder).run().assert_prints("");
    let mut value = [0; 3];
    getxattr(&file, "user.colour", &mut value).unwrap();
    assert_eq!((&value, &*fs::read_to_string(&file).unwrap()), (b"red", "new"));
    assert_eq!(std::io::read_to_string(reader).unwrap(), "old", "the file was not replaced atomically");
}

fn a_file_of_the_kernel_can_be_written() {
    let code =
        "use 'io'\nfun main() {\nwrite_file('/proc/self/comm', 'renamed')\nwrite(read_file('/proc/self/comm'))\n}";
    fourge(["-e", code]).run().assert_prints("renamed\n");
}
