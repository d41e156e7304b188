//! Text to one syntax tree, and from it derivatives, MathML and a flat program.
