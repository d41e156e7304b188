//! A flat program that evaluates some nodes of a graph at one point.

use super::{Binary, Graph, Id, Op};
use crate::expr::Function;
use std::cell::RefCell;

pub(crate) struct Tape {
    /// Each argument that is read, with its register.
    inputs: Vec<(usize, usize)>,
    /// The instructions that read `x` alone, which are skipped while `x` stays the same.
    outer: Vec<Instruction>,
    others: Vec<Instruction>,
    outputs: Vec<usize>,
    /// `x`, `t`, and then one for each node.
    registers: RefCell<Vec<f64>>,
}

/// The register to write, and an operation on registers.
enum Instruction {
    Unary(u32, Function, u32),
    Binary(u32, Binary, u32, u32),
}

impl Tape {
    pub fn new(graph: &Graph, outputs: &[Id]) -> Self {
        let (mut inputs, mut outer, mut others) = (Vec::new(), Vec::new(), Vec::new());
        let mut registers = vec![f64::NAN; 2];
        let mut places = vec![0; graph.len()];
        for id in graph.needed(outputs) {
            let place = registers.len() as u32;
            registers.push(graph.value(id).unwrap_or(f64::NAN));
            places[id] = place;
            let instructions = if graph.reads(id).past() { &mut others } else { &mut outer };
            match graph.op(id) {
                Op::Constant(_) => {}
                Op::Outer => places[id] = 0,
                Op::Inner => places[id] = 1,
                Op::Argument(index) => inputs.push((index, place as usize)),
                Op::Unary(function, a) => {
                    instructions.push(Instruction::Unary(place, function, places[a]))
                }
                Op::Binary(binary, a, b) => {
                    instructions.push(Instruction::Binary(place, binary, places[a], places[b]))
                }
            }
        }
        let outputs = outputs.iter().map(|&id| places[id] as usize).collect();
        Self { inputs, outer, others, outputs, registers: registers.into() }
    }

    /// About how many arithmetic operations a run takes.
    pub fn cost(&self) -> usize {
        self.outer.len() + self.others.len()
    }

    pub fn run<'a>(
        &self,
        x: f64,
        t: f64,
        arguments: &[f64],
        results: impl IntoIterator<Item = &'a mut f64>,
    ) {
        let registers = &mut self.registers.borrow_mut()[..];
        registers[1] = t;
        if std::mem::replace(&mut registers[0], x) != x {
            execute(&self.outer, registers);
        }
        for &(index, place) in &self.inputs {
            registers[place] = arguments[index];
        }
        execute(&self.others, registers);
        for (result, &place) in results.into_iter().zip(&self.outputs) {
            *result = registers[place];
        }
    }
}

fn execute(instructions: &[Instruction], registers: &mut [f64]) {
    for instruction in instructions {
        match *instruction {
            Instruction::Unary(to, function, a) => {
                registers[to as usize] = function.apply(registers[a as usize])
            }
            Instruction::Binary(to, binary, a, b) => {
                registers[to as usize] = binary.apply(registers[a as usize], registers[b as usize])
            }
        }
    }
}
