//! The size of a whole job, found by listing it a second time.

use std::cell::Cell;
use std::ffi::OsStr;
use std::io;
use std::path::Path;

use super::Job;
use crate::input::{self, STANDARD_INPUT};
use crate::output::progress::Amount;
use crate::system;

/// `None` if a list can be read only once, an input has no size, or the job itself may need every
/// descriptor.
pub fn size(job: &impl Job) -> Option<Amount> {
    if system::room_for_threads(1) == 0 {
        return None;
    }
    let (mut total, is_known) = (Amount::default(), Cell::new(true));
    let open = |name: &OsStr| {
        // On some systems, `/dev/stdin` and its like share a position with the real reader.
        let is_shared = name == STANDARD_INPUT
            || Path::new(name).starts_with("/dev/fd")
            || name == "/dev/stdin";
        let file = if is_shared { None } else { system::open_if_regular(name) };
        is_known.set(is_known.get() && file.is_some());
        file.map(|(file, _)| file).ok_or(io::ErrorKind::NotSeekable.into())
    };
    job.list(&open, &mut |step| {
        let Some(request) = step.request().filter(|_| is_known.get()) else { return };
        let metadata = if request.is_standard_input() {
            input::open(&request.path).and_then(|file| file.metadata())
        } else {
            system::metadata(&request.path)
        };
        total.files += 1;
        match metadata {
            Ok(metadata) if metadata.is_file() => {
                total.bytes = total.bytes.saturating_add(metadata.len());
            }
            Ok(metadata) if !metadata.is_dir() => is_known.set(false),
            Err(error) if error.kind() == io::ErrorKind::Unsupported => is_known.set(false),
            _ => {}
        }
    });
    is_known.get().then_some(total)
}
