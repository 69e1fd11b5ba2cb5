//! How much memory the process uses, and how much the machine has.

use std::fs;

/// Assumed where the system does not say.
const USUAL_MEGABYTES: u64 = 8192;

pub(super) fn resident_bytes() -> u64 {
    memory_stats::memory_stats().map_or(0, |usage| usage.physical_mem as u64)
}

/// The least of the machine's memory, its container's limit and the address-space limit.
pub(crate) fn machine_megabytes() -> u64 {
    let number_after = |path: &str, key: &str| -> Option<u64> {
        let text = fs::read_to_string(path).ok()?;
        text.split_once(key)?.1.split_whitespace().next()?.parse().ok()
    };
    let installed = number_after("/proc/meminfo", "MemTotal:").map_or(USUAL_MEGABYTES, |kilobytes| kilobytes >> 10);
    let limits =
        [number_after("/sys/fs/cgroup/memory.max", ""), number_after("/proc/self/limits", "Max address space")];
    limits.into_iter().flatten().map(|bytes| bytes >> 20).fold(installed, u64::min)
}
