//! The decorations that change what a shader does.

use rustc_hash::FxHashMap;
use spirv::{Decoration, FPRoundingMode, Op};

use super::instruction::{Id, Instruction, Operands};
use crate::shader::error::Checked;

macro_rules! decorations {
    (values { $($value:ident: $by_value:ident,)* } flags { $($flag:ident: $by_flag:pat,)* }) => {
        /// Those of one id or one struct member.
        #[derive(Clone, Copy, Default)]
        pub struct Decorations {
            $(pub $value: Option<u32>,)*
            $(pub $flag: bool,)*
        }

        impl Decorations {
            fn parse(operands: Operands<'_>) -> Checked<Option<Self>> {
                use Decoration::*;
                let mut parsed = Self::default();
                match Decoration::from_u32(operands.get(0)?) {
                    $(Some($by_value) => parsed.$value = Some(operands.get(1)?),)*
                    $(Some($by_flag) => parsed.$flag = true,)*
                    _ => return Ok(None),
                }
                Ok(Some(parsed))
            }

            /// These, and where they are silent, `other`.
            pub fn or(&self, other: &Self) -> Self {
                Self { $($value: self.$value.or(other.$value),)* $($flag: self.$flag || other.$flag,)* }
            }
        }

        static NONE: Decorations = Decorations { $($value: None,)* $($flag: false,)* };
    };
}

decorations! {
    values {
        spec_id: SpecId,
        array_stride: ArrayStride,
        matrix_stride: MatrixStride,
        offset: Offset,
        array_stride_id: ArrayStrideIdEXT,
        offset_id: OffsetIdEXT,
        built_in: BuiltIn,
        location: Location,
        component: Component,
        index: Index,
        set: DescriptorSet,
        binding: Binding,
        rounding: FPRoundingMode,
        fast_math: FPFastMathMode,
        stream: Stream,
        xfb_buffer: XfbBuffer,
        xfb_stride: XfbStride,
    }
    flags {
        block: Block,
        buffer_block: BufferBlock,
        row_major: RowMajor,
        flat: Flat,
        no_perspective: NoPerspective,
        centroid: Centroid,
        sample: Sample,
        patch: Patch,
        per_primitive: PerPrimitiveEXT,
        non_writable: NonWritable,
        coherent: Coherent | Volatile,
        aliased: Aliased,
        no_contraction: NoContraction,
    }
}

impl Decorations {
    pub fn rounds_toward_zero(&self) -> bool {
        self.rounding == Some(FPRoundingMode::RTZ as u32)
    }
}

#[derive(Default)]
pub struct DecorationTable(FxHashMap<(Id, Option<u32>), Decorations>);

impl DecorationTable {
    pub fn of(&self, id: Id) -> &Decorations {
        self.0.get(&(id, None)).unwrap_or(&NONE)
    }

    pub fn of_member(&self, id: Id, member: usize) -> &Decorations {
        self.0.get(&(id, Some(member as u32))).unwrap_or(&NONE)
    }

    pub fn declare(&mut self, Instruction { op, operands }: Instruction<'_>) -> Checked<()> {
        let id = operands.get(0)?;
        match op {
            Op::Decorate | Op::DecorateId => self.add(id, None, Decorations::parse(operands.skip(1))?),
            Op::MemberDecorate | Op::MemberDecorateIdEXT => {
                self.add(id, Some(operands.get(1)?), Decorations::parse(operands.skip(2))?)
            }
            Op::GroupDecorate => {
                for &target in operands.skip(1).0 {
                    self.add(target, None, Some(*self.of(id)));
                }
            }
            Op::GroupMemberDecorate => {
                for &[target, member] in operands.skip(1).0.as_chunks().0 {
                    self.add(target, Some(member), Some(*self.of(id)));
                }
            }
            _ => {}
        }
        Ok(())
    }

    fn add(&mut self, id: Id, member: Option<u32>, decorations: Option<Decorations>) {
        if let Some(new) = decorations {
            self.0.entry((id, member)).and_modify(|old| *old = new.or(old)).or_insert(new);
        }
    }
}
