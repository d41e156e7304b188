//! One run and its errors. Each sequence is computed when it is first asked for.

use super::bounds::{self, BoundMethod, FittedBound};
use super::integrand::Integrand;
use super::linearised::KernelUse;
use super::local::{self, LocalErrorParts};
use super::path::{Path, Paths};
use super::propagation::{Propagation, Recovered, StepTerms};
use super::setup::Setup;
use super::verdict::{Verdict, VerdictKind};
use crate::algebra::{Matrix, largest_finite};
use crate::number::show;
use crate::solver::{Solution, Stop};
use std::borrow::Cow;
use std::cell::OnceCell;

/// A reference solution should be this many times more accurate than the error that is drawn. Then
/// it moves that curve by no more than 1%.
const REFERENCE_MARGIN: f64 = 100.0;

/// A run with its errors and their bounds, from [`analyze`](crate::analyze).
///
/// Every sequence has one value for each node, and belongs to the scenario's chosen unknown. From
/// where a run ends early, the values that depend on it are not finite.
pub struct Analysis {
    pub(crate) setup: Setup,
    pub(super) computed: Path,
    stop: Option<Stop>,
    pub(super) truth: Path,
    /// `Δ`, with a row for each node and a column for each unknown.
    pub(super) global: Matrix,
    /// How many nodes have a finite global error.
    pub(crate) reach: usize,
    /// How many have a true value.
    pub(super) true_reach: usize,
    lazy: LazyResults,
}

#[derive(Default)]
struct LazyResults {
    x: OnceCell<Vec<f64>>,
    /// The reported unknown's column of each [`NodeTable`], if there are several unknowns.
    columns: [OnceCell<Vec<f64>>; 5],
    local: OnceCell<Matrix>,
    local_parts: OnceCell<LocalErrorParts>,
    recovered: OnceCell<Recovered>,
    factors: OnceCell<Recovered>,
    fitted: OnceCell<FittedBound>,
    geometric: OnceCell<Vec<f64>>,
    exponential: OnceCell<Vec<f64>>,
    guaranteed: OnceCell<Vec<f64>>,
    verdict: OnceCell<Verdict>,
}

/// The results with a row for each node and a column for each unknown.
enum NodeTable {
    Computed,
    True,
    Global,
    Local,
    Recovered,
}

impl Analysis {
    pub(crate) fn new(setup: Setup) -> Self {
        let grid = setup.scheme.grid;
        let truth = Path::new(&setup.scheme, setup.true_values(grid));
        let Solution { values, stop, .. } = setup.solve();
        let computed = Path::new(&setup.scheme, values);

        let pairs = computed.values.entries().iter().zip(truth.values.entries());
        let global = Matrix::from_rows(truth.values.width(), pairs.map(|(w, y)| w - y).collect());
        let reach = global.finite_rows();
        let true_reach = if reach > grid.steps { reach } else { truth.values.finite_rows() };
        Self {
            setup,
            computed,
            stop,
            truth,
            global,
            reach,
            true_reach,
            lazy: LazyResults::default(),
        }
    }

    /// The nodes `x₀ + i·h`.
    pub fn x(&self) -> &[f64] {
        self.lazy.x.get_or_init(|| self.setup.scheme.grid.nodes())
    }

    /// The computed solution.
    pub fn w(&self) -> &[f64] {
        self.column(NodeTable::Computed)
    }

    /// The true solution: a closed form, or a reference (see [`Analysis::reference_error`]).
    pub fn y(&self) -> &[f64] {
        self.column(NodeTable::True)
    }

    /// The computed and the true solution of one unknown, whichever is reported.
    pub(crate) fn solutions(&self, unknown: usize) -> [Cow<'_, [f64]>; 2] {
        [&self.computed, &self.truth].map(|path| path.values.column(unknown))
    }

    /// What the trapezium sums up to `node` stand for. `None` if the equation reads no integral there.
    pub(crate) fn integrand(&self, node: usize) -> Option<Integrand<'_>> {
        Integrand::new(&self.setup, &self.truth, node)
    }

    /// `Δ = w − y`.
    pub fn global_error(&self) -> &[f64] {
        self.column(NodeTable::Global)
    }

    /// `ε`: what is left over in one step's equation when the true solution is put in. An explicit step
    /// misses the true value by just that.
    /// `None` with extrapolation, which has no single step rule.
    pub fn local_error(&self) -> Option<&[f64]> {
        self.setup.is_plain().then(|| self.column(NodeTable::Local))
    }

    /// `ε^D`, the part of `ε` from the rule's difference formula. `None` with extrapolation, and
    /// NaN for an integral equation or a Caputo derivative, whose `ε` has no such parts.
    pub fn derivative_error(&self) -> Option<&[f64]> {
        self.setup.is_plain().then(|| &self.local_parts().derivative[..])
    }

    /// `ε^Q`, the part of `ε` from the trapezium rule. `None` with extrapolation.
    pub fn quadrature_error(&self) -> Option<&[f64]> {
        self.setup.is_plain().then(|| &self.local_parts().quadrature[..])
    }

    /// The local error worked out backwards from the global errors. It includes rounding.
    pub fn recovered_local_error(&self) -> &[f64] {
        self.column(NodeTable::Recovered)
    }

    /// `ε̃[i+1] = Δ[i+1] − α[i]·Δ[i]`: the new local error with the memory of all older errors.
    pub(crate) fn carried_error(&self) -> &[f64] {
        &self.factors().carried
    }

    /// `L`, the largest value of `(α − 1)/h`, where `α` amplifies the previous error.
    /// It is NaN unless a one-step rule solves for `y′`, and so are `C`, `U` and the geometric bound.
    pub fn growth_rate(&self) -> f64 {
        let known = self.setup.constant_drift();
        known.unwrap_or_else(|| self.factors().largest_drift) / self.setup.scheme.grid.h
    }

    /// `C = Δ / (e^{L(x − x₀)} − 1)`. It is NaN at the first node.
    pub fn coefficient(&self) -> &[f64] {
        &self.fitted().coefficient
    }

    /// `max|C|`, over the finite values.
    pub fn max_coefficient(&self) -> f64 {
        self.fitted().largest_coefficient
    }

    /// `U = max|C|·|e^{L(x − x₀)} − 1|`. It is fitted to the error, so it proves nothing.
    pub fn fitted_bound(&self) -> &[f64] {
        &self.fitted().bound
    }

    /// `max|ε̃|·(1 + A + … + A^{i−1})` with `A = max|α|`. It always holds, but reads the global errors.
    pub fn geometric_bound(&self) -> &[f64] {
        let compute = || self.padded(bounds::geometric(self.factors(), self.reach));
        self.lazy.geometric.get_or_init(compute)
    }

    /// The geometric bound's limit for small `hL`.
    pub(crate) fn exponential_bound(&self) -> &[f64] {
        self.lazy.exponential.get_or_init(|| {
            let h = self.setup.scheme.grid.h;
            let rate = self.growth_rate();
            let per_step = self.factors().largest_carried;
            let bound = |node: usize| bounds::accumulated(per_step, h, rate, node as f64 * h);
            self.padded((0..self.reach).map(bound).collect())
        })
    }

    /// A bound built from the local errors alone, with an allowance for rounding.
    /// `None` with extrapolation.
    pub fn guaranteed_bound(&self) -> Option<&[f64]> {
        let compute = || self.padded(bounds::guaranteed(self.propagation(), self.local()));
        self.setup.is_plain().then(|| &self.lazy.guaranteed.get_or_init(compute)[..])
    }

    /// The guaranteed bound's peak if every local error were 0: what rounding alone can do.
    pub(super) fn worst_rounding(&self) -> f64 {
        let none = Matrix::zeros(self.global.height(), self.global.width());
        bounds::guaranteed(self.propagation(), &none).into_iter().fold(0.0, f64::max)
    }

    /// Whether the guaranteed bound is of the loose kind, which may be far above the sum that it
    /// stands for. `false` with extrapolation, which has no such bound.
    pub fn is_bound_loose(&self) -> bool {
        self.setup.is_plain()
            && matches!(BoundMethod::choose(&self.setup), BoundMethod::LooseEnclosure)
    }

    /// What the local error of each node `0..=node` has become by `node`. The sum is `Δ` there.
    /// `None` if that node has no finite global error.
    pub fn contributions(&self, node: usize) -> Option<Vec<f64>> {
        (node < self.reach).then(|| self.propagation().contributions(self.all_local_errors(), node))
    }

    /// The three terms that make up `Δ` at `node`, for `0 < node < reach`.
    pub(crate) fn step_terms(&self, node: usize) -> StepTerms {
        self.propagation().step_terms(self.all_local_errors(), &self.global, node)
    }

    /// `ρ`, the largest size of the roots whose powers the errors follow. `None` unless the
    /// equation's Jacobian is constant, as the test equation's is.
    pub fn spectral_radius(&self) -> Option<f64> {
        Some(self.setup.root_analysis()?.spectral_radius(self.setup.scheme.grid.h))
    }

    /// The smallest step at which the rule becomes unstable: `min(−2/λ, 2λ/γ)` for the explicit
    /// method on the test equation. `None` if it never does, or is so for every small step.
    ///
    /// Where the equation has no roots, it is found by judging runs, and is approximate. Instability
    /// can then come and go as `h` grows, so it is also `None` if this run contradicts it.
    pub fn critical_step(&self) -> Option<f64> {
        let step = self.setup.limit().critical_step()?;
        let is_exact = self.setup.root_analysis().is_some();
        (is_exact || !self.judge().contradicts(step, self.setup.scheme.grid.h)).then_some(step)
    }

    /// The estimated largest error of [`Analysis::y`]. `None` if that is a closed form.
    pub fn reference_error(&self) -> Option<f64> {
        let last = self.true_reach.max(1) - 1;
        self.setup.truth().error(&self.setup.problem, self.truth.grid.x(last))
    }

    /// Why the run ended early, if it did.
    pub fn stop(&self) -> Option<Stop> {
        self.stop
    }

    /// Sentences on whatever limits these results.
    pub fn warnings(&self) -> Vec<String> {
        let mut warnings = self.setup.warnings.clone();
        warnings.extend(self.stop().map(|stop| stop.to_string()));
        let grid = self.truth.grid;
        let unknown_from = (self.true_reach <= grid.steps).then(|| grid.x(self.true_reach));
        warnings.extend(self.setup.truth().warnings(&self.setup.problem, unknown_from));
        if let Some(error) = self.reference_error()
            && (f64::MIN_POSITIVE..REFERENCE_MARGIN * error)
                .contains(&largest_finite(self.global_error()))
        {
            warnings.push(format!(
                "The reference solution is good to about {}, which is not {REFERENCE_MARGIN} times better than the error drawn.",
                show(error, 2)
            ));
        }
        warnings
    }

    /// One sentence on how the error behaves.
    pub fn verdict(&self) -> String {
        self.judge().sentence.clone()
    }

    /// What that sentence comes to.
    pub fn verdict_kind(&self) -> VerdictKind {
        self.judge().kind
    }

    pub(crate) fn judge(&self) -> &Verdict {
        self.lazy.verdict.get_or_init(|| Verdict::of(self))
    }

    /// The reported unknown's column of a table.
    fn column(&self, which: NodeTable) -> &[f64] {
        let table = match which {
            NodeTable::Computed => &self.computed.values,
            NodeTable::True => &self.truth.values,
            NodeTable::Global => &self.global,
            NodeTable::Local => self.local(),
            NodeTable::Recovered => &self.recovered().local,
        };
        let copy = || table.column(self.setup.problem.component).into_owned();
        match table.width() {
            1 => table.entries(),
            _ => self.lazy.columns[which as usize].get_or_init(copy),
        }
    }

    /// Fills up with NaN a sequence that ends where the global error does.
    fn padded(&self, mut values: Vec<f64>) -> Vec<f64> {
        values.resize(self.global.height(), f64::NAN);
        values
    }

    fn local(&self) -> &Matrix {
        self.lazy.local.get_or_init(|| local::errors(&self.setup, &self.truth))
    }

    fn local_parts(&self) -> &LocalErrorParts {
        self.lazy.local_parts.get_or_init(|| LocalErrorParts::new(&self.setup, &self.truth))
    }

    /// The local errors with everything else that entered each step: rounding and extrapolation.
    pub(super) fn all_local_errors(&self) -> &Matrix {
        if self.setup.is_plain() && self.setup.scheme.is_double() {
            self.local()
        } else {
            &self.recovered().local
        }
    }

    fn recovered(&self) -> &Recovered {
        let recover = || self.propagation().recover(&self.global, KernelUse::Signed);
        self.lazy.recovered.get_or_init(recover)
    }

    /// The same, for a caller that does not read the local errors. That spares the sums over the
    /// past, which are slow for a kernel that does not separate.
    fn factors(&self) -> &Recovered {
        if !self.setup.problem.system.has_general_kernel() {
            return self.recovered();
        }
        let recover = || self.propagation().recover(&self.global, KernelUse::Recent);
        self.lazy.factors.get_or_init(recover)
    }

    fn fitted(&self) -> &FittedBound {
        let h = self.setup.scheme.grid.h;
        let fit = || FittedBound::new(self.global_error(), self.reach, h, self.growth_rate());
        self.lazy.fitted.get_or_init(fit)
    }

    pub(super) fn propagation(&self) -> Propagation<'_> {
        let paths = Paths { y: &self.truth, w: &self.computed, reach: self.reach };
        Propagation { setup: &self.setup, paths }
    }
}
