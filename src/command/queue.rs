//! A queue: a thread that runs batches in the order of their submission.

use std::sync::Arc;
use std::sync::mpsc::{self, Receiver, Sender};
use std::thread::JoinHandle;
use std::time::Duration;

use ash::prelude::VkResult;
use ash::vk;
use parking_lot::Mutex;

use super::executor::{Equipment, Executor, Shared};
use super::watchdog::Watchdog;
use super::{FOREVER, Monitor, Point, Recording, Timeline};
use crate::abi::Isa;
use crate::codegen::with_default_float_mode;
use crate::error::{Error, Result, catch_panic};
use crate::pipeline::Recompiler;
use crate::transfer::BoundBlocks;
use crate::{sanitizer, threads};

#[derive(Default)]
pub struct Batch {
    pub waits: Vec<Point>,
    pub recordings: Vec<Arc<Recording>>,
    pub signals: Vec<Point>,
}

pub struct Queue {
    shared: Shared,
    isa: Isa,
    timeout: Option<Duration>,
    recompiler: Arc<Recompiler>,
    /// Counts finished batches.
    progress: Timeline,
    has_ended: Timeline,
    /// Started by the first submission.
    thread: Mutex<Option<Thread>>,
}

struct Thread {
    sender: Sender<Batch>,
    submitted: u64,
    handle: JoinHandle<()>,
}

impl Queue {
    /// Its thread starts with the first submission.
    pub fn new(shared: Shared, isa: Isa, timeout: Option<Duration>, recompiler: Recompiler) -> Self {
        Self {
            shared,
            isa,
            timeout,
            recompiler: Arc::new(recompiler),
            progress: Timeline::default(),
            has_ended: Timeline::default(),
            thread: Mutex::new(None),
        }
    }

    pub fn monitor(&self) -> &Arc<Monitor> {
        &self.shared.monitor
    }

    pub fn bound_blocks(&self) -> &Arc<BoundBlocks> {
        &self.shared.bound_blocks
    }

    /// Returns at once. Batches run one after the other, each when its waits are met.
    pub fn submit(&self, mut batch: Batch) -> Result {
        self.shared.monitor.check()?;
        let mut thread = self.thread.lock();
        let thread = match &mut *thread {
            Some(thread) => thread,
            none => none.insert(self.start()?),
        };
        thread.submitted += 1;
        batch.signals.push(self.progress.at(thread.submitted));
        // The sanitizer knows a batch by its list of signals, which is never empty and stays where it is.
        sanitizer::release(&batch.signals[0]);
        thread.sender.send(batch).map_err(|_| vk::Result::ERROR_DEVICE_LOST.into())
    }

    /// Waits for what has been submitted so far. Fails if the device is lost.
    pub fn wait_idle(&self) -> VkResult<()> {
        let submitted = self.thread.lock().as_ref().map_or(0, |thread| thread.submitted);
        self.shared.monitor.wait(FOREVER, || self.progress.value() >= submitted).map(drop)
    }

    fn start(&self) -> Result<Thread> {
        let (sender, receiver) = mpsc::channel();
        let (shared, monitor, isa) = (self.shared.clone(), self.shared.monitor.clone(), self.isa);
        let no_thread = |error| {
            Error::new(vk::Result::ERROR_OUT_OF_HOST_MEMORY, format_args!("cannot start the queue's thread: {error}"))
        };
        let watchdog =
            self.timeout.map(|limit| Watchdog::start(monitor.clone(), limit)).transpose().map_err(no_thread)?;
        let (end, recompiler) = (self.has_ended.when_set(), self.recompiler.clone());
        let body = move || {
            let run = move || serve(&receiver, &shared, Equipment::new(&shared, isa, recompiler), watchdog.as_ref());
            if let Err(message) = catch_panic(|| with_default_float_mode(run)) {
                monitor.lose_device(message);
            }
            monitor.signal(&[end]);
        };
        let handle = threads::spawn("kiln-queue", body).map_err(no_thread)?;
        Ok(Thread { sender, submitted: 0, handle })
    }
}

/// Returns when the queue is dropped or the device is lost.
fn serve(
    batches: &Receiver<Batch>,
    shared: &Shared,
    mut equipment: Equipment,
    watchdog: Option<&Watchdog>,
) -> VkResult<()> {
    let monitor = &shared.monitor;
    for batch in batches {
        sanitizer::acquire(&batch.signals[0]);
        monitor.wait_for(FOREVER, &batch.waits, true)?;
        // Each recording is let go before the signals, so that its command buffer can reuse the memory.
        for recording in batch.recordings {
            Executor::new(&mut equipment, shared, watchdog).run(&recording)?;
        }
        shared.bound_blocks.settle_aliases(&shared.workers);
        monitor.signal(&batch.signals);
    }
    Ok(())
}

impl Drop for Queue {
    /// Joins the thread, so that none outlives its device.
    fn drop(&mut self) {
        if let Some(Thread { sender, handle, .. }) = self.thread.get_mut().take() {
            drop(sender);
            // The last batch may yet turn out never to end.
            let has_ended = || self.has_ended.is_set() || self.shared.monitor.is_stuck();
            self.shared.monitor.wait_even_if_lost(has_ended);
            if !self.shared.monitor.is_stuck() {
                handle.join().ok();
            }
        }
    }
}

#[test]
fn a_panic_loses_the_device_and_wakes_every_waiter() {
    let monitor = Arc::new(Monitor::new(crate::log::Log::default()));
    let recompiler = Recompiler::new(Default::default(), None, Default::default());
    let workers = Arc::new(crate::workers::Workers::new(2));
    let queue = Queue::new(
        Shared { monitor: monitor.clone(), workers, bound_blocks: Arc::default() },
        Isa::Portable,
        None,
        recompiler,
    );
    let task = super::Command::Task(Box::new(|workers| workers.run(8, |_, index| assert_ne!(index, 5))));
    let lost = vk::Result::ERROR_DEVICE_LOST;
    std::thread::scope(|scope| {
        let waiters = [(); 3].map(|()| scope.spawn(|| monitor.wait(FOREVER, || false)));
        queue.submit(Batch { recordings: vec![Recording::of(task)], ..Batch::default() }).unwrap();
        assert_eq!(waiters.map(|waiter| waiter.join().unwrap()), [Err(lost); 3]);
    });
    assert_eq!(queue.wait_idle(), Err(lost));
    assert_eq!(queue.submit(Batch::default()), Err(lost.into()));
}
