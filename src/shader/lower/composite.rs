//! Instructions that only move words and bits around.

use spirv::Op;

use super::{Lowering, Operation};
use crate::ir::{Expr, Exprs, Type};
use crate::shader::error::{Checked, Fault, require};
use crate::shader::number::{Int, retype};

impl<'b> Lowering<'_, 'b> {
    pub fn composite(&self, Operation { op, ty, arguments, .. }: Operation<'_>) -> Checked<Exprs<'b>> {
        let data = |index| self.data(arguments.get(index)?);
        let is_component = |argument, component: usize| {
            Ok(self.number::<Int<'b>>(arguments.get(argument)?)?.low.equals(component as u32))
        };
        match op {
            Op::CompositeConstruct if !self.module.is_cooperative(ty) => {
                self.concatenate(arguments.0, self.module.value_words(ty)?)
            }
            Op::CompositeConstruct | Op::CompositeConstructReplicateEXT => {
                Ok(data(0)?.words.iter().copied().cycle().take(self.module.value_words(ty)?).collect())
            }
            Op::VectorShuffle => {
                self.module.shuffle(ty, &self.concatenate(&arguments.first::<2>()?, 16)?, arguments.skip(2).0)
            }
            Op::CompositeExtract => {
                let whole = data(0)?;
                let range = self.module.part(whole.ty, arguments.skip(1).0)?.range();
                whole.words.get(range).map(Exprs::from).ok_or(Fault::Mismatch)
            }
            Op::CompositeInsert => {
                let (part, mut whole) = (data(0)?.words, data(1)?);
                let range = self.module.part(whole.ty, arguments.skip(2).0)?.range();
                whole
                    .words
                    .get_mut(range)
                    .filter(|old| old.len() == part.len())
                    .ok_or(Fault::Mismatch)?
                    .copy_from_slice(&part);
                Ok(whole.words)
            }
            Op::VectorExtractDynamic => {
                let vector = data(0)?.words;
                let mut components = vector.chunks(self.module.scalar(ty)?.words()).enumerate();
                let first = components.next().ok_or(Fault::Mismatch)?.1.into();
                components.try_fold(first, |chosen: Exprs<'b>, (index, words)| {
                    select(is_component(1, index)?, words, &chosen)
                })
            }
            Op::VectorInsertDynamic => {
                let (new, mut words) = (data(1)?.words, Exprs::new());
                for (index, old) in data(0)?.words.chunks(self.module.scalar(ty)?.words()).enumerate() {
                    words.extend(select(is_component(2, index)?, &new, old)?);
                }
                Ok(words)
            }
            _ => Ok(data(0)?.words),
        }
    }

    fn concatenate(&self, ids: &[u32], at_most: usize) -> Checked<Exprs<'b>> {
        let mut words = Exprs::new();
        for &id in ids {
            words.extend(self.data(id)?.words);
            require(words.len() <= at_most)?;
        }
        Ok(words)
    }

    pub fn select(&self, operation: Operation<'_>) -> Checked<Exprs<'b>> {
        let [condition, if_true, if_false] = operation.arguments.first()?;
        let conditions = self.numbers::<Expr<'b>>(condition)?;
        let (if_true, if_false) = (self.data(if_true)?.words, self.data(if_false)?.words);
        let (size, mut words) = ((if_true.len() / conditions.len()).max(1), Exprs::new());
        for (&condition, (a, b)) in conditions.iter().zip(if_true.chunks(size).zip(if_false.chunks(size))) {
            words.extend(select(condition, a, b)?);
        }
        Ok(words)
    }

    pub fn bitcast(&self, operation: Operation<'_>) -> Checked<Exprs<'b>> {
        let source = self.data(operation.arguments.get(0)?)?;
        let (from, to) = (self.module.scalar(source.ty)?, self.module.scalar(operation.ty)?);
        let pieces: Exprs<'b> = source.words.iter().map(|&word| retype(word, Type::I32)).collect();
        let regrouped = regroup(&pieces, from.bits.min(32), to.bits.min(32));
        Ok(regrouped.into_iter().map(|word| retype(word, to.word_type())).collect())
    }
}

pub fn select<'b>(condition: Expr<'b>, if_true: &[Expr<'b>], if_false: &[Expr<'b>]) -> Checked<Exprs<'b>> {
    require(if_true.len() == if_false.len())?;
    if_true.iter().zip(if_false).map(|(&a, &b)| require(a.ty() == b.ty()).map(|()| condition.select(a, b))).collect()
}

/// The same little-endian bits in pieces of another size.
pub fn regroup<'b>(pieces: &[Expr<'b>], from_bits: u32, to_bits: u32) -> Exprs<'b> {
    if from_bits <= to_bits {
        let join = |group: &[Expr<'b>]| {
            (1..).zip(&group[1..]).fold(group[0], |word, (index, &piece)| word | (piece << (index * from_bits)))
        };
        return pieces.chunks((to_bits / from_bits) as usize).map(join).collect();
    }
    let shifts = (0..from_bits).step_by(to_bits as usize);
    pieces.iter().flat_map(|&word| shifts.clone().map(move |shift| (word >> shift) & ((1u32 << to_bits) - 1))).collect()
}
