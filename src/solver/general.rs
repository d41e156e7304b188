//! The two methods for any system.

use super::memory::Memory;
use super::newton::Newton;
use super::stepper::Visit;
use super::{Cause, Grid, Matrix, Method, Progress, Scheme, Stop};
use crate::problem::System;

/// Steps through the grid until done or stopped.
pub(super) fn march(system: &System, scheme: Scheme, visit: &mut Visit) -> Option<Stop> {
    let grid = scheme.grid;
    let mut memory = Memory::new(system, grid);
    let mut newton = Newton::new(system);
    let mut w = system.initial.clone();
    let mut rate = w.clone();
    visit.node(0, &w);
    for node in 1..=grid.steps {
        let stop = |cause| Some(Stop { x: grid.x(node), cause });
        memory.set(&w);
        match scheme.method {
            Method::Explicit => {
                memory.rate(&mut rate);
                if !rate.iter().all(|value| value.is_finite()) {
                    return stop(Cause::of_non_finite(&memory.arguments, &rate));
                }
                memory.advance();
                for (value, rate) in w.iter_mut().zip(&rate) {
                    *value += grid.h * rate;
                }
            }
            Method::Implicit => {
                memory.advance();
                if let Err(cause) = newton.solve(&mut memory, &mut w) {
                    return stop(cause);
                }
            }
        }
        for value in &mut w {
            *value = scheme.round(*value);
            if !value.is_finite() {
                return stop(Cause::Overflow);
            }
        }
        visit.node(node, &w);
    }
    None
}

/// `F(xᵢ, vᵢ, Qᵢ(v))` and `Qᵢ(v)` at every node where `v` is finite.
pub(crate) fn rates_and_integrals(
    system: &System,
    grid: Grid,
    values: &Matrix,
    progress: Progress,
) -> (Matrix, Matrix) {
    let mut memory = Memory::new(system, grid);
    let mut rates = Matrix::filled(values.height(), values.width(), f64::NAN);
    let mut integrals = Matrix::filled(values.height(), system.integrals.len(), f64::NAN);
    for node in 0..values.finite_rows() {
        if node > 0 {
            memory.advance();
        }
        memory.set(&values[node]);
        memory.rate(&mut rates[node]);
        integrals[node].copy_from_slice(&memory.arguments[values.width()..]);
        grid.report(node, progress);
    }
    (rates, integrals)
}
