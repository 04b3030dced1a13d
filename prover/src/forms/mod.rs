//! Forms.

pub mod sparse;
