//! The mutants of a file: those that `cargo mutants` lists, and four kinds that it lacks.

use std::collections::HashMap;
use std::mem::discriminant;
use std::ops::Range;

use anyhow::{Context, Result};
use serde::Deserialize;
use syn::visit::{self, Visit};
use syn::{BinOp, Expr};

use crate::source::{Wrap, range_of};

/// In the text of a wrap, this stands for "this mutant is on".
pub const ON: &str = "$ON";

const TWINS: [(&str, &str); 6] = [
    ("<=", "<"),
    (">=", ">"),
    ("all", "any"),
    ("any", "all"),
    ("is_none_or", "is_some_and"),
    ("is_some_and", "is_none_or"),
];

pub struct Mutant {
    pub file: String,
    pub line: usize,
    /// Its file, what it does, and the text of its line. That outlasts edits elsewhere.
    pub name: String,
    pub wrap: Wrap,
}

/// An entry of `cargo mutants --list --json`.
#[derive(Deserialize)]
pub struct Listed {
    pub file: String,
    pub name: String,
    /// Absent in a constant.
    pub function: Option<Function>,
    genre: String,
    replacement: String,
    span: Span,
}

#[derive(Deserialize)]
pub struct Function {
    return_type: String,
}

#[derive(Deserialize)]
struct Span {
    start: Position,
    end: Position,
}

#[derive(Deserialize)]
struct Position {
    line: usize,
    column: usize,
}

struct Sites<'a> {
    text: &'a str,
    /// By where an operator, a field or an arm starts: that part, and what must be wrapped for it.
    parts: HashMap<usize, [Range<usize>; 2]>,
    /// Each with the offset that it is named by.
    found: Vec<(usize, String, Wrap)>,
    scaffolding: Vec<Wrap>,
    let_chains: Vec<Range<usize>>,
}

/// The mutants, and the wraps that they need in order to compile.
pub fn mutants(file: &str, text: &str, listed: &[&Listed]) -> Result<(Vec<Mutant>, Vec<Wrap>)> {
    let (parts, found, scaffolding, let_chains) = Default::default();
    let mut sites = Sites { text, parts, found, scaffolding, let_chains };
    sites.visit_file(&syn::parse_file(text)?);
    let own = std::mem::take(&mut sites.found);
    for listed in listed {
        sites.switch(listed).with_context(|| format!("no place for {}", listed.name))?;
    }
    // A whole body is wrapped outside its only expression.
    sites.found.sort_by_key(|(_, change, _)| !change.contains(" -> "));
    let mut counts: HashMap<String, usize> = HashMap::new();
    let name = |(offset, change, wrap): (usize, String, Wrap)| {
        let line = text[..offset].matches('\n').count();
        let name = format!("{file}: {change}: {}", text.lines().nth(line).unwrap_or("").trim());
        let count = *counts.entry(name.clone()).and_modify(|count| *count += 1).or_insert(1);
        let name = if count > 1 { format!("{name} #{count}") } else { name };
        Mutant { file: file.to_owned(), line: line + 1, name, wrap }
    };
    Ok((sites.found.into_iter().chain(own).map(name).collect(), sites.scaffolding))
}

fn wrap(range: Range<usize>, before: impl Into<String>, after: impl Into<String>) -> Wrap {
    Wrap { range, before: before.into(), after: after.into() }
}

impl Sites<'_> {
    fn offset(&self, &Position { line, column }: &Position) -> usize {
        let start: usize = self.text.split_inclusive('\n').take(line - 1).map(str::len).sum();
        start + self.text[start..].chars().take(column - 1).map(char::len_utf8).sum::<usize>()
    }

    /// Puts a listed mutant behind a switch.
    fn switch(&mut self, listed: &Listed) -> Option<()> {
        let (span, new) =
            (self.offset(&listed.span.start)..self.offset(&listed.span.end), &listed.replacement);
        let is_opaque = listed.function.as_ref()?.return_type.starts_with("-> impl ");
        let switched = match listed.genre.as_str() {
            "FnValue" if is_opaque => wrap(
                span.clone(),
                format!(
                    "use rayon::iter::Either; if {ON} {{ return Either::Left({new}); }} Either::Right({{"
                ),
                "})",
            ),
            "FnValue" => wrap(span.clone(), format!("if {ON} {{ return {new}; }} "), ""),
            "MatchArm" => wrap(self.parts.get(&span.start)?[1].clone(), "", format!(" if !{ON} ")),
            "MatchArmGuard" if new == "true" => wrap(span.clone(), "(", format!(") || {ON}")),
            "MatchArmGuard" => wrap(span.clone(), "(", format!(") && !{ON}")),
            _ => {
                let [part, whole] = self.parts.get(&span.start)?.clone();
                if self.let_chains.contains(&whole) {
                    // No `||` may join a `let`, and the compiler would blame other mutants.
                    return Some(());
                }
                self.swap(part, whole, new)
            }
        };
        self.found.push((span.start, listed.name.split_once(": ")?.1.to_owned(), switched));
        Some(())
    }

    /// An expression, or the same with another text for one part.
    fn swap(&self, part: Range<usize>, whole: Range<usize>, new: &str) -> Wrap {
        let (left, right) = (&self.text[whole.start..part.start], &self.text[part.end..whole.end]);
        wrap(whole, format!("(if {ON} {{ {left}{new}{right} }} else {{"), "})")
    }

    /// Exchanges an operator or a method for its twin, if it has one.
    fn add_twin(&mut self, part: Range<usize>, whole: Range<usize>) {
        if let Some((old, new)) = TWINS.iter().find(|(old, _)| *old == &self.text[part.clone()]) {
            self.found.push((
                part.start,
                format!("replace {old} with {new}"),
                self.swap(part, whole, new),
            ));
        }
    }

    /// Our switches come after the test that they overrule, so only a test that would notice
    /// reaches them.
    fn add(&mut self, node: &Expr, change: &str, before: &str, after: &str) {
        let range = range_of(node);
        let words: Vec<&str> = self.text[range.clone()].split_whitespace().collect();
        let shown: String = words.join(" ").chars().take(40).collect();
        self.found.push((range.start, format!("{change} `{shown}`"), wrap(range, before, after)));
    }
}

fn has_let(chain: &syn::ExprBinary) -> bool {
    [&*chain.left, &*chain.right].into_iter().any(|operand| match operand {
        Expr::Binary(inner) => has_let(inner),
        _ => matches!(operand, Expr::Let(_)),
    })
}

fn is_rejection(block: &Expr) -> bool {
    let Expr::Block(block) = block else { return false };
    let [syn::Stmt::Expr(Expr::Macro(call), _)] = &block.block.stmts[..] else { return false };
    call.mac.path.segments.last().is_some_and(|name| name.ident == "reject")
}

impl Visit<'_> for Sites<'_> {
    fn visit_item_const(&mut self, _: &syn::ItemConst) {}

    /// Drops each operand of `&&` and `||`.
    fn visit_expr_binary(&mut self, node: &syn::ExprBinary) {
        self.parts.insert(range_of(&node.op).start, [range_of(&node.op), range_of(node)]);
        self.add_twin(range_of(&node.op), range_of(node));
        self.let_chains.extend(has_let(node).then(|| range_of(node)));
        for operand in [&*node.left, &*node.right] {
            match (&node.op, operand) {
                (_, Expr::Let(_)) => {}
                (_, Expr::Binary(inner)) if discriminant(&inner.op) == discriminant(&node.op) => {}
                (BinOp::And(_), _) => self.add(operand, "assume", "((", &format!(") || {ON})")),
                (BinOp::Or(_), _) => self.add(operand, "deny", "((", &format!(") && !{ON})")),
                _ => {}
            }
        }
        visit::visit_expr_binary(self, node);
    }

    /// Drops each side condition.
    fn visit_expr_if(&mut self, node: &syn::ExprIf) {
        if node.then_branch.stmts.is_empty()
            && node.else_branch.as_ref().is_some_and(|(_, other)| is_rejection(other))
        {
            self.add(&node.cond, "waive", "(", &format!(" || {ON})"));
        }
        visit::visit_expr_if(self, node);
    }

    /// Ignores the error of each call that is made only for its error.
    fn visit_stmt(&mut self, node: &syn::Stmt) {
        if let syn::Stmt::Expr(Expr::Try(call), Some(_)) = node {
            if self.text[range_of(call)].contains("spend(") {
                // The next charge would fail instead, so this one is left out.
                self.add(&call.expr, "skip", &format!("(if {ON} {{ Ok(()) }} else {{"), "})");
            } else {
                let after = format!(
                    ").map(drop).or_else(|error| if {ON} {{ Ok(()) }} else {{ Err(error) }})"
                );
                self.add(&call.expr, "ignore", "(", &after);
            }
        }
        visit::visit_stmt(self, node);
    }

    fn visit_expr_method_call(&mut self, node: &syn::ExprMethodCall) {
        self.add_twin(range_of(&node.method), range_of(node));
        visit::visit_expr_method_call(self, node);
    }

    fn visit_expr_unary(&mut self, node: &syn::ExprUnary) {
        self.parts.insert(range_of(&node.op).start, [range_of(&node.op), range_of(node)]);
        visit::visit_expr_unary(self, node);
    }

    fn visit_expr_struct(&mut self, node: &syn::ExprStruct) {
        for field in node.fields.pairs() {
            self.parts.insert(range_of(&field).start, [range_of(&field), range_of(node)]);
        }
        visit::visit_expr_struct(self, node);
    }

    fn visit_expr_match(&mut self, node: &syn::ExprMatch) {
        for arm in &node.arms {
            self.parts.insert(range_of(arm).start, [range_of(arm), range_of(&arm.pat)]);
        }
        // An arm behind a switch no longer counts towards covering all cases.
        let arms = node.brace_token.span.open().byte_range().end..range_of(node).end - 1;
        self.scaffolding.push(wrap(arms, "", "_ => unreachable!(),"));
        visit::visit_expr_match(self, node);
    }
}
