//! The built command, run as a user would. Tests that need a process to themselves are beside this.

#[path = "../common/mod.rs"]
mod common;

mod bench;
#[cfg(unix)]
mod beside_sha256sum;
mod check_file;
mod exclude;
mod folder_checksums;
mod keys;
mod lines;
mod many_files;
#[cfg(target_os = "linux")]
mod no_loss;
mod other_systems;
#[cfg(target_os = "linux")]
mod refusal;
mod sum;
#[cfg(unix)]
mod swaps;
mod trees;
mod unlisted;
mod usage;
