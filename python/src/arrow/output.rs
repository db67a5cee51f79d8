//! Room for results.

use arrow_buffer::ArrowNativeType;
use pyo3::exceptions::PyMemoryError;
use pyo3::prelude::*;

/// Appends `rows` places with arbitrary values, for the caller to overwrite.
///
/// Zeroing them is a pass over memory of its own, which takes a fifth as long as hashing words.
pub fn grow<T: ArrowNativeType>(values: &mut Vec<T>, rows: usize) -> PyResult<&mut [T]> {
    let start = values.len();
    values
        .try_reserve(rows)
        .map_err(|_| PyMemoryError::new_err(format!("no memory for the results of {rows} rows")))?;

    #[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
    // SAFETY: the room is reserved. The assembly is given its address, and stands for code that
    // fills it with the bytes that happen to be there. Any bytes make an `ArrowNativeType`.
    unsafe {
        std::arch::asm!("/* {} */", in(reg) values.as_mut_ptr(), options(nostack, preserves_flags));
        values.set_len(start + rows);
    }
    values.resize(start + rows, T::default());
    Ok(&mut values[start..])
}
