//! resultant
