//! Expressions as a directed acyclic graph, in which equal subexpressions are one node.
//!
//! This is value numbering, or hash consing; Aho, Lam, Sethi and Ullman, *Compilers*, §6.1. In
//! `sin(x)·y + sin(x)` the sine is stored once, and so computed once.
//!
//! A node is made after its operands, so it has a larger [`Id`] than they have. Every walk is
//! therefore a loop over rising or falling ids, and no input can overflow the stack.

use crate::expr::Function;
use rustc_hash::{FxBuildHasher, FxHashMap};
use std::ops::{Index, IndexMut};

/// A new graph has room for this many nodes, which is enough for a one-line equation.
const USUAL_SIZE: usize = 24;

/// The position of a node in its graph. It also stands for the expression whose root that node is.
pub(crate) type Id = usize;

/// What a node computes. The first four kinds have no operands, and are called leaves.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Op {
    /// A number, kept as its bits so that it can be hashed.
    Constant(u64),
    /// The independent variable `x`, whatever the text calls it.
    X,
    /// The integration variable `t` of a kernel.
    T,
    /// An input that is given when the graph is evaluated, such as an unknown or an integral.
    Argument(usize),
    Unary(Function, Id),
    Binary(Binary, Id, Id),
}

impl Op {
    pub fn operands(self) -> impl Iterator<Item = Id> {
        let (first, second) = match self {
            Self::Unary(_, a) => (Some(a), None),
            Self::Binary(_, a, b) => (Some(a), Some(b)),
            _ => (None, None),
        };
        first.into_iter().chain(second)
    }

    pub fn is_argument(self) -> bool {
        matches!(self, Self::Argument(_))
    }
}

/// An operation on two numbers `a` and `b`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Binary {
    Add,
    Subtract,
    Multiply,
    Divide,
    Power,
    /// `b` times the indicator of `a ≠ 0`. Unlike a product it is 0 at `a = 0` even if `b` is
    /// undefined there, so `x > 0 ? ln(x) : 0` has a value for every `x`.
    Indicator,
}

impl Binary {
    #[inline(always)]
    pub fn apply(self, a: f64, b: f64) -> f64 {
        match self {
            Self::Add => a + b,
            Self::Subtract => a - b,
            Self::Multiply => a * b,
            Self::Divide => a / b,
            Self::Power => a.powf(b),
            Self::Indicator if a == 0.0 => 0.0,
            Self::Indicator => b,
        }
    }
}

/// Which variables occur in an expression.
#[derive(Clone, Copy)]
pub(crate) struct Reads {
    pub x: bool,
    pub t: bool,
    pub arguments: bool,
}

impl Reads {
    /// Whether it reads `t` or an argument. In a kernel `K(x, y(t), t)`, such an expression differs
    /// from one point of the history to the next.
    pub fn history(self) -> bool {
        self.t || self.arguments
    }

    /// Whether it reads both `x` and the history.
    pub fn x_and_history(self) -> bool {
        self.x && self.history()
    }
}

#[derive(Clone)]
pub(crate) struct Graph {
    /// Indexed by [`Id`], as is `reads`.
    ops: Vec<Op>,
    reads: Vec<Reads>,
    /// The inverse of `ops`, which finds a node that exists already.
    ids: FxHashMap<Op, Id>,
}

impl Default for Graph {
    /// A graph that holds [`Graph::ZERO`], [`Graph::ONE`], [`Graph::X`] and [`Graph::T`].
    fn default() -> Self {
        let mut graph = Self {
            ops: Vec::with_capacity(USUAL_SIZE),
            reads: Vec::with_capacity(USUAL_SIZE),
            ids: FxHashMap::with_capacity_and_hasher(USUAL_SIZE, FxBuildHasher),
        };
        for op in [Op::Constant(0f64.to_bits()), Op::Constant(1f64.to_bits()), Op::X, Op::T] {
            graph.insert(op);
        }
        graph
    }
}

impl Graph {
    pub const ZERO: Id = 0;
    pub const ONE: Id = 1;
    pub const X: Id = 2;
    pub const T: Id = 3;

    /// The number of nodes.
    pub fn len(&self) -> usize {
        self.ops.len()
    }

    pub fn op(&self, id: Id) -> Op {
        self.ops[id]
    }

    pub fn reads(&self, id: Id) -> Reads {
        self.reads[id]
    }

    /// The number, if the node is a constant.
    pub fn value(&self, id: Id) -> Option<f64> {
        match self.op(id) {
            Op::Constant(bits) => Some(f64::from_bits(bits)),
            _ => None,
        }
    }

    /// The node that computes `op`, which is added unless it exists. Nothing is simplified.
    pub(super) fn insert(&mut self, op: Op) -> Id {
        *self.ids.entry(op).or_insert_with(|| {
            let mut reads = Reads { x: op == Op::X, t: op == Op::T, arguments: op.is_argument() };
            for operand in op.operands() {
                reads.x |= self.reads[operand].x;
                reads.t |= self.reads[operand].t;
                reads.arguments |= self.reads[operand].arguments;
            }
            self.ops.push(op);
            self.reads.push(reads);
            self.ops.len() - 1
        })
    }

    /// The nodes needed to compute `roots`, the roots among them. Each comes after its operands.
    pub fn needed(&self, roots: &[Id]) -> Vec<Id> {
        // A needed node has its own id as its entry, so closing the gaps leaves the list.
        const GAP: Id = Id::MAX;
        let mut needed = IdMap::new(roots, GAP).entries;
        for &root in roots {
            needed[root] = root;
        }
        for id in (0..needed.len()).rev() {
            if needed[id] != GAP {
                for operand in self.op(id).operands() {
                    needed[operand] = operand;
                }
            }
        }
        needed.retain(|&id| id != GAP);
        needed
    }

    /// The indices of the arguments that `root` reads, in rising order.
    pub fn arguments(&self, root: Id) -> Vec<usize> {
        let mut indices = Vec::new();
        for id in self.needed(&[root]) {
            if let Op::Argument(index) = self.op(id) {
                indices.push(index);
            }
        }
        indices.sort_unstable();
        indices
    }

    /// Builds `roots` anew with some leaves replaced, all at once. `replacement` is asked for each
    /// leaf, and gives `None` to keep it.
    pub fn substitute(
        &mut self,
        roots: &[Id],
        mut replacement: impl FnMut(&mut Self, Op) -> Option<Id>,
    ) -> Vec<Id> {
        let mut rebuilt = IdMap::new(roots, Self::ZERO);
        for id in self.needed(roots) {
            rebuilt[id] = match self.op(id) {
                Op::Unary(function, a) => self.apply(function, rebuilt[a]),
                Op::Binary(binary, a, b) => self.binary(binary, rebuilt[a], rebuilt[b]),
                leaf => replacement(self, leaf).unwrap_or(id),
            };
        }
        rebuilt.select(roots)
    }

    /// `root` with the expression `by` in place of `leaf`.
    pub fn replace(&mut self, root: Id, leaf: Op, by: Id) -> Id {
        self.substitute(&[root], |_, op| (op == leaf).then_some(by))[0]
    }
}

/// What a walk through the graph has found out about each node, indexed by [`Id`].
pub(crate) struct IdMap<T> {
    entries: Vec<T>,
}

impl<T: Clone> IdMap<T> {
    /// A table with room for every node that `roots` need.
    pub fn new(roots: &[Id], initial: T) -> Self {
        let len = roots.iter().max().map_or(0, |last| last + 1);
        Self { entries: vec![initial; len] }
    }

    /// The entries of these nodes.
    pub fn select(&self, ids: &[Id]) -> Vec<T> {
        ids.iter().map(|&id| self[id].clone()).collect()
    }
}

impl<T> Index<Id> for IdMap<T> {
    type Output = T;

    fn index(&self, id: Id) -> &T {
        &self.entries[id]
    }
}

impl<T> IndexMut<Id> for IdMap<T> {
    fn index_mut(&mut self, id: Id) -> &mut T {
        &mut self.entries[id]
    }
}
