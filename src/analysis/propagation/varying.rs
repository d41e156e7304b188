//! Propagation for any system, whose slopes are matrices that change from node to node.

use super::steps::Steps;
use super::{Propagation, Recovered, Run, STEP_ROUNDING, StepTerms};
use crate::number::largest;
use crate::problem::System;
use crate::solver::{Matrix, dot};
use std::convert::identity;

pub(super) struct Varying<'a> {
    pub system: &'a System,
    pub run: Run<'a>,
}

impl Propagation for Varying<'_> {
    fn recover(&self, global: &Matrix) -> Recovered {
        let (n, component) = (global.width(), self.run.setup.component);
        let mut found = Recovered {
            local: Matrix::filled(global.height(), n, f64::NAN),
            carried: vec![f64::NAN; global.height()],
            largest_carried: 0.0,
            largest_factor: 0.0,
            largest_drift: f64::NAN,
        };
        found.local[0].fill(0.0);
        found.carried[0] = 0.0;
        let mut steps = Steps::new(self.system, self.run);
        let mut carried = vec![0.0; n];
        for i in 0..self.run.reach.saturating_sub(1) {
            steps.advance(i, global, identity);
            for (row, carried) in carried.iter_mut().enumerate() {
                *carried = (global[i + 1][row] - global[i][row]) - steps.drifted(row, &global[i]);
            }
            for row in 0..n {
                found.local[i + 1][row] = dot(&steps.pivot[row], &carried) - steps.memory[row];
                let factor: f64 = (0..n).map(|column| steps.factor_size(row, column)).sum();
                found.largest_factor = found.largest_factor.max(factor);
                let drift = if n == 1 { steps.drift[0][0] } else { factor - 1.0 };
                found.largest_drift = found.largest_drift.max(drift);
            }
            found.carried[i + 1] = carried[component];
            found.largest_carried = found.largest_carried.max(largest(&carried));
        }
        found
    }

    fn guaranteed(&self, local: &Matrix) -> Vec<f64> {
        let Run { setup, w, y, reach } = self.run;
        let n = local.width();
        let mut bound = Matrix::zeros(reach, n);
        let mut steps = Steps::new(self.system, self.run);
        let mut entering = vec![0.0; n];
        for i in 0..reach.saturating_sub(1) {
            steps.advance(i, &bound, f64::abs);
            for (row, entering) in entering.iter_mut().enumerate() {
                let size = |column: usize| w[i][column].abs() + y[i + 1][column].abs();
                let terms: f64 =
                    (0..n).map(|column| steps.total[row][column].abs() * size(column)).sum();
                let rounding = STEP_ROUNDING * (size(row) + setup.scheme.grid.h * terms);
                *entering = local[i + 1][row].abs() + steps.memory[row] + rounding;
            }
            for row in 0..n {
                let term = |column: usize| {
                    steps.inverse[row][column].abs() * entering[column]
                        + steps.factor_size(row, column) * bound[i][column]
                };
                let next = (0..n).map(term).sum::<f64>()
                    + setup.scheme.unit_roundoff() * w[i + 1][row].abs();
                // Once the bound overflows, a slope of 0 would turn it into NaN.
                bound[i + 1][row] = if next.is_nan() { f64::INFINITY } else { next };
            }
        }
        bound.column(setup.component).into_owned()
    }

    /// One backward sweep. `sensitivity[j]` gathers how `Δ` at `node` depends on `Δ[j]`.
    fn contributions(&self, local: &Matrix, node: usize) -> Vec<f64> {
        let scheme = self.run.setup.scheme;
        let (n, h, lead) = (local.width(), scheme.grid.h, scheme.method.lead());
        let mut steps = Steps::new(self.system, self.run);
        let mut sensitivity = Matrix::zeros(node + 1, n);
        sensitivity[node][self.run.setup.component] = 1.0;
        let mut shares = vec![0.0; node + 1];
        let mut influence = vec![0.0; n];
        for i in (0..node).rev() {
            let at = i + lead;
            steps.linearise(at);
            for (k, moments) in steps.moments.iter().enumerate() {
                let later = moments.as_ref().map_or(0.0, |moments| moments.total());
                add_scaled(&mut sensitivity[at], later, &steps.secants.sources[k]);
            }
            influence.fill(0.0);
            for row in 0..n {
                add_scaled(&mut influence, sensitivity[i + 1][row], &steps.inverse[row]);
            }
            shares[i + 1] = dot(&influence, &local[i + 1]);
            add_scaled(&mut sensitivity[i], 1.0, &influence);
            if lead == 0 {
                for (row, influence) in influence.iter().enumerate() {
                    add_scaled(&mut sensitivity[i], h * influence, &steps.total[row]);
                }
            }
            for k in 0..if at > 0 { steps.moments.len() } else { 0 } {
                let through = |row: usize| influence[row] * steps.secants.rate[row][n + k];
                let weight = h * h * (0..n).map(through).sum::<f64>();
                if let Some(moments) = &mut steps.moments[k] {
                    moments.add(weight);
                    moments.cross(at);
                }
                if let Some(kernel) = &steps.secants.kernels[k] {
                    for (slopes, &unknown) in kernel.rows.iter().zip(kernel.unknowns) {
                        for (j, slope) in slopes.iter().enumerate() {
                            sensitivity[j][unknown] += weight * slope;
                        }
                    }
                }
            }
        }
        shares
    }

    fn step_terms(&self, local: &Matrix, global: &Matrix, node: usize) -> StepTerms {
        let row = self.run.setup.component;
        let mut steps = Steps::new(self.system, self.run);
        for i in 0..node {
            steps.advance(i, global, identity);
        }
        StepTerms {
            fresh: dot(&steps.inverse[row], &local[node]),
            inherited: global[node - 1][row] + steps.drifted(row, &global[node - 1]),
            factor: (global.width() == 1).then(|| 1.0 + steps.drift[0][0]),
            memory: dot(&steps.inverse[row], &steps.memory),
        }
    }
}

fn add_scaled(target: &mut [f64], factor: f64, values: &[f64]) {
    for (target, value) in target.iter_mut().zip(values) {
        *target += factor * value;
    }
}
