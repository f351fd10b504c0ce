//! Decoding of compressed blocks.

use ash::vk;

use super::{Format, Numeric, astc};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scheme {
    Bc1Rgb,
    Bc1Rgba,
    Bc2,
    Bc3,
    Bc4,
    Bc5,
    Bc6h,
    Bc7,
    Etc2Rgb,
    Etc2Rgba,
    Etc2EacRgba,
    EacR,
    EacRg,
    Astc,
}

/// A block's texels in [`Format::decoded`], row after row without gaps.
pub struct DecodedBlock([u32; 2 * 12 * 12]);

impl Default for DecodedBlock {
    fn default() -> Self {
        Self([0; _])
    }
}

impl DecodedBlock {
    pub fn bytes(&self) -> &[u8] {
        bytemuck::cast_slice(&self.0)
    }
}

impl Format {
    /// The uncompressed format that holds this one's texels. It may have more channels.
    pub fn decoded(self) -> Self {
        let Some(scheme) = self.scheme() else { return self };
        let blue_first = matches!(scheme, Scheme::Etc2Rgb | Scheme::Etc2Rgba | Scheme::Etc2EacRgba);
        match (scheme, self.numeric()) {
            (Scheme::Bc4 | Scheme::EacR, Numeric::Snorm) => const { Self::known(vk::Format::R16_SNORM) },
            (Scheme::Bc4 | Scheme::EacR, _) => const { Self::known(vk::Format::R16_UNORM) },
            (Scheme::Bc5 | Scheme::EacRg, Numeric::Snorm) => const { Self::known(vk::Format::R16G16_SNORM) },
            (Scheme::Bc5 | Scheme::EacRg, _) => const { Self::known(vk::Format::R16G16_UNORM) },
            (Scheme::Bc6h, _) => const { Self::known(vk::Format::R16G16B16_SFLOAT) },
            (Scheme::Astc, Numeric::Unorm) => const { Self::known(vk::Format::R16G16B16A16_SFLOAT) },
            (_, Numeric::Srgb) if blue_first => const { Self::known(vk::Format::B8G8R8A8_SRGB) },
            (_, Numeric::Srgb) => const { Self::known(vk::Format::R8G8B8A8_SRGB) },
            _ if blue_first => const { Self::known(vk::Format::B8G8R8A8_UNORM) },
            _ => const { Self::known(vk::Format::R8G8B8A8_UNORM) },
        }
    }

    /// Whether a format of the same scheme decodes each block to the same bits.
    pub fn decodes_like(self, other: Self) -> bool {
        (self.is_signed(), self.decoded().bytes()) == (other.is_signed(), other.decoded().bytes())
    }

    fn is_signed(self) -> bool {
        matches!(self.numeric(), Numeric::Snorm | Numeric::Sfloat)
    }

    /// `block` has [`Self::bytes`] bytes, which may be anything.
    pub fn decode_block(self, block: &[u8], decoded: &mut DecodedBlock) {
        let (words, signed) = (&mut decoded.0[..], self.is_signed());
        match self.scheme() {
            None => bytemuck::cast_slice_mut(words)[..block.len()].copy_from_slice(block),
            Some(Scheme::Bc1Rgb | Scheme::Bc1Rgba) => bcdec_rs::bc1(block, bytemuck::cast_slice_mut(words), 16),
            Some(Scheme::Bc2) => bcdec_rs::bc2(block, bytemuck::cast_slice_mut(words), 16),
            Some(Scheme::Bc3) => bcdec_rs::bc3(block, bytemuck::cast_slice_mut(words), 16),
            Some(Scheme::Bc4 | Scheme::Bc5) => decode_channels(block, signed, words, bc4),
            Some(Scheme::Bc6h) => bcdec_rs::bc6h_half(block, bytemuck::cast_slice_mut(words), 12, signed),
            Some(Scheme::Bc7) => bcdec_rs::bc7(block, bytemuck::cast_slice_mut(words), 16),
            Some(Scheme::Etc2Rgb) => texture2ddecoder::decode_etc2_rgb_block(block, words),
            Some(Scheme::Etc2Rgba) => {
                texture2ddecoder::decode_etc2_rgba1_block(block, words);
                // The crate leaves a colour in transparent texels, which are black.
                words[..16].iter_mut().filter(|texel| **texel >> 24 == 0).for_each(|texel| *texel = 0);
            }
            Some(Scheme::Etc2EacRgba) => texture2ddecoder::decode_etc2_rgba8_block(block, words),
            Some(Scheme::EacR | Scheme::EacRg) => decode_channels(block, signed, words, eac),
            Some(Scheme::Astc) if self.numeric() == Numeric::Srgb => {
                astc::decode_srgb(block, self.block(), bytemuck::cast_slice_mut(words));
            }
            Some(Scheme::Astc) => astc::decode_halves(block, self.block(), bytemuck::cast_slice_mut(words)),
        }
    }
}

/// Interleaves the 16-bit channels of a block that has eight bytes for each.
fn decode_channels(block: &[u8], signed: bool, words: &mut [u32], decode: fn(&[u8; 8], bool) -> [u16; 16]) {
    let (channels, _) = block.as_chunks();
    let halves: &mut [u16] = bytemuck::cast_slice_mut(words);
    for (channel, bytes) in channels.iter().enumerate() {
        for (texel, value) in decode(bytes, signed).into_iter().enumerate() {
            halves[texel * channels.len() + channel] = value;
        }
    }
}

fn bc4(block: &[u8; 8], signed: bool) -> [u16; 16] {
    let mut values = [0.0; 16];
    bcdec_rs::bc4_float(block, &mut values, 4, signed);
    let top = if signed { 32767.0 } else { 65535.0 };
    values.map(|value| (value * top + 0.5f32.copysign(value)) as i32 as u16)
}

/// The ETC crate cuts these 11-bit values to 8 bits, and reads their indices in the wrong order.
fn eac(block: &[u8; 8], signed: bool) -> [u16; 16] {
    /// The positive half of each table. The other half is the complement of this one.
    const MODIFIERS: [[i32; 4]; 16] = [
        [2, 5, 8, 14],
        [2, 6, 9, 12],
        [1, 4, 7, 12],
        [1, 3, 5, 12],
        [2, 5, 7, 11],
        [2, 6, 8, 10],
        [3, 6, 7, 10],
        [2, 4, 7, 10],
        [1, 5, 7, 9],
        [1, 4, 7, 9],
        [1, 3, 7, 9],
        [1, 4, 6, 9],
        [2, 3, 6, 9],
        [0, 1, 2, 9],
        [3, 5, 7, 8],
        [2, 4, 6, 8],
    ];
    let indices = u64::from_be_bytes(*block);
    let multiplier = (i32::from(block[1] >> 4) * 8).max(1);
    std::array::from_fn(|texel| {
        let index = (indices >> (45 - 3 * (texel % 4 * 4 + texel / 4))) as usize;
        let modifier = MODIFIERS[usize::from(block[1] & 15)][index & 3];
        let step = multiplier * if index & 4 == 0 { !modifier } else { modifier };
        if signed {
            let value = (i32::from(block[0] as i8).max(-127) * 8 + step).clamp(-1023, 1023);
            (value * 32 + value / 32) as u16
        } else {
            let value = (i32::from(block[0]) * 8 + 4 + step).clamp(0, 2047);
            (value << 5 | value >> 6) as u16
        }
    })
}
