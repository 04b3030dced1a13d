//! The ways in which a question can go unanswered.

/// Why no certificate was produced.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A claim that the user supplied is false.
    #[error("{0}")]
    WrongClaim(String),
    /// The question does not fit the problem, or the problem is malformed.
    #[error("{0}")]
    Usage(String),
    /// The input is valid, but the object asked for does not exist.
    #[error("{0}")]
    DoesNotExist(String),
    /// The work or the answer is past a stated limit.
    #[error("{0}")]
    Limit(String),
    /// A random choice was not generic, or the checker rejected the result. The prover tries again with other choices, and
    /// reports this only when every attempt has failed.
    #[error("no answer could be certified: {0}")]
    Unlucky(String),
}

impl From<chowcheck::Rejection> for Error {
    fn from(rejection: chowcheck::Rejection) -> Error {
        Error::unlucky(rejection)
    }
}

impl Error {
    /// The exit code of `chowcert` for this error.
    pub fn exit_code(&self) -> u8 {
        match self {
            Error::WrongClaim(_) | Error::Unlucky(_) => 1,
            Error::Usage(_) => 2,
            Error::DoesNotExist(_) => 3,
            Error::Limit(_) => 4,
        }
    }

    /// Demands that a size, weighed in terms of an answer, is within the user's limit. `what` states the size.
    pub(crate) fn within(size: f64, max_terms: u64, what: impl FnOnce() -> String) -> Result<(), Error> {
        if size <= max_terms as f64 {
            return Ok(());
        }
        Err(Error::Limit(format!("{}, which is past the limit; --max-terms {:.0} lifts it", what(), size.ceil())))
    }

    pub(crate) fn unlucky(cause: impl std::fmt::Display) -> Error {
        Error::Unlucky(cause.to_string())
    }
}
