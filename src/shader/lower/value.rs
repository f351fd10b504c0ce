//! What each id stands for, and its components as numbers.

use smallvec::SmallVec;

use super::pointer::Place;
use super::{Lowering, Operation};
use crate::ir::{Builder, Expr, Exprs, Var};
use crate::shader::error::{Checked, Fault, require};
use crate::shader::module::{Id, Kind};
use crate::shader::number::{Float, Int, Number};

/// Handing on this many words of a large value counts as one operation toward the limit of a shader's size.
const COPIES_PER_OPERATION: usize = 32;

pub type Vars = SmallVec<[Var; 4]>;
pub type Numbers<N> = SmallVec<[N; 4]>;

#[derive(Clone)]
pub struct Value<'b> {
    pub ty: Id,
    /// Of a pointer, the parts that only the running shader knows.
    pub words: Exprs<'b>,
    /// Set for a pointer.
    pub place: Option<Place>,
}

impl<'b> Value<'b> {
    pub fn of_words(ty: Id, words: Exprs<'b>) -> Self {
        Self { ty, words, place: None }
    }

    pub fn word(&self) -> Checked<Expr<'b>> {
        self.words.first().copied().ok_or(Fault::Mismatch)
    }
}

pub struct Definition<'b> {
    value: Value<'b>,
    /// The depth and serial number of the scope in which its words are visible.
    scope: (usize, usize),
    /// Copies of the words, if it is used after that scope.
    copies: Vars,
}

pub fn types_agree(first: &[Expr<'_>], second: &[Expr<'_>]) -> bool {
    first.iter().map(|word| word.ty()).eq(second.iter().map(|word| word.ty()))
}

pub fn assign<'b>(builder: &'b Builder, vars: &[Var], words: &[Expr<'b>]) -> Checked<()> {
    require(vars.len() == words.len())?;
    for (&var, &word) in vars.iter().zip(words) {
        require(builder.var_type(var) == word.ty())?;
        builder.set(var, word);
    }
    Ok(())
}

pub fn fetch<'b>(builder: &'b Builder, vars: &[Var]) -> Exprs<'b> {
    vars.iter().map(|&var| builder.get(var)).collect()
}

impl<'p, 'b> Lowering<'p, 'b> {
    pub fn define(&mut self, id: Id, value: Value<'b>) -> Checked<()> {
        self.spend(value.words.len())?;
        let escapes = self.program.usage.escaping.contains(&id);
        let copies = value.words.iter().filter(|_| escapes).map(|&word| self.builder.var_with(word)).collect();
        let depth = self.scopes.len() - 1;
        self.definitions.insert(id, Definition { value, scope: (depth, self.scopes[depth]), copies });
        Ok(())
    }

    /// Every value's words are checked against its type here, which keeps the IR well typed whatever the module says.
    pub fn define_words(&mut self, id: Id, ty: Id, words: Exprs<'b>) -> Checked<()> {
        let (mut rest, mut fits) = (words.iter(), true);
        self.module.for_each_word(ty, &mut |expected| fits &= rest.next().is_some_and(|word| word.ty() == expected))?;
        require(fits && rest.next().is_none())?;
        self.define(id, self.value_of_words(ty, words)?)
    }

    fn value_of_words(&self, ty: Id, words: Exprs<'b>) -> Checked<Value<'b>> {
        match self.module.ty(ty)?.kind {
            Kind::Pointer(pointer) => Ok(self.pointer_from_words(pointer, &words).into_value(ty)),
            _ => Ok(Value::of_words(ty, words)),
        }
    }

    pub fn value(&self, id: Id) -> Checked<Value<'b>> {
        if let Some(Definition { value, scope: (depth, serial), copies }) = self.definitions.get(&id) {
            self.spend(value.words.len() / COPIES_PER_OPERATION)?;
            if self.scopes.get(*depth) == Some(serial) {
                return Ok(value.clone());
            }
            if copies.len() != value.words.len() {
                return Err(Fault::Undefined(id));
            }
            let reload =
                |(&word, &copy): (&Expr<'b>, _)| word.as_literal().map_or_else(|| self.builder.get(copy), |_| word);
            Ok(Value { words: value.words.iter().zip(copies).map(reload).collect(), ..*value })
        } else if let Some(constant) = self.module.constant(id) {
            self.value_of_words(constant.ty, self.literal_words(constant.ty, &|index| constant.word(index))?)
        } else {
            self.global_pointer(self.module.variables.get(&id).ok_or(Fault::Undefined(id))?)
        }
    }

    /// A value as the words that its type has, even if it is a pointer.
    pub fn data(&self, id: Id) -> Checked<Value<'b>> {
        let value = self.value(id)?;
        match value.place {
            Some(_) => Ok(Value::of_words(value.ty, self.pointer_to_words(self.pointer(id)?)?)),
            None => Ok(value),
        }
    }

    pub fn literal_words(&self, ty: Id, bits: &dyn Fn(usize) -> u32) -> Checked<Exprs<'b>> {
        self.spend(self.module.value_words(ty)? / COPIES_PER_OPERATION)?;
        let mut words = Exprs::new();
        self.module.for_each_word(ty, &mut |ty| words.push(self.builder.constant(ty, bits(words.len()))))?;
        Ok(words)
    }

    /// They are zero each time that the program gets here.
    pub fn new_vars(&self, ty: Id) -> Checked<Vars> {
        Ok(self.literal_words(ty, &|_| 0)?.into_iter().map(|zero| self.builder.var_with(zero)).collect())
    }

    /// The components of a scalar, vector or matrix, of which there is at least one.
    pub fn numbers<N: Number<'b>>(&self, id: Id) -> Checked<Numbers<N>> {
        let value = self.data(id)?;
        let scalar = self.module.scalar(value.ty)?;
        require((scalar.words()..=64).contains(&value.words.len()))?;
        Ok(value.words.chunks_exact(scalar.words()).map(|words| N::read(words, scalar, self.context)).collect())
    }

    pub fn number<N: Number<'b>>(&self, id: Id) -> Checked<N> {
        Ok(self.numbers(id)?[0])
    }

    /// The components of an operation's first arguments.
    pub fn arguments<N: Number<'b>, const COUNT: usize>(
        &self,
        operation: Operation<'_>,
    ) -> Checked<[Numbers<N>; COUNT]> {
        let mut arguments = [(); COUNT].map(|()| Numbers::new());
        for (argument, id) in arguments.iter_mut().zip(operation.arguments.first::<COUNT>()?) {
            *argument = self.numbers(id)?;
        }
        Ok(arguments)
    }

    pub fn words_of<N: Number<'b>>(&self, ty: Id, numbers: &[N]) -> Checked<Exprs<'b>> {
        let (scalar, mut words) = (self.module.scalar(ty)?, Exprs::new());
        numbers.iter().for_each(|number| number.write(scalar, &mut words));
        Ok(words)
    }

    /// Applies `function` to each component of the arguments. A scalar goes with every component of a vector.
    pub fn map<A: Number<'b>, R, const COUNT: usize>(
        &self,
        operation: Operation<'_>,
        function: &dyn Fn([A; COUNT]) -> R,
    ) -> Checked<Numbers<R>> {
        let arguments: [Numbers<A>; COUNT] = self.arguments(operation)?;
        let length = arguments.iter().map(Numbers::len).max().unwrap_or(0);
        let component = |index: usize| arguments.each_ref().map(|numbers| numbers[index.min(numbers.len() - 1)]);
        Ok((0..length).map(|index| function(component(index))).collect())
    }

    pub fn ints<R: Number<'b>, const COUNT: usize>(
        &self,
        operation: Operation<'_>,
        function: &dyn Fn([Int<'b>; COUNT]) -> R,
    ) -> Checked<Exprs<'b>> {
        self.words_of(operation.ty, &self.map(operation, function)?)
    }

    pub fn floats<R: Number<'b>, const COUNT: usize>(
        &self,
        operation: Operation<'_>,
        function: &dyn Fn([Float<'b>; COUNT]) -> R,
    ) -> Checked<Exprs<'b>> {
        self.words_of(operation.ty, &self.map(operation, function)?)
    }

    pub fn bools<const COUNT: usize>(
        &self,
        operation: Operation<'_>,
        function: &dyn Fn([Expr<'b>; COUNT]) -> Expr<'b>,
    ) -> Checked<Exprs<'b>> {
        self.words_of(operation.ty, &self.map(operation, function)?)
    }

    /// The words of a struct of two members, from a pair for each component.
    pub fn words_of_pairs<A: Number<'b>, B: Number<'b>>(&self, ty: Id, pairs: &[(A, B)]) -> Checked<Exprs<'b>> {
        let (first, second): (Numbers<A>, Numbers<B>) = pairs.iter().copied().unzip();
        let mut words = self.words_of(self.module.part(ty, &[0])?.ty, &first)?;
        words.extend(self.words_of(self.module.part(ty, &[1])?.ty, &second)?);
        Ok(words)
    }
}
