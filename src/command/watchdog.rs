//! `KILN_TIMEOUT`. Generated code pays nothing for it, and so cannot be stopped: like a GPU that hangs, the queue is
//! given up, together with all memory that it may still touch.

use std::io;
use std::sync::Arc;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::thread::JoinHandle;
use std::time::{Duration, Instant};

use super::Monitor;
use crate::threads;

enum Report {
    Running(Arc<str>),
    Done,
    QueueEnded,
}

/// Its thread ends when this is dropped.
pub struct Watchdog {
    reports: Sender<Report>,
    thread: Option<JoinHandle<()>>,
}

impl Watchdog {
    /// Loses the device if the queue reports something as running for longer than `limit`.
    pub fn start(monitor: Arc<Monitor>, limit: Duration) -> io::Result<Self> {
        let (sender, reports) = mpsc::channel();
        let thread = threads::spawn("kiln-watchdog", move || {
            if let Some(pipelines) = watch(&reports, limit) {
                let (seconds, pipelines) = (limit.as_secs_f64(), pipelines.join(" or "));
                monitor.give_up(format_args!("pipeline {pipelines} ran for longer than KILN_TIMEOUT, {seconds} s"));
            }
        })?;
        Ok(Self { reports: sender, thread: Some(thread) })
    }

    /// Starts the clock if it is stopped. All draws of a pass run together, so several pipelines can be suspects.
    pub fn running(&self, pipeline: &Arc<str>) {
        self.reports.send(Report::Running(pipeline.clone())).ok();
    }

    pub fn done(&self) {
        self.reports.send(Report::Done).ok();
    }
}

impl Drop for Watchdog {
    fn drop(&mut self) {
        self.reports.send(Report::QueueEnded).ok();
        if let Some(thread) = self.thread.take() {
            thread.join().ok();
        }
    }
}

/// The pipelines that were running when the time ran out, if it does.
fn watch(reports: &Receiver<Report>, limit: Duration) -> Option<Vec<Arc<str>>> {
    loop {
        let first = match reports.recv().ok()? {
            Report::Running(pipeline) => pipeline,
            Report::Done => continue,
            Report::QueueEnded => return None,
        };
        let (start, mut pipelines) = (Instant::now(), vec![first]);
        loop {
            match reports.recv_timeout(limit.saturating_sub(start.elapsed())) {
                Ok(Report::Running(pipeline)) if pipelines.contains(&pipeline) => {}
                Ok(Report::Running(pipeline)) => pipelines.push(pipeline),
                Ok(Report::Done) => break,
                Err(RecvTimeoutError::Timeout) => return Some(pipelines),
                Ok(Report::QueueEnded) | Err(RecvTimeoutError::Disconnected) => return None,
            }
        }
    }
}
