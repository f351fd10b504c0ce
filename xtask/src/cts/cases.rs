//! Choosing the cases to run.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};

#[derive(clap::Args)]
pub struct Selection {
    /// A file with a case on each line, or a folder of such files, like the suite's mustpass/main/vk-default
    #[arg(long, required = true, value_name = "PATH")]
    list: Vec<PathBuf>,
    /// Keep only the cases whose names contain one of these
    #[arg(long, value_name = "TEXT")]
    filter: Vec<String>,
    /// Leave out the cases whose names contain this
    #[arg(long, value_name = "TEXT")]
    exclude: Vec<String>,
    /// Draw this many of the cases at random
    #[arg(long, value_name = "COUNT")]
    sample: Option<usize>,
    /// The same seed draws the same sample
    #[arg(long, default_value_t = 1, requires = "sample")]
    seed: u64,
}

impl Selection {
    /// The selected names, sorted.
    pub fn cases(&self) -> Result<Vec<String>> {
        let mentions = |name: &str, texts: &[String]| texts.iter().any(|text| name.contains(text));
        let mut drawn = BTreeSet::new();
        let mut offer = |name: &str| {
            if (self.filter.is_empty() || mentions(name, &self.filter)) && !mentions(name, &self.exclude) {
                // The names with the lowest tickets are a uniform sample, whatever their order in the lists.
                drawn.insert((ticket(self.seed, name), name.to_owned()));
                if self.sample.is_some_and(|count| drawn.len() > count) {
                    drawn.pop_last();
                }
            }
        };
        for path in &self.list {
            read_names(path, &mut offer).with_context(|| format!("cannot read {}", path.display()))?;
        }
        let mut cases: Vec<_> = drawn.into_iter().map(|(_, name)| name).collect();
        cases.sort();
        Ok(cases)
    }
}

fn read_names(path: &Path, offer: &mut impl FnMut(&str)) -> Result<()> {
    if path.is_dir() {
        return fs::read_dir(path)?.try_for_each(|entry| read_names(&entry?.path(), offer));
    }
    let text = fs::read_to_string(path)?;
    text.lines().filter_map(|line| line.split_whitespace().next()).filter(|it| !it.starts_with('#')).for_each(offer);
    Ok(())
}

/// A seeded hash that does not change with the version of Rust.
fn ticket(seed: u64, name: &str) -> u64 {
    let mix = |state: u64| (state ^ state >> 29).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    mix(name.bytes().fold(mix(seed), |state, byte| mix(state ^ u64::from(byte))))
}
