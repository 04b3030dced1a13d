//! How a command fails.

use std::path::Path;

/// A message for standard error, with its exit code.
#[derive(Debug)]
pub struct Failure {
    pub code: u8,
    pub message: String,
}

pub type Outcome<T = ()> = Result<T, Failure>;

impl Failure {
    /// Bad usage: exit code 2.
    pub fn usage(message: impl Into<String>) -> Failure {
        Failure { code: 2, message: message.into() }
    }

    /// A file that cannot be read or written.
    pub fn file(action: &str, path: &Path, error: std::io::Error) -> Failure {
        Failure::usage(format!("cannot {action} {}: {error}", path.display()))
    }
}

impl From<chowcert::Error> for Failure {
    fn from(error: chowcert::Error) -> Failure {
        Failure { code: error.exit_code(), message: error.to_string() }
    }
}

impl From<chowcert_readers::ReadError> for Failure {
    fn from(error: chowcert_readers::ReadError) -> Failure {
        Failure { code: error.exit_code(), message: error.to_string() }
    }
}
