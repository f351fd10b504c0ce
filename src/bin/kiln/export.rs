//! `kiln cache export`: a precompiled folder from the entries of a cache.

use std::collections::HashSet;
use std::io::{self, IsTerminal};
use std::path::Path;
use std::time::{Duration, Instant};

use parking_lot::Mutex;
use vulkan_kiln::internals::{Access, Binary, Config, Folder, Isa, Key, Log, Workers};

use crate::Result;
use crate::cache::Cache;
use crate::facts::Facts;

#[derive(Default)]
struct Tally {
    /// Entries of several tiers or builds can come to the same stage.
    written: HashSet<Key>,
    rebuilt: u64,
    skipped: u64,
    bytes: u64,
    failure: Option<io::Error>,
}

pub fn run(cache: &Cache, path: &Path, isa: Option<Isa>, config: &Config) -> Result<Facts> {
    let cannot_write = |error: &dyn std::error::Error| format!("cannot write to {path:?}: {error}");
    let target = Folder::open_or_create(path, Access::Shared).map_err(|error| cannot_write(&error))?;
    let entries: Vec<_> = cache.keys().collect();
    let shared = Mutex::new((Tally::default(), Progress::new(entries.len())));
    Workers::new(config.threads).run(entries.len(), |_, index| {
        let (entry, key) = entries[index];
        let Some(binary) = cache.read(key).filter(|_| shared.lock().0.failure.is_none()) else { return };
        let converted = binary.map_err(Into::into).and_then(|binary| convert(binary, isa, config.isa));
        let (tally, progress) = &mut *shared.lock();
        match converted {
            Ok((binary, is_rebuilt)) if tally.written.insert(binary.header().stage_key) => {
                tally.rebuilt += u64::from(is_rebuilt);
                tally.bytes += binary.bytes().len() as u64;
                tally.failure = tally.failure.take().or(target.write(&binary).err());
            }
            Ok(_) => {}
            Err(error) => {
                Log::default().warn(format_args!("skipping {}: {error}", entry.name));
                tally.skipped += 1;
            }
        }
        progress.advance();
    });
    let (tally, _) = shared.into_inner();
    if let Some(error) = tally.failure {
        return Err(cannot_write(&error).into());
    }
    Ok(Facts::default()
        .with("folder", path.to_string_lossy())
        .with("entries", tally.written.len())
        .with("rebuilt", tally.rebuilt)
        .with("skipped", tally.skipped)
        .with_bytes("bytes", tally.bytes))
}

/// The binary for this build and the wanted tier, or else its own, and whether that took compiling.
fn convert(binary: Binary, wanted: Option<Isa>, fallback: Isa) -> Result<(Binary, bool)> {
    let own = Isa::ALL.into_iter().find(|isa| isa.name() == binary.header().tier());
    // A build for Arm can compile for x86, but nothing that has its build id could run the result.
    let own = own.filter(|isa| cfg!(target_arch = "x86_64") || isa.is_supported());
    let isa = wanted.or(own).unwrap_or(fallback);
    if binary.header().global_key == Key::global(isa) {
        return Ok((binary, false));
    }
    Ok((Binary::compile(&binary.source()?.into_stage()?, isa)?, true))
}

/// Says nothing about work that is soon over. On a terminal, each report takes the place of the last.
struct Progress {
    done: usize,
    total: usize,
    last_report: Instant,
    has_reported: bool,
}

impl Progress {
    fn new(total: usize) -> Self {
        Self { done: 0, total, last_report: Instant::now(), has_reported: false }
    }

    fn advance(&mut self) {
        self.done += 1;
        let (on_terminal, is_last) = (io::stderr().is_terminal(), self.done == self.total);
        let interval = Duration::from_millis(if on_terminal { 200 } else { 1000 });
        if self.last_report.elapsed() > interval || is_last && self.has_reported {
            let end = if on_terminal && !is_last { '\r' } else { '\n' };
            eprint!("exported {} of {}{end}", self.done, self.total);
            (self.last_report, self.has_reported) = (Instant::now(), true);
        }
    }
}
