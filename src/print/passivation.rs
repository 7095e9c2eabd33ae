//! Writes terms so that the parser reads them back.

use crate::syntax::passivation::{Node, NodeId, Operator, Terms};

/// How tightly a term holds together, or how tightly its place needs it to.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Binding {
    Sum,
    Par,
    Unary,
}

enum Piece {
    Text(&'static str),
    Term(NodeId, Binding),
}

impl Terms {
    pub fn print(&self, term: NodeId) -> String {
        self.print_with(term, &|number| format!("${number}"))
    }

    /// `trigger` spells the names that triggers are made of.
    pub fn print_with(&self, term: NodeId, trigger: &dyn Fn(u32) -> String) -> String {
        let (mut text, mut todo) = (String::new(), vec![Piece::Term(term, Binding::Sum)]);
        while let Some(piece) = todo.pop() {
            let (Node(operator, operands), place) = match piece {
                Piece::Term(term, place) => (&self.nodes[term], place),
                Piece::Text(piece) => {
                    text += piece;
                    continue;
                }
            };
            let name = |symbol| &self.symbols[symbol];
            let (binding, opening, between, closing) = match *operator {
                Operator::Sum => (Binding::Sum, String::new(), " + ", ""),
                Operator::Par => (Binding::Par, String::new(), " | ", ""),
                Operator::Output(a) => (Binding::Unary, format!("'{}<", name(a)), ">.", ""),
                Operator::Locality(a) => (Binding::Unary, format!("{}[", name(a)), "", "]"),
                Operator::Nil => (Binding::Unary, "0".to_owned(), "", ""),
                Operator::Variable(x) => (Binding::Unary, name(x).clone(), "", ""),
                Operator::Tau => (Binding::Unary, "tau.".to_owned(), "", ""),
                Operator::Prefix(m) => (Binding::Unary, format!("{}.", name(m)), "", ""),
                Operator::Coprefix(m) => (Binding::Unary, format!("'{}.", name(m)), "", ""),
                Operator::Trigger(n) => (Binding::Unary, format!("{}.", trigger(n)), "", ""),
                Operator::Bang => (Binding::Unary, "!".to_owned(), "", ""),
                Operator::New(x) => (Binding::Unary, format!("new {}. ", name(x)), "", ""),
                Operator::Input(a, x) => {
                    (Binding::Unary, format!("{}({}).", name(a), name(x)), "", "")
                }
            };
            if binding < place {
                text.push('(');
                todo.push(Piece::Text(")"));
            }
            text += &opening;
            todo.push(Piece::Text(closing));
            for (index, &operand) in operands.iter().enumerate().rev() {
                let place = match (operator, index) {
                    (Operator::Output(_) | Operator::Locality(_) | Operator::Sum, 0) => {
                        Binding::Sum
                    }
                    (Operator::Sum, _) | (Operator::Par, 0) => Binding::Par,
                    _ => Binding::Unary,
                };
                todo.push(Piece::Term(operand, place));
                todo.extend((index > 0).then_some(Piece::Text(between)));
            }
        }
        text
    }
}
