//! hurwitz
