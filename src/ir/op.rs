//! The instruction set. [`super::eval`] defines the result of every arithmetic operation bit for bit.

use serde::{Deserialize, Serialize};

use super::{Label, Var};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Type {
    Bool,
    I32,
    F32,
    /// A host address. Always uniform.
    Ptr,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Unary {
    /// Between `I32` and `F32`.
    Bitcast,
    FNeg,
    FAbs,
    Sqrt,
    Floor,
    Ceil,
    Trunc,
    RoundEven,
    SignedToFloat,
    /// Toward zero. NaN and values out of range give `i32::MIN`.
    FloatToSigned,
    /// To nearest even. NaN and values out of range give `i32::MIN`.
    RoundToSigned,
    /// Reads the low 16 bits.
    HalfToFloat,
    /// To nearest even, zero-extended.
    FloatToHalf,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Binary {
    Add,
    Sub,
    Mul,
    /// The upper half of the unsigned product.
    MulHigh,
    /// The same for the two 16-bit halves of each lane, as numbers of their own.
    MulHighHalves,
    /// Unsigned. Division by zero gives all ones. The optimizer expands it, so no back end sees it.
    Div,
    And,
    Or,
    Xor,
    /// The builder keeps every shift count below 32.
    Shl,
    Shr,
    Sar,
    SMin,
    SMax,
    UMin,
    UMax,
    FAdd,
    FSub,
    FMul,
    FDiv,
    /// `if a < b { a } else { b }`, so a NaN on either side gives `b`.
    FMin,
    /// `if a > b { a } else { b }`, so a NaN on either side gives `b`.
    FMax,
}

/// On 64-bit floats. Each operand and the result are two `I32`s, the low one first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Double {
    Add,
    Sub,
    Mul,
    Div,
    /// With one rounding.
    MulAdd,
    Sqrt,
    Floor,
    Ceil,
    Trunc,
    RoundEven,
    /// Comparisons give all ones or zero.
    Equal,
    Less,
    LessOrEqual,
    /// The single is in the low word.
    FromSingle,
    ToSingle,
}

impl Double {
    pub fn operand_count(self) -> usize {
        match self {
            Self::MulAdd => 3,
            Self::Add | Self::Sub | Self::Mul | Self::Div | Self::Equal | Self::Less | Self::LessOrEqual => 2,
            _ => 1,
        }
    }
}

impl Binary {
    /// Float operations are left out: the order of their operands picks between two NaNs.
    pub fn commutes(self) -> bool {
        use Binary::*;
        matches!(self, Add | Mul | MulHigh | MulHighHalves | And | Or | Xor | SMin | SMax | UMin | UMax)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Compare {
    Eq,
    Ne,
    SLt,
    SLe,
    ULt,
    ULe,
    FEq,
    FLt,
    FLe,
    /// The three negations are true if either side is NaN.
    FNotEq,
    FNotLt,
    FNotLe,
}

/// What the optimizer may assume about the memory behind a load.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Memory {
    /// Unchanged while the kernel runs, and readable wherever the guard holds, even on a path that the program does
    /// not take. Such loads merge and leave loops.
    Fixed,
    /// Unchanged while the kernel runs. Such loads merge, but stay where they are.
    ReadOnly,
    Mutable,
    /// Like `Mutable`, behind a raw device address. With the other kinds, if one lane may read, then offset zero is
    /// readable too. Here only the lanes' own offsets are.
    Device,
    /// May change, and is readable in every lane that the guard lets through, active or not. Such loads stay where they
    /// are, and need no mask.
    Unmasked,
}

/// How much each lane reads or writes. No alignment is needed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Width {
    Byte,
    Half,
    /// One to four consecutive 32-bit words.
    Words(u8),
    Pointer,
}

impl Width {
    pub fn bytes(self) -> u32 {
        match self {
            Self::Byte => 1,
            Self::Half => 2,
            Self::Words(count) => 4 * u32::from(count),
            Self::Pointer => 8,
        }
    }

    pub fn value_count(self) -> usize {
        match self {
            Self::Words(count) => count.into(),
            _ => 1,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Op {
    /// The pointer that the kernel was called with.
    Params,
    /// The address of the function's constant data.
    Data,
    LaneIndex,
    Unary(Unary),
    Binary(Binary),
    Compare(Compare),
    Double(Double),
    /// `±(a × b) ± c` with one rounding.
    Fma {
        negate_product: bool,
        negate_addend: bool,
    },
    /// `[condition, if true, if false]`
    Select,
    /// `[pointer, unsigned offset]`
    PtrAdd,
    /// `[low word, high word]`
    PtrFromWords,

    /// Whether the lane runs this instruction. The masking pass replaces it.
    Active,
    /// `[condition]`: a bit for each lane in which it holds. Of 64 lanes, two share each bit.
    Ballot,
    /// `[uniform bits]`: each lane's own bit, for at most 32 lanes.
    LaneBit,
    /// `[value, condition]`: the value in the lowest lane in which the condition holds, or else in lane 0.
    First,
    /// `[value, lane]`, with the lane taken modulo the lane count.
    Shuffle,
    /// `[value]`: lane `i` of each quad reads the lane of that quad named by bits `2i..2i + 2`.
    QuadSwizzle(u8),

    /// `[base, offset, guard]`. Lanes whose guard is false read zero, and the others exactly `width`. An offset is
    /// unsigned, and below 2³¹ if it is uniform or affine. If `contiguous`, it is lane 0's, and each lane takes the next
    /// word.
    Load {
        width: Width,
        memory: Memory,
        contiguous: bool,
    },
    /// `[base, offset, guard, size]`: a load from `size` readable bytes, at most 2³¹. Lanes that would read past them read
    /// zero, and inactive lanes read like the others. The masking pass replaces it.
    LoadWithin {
        width: Width,
        memory: Memory,
    },
    /// `[base, offset, guard, values…]`. Where lanes collide, the highest wins.
    Store {
        width: Width,
        contiguous: bool,
    },
    /// `[table, uniform offset]`: the table holds a pointer for each quad, whose lanes read the four words at that
    /// pointer plus the offset. The pointers of inactive quads are read too.
    LoadQuads {
        memory: Memory,
    },
    /// `[table, uniform offset, guard, value]`. Words whose guard is false may be rewritten with their own value.
    StoreQuads,
    /// `[target, first pointer, second pointer, guard, inputs…]`: calls a [`crate::abi::Routine`]. Bit `i` of `rows`
    /// says that the next input goes to row `i`. Results come from the first rows.
    Call {
        immediate: u32,
        rows: u32,
        pure: bool,
    },
    /// Suspends the kernel until the other subgroups of the workgroup get here.
    Barrier,
    /// Orders earlier memory accesses before later ones, as other threads see them.
    Fence,

    Get(Var),
    Set(Var),
    /// Opens a region that `Break` leaves.
    Block(Label),
    /// Closes a block. Its results are the values that the breaks carry. Nothing falls into it: a break comes first.
    EndBlock(Label),
    /// `[condition, values…]`
    Break(Label),
    /// `[initial values…]`: opens an endless loop, whose results are the values of the current iteration.
    Loop,
    /// `[next values…]`
    EndLoop,
}

impl Op {
    /// Whether the results depend on the arguments alone, so that equal instructions merge.
    pub fn is_repeatable(self) -> bool {
        match self {
            Self::Load { memory, .. } | Self::LoadWithin { memory, .. } | Self::LoadQuads { memory } => {
                matches!(memory, Memory::Fixed | Memory::ReadOnly)
            }
            Self::Active | Self::Call { .. } | Self::Get(_) => false,
            _ => !self.has_effect(),
        }
    }

    /// Whether it may also run where the program would not have run it.
    pub fn is_speculable(self) -> bool {
        match self {
            Self::Load { memory, .. } | Self::LoadWithin { memory, .. } | Self::LoadQuads { memory } => {
                memory == Memory::Fixed
            }
            _ => self.is_repeatable(),
        }
    }

    /// Whether it has to stay although nothing uses its results.
    pub fn has_effect(self) -> bool {
        match self {
            Self::Call { pure, .. } => !pure,
            Self::Store { .. } | Self::StoreQuads | Self::Barrier | Self::Fence | Self::Set(_) => true,
            _ => self.is_control(),
        }
    }

    pub fn is_control(self) -> bool {
        matches!(self, Self::Block(_) | Self::EndBlock(_) | Self::Break(_) | Self::Loop | Self::EndLoop)
    }

    /// The position of the argument that says which lanes take part.
    pub fn guard_index(self) -> Option<usize> {
        match self {
            Self::Load { .. } | Self::LoadWithin { .. } | Self::Store { .. } | Self::StoreQuads => Some(2),
            Self::Call { .. } => Some(3),
            _ => None,
        }
    }
}
