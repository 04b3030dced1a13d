//! What a check returns.

use std::fmt;

/// Returns a [`Rejection`] under the given rule unless the condition holds.
macro_rules! ensure {
    ($condition:expr, $rule:expr, $($detail:tt)+) => {
        if !$condition {
            return Err($crate::Rejection::new($rule, format!($($detail)+)));
        }
    };
}

/// What a certificate proves.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Verdict {
    /// The theorem, in complete sentences. V is the scheme that the certificate's problem defines.
    pub theorem: String,
    /// One sentence for each part of the answer that the certificate does not prove.
    pub unproved: Vec<String>,
}

/// The rule under which a certificate is refused.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Rule {
    /// The check would pass one of the [`Limits`](crate::Limits). The certificate may still be valid.
    Limit,
    /// The bytes are not a certificate.
    Encoding,
    /// The problem is not well formed.
    Problem,
    /// The claim is not well formed.
    Claim,
    /// The hash-drawn prime is too short for the claim.
    Prime,
    /// Rule 1: the upper bounds on generic slices.
    Ceiling,
    /// Rule 2: the points of a hash-drawn slice.
    Floor,
    /// Rule 2: the number of distinct points.
    Points,
    /// Rule 3: the norm identity.
    Norm,
    /// Rule 3: the factors are square-free, coprime and irreducible.
    Factors,
    /// A rule that belongs to one statement, by name.
    Statement(&'static str),
}

/// Why a certificate is refused.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Rejection {
    /// The rule that failed.
    pub rule: Rule,
    /// How it failed.
    pub detail: String,
}

impl Rejection {
    pub(crate) fn new(rule: Rule, detail: impl Into<String>) -> Self {
        Rejection { rule, detail: detail.into() }
    }
}

impl fmt::Display for Rule {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(match self {
            Rule::Limit => "limit",
            Rule::Encoding => "encoding",
            Rule::Problem => "well-formed problem",
            Rule::Claim => "well-formed claim",
            Rule::Prime => "size of the prime",
            Rule::Ceiling => "Rule 1 (ceiling)",
            Rule::Floor => "Rule 2 (floor)",
            Rule::Points => "Rule 2 (distinct points)",
            Rule::Norm => "Rule 3 (norm identity)",
            Rule::Factors => "Rule 3 (factors)",
            Rule::Statement(name) => name,
        })
    }
}

impl fmt::Display for Rejection {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}: {}", self.rule, self.detail)
    }
}

impl std::error::Error for Rejection {}

/// Says where to find an answer that is too long for a verdict.
pub(crate) const SHOWN: &str = "that `chowcheck show` prints";

/// One number for each block, as a verdict prints them.
pub(crate) fn tuple(entries: &[impl ToString]) -> String {
    let list = entries.iter().map(ToString::to_string).collect::<Vec<_>>().join(",");
    if entries.len() == 1 { list } else { format!("({list})") }
}
