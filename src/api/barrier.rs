//! What surrounds every entry point: no panic gets out, errors are logged, and arithmetic ignores the caller's mode.

use ash::vk;

use super::Handle;
use crate::codegen::with_default_float_mode;
use crate::error::{Error, Result, catch_panic};
use crate::log::Log;
use crate::sanitizer;

/// A handle that commands are called on.
pub trait Receiver: Handle {
    fn log(object: &Self::Object) -> &Log;
}

/// What a function may return where C expects a `Raw`.
pub trait Outcome<Raw> {
    fn into_raw(self) -> Result<Raw>;
}

/// What C gets from a function.
pub trait Returned: Sized {
    /// A command that cannot return an error may have destroyed its receiver, whose log is then out of reach.
    const CARRIES_ERRORS: bool = false;

    fn failed(code: vk::Result) -> Self;
}

pub unsafe fn call<Raw: Returned, T: Outcome<Raw>, R: Receiver>(
    name: &str,
    receiver: R,
    body: impl FnOnce() -> T,
) -> Raw {
    let _hidden = sanitizer::hidden();
    let outcome = catch_panic(|| with_default_float_mode(body).into_raw());
    let log = Raw::CARRIES_ERRORS.then(|| receiver.get_optional()).flatten().map(R::log);
    if let Some(log) = log {
        log.deliver_backlog();
    }
    outcome.unwrap_or_else(|message| Err(Error::new(vk::Result::ERROR_UNKNOWN, message))).unwrap_or_else(|error| {
        if let Some(reason) = error.reason {
            log.cloned().unwrap_or_default().error(format_args!("{name}: {reason}"));
        }
        Raw::failed(error.code)
    })
}

/// For `vkCmd*`, which are too frequent to switch the floating-point mode. The few that compute do that themselves.
#[inline]
pub unsafe fn record(name: &str, commands: vk::CommandBuffer, body: impl FnOnce()) {
    if let Err(message) = catch_panic(body) {
        commands.get_mut().fail(Error::new(vk::Result::ERROR_UNKNOWN, format_args!("{name}: {message}")));
    }
}

impl<Raw: Returned> Outcome<Raw> for Raw {
    fn into_raw(self) -> Result<Raw> {
        Ok(self)
    }
}

impl Outcome<vk::Bool32> for bool {
    fn into_raw(self) -> Result<vk::Bool32> {
        Ok(self.into())
    }
}

impl Outcome<vk::Result> for Result<vk::Result> {
    fn into_raw(self) -> Self {
        self
    }
}

impl Outcome<vk::Result> for Result {
    fn into_raw(self) -> Result<vk::Result> {
        self.map(|()| vk::Result::SUCCESS)
    }
}

impl Returned for vk::Result {
    const CARRIES_ERRORS: bool = true;

    fn failed(code: vk::Result) -> Self {
        code
    }
}

macro_rules! default_on_failure {
    ($($type:ty),*) => {$(
        impl Returned for $type {
            fn failed(_: vk::Result) -> Self {
                Self::default()
            }
        }
    )*};
}

default_on_failure!((), u32, u64, vk::PFN_vkVoidFunction);

#[test]
fn a_panic_becomes_an_error_code() {
    let body = || -> Result { panic!("on purpose") };
    // SAFETY: the receiver may be null.
    assert_eq!(unsafe { call::<vk::Result, _, _>("vkTest", vk::Instance::null(), body) }, vk::Result::ERROR_UNKNOWN);
}
