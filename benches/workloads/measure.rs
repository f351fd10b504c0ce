//! Opening the driver, and measuring time and memory.

use std::cell::Cell;
use std::fs;
use std::path::PathBuf;
use std::time::Instant;

use crate::gpu::{Buffer, Gpu, Image, Options};

#[derive(clap::Args)]
pub struct Run {
    /// How long to repeat the work. With 0 it is done once, which gives a result that can be compared
    #[arg(long, default_value_t = 0.3)]
    seconds: f64,
    /// Multiplies the work of `mesh`, `build`, `draws`, `pipeline` and `long-shader`
    #[arg(long, default_value_t = 1)]
    pub scale: u32,
    /// Where the first run of `binaries` saves them for the next
    #[arg(long, default_value = env!("CARGO_TARGET_TMPDIR"))]
    pub folder: PathBuf,
    /// Gives `build`, `primary`, `shadow` and `diffuse` to Embree 3 in place of a driver
    #[arg(long)]
    pub embree: bool,
    /// The process's CPU time over the time that passed, while the work was repeated.
    #[arg(skip)]
    pub busy_cores: Cell<Option<f64>>,
}

pub struct Measured {
    pub milliseconds: f64,
    pub peak_megabytes: f64,
    pub result: Vec<u8>,
    /// Whether the result is floats, not the bytes of pixels.
    pub floats: bool,
}

#[allow(unsafe_code)]
pub fn open(options: Options) -> Gpu {
    // SAFETY: the system's Vulkan loader is sound to load.
    Gpu::new(&unsafe { ash::Entry::load() }.expect("a Vulkan loader"), options).expect("a Vulkan 1.3 device")
}

pub fn milliseconds(work: impl FnOnce()) -> f64 {
    let start = Instant::now();
    work();
    start.elapsed().as_secs_f64() * 1e3
}

pub fn median(mut times: Vec<f64>) -> f64 {
    times.sort_by(f64::total_cmp);
    times[(times.len() - 1) / 2]
}

impl Run {
    /// The median time of `work`. Its first run warms the driver up, and counts only if it is the only one.
    pub fn repeat(&self, mut work: impl FnMut()) -> f64 {
        forget_peak();
        let first = milliseconds(&mut work);
        let (start, cpu_start, mut times) = (Instant::now(), cpu_seconds(), Vec::new());
        while start.elapsed().as_secs_f64() < self.seconds {
            times.push(milliseconds(&mut work));
        }
        self.busy_cores.set(Some((cpu_seconds() - cpu_start) / start.elapsed().as_secs_f64()));
        if times.is_empty() { first } else { median(times) }
    }
}

fn cpu_seconds() -> f64 {
    let time = rustix::time::clock_gettime(rustix::time::ClockId::ProcessCPUTime);
    time.tv_sec as f64 + time.tv_nsec as f64 / 1e9
}

/// Keeps the copies that a workload's set-up made of its data out of the peak of memory.
fn forget_peak() {
    fs::write("/proc/self/clear_refs", "5").expect("the kernel can reset the peak");
}

/// The most memory that the process has held. It is read before the result, which takes memory too.
pub fn peak_megabytes() -> f64 {
    let status = fs::read_to_string("/proc/self/status").expect("/proc is mounted");
    let line = status.lines().find_map(|line| line.strip_prefix("VmHWM:")).expect("the kernel tracks the peak");
    line.trim_end_matches("kB").trim().parse::<f64>().expect("a number of kilobytes") / 1024.0
}

impl Measured {
    pub fn image(milliseconds: f64, gpu: &Gpu, image: &Image) -> Self {
        let peak_megabytes = peak_megabytes();
        Self { milliseconds, peak_megabytes, result: gpu.pixels::<[u8; 4]>(image).into_flattened(), floats: false }
    }

    pub fn floats(milliseconds: f64, gpu: &Gpu, buffer: Buffer) -> Self {
        Self { milliseconds, peak_megabytes: peak_megabytes(), result: gpu.read(buffer), floats: true }
    }
}

/// Numbers from 0 to 1 that look random and are the same in every run.
pub fn scatter(index: u32) -> f32 {
    let mix = |bits: u32| (bits ^ bits >> 15).wrapping_mul(0x2c1b_3c6d);
    (mix(mix(mix(index))) >> 8) as f32 / (1 << 24) as f32
}

/// Compiles a file of `shaders/`.
#[macro_export]
macro_rules! shader {
    ($name:literal) => {
        $crate::compile::glsl_for(
            "vulkan1.1",
            $name.rsplit('.').next().unwrap(),
            include_str!(concat!("shaders/", $name)),
        )
    };
}
