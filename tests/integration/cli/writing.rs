//! What `write_file` does to the file that it replaces.

use std::fs::{self, Permissions};
use std::os::unix::fs::{PermissionsExt, symlink};

use super::folder_with;
use crate::process::{fourge, fourge_after};
use crate::{entries, tiers};

trials![a_failed_write_leaves_the_good_file, permissions_and_links_survive];

/// Writes fail after some kilobytes, as on a full disk. The signal would end the process instead.
const SMALL_FILES_ONLY: &str = "trap '' XFSZ && ulimit -f 16";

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
