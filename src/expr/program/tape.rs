//! A flat program that evaluates some expressions at one point `(x, t, arguments)`, or encloses their
//! values over a box of such points.
//!
//! Every node has a register, which is a place in one array of numbers. A [`Tape`] never changes,
//! and each of its users makes a [`Runner`], which holds the registers.

use super::instruction::{Assignment, Instruction, flatten};
use super::{Binary, Graph, Id, IdMap, Interval, Op};

/// The registers that every tape has. Those of its nodes follow.
mod register {
    pub const X: usize = 0;
    pub const T: usize = 1;
    pub const ONE: usize = 2;
    pub const MINUS_ONE: usize = 3;
    /// Adding −0 changes no number, whereas adding +0 turns −0 into +0.
    pub const MINUS_ZERO: usize = 4;

    /// Their values before the first run. NaN differs from every `x`, so that run skips nothing.
    pub const INITIAL: [f64; 5] = [f64::NAN, f64::NAN, 1.0, -1.0, -0.0];
}

pub(crate) struct Tape {
    inputs: Vec<TapeInput>,
    /// The assignments that depend on `x` alone. They are skipped while `x` stays the same, as it
    /// does during Newton's iteration.
    per_x: Vec<Assignment>,
    /// The other assignments.
    per_run: Vec<Assignment>,
    /// The register of each output.
    outputs: Vec<usize>,
    /// The registers before the first run, with the constants filled in.
    initial_registers: Vec<f64>,
}

/// An argument that the tape reads, and the register that it is copied to.
struct TapeInput {
    argument: usize,
    register: usize,
}

/// A box: an interval for each variable.
#[derive(Clone, Copy)]
pub(crate) struct Region<'a> {
    pub x: Interval,
    pub t: Interval,
    /// An argument past the end of these is [`Interval::ANY`].
    pub arguments: &'a [Interval],
}

impl Tape {
    /// Compiles a program for the expressions `outputs`.
    pub fn new(graph: &Graph, outputs: &[Id]) -> Self {
        let mut inputs = Vec::new();
        let needed = graph.needed(outputs);
        let mut initial_registers = Vec::with_capacity(register::INITIAL.len() + needed.len());
        initial_registers.extend(register::INITIAL);
        let mut register_of = IdMap::new(outputs, 0);
        for &id in &needed {
            register_of[id] = match graph.op(id) {
                Op::X => register::X,
                Op::T => register::T,
                _ => {
                    initial_registers.push(graph.value(id).unwrap_or(f64::NAN));
                    initial_registers.len() - 1
                }
            };
            if let Op::Argument(argument) = graph.op(id) {
                inputs.push(TapeInput { argument, register: register_of[id] });
            }
        }

        let mut per_x = Vec::new();
        let mut per_run = Vec::new();
        for Assignment { target: id, instruction } in flatten(graph, &needed, outputs) {
            let instruction = as_multiply_add(instruction.renumbered(&register_of));
            let assignment = Assignment { target: register_of[id], instruction };
            if graph.reads(id).history() {
                per_run.push(assignment);
            } else {
                per_x.push(assignment);
            }
        }
        Self { inputs, per_x, per_run, outputs: register_of.select(outputs), initial_registers }
    }

    /// About how many arithmetic operations a run takes.
    pub fn cost(&self) -> usize {
        self.per_x.len() + self.per_run.len()
    }

    pub fn output_count(&self) -> usize {
        self.outputs.len()
    }

    pub fn runner(&self) -> Runner<'_> {
        Runner { tape: self, registers: self.initial_registers.clone() }
    }

    /// What each of the first `N` outputs can be on a box.
    pub fn enclose<const N: usize>(&self, region: Region) -> [Interval; N] {
        let mut registers: Vec<Interval> =
            self.initial_registers.iter().map(|&value| Interval::point(value)).collect();
        registers[register::X] = region.x;
        registers[register::T] = region.t;
        for input in &self.inputs {
            registers[input.register] =
                region.arguments.get(input.argument).copied().unwrap_or(Interval::ANY);
        }
        for Assignment { target, instruction } in self.per_x.iter().chain(&self.per_run) {
            registers[*target] = enclose(instruction, &registers);
        }
        std::array::from_fn(|index| registers[self.outputs[index]])
    }
}

/// Writes a sum, a difference or a product as `a·b + c`, which gives the same bits. With most
/// instructions of one kind, the branch in [`execute`] is easy for the processor to predict.
fn as_multiply_add(instruction: Instruction) -> Instruction {
    use Instruction::MultiplyAdd;
    match instruction {
        Instruction::Binary(Binary::Add, a, b) => MultiplyAdd(a, register::ONE, b),
        Instruction::Binary(Binary::Subtract, a, b) => MultiplyAdd(register::MINUS_ONE, b, a),
        Instruction::Binary(Binary::Multiply, a, b) => MultiplyAdd(a, b, register::MINUS_ZERO),
        other => other,
    }
}

/// A tape with registers to run it in.
pub(crate) struct Runner<'a> {
    tape: &'a Tape,
    registers: Vec<f64>,
}

impl Runner<'_> {
    /// Evaluates all outputs, and copies as many as fit into `results`. The others can be read
    /// with [`Runner::output`].
    pub fn run(&mut self, x: f64, t: f64, arguments: &[f64], results: &mut [f64]) {
        self.execute(x, t, arguments);
        for (result, &register) in results.iter_mut().zip(&self.tape.outputs) {
            *result = self.registers[register];
        }
    }

    /// Evaluates all outputs, and copies none.
    #[inline(always)]
    pub fn execute(&mut self, x: f64, t: f64, arguments: &[f64]) {
        let tape = self.tape;
        let registers = self.registers.as_mut_slice();
        let is_new_x = registers[register::X] != x;
        registers[register::X] = x;
        registers[register::T] = t;
        if is_new_x {
            execute(&tape.per_x, registers);
        }
        for input in &tape.inputs {
            registers[input.register] = arguments[input.argument];
        }
        execute(&tape.per_run, registers);
    }

    /// One output of the last run.
    #[inline(always)]
    pub fn output(&self, index: usize) -> f64 {
        self.registers[self.tape.outputs[index]]
    }
}

/// An instruction often reads the result of the one before. That is kept at hand, since reading back
/// a register just written takes longer than the arithmetic.
///
/// Only `b` and `c` are tested. A graph puts the newer of two factors second, and
/// [`as_multiply_add`] puts the newer term of a sum, and both of a difference, in those places.
#[inline(always)]
fn execute(assignments: &[Assignment], registers: &mut [f64]) {
    let mut last_target = usize::MAX;
    let mut last = 0.0;
    for Assignment { target, instruction } in assignments {
        last = match *instruction {
            Instruction::MultiplyAdd(a, b, c) if b == last_target => {
                registers[a] * last + registers[c]
            }
            Instruction::MultiplyAdd(a, b, c) if c == last_target => {
                registers[a] * registers[b] + last
            }
            Instruction::MultiplyAdd(a, b, c) => registers[a] * registers[b] + registers[c],
            Instruction::Unary(function, a) => function.apply(registers[a]),
            Instruction::Binary(binary, a, b) => apply_binary(binary, registers[a], registers[b]),
        };
        registers[*target] = last;
        last_target = *target;
    }
}

/// It is not inlined, so that the loop in [`execute`] stays short.
#[inline(never)]
fn apply_binary(binary: Binary, a: f64, b: f64) -> f64 {
    binary.apply(a, b)
}

/// Any instruction, on intervals.
fn enclose(instruction: &Instruction, registers: &[Interval]) -> Interval {
    match *instruction {
        Instruction::MultiplyAdd(a, b, c) => {
            let product = if a == b {
                registers[a].square()
            } else {
                Interval::binary(Binary::Multiply, registers[a], registers[b])
            };
            Interval::binary(Binary::Add, product, registers[c])
        }
        Instruction::Unary(function, a) => registers[a].apply(function),
        Instruction::Binary(binary, a, b) => Interval::binary(binary, registers[a], registers[b]),
    }
}
