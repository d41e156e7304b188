//! The numerical tools that know nothing of equations: vectors, dense matrices, LU decomposition,
//! eigenvalues, the roots of a quadratic, bisection and sorting.
//!
//! # Why not a library
//!
//! Most equations have one or two unknowns, and an implicit step decomposes a matrix of that size
//! at least once unless the Jacobian is constant. These figures are for WebAssembly in Node 20 on
//! an AMD EPYC. A time is the best of 11 rounds, averaged over five random matrices.
//!
//! | | This module | nalgebra 0.34 | faer 0.24 |
//! |---|---|---|---|
//! | Added download, gzipped | 14 KB | 9 KB | 83 KB |
//! | LU and one solve, 1 × 1 | 7 ns | 32 ns | 56 ns |
//! | The same, 2 × 2 | 24 ns | 49 ns | 87 ns |
//! | The same, 16 × 16 | 1.5 µs | 1.0 µs | 1.4 µs |
//! | Eigenvalues, 3 × 3 | 1.1 µs | 1.0 µs | 2.2 µs |
//! | The same, 16 × 16 | 50 µs | 28 µs | 72 µs |
//!
//! So both libraries would slow the usual step, and faer is large. nalgebra finds eigenvalues
//! sooner, but its iteration can stall where they have equal moduli: it fails on the cyclic
//! permutations of 6, 8, …, 18 rows. It is also under Apache-2.0 alone, without the choice of MIT.

mod bisection;
mod eigenvalues;
mod lu;
mod matrix;
mod polynomial;
mod quadratic;
pub(crate) mod simd;
mod sort;
mod vector;

pub(crate) use bisection::{bisect, bisect_doubles};
pub(crate) use eigenvalues::eigenvalues;
pub(crate) use lu::{Lu, is_regular};
pub(crate) use matrix::Matrix;
pub(crate) use num_complex::Complex64 as Complex;
pub(crate) use polynomial::{Polynomial, has_roots_within_unit_circle};
pub(crate) use quadratic::Roots;
pub(crate) use simd::largest_finite;
pub(crate) use sort::sort_by_number;
pub(crate) use vector::{add_scaled, copy_short, dot, norm, times};
