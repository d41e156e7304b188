//! Stability where the Jacobian is constant.
//!
//! Errors then follow the powers of the step matrix's eigenvalues, the *roots*. A disturbance of the
//! equation itself follows `e^{mx}` for its exponents `m`. For each of these that grows, one root
//! should lie outside the unit circle. A rule is unstable if more do, if one of them alternates, or
//! if one grows much faster than the equation.
//!
//! A root is handled as its *shift*, the root less 1, which keeps its digits when `h` is tiny.

mod limit;

use super::behaviour::{Behaviour, ErrorPattern, NEAR_MISS, Symptom};
use super::modes::Modes;
use crate::algebra::{Complex, Matrix, eigenvalues, sort_by_number};
use crate::analysis::linearised::Linearised;
use crate::analysis::setup::Setup;
use crate::problem::System;
use crate::solver::{Grid, Scheme};

/// A root that stands for a constant disturbance may amplify it this much over the interval. It is
/// a convention: one decimal digit lost to the method alone.
const NEUTRAL_ALLOWANCE: f64 = 10.0;

/// Damping that takes less than this much of the size over a whole run cannot be seen on a plot.
const VISIBLE_DAMPING: f64 = 1e-3;

/// A root with a close neighbour is less certain, by the square of how close it is. That stops here,
/// as even a double root is only off by about `√ε`, which is this squared times `ε`.
const MAX_CROWDING: f64 = 1e4;

/// Up to this many unknowns, the eigenvalues of the whole step take no noticeable time.
const LARGEST_WHOLE: usize = 8;

/// The setup's method on its equation, at any step size.
#[derive(Clone, Copy)]
pub(crate) struct RootAnalysis<'a> {
    setup: &'a Setup,
    modes: &'a Modes,
}

impl<'a> RootAnalysis<'a> {
    pub(in crate::analysis) fn new(setup: &'a Setup, modes: &'a Modes) -> Self {
        Self { setup, modes }
    }

    /// The exponents `m` of the equation.
    pub fn exponents(&self) -> &'a [Complex] {
        &self.modes.exponents
    }

    /// All the roots, with those of integrals that `F` does not read.
    pub fn roots(&self, h: f64) -> Vec<Complex> {
        let unread = self.modes.unread_exponents.iter().map(|m| (m * h).exp());
        self.shifts(h).into_iter().map(|shift| shift + 1.0).chain(unread).collect()
    }

    pub fn spectral_radius(&self, h: f64) -> f64 {
        let size = |root: Complex| if root.is_nan() { f64::INFINITY } else { root.norm() };
        self.roots(h).into_iter().map(size).fold(0.0, f64::max)
    }

    /// What the method does over the setup's own grid.
    pub fn behaviour(&self) -> Behaviour {
        let Grid { h, steps, .. } = self.setup.scheme.grid;
        let shifts = self.judged_shifts(h);
        if self.excess(&shifts, h) > 1.0 {
            let worst = self.outgrowths(&shifts, h).max_by(|a, b| a.1.total_cmp(&b.1));
            let pattern =
                worst.map_or(ErrorPattern::Steady, |(shift, _)| ErrorPattern::of(shift + 1.0));
            return Behaviour::Unstable(Symptom::Grows(pattern));
        }

        let true_rate = self.modes.growth_rate();
        if true_rate < 0.0 {
            return Behaviour::Decaying;
        }
        let method_growth = shifts.into_iter().map(log_growth).fold(f64::NEG_INFINITY, f64::max);
        let lost_over_run = (h * true_rate - method_growth) * steps as f64;
        let has_lasting_mode = self.exponents().iter().any(|&m| m.re >= 0.0 && m != Complex::ZERO);
        let is_growing = true_rate > 0.0;
        if has_lasting_mode && method_growth < 0.0 && lost_over_run > VISIBLE_DAMPING {
            Behaviour::Damped { should_grow: is_growing }
        } else {
            Behaviour::Following { is_growing }
        }
    }

    /// Whether the rule is surely unstable with the step `h`.
    pub fn is_unstable(&self, h: f64) -> bool {
        self.excess_at(h) > 1.0
    }

    /// The factor by which the equation's fastest-growing mode grows over the setup's grid, or 1.
    pub fn equation_amplification(&self) -> f64 {
        let Grid { h, steps, .. } = self.setup.scheme.grid;
        (self.modes.growth_rate() * h * steps as f64).exp().max(1.0)
    }

    fn excess_at(&self, h: f64) -> f64 {
        self.excess(&self.judged_shifts(h), h)
    }

    /// The shifts of the roots that errors follow.
    fn shifts(&self, h: f64) -> Vec<Complex> {
        let Setup { problem, scheme, .. } = self.setup;
        let scheme = scheme.on(Grid { start: 0.0, h, steps: scheme.first_regular_node() });
        let system = &problem.system;
        // Rounding scatters an exponent that is three times repeated, and may leave one without its conjugate.
        let count = |sign: f64| self.exponents().iter().filter(|m| sign * m.im > 0.0).count();
        let has_separate_modes = system.integrals.is_empty() && count(1.0) == count(-1.0);
        if system.initial.len() <= LARGEST_WHOLE || !has_separate_modes {
            return eigenvalues(&self.setup.passes().step_change(system, &scheme, self.modes));
        }
        // Without integrals, a rule treats each mode as it would `y′ = m·y`. That takes O(n) work, where
        // the eigenvalues of the whole step take O(n³) for each h.
        let modes = self.exponents().iter().filter(|m| m.im >= 0.0);
        let of_mode = |&m| eigenvalues(&step_change(&System::of_exponent(m), &scheme, self.modes));
        modes.flat_map(of_mode).collect()
    }

    /// The shifts, fastest-growing first, and without the nearest to 0 for each exponent of 0.
    ///
    /// Such a root should be 1, and the quadrature moves it by `O(h³)`. That is no instability
    /// until it exceeds [`NEUTRAL_ALLOWANCE`].
    fn judged_shifts(&self, h: f64) -> Vec<Complex> {
        let steps = (self.setup.problem.span() / h).max(1.0);
        // By this measure, a root and its reciprocal are equally far from 1.
        let distance = |shift: Complex| shift.norm_sqr() / (shift + 1.0).norm();
        let mut shifts = self.shifts(h);
        for _ in self.exponents().iter().filter(|&&m| m == Complex::ZERO) {
            let nearest = (0..shifts.len())
                .min_by(|&a, &b| distance(shifts[a]).total_cmp(&distance(shifts[b])));
            if let Some(index) = nearest
                && log_growth(shifts[index]) * steps < NEUTRAL_ALLOWANCE.ln()
            {
                shifts.swap_remove(index);
            }
        }
        sort_by_number(&mut shifts, |&shift| -log_growth(shift));
        shifts
    }

    /// The largest of the [`outgrowths`](Self::outgrowths), in units of that root's own rounding
    /// error. Above 1 the rule is surely unstable, and below −1 surely stable.
    fn excess(&self, shifts: &[Complex], h: f64) -> f64 {
        let of_root = |(shift, outgrowth): (Complex, f64)| {
            let crowding = crowding(shift, shifts);
            outgrowth / (self.modes.root_rounding(h) * crowding * crowding)
        };
        self.outgrowths(shifts, h).map(of_root).fold(f64::NEG_INFINITY, f64::max)
    }

    /// Each of the [`judged_shifts`](Self::judged_shifts), with the logarithm of its root's size
    /// less what the equation's own growth allows it.
    fn outgrowths(&self, shifts: &[Complex], h: f64) -> impl Iterator<Item = (Complex, f64)> {
        let growing_modes = self.exponents().iter().filter(|m| m.re > 0.0).count();
        let allowed = NEAR_MISS * h * self.modes.growth_rate();
        shifts.iter().enumerate().map(move |(rank, &shift)| {
            // No true solution changes its sign at every step, so such a root stands for no mode.
            let alternates = ErrorPattern::of(shift + 1.0) == ErrorPattern::Alternating;
            let may_grow = rank < growing_modes && !alternates;
            (shift, log_growth(shift) - if may_grow { allowed } else { 0.0 })
        })
    }
}

/// `ln|1 + shift|`: the growth over one step of an error that follows a root.
fn log_growth(shift: Complex) -> f64 {
    if shift.is_nan() {
        f64::INFINITY
    } else if shift.norm() < 0.5 {
        // Adding the 1 would round away a small shift.
        (2.0 * shift.re + shift.norm_sqr()).ln_1p() / 2.0
    } else {
        (shift + 1.0).norm().ln()
    }
}

/// How many times larger a shift is than the gap to its nearest neighbour, from 1 to [`MAX_CROWDING`].
fn crowding(shift: Complex, shifts: &[Complex]) -> f64 {
    let gaps = shifts.iter().map(|other| (other - shift).norm()).filter(|&gap| gap > 0.0);
    let ratio = shift.norm() / gaps.fold(f64::INFINITY, f64::min);
    if ratio > 1.0 { ratio.min(MAX_CROWDING) } else { 1.0 }
}

/// A matrix whose eigenvalues are the shifts: a regular step's matrix less the identity, on the part
/// of the state that matters to the errors. The scheme's grid must reach that step.
pub(in crate::analysis) fn step_change(system: &System, scheme: &Scheme, modes: &Modes) -> Matrix {
    let mut linearised = Linearised::constant(system, scheme);
    let size = linearised.state_size();
    let mut change = Matrix::zeros(size, size);
    linearised.move_to(scheme.first_regular_node());
    linearised.step_matrix(&mut linearised.disturbances(size), &mut change);
    for i in 0..size {
        change[i][i] -= 1.0;
    }

    // The state ends with the moments, of which only the combinations in the basis matter.
    let basis = &modes.basis;
    let first_moment = size - basis.width();
    let projection = Matrix::from_fn(first_moment + basis.height(), size, |i, j| {
        if i < first_moment || j < first_moment {
            f64::from(i == j)
        } else {
            basis[i - first_moment][j - first_moment]
        }
    });
    // This is the transpose of P·change·Pᵀ, and has the same eigenvalues.
    projection.times(&projection.times(&change).transposed())
}
