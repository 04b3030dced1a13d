//! The Hurwitz form of a variety, with its factors labelled.

use crate::chow::{FactorLines, Irreducibility};
use crate::slice::{Ceiling, Sample};
use crate::{Form, Int};
use serde::{Deserialize, Serialize};

/// The variety has this dimension. The product of the factors is square-free, and defines the hypersurfaces along which
/// the slice of its reduced top-dimensional part is infinite or has fewer points than usual.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Claim<F = Form> {
    /// The dimension of the variety.
    pub dimension: usize,
    /// The number of linear forms in each block, `dimension` in all.
    pub cut: Vec<usize>,
    /// The number of distinct points in a generic slice.
    pub points: usize,
    /// No multidegree of the variety is larger. The size of the hash-drawn prime depends on it.
    pub longest: usize,
    /// At least one.
    pub factors: Vec<Factor<F>>,
}

/// One factor of a Hurwitz form.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Factor<F = Form> {
    /// Not constant.
    pub form: F,
    /// What a generic subspace on each of its components does.
    pub kind: Kind,
    /// How much of its irreducibility the certificate proves.
    pub irreducibility: Irreducibility,
}

impl<F> Claim<F> {
    /// The same claim, with each form stored in another way.
    #[doc(hidden)]
    pub fn try_map<'a, G, E>(&'a self, mut convert: impl FnMut(&'a F) -> Result<G, E>) -> Result<Claim<G>, E> {
        let mut factors = Vec::new();
        for &Factor { ref form, kind, irreducibility } in &self.factors {
            factors.push(Factor { form: convert(form)?, kind, irreducibility });
        }
        let &Claim { dimension, ref cut, points, longest, .. } = self;
        Ok(Claim { dimension, cut: cut.clone(), points, longest, factors })
    }
}

/// Why a slice is special. Where several reasons hold, the last one counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Kind {
    /// The subspace is tangent to the variety at a smooth point.
    Tangent,
    /// It meets the singular locus.
    Singular,
    /// It meets a component that a generic subspace misses.
    Incidence,
}

impl Kind {
    /// Every kind, in order.
    pub const ALL: [Kind; 3] = [Kind::Tangent, Kind::Singular, Kind::Incidence];

    /// The word by which answers and verdicts call it.
    pub fn name(self) -> &'static str {
        match self {
            Kind::Tangent => "tangent",
            Kind::Singular => "singular",
            Kind::Incidence => "incidence",
        }
    }
}

/// What proves a [`Claim`].
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Witness {
    /// The bit length of the hash-drawn prime q.
    pub prime_bits: u32,
    /// Between them they bound every cut whose size is the dimension.
    pub ceilings: Vec<Ceiling>,
    /// One for each block that has a row, in order.
    pub sweeps: Vec<Sweep>,
    /// The factor checks.
    pub lines: FactorLines,
}

/// A polynomial in s and T modulo q. Entry `[j][i]` is the coefficient of T^j s^i.
pub type PlaneCurve = Vec<Vec<Int>>;

/// The curve that the slice sweeps out while one row moves along a hash-drawn pencil, with parameter s.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Sweep {
    /// For each of two hash-drawn functions T, the square-free equation between s and T on the moving points. It has no
    /// factor in s alone.
    pub curves: [PlaneCurve; 2],
    /// The slice at the value of s that the hash of those curves draws.
    pub fibre: Sample,
    /// For each other block that has room for a row, in order: two slices in which a hash-drawn row of that block takes
    /// the place of the moving one.
    pub sections: Vec<[Sample; 2]>,
}
