//! The limits of the process.

/// How many of the `wanted` hashing threads there is room for. That may be none.
///
/// To start threads until one is refused would leave no memory for those that did start.
pub fn room_for_threads(wanted: usize) -> usize {
    const OTHER_MEMORY: u64 = 16 << 20;
    const MEMORY_EACH: u64 = 2 << 20;
    /// For the reporter, and for the two threads that may be reading lists and folders.
    const OTHER_DESCRIPTORS: usize = 10;
    /// For a file, and its folder.
    const DESCRIPTORS_EACH: usize = 2;

    let [address_space, data, descriptors] =
        [libc::RLIMIT_AS, libc::RLIMIT_DATA, libc::RLIMIT_NOFILE].map(|resource| {
            let mut limit = libc::rlimit { rlim_cur: libc::RLIM_INFINITY, rlim_max: 0 };
            // SAFETY: the pointer is to an `rlimit` that lives through the call.
            unsafe { libc::getrlimit(resource, &mut limit) };
            #[allow(clippy::unnecessary_cast, reason = "the type differs between systems")]
            (limit.rlim_cur != libc::RLIM_INFINITY).then_some(limit.rlim_cur as u64)
        });
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    if address_space.is_some() {
        // Or glibc would reserve 64 MiB of addresses for each thread.
        // SAFETY: this only sets a number in the allocator, under the allocator's lock.
        unsafe { libc::mallopt(libc::M_ARENA_MAX, 1) };
    }
    let by_memory = [address_space, data]
        .into_iter()
        .flatten()
        .map(|limit| (limit.saturating_sub(OTHER_MEMORY) / MEMORY_EACH).max(1))
        .fold(wanted as u64, u64::min);

    // Any number of descriptors may have been inherited, so the limit alone does not tell.
    let free = free_descriptors(descriptors).take(OTHER_DESCRIPTORS + DESCRIPTORS_EACH * wanted);
    (free.count().saturating_sub(OTHER_DESCRIPTORS) / DESCRIPTORS_EACH).min(by_memory as usize)
}

fn free_descriptors(limit: Option<u64>) -> impl Iterator<Item = libc::c_int> {
    let end = limit.and_then(|limit| limit.try_into().ok()).unwrap_or(libc::c_int::MAX);
    // SAFETY: this only asks about the descriptor, and may be given any number.
    (0..end).filter(|&descriptor| unsafe { libc::fcntl(descriptor, libc::F_GETFD) } == -1)
}
