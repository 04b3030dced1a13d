//! polymatroid
