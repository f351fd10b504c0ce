//! Where a fragment kernel's lanes get their pixels and their triangles.

use std::mem::offset_of;

use crate::abi::MAX_LANES;
use crate::ir::{Address, Builder, Expr, Memory, Operand, Type, Width};
use crate::pipeline::kernel::field;
use crate::pipeline::kernel::params::{Block, FragmentParams, QuadList, row, tile};

const BLOCK_LANES: u32 = MAX_LANES as u32;

/// The two forms of a fragment kernel. They do the same arithmetic, so they give the same bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    /// Runs a [`QuadList`], which keeps lanes full on small triangles.
    Packed,
    /// Runs [`Block`]s of one triangle, whose setup then leaves the loop. A pair of vectors takes two at a time.
    Blocks,
}

/// The quads of one vector.
#[derive(Clone, Copy)]
pub struct Quads<'b> {
    form: Form,
    pub params: Expr<'b>,
    /// The index of the first quad, or of the first block.
    pub index: Expr<'b>,
}

impl<'b> Quads<'b> {
    pub fn for_each<T>(b: &'b Builder, form: Form, body: impl FnOnce(Self) -> T) -> T {
        let params = b.params();
        let step = b.lanes() / if form == Form::Packed { 4 } else { BLOCK_LANES };
        b.count(b.int(0), field!(params, FragmentParams.count), step, |index| body(Self { form, params, index }))
    }

    /// The one vector of a [`QuadList`] that starts at the quad `index`.
    pub fn packed_from(index: Expr<'b>) -> Self {
        Self { form: Form::Packed, params: index.builder().params(), index }
    }

    pub fn builder(&self) -> &'b Builder {
        self.params.builder()
    }

    pub fn uniforms(&self) -> Expr<'b> {
        field!(self.params, FragmentParams.uniforms)
    }

    /// The list, from the current element on if its elements have this size.
    fn list(&self, element_bytes: usize) -> Expr<'b> {
        field!(self.params, FragmentParams.list).offset(self.index * element_bytes as u32)
    }

    /// Each block, with its first lane and whether a lane is one of its own.
    fn blocks(&self) -> impl Iterator<Item = (Expr<'b>, u32, Expr<'b>)> {
        let (b, list) = (self.builder(), self.list(size_of::<Block>()));
        (0..b.lanes() / BLOCK_LANES).map(move |index| {
            let first = index * BLOCK_LANES;
            let is_own = if b.lanes() == BLOCK_LANES { b.bool(true) } else { b.int(0xffff << first).lane_bit() };
            (list.offset(index * size_of::<Block>() as u32), first, is_own)
        })
    }

    /// In each lane, what `value` gives for the lane's own one of [`Self::blocks`].
    fn by_block(&self, value: impl Fn((Expr<'b>, u32, Expr<'b>)) -> Expr<'b>) -> Expr<'b> {
        let values = self.blocks().map(|block| (block.2, value(block)));
        values.reduce(|(_, earlier), (is_own, value)| (is_own, is_own.select(value, earlier))).expect("there is one").1
    }

    fn table(&self, offset: usize) -> Expr<'b> {
        self.list(size_of::<usize>()).offset(offset as u32)
    }

    /// Each quad's own word from an array of the list.
    fn quad_word(&self, offset: usize) -> Expr<'b> {
        self.list(size_of::<[u32; 4]>()).offset(offset as u32).read(self.builder().lane_index() * 4, Type::I32)
    }

    /// Of the pixel's top left corner on each axis, as the sum of a part that changes from one vector to the next and
    /// a part that does not.
    pub fn position(&self) -> [[Expr<'b>; 2]; 2] {
        let lane = self.builder().lane_index();
        let in_quad = [lane & 1, lane >> 1 & 1];
        [0, 1].map(|axis| {
            let (start, offset) = match self.form {
                Form::Packed => {
                    let word = self.quad_word(offset_of!(QuadList, words));
                    let doubled = if axis == 0 { word << 1 } else { word >> (tile::QUADS_PER_ROW.ilog2() - 1) };
                    ((doubled & (tile::SIZE - 2)).signed_to_float(), in_quad[axis])
                }
                Form::Blocks => {
                    let offset = if axis == 0 { in_quad[0] + (lane >> 2 & 3) * 2 } else { in_quad[1] };
                    (self.by_block(|(block, ..)| field!(block, Block.position[axis as u32])), offset)
                }
            };
            [start, offset.signed_to_float() + field!(self.params, FragmentParams.origin[axis as u32])]
        })
    }

    pub fn covers(&self, sample: Expr<'b>) -> Expr<'b> {
        let b = self.builder();
        match self.form {
            Form::Packed => {
                let bit = b.int(1 << QuadList::COVERAGE_SHIFT) << ((b.lane_index() & 3) + (sample & 3) * 4);
                let [early, later] = [offset_of!(QuadList, words), offset_of!(QuadList, later_words)];
                (sample.ult(4).select(self.quad_word(early), self.quad_word(later)) & bit).differs(0)
            }
            Form::Blocks => {
                let bits = self.blocks().map(|(block, first, _)| {
                    let address = block.at(sample * 2 + offset_of!(Block, coverage) as u32);
                    b.load(address, Width::Half, Type::I32, Memory::Fixed)[0] << first
                });
                bits.fold(b.int(0), |all, bits| all | bits).lane_bit()
            }
        }
    }

    pub fn primitive_flags(&self) -> Expr<'b> {
        match self.form {
            Form::Packed => self.quad_word(offset_of!(QuadList, flags)),
            Form::Blocks => field!(self.params, FragmentParams.flags),
        }
    }

    /// One word of a row of the triangle's vertices: vertex 0's, and how the other two differ from it. `combine` sees
    /// whole rows where that is cheaper.
    fn vertex_words(
        &self,
        row_offset: Expr<'b>,
        word: u32,
        combine: fn([Expr<'b>; 3]) -> [Expr<'b>; 3],
    ) -> [Expr<'b>; 3] {
        match self.form {
            Form::Packed => {
                let rows = [0, 1, 2].map(|vertex| {
                    let table =
                        self.table(offset_of!(QuadList, vertices) + vertex * size_of::<[usize; QuadList::CAPACITY]>());
                    self.builder().load_quads(table, row_offset, Type::F32, Memory::Fixed)
                });
                combine(rows).map(|row| row.quad_swizzle([word as u8; 4]))
            }
            Form::Blocks => combine([0, 1, 2].map(|vertex| {
                field!(self.params, FragmentParams.vertices[vertex]).read(row_offset + 4 * word, Type::F32)
            })),
        }
    }

    pub fn row(&self, index: usize) -> Expr<'b> {
        self.builder().int((index * row::BYTES) as u32)
    }

    pub fn corners(&self, row_offset: Expr<'b>, word: u32) -> [Expr<'b>; 3] {
        self.vertex_words(row_offset, word, |corners| corners)
    }

    /// Vertex 0's value, and the steps from there to vertices 1 and 2.
    pub fn steps(&self, row_offset: Expr<'b>, word: u32) -> [Expr<'b>; 3] {
        self.vertex_words(row_offset, word, |[a, b, c]| [a, b - a, c - a])
    }

    /// Where the lanes of one of [`Self::blocks`] lie in a plane.
    fn in_block(&self, plane: Expr<'b>, (block, first, is_own): (Expr<'b>, u32, Expr<'b>)) -> Address<'b> {
        let lanes = field!(block, Block.offset) + (self.builder().lane_index() - first) * 4;
        field!(self.params, FragmentParams.tile).offset(plane).at(lanes).guarded(is_own)
    }

    /// Each pixel's word of the plane at this byte offset in the tile.
    pub fn load(&self, plane: Expr<'b>) -> Expr<'b> {
        let b = self.builder();
        match self.form {
            Form::Packed => {
                b.load_quads(self.table(offset_of!(QuadList, addresses)), plane, Type::I32, Memory::Mutable)
            }
            Form::Blocks => self
                .by_block(|block| b.load(self.in_block(plane, block), Width::Words(1), Type::I32, Memory::Mutable)[0]),
        }
    }

    pub fn store(&self, plane: Expr<'b>, guard: impl Operand<'b>, word: Expr<'b>) {
        let b = self.builder();
        match self.form {
            Form::Packed => b.store_quads(self.table(offset_of!(QuadList, addresses)), plane, guard.into_expr(b), word),
            Form::Blocks => {
                // The tile is this worker's alone, and AVX2's masked store is slow.
                let word = guard.into_expr(b).select(word.as_int(), self.load(plane));
                self.blocks().for_each(|block| b.store(self.in_block(plane, block), Width::Words(1), &[word]));
            }
        }
    }

    /// The byte offset of one of an attachment's planes, given that of its first.
    pub fn plane(&self, first: Expr<'b>, sample: Expr<'b>, words: u32, word: u32) -> Expr<'b> {
        first + (sample * words + word) * tile::PLANE_BYTES
    }
}
