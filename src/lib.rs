//! Error propagation in Euler-trapezium methods for Volterra integro-differential equations.

mod error;
mod expr;
mod problem;

pub use error::Error;
