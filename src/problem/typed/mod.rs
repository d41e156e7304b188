//! A typed equation as a system for the solver.

mod compiled;
mod separate;
mod singular;

use super::{Exact, Fade, Formulas, Integral, System};
use crate::error::Error;
use crate::expr::{Equation, Graph, Id, Model, Op, Tape};
use compiled::{CompiledFunction, CompiledKernel};
use separate::{Separated, separate};

/// Past this many integrals, further kernels are left whole.
const MAX_INTEGRALS: usize = 128;

/// `values` are those of the parameters, and `end` is the end of the interval.
pub(crate) fn system(equation: &Equation, values: &[f64], end: f64) -> Result<System, Error> {
    let mut model = equation.model(values).map_err(|fault| equation.error(fault))?;
    for (kernel, span) in &model.kernels {
        let checked = singular::check(
            &mut model.graph,
            *kernel,
            [model.start, end],
            span,
            &equation.variable,
        );
        checked.map_err(|fault| equation.error(fault))?;
    }
    Ok(compile(model))
}

/// The closed form `text` of the state `component`.
pub(crate) fn closed_form(
    equation: &Equation,
    text: &str,
    values: &[f64],
    component: usize,
) -> Result<Exact, Error> {
    let (unknowns, tape) = equation.closed_form(text, values, component)?;
    Ok(Exact { unknowns, evaluate: Box::new(move |x, values| tape.run(x, 0.0, &[], values)) })
}

/// An integral that the solver keeps: `e^{a(x) − a(t)} (x − t)^power` and a source, or a kernel.
#[derive(PartialEq)]
enum Kept {
    Separable { exponent: Id, power: usize, source: Id },
    Whole(Id),
}

fn compile(model: Model) -> System {
    let Model { mut graph, start, initial, rates, kernels } = model;
    let states = initial.len();
    let mut kept = Vec::new();
    let integrals: Vec<Id> =
        kernels.iter().map(|(kernel, _)| keep(&mut graph, *kernel, states, &mut kept)).collect();
    let rates = graph.substitute(&rates, &mut |_, leaf| match leaf {
        Op::Argument(index) => integrals.get(index.checked_sub(states)?).copied(),
        _ => None,
    });
    let (mut sources, mut integrals) = (Vec::new(), Vec::new());
    for integral in kept {
        let (source, integral) = match integral {
            Kept::Separable { exponent, power, source } => {
                (source, Integral::Separable { fade: fade(&mut graph, exponent), power })
            }
            Kept::Whole(kernel) => {
                (kernel, Integral::General(Box::new(CompiledKernel::new(&mut graph, kernel))))
            }
        };
        sources.push(graph.replace(source, Op::Inner, Graph::OUTER));
        integrals.push(integral);
    }
    let rate = CompiledFunction::new(&mut graph, &rates, states + integrals.len());
    let compiled_sources = CompiledFunction::new(&mut graph, &sources, states);
    System {
        start,
        initial,
        cost: rate.cost() + compiled_sources.cost(),
        rate: Box::new(rate),
        sources: Box::new(compiled_sources),
        integrals,
        formulas: Some(Formulas { graph, rates, sources }),
    }
}

/// Adds what the integral of `kernel` needs to `kept`, and gives that integral in terms of them.
fn keep(graph: &mut Graph, kernel: Id, states: usize, kept: &mut Vec<Kept>) -> Id {
    let parts = match separate(graph, kernel) {
        Some(terms) if kept.len() + terms.len() <= MAX_INTEGRALS => {
            let part = |Separated { outer, exponent, power, source }| {
                (outer, Kept::Separable { exponent, power, source })
            };
            terms.into_iter().map(part).collect()
        }
        _ => vec![(Graph::ONE, Kept::Whole(kernel))],
    };
    parts.into_iter().fold(Graph::ZERO, |sum, (factor, part)| {
        let index = kept.iter().position(|known| *known == part).unwrap_or_else(|| {
            kept.push(part);
            kept.len() - 1
        });
        let integral = graph.argument(states + index);
        let term = graph.multiply(factor, integral);
        graph.add(sum, term)
    })
}

fn fade(graph: &mut Graph, exponent: Id) -> Fade {
    let slope = graph.derivatives(&[exponent], Op::Outer)[0];
    if let Some(rate) =
        graph.value(slope).filter(|_| graph.is_affine(&[exponent], &|op| op == Op::Outer))
    {
        return Fade::Steady(rate);
    }
    let tape = Tape::new(graph, &[exponent]);
    Fade::Varying(Box::new(move |x| {
        tape.run(x, 0.0, &[], &mut []);
        tape.output(0)
    }))
}
