//! How much memory the machine has, or the control group that the process is in.

use std::fs;
use std::path::{Path, PathBuf};

pub(super) fn available_memory() -> usize {
    // SAFETY: `sysconf` only reads.
    let (pages, page_size) = unsafe { (libc::sysconf(libc::_SC_PHYS_PAGES), libc::sysconf(libc::_SC_PAGESIZE)) };
    let machine = usize::try_from(pages).map_or(usize::MAX, |pages| pages.saturating_mul(page_size as usize));
    cgroup_limit(Path::new("/")).map_or(machine, |limit| limit.min(machine))
}

/// The lowest limit of the process's control groups and their ancestors, in the file system at `root`.
fn cgroup_limit(root: &Path) -> Option<usize> {
    let read = |path: &Path| fs::read(path).map(|bytes| String::from_utf8_lossy(&bytes).into_owned()).ok();
    let memberships = read(&root.join("proc/self/cgroup")).unwrap_or_default();
    let mounts = read(&root.join("proc/self/mountinfo")).unwrap_or_default();
    let mounts = mounts.lines().filter_map(Mount::parse).chain(Mount::customary());
    let files = mounts.flat_map(|mount| mount.limit_files(&memberships));
    // A group with no limit says "max", which is no number.
    files.filter_map(|file| read(&root.join(file))?.trim().parse().ok()).min()
}

#[derive(Clone, Copy)]
enum Version {
    One,
    Two,
}

/// A hierarchy of control groups, or a part of one, that may limit memory.
struct Mount {
    version: Version,
    /// The group that appears at the mount point.
    group: PathBuf,
    /// Relative to the root of the file system.
    point: PathBuf,
}

impl Mount {
    /// A line is `ID PARENT DEVICE GROUP POINT ... - TYPE SOURCE OPTIONS`.
    fn parse(line: &str) -> Option<Mount> {
        let (mount, file_system) = line.split_once(" - ")?;
        let version = match file_system.split(' ').collect::<Vec<_>>()[..] {
            ["cgroup2", ..] => Version::Two,
            ["cgroup", _, options] if names_memory(options) => Version::One,
            _ => return None,
        };
        let mut paths = mount.split(' ').skip(3).map(|path| path.replace("\\040", " ").replace("\\134", "\\"));
        Some(Mount { version, group: paths.next()?.into(), point: paths.next()?.trim_start_matches('/').into() })
    }

    /// Where they usually are, for a process that cannot read its list of mounts.
    fn customary() -> [Mount; 2] {
        [(Version::One, "sys/fs/cgroup/memory"), (Version::Two, "sys/fs/cgroup")].map(|(version, point)| Mount {
            version,
            group: "/".into(),
            point: point.into(),
        })
    }

    /// A line of `memberships` is `ID:CONTROLLERS:GROUP`, and version 2 names no controllers.
    fn limit_files(&self, memberships: &str) -> Vec<PathBuf> {
        let (is_ours, file): (fn(&str) -> bool, _) = match self.version {
            Version::One => (names_memory, "memory.limit_in_bytes"),
            Version::Two => (str::is_empty, "memory.max"),
        };
        let mut groups = memberships.lines().filter_map(|line| line.split_once(':')?.1.split_once(':'));
        let group = groups.find(|(controllers, _)| is_ours(controllers)).map_or("", |(_, group)| group);
        // A container may be told the group's name on the host, and see only that group.
        let below_mount = Path::new(group).strip_prefix(&self.group).unwrap_or(Path::new(""));
        below_mount.ancestors().map(|group| self.point.join(group).join(file)).collect()
    }
}

fn names_memory(list: &str) -> bool {
    list.split(',').any(|name| name == "memory")
}

#[cfg(test)]
mod tests {
    use super::*;

    fn limit_with(memberships: &str, mounts: &str, files: &[(&str, &str)]) -> Option<usize> {
        let root = tempfile::tempdir().unwrap();
        for (path, text) in [("proc/self/cgroup", memberships), ("proc/self/mountinfo", mounts)].iter().chain(files) {
            let path = root.path().join(path);
            fs::create_dir_all(path.parent().unwrap()).unwrap();
            fs::write(path, format!("{text}\n")).unwrap();
        }
        cgroup_limit(root.path())
    }

    #[test]
    fn the_lowest_limit_among_the_ancestors_holds() {
        let mounts = "30 23 0:26 / /groups rw shared:4 - cgroup2 cgroup2 rw";
        let limits = |own, parent| {
            let files =
                [("groups/a/b/memory.max", own), ("groups/a/memory.max", parent), ("groups/c/memory.max", "100")];
            limit_with("0::/a/b", mounts, &files)
        };
        assert_eq!(limits("2000", "max"), Some(2000));
        assert_eq!(limits("max", "3000"), Some(3000));
        assert_eq!(limits("4000", "3000"), Some(3000));
        assert_eq!(limits("max", "max"), None);
    }

    #[test]
    fn version_one_goes_by_the_memory_controller() {
        let mounts =
            "33 32 0:30 / /cpu rw - cgroup cgroup rw,cpu\n36 32 0:33 / /my\\040memory rw - cgroup cgroup rw,memory";
        let files = [
            ("my memory/job/memory.limit_in_bytes", "5000"),
            ("my memory/other/memory.limit_in_bytes", "100"),
            ("my memory/memory.limit_in_bytes", "9223372036854771712"),
        ];
        assert_eq!(limit_with("5:cpu:/other\n4:memory:/job\n0::/", mounts, &files), Some(5000));
    }

    #[test]
    fn a_container_sees_only_its_own_part() {
        let mounts = "36 32 0:33 /docker/1f /sys/fs/cgroup/memory ro - cgroup cgroup rw,memory";
        let files = [
            ("sys/fs/cgroup/memory/memory.limit_in_bytes", "7000"),
            ("sys/fs/cgroup/memory/job/memory.limit_in_bytes", "6000"),
        ];
        assert_eq!(limit_with("4:memory:/docker/1f", mounts, &files), Some(7000));
        assert_eq!(limit_with("4:memory:/docker/1f/job", mounts, &files), Some(6000));
        assert_eq!(limit_with("", "", &files), Some(7000));
    }
}
