//! The closure of an affine variety.

use serde::{Deserialize, Serialize};

/// Further equations of the closure, with their proof.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Closure {}
