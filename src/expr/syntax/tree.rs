//! The syntax tree, which is what the parser makes of a text.
//!
//! A sum or a product holds all its operands in one list, so `a + b + c + …` is no deeper than
//! `a + b`. Only nesting in the text makes a tree deep, and the parser limits that. Code that walks
//! a tree may therefore recurse.

use crate::expr::fault::Span;
use crate::expr::function::NamedFunction;

/// One statement of a text: an equation, an initial value or a definition.
pub(crate) struct Statement {
    /// What stands between the `=` signs. `y(0) = y'(0) = 1` has three sides, and `exp(-x)` has one.
    pub sides: Vec<Node>,
    /// Whether it defines the function on its left, as `k(t) = exp(-t)` does.
    pub defines: bool,
    pub span: Span,
}

/// An expression, and the bytes of the text that it was read from.
#[derive(Clone, Debug)]
pub(crate) struct Node {
    pub kind: NodeKind,
    pub span: Span,
}

/// Two trees are equal if they hold the same expression, wherever in a text they stand.
impl PartialEq for Node {
    fn eq(&self, other: &Self) -> bool {
        self.kind == other.kind
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum NodeKind {
    Number(f64),
    /// A variable, a parameter or a constant.
    Name(String),
    /// An unknown or its derivative. `y''(0)` has the order 2 and is taken `at` 0.
    Unknown {
        name: String,
        order: usize,
        at: Option<Box<Node>>,
    },
    /// `a - b + c`. The negation `-a` is a sum of one operand.
    Sum(Vec<Operand>),
    /// `a b / c`. It has at least two operands, and the first does not divide.
    Product(Vec<Operand>),
    Power {
        base: Box<Node>,
        exponent: Box<Node>,
    },
    /// A built-in function of one argument, such as `sin(x)`.
    Call(&'static NamedFunction, Box<Node>),
    /// A function that the text defines, or a built-in one of several arguments such as `min(x, 1)`.
    Apply(String, Vec<Node>),
    /// `k''(x - t)` has the `order` 2, and its `call` is the [`Apply`](Self::Apply) `k(x - t)`.
    HelperDerivative {
        order: usize,
        call: Box<Node>,
    },
    Integral(Box<IntegralNode>),
    /// The Caputo derivative `D^a y` has the `order` a. Its `derivative` is `y'`, since it takes the
    /// place of the first derivative in the equation. The `terminal` is the 0 of `D_0^a y`.
    Caputo {
        order: Box<Node>,
        terminal: Option<Box<Node>>,
        derivative: Box<Node>,
    },
    /// The terms of `0 ≤ x < 1`, and the symbols between them. It is 1 where it holds, and else 0.
    Comparison(Vec<Node>, Vec<char>),
    /// The value of the first case that holds, or else 0.
    Cases(Vec<Case>),
}

impl NodeKind {
    pub fn power(base: Node, exponent: Node) -> Self {
        Self::Power { base: Box::new(base), exponent: Box::new(exponent) }
    }
}

/// A term of a sum, or a factor of a product.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Operand {
    /// Whether it is subtracted from the sum, or divides the product.
    pub is_inverted: bool,
    pub node: Node,
}

impl Operand {
    /// A term that is added, or a factor that multiplies.
    pub fn plain(node: Node) -> Self {
        Self { is_inverted: false, node }
    }

    /// A term that is subtracted, or a factor that divides.
    pub fn inverted(node: Node) -> Self {
        Self { is_inverted: true, node }
    }
}

/// One piece of a piecewise expression.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Case {
    pub value: Node,
    /// `None` stands for "otherwise".
    pub condition: Option<Node>,
}

/// `∫_lower^upper body d(variable)`. The text may leave out either limit.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct IntegralNode {
    pub body: Node,
    pub variable: String,
    pub lower: Option<Node>,
    pub upper: Option<Node>,
}

impl Node {
    /// The name, if the node is nothing but a variable, a parameter or a constant.
    pub fn name(&self) -> Option<&str> {
        match &self.kind {
            NodeKind::Name(name) => Some(name),
            _ => None,
        }
    }

    /// This node and all below it, parents first. Each comes with the innermost integral whose body
    /// holds it, if there is one. Limits of integrals, and terminals, are left out.
    pub fn descendants(&self) -> Vec<(&Node, Option<&IntegralNode>)> {
        Self::descendants_of(&[self])
    }

    /// The same for several trees, one after another.
    pub fn descendants_of<'a>(trees: &[&'a Node]) -> Vec<(&'a Node, Option<&'a IntegralNode>)> {
        // Nearly every node takes a byte of the text, so the list seldom has to grow.
        let mut descendants = Vec::with_capacity(trees.iter().map(|tree| tree.span.len()).sum());
        for tree in trees {
            tree.visit(None, &mut |node, within| descendants.push((node, within)));
        }
        descendants
    }

    /// Whether any of the [`descendants`](Self::descendants) passes the test.
    pub fn any(&self, test: impl Fn(&Node) -> bool) -> bool {
        let mut has_passed = false;
        self.visit(None, &mut |node, _| has_passed = has_passed || test(node));
        has_passed
    }

    /// Calls `visitor` on each of the descendants. `within` is the integral that holds this node.
    fn visit<'a>(
        &'a self,
        within: Option<&'a IntegralNode>,
        visitor: &mut impl FnMut(&'a Node, Option<&'a IntegralNode>),
    ) {
        visitor(self, within);
        match &self.kind {
            NodeKind::Number(_) | NodeKind::Name(_) | NodeKind::Unknown { at: None, .. } => {}
            NodeKind::Unknown { at: Some(argument), .. } | NodeKind::Call(_, argument) => {
                argument.visit(within, visitor);
            }
            NodeKind::HelperDerivative { call, .. } => call.visit(within, visitor),
            NodeKind::Sum(operands) | NodeKind::Product(operands) => {
                for operand in operands {
                    operand.node.visit(within, visitor);
                }
            }
            NodeKind::Power { base, exponent } => {
                base.visit(within, visitor);
                exponent.visit(within, visitor);
            }
            NodeKind::Caputo { order, derivative, .. } => {
                order.visit(within, visitor);
                derivative.visit(within, visitor);
            }
            NodeKind::Apply(_, children) | NodeKind::Comparison(children, _) => {
                for child in children {
                    child.visit(within, visitor);
                }
            }
            NodeKind::Cases(cases) => {
                for case in cases {
                    if let Some(condition) = &case.condition {
                        condition.visit(within, visitor);
                    }
                    case.value.visit(within, visitor);
                }
            }
            NodeKind::Integral(integral) => integral.body.visit(Some(integral), visitor),
        }
    }
}
