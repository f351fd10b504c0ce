//! Sampling through a YCbCr conversion: each plane as a texture of its own, and then one matrix.

use super::row;
use crate::abi::{MAX_LANES, Rows};
use crate::os::math::fmaf;
use crate::resource::{Planes, Texture};

/// `sample_plane` does the lookup that the rows ask for on one texture.
pub fn sample(Planes { conversion, textures }: &Planes, rows: &mut Rows, sample_plane: impl Fn(&mut Rows, &Texture)) {
    // Y, Cb and Cr, and room for the second channel of a third plane.
    let mut values = [[0.0; MAX_LANES]; 4];
    for (plane, texture) in textures.iter().enumerate() {
        let mut rows = *rows;
        for axis in (0..2).filter(|&axis| plane > 0 && conversion.is_cosited[axis]) {
            let half_texel = 0.5 / textures[0].size[axis] as f32;
            let coordinates = &mut rows.0[row::COORDINATES + axis];
            *coordinates = coordinates.map(|bits| (f32::from_bits(bits) + half_texel).to_bits());
        }
        sample_plane(&mut rows, texture);
        [values[plane], values[plane + 1]] = [0, 1].map(|row| rows.0[row].map(f32::from_bits));
    }
    let [y, cb, cr, _] = values;
    for (row, &[of_cr, of_y, of_cb, constant]) in rows.0.iter_mut().zip(&conversion.matrix) {
        *row = std::array::from_fn(|lane| {
            fmaf(cr[lane], of_cr, fmaf(y[lane], of_y, fmaf(cb[lane], of_cb, constant))).to_bits()
        });
    }
}
