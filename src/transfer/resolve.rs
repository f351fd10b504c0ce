//! Resolves multisampled texels to single ones.
#![allow(unsafe_code)]

use ash::vk::{self, ResolveModeFlags as Mode};

use super::lines::{self, Line, Texels, copy_bytes, for_lines};
use crate::abi::Isa;
use crate::format::Codec;
use crate::resource::{Image, Surface};
use crate::simd::{Int, Simd, outlined, with_tier};
use crate::workers::Workers;

/// `modes` is for colour or depth, and for stencil.
pub fn resolve_image(workers: &Workers, source: &Image, target: &Image, region: &vk::ImageResolve, modes: [Mode; 2]) {
    let vk::ImageResolve { src_subresource, src_offset, dst_subresource, dst_offset, extent } = *region;
    let region = vk::ImageCopy { src_subresource, src_offset, dst_subresource, dst_offset, extent };
    for (read, written) in lines::pairs(source, target, &region) {
        let is_stencil = read.format.aspects() == vk::ImageAspectFlags::STENCIL;
        let resolver = Resolver::new(read, written, modes[usize::from(is_stencil)]);
        for_lines(workers, &written, read.samples as usize, &|line| resolver.run(line));
    }
}

/// Resolves `rect` of one layer to the same place in `target`, on this thread. Integer formats take sample zero when
/// asked for an average.
pub fn resolve(source: &Surface, target: &Surface, rect: vk::Rect2D, layer: u32, mode: Mode) {
    let origin = [rect.offset.x as u32, rect.offset.y as u32, layer];
    let read = source.crop(origin, [rect.extent.width, rect.extent.height, 1]);
    let written = target.crop(origin, lines::size_of_surface(&read));
    if written.width > 0 && written.layers > 0 {
        let resolver = Resolver::new(read, written, mode);
        (0..written.height).for_each(|y| resolver.run(Line { y, layer: 0, sample: 0 }));
    }
}

/// The words of the average of the texels that `load` gives for each sample.
#[inline(always)]
pub fn mean<S: Simd>(codec: &Codec, samples: u32, load: impl Fn(u32) -> [Int<S>; 4]) -> [Int<S>; 4] {
    let (mut means, mut values, mut decoded) = ([Int::from(0); 4], [Int::from(0); 4], [Int::from(0); 4]);
    for sample in 0..samples {
        let words = load(sample);
        let differences =
            (words[0] ^ decoded[0]) | (words[1] ^ decoded[1]) | (words[2] ^ decoded[2]) | (words[3] ^ decoded[3]);
        // Away from edges, the samples are equal.
        if sample == 0 || !differences.equals(0).all() {
            for field in codec.fields() {
                values[field.component % 4] = flip_nans(field.decode([words[field.word % 4]])[0]);
            }
            decoded = words;
        }
        for index in 0..4 {
            means[index] = values[index].as_float().mul_add(1.0 / samples as f32, means[index].as_float()).bits();
        }
    }
    codec.encode(&[flip_nans(means[0]), flip_nans(means[1]), flip_nans(means[2]), flip_nans(means[3])])
}

/// The sum of both infinities is a negative NaN on x86, and a positive one on Arm. Changing the signs of NaNs before and
/// after the arithmetic makes Arm's that of x86, and leaves the others as they were.
#[inline(always)]
fn flip_nans<S: Simd>(floats: Int<S>) -> Int<S> {
    if !cfg!(target_arch = "aarch64") {
        return floats;
    }
    (floats & i32::MAX).gt(f32::INFINITY.to_bits()).select(floats ^ i32::MIN, floats)
}

struct Resolver {
    source: Texels,
    target: Texels,
    mode: Mode,
    method: fn(&Self, Line),
}

impl Resolver {
    fn new(source: Surface, target: Surface, mode: Mode) -> Self {
        let method = with_tier!(Isa::best(), Tier => match mode {
            Mode::AVERAGE if source.format.is_unorm8() && source.samples == 4 => Self::average_bytes::<Tier>,
            Mode::AVERAGE if !source.format.is_integer() => Self::average::<Tier>,
            Mode::MIN | Mode::MAX => Self::extreme::<Tier>,
            _ => Self::first_sample,
        });
        // SAFETY: both surfaces are parts of images that the running command uses.
        unsafe { Self { source: Texels::new(source), target: Texels::new(target), mode, method } }
    }

    fn run(&self, line: Line) {
        (self.method)(self, line);
    }

    fn first_sample(&self, line: Line) {
        copy_bytes(self.source.span(line), self.target.span(line));
    }

    fn average_bytes<S: Simd>(&self, line: Line) {
        const EVEN: u32 = 0x00ff_00ff;
        let samples = [0, 1, 2, 3].map(|sample| self.source.span(Line { sample, ..line }));
        // SAFETY: Vulkan keeps the target of a resolve apart from its source, and each line goes to one task.
        let (samples, target) = unsafe { (samples.map(|span| span.bytes()), self.target.span(line).bytes_mut()) };
        outlined!(S, {
            let whole = target.len() - target.len() % (S::LANES * 4);
            for start in (0..whole).step_by(S::LANES * 4) {
                let (mut even, mut odd) = (Int::<S>::from(0x0002_0002), Int::from(0x0002_0002));
                for sample in samples {
                    let word = Int::load_bytes(&sample[start..]);
                    (even, odd) = (even + (word & EVEN), odd + (word >> 8 & EVEN));
                }
                (even >> 2 & EVEN | odd << 6 & !EVEN).store_bytes(&mut target[start..]);
            }
            for (index, byte) in target.iter_mut().enumerate().skip(whole) {
                *byte = ((samples.iter().map(|sample| u32::from(sample[index])).sum::<u32>() + 2) / 4) as u8;
            }
        });
    }

    fn average<S: Simd>(&self, line: Line) {
        outlined!(S, {
            for x in (0..self.target.surface().width).step_by(S::LANES) {
                let words = mean::<S>(
                    self.source.codec(),
                    self.source.surface().samples,
                    #[inline(always)]
                    |sample| self.source.load(Line { sample, ..line }, x),
                );
                self.target.store(line, x, &words);
            }
        });
    }

    /// Of depth or stencil. It picks a sample's own bits.
    fn extreme<S: Simd>(&self, line: Line) {
        outlined!(S, {
            let field = self.source.codec().fields()[0];
            for x in (0..self.target.surface().width).step_by(S::LANES) {
                let mut best = self.source.load::<S>(line, x)[0];
                for sample in 1..self.source.surface().samples {
                    let word = self.source.load(Line { sample, ..line }, x)[0];
                    // Stencil values order as the denormals with their bits do.
                    let [old, new] = field.decode([best, word]);
                    let (low, high) = if self.mode == Mode::MIN { (new, old) } else { (old, new) };
                    best = low.as_float().lt(high.as_float()).select(word, best);
                }
                self.target.store(line, x, &[best; 4]);
            }
        });
    }
}
