//! Expressions of a graph as a [`Mapping`], which is how the solver evaluates a right-hand side.

use crate::expr::{Graph, Id, KnownEvents, Line, Op, Runner, Tape};
use crate::problem::{Evaluator, Linearity, Mapping, finite_or_zero};
use std::cell::OnceCell;

/// A vector of expressions in `x` and the arguments, with tapes that evaluate them.
pub(super) struct CompiledMapping {
    graph: Graph,
    components: Vec<Id>,
    /// The derivatives of the components with respect to the arguments, row by row.
    jacobian: Vec<Id>,
    linearity: Linearity,
    values: Tape,
    /// One for each [`LazyTape`].
    lazy_tapes: [OnceCell<Tape>; LazyTape::COUNT],
}

/// The tapes that are compiled on first use. A short explicit run needs none of them, and compiling
/// them would take longer than that run does.
#[derive(Clone, Copy)]
enum LazyTape {
    /// The components, followed by the Jacobian.
    ValuesAndJacobian,
    RoundingBounds,
    EventFunctions,
}

impl LazyTape {
    const COUNT: usize = 3;
}

impl CompiledMapping {
    /// The mapping takes `argument_count` arguments, whether or not the components read them all.
    pub fn new(graph: &mut Graph, components: &[Id], argument_count: usize) -> Self {
        let jacobian = jacobian(graph, components, argument_count);
        Self {
            graph: graph.clone(),
            components: components.to_vec(),
            linearity: linearity(graph, components, &jacobian),
            jacobian,
            values: Tape::new(graph, components),
            lazy_tapes: Default::default(),
        }
    }

    /// About how many arithmetic operations the values take.
    pub fn cost(&self) -> usize {
        self.values.cost()
    }

    fn tape(&self, which: LazyTape) -> &Tape {
        self.lazy_tapes[which as usize].get_or_init(|| match which {
            LazyTape::ValuesAndJacobian => {
                Tape::new(&self.graph, &[&self.components[..], &self.jacobian].concat())
            }
            LazyTape::RoundingBounds => self.derived_tape(Graph::rounding_bounds),
            LazyTape::EventFunctions => self.derived_tape(Graph::critical_operands),
        })
    }

    /// A tape for the expressions that `derive` makes of the components, in a copy of the graph.
    fn derived_tape(&self, derive: fn(&mut Graph, &[Id]) -> Vec<Id>) -> Tape {
        let mut graph = self.graph.clone();
        let outputs = derive(&mut graph, &self.components);
        Tape::new(&graph, &outputs)
    }
}

/// The entries of the Jacobian, row by row.
fn jacobian(graph: &mut Graph, components: &[Id], argument_count: usize) -> Vec<Id> {
    let mut entries = vec![Graph::ZERO; components.len() * argument_count];
    for column in 0..argument_count {
        let derivatives = graph.derivatives(components, Op::Argument(column));
        for (row, derivative) in derivatives.into_iter().enumerate() {
            entries[row * argument_count + column] = derivative;
        }
    }
    entries
}

fn linearity(graph: &Graph, components: &[Id], jacobian: &[Id]) -> Linearity {
    let any_reads_x = |ids: &[Id]| ids.iter().any(|&id| graph.reads(id).x);
    if !graph.is_affine(components, Op::is_argument) {
        Linearity::Nonlinear
    } else if any_reads_x(jacobian) {
        Linearity::Linear
    } else if any_reads_x(components) {
        Linearity::Forced
    } else {
        Linearity::Constant
    }
}

impl Mapping for CompiledMapping {
    fn evaluator(&self) -> Box<dyn Evaluator + '_> {
        Box::new(CompiledEvaluator {
            mapping: self,
            values: self.values.runner(),
            lazy_runners: Default::default(),
        })
    }

    fn linearity(&self) -> Linearity {
        self.linearity
    }

    fn breakpoints(&self, range: [f64; 2]) -> Vec<f64> {
        if self.linearity == Linearity::Constant {
            return Vec::new();
        }
        let mut graph = self.graph.clone();
        let events = graph.event_functions(&self.components, Op::X);
        KnownEvents::new(&mut graph, events).zeros(Line::AlongX { t: 0.0 }, range)
    }

    fn expressions(&self) -> Option<(&Graph, &[Id])> {
        Some((&self.graph, &self.components))
    }
}

/// A runner for each tape of a mapping. No mapping reads `t`, so they are run with `t = 0`.
struct CompiledEvaluator<'a> {
    mapping: &'a CompiledMapping,
    values: Runner<'a>,
    lazy_runners: [Option<Runner<'a>>; LazyTape::COUNT],
}

impl<'a> CompiledEvaluator<'a> {
    fn runner(&mut self, which: LazyTape) -> &mut Runner<'a> {
        self.lazy_runners[which as usize].get_or_insert_with(|| self.mapping.tape(which).runner())
    }
}

impl Evaluator for CompiledEvaluator<'_> {
    fn values(&mut self, x: f64, arguments: &[f64], values: &mut [f64]) {
        self.values.run(x, 0.0, arguments, values);
    }

    fn value(&mut self, x: f64, arguments: &[f64]) -> f64 {
        self.values.execute(x, 0.0, arguments);
        self.values.output(0)
    }

    fn values_and_jacobian(
        &mut self,
        x: f64,
        arguments: &[f64],
        values: &mut [f64],
        jacobian: &mut [f64],
    ) {
        let runner = self.runner(LazyTape::ValuesAndJacobian);
        runner.run(x, 0.0, arguments, values);
        for (index, entry) in jacobian.iter_mut().enumerate() {
            *entry = finite_or_zero(runner.output(values.len() + index));
        }
    }

    fn rounding(&mut self, x: f64, arguments: &[f64], sizes: &mut [f64]) {
        self.runner(LazyTape::RoundingBounds).run(x, 0.0, arguments, sizes);
        for size in sizes {
            *size = finite_or_zero(*size);
        }
    }

    fn event_functions(&mut self, x: f64, arguments: &[f64], values: &mut Vec<f64>) {
        let first = values.len();
        let count = self.mapping.tape(LazyTape::EventFunctions).output_count();
        values.resize(first + count, 0.0);
        self.runner(LazyTape::EventFunctions).run(x, 0.0, arguments, &mut values[first..]);
    }
}
