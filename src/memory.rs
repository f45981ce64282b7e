//! How much memory this process can take without being killed for it.

use std::path::Path;

/// What the process takes before it has read anything.
pub(crate) const PROCESS_BYTES: u64 = 6 << 20;

/// Nine tenths of what the machine, the process's control groups and its resource limits leave
/// free. `None` on a system without Linux's `/proc`.
pub(crate) fn allowance() -> Option<u64> {
    free_under(Path::new("/")).map(|free| free - free / 10)
}

fn free_under(root: &Path) -> Option<u64> {
    let machine = number(&root.join("proc/meminfo"), "MemAvailable:").map(|kib| kib << 10);
    // A table that doubles reserves address space that it does not yet use, and a thread has
    // reserved some 66 MiB.
    let resource_limits =
        [("Max address space", "VmSize:"), ("Max data size", "VmData:")].map(|(limit, usage)| {
            let taken = number(&root.join("proc/self/status"), usage).unwrap_or(0) << 10;
            number(&root.join("proc/self/limits"), limit)
                .map(|bytes| bytes.saturating_sub(taken) / 2)
        });
    let groups = std::fs::read_to_string(root.join("proc/self/cgroup")).unwrap_or_default();
    let groups = groups.lines().map(|line| free_in_group(&root.join("sys/fs/cgroup"), line));
    groups.chain(resource_limits).chain([machine]).flatten().min()
}

/// The least that is free in a group or above it, for a line `id:controllers:path`.
fn free_in_group(mount: &Path, line: &str) -> Option<u64> {
    let (controllers, group) = line.split_once(':')?.1.split_once(":/")?;
    let (mount, [limit, usage, cache]) = match controllers {
        "" => (mount.to_owned(), ["memory.max", "memory.current", "inactive_file "]),
        "memory" => (
            mount.join("memory"),
            ["memory.limit_in_bytes", "memory.usage_in_bytes", "total_inactive_file "],
        ),
        _ => return None,
    };
    let free = |group: &Path| {
        let folder = mount.join(group);
        // Version 1 writes "no limit" as nearly 2^63, and its statistics are slow to gather.
        let limit = number(&folder.join(limit), "").filter(|&bytes| bytes < 1 << 62)?;
        let usage = number(&folder.join(usage), "").unwrap_or(0);
        let reclaimable = number(&folder.join("memory.stat"), cache).unwrap_or(0);
        Some(limit.saturating_sub(usage.saturating_sub(reclaimable)))
    };
    Path::new(group).ancestors().filter_map(free).min()
}

/// The number after `key`, on the first line of a file that starts with it.
fn number(file: &Path, key: &str) -> Option<u64> {
    let text = std::fs::read_to_string(file).ok()?;
    text.lines().find_map(|line| line.strip_prefix(key))?.split_whitespace().next()?.parse().ok()
}

#[cfg(test)]
mod tests {
    use super::free_under;

    fn free_with(files: &[(&str, &str)]) -> Option<u64> {
        let root = tempfile::tempdir().unwrap();
        for (path, content) in files {
            let path = root.path().join(path);
            std::fs::create_dir_all(path.parent().unwrap()).unwrap();
            std::fs::write(path, content).unwrap();
        }
        free_under(root.path())
    }

    const MACHINE: (&str, &str) = ("proc/meminfo", "MemTotal: 9000 kB\nMemAvailable:  2000 kB\n");

    #[test]
    fn the_machine_and_the_resource_limits_count() {
        assert_eq!(free_with(&[]), None);
        assert_eq!(free_with(&[MACHINE]), Some(2000 << 10));
        let limits =
            "Max data size  unlimited  unlimited  bytes\nMax address space  800  900  bytes";
        assert_eq!(free_with(&[MACHINE, ("proc/self/limits", limits)]), Some(400));
        let limits = ("proc/self/limits", "Max address space  3072  3072  bytes");
        assert_eq!(free_with(&[limits, ("proc/self/status", "VmSize:  1 kB\n")]), Some(1024));
    }

    #[test]
    fn a_group_further_up_counts_less_its_cache() {
        let files = [
            MACHINE,
            ("proc/self/cgroup", "0::/pod/job\n"),
            ("sys/fs/cgroup/pod/job/memory.max", "max\n"),
            ("sys/fs/cgroup/pod/memory.max", "1000\n"),
            ("sys/fs/cgroup/pod/memory.current", "700\n"),
            ("sys/fs/cgroup/pod/memory.stat", "anon 500\ninactive_file 200\n"),
        ];
        assert_eq!(free_with(&files), Some(500));
    }

    #[test]
    fn a_container_sees_its_version_1_group_at_the_root() {
        let files = [
            MACHINE,
            ("proc/self/cgroup", "5:cpu:/\n4:memory:/docker/abc\n0::/\n"),
            ("sys/fs/cgroup/memory/memory.limit_in_bytes", "1000\n"),
            ("sys/fs/cgroup/memory/memory.usage_in_bytes", "100\n"),
        ];
        assert_eq!(free_with(&files), Some(900));
    }
}
