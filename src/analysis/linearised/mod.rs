//! The recurrence of the global error `Δ = w − y`.
//!
//! The computed solution `w` satisfies each step's equation, and the true solution `y` misses it by
//! the local error `ε`. Subtract the two, and `Δ` obeys the same [`Step`], with `ε` added and with
//! `F` replaced by `δF = F(w) − F(y)`. For explicit Euler that is
//!
//! ```text
//! Δ[n] = Δ[n−1] + h·δF[n−1] + ε[n]
//! ```
//!
//! With secant Jacobians, `δF` is exactly a linear function of the errors so far:
//!
//! ```text
//! δF[n] = J[n]·Δ[n] + history term[n]
//! ```
//!
//! So the recurrence is linear, even for a nonlinear equation. A [`Linearised`] holds its
//! coefficients, at one node at a time. The other files put them to use:
//!
//! - `forward` advances solutions of the recurrence, which we call disturbances;
//! - `stages` gives what the stages of a Runge–Kutta step add to it;
//! - `step_matrix` writes one step as a matrix;
//! - `adjoint` runs the transposed recurrence backwards.

mod adjoint;
mod forward;
mod secants;
mod stages;
mod step_matrix;
#[cfg(test)]
mod tests;

pub(super) use forward::Disturbances;

use super::path::Paths;
use crate::algebra::{Lu, Matrix, times};
use crate::problem::{Jacobians, Kernel, Linearity, SampledKernel, System};
use crate::solver::{
    Accuracy, Memory, NodeWeights, Progress, Scheme, Step, general, separable, total_jacobian,
};
use secants::{KernelSecants, SecantJacobians};
use stages::StageSecants;
use std::ops::Range;

pub(super) struct Linearised<'a> {
    system: &'a System,
    scheme: Scheme,
    /// One for each unknown.
    steps: Vec<Step>,
    node: usize,
    /// Gives `jacobians` at each node. `None` where they are the same at all.
    secants: Option<SecantJacobians<'a>>,
    jacobians: Jacobians,
    present_weights: Vec<f64>,
    channels: Vec<Channel<'a>>,
    /// `J`: see [`total_jacobian`].
    jacobian: Matrix,
    /// `weight·J`, with each unknown's own weight on its row.
    weighted_jacobian: Matrix,
    /// `I − weight·J`, factored. It is not used if the step is explicit.
    iteration_matrix: Lu,
    is_implicit: bool,
    is_singular: bool,
    /// The node that those matrices were made for, up to the first regular one. `None` before any.
    made_for: Option<usize>,
    /// `None` unless some step has stages.
    stages: Option<StageSecants<'a>>,
    /// How many sums each memory gives: see `Scheme::shifts`.
    outputs: usize,
}

/// What is wanted of the derivatives of kernels that do not separate.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum KernelUse {
    /// The history terms themselves.
    Signed,
    /// The same for many disturbances, which can share each row of a direct sum. A fast sum would
    /// evaluate the kernel anew for each.
    Shared,
    /// Upper bounds on them, from the derivatives' sizes.
    Absolute,
    /// Only sums over a node or two, which are quickest taken directly.
    Recent,
}

/// One way in which errors reach an integral, with the memory that sums them.
struct Channel<'a> {
    integral: usize,
    input: ChannelInput,
    memory: Box<dyn Memory + 'a>,
}

#[derive(Clone, Copy, PartialEq)]
enum ChannelInput {
    /// A separable integral sums the error of its source, in which all unknowns meet.
    Source,
    /// A general kernel has a channel for each unknown that it reads.
    Unknown(usize),
}

impl<'a> Linearised<'a> {
    /// With the secant Jacobians between the two paths, which lie on the scheme's grid.
    pub fn between(
        system: &'a System,
        scheme: &Scheme,
        paths: Paths<'a>,
        kernel_use: KernelUse,
        progress: Progress,
    ) -> Self {
        let mut linearised = Self::constant(system, scheme);
        if system.linearity() > Linearity::Forced {
            linearised.secants = Some(SecantJacobians::new(system, paths, progress));
        }
        if let Some(stages) = &mut linearised.stages {
            stages.take_between(paths, progress);
        }
        for (integral, kind) in system.integrals.iter().enumerate() {
            let Some(kernel) = kind.kernel() else { continue };
            let weights = NodeWeights::of(system, integral, scheme.quadrature, scheme.grid.h);
            for &unknown in kernel.unknowns() {
                let is_absolute = kernel_use == KernelUse::Absolute;
                let secants = || -> Box<dyn SampledKernel> {
                    Box::new(KernelSecants::new(kernel, unknown, paths, is_absolute))
                };
                let memory = general(&secants, scheme, weights, accuracy(kernel, kernel_use));
                let input = ChannelInput::Unknown(unknown);
                linearised.channels.push(Channel { integral, input, memory });
            }
        }
        linearised
    }

    /// For a system with a constant Jacobian, which needs no paths.
    pub fn constant(system: &'a System, scheme: &Scheme) -> Self {
        let Scheme { grid, quadrature, .. } = *scheme;
        let channels = system.integrals.iter().enumerate().filter_map(|(integral, kind)| {
            let weights = NodeWeights::of(system, integral, quadrature, grid.h);
            let memory = separable(kind.separable()?, scheme, weights);
            Some(Channel { integral, input: ChannelInput::Source, memory })
        });
        let jacobians = if system.linearity() > Linearity::Forced {
            system.zero_jacobians()
        } else {
            system.at_zero().jacobians
        };
        let unknowns = system.initial.len();
        Self {
            system,
            scheme: scheme.clone(),
            steps: scheme.steps_of(system),
            node: 0,
            secants: None,
            jacobians,
            present_weights: Vec::new(),
            channels: channels.collect(),
            jacobian: Matrix::zeros(unknowns, unknowns),
            weighted_jacobian: Matrix::zeros(unknowns, unknowns),
            iteration_matrix: Lu::new(unknowns),
            is_implicit: false,
            is_singular: false,
            made_for: None,
            stages: StageSecants::new(system, scheme),
            outputs: scheme.shifts().len(),
        }
    }

    /// Takes the coefficients of the step that ends at `node`. Any order of nodes will do.
    pub fn move_to(&mut self, node: usize) {
        self.node = node;
        if let Some(secants) = &mut self.secants {
            secants.take(node, &mut self.jacobians);
        }
        let like = Some(node.min(self.scheme.first_regular_node()));
        let is_new = self.made_for != like;
        if is_new {
            self.made_for = like;
            let Scheme { grid, quadrature, .. } = self.scheme;
            self.present_weights =
                NodeWeights::present_weights(self.system, quadrature, grid.h, node.max(1));
        }
        if is_new || self.secants.is_some() {
            self.make_matrices();
        }
        if let Some(stages) = &mut self.stages {
            stages.move_to(node, is_new);
        }
        if node > 0 {
            for channel in &mut self.channels {
                channel.memory.move_to(node);
            }
        }
    }

    fn make_matrices(&mut self) {
        total_jacobian(&self.jacobians, &self.present_weights, &mut self.jacobian);
        self.is_implicit = false;
        for (i, step) in self.steps.iter().enumerate() {
            let weight = step.weight(self.node);
            self.is_implicit |= weight != 0.0;
            for (weighted, &entry) in self.weighted_jacobian[i].iter_mut().zip(&self.jacobian[i]) {
                *weighted = times(weight, entry);
            }
        }
        self.is_singular =
            self.is_implicit && !self.iteration_matrix.factor(1.0, &self.weighted_jacobian);
    }

    /// One entry of the present iteration matrix. For one unknown it is the paper's `p`.
    #[inline(always)]
    pub fn iteration_matrix(&self, i: usize, j: usize) -> f64 {
        f64::from(i == j) - self.weighted_jacobian[i][j]
    }

    /// The columns of a row of that matrix that may not be 0. For an explicit step it is the identity.
    #[inline(always)]
    pub fn columns_of_row(&self, i: usize) -> Range<usize> {
        if self.is_implicit { 0..self.unknowns() } else { i..i + 1 }
    }

    /// Whether that matrix is singular. The recurrence then gives errors that are huge or not finite.
    pub fn is_singular(&self) -> bool {
        self.is_singular
    }

    /// See [`StageSecants::matrix`]. `None` unless the step from the present node has stages.
    #[inline(always)]
    pub fn stage_matrix(&self) -> Option<&Matrix> {
        let stages = self.stages.as_ref()?;
        (self.node < self.scheme.formula.staged_steps()).then_some(&stages.matrix)
    }

    /// The row of an integral's history term at one output, among those of all integrals.
    #[inline(always)]
    fn sum_index(&self, integral: usize, output: usize) -> usize {
        integral * self.outputs + output
    }

    fn unknowns(&self) -> usize {
        self.steps.len()
    }

    /// `k`, which is the same for all unknowns.
    fn formula_steps(&self) -> usize {
        self.steps[0].steps()
    }

    /// The derivative of one unknown's `F` by an integral.
    #[inline(always)]
    fn by_integral(&self, unknown: usize, integral: usize) -> f64 {
        self.jacobians.rhs[unknown][self.unknowns() + integral]
    }
}

/// How close a fast sum of a kernel's derivatives must be. `None` asks for the direct sum.
fn accuracy(kernel: &dyn Kernel, kernel_use: KernelUse) -> Option<Accuracy> {
    match kernel_use {
        _ if !kernel.has_event_functions() => None,
        KernelUse::Recent | KernelUse::Shared => None,
        KernelUse::Absolute => Some(Accuracy::Above),
        KernelUse::Signed if kernel.is_linear() => Some(Accuracy::Full),
        KernelUse::Signed => Some(Accuracy::Secant),
    }
}
