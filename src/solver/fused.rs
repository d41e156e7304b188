//! The fast path for typed equations whose kernels separate: a whole step as one flat program.
//!
//! The general path spends most of a cheap step passing values between its parts.

use super::matrix::is_regular;
use super::stepper::Visit;
use super::{Method, Scheme};
use crate::expr::{Graph, Id, Op, Tape};
use crate::problem::{Fade, Integral, System};

/// The program reads the state, which is the unknowns and then the sums of `Moments`. After those
/// come the old node's trapezium weight, `h`, and each integral's growth over a step. Its `x` and
/// `t` are the old and the new node. It gives the new state, and the pivot.
pub(super) struct Fused {
    tape: Tape,
    /// The steady rate at which each integral fades.
    fades: Vec<f64>,
    state_size: usize,
}

impl Fused {
    /// `None` unless every kernel fades steadily, and any implicit step is linear in one unknown.
    pub fn new(system: &System, method: Method) -> Option<Self> {
        let n = system.initial.len();
        let steady = |integral: &Integral| match *integral {
            Integral::Separable { fade: Fade::Steady(rate), power } => Some((rate, power)),
            _ => None,
        };
        let (fades, powers): (Vec<f64>, Vec<usize>) =
            system.integrals.iter().map(steady).collect::<Option<_>>()?;
        if method == Method::Implicit && !(n == 1 && system.is_linear()) {
            return None;
        }
        let formulas = system.formulas.as_ref()?;
        let graph = &mut formulas.graph.clone();
        let state_size = n + powers.iter().map(|power| power + 1).sum::<usize>();
        let [weight, h] = [0, 1].map(|k| graph.argument(state_size + k));
        let (half, trial) = (graph.constant(0.5), graph.argument(usize::MAX));

        let (mut sums, mut integrals) = (Vec::new(), Vec::new());
        for (k, (&power, &source)) in powers.iter().zip(&formulas.sources).enumerate() {
            let old: Vec<Id> = (0..=power).map(|q| graph.argument(n + sums.len() + q)).collect();
            let growth =
                if fades[k] == 0.0 { Graph::ZERO } else { graph.argument(state_size + 2 + k) };
            let new = crossed(graph, &old, [weight, source], h, growth);
            let (earlier, present_weight, source) = match method {
                Method::Explicit => (old[power], graph.subtract(weight, half), source),
                Method::Implicit => {
                    let source = graph.replace(source, Op::Outer, Graph::INNER);
                    (new[power], half, graph.replace(source, Op::Argument(0), trial))
                }
            };
            let sum = if power == 0 {
                add_product(graph, earlier, present_weight, source)
            } else {
                earlier
            };
            integrals.push(graph.multiply(h, sum));
            sums.extend(new);
        }
        let (mut outputs, pivot) = advanced(
            graph,
            &formulas.rates,
            &integrals,
            h,
            (method == Method::Implicit).then_some(trial),
        );
        outputs.extend(sums.into_iter().chain([pivot]));
        Some(Self { tape: Tape::new(graph, &outputs), fades, state_size })
    }

    /// As `Stepper::march`. `false` if a step fails, which the general path must then explain.
    pub fn march(&self, initial: &[f64], scheme: Scheme, visit: &mut Visit) -> bool {
        let (grid, n, size) = (scheme.grid, initial.len(), self.state_size);
        let mut old = initial.to_vec();
        old.resize(size, 0.0);
        old.extend(
            [0.5, grid.h].into_iter().chain(self.fades.iter().map(|rate| (rate * grid.h).exp_m1())),
        );
        let mut new = old.clone();
        let (mut old, mut new) = (&mut old[..], &mut new[..]);
        visit.node(0, initial);
        for node in 1..=grid.steps {
            self.tape.run(grid.x(node - 1), grid.x(node), old, &mut new[..=size]);
            // The pivot has landed where the next step's weight belongs.
            let mut is_sound = is_regular(std::mem::replace(&mut new[size], 1.0));
            for value in &mut new[..n] {
                *value = scheme.round(*value);
                is_sound &= value.is_finite();
            }
            if !is_sound {
                return false;
            }
            visit.node(node, &new[..n]);
            std::mem::swap(&mut old, &mut new);
        }
        true
    }
}

fn add_product(graph: &mut Graph, sum: Id, a: Id, b: Id) -> Id {
    let product = graph.multiply(a, b);
    graph.add(sum, product)
}

/// `Moments::add` and then `Moments::cross`.
fn crossed(graph: &mut Graph, old: &[Id], [weight, source]: [Id; 2], h: Id, growth: Id) -> Vec<Id> {
    let mut sums = old.to_vec();
    sums[0] = add_product(graph, sums[0], weight, source);
    for lowest in 1..sums.len() {
        for q in (lowest..sums.len()).rev() {
            sums[q] = add_product(graph, sums[q], h, sums[q - 1]);
        }
    }
    sums.into_iter().map(|sum| add_product(graph, sum, growth, sum)).collect()
}

/// The new unknowns, and the pivot. `integrals` hold the argument `trial` in place of the unknown at
/// the new node. A linear implicit step is one step of Newton's method from the old value.
fn advanced(
    graph: &mut Graph,
    rates: &[Id],
    integrals: &[Id],
    h: Id,
    trial: Option<Id>,
) -> (Vec<Id>, Id) {
    let rates = graph.substitute(rates, &mut |_, leaf| match leaf {
        Op::Argument(index) if index >= rates.len() => Some(integrals[index - rates.len()]),
        Op::Argument(_) => trial,
        Op::Outer => trial.and(Some(Graph::INNER)),
        _ => None,
    });
    let old: Vec<Id> = (0..rates.len()).map(|index| graph.argument(index)).collect();
    let Some(trial) = trial.map(|trial| graph.op(trial)) else {
        return (
            old.into_iter().zip(rates).map(|(w, rate)| add_product(graph, w, h, rate)).collect(),
            Graph::ONE,
        );
    };
    let slope = graph.derivatives(&rates, trial)[0];
    let (rate, backward) = (graph.replace(rates[0], trial, old[0]), graph.negate(h));
    let pivot = add_product(graph, Graph::ONE, backward, slope);
    let scaled = graph.divide(h, pivot);
    (vec![add_product(graph, old[0], scaled, rate)], pivot)
}
