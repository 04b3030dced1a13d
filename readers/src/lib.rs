//! Readers of problem files.
