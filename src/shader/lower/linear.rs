//! Vector and matrix algebra. A matrix is its columns, one after another.

use spirv::Op;

use super::value::Numbers;
use super::{Lowering, Operation};
use crate::ir::Exprs;
use crate::shader::error::{Checked, Fault, require};
use crate::shader::module::Id;
use crate::shader::number::Float;

pub fn dot<'b>(a: impl IntoIterator<Item = Float<'b>>, b: impl IntoIterator<Item = Float<'b>>) -> Checked<Float<'b>> {
    a.into_iter().zip(b).map(|(a, b)| a * b).reduce(|sum, product| sum + product).ok_or(Fault::Mismatch)
}

fn row<'b>(matrix: &[Float<'b>], rows: usize, index: usize) -> impl Iterator<Item = Float<'b>> {
    matrix.iter().copied().skip(index).step_by(rows)
}

/// `left` has `inner` columns, and `right` as many rows.
fn multiply<'b>(left: &[Float<'b>], right: &[Float<'b>], inner: usize) -> Checked<Numbers<Float<'b>>> {
    let rows = left.len() / inner;
    let column = |column| (0..rows).map(move |index| dot(row(left, rows, index), <[_]>::iter(column).copied()));
    right.chunks(inner).flat_map(column).collect()
}

/// A square matrix with some of its rows and columns struck out.
#[derive(Clone, Copy)]
struct Minor<'m, 'b> {
    elements: &'m [Float<'b>],
    size: usize,
    columns: u32,
    rows: u32,
}

impl<'m, 'b> Minor<'m, 'b> {
    fn whole(elements: &'m [Float<'b>]) -> Checked<Self> {
        let size = elements.len().isqrt();
        require(matches!(elements.len(), 4 | 9 | 16))?;
        Ok(Self { elements, size, columns: (1 << size) - 1, rows: (1 << size) - 1 })
    }

    fn without(self, column: usize, row: usize) -> Self {
        Self { columns: self.columns & !(1 << column), rows: self.rows & !(1 << row), ..self }
    }

    /// By the first column. The optimizer merges the smaller determinants that repeat.
    fn determinant(self) -> Float<'b> {
        let (column, first_row) = (self.columns.trailing_zeros() as usize, self.rows.trailing_zeros() as usize);
        let element = |row: usize| self.elements[column * self.size + row];
        if self.rows.is_power_of_two() {
            return element(first_row);
        }
        let term = |row| element(row) * self.without(column, row).determinant();
        let later_rows = (first_row + 1..self.size).filter(|row| self.rows >> row & 1 != 0).enumerate();
        later_rows
            .fold(term(first_row), |sum, (index, row)| if index % 2 == 0 { sum - term(row) } else { sum + term(row) })
    }
}

pub fn determinant<'b>(matrix: &[Float<'b>]) -> Checked<Float<'b>> {
    Ok(Minor::whole(matrix)?.determinant())
}

pub fn inverse<'b>(elements: &[Float<'b>]) -> Checked<Numbers<Float<'b>>> {
    let matrix = Minor::whole(elements)?;
    let scale = elements[0].constant(1.0) / matrix.determinant();
    let element = |index: usize| {
        let (column, row) = (index / matrix.size, index % matrix.size);
        matrix.without(row, column).determinant() * if (column + row) % 2 == 0 { scale } else { -scale }
    };
    Ok((0..elements.len()).map(element).collect())
}

impl<'b> Lowering<'_, 'b> {
    pub fn linear(&self, operation: Operation<'_>) -> Checked<Exprs<'b>> {
        let result = if operation.op == Op::Transpose {
            let ([matrix], rows) = (self.arguments(operation)?, self.rows(operation.arguments.get(0)?)?);
            (0..rows).flat_map(|index| row(&matrix, rows, index)).collect()
        } else {
            let [left, right] = self.arguments(operation)?;
            let inner = match operation.op {
                Op::OuterProduct => 1,
                Op::MatrixTimesMatrix => self.rows(operation.arguments.get(1)?)?,
                Op::MatrixTimesVector => right.len(),
                _ => left.len(),
            };
            multiply(&left, &right, inner)?
        };
        self.words_of(operation.ty, &result)
    }

    fn rows(&self, matrix: Id) -> Checked<usize> {
        let column = self.module.part(self.value(matrix)?.ty, &[0])?;
        Ok((column.words / self.module.scalar(column.ty)?.words()).max(1))
    }
}
