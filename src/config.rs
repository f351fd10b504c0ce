//! The `KILN_*` settings. `docs/configuration.md` describes them.

use std::ffi::{OsStr, OsString};
use std::path::{Path, PathBuf};
use std::time::Duration;

use ash::vk;

use crate::abi::Isa;
use crate::format::Format;
use crate::log::{Log, Topic};
use crate::os;
use crate::os::files::{CACHES_IN_HOME, CACHES_VARIABLE, HOME_VARIABLE};

const DEFAULT_CACHE_SIZE: u64 = 512 << 20;
const MAX_THREADS: usize = 1024;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Config {
    /// Always one that this CPU runs.
    pub isa: Isa,
    pub threads: usize,
    pub log_topics: Vec<Topic>,
    /// `None` if nothing names a folder, not even `HOME`.
    pub cache_dir: Option<PathBuf>,
    /// In bytes. Zero means no disk cache.
    pub cache_size: u64,
    pub precompiled_dirs: Vec<PathBuf>,
    pub conformance_version: [u8; 4],
    /// For one dispatch or one pass.
    pub timeout: Option<Duration>,
    /// Reported as unsupported.
    pub hidden_formats: Vec<vk::Format>,
    pub perf_map: bool,
    pub recompile: Recompile,
}

/// When kernels get their second compilation.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Recompile {
    #[default]
    WhenHot,
    /// Before their first use, which waits for it.
    Always,
    Never,
}

impl Config {
    /// Reads the environment. A value that makes no sense gets a warning, and the default stands.
    pub fn from_env(log: &Log) -> Self {
        Self::read(&Environment { get: &|name| std::env::var_os(name), warn: &|message| log.warn(message) })
    }

    /// Reads versions such as `1.3.0.0`, `v1.3` and `1, 3, 2`. The numbers that are left out are 0.
    pub fn parse_version(text: &str) -> Parsed<[u8; 4]> {
        const SEPARATORS: [char; 2] = ['.', ','];
        let text = text.trim().trim_start_matches(['v', 'V']).trim_end_matches(SEPARATORS);
        let parts = text.split(SEPARATORS).map(|part| part.trim().parse::<u8>().ok()).collect::<Option<Vec<_>>>();
        let parts = parts.filter(|parts| parts.len() <= 4);
        let parts = parts.ok_or("expected up to four numbers from 0 to 255, such as 1.3.0.0")?;
        Ok(std::array::from_fn(|index| parts.get(index).copied().unwrap_or(0)))
    }

    fn read(environment: &Environment) -> Self {
        let cache_dir = environment.parse("KILN_CACHE_DIR", |path| environment.path(path));
        let precompiled_dirs = environment.parse("KILN_PRECOMPILED_DIRS", |list| environment.paths(list));
        Self {
            isa: environment.parse_text("KILN_ISA", parse_isa).unwrap_or_else(Isa::best),
            threads: environment.parse_text("KILN_THREADS", parse_threads).unwrap_or_else(os::usable_cores),
            log_topics: environment.parse_text("KILN_LOG", parse_topics).unwrap_or_default(),
            cache_dir: cache_dir.or_else(|| environment.default_cache_dir()),
            cache_size: environment.parse_text("KILN_CACHE_SIZE", parse_size).unwrap_or(DEFAULT_CACHE_SIZE),
            precompiled_dirs: precompiled_dirs.unwrap_or_default(),
            conformance_version: environment
                .parse_text("KILN_CONFORMANCE_VERSION", Self::parse_version)
                .unwrap_or_default(),
            timeout: environment.parse_text("KILN_TIMEOUT", parse_seconds).filter(|limit| !limit.is_zero()),
            hidden_formats: environment.parse_text("KILN_HIDE_FORMATS", parse_formats).unwrap_or_default(),
            perf_map: environment.parse_text("KILN_PERF_MAP", parse_switch).unwrap_or(false),
            recompile: environment.parse_text("KILN_RECOMPILE", parse_recompile).unwrap_or_default(),
        }
    }
}

/// The error says what is accepted.
type Parsed<T> = Result<T, String>;

struct Environment<'a> {
    get: &'a dyn Fn(&str) -> Option<OsString>,
    warn: &'a dyn Fn(String),
}

impl Environment<'_> {
    /// An empty value counts as unset.
    fn parse<T>(&self, name: &str, parse: impl Fn(&OsStr) -> Parsed<T>) -> Option<T> {
        let value = (self.get)(name)?;
        let value = Some(trim(&value)).filter(|value| !value.is_empty())?;
        parse(value).map_err(|problem| (self.warn)(format!("ignoring {name}={value:?}: {problem}"))).ok()
    }

    fn parse_text<T>(&self, name: &str, parse: fn(&str) -> Parsed<T>) -> Option<T> {
        self.parse(name, |value| parse(&value.to_string_lossy()))
    }

    fn absolute_path(&self, name: &str) -> Option<PathBuf> {
        (self.get)(name).map(PathBuf::from).filter(|path| path.is_absolute())
    }

    fn default_cache_dir(&self) -> Option<PathBuf> {
        let in_home = || Some(self.absolute_path(HOME_VARIABLE)?.join(CACHES_IN_HOME));
        Some(self.absolute_path(CACHES_VARIABLE).or_else(in_home)?.join("kiln"))
    }

    /// Made absolute, since the application may change its working directory.
    fn path(&self, path: &OsStr) -> Parsed<PathBuf> {
        let path = match Path::new(path).strip_prefix("~") {
            Ok(rest) => {
                self.absolute_path(HOME_VARIABLE).ok_or(format!("`~` needs {HOME_VARIABLE} to be set"))?.join(rest)
            }
            Err(_) => std::path::absolute(path).map_err(|error| error.to_string())?,
        };
        Ok(path.components().collect())
    }

    fn paths(&self, list: &OsStr) -> Parsed<Vec<PathBuf>> {
        let paths: Vec<_> = std::env::split_paths(list).collect();
        let paths = paths.iter().map(|path| trim(path.as_os_str()));
        paths.filter(|path| !path.is_empty()).map(|path| self.path(path)).collect()
    }
}

fn trim(value: &OsStr) -> &OsStr {
    value.to_str().map_or(value, |text| text.trim().as_ref())
}

fn parse_isa(text: &str) -> Parsed<Isa> {
    let wanted = text.to_ascii_lowercase().replace(['-', '_', ' '], "");
    let usable = || Isa::ALL.into_iter().filter(|isa| isa.is_supported());
    let names = || usable().map(Isa::name).collect::<Vec<_>>().join(", ");
    usable().find(|isa| isa.name() == wanted).ok_or_else(|| format!("the tiers that this CPU runs are {}", names()))
}

fn parse_threads(text: &str) -> Parsed<usize> {
    let count = text.parse().ok().filter(|count| (1..=MAX_THREADS).contains(count));
    count.ok_or_else(|| format!("expected a whole number from 1 to {MAX_THREADS}"))
}

fn parse_topics(text: &str) -> Parsed<Vec<Topic>> {
    let mut topics = Vec::new();
    for word in text.to_ascii_lowercase().split([',', ';', ':', ' ']) {
        match word {
            "" | "0" | "off" | "none" | "false" => {}
            "1" | "on" | "info" | "true" => topics.extend([Topic::Device, Topic::Pipeline, Topic::Cache]),
            "all" => topics.extend(Topic::ALL),
            _ => topics.push(Topic::ALL.into_iter().find(|topic| topic.name() == word).ok_or_else(|| {
                format!("expected a list of {}, or info, all or off", Topic::ALL.map(Topic::name).join(", "))
            })?),
        }
    }
    Ok(topics)
}

/// Reads sizes such as `4096`, `512mb` and `1.5 GiB`. All units are powers of 1024.
pub fn parse_size(text: &str) -> Parsed<u64> {
    let text = text.trim().to_ascii_lowercase();
    let (number, unit) = text.split_at(text.find(|c: char| !c.is_ascii_digit() && c != '.').unwrap_or(text.len()));
    let shift = match unit.trim_start() {
        "" | "b" => Some(0),
        "k" | "kb" | "ki" | "kib" => Some(10),
        "m" | "mb" | "mi" | "mib" => Some(20),
        "g" | "gb" | "gi" | "gib" => Some(30),
        "t" | "tb" | "ti" | "tib" => Some(40),
        _ => None,
    };
    let bytes = number.parse::<f64>().ok().zip(shift).map(|(number, shift)| (number * (1u64 << shift) as f64) as u64);
    bytes.ok_or_else(|| "expected a size such as 512M or 2 GiB, or 0".to_owned())
}

fn parse_formats(text: &str) -> Parsed<Vec<vk::Format>> {
    let find = |word: &str| {
        let name = word.trim_start_matches("VK_FORMAT_");
        let found = Format::all().map(Format::vk).find(|format| format!("{format:?}").trim_end_matches("_KHR") == name);
        found.ok_or_else(|| format!("Kiln has no format {word}; expected names such as R4G4_UNORM_PACK8"))
    };
    text.to_ascii_uppercase().split([',', ';', ':', ' ']).filter(|word| !word.is_empty()).map(find).collect()
}

fn parse_switch(text: &str) -> Parsed<bool> {
    match text.to_ascii_lowercase().as_str() {
        "1" | "on" | "yes" | "true" => Ok(true),
        "0" | "off" | "no" | "false" => Ok(false),
        _ => Err("expected 1 or 0".to_owned()),
    }
}

fn parse_recompile(text: &str) -> Parsed<Recompile> {
    match (text.to_ascii_lowercase().as_str(), parse_switch(text)) {
        ("hot" | "auto", _) | (_, Ok(true)) => Ok(Recompile::WhenHot),
        ("always", _) => Ok(Recompile::Always),
        ("never", _) | (_, Ok(false)) => Ok(Recompile::Never),
        _ => Err("expected hot, always or never".to_owned()),
    }
}

fn parse_seconds(text: &str) -> Parsed<Duration> {
    let seconds = text.trim_end_matches(['s', 'S']).trim_end().parse().ok();
    let limit = seconds.and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    limit.ok_or_else(|| "expected a number of seconds such as 60, or 0".to_owned())
}

#[cfg(test)]
mod tests {
    use std::cell::RefCell;

    use super::*;

    /// A path of Unix, as this system would have it.
    fn native(path: &str) -> PathBuf {
        if cfg!(windows) { format!("C:{path}").into() } else { path.into() }
    }

    fn read(variables: &[(&str, &str)]) -> (Config, Vec<String>) {
        let warnings = RefCell::new(Vec::new());
        let config = Config::read(&Environment {
            get: &|name| variables.iter().find(|(other, _)| *other == name).map(|(_, value)| value.into()),
            warn: &|message| warnings.borrow_mut().push(message),
        });
        (config, warnings.into_inner())
    }

    #[test]
    fn settings_work_as_people_type_them() {
        let (config, warnings) = read(&[
            (HOME_VARIABLE, native("/home/a b").to_str().unwrap()),
            ("KILN_ISA", " Portable "),
            ("KILN_THREADS", "3 "),
            ("KILN_LOG", "IR, cache,"),
            ("KILN_CACHE_DIR", "~/kiln/"),
            ("KILN_CACHE_SIZE", "1.5 GiB"),
            ("KILN_PRECOMPILED_DIRS", if cfg!(windows) { r";C:\opt\one\; ~\two ;" } else { ":/opt/one/: ~/two :" }),
            ("KILN_CONFORMANCE_VERSION", "1.3"),
            ("KILN_TIMEOUT", "2.5 s"),
            ("KILN_HIDE_FORMATS", "r4g4_unorm_pack8, VK_FORMAT_ASTC_4x4_SRGB_BLOCK,"),
            ("KILN_PERF_MAP", "On"),
            ("KILN_RECOMPILE", " Always"),
        ]);
        let expected = Config {
            isa: Isa::Portable,
            threads: 3,
            log_topics: vec![Topic::Ir, Topic::Cache],
            cache_dir: Some(native("/home/a b/kiln")),
            cache_size: 3 << 29,
            precompiled_dirs: vec![native("/opt/one"), native("/home/a b/two")],
            conformance_version: [1, 3, 0, 0],
            timeout: Some(Duration::from_millis(2500)),
            hidden_formats: vec![vk::Format::R4G4_UNORM_PACK8, vk::Format::ASTC_4X4_SRGB_BLOCK],
            perf_map: true,
            recompile: Recompile::Always,
        };
        assert_eq!((config, warnings), (expected, vec![]));
    }

    #[test]
    fn sizes_take_any_spelling_of_their_unit() {
        for (text, bytes) in [("0", 0), ("4096", 4096), ("512mb", 512 << 20), ("1G", 1 << 30), ("64 KiB", 65536)] {
            assert_eq!(parse_size(text), Ok(bytes), "{text}");
        }
    }

    #[test]
    fn empty_values_are_unset() {
        assert_eq!(read(&[("KILN_ISA", ""), ("KILN_CACHE_DIR", "  "), ("KILN_CACHE_SIZE", "")]), read(&[]));
    }

    #[test]
    fn nonsense_gets_one_line_that_names_the_variable_and_what_it_takes() {
        for (name, value, hint) in [
            ("KILN_ISA", "sse9", "portable"),
            ("KILN_THREADS", "0", "from 1 to"),
            ("KILN_LOG", "loud", "pipeline"),
            ("KILN_CACHE_SIZE", "-1G", "512M"),
            ("KILN_CACHE_DIR", "~/kiln", HOME_VARIABLE),
            ("KILN_CONFORMANCE_VERSION", "1.2.3.4.5", "1.3.0.0"),
            ("KILN_TIMEOUT", "-1", "seconds"),
            ("KILN_HIDE_FORMATS", "L4A4", "no format L4A4"),
            ("KILN_PERF_MAP", "map", "1 or 0"),
            ("KILN_RECOMPILE", "twice", "always"),
        ] {
            let (config, warnings) = read(&[(name, value)]);
            assert_eq!(config, read(&[]).0);
            assert!(matches!(&warnings[..], [line] if line.contains(name) && line.contains(hint)), "{warnings:?}");
        }
    }

    #[test]
    fn the_cache_lies_where_the_system_keeps_caches() {
        let [home, caches] = ["/h", "/x"].map(native);
        let cache_dir =
            |caches| read(&[(HOME_VARIABLE, home.to_str().unwrap()), (CACHES_VARIABLE, caches)]).0.cache_dir;
        let in_home = if cfg!(windows) { "/h/AppData/Local/kiln" } else { "/h/.cache/kiln" };
        assert_eq!(cache_dir(caches.to_str().unwrap()), Some(native("/x/kiln")));
        assert_eq!(cache_dir("relative"), Some(native(in_home)));
        assert_eq!(read(&[]).0.cache_dir, None);
    }
}
