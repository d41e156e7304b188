//! A flat program that evaluates a kernel `K(x, yⱼ, tⱼ)` at one `x` for many points `j` at once.
//!
//! These values are one row of the matrix that a quadrature sums. A run of `N` steps has about
//! `N²/2` entries, so each part of the kernel is computed as seldom as it can be. For
//! `sin(x)·y²/(1 + (x − t)²)`:
//!
//! | Part | Depends on | Computed once for each | Kept in |
//! |---|---|---|---|
//! | `y²` | the history alone | point `j` | a column |
//! | `sin(x)` | `x` alone | row | a block of equal values |
//! | `1 + (x − t)²` | the lag alone | lag, if the points lie on a grid | a table |
//! | the product and the quotient | both | entry | a block |
//!
//! Each instruction for the last kind runs over a whole block of entries before the next begins.
//! That spreads the cost of choosing it, and lets it use SIMD.

use super::instruction::{Assignment, Instruction, flatten};
use super::{Graph, Id, IdMap, Runner, Tape, slices};

/// Entries to a block: enough to hide the choice of instruction, and few enough for the blocks to
/// stay in the fastest cache. It is a multiple of the 16 values that the SIMD loops take at a time,
/// but no power of two, with which the blocks would compete for the same cache lines.
const BLOCK: usize = 208;

/// The operands of its instructions are *slots*, each of which stands for a value at every entry.
/// They are numbered in this order: the outputs of `of_history`, those of `of_x`, and the results of
/// `per_entry`. The last slot is the kernel itself.
pub(crate) struct BatchTape {
    /// Gives the parts that depend on the history alone.
    of_history: Tape,
    /// Gives the constants, and the parts that depend on `x` alone.
    of_x: Tape,
    per_entry: Vec<BatchInstruction>,
    /// Gives the functions of the lag that get a table, when it is run with the lag as `x` and `t = 0`.
    of_lag: Tape,
    /// The slot of each output of `of_lag`.
    table_slots: Vec<usize>,
}

struct BatchInstruction {
    instruction: Instruction,
    /// Whether it depends on the lag alone, so that the tables take its place on a grid.
    is_tabulated: bool,
}

impl BatchTape {
    pub fn new(graph: &Graph, kernel: Id) -> Self {
        let mut per_entry = flatten(graph, &graph.needed(&[kernel]), &[kernel]);
        per_entry.retain(|assignment| graph.reads(assignment.target).x_and_history());

        let mut inputs = inputs_of(&per_entry, kernel);
        inputs.retain(|&id| !graph.reads(id).x_and_history());
        let (of_history, of_x): (Vec<Id>, Vec<Id>) =
            inputs.into_iter().partition(|&id| graph.reads(id).history());

        let mut slot_of = IdMap::new(&[kernel], 0);
        let targets = per_entry.iter().map(|assignment| &assignment.target);
        for (slot, &id) in of_history.iter().chain(&of_x).chain(targets).enumerate() {
            slot_of[id] = slot;
        }

        let is_of_lag = graph.functions_of_lag(kernel);
        let is_tabulated = |id: Id| is_of_lag[id] && graph.reads(id).x_and_history();

        // Only what the remaining instructions read needs a table.
        let mut remaining = per_entry.clone();
        remaining.retain(|assignment| !is_tabulated(assignment.target));
        let mut tables = inputs_of(&remaining, kernel);
        tables.retain(|&id| is_tabulated(id));

        let in_slots = |assignment: &Assignment| BatchInstruction {
            instruction: assignment.instruction.renumbered(&slot_of),
            is_tabulated: is_tabulated(assignment.target),
        };
        Self {
            of_history: Tape::new(graph, &of_history),
            of_x: Tape::new(graph, &of_x),
            per_entry: per_entry.iter().map(in_slots).collect(),
            of_lag: Tape::new(graph, &tables),
            table_slots: slot_of.select(&tables),
        }
    }

    /// About how many arithmetic operations each entry takes.
    pub fn cost(&self) -> usize {
        self.per_entry.iter().map(|each| slices::cost(each.instruction)).sum()
    }

    /// How many values are kept for each point of the history.
    pub fn stored(&self) -> usize {
        self.of_history.output_count()
    }

    /// A runner with an empty history.
    pub fn runner(&self) -> BatchRunner<'_> {
        let block_count = self.of_x.output_count() + self.per_entry.len();
        BatchRunner {
            tape: self,
            of_history: self.of_history.runner(),
            of_x: self.of_x.runner(),
            columns: vec![Vec::new(); self.stored()],
            blocks: vec![0.0; block_count * BLOCK],
            filled: vec![0; self.of_x.output_count()],
            tables: Vec::new(),
            first_t: f64::INFINITY,
            h: 0.0,
            shift: 0.0,
        }
    }
}

/// The operands of `assignments` and the kernel itself, each once and in rising order.
fn inputs_of(assignments: &[Assignment], kernel: Id) -> Vec<Id> {
    let mut inputs = vec![kernel];
    for assignment in assignments {
        inputs.extend(assignment.instruction.operands());
    }
    inputs.sort_unstable();
    inputs.dedup();
    inputs
}

/// A history of points `(tⱼ, yⱼ)`, and the work space to evaluate a [`BatchTape`] over it.
pub(crate) struct BatchRunner<'a> {
    tape: &'a BatchTape,
    of_history: Runner<'a>,
    of_x: Runner<'a>,
    /// For each output of `of_history`, its value at every point.
    columns: Vec<Vec<f64>>,
    /// [`BLOCK`] values for each slot after the columns.
    blocks: Vec<f64>,
    /// For each output of `of_x`, how much of its block holds its value.
    filled: Vec<usize>,
    /// Indexed by slot, and empty where there is no table. A table runs from the longest lag down
    /// to 0, which is the order in which a row needs it.
    tables: Vec<Vec<f64>>,
    /// The grid is `first_t + k·h`, if there are tables.
    first_t: f64,
    h: f64,
    shift: f64,
}

impl BatchRunner<'_> {
    /// Adds a point to the history.
    pub fn push(&mut self, t: f64, y: &[f64]) {
        self.first_t = self.first_t.min(t);
        self.of_history.run(0.0, t, y, &mut []);
        for (index, column) in self.columns.iter_mut().enumerate() {
            column.push(self.of_history.output(index));
        }
    }

    /// Forgets all points.
    pub fn clear(&mut self) {
        for column in &mut self.columns {
            column.clear();
        }
    }

    /// Tabulates the functions of the lag. The caller promises that from now on every point lies on
    /// one grid of `steps` steps of size `h`, and every `x` by `shift` beyond a node of it. `lag` gives
    /// the lag of so many steps.
    pub fn tabulate(&mut self, h: f64, steps: usize, shift: f64, lag: impl Fn(usize) -> f64) {
        let slots = &self.tape.table_slots;
        self.h = h;
        self.shift = shift;
        self.tables.clear();
        let Some(last_slot) = slots.iter().max() else { return };
        self.tables.resize(last_slot + 1, Vec::new());
        let mut of_lag = self.tape.of_lag.runner();
        for count in (0..=steps).rev() {
            of_lag.run(lag(count), 0.0, &[], &mut []);
            for (index, &slot) in slots.iter().enumerate() {
                self.tables[slot].push(of_lag.output(index));
            }
        }
    }

    /// Fills `row` with `K(x, yⱼ, tⱼ)`, for `j` from `first` on.
    pub fn row(&mut self, x: f64, first: usize, row: &mut [f64]) {
        self.broadcast_parts_in_x(x, row.len().clamp(1, BLOCK));
        // The nearest whole number. It is used only with tables, and then `x` is on the grid.
        let x_index = ((x - self.shift - self.first_t) / self.h + 0.5) as usize;
        let mut first = first;
        for entries in row.chunks_mut(BLOCK) {
            self.run_block(x_index, first, entries);
            first += BLOCK;
        }
    }

    /// Makes the first `count` values of each block of `of_x` equal to that part's value at `x`.
    #[inline(always)]
    fn broadcast_parts_in_x(&mut self, x: f64, count: usize) {
        self.of_x.run(x, 0.0, &[], &mut []);
        for (index, filled) in self.filled.iter_mut().enumerate() {
            let value = self.of_x.output(index);
            let block = &mut self.blocks[index * BLOCK..][..count];
            // The block of a constant stays as it is from row to row.
            if block[0].to_bits() != value.to_bits() || *filled < count {
                block.fill(value);
                *filled = count;
            }
        }
    }

    /// Fills at most [`BLOCK`] entries of a row, for the points from `first` on.
    #[inline(always)]
    fn run_block(&mut self, x_index: usize, first: usize, entries: &mut [f64]) {
        let Self { tape, columns, blocks, tables, .. } = self;
        let count = entries.len();
        let parts_in_x = tape.of_x.output_count();
        // The values of a slot that has a column or a table.
        let stored = |slot: usize| {
            if let Some(column) = columns.get(slot) {
                return Some(&column[first..][..count]);
            }
            let table = tables.get(slot).filter(|table| !table.is_empty())?;
            let lag_zero = table.len() - 1;
            Some(&table[lag_zero + first - x_index..][..count])
        };

        let kernel_slot = columns.len() + parts_in_x + tape.per_entry.len() - 1;
        if let Some(values) = stored(kernel_slot) {
            entries.copy_from_slice(values);
            return;
        }
        if tape.per_entry.is_empty() {
            // The kernel depends on `x` alone.
            entries.copy_from_slice(&blocks[..count]);
            return;
        }
        for (index, each) in tape.per_entry.iter().enumerate() {
            if each.is_tabulated && !tables.is_empty() {
                continue;
            }
            let (earlier_blocks, own_block) = blocks.split_at_mut((parts_in_x + index) * BLOCK);
            let block = |slot: usize| &earlier_blocks[(slot - columns.len()) * BLOCK..][..count];
            let read = |slot: usize| stored(slot).unwrap_or_else(|| block(slot));
            let is_last = index + 1 == tape.per_entry.len();
            let results = if is_last { &mut *entries } else { &mut own_block[..count] };
            match each.instruction {
                Instruction::Unary(function, a) => slices::unary(function, read(a), results),
                Instruction::Binary(binary, a, b) => {
                    slices::binary(binary, read(a), read(b), results);
                }
                Instruction::MultiplyAdd(a, b, c) => {
                    slices::multiply_add(read(a), read(b), read(c), results);
                }
            }
        }
    }
}
