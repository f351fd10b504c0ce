//! Parts of a test that run in a process of their own.

use std::ffi::OsStr;
use std::process::{Command, Stdio};
use std::{env, fs, process, thread};

use tempfile::NamedTempFile;

use super::driver;

const ROLE: &str = "TEST_CHILD_ROLE";
/// The file that holds the input when the child starts, and the output when it ends.
const EXCHANGE: &str = "TEST_CHILD_FILE";

pub(super) fn is_child() -> bool {
    env::var_os(ROLE).is_some()
}

/// A program whose loader finds the built driver alone, with no inherited `KILN_*` setting and no disk cache.
/// For a disk cache, set `KILN_CACHE_DIR` and `KILN_CACHE_SIZE`.
pub fn command(program: impl AsRef<OsStr>) -> Command {
    // What Cargo built for another platform needs the emulator that runs this test.
    let runner = env::var_os("TEST_RUNNER").filter(|_| std::path::Path::new(&program).is_absolute());
    let mut command = Command::new(runner.as_deref().unwrap_or(program.as_ref()));
    command.args(runner.map(|_| program));
    // A copy, since another test may set a variable between now and the start of the program.
    command.env_clear().envs(env::vars_os().filter(|(name, _)| !name.as_encoded_bytes().starts_with(b"KILN_")));
    command.envs(driver::isolation());
    command.env("VK_ICD_FILENAMES", driver::manifest()).env("VK_DRIVER_FILES", driver::manifest());
    command
}

/// A function from bytes to bytes that runs in a new process, set up as by [`command`].
///
/// The child runs the same test from its start until it meets its definition, so definitions come first in a test.
#[derive(Clone)]
pub struct Child {
    role: &'static str,
    test: String,
    environment: Vec<(String, std::ffi::OsString)>,
    input: Vec<u8>,
}

pub struct Finished {
    pub output: Vec<u8>,
    pub stderr: String,
}

impl Child {
    /// In the child for `role` this runs `body` and exits.
    pub fn define(role: &'static str, body: impl FnOnce(&[u8]) -> Vec<u8>) -> Self {
        if env::var(ROLE).is_ok_and(|wanted| wanted == role) {
            let exchange = env::var_os(EXCHANGE).unwrap();
            fs::write(&exchange, body(&fs::read(&exchange).unwrap())).unwrap();
            process::exit(0);
        }
        let test = thread::current().name().expect("the harness names a test's thread").to_owned();
        Self { role, test, environment: Vec::new(), input: Vec::new() }
    }

    pub fn env(&self, name: &str, value: impl AsRef<OsStr>) -> Self {
        let mut child = self.clone();
        child.environment.push((name.to_owned(), value.as_ref().to_owned()));
        child
    }

    /// Turns the disk cache on, in `folder`.
    pub fn cache(&self, folder: impl AsRef<OsStr>) -> Self {
        self.env("KILN_CACHE_DIR", folder).env("KILN_CACHE_SIZE", "64M")
    }

    pub fn input(&self, input: &[u8]) -> Self {
        Self { input: input.to_vec(), ..self.clone() }
    }

    /// Runs the child, which must succeed.
    #[track_caller]
    pub fn run(&self) -> Finished {
        self.run_expecting(|status| status.success())
    }

    /// Runs a child that `SIGKILL` must end.
    #[track_caller]
    #[cfg(unix)]
    pub fn run_until_killed(&self) {
        use std::os::unix::process::ExitStatusExt;
        self.run_expecting(|status| status.signal() == Some(libc::SIGKILL));
    }

    #[track_caller]
    fn run_expecting(&self, expected: fn(process::ExitStatus) -> bool) -> Finished {
        assert!(!is_child(), "define every child before running one");
        let exchange = NamedTempFile::new().unwrap();
        fs::write(&exchange, &self.input).unwrap();
        let result = command(env::current_exe().unwrap())
            .args(["--exact", &self.test, "--nocapture"])
            .envs(self.environment.iter().cloned())
            .env(ROLE, self.role)
            .env(EXCHANGE, exchange.path())
            .stdin(Stdio::null())
            .output()
            .unwrap();
        let stderr = String::from_utf8_lossy(&result.stderr).into_owned();
        assert!(expected(result.status), "the child `{}` ended with {}:\n{stderr}", self.role, result.status);
        let ran = !String::from_utf8_lossy(&result.stdout).contains("test result:");
        assert!(ran, "the child `{}` never met its definition", self.role);
        Finished { output: fs::read(&exchange).unwrap(), stderr }
    }
}
