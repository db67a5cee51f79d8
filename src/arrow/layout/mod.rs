//! The ways in which arrays hold their values, as plain slices.

pub(super) mod bool8;
pub(super) mod dictionary;
pub(super) mod indirect;
pub(super) mod nested;
pub(super) mod primitive;
pub(super) mod strings;
pub(super) mod views;
