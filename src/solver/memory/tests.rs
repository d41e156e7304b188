//! One suite for every memory, which compares it with the sum written out term by term.

use super::{Accuracy, History, Memory, Running, single};
use crate::expr::Equation;
use crate::problem::{Exponential, SampledKernel, Separable, Sinusoid, System, typed};
use crate::solver::{Grid, NodeWeights, Quadrature};
use std::cell::Cell;

/// The error allowed, relative to the sum of the terms' absolute values. A fast sum adds up some tens
/// of blocks, and each may be off by `1e-13` of that.
const TOLERANCE: f64 = 1e-11;

/// The products `K·v` and `Kᵀ·v` that a memory should give.
struct ExpectedSums<'a> {
    steps: usize,
    /// `K[n, j]`: the kernel times its weight.
    entry: &'a dyn Fn(usize, usize) -> f64,
    /// `v` at a node, for one of several sequences.
    value: &'a dyn Fn(usize, usize) -> f64,
    /// Every this many nodes, a sum is checked.
    stride: usize,
    /// The error allowed on top of [`TOLERANCE`].
    absolute_tolerance: f64,
}

impl ExpectedSums<'_> {
    /// Checks histories of several sequences, and some that begin inside a leaf or a block.
    fn check(&self, memory: &mut dyn Memory) {
        self.check_forward(memory, 0, 1);
        self.check_forward(memory, 0, 3);
        self.check_forward(memory, 11, 1);
        self.check_forward(memory, self.steps / 3, 2);
        self.check_adjoint(memory, self.steps);
        self.check_adjoint(memory, self.steps * 3 / 4);
    }

    fn check_forward(&self, memory: &mut dyn Memory, first_node: usize, sequences: usize) {
        let mut history = History::new(memory, sequences);
        let mut sums = vec![0.0; sequences];
        for n in first_node + 1..=self.steps {
            let values: Vec<f64> = (0..sequences).map(|s| (self.value)(n - 1, s)).collect();
            memory.add(&mut history, n - 1, &values);
            memory.move_to(n);
            memory.advance(&mut history, &mut sums);
            if self.is_checked(n) {
                for (sequence, &sum) in sums.iter().enumerate() {
                    let term = |j: usize| (self.entry)(n, j) * (self.value)(j, sequence);
                    self.assert_sum(sum, (first_node..n).map(term));
                }
            }
        }
    }

    fn check_adjoint(&self, memory: &mut dyn Memory, top_node: usize) {
        // The sequence runs backwards, so that it grows or decays along the sweep.
        let u = |n: usize| (self.value)(top_node + 1 - n, 0);
        let mut history = History::new(memory, 1);
        for j in (0..top_node).rev() {
            memory.move_to(j + 1);
            let sum = memory.advance_adjoint(&mut history, &[u(j + 1)]);
            if self.is_checked(j) {
                self.assert_sum(sum, (j + 1..=top_node).map(|n| (self.entry)(n, j) * u(n)));
            }
        }
    }

    fn is_checked(&self, node: usize) -> bool {
        self.stride == 1 || node % self.stride == 1
    }

    /// Each sum is held to the size of its own terms, however far these have grown or decayed.
    fn assert_sum(&self, found: f64, terms: impl Iterator<Item = f64>) {
        let mut expected = 0.0;
        let mut magnitude = 0.0;
        for term in terms {
            expected += term;
            magnitude += term.abs();
        }
        assert!(
            (found - expected).abs() <= TOLERANCE * magnitude + self.absolute_tolerance,
            "{found:e} in place of {expected:e}, from terms of size {magnitude:e}"
        );
    }
}

/// A value between −1 and 1 that is not smooth in the node at all.
fn rough(node: usize, sequence: usize) -> f64 {
    ((node * node + 7 * sequence) as f64).sin()
}

#[test]
fn running_sums_give_the_sum_and_its_transpose() {
    let sinusoids = [
        Sinusoid::NONE,
        Sinusoid { frequency: 3.0, is_sine: false },
        Sinusoid { frequency: 0.5, is_sine: true },
    ];
    for sinusoid in sinusoids {
        for power in 0..3 {
            for rate in [0.0, -2.0, 0.3] {
                check_running_sums(rate, power, sinusoid);
            }
        }
    }
}

fn check_running_sums(rate: f64, power: usize, sinusoid: Sinusoid) {
    let grid = Grid { start: -1.0, h: 0.125, steps: 40 };
    let entry = |n: usize, j: usize| {
        let lag = grid.x(n) - grid.x(j);
        let angle = sinusoid.frequency * lag;
        let oscillation = if sinusoid.is_sine { angle.sin() } else { angle.cos() };
        let trapezium_weight = if j == 0 { grid.h / 2.0 } else { grid.h };
        (rate * lag).exp() * lag.powi(power as i32) * oscillation * trapezium_weight
    };
    let expected = ExpectedSums {
        steps: grid.steps,
        entry: &entry,
        value: &rough,
        stride: 1,
        // Near a zero of the sinusoid a term is small, but the rounding of its angle is not.
        absolute_tolerance: 1e-15,
    };
    let kernel = Separable { exponential: Exponential::ConstantRate(rate), power, sinusoid };
    expected.check(&mut Running::new(
        &kernel,
        grid,
        NodeWeights::ordinary(Quadrature::Trapezium, grid.h),
    ));
}

/// The system `y′ = ∫ kernel dt` on `[0, 8]`.
fn system_with(kernel: &str) -> System {
    let equation = Equation::read(&format!("y' = int({kernel}, t); y(0) = 1"), [].iter()).unwrap();
    typed::system(&equation, &[], 8.0).unwrap().system
}

/// The kernel of a system, along a solution that is not smooth at all.
fn along_rough_solution(system: &System, grid: Grid) -> Box<dyn SampledKernel + '_> {
    let mut kernel = system.integrals[0].kernel().unwrap().values();
    for node in 0..=grid.steps {
        kernel.push(grid.x(node), &[1.0 + rough(node, 5) / 2.0]);
    }
    kernel
}

#[test]
fn direct_and_fast_sums_give_the_sum_and_its_transpose() {
    let mut random = crate::seeded::generator(41);
    // `A` stands for a node drawn at random.
    let kernels = [
        // Smooth.
        "exp(-(x-t)^2) y",
        "y/(1 + (x-t)^2)",
        "sin(x t y)",
        // Not smooth on the diagonal.
        "y/sqrt(x-t)",
        "cos(x t) y^2/(x-t)^0.9",
        "sqrt(x-t) y",
        // Oscillating too fast for a large block.
        "cos(90(x-t)^2) y",
        // With a jump, a kink or a peak that samples could miss.
        "step(A - (x-t)) y",
        "|x t - A| y",
        "(1/(1 + x t) + exp(-((x-t-A)/1e-4)^2)) y",
        "y/(1 + x t) + exp(-((x-A)/0.002)^2)",
        "1/(1 + x t) + step(x - A y) step(A y + 0.01 - x)",
        "y/(1e-5 + x^2 - 2A x + A^2 + 1e-9 t)",
        "1/(1 + x t) + step(1e-8 - (x - t - A)^2)",
        "1/(1 + x t) + step(cos(x - A y) - 0.99999)",
        "1/(1 + x t) + step(1e-4 - (x - A)^2 - (t - A/2)^2)",
        "1/(1 + x t) + step(1e-9 - (x - A)^2 (x - A - 0.02)^2)",
    ];
    // The values change by this factor at each node, as in a steady, a decaying and an unstable run.
    let cases = [
        (Quadrature::Trapezium, 1.0),
        (Quadrature::LeftRectangle, 0.96),
        (Quadrature::RightRectangle, -1.1),
    ];
    for kernel in kernels {
        for (quadrature, growth) in cases {
            let grid = Grid::spanning([0.0, 8.0], random.usize(600..2200));
            let feature = grid.x(random.usize(99..590));
            let kernel = kernel.replace('A', &format!("({feature})"));
            println!("{kernel}, {} steps, growth {growth}", grid.steps);
            check_general_sums(&system_with(&kernel), grid, quadrature, growth);
        }
    }
}

fn check_general_sums(system: &System, grid: Grid, quadrature: Quadrature, growth: f64) {
    let weights = NodeWeights { h: grid.h, quadrature, exponent: system.weights[0].exponent };
    let matrix = written_out(&mut *along_rough_solution(system, grid), grid, weights);
    let expected = ExpectedSums {
        steps: grid.steps,
        entry: &|n, j| matrix[n][j],
        value: &|node, sequence| rough(node, sequence) * growth.powi(node as i32),
        // An odd stride comes to every place in a leaf.
        stride: 13,
        // Terms that underflow have no relative accuracy.
        absolute_tolerance: 1e-300,
    };
    for accuracy in [None, Some(Accuracy::Full)] {
        let kernel = along_rough_solution(system, grid);
        expected.check(&mut *single(kernel, grid, 0.0, weights, accuracy));
    }
}

/// The rows of `K`, each up to the diagonal.
fn written_out(kernel: &mut dyn SampledKernel, grid: Grid, weights: NodeWeights) -> Vec<Vec<f64>> {
    let shares: Vec<_> = (1..=grid.steps + 1).map(|lag| weights.shares(lag)).collect();
    let mut rows = Vec::new();
    kernel.tabulate(grid.h, grid.steps, 0.0);
    for n in 0..=grid.steps {
        let mut row = vec![0.0; n];
        kernel.row(grid.x(n), 0, &mut row);
        for (j, entry) in row.iter_mut().enumerate() {
            let [from_step_after, _] = shares[n - j - 1];
            let [_, from_step_before] = shares[n - j];
            *entry *= if j == 0 { from_step_after } else { from_step_after + from_step_before };
        }
        rows.push(row);
    }
    rows
}

/// A kernel that counts how many of its entries are evaluated.
struct CountingKernel<'a> {
    inner: Box<dyn SampledKernel + 'a>,
    entries: &'a Cell<usize>,
}

impl SampledKernel for CountingKernel<'_> {
    fn push(&mut self, _t: f64, _y: &[f64]) {}

    fn clear(&mut self) {}

    fn row(&mut self, x: f64, first: usize, row: &mut [f64]) {
        self.entries.set(self.entries.get() + row.len());
        self.inner.row(x, first, row);
    }

    fn tabulate(&mut self, h: f64, steps: usize, shift: f64) {
        self.inner.tabulate(h, steps, shift);
    }

    fn is_smooth(&self, x: [f64; 2], nodes: [usize; 2]) -> bool {
        self.inner.is_smooth(x, nodes)
    }
}

/// How many entries of a kernel a fast sum evaluates over a whole grid, forwards and in the adjoint.
fn entries_evaluated(kernel: &str, grid: Grid) -> [usize; 2] {
    let system = system_with(kernel);
    assert!(system.integrals[0].kernel().unwrap().has_event_functions(), "{kernel}");
    let entries = Cell::new(0);
    let counting = CountingKernel { inner: along_rough_solution(&system, grid), entries: &entries };
    let weights = NodeWeights::of(&system, 0, Quadrature::Trapezium, grid.h);
    let mut memory = single(Box::new(counting), grid, 0.0, weights, Some(Accuracy::Full));

    let mut history = History::new(&*memory, 1);
    for node in 1..=grid.steps {
        memory.add(&mut history, node - 1, &[1.0]);
        memory.move_to(node);
        memory.advance(&mut history, &mut [0.0]);
    }
    let forward = entries.take();

    history.clear();
    for node in (1..=grid.steps).rev() {
        memory.move_to(node);
        memory.advance_adjoint(&mut history, &[1.0]);
    }
    [forward, entries.take()]
}

#[test]
fn a_fast_sum_evaluates_few_pairs_either_way() {
    // The direct sum would evaluate 25,000 for each step.
    const MAX_ENTRIES_PER_STEP: usize = 1500;
    let grid = Grid::spanning([0.0, 8.0], 50_000);
    let kernels =
        ["exp(-(x-t)^2) y", "y/(1 + (x-t)^2)", "sin(x t y)", "y/sqrt(x-t)", "step(1 - x + t) y"];
    for kernel in kernels {
        for entries in entries_evaluated(kernel, grid) {
            assert!(entries / grid.steps < MAX_ENTRIES_PER_STEP, "{kernel}: {entries}");
        }
    }
}

#[test]
fn a_grid_that_ends_inside_a_block_costs_no_more_than_one_that_fills_it() {
    let entries = |steps| entries_evaluated("y/(1 + x t)", Grid { start: 0.0, h: 1e-4, steps });
    let whole = entries(4095);
    for steps in [3200, 3777, 4000] {
        let cut = entries(steps);
        assert!(cut[0] <= whole[0] && cut[1] <= whole[1], "{steps} steps: {cut:?} for {whole:?}");
    }
}
