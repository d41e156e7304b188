//! A row-major array. It holds both tables, with a row for each node, and small matrices of slopes.

use nalgebra::{DMatrix, MatrixViewMut2, MatrixViewMut3};
use std::borrow::Cow;
use std::ops::{Index, IndexMut};

#[derive(Clone)]
pub(crate) struct Matrix {
    height: usize,
    width: usize,
    entries: Vec<f64>,
}

impl Matrix {
    pub fn filled(height: usize, width: usize, value: f64) -> Self {
        Self { height, width, entries: vec![value; height * width] }
    }

    pub fn zeros(height: usize, width: usize) -> Self {
        Self::filled(height, width, 0.0)
    }

    /// `entries` holds whole rows, and `width` is not 0.
    pub fn from_rows(width: usize, entries: Vec<f64>) -> Self {
        Self { height: entries.len() / width, width, entries }
    }

    pub fn height(&self) -> usize {
        self.height
    }

    pub fn width(&self) -> usize {
        self.width
    }

    pub fn entries(&self) -> &[f64] {
        &self.entries
    }

    pub fn entries_mut(&mut self) -> &mut [f64] {
        &mut self.entries
    }

    pub fn column(&self, index: usize) -> Cow<'_, [f64]> {
        match self.width {
            1 => Cow::Borrowed(&self.entries),
            _ => (0..self.height).map(|i| self[i][index]).collect(),
        }
    }

    /// How many rows come before the first that is not finite.
    pub fn finite_rows(&self) -> usize {
        let first = self.entries.iter().position(|v| !v.is_finite());
        first.map_or(self.height, |index| index / self.width)
    }

    /// Marks the rows from `row` on as having no value.
    pub fn cut(&mut self, row: usize) {
        self.entries[row * self.width..].fill(f64::NAN);
    }

    /// Sets this square matrix to `1 − factor·other`.
    pub fn set_one_minus(&mut self, factor: f64, other: &Self) {
        for (entry, value) in self.entries.iter_mut().zip(&other.entries) {
            *entry = -factor * value;
        }
        for i in 0..self.height {
            self[i][i] += 1.0;
        }
    }

    /// Inverts a matrix of the form `1 − hJ` in place. `false` if it is singular.
    pub fn invert(&mut self) -> bool {
        // nalgebra reads the entries as the transpose, and gives the inverse transposed too.
        let (size, entries) = (self.width, &mut self.entries[..]);
        match size {
            1 => {
                let pivot = entries[0];
                entries[0] = pivot.recip();
                is_regular(pivot)
            }
            // These need no allocation, which would take most of a small system's step.
            2 => MatrixViewMut2::from_slice(entries).try_inverse_mut(),
            3 => MatrixViewMut3::from_slice(entries).try_inverse_mut(),
            _ => {
                let inverse = DMatrix::from_column_slice(size, size, entries).lu().try_inverse();
                inverse.map(|inverse| entries.copy_from_slice(inverse.as_slice())).is_some()
            }
        }
    }
}

/// Whether a pivot of the form `1 − hJ` is more than its own rounding.
pub(super) fn is_regular(pivot: f64) -> bool {
    pivot.abs() > 8.0 * f64::EPSILON
}

impl Index<usize> for Matrix {
    type Output = [f64];

    #[inline(always)]
    fn index(&self, row: usize) -> &[f64] {
        &self.entries[row * self.width..][..self.width]
    }
}

impl IndexMut<usize> for Matrix {
    #[inline(always)]
    fn index_mut(&mut self, row: usize) -> &mut [f64] {
        &mut self.entries[row * self.width..][..self.width]
    }
}

pub(crate) fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}
