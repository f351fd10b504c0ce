//! Running `deqp-vk` in several processes, and going on after one crashes or hangs.

use std::collections::BTreeSet;
use std::io::{self, BufRead, BufReader};
use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, Instant};
use std::{fs, thread};

use anyhow::{Context, Result, ensure};

use super::report::{Outcome, Results, Status};
use crate::driver;

/// The suite's memory grows with every case, so a process gets no more than this.
const LARGEST_BATCH: usize = 2000;
/// The suite builds its tree of cases before it names the first, and between groups.
const SETUP_TIME: Duration = Duration::from_secs(600);
/// How many lines of what the driver prints during a case go into its reason.
const NOTES_KEPT: usize = 3;

pub struct Runner {
    pub deqp: PathBuf,
    pub manifest: PathBuf,
    pub folder: PathBuf,
    pub timeout: Duration,
}

impl Runner {
    pub fn run(&self, cases: &[String], jobs: usize) -> Result<Results> {
        // Neighbours share the suite's set-up, and several batches for each job even out the load.
        let batch_count = if jobs == 1 { 1 } else { 8 * jobs };
        let batches: Vec<_> = cases.chunks(cases.len().div_ceil(batch_count).min(LARGEST_BATCH)).collect();
        let (next, finished) = (AtomicUsize::new(0), AtomicUsize::new(0));
        let work = |job| {
            let mut results = Results::new();
            while let Some(batch) = batches.get(next.fetch_add(1, Ordering::Relaxed)) {
                self.run_batch(job, batch, &mut results)?;
                eprintln!("{} of {}", finished.fetch_add(batch.len(), Ordering::Relaxed) + batch.len(), cases.len());
            }
            anyhow::Ok(results)
        };
        thread::scope(|scope| {
            let threads: Vec<_> = (0..jobs).map(|job| scope.spawn(move || work(job))).collect();
            let parts = threads.into_iter().map(|thread| thread.join().expect("a job panicked"));
            Ok(parts.collect::<Result<Vec<_>>>()?.into_iter().flatten().collect())
        })
    }

    fn run_batch(&self, job: usize, batch: &[String], results: &mut Results) -> Result<()> {
        let mut left: BTreeSet<_> = batch.iter().map(String::as_str).collect();
        while !left.is_empty() {
            let outcomes = self.run_process(job, &left)?;
            let before = left.len();
            left.retain(|name| !outcomes.contains_key(*name));
            results.extend(outcomes);
            if left.len() == before {
                break;
            }
        }
        let missing = Outcome { status: Status::Missing, reason: "the suite has no such case".into() };
        results.extend(left.into_iter().map(|name| (name.to_owned(), missing.clone())));
        Ok(())
    }

    fn command(&self, job: usize, cases: &BTreeSet<&str>) -> Result<Command> {
        let file = |suffix| self.folder.join(format!("job{job}.{suffix}"));
        fs::write(file("txt"), cases.iter().flat_map(|name| [name, "\n"]).collect::<String>())?;
        let mut command = Command::new(&self.deqp);
        driver::select(&mut command, &self.manifest)
            .current_dir(self.deqp.parent().context("deqp-vk is in no folder")?)
            .env("XDG_CACHE_HOME", self.folder.join("cache"))
            .arg(format!("--deqp-caselist-file={}", file("txt").display()))
            .arg(format!("--deqp-log-filename={}", file("qpa").display()))
            .arg(format!("--deqp-shadercache-filename={}", file("shaders").display()))
            .args(["shadercache-truncate", "log-images", "log-shader-sources"].map(|it| format!("--deqp-{it}=disable")))
            .stdin(Stdio::null());
        Ok(command)
    }

    /// Runs one process until it ends or hangs, and returns the outcome of each case that it started.
    fn run_process(&self, job: usize, cases: &BTreeSet<&str>) -> Result<Results> {
        let (reader, writer) = io::pipe()?;
        let mut process = self.command(job, cases)?.stdout(writer.try_clone()?).stderr(writer).spawn()?;
        let (sender, lines) = mpsc::channel();
        thread::spawn(move || {
            BufReader::new(reader).split(b'\n').map_while(Result::ok).try_for_each(|it| sender.send(it))
        });

        let mut transcript = Transcript::default();
        let hung = loop {
            let patience = match &transcript.running {
                Some((_, start)) => self.timeout.saturating_sub(start.elapsed()),
                None => SETUP_TIME,
            };
            match lines.recv_timeout(patience) {
                Ok(line) => transcript.read(&String::from_utf8_lossy(&line)),
                Err(error) => break error == RecvTimeoutError::Timeout,
            }
        };
        if hung {
            process.kill()?;
        }
        let exit = process.wait()?;
        let started = transcript.running.is_some() || !transcript.results.is_empty();
        ensure!(started || exit.success(), "deqp-vk ran no case ({exit}): {}", transcript.notes.join("\n"));
        match hung {
            true => transcript.finish(Status::Timeout, &format!("over {} s", self.timeout.as_secs())),
            false => transcript.finish(Status::Crash, &exit.to_string()),
        }
        Ok(transcript.results)
    }
}

/// What one process has printed.
#[derive(Default)]
struct Transcript {
    results: Results,
    running: Option<(String, Instant)>,
    notes: Vec<String>,
}

impl Transcript {
    fn read(&mut self, line: &str) {
        let verdict = line.strip_prefix("  ").and_then(|rest| rest.split_once(" ("));
        if let Some(name) = line.strip_prefix("Test case '").and_then(|rest| rest.strip_suffix("'..")) {
            self.running = Some((name.to_owned(), Instant::now()));
            self.notes.clear();
        } else if let Some((status, reason)) = verdict.and_then(|(word, rest)| Some((Status::of_suite(word)?, rest))) {
            self.finish(status, reason.strip_suffix(')').unwrap_or(reason));
        } else if !line.trim().is_empty() {
            self.notes.push(line.trim().to_owned());
        }
    }

    fn finish(&mut self, status: Status, reason: &str) {
        let Some((name, _)) = self.running.take() else { return };
        let notes = self.notes.drain(..).take(NOTES_KEPT);
        let reason = notes.fold(reason.to_owned(), |reason, note| format!("{reason} | {note}"));
        if status.is_failure() {
            eprintln!("{status} {name}: {reason}");
        }
        self.results.insert(name, Outcome { status, reason });
    }
}

#[cfg(test)]
mod tests {
    use std::os::unix::fs::PermissionsExt;

    use super::*;

    /// Acts on each case as its name says, in the suite's words.
    const FAKE_SUITE: &str = r#"#!/bin/sh
        grep -v absent "${1#*=}" | while read -r name; do
            echo "Test case '$name'.."
            case $name in
                *crash) echo "last words" >&2; kill -SEGV $$; exit ;;
                *hang) exec sleep 5 ;;
                *fail) echo "  Fail (wrong (very))" ;;
                *) echo "  Pass (fine)" ;;
            esac
        done"#;

    #[test]
    fn a_run_goes_on_after_crashes_and_hangs() {
        let folder = tempfile::tempdir().unwrap();
        let deqp = folder.path().join("deqp-vk");
        fs::write(&deqp, FAKE_SUITE).unwrap();
        fs::set_permissions(&deqp, fs::Permissions::from_mode(0o755)).unwrap();
        let runner =
            Runner { deqp, manifest: "".into(), folder: folder.path().into(), timeout: Duration::from_secs(2) };

        let results = runner.run(&["a.absent", "b.crash", "c.fail", "d.hang", "e.pass"].map(String::from), 1).unwrap();
        let statuses: Vec<_> = results.values().map(|outcome| outcome.status).collect();
        assert_eq!(statuses, [Status::Missing, Status::Crash, Status::Fail, Status::Timeout, Status::Pass]);
        assert!(results["b.crash"].reason.ends_with("last words"));
        assert_eq!(results["c.fail"].reason, "wrong (very)");
    }
}
