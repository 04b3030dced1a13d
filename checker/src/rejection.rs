//! Why a certificate is refused. Each rule lists its own faults, as an enum beside its code.

use std::any::Any;
use std::fmt;
use std::panic::RefUnwindSafe;
use std::sync::Arc;

/// Returns a fault as a [`Rejection`] unless the condition holds.
macro_rules! ensure {
    ($condition:expr, $fault:expr $(,)?) => {
        if !$condition {
            return Err($crate::Rejection::from($fault));
        }
    };
}

/// Declares an enum of faults, grouped by the [`Rule`] that they break. A fault's message may name its fields.
macro_rules! faults {
    ($(#[$doc:meta])* $visibility:vis enum $name:ident {
        $($rule:expr => {
            $($variant:ident $({ $($field:ident: $type:ty),* })?: $message:literal,)*
        })*
    }) => {
        $(#[$doc])*
        #[derive(Clone, Debug, PartialEq, Eq)]
        $visibility enum $name {
            $($(#[doc = concat!("`", $message, "`")] $variant $({ $($field: $type),* })?,)*)*
        }

        #[allow(unused_variables, reason = "a rule or a message need not use every field")]
        impl From<$name> for $crate::Rejection {
            #[cold]
            fn from(fault: $name) -> Self {
                let (rule, detail) = match &fault {
                    $($($name::$variant $({ $($field),* })? => ($rule, std::fmt::format(format_args!($message))),)*)*
                };
                $crate::Rejection::of_fault(rule, detail, fault)
            }
        }
    };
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
#[derive(Clone)]
#[non_exhaustive]
pub struct Rejection {
    /// The rule that failed.
    pub rule: Rule,
    /// How it failed.
    pub detail: String,
    fault: Arc<dyn Fault>,
}

impl Rejection {
    pub(crate) fn of_fault(rule: Rule, detail: String, fault: impl Any + Send + Sync + RefUnwindSafe) -> Self {
        Rejection { rule, detail, fault: Arc::new(fault) }
    }

    /// The fault itself, if it belongs to this enum.
    #[doc(hidden)]
    pub fn fault<F: Any>(&self) -> Option<&F> {
        (&*self.fault as &dyn Any).downcast_ref()
    }
}

/// A member of one of the enums that `faults!` declares.
trait Fault: Any + Send + Sync + RefUnwindSafe {}

impl<F: Any + Send + Sync + RefUnwindSafe> Fault for F {}

impl PartialEq for Rejection {
    fn eq(&self, other: &Self) -> bool {
        self.rule == other.rule && self.detail == other.detail
    }
}

impl Eq for Rejection {}

impl fmt::Debug for Rejection {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Rejection").field("rule", &self.rule).field("detail", &self.detail).finish()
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::problem::Fault::{Order, ZeroCoefficient};

    #[test]
    fn rejections_differ_by_their_rule_or_their_cause() {
        let rejection = Rejection::from(Order { rule: Rule::Claim });
        assert_eq!(rejection, Order { rule: Rule::Claim }.into());
        assert_ne!(rejection, Order { rule: Rule::Problem }.into());
        assert_ne!(rejection, ZeroCoefficient { rule: Rule::Claim }.into());
    }
}
