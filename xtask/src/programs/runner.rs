//! Running one program on one driver, and noting how long it takes and how much memory.

use std::ffi::OsString;
use std::fs;
use std::io::{self, BufRead, BufReader};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Instant;

use anyhow::{Context, Result, ensure};

use super::{Program, STRICT_BASH, Tree, script_path};
use crate::{driver, process};

const TIME_LIMIT: &str = "15m";

/// Times count from this line, which leaves the X server's start out of them.
const STARTED: &str = "script started";

pub struct Runner<'a> {
    program: &'a Program,
    tree: &'a Tree,
    manifest: PathBuf,
    /// The name that the program must print, since many fall back on OpenGL or on the CPU without failing.
    pub device: String,
    folder: PathBuf,
    pub settings: Vec<(&'static str, String)>,
    /// A command that the run is given to as arguments, such as a profiler.
    pub wrapper: String,
}

pub struct Outcome {
    pub output: String,
    /// When each frame was complete, in milliseconds from the start. Without `frame done` lines, when the script ended.
    pub frame_ends: Vec<f64>,
    /// Of the largest process.
    pub peak_megabytes: f64,
}

impl<'a> Runner<'a> {
    /// The caches start empty. `label` names the folder for them and for the results.
    pub fn new(program: &'a Program, tree: &'a Tree, label: &str, manifest: &Path) -> Result<Self> {
        let folder = program.folder().join(label.replace(' ', "-"));
        make_empty(&folder)?;
        let device = device_name(tree, manifest)?;
        Ok(Self { program, tree, manifest: manifest.into(), device, folder, settings: vec![], wrapper: String::new() })
    }

    /// Where the latest run left its results.
    pub fn results(&self) -> PathBuf {
        self.folder.join("results")
    }

    pub fn empty_caches(&self) -> Result<()> {
        make_empty(&self.folder.join("home"))
    }

    /// Runs the program's script, whose results replace the earlier ones.
    pub fn draw(&self, frames: u32) -> Result<Outcome> {
        self.run(self.program.script, frames, &self.results())
    }

    /// Runs the script of a [`super::Timing::Script`].
    pub fn benchmark(&self, script: &str) -> Result<Outcome> {
        self.run(script, 1, &self.folder.join("benchmark"))
    }

    fn run(&self, script: &str, frames: u32, working_folder: &Path) -> Result<Outcome> {
        make_empty(working_folder)?;
        let (log, peak) = (self.folder.join("output.txt"), self.folder.join("peak-kilobytes.txt"));
        let mut command = self.command(script, working_folder, &peak)?;
        let (reader, writer) = io::pipe()?;
        command.env("FRAMES", frames.to_string()).stdin(Stdio::null()).stdout(writer.try_clone()?).stderr(writer);
        let mut child = command.spawn().with_context(|| format!("cannot run {:?}", command.get_program()))?;
        // It holds the pipe open.
        drop(command);

        let (mut start, mut output, mut frame_ends) = (Instant::now(), String::new(), Vec::new());
        for line in BufReader::new(reader).split(b'\n') {
            match String::from_utf8_lossy(&line?).as_ref() {
                STARTED => start = Instant::now(),
                "frame done" => frame_ends.push(start.elapsed().as_secs_f64() * 1e3),
                line => output.extend([line, "\n"]),
            }
        }
        if frame_ends.is_empty() {
            frame_ends.push(start.elapsed().as_secs_f64() * 1e3);
        }
        let status = child.wait()?;
        fs::write(&log, &output)?;
        let ending = || format!("{} ends with:\n{}", log.display(), process::excerpt(&output));
        ensure!(status.success(), "on {} it ended with {status}. {}", self.device, ending());
        ensure!(output.contains(&self.device), "it did not run on {}. {}", self.device, ending());
        let peak_megabytes = fs::read_to_string(peak)?.trim().parse::<f64>()? / 1024.0;
        Ok(Outcome { output, frame_ends, peak_megabytes })
    }

    fn command(&self, script: &str, working_folder: &Path, peak_file: &Path) -> Result<Command> {
        let mut words: Vec<_> = self.wrapper.split_whitespace().map(OsString::from).collect();
        words.extend(self.tree.entrance()?);
        let mut command = Command::new(&words[0]);
        // Only the script changes folder, so that a wrapper writes its files where the user is.
        command.args(&words[1..]).arg("--chdir").arg(working_folder);
        command.args(["xvfb-run", "--auto-servernum", "--server-args=-screen 0 1280x1024x24"]);
        command.args(["timeout", "--verbose", TIME_LIMIT, "time", "--format=%M", "--output"]).arg(peak_file);
        command.args(["sh", "-c", &format!(r#"echo {STARTED}; exec "$@""#), "sh"]);

        // A wrapper keeps the user's home too: `perf` files the libraries that it saw there.
        let home = self.folder.join("home");
        fs::create_dir_all(&home)?;
        command.arg("env").arg(format!("HOME={}", home.display()));
        command.arg("bash").args(STRICT_BASH).arg(script_path(script)).args(self.program.arguments);

        driver::select(&mut command, &self.manifest).envs(self.settings.iter().cloned());
        command.env("XDG_CACHE_HOME", home.join(".cache")).env("PREPARED", self.program.prepared());
        // Mesa's implicit layer would add its own start-up time and memory to every driver's.
        command.env("NODEVICE_SELECT", "1");
        for name in ["KILN_CACHE_DIR", "MESA_SHADER_CACHE_DIR", "XDG_CONFIG_HOME", "XDG_DATA_HOME", "WAYLAND_DISPLAY"] {
            command.env_remove(name);
        }
        Ok(command)
    }
}

/// The first word of it, such as `Kiln` or `llvmpipe`.
fn device_name(tree: &Tree, manifest: &Path) -> Result<String> {
    let summary = process::read(driver::select(&mut tree.command("vulkaninfo")?, manifest).arg("--summary"));
    let summary = summary.with_context(|| {
        format!("{} does not load in the tree, which hides the system's /usr and /etc", manifest.display())
    })?;
    let line = summary.lines().find(|line| line.contains("deviceName"));
    Ok(line.and_then(|line| line.split_whitespace().nth(2)).context("vulkaninfo names no device")?.to_owned())
}

fn make_empty(folder: &Path) -> Result<()> {
    if folder.exists() {
        fs::remove_dir_all(folder)?;
    }
    Ok(fs::create_dir_all(folder)?)
}
