//! Flattens a graph into a list of instructions, for a tape to run from first to last.
//!
//! Each node that is not a leaf becomes one instruction, except that a product is merged into the
//! sum that uses it. Choosing the next instruction costs more than the arithmetic, so fewer is faster.

use super::{Binary, Graph, Id, IdMap, Op};
use crate::expr::Function;

/// One operation. Its operands are nodes at first, and a tape renumbers them as its own storage.
#[derive(Clone, Copy)]
pub(super) enum Instruction {
    /// `a·b + c`. The product is rounded before it is added, so merging changes no result.
    MultiplyAdd(usize, usize, usize),
    Unary(Function, usize),
    Binary(Binary, usize, usize),
}

impl Instruction {
    pub fn operands(self) -> impl Iterator<Item = usize> {
        let operands = match self {
            Self::MultiplyAdd(a, b, c) => [Some(a), Some(b), Some(c)],
            Self::Unary(_, a) => [Some(a), None, None],
            Self::Binary(_, a, b) => [Some(a), Some(b), None],
        };
        operands.into_iter().flatten()
    }

    /// The same operation, with each operand replaced by its entry in `new`.
    pub fn renumbered(self, new: &IdMap<usize>) -> Self {
        match self {
            Self::MultiplyAdd(a, b, c) => Self::MultiplyAdd(new[a], new[b], new[c]),
            Self::Unary(function, a) => Self::Unary(function, new[a]),
            Self::Binary(binary, a, b) => Self::Binary(binary, new[a], new[b]),
        }
    }
}

/// `target = instruction`. The target is numbered as the operands are.
#[derive(Clone, Copy)]
pub(super) struct Assignment {
    pub target: usize,
    pub instruction: Instruction,
}

/// The assignments that compute `roots` from the leaves, in the order in which they must run.
/// `needed` is [`Graph::needed`] of those roots.
pub(super) fn flatten(graph: &Graph, needed: &[Id], roots: &[Id]) -> Vec<Assignment> {
    let uses = count_uses(graph, needed, roots);
    let mut is_merged = IdMap::new(roots, false);
    let mut assignments = Vec::new();
    // Backwards, so that a sum is met before the product that it absorbs.
    for &id in needed.iter().rev() {
        if is_merged[id] {
            continue;
        }
        let mut merge = |product: Id, addend: Id| match graph.op(product) {
            Op::Binary(Binary::Multiply, a, b)
                if uses[product] == 1 && are_computed_equally_often(graph, product, id) =>
            {
                is_merged[product] = true;
                Some(Instruction::MultiplyAdd(a, b, addend))
            }
            _ => None,
        };
        let instruction = match graph.op(id) {
            Op::Binary(Binary::Add, a, b) => {
                let merged = merge(b, a).or_else(|| merge(a, b));
                merged.unwrap_or(Instruction::Binary(Binary::Add, a, b))
            }
            Op::Binary(binary, a, b) => Instruction::Binary(binary, a, b),
            Op::Unary(function, a) => Instruction::Unary(function, a),
            _leaf => continue,
        };
        assignments.push(Assignment { target: id, instruction });
    }
    assignments.reverse();
    assignments
}

/// How often each of the `needed` nodes is an operand or a root.
fn count_uses(graph: &Graph, needed: &[Id], roots: &[Id]) -> IdMap<usize> {
    let mut uses = IdMap::new(roots, 0);
    for &id in needed {
        for operand in graph.op(id).operands() {
            uses[operand] += 1;
        }
    }
    for &root in roots {
        uses[root] += 1;
    }
    uses
}

/// A tape computes `2x` once for each `x`, but `2x + y` for each `y` too. Merging the two would
/// repeat the product.
fn are_computed_equally_often(graph: &Graph, a: Id, b: Id) -> bool {
    graph.reads(a).x == graph.reads(b).x && graph.reads(a).history() == graph.reads(b).history()
}
