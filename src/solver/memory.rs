//! The trapezium sums of a system's integrals, kept up to date node by node.

use super::Grid;
use crate::problem::{Fade, History, Integral, System};
use wide::f64x4;

/// The sums `Σⱼ e^{a(x) − a(tⱼ)} (x − tⱼ)^q vⱼ` for `q = 0..=power`, at the present node `x`.
///
/// They are centred on `x`, so nothing overflows or cancels however far `x` is from the start.
pub(crate) struct Moments<'a> {
    grid: Grid,
    fade: &'a Fade,
    /// `e^{Δa} − 1` over the last step crossed.
    growth: f64,
    sums: Vec<f64>,
}

impl<'a> Moments<'a> {
    pub fn new(grid: Grid, fade: &'a Fade, power: usize) -> Self {
        let growth = match fade {
            Fade::Steady(rate) => (rate * grid.h).exp_m1(),
            Fade::Varying(_) => 0.0,
        };
        Self { grid, fade, growth, sums: vec![0.0; power + 1] }
    }

    /// Crosses the step between `node − 1` and `node`. A backward sweep crosses it the same way.
    pub fn cross(&mut self, node: usize) {
        if let Fade::Varying(a) = self.fade {
            self.growth = (a(self.grid.x(node)) - a(self.grid.x(node - 1))).exp_m1();
        }
        // Pascal's triangle in place: `(u + h)^q` from the powers of `u`.
        for lowest in 1..self.sums.len() {
            for q in (lowest..self.sums.len()).rev() {
                self.sums[q] += self.grid.h * self.sums[q - 1];
            }
        }
        for sum in &mut self.sums {
            *sum += self.growth * *sum;
        }
    }

    /// Adds a value at the present node.
    pub fn add(&mut self, value: f64) {
        self.sums[0] += value;
    }

    /// Adds a value at the node before the last crossing.
    pub fn add_previous(&mut self, value: f64) {
        let mut weighted = (1.0 + self.growth) * value;
        for sum in &mut self.sums {
            *sum += weighted;
            weighted *= self.grid.h;
        }
    }

    /// The weight that the node before the last crossing has in [`Moments::total`].
    pub fn previous_weight(&self) -> f64 {
        (1.0 + self.growth) * self.grid.h.powi(self.sums.len() as i32 - 1)
    }

    pub fn total(&self) -> f64 {
        self.sums[self.sums.len() - 1]
    }
}

/// The weight of each integral's source at the present node: `h/2`, or 0 under a factor `x − t`.
pub(crate) fn present_weights(system: &System, h: f64) -> Vec<f64> {
    let weight = |integral: &Integral| match integral {
        Integral::Separable { power: 1.., .. } => 0.0,
        _ => h / 2.0,
    };
    system.integrals.iter().map(weight).collect()
}

enum Past<'a> {
    Running(Moments<'a>),
    Stored(Box<dyn History + 'a>),
}

/// A system's right-hand side at one node after another.
pub(super) struct Memory<'a> {
    pub system: &'a System,
    pub grid: Grid,
    pub weights: Vec<f64>,
    /// The arguments of `F`: the unknowns, then the integrals.
    pub arguments: Vec<f64>,
    pub sources: Vec<f64>,
    node: usize,
    pasts: Vec<Past<'a>>,
    /// Each trapezium sum without its term at the present node.
    earlier: Vec<f64>,
    row: Vec<f64>,
}

impl<'a> Memory<'a> {
    pub fn new(system: &'a System, grid: Grid) -> Self {
        let count = system.integrals.len();
        let past = |integral: &'a Integral| match integral {
            Integral::Separable { fade, power } => Past::Running(Moments::new(grid, fade, *power)),
            Integral::General(kernel) => Past::Stored(kernel.values()),
        };
        Self {
            system,
            grid,
            weights: present_weights(system, grid.h),
            arguments: vec![0.0; system.initial.len() + count],
            sources: vec![0.0; count],
            node: 0,
            pasts: system.integrals.iter().map(past).collect(),
            earlier: vec![0.0; count],
            row: Vec::new(),
        }
    }

    pub fn x(&self) -> f64 {
        self.grid.x(self.node)
    }

    /// Sets the arguments of `F` for the value `y` at the present node.
    pub fn set(&mut self, y: &[f64]) {
        self.system.sources.values(self.x(), y, &mut self.sources);
        self.set_with_sources(y);
    }

    /// As [`Memory::set`], when `sources` is up to date.
    pub fn set_with_sources(&mut self, y: &[f64]) {
        let (unknowns, integrals) = self.arguments.split_at_mut(y.len());
        for (argument, value) in unknowns.iter_mut().zip(y) {
            *argument = *value;
        }
        if self.node > 0 {
            for (k, integral) in integrals.iter_mut().enumerate() {
                *integral = self.earlier[k] + self.weights[k] * self.sources[k];
            }
        }
    }

    /// `F` at the value last set.
    pub fn rate(&self, rate: &mut [f64]) {
        self.system.rate.values(self.x(), &self.arguments, rate);
    }

    /// Takes the value last set into the past, and moves to the next node.
    pub fn advance(&mut self) {
        let (t, h) = (self.x(), self.grid.h);
        let weight = if self.node == 0 { 0.5 } else { 1.0 };
        self.node += 1;
        let x = self.x();
        for (k, past) in self.pasts.iter_mut().enumerate() {
            self.earlier[k] = h * match past {
                Past::Running(moments) => {
                    moments.add(weight * self.sources[k]);
                    moments.cross(self.node);
                    moments.total()
                }
                Past::Stored(history) => {
                    history.push(t, &self.arguments[..self.system.initial.len()]);
                    self.row.resize(self.node, 0.0);
                    history.row(x, &mut self.row);
                    self.row[0] /= 2.0;
                    sum(&self.row)
                }
            };
        }
    }
}

/// A sum in four lanes, which is quicker and rounds less than a single one.
fn sum(values: &[f64]) -> f64 {
    let (groups, rest) = values.as_chunks();
    let lanes = groups.iter().fold(f64x4::ZERO, |sum, &group| sum + f64x4::new(group));
    lanes.to_array().iter().chain(rest).sum()
}
