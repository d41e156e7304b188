//! A flat program that evaluates a kernel over a whole history at once.
//!
//! What depends on `x` alone is computed once a row, and what depends on the past alone once a
//! node. Only the rest runs for every pair, one operation at a time over a block of nodes.

use super::{Graph, Id, Op, Tape, lanes};

/// Nodes to a block: enough to hide the dispatch, and few enough to stay in the fastest cache.
const BLOCK: usize = 256;

pub(crate) struct SliceProgram {
    outer: Tape,
    past: Tape,
    /// The operands of these are slots: first the columns that `past` fills, then the values of
    /// `outer`, then the result of each instruction. The last slot is the kernel.
    instructions: Vec<Op>,
    columns: usize,
    scalars: usize,
}

impl SliceProgram {
    pub fn new(graph: &Graph, root: Id) -> Self {
        let is_mixed = |id: &Id| graph.reads(*id).outer && graph.reads(*id).past();
        let mixed: Vec<Id> = graph.needed(&[root]).into_iter().filter(is_mixed).collect();
        let mut feeds = vec![false; root + 1];
        mixed
            .iter()
            .flat_map(|&id| graph.op(id).operands())
            .chain([root])
            .for_each(|id| feeds[id] = !is_mixed(&id));
        let (past, outer): (Vec<Id>, Vec<Id>) =
            (0..=root).filter(|&id| feeds[id]).partition(|&id| graph.reads(id).past());

        let mut slots = vec![0; root + 1];
        past.iter()
            .chain(&outer)
            .chain(&mixed)
            .enumerate()
            .for_each(|(slot, &id)| slots[id] = slot);
        let on_slots = |&id: &Id| match graph.op(id) {
            Op::Unary(function, a) => Op::Unary(function, slots[a]),
            Op::Binary(binary, a, b) => Op::Binary(binary, slots[a], slots[b]),
            leaf => leaf,
        };
        Self {
            outer: Tape::new(graph, &outer),
            past: Tape::new(graph, &past),
            instructions: mixed.iter().map(on_slots).collect(),
            columns: past.len(),
            scalars: outer.len(),
        }
    }

    /// About how many arithmetic operations each pair of nodes takes.
    pub fn cost(&self) -> usize {
        self.instructions.iter().map(lanes::cost).sum()
    }

    /// How many values are kept for each node.
    pub fn stored(&self) -> usize {
        self.columns
    }

    pub fn rows(&self) -> Rows<'_> {
        let blocks = vec![0.0; (self.scalars + self.instructions.len()) * BLOCK];
        Rows { program: self, columns: vec![Vec::new(); self.columns], blocks }
    }
}

/// A history, and the work space to evaluate a program over it.
pub(crate) struct Rows<'a> {
    program: &'a SliceProgram,
    columns: Vec<Vec<f64>>,
    /// A block for each slot after the columns.
    blocks: Vec<f64>,
}

impl Rows<'_> {
    pub fn push(&mut self, t: f64, y: &[f64]) {
        self.columns.iter_mut().for_each(|column| column.push(0.0));
        self.program.past.run(
            0.0,
            t,
            y,
            self.columns.iter_mut().filter_map(|column| column.last_mut()),
        );
    }

    /// Fills `row[j]` with the value at `x` and node `j`.
    pub fn row(&mut self, x: f64, row: &mut [f64]) {
        let Self { program, columns, blocks } = self;
        program.outer.run(x, 0.0, &[], blocks.iter_mut().step_by(BLOCK));
        for block in blocks.chunks_mut(BLOCK).take(program.scalars) {
            let value = block[0];
            block.fill(value);
        }
        for (first, out) in (0..).step_by(BLOCK).zip(row.chunks_mut(BLOCK)) {
            let count = out.len();
            if program.instructions.is_empty() {
                out.copy_from_slice(
                    columns
                        .first()
                        .map_or(&blocks[..], |column| &column[first..])
                        .split_at(count)
                        .0,
                );
            }
            for (index, instruction) in program.instructions.iter().enumerate() {
                let (earlier, own) = blocks.split_at_mut((program.scalars + index) * BLOCK);
                let read = |slot: usize| match columns.get(slot) {
                    Some(column) => &column[first..first + count],
                    None => &earlier[(slot - columns.len()) * BLOCK..][..count],
                };
                let result = if index + 1 == program.instructions.len() {
                    &mut *out
                } else {
                    &mut own[..count]
                };
                match *instruction {
                    Op::Unary(function, a) => lanes::unary(function, read(a), result),
                    Op::Binary(binary, a, b) => lanes::binary(binary, read(a), read(b), result),
                    _ => {}
                }
            }
        }
    }
}
