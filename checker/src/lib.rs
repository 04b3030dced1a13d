//! The checker.
#![forbid(unsafe_code)]
