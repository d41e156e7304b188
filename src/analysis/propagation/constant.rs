//! The fast path: the test equation's slopes are the constants `λ` and `γ`.

use super::absolute_sum::{absolute_sum, influence};
use super::{Propagation, Recovered, Run, STEP_ROUNDING, StepTerms};
use crate::number::largest;
use crate::problem::TestEquation;
use crate::solver::{Matrix, TestStep};

pub(super) struct Constant<'a> {
    step: TestStep,
    run: Run<'a>,
}

impl<'a> Constant<'a> {
    pub fn new(equation: &TestEquation, run: Run<'a>) -> Self {
        let scheme = run.setup.scheme;
        Self { step: TestStep::new(equation, scheme.method, scheme.grid.h), run }
    }
}

impl Propagation for Constant<'_> {
    fn recover(&self, global: &Matrix) -> Recovered {
        let (drift, pivot) = (self.step.drift(), self.step.pivot());
        let (mut local, mut carried) = (vec![0.0], vec![0.0]);
        let pairs = global.entries().windows(2);
        carried.extend(pairs.map(|pair| (pair[1] - pair[0]) - drift * pair[0]));
        let mut memory = 0.0;
        local.extend(carried[1..].iter().zip(global.entries()).map(|(carried, previous)| {
            let error = pivot * carried - memory;
            memory += self.step.w * previous;
            error
        }));
        Recovered {
            local: Matrix::from_rows(1, local),
            largest_carried: largest(&carried),
            carried,
            largest_factor: (1.0 + drift).abs(),
            largest_drift: drift,
        }
    }

    fn guaranteed(&self, local: &Matrix) -> Vec<f64> {
        let (w, y, local) = (self.run.w.entries(), self.run.y.entries(), local.entries());
        let terms = STEP_ROUNDING * (1.0 + self.step.z.abs() + self.step.w.abs());
        let stored = self.run.setup.scheme.unit_roundoff() * self.step.pivot().abs();
        let constant = STEP_ROUNDING * self.step.z.abs();
        let size = |k: usize| {
            local[k].abs() + stored * w[k].abs() + terms * (w[k - 1].abs() + y[k].abs()) + constant
        };
        let mut sizes = vec![0.0];
        sizes.extend((1..self.run.reach).map(size));
        absolute_sum(&self.step, &sizes)
    }

    fn contributions(&self, local: &Matrix, node: usize) -> Vec<f64> {
        let influence = influence(&self.step, node + 1);
        let share = |(g, error): (&f64, &f64)| if *error == 0.0 { 0.0 } else { g * error };
        influence.iter().rev().zip(local.entries()).map(share).collect()
    }

    fn step_terms(&self, local: &Matrix, global: &Matrix, node: usize) -> StepTerms {
        let factor = 1.0 + self.step.drift();
        StepTerms {
            fresh: local[node][0] / self.step.pivot(),
            inherited: factor * global[node - 1][0],
            factor: Some(factor),
            memory: self.step.memory() * global.entries()[..node - 1].iter().sum::<f64>(),
        }
    }
}
