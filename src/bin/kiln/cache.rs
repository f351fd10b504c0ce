//! `kiln cache`.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use clap::ValueEnum;
use vulkan_kiln::internals::{
    Access, BUILD_ID, Binary, Config, Entry, EntryKind, Folder, FolderError, Isa, Key, Removed, clear, parse_size, trim,
};

use crate::facts::{Facts, Style};
use crate::{Result, export};

#[derive(clap::Args)]
pub struct Arguments {
    #[command(subcommand)]
    action: Action,
    /// Work on this folder, such as a precompiled one, and not on the disk cache
    #[arg(long, global = true)]
    dir: Option<PathBuf>,
    #[command(flatten)]
    style: Style,
}

#[derive(clap::Subcommand)]
enum Action {
    /// Show what the cache holds
    Stats,
    /// Check every entry, and fail if one is damaged
    Verify,
    /// Remove damaged entries, those of other builds, and the least recently used that do not fit
    Prune {
        /// The most to keep, such as 100M [default: KILN_CACHE_SIZE]
        #[arg(long, value_parser = parse_size)]
        size: Option<u64>,
    },
    /// Remove all of Kiln's files
    Clear,
    /// Make a folder for KILN_PRECOMPILED_DIRS, or add to one
    Export {
        #[arg(value_name = "DIR")]
        target: PathBuf,
        /// Rebuild the entries for this tier, which this CPU need not run
        #[arg(long, value_name = "TIER", ignore_case = true)]
        isa: Option<Tier>,
    },
}

#[derive(Clone)]
struct Tier(Isa);

impl ValueEnum for Tier {
    fn value_variants<'a>() -> &'a [Self] {
        static TIERS: std::sync::LazyLock<[Tier; Isa::ALL.len()]> = std::sync::LazyLock::new(|| Isa::ALL.map(Tier));
        &*TIERS
    }

    fn to_possible_value(&self) -> Option<clap::builder::PossibleValue> {
        Some(self.0.name().into())
    }
}

/// A cache as it was when it was opened. One that does not exist yet is empty.
pub struct Cache {
    folder: Option<Folder>,
    pub entries: Vec<Entry>,
}

impl Cache {
    pub fn open(path: &Path, access: Access) -> Result<Self> {
        let folder = match Folder::open(path, access) {
            Err(error) if error.is_not_found() && access == Access::Private => None,
            result => Some(result.map_err(|error| format!("cannot use the cache folder {path:?}: {error}"))?),
        };
        let entries = folder.as_ref().map(Folder::entries).transpose()?.unwrap_or_default();
        Ok(Self { folder, entries })
    }

    pub fn keys(&self) -> impl Iterator<Item = (&Entry, Key)> {
        self.entries.iter().filter_map(|entry| match entry.kind {
            EntryKind::Binary(key) => Some((entry, key)),
            EntryKind::Variant(_) | EntryKind::Partial => None,
        })
    }

    /// `None` if another process has evicted the entry.
    pub fn read(&self, key: Key) -> Option<Result<Binary, FolderError>> {
        Some(self.folder.as_ref()?.read(key)).filter(|result| !result.as_ref().is_err_and(FolderError::is_not_found))
    }

    fn binaries(&self) -> impl Iterator<Item = (&Entry, Result<Binary, FolderError>)> {
        self.keys().filter_map(|(entry, key)| Some((entry, self.read(key)?)))
    }

    pub fn bytes(&self) -> u64 {
        self.entries.iter().map(|entry| entry.bytes).sum()
    }
}

pub fn run(Arguments { action, dir, style }: Arguments, config: &Config) -> Result {
    let access = if dir.is_some() { Access::Shared } else { Access::Private };
    let path = dir.or(config.cache_dir.clone()).ok_or("there is no cache folder: set KILN_CACHE_DIR or HOME")?;
    let cache = Cache::open(&path, access)?;
    let facts = Facts::default().with("folder", path.to_string_lossy());
    let facts = match action {
        Action::Stats => stats(&cache, config, facts),
        Action::Verify => return verify(&cache, facts, style),
        Action::Prune { size } => {
            // A size of zero turns the cache off, which is no wish to empty it.
            let limit = size.or(Some(config.cache_size).filter(|&size| size > 0)).unwrap_or(u64::MAX);
            with_removed(facts, prune(&cache, limit)?)
        }
        Action::Clear => with_removed(facts, cache.folder.as_ref().map(clear).transpose()?.unwrap_or_default()),
        Action::Export { target, isa } => export::run(&cache, &target, isa.map(|tier| tier.0), config)?,
    };
    Ok(facts.print(style)?)
}

fn stats(cache: &Cache, config: &Config, facts: Facts) -> Facts {
    let (mut tiers, mut other_builds, mut damaged) = (BTreeMap::<String, u64>::new(), 0, 0);
    for (_, binary) in cache.binaries() {
        match binary {
            Ok(binary) if binary.header().build_id == *BUILD_ID => {
                *tiers.entry(binary.header().tier()).or_default() += 1
            }
            Ok(_) => other_builds += 1,
            Err(_) => damaged += 1,
        }
    }
    let counts: Vec<_> = tiers.iter().map(|(tier, count)| format!("{count} for {tier}")).collect();
    let counts = if counts.is_empty() { "0".to_owned() } else { counts.join(", ") };
    facts
        .with("entries", cache.keys().count())
        .with_bytes("bytes", cache.bytes())
        .with_bytes("limit", config.cache_size)
        .with_text("this_build", serde_json::Value::from_iter(tiers), counts)
        .with("other_builds", other_builds)
        .with("damaged", damaged)
}

fn verify(cache: &Cache, facts: Facts, style: Style) -> Result {
    let (mut sound, mut damaged) = (0, Vec::new());
    for (entry, binary) in cache.binaries() {
        match binary.and_then(|binary| Ok(binary.verify()?)) {
            Ok(()) => sound += 1,
            Err(error) => damaged.push(format!("{}: {error}", entry.name)),
        }
    }
    let is_sound = damaged.is_empty();
    facts.with("sound", sound).with("damaged", damaged).print(style)?;
    if is_sound { Ok(()) } else { Err("the driver ignores damaged entries; `kiln cache prune` removes them".into()) }
}

fn prune(cache: &Cache, limit: u64) -> Result<Removed> {
    let mut removed = Removed::default();
    let Some(folder) = &cache.folder else { return Ok(removed) };
    for (entry, binary) in cache.binaries() {
        if !binary.is_ok_and(|binary| binary.header().build_id == *BUILD_ID && binary.verify().is_ok()) {
            removed.remove(folder, entry)?;
        }
    }
    for entry in &cache.entries {
        if let EntryKind::Variant(key) = entry.kind
            && !folder.read_variant(key).is_ok_and(|variant| variant.header().build_id == *BUILD_ID)
        {
            removed.remove(folder, entry)?;
        }
    }
    let evicted = trim(folder, limit)?;
    Ok(Removed { files: removed.files + evicted.files, bytes: removed.bytes + evicted.bytes })
}

fn with_removed(facts: Facts, removed: Removed) -> Facts {
    facts.with("removed_files", removed.files).with_bytes("removed_bytes", removed.bytes)
}
