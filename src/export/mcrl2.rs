//! Which labels mCRL2 can parse as an action.

use crate::syntax::label::{TAU, multi_action};

const KEYWORDS: &str = "act allow block comm cons delay delta dist end eqn glob hide init map mu \
    nil nu pbes proc rename sort struct sum tau val var whr yaled";
/// These may stand in an argument, but name no action.
const DATA_WORDS: &str = "true false Bool Pos Nat Int Real List Set Bag FSet FBag";
const BINDERS: &str = "lambda forall exists";
const INFIX_WORDS: &str = "div mod in";
/// The longer ones first.
const INFIXES: &str = "=> || && == != <= >= |> <| ++ -> < > + - * / . # | : ,";

fn is_among(list: &str, word: &str) -> bool {
    list.split(' ').any(|known| known == word)
}

fn is_word_character(c: char) -> bool {
    c.is_ascii_alphanumeric() || c == '_' || c == '\''
}

fn split_word(text: &str) -> (&str, &str) {
    text.split_at(text.find(|c| !is_word_character(c)).unwrap_or(text.len()))
}

pub fn is_action(label: &str) -> bool {
    let is_part = |part: &&str| {
        let (name, arguments) = split_word(part);
        let is_reserved =
            [KEYWORDS, DATA_WORDS, BINDERS, INFIX_WORDS].iter().any(|list| is_among(list, name));
        !name.is_empty()
            && !is_reserved
            && (arguments.is_empty() || arguments.starts_with('(') && is_data(arguments))
    };
    label == TAU || multi_action(label).is_some_and(|parts| parts.iter().all(is_part))
}

/// Whether operands and operators alternate, within brackets that match.
fn is_data(mut rest: &str) -> bool {
    let (mut closers, mut wants_operand) = (Vec::new(), true);
    loop {
        rest = rest.trim_start_matches(' ');
        let Some(first) = rest.chars().next() else { return closers.is_empty() && !wants_operand };
        let (word, _) = split_word(rest);
        let starting = |list: &'static str| list.split(' ').find(|sign| rest.starts_with(sign));
        let length = match (wants_operand, first, starting("[] {} {:}"), starting(INFIXES)) {
            (true, _, Some(empty), _) => {
                wants_operand = false;
                empty.len()
            }
            // After an operand, these are a call and the update of a function.
            (true, '{', ..) | (_, '(' | '[', ..) => {
                closers.push(if first == '(' {
                    ')'
                } else if first == '[' {
                    ']'
                } else {
                    '}'
                });
                wants_operand = true;
                1
            }
            (true, '!' | '-' | '#', ..) => 1,
            (true, ..) if is_among(BINDERS, word) => word.len(),
            (true, ..) => {
                let is_number =
                    word.bytes().all(|byte| byte.is_ascii_digit()) && (word == "0" || first != '0');
                let is_name = !first.is_ascii_digit() && first != '\'' && !is_among(KEYWORDS, word);
                if word.is_empty() || !is_number && !is_name || is_among(INFIX_WORDS, word) {
                    return false;
                }
                wants_operand = false;
                word.len()
            }
            (false, ')' | ']' | '}', ..) if closers.pop() == Some(first) => 1,
            (false, _, _, infix) if infix.is_some() || is_among(INFIX_WORDS, word) => {
                wants_operand = true;
                infix.unwrap_or(word).len()
            }
            _ => return false,
        };
        rest = &rest[length..];
    }
}

/// A name for a data variable that none of these labels uses.
pub fn fresh_variable<'a>(labels: impl Iterator<Item = &'a str>) -> String {
    let words = labels.flat_map(|label| label.split(|c| !is_word_character(c)));
    let taken = words.filter(|word| word.trim_end_matches('\'') == "n").map(str::len).max();
    format!("n{}", "'".repeat(taken.unwrap_or(0)))
}

#[cfg(test)]
mod tests {
    use super::{fresh_variable, is_action};

    #[test]
    fn labels_that_mcrl2_parses() {
        let good = "tau;a;a'_1;a(0, 10);a(!{1});a(-1 / 2)|b;a([], {}, {:}, [d1, f(x)], {1: 2});\
                    a(lambda x: Nat. x + 1);a(f[1 -> true]);a(7 div 2)";
        good.split(';').for_each(|label| assert!(is_action(label), "{label}"));
        let bad = "a();a(007);delta;sum(1);true;a(1,);a(1 2);a(1x);a([1);a({1]);a(é);é;aé;a|tau;\
                   a(\"x\");a(%);a(end);a (1);1;a(1)(2);a(1 +);";
        bad.split(';').for_each(|label| assert!(!is_action(label), "{label}"));
    }

    #[test]
    fn a_variable_captures_no_argument() {
        assert_eq!(fresh_variable(["an(m)"].into_iter()), "n");
        assert_eq!(fresh_variable(["a(n)", "b([n''])"].into_iter()), "n'''");
    }
}
