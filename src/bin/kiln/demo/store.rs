//! The demo's pipeline binaries, kept in one file between runs.

use std::fs;
use std::io::Write;
use std::path::PathBuf;
use std::time::{Duration, Instant};

use kiln_toolkit::gpu::{Binary, Description, Gpu, Pipeline};
use vulkan_kiln::internals::{Access, Config, Folder};

use crate::{Result, os};

/// A digest of the global key and the shaders, then each pipeline's binaries in the order of creation.
type Contents = ([u8; 32], Vec<Vec<Binary>>);

pub struct Store<'a> {
    gpu: &'a Gpu,
    config: &'a Config,
    name: &'a str,
    contents: Contents,
    pub compiled: usize,
    pub restored: usize,
    /// Spent on making pipelines.
    pub time: Duration,
}

impl<'a> Store<'a> {
    /// Starts empty if the file is missing, damaged, or from another build or tier.
    pub fn open(gpu: &'a Gpu, config: &'a Config, name: &'a str, shaders: &[u8]) -> Self {
        let stamp = *blake3::Hasher::new().update(&gpu.global_key()).update(shaders).finalize().as_bytes();
        let saved =
            path(config, name).ok().and_then(|path| postcard::from_bytes::<Contents>(&fs::read(path).ok()?).ok());
        let contents = saved.filter(|saved| saved.0 == stamp).unwrap_or((stamp, Vec::new()));
        Self { gpu, config, name, contents, compiled: 0, restored: 0, time: Duration::ZERO }
    }

    /// Makes the next pipeline from its binaries, or else compiles it and captures them.
    pub fn pipeline(&mut self, description: Description) -> Pipeline {
        let (start, index, saved) = (Instant::now(), self.compiled + self.restored, &mut self.contents.1);
        let binaries = saved.get(index).filter(|binaries| !binaries.is_empty());
        let restored = binaries.and_then(|binaries| description.restore(self.gpu, binaries).ok());
        let pipeline = restored.inspect(|_| self.restored += 1).unwrap_or_else(|| {
            let (pipeline, binaries) = description.capture(self.gpu).expect("the demo's shaders compile");
            saved.truncate(index);
            saved.push(binaries);
            self.compiled += 1;
            pipeline
        });
        self.time += start.elapsed();
        pipeline
    }

    pub fn save(&self) -> Result<PathBuf> {
        let path = path(self.config, self.name)?;
        let mut file = os::create_private_file(&path)?;
        file.write_all(&postcard::to_stdvec(&self.contents)?)?;
        Ok(path)
    }
}

/// Binaries are machine code, so they go in the cache's folder, and only if the cache would trust it.
fn path(config: &Config, name: &str) -> Result<PathBuf> {
    let folder = config.cache_dir.as_ref().ok_or("neither HOME nor KILN_CACHE_DIR is set")?;
    Folder::open_or_create(folder, Access::Private).map_err(|error| format!("{}: {error}", folder.display()))?;
    Ok(folder.join(name))
}
