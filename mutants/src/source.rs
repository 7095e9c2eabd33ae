//! A Rust file as text, and insertions into it.

use std::cmp::Reverse;
use std::ops::Range;

use anyhow::Result;
use proc_macro2::TokenStream;
use syn::parse::{ParseStream, Parser};
use syn::spanned::Spanned;
use syn::visit::Visit;

/// Text to put before and after a range. Ranges nest, and never overlap otherwise.
#[derive(Clone)]
pub struct Wrap {
    pub range: Range<usize>,
    pub before: String,
    pub after: String,
}

/// Where the parts of a wrap have come to lie.
#[derive(Clone, Default)]
pub struct Placed {
    pub before: Range<usize>,
    pub after: Range<usize>,
}

pub fn range_of(node: &impl Spanned) -> Range<usize> {
    node.span().byte_range()
}

/// Of two wraps of one range, the earlier is outside.
pub fn apply(text: &str, wraps: &[&Wrap]) -> (String, Vec<Placed>) {
    let mut nested: Vec<usize> = (0..wraps.len()).collect();
    nested.sort_by_key(|&index| (wraps[index].range.start, Reverse(wraps[index].range.end)));
    let mut events: Vec<(usize, bool, isize, usize)> = Vec::new();
    for (rank, &index) in (0..).zip(&nested) {
        events.push((wraps[index].range.start, true, rank, index));
        events.push((wraps[index].range.end, false, -rank, index));
    }
    events.sort_unstable();
    let (mut woven, mut copied) = (String::new(), 0);
    let mut placed = vec![Placed::default(); wraps.len()];
    for (offset, opens, _, index) in events {
        woven += &text[copied..offset];
        copied = offset;
        let (Wrap { before, after, .. }, place) = (wraps[index], &mut placed[index]);
        let (part, range) =
            if opens { (before, &mut place.before) } else { (after, &mut place.after) };
        *range = woven.len()..woven.len() + part.len();
        woven += part;
    }
    (woven + &text[copied..], placed)
}

/// Writes out `ensure!` and `matches!`, since `cargo mutants` does not look inside a macro. Every
/// line keeps its number.
pub fn expand_macros(mut text: String) -> Result<String> {
    struct Outermost<'a>(Vec<&'a syn::Macro>);
    impl<'a> Visit<'a> for Outermost<'a> {
        fn visit_macro(&mut self, call: &'a syn::Macro) {
            self.0.push(call);
        }
    }
    let first_comma = |input: ParseStream| -> syn::Result<Range<usize>> {
        let (_, comma): (syn::Expr, syn::Token![,]) = (input.parse()?, input.parse()?);
        input.parse().map(|_: TokenStream| range_of(&comma))
    };
    loop {
        let (file, mut calls) = (syn::parse_file(&text)?, Outermost(Vec::new()));
        calls.visit_file(&file);
        let mut edits: Vec<(Range<usize>, &str)> = Vec::new();
        for call in calls.0 {
            let parts = match call.path.get_ident() {
                Some(name) if name == "ensure" => {
                    ["if (", ") {} else { crate::error::reject!(", ") }"]
                }
                Some(name) if name == "matches" => ["(match (", ") {", " => true, _ => false, })"],
                _ => continue,
            };
            let brackets = call.delimiter.span().join().byte_range();
            let places = [
                range_of(call).start..brackets.start + 1,
                first_comma.parse2(call.tokens.clone())?,
                brackets.end - 1..brackets.end,
            ];
            edits.extend(places.into_iter().zip(parts));
        }
        if edits.is_empty() {
            return Ok(text);
        }
        edits.sort_by_key(|(range, _)| Reverse(range.start));
        edits.into_iter().for_each(|(range, part)| text.replace_range(range, part));
    }
}
