//! The error that an entry point turns into a result code.

use std::fmt;

use ash::vk;

pub type Result<T = (), E = Error> = std::result::Result<T, E>;

/// A result code, and the reason that the entry point logs as an error. An outcome that applications expect and
/// handle, such as a missing pipeline binary, has no reason and logs nothing.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    pub code: vk::Result,
    pub reason: Option<String>,
}

impl Error {
    pub fn new(code: vk::Result, reason: impl fmt::Display) -> Self {
        Self { code, reason: Some(reason.to_string()) }
    }
}

impl From<vk::Result> for Error {
    fn from(code: vk::Result) -> Self {
        Self { code, reason: None }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.reason {
            Some(reason) => formatter.write_str(reason),
            None => write!(formatter, "{:?}", self.code),
        }
    }
}

impl std::error::Error for Error {}

/// Runs `body`, and gives the message of its panic if it has one.
pub fn catch_panic<T>(body: impl FnOnce() -> T) -> Result<T, String> {
    std::panic::catch_unwind(std::panic::AssertUnwindSafe(body)).map_err(describe_panic)
}

#[cold]
fn describe_panic(payload: Box<dyn std::any::Any + Send>) -> String {
    let message = payload.downcast_ref::<String>().map(String::as_str).or(payload.downcast_ref::<&str>().copied());
    format!("internal error: {}", message.unwrap_or("a panic without a message"))
}
