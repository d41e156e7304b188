//! Flat programs behind the interfaces that the solver uses.

use crate::expr::{Graph, Id, Op, Rows, SliceProgram, Tape};
use crate::problem::{Function, History, Kernel};

fn is_argument(op: Op) -> bool {
    matches!(op, Op::Argument(_))
}

pub(super) struct CompiledFunction {
    values: Tape,
    /// Gives the values, and then their slopes row by row.
    with_slopes: Tape,
    linear: bool,
}

impl CompiledFunction {
    pub fn new(graph: &mut Graph, roots: &[Id], arguments: usize) -> Self {
        let columns: Vec<_> =
            (0..arguments).map(|index| graph.derivatives(roots, Op::Argument(index))).collect();
        let mut outputs = roots.to_vec();
        outputs
            .extend((0..roots.len()).flat_map(|row| columns.iter().map(move |column| column[row])));
        Self {
            values: Tape::new(graph, roots),
            with_slopes: Tape::new(graph, &outputs),
            linear: graph.is_affine(roots, &is_argument),
        }
    }

    pub fn cost(&self) -> usize {
        self.values.cost()
    }
}

impl Function for CompiledFunction {
    fn values(&self, x: f64, arguments: &[f64], values: &mut [f64]) {
        self.values.run(x, 0.0, arguments, values);
    }

    fn values_and_slopes(&self, x: f64, arguments: &[f64], values: &mut [f64], slopes: &mut [f64]) {
        self.with_slopes.run(x, 0.0, arguments, values);
        for (index, slope) in slopes.iter_mut().enumerate() {
            *slope = self.with_slopes.output(values.len() + index);
        }
    }

    fn is_linear(&self) -> bool {
        self.linear
    }
}

pub(super) struct CompiledKernel {
    values: SliceProgram,
    unknowns: Vec<usize>,
    /// By each of `unknowns`.
    slopes: Vec<SliceProgram>,
    linear: bool,
}

impl CompiledKernel {
    pub fn new(graph: &mut Graph, kernel: Id) -> Self {
        let unknowns = graph.arguments(kernel);
        let slopes = unknowns.iter().map(|&unknown| {
            let slope = graph.derivatives(&[kernel], Op::Argument(unknown))[0];
            SliceProgram::new(graph, slope)
        });
        Self {
            slopes: slopes.collect(),
            values: SliceProgram::new(graph, kernel),
            linear: graph.is_affine(&[kernel], &is_argument),
            unknowns,
        }
    }
}

impl Kernel for CompiledKernel {
    fn values(&self) -> Box<dyn History + '_> {
        Box::new(self.values.rows())
    }

    fn slopes(&self, unknown: usize) -> Box<dyn History + '_> {
        Box::new(self.slopes[self.unknowns.partition_point(|&other| other < unknown)].rows())
    }

    fn unknowns(&self) -> &[usize] {
        &self.unknowns
    }

    fn is_linear(&self) -> bool {
        self.linear
    }

    fn cost(&self) -> usize {
        self.values.cost()
    }

    fn stored(&self) -> usize {
        self.values.stored()
    }
}

impl History for Rows<'_> {
    fn push(&mut self, t: f64, y: &[f64]) {
        Rows::push(self, t, y);
    }

    fn row(&mut self, x: f64, row: &mut [f64]) {
        Rows::row(self, x, row);
    }
}
