//! `KILN_TIMEOUT`. Generated code pays nothing for it, and so cannot be stopped: like a GPU that hangs, the queue is
//! given up, together with all memory that it may still touch.

use std::sync::Arc;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::thread::Scope;
use std::time::{Duration, Instant};

use super::Monitor;

enum Report {
    Running(Arc<str>),
    Done,
}

/// Its thread ends when this is dropped.
pub struct Watchdog(Sender<Report>);

impl Watchdog {
    pub fn start<'scope>(scope: &'scope Scope<'scope, '_>, monitor: &'scope Monitor, limit: Duration) -> Self {
        let (sender, reports) = mpsc::channel();
        scope.spawn(move || {
            if let Some(pipelines) = watch(&reports, limit) {
                let (seconds, pipelines) = (limit.as_secs_f64(), pipelines.join(" or "));
                monitor.give_up(format_args!("pipeline {pipelines} ran for longer than KILN_TIMEOUT, {seconds} s"));
            }
        });
        Self(sender)
    }

    /// Starts the clock if it is stopped. All draws of a pass run together, so several pipelines can be suspects.
    pub fn running(&self, pipeline: &Arc<str>) {
        self.0.send(Report::Running(pipeline.clone())).ok();
    }

    pub fn done(&self) {
        self.0.send(Report::Done).ok();
    }
}

/// The pipelines that were running when the time ran out, if it does.
fn watch(reports: &Receiver<Report>, limit: Duration) -> Option<Vec<Arc<str>>> {
    loop {
        let Report::Running(first) = reports.recv().ok()? else { continue };
        let (start, mut pipelines) = (Instant::now(), vec![first]);
        loop {
            match reports.recv_timeout(limit.saturating_sub(start.elapsed())) {
                Ok(Report::Running(pipeline)) if pipelines.contains(&pipeline) => {}
                Ok(Report::Running(pipeline)) => pipelines.push(pipeline),
                Ok(Report::Done) => break,
                Err(RecvTimeoutError::Timeout) => return Some(pipelines),
                Err(RecvTimeoutError::Disconnected) => return None,
            }
        }
    }
}
