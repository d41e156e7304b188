//! Secant slopes between the true and the computed values.
//!
//! They are divided differences taken one variable at a time, so that
//! `F(w) − F(y) = slopes·(w − y)` holds exactly.

use super::Run;
use crate::number::largest;
use crate::problem::{Function, History, Integral, Kernel, System};
use crate::solver::{Matrix, rates_and_integrals};

/// Closer than this, relative to their size, two values get the derivative at their midpoint: the
/// quotient would be mostly rounding, and the derivative's own error is of third order.
const NEAR: f64 = 1e-6;

/// `typical` keeps values that pass through 0 from counting as far apart.
fn are_near(a: f64, b: f64, typical: f64) -> bool {
    (a - b).abs() <= NEAR * a.abs().max(b.abs()).max(typical)
}

/// An infinite derivative, as of `√y` at 0, only ever meets a difference of 0.
fn finite_or_zero(slope: f64) -> f64 {
    if slope.is_finite() { slope } else { 0.0 }
}

fn typical_sizes(table: &Matrix) -> Vec<f64> {
    (0..table.width()).map(|column| largest(&table.column(column)).min(1.0)).collect()
}

/// The slopes of a system at one node at a time, in any order.
pub(super) struct Secants<'a> {
    system: &'a System,
    run: Run<'a>,
    /// The trapezium sums of `y` and of `w`. A linear `F` does not need them.
    integrals: Option<[Matrix; 2]>,
    typical: Vec<f64>,
    scratch: Scratch,
    /// Of `F`, by the unknowns and then the integrals.
    pub rate: Matrix,
    pub sources: Matrix,
    /// One for each integral; `None` for a separable one.
    pub kernels: Vec<Option<KernelSecants<'a>>>,
}

#[derive(Default)]
struct Scratch {
    from: Vec<f64>,
    to: Vec<f64>,
    before: Vec<f64>,
    after: Vec<f64>,
    slopes: Vec<f64>,
}

impl<'a> Secants<'a> {
    pub fn new(system: &'a System, run: Run<'a>) -> Self {
        let (n, m) = (system.initial.len(), system.integrals.len());
        let progress = run.setup.progress("Slopes");
        let sums = |values| rates_and_integrals(system, run.setup.scheme.grid, values, &progress).1;
        let integrals = (!system.rate.is_linear()).then(|| [sums(run.y), sums(run.w)]);
        let mut typical = typical_sizes(run.y);
        typical.extend(integrals.iter().flat_map(|[of_y, _]| typical_sizes(of_y)));
        let kernels = system.integrals.iter().map(|integral| match integral {
            Integral::General(kernel) => Some(KernelSecants::new(&**kernel, run, &typical)),
            Integral::Separable { .. } => None,
        });
        Self {
            system,
            run,
            integrals,
            scratch: Scratch::default(),
            rate: Matrix::zeros(n, n + m),
            sources: Matrix::zeros(m, n),
            kernels: kernels.collect(),
            typical,
        }
    }

    pub fn move_to(&mut self, node: usize) {
        let x = self.run.setup.scheme.grid.x(node);
        for (function, slopes) in
            [(&self.system.sources, &mut self.sources), (&self.system.rate, &mut self.rate)]
        {
            let Scratch { from, to, .. } = &mut self.scratch;
            for (side, (point, values)) in
                [(from, self.run.y), (to, self.run.w)].into_iter().enumerate()
            {
                point.clear();
                point.extend(&values[node]);
                point.extend(self.integrals.iter().flat_map(|sums| &sums[side][node]));
                point.resize(slopes.width(), 0.0);
            }
            self.scratch.differences(&**function, x, &self.typical, slopes);
        }
        for kernel in self.kernels.iter_mut().flatten() {
            kernel.move_to(x, node, self.run);
        }
    }
}

impl Scratch {
    /// Walks from `self.from` to `self.to`, one argument at a time.
    fn differences(
        &mut self,
        function: &dyn Function,
        x: f64,
        typical: &[f64],
        secants: &mut Matrix,
    ) {
        let (height, width, point) = (secants.height(), secants.width(), &mut self.from);
        self.before.resize(height, 0.0);
        if function.is_linear() {
            function.values_and_slopes(x, point, &mut self.before, secants.entries_mut());
            secants.entries_mut().iter_mut().for_each(|slope| *slope = finite_or_zero(*slope));
            return;
        }
        self.after.resize(height, 0.0);
        self.slopes.resize(height * width, 0.0);
        function.values(x, point, &mut self.before);
        for j in 0..width {
            let (from, to) = (point[j], self.to[j]);
            let near = are_near(from, to, typical[j]);
            if near {
                point[j] = from.midpoint(to);
                function.values_and_slopes(x, point, &mut self.after, &mut self.slopes);
            }
            point[j] = to;
            function.values(x, point, &mut self.after);
            for i in 0..height {
                secants[i][j] = match near {
                    true => finite_or_zero(self.slopes[i * width + j]),
                    false => (self.after[i] - self.before[i]) / (to - from),
                };
            }
            std::mem::swap(&mut self.before, &mut self.after);
        }
    }
}

/// The slopes of a general kernel at the present `x`, for all earlier nodes.
pub(super) struct KernelSecants<'a> {
    pub unknowns: &'a [usize],
    /// `rows[l][j]` is the slope by `unknowns[l]` at node `j`.
    pub rows: Vec<Vec<f64>>,
    /// The derivative by each unknown, half-way through its move from `y` to `w`.
    midpoints: Vec<Box<dyn History + 'a>>,
    /// The kernel before the first move and after each. Empty if it is linear.
    corners: Vec<Box<dyn History + 'a>>,
    values: [Vec<f64>; 2],
    typical: Vec<f64>,
}

impl<'a> KernelSecants<'a> {
    fn new(kernel: &'a dyn Kernel, run: Run, typical: &[f64]) -> Self {
        let unknowns = kernel.unknowns();
        let mut midpoints: Vec<_> =
            unknowns.iter().map(|&unknown| kernel.slopes(unknown)).collect();
        let count = if kernel.is_linear() { 0 } else { unknowns.len() + 1 };
        let mut corners: Vec<_> = (0..count).map(|_| kernel.values()).collect();
        for node in 0..run.reach {
            let (t, mut point) = (run.setup.scheme.grid.x(node), run.y[node].to_vec());
            corners.iter_mut().take(1).for_each(|corner| corner.push(t, &point));
            for (moves, &unknown) in unknowns.iter().enumerate() {
                point[unknown] = point[unknown].midpoint(run.w[node][unknown]);
                midpoints[moves].push(t, &point);
                point[unknown] = run.w[node][unknown];
                if let Some(corner) = corners.get_mut(moves + 1) {
                    corner.push(t, &point);
                }
            }
        }
        let rows = vec![Vec::new(); unknowns.len()];
        Self {
            unknowns,
            rows,
            midpoints,
            corners,
            values: Default::default(),
            typical: typical.to_vec(),
        }
    }

    fn move_to(&mut self, x: f64, node: usize, run: Run) {
        let fill = |history: &mut Box<dyn History + 'a>, row: &mut Vec<f64>| {
            row.resize(node, 0.0);
            history.row(x, row);
        };
        let [before, after] = &mut self.values;
        if let Some(first) = self.corners.first_mut() {
            fill(first, before);
        }
        for (l, (row, &unknown)) in self.rows.iter_mut().zip(self.unknowns).enumerate() {
            fill(&mut self.midpoints[l], row);
            let Some(corner) = self.corners.get_mut(l + 1) else { continue };
            fill(corner, after);
            for (j, slope) in row.iter_mut().enumerate() {
                let (from, to) = (run.y[j][unknown], run.w[j][unknown]);
                *slope = match are_near(from, to, self.typical[unknown]) {
                    true => finite_or_zero(*slope),
                    false => (after[j] - before[j]) / (to - from),
                };
            }
            std::mem::swap(before, after);
        }
    }
}
