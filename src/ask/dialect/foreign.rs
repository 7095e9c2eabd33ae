//! Drawings of machines that are no transition systems. Each is refused by its name.

use super::ReadAs;
use super::edges::is_silent_spelling;
use super::marks::{is_mark, means_acceptance};
use super::survey::{Survey, Tool};
use crate::error::Result;
use crate::syntax::dialect::split;
use crate::syntax::ids::{HashMap, HashSet};

pub const AS_ACTIONS: &str = "if each label is just an action, pass `--read-as actions`";
const AS_DECORATION: &str = "if it means nothing, pass `--read-as decoration`";

/// The attributes of Graphviz and of dot2tex that only arrange, colour or link, and those we read.
const KNOWN: &str = "\
    URL area arrowhead arrowsize arrowtail bgcolor class color colorscheme comment constraint \
    decorate dir distortion edgeURL edgehref edgetarget edgetooltip fillcolor fixedsize fontcolor \
    fontname fontsize gradientangle group headURL head_lp headclip headhref headport headtarget \
    headtooltip height href id image imagepos imagescale key label labelURL labelangle \
    labeldistance labelfloat labelfontcolor labelfontname labelfontsize labelhref labeljust \
    labelloc labeltarget labeltooltip layer lblstyle len level lhead lp ltail margin minlen name \
    nojustify ordering orientation penwidth peripheries pin pos rank rects regular root samehead \
    sametail samplepoints shape shapefile showboxes sides size skew sortv splines style tailURL \
    tail_lp tailclip tailhref tailport tailtarget tailtooltip target texlbl texmode tooltip topath \
    vertices weight width xlp z";

pub fn refuse(survey: &Survey, is_acceptor: bool) -> Result<()> {
    if survey.tool == Tool::Bisimcert {
        return Ok(());
    }
    if !survey.is_told(ReadAs::Decoration) {
        omega(survey)?;
        attributes(survey)?;
    }
    if survey.tool == Tool::Tlc
        && survey.steps.is_empty()
        && let Some(edge) = survey.drawing.transitions().next()
    {
        let cause = "this TLC dump names no actions; run TLC with `-dump dot,actionlabels`";
        return Err(survey.drawing.source.error(edge.offset, cause));
    }
    if survey.tool != Tool::Other || survey.is_told(ReadAs::Actions) {
        return Ok(());
    }
    let stack = || survey.texts().find(|label| uses_stack(label));
    let (label, cause) = if let Some(label) = probability(survey) {
        (label, "a probability, rate or weight; probabilistic systems are not supported")
    } else if let Some(label) = stack() {
        (label, "an operation on a stack or a tape; write a pushdown automaton as a .pda file")
    } else if let Some(label) = guard(survey, is_acceptor) {
        (label, "a Boolean guard; draw one edge for each letter that satisfies it")
    } else {
        return Ok(());
    };
    Err(survey.at_label(label, format!("this label has {cause}; {AS_ACTIONS}")))
}

/// Spot names the condition in the title, and numbers its sets in circles or in braces.
fn omega(survey: &Survey) -> Result<()> {
    const WORDS: [&str; 8] =
        ["Inf(", "Fin(", "Büchi", "Buchi", "[Rabin", "[Streett", "[parity", "[all]"];
    const CAUSE: &str = "this is ω-acceptance, about infinite words, which is not supported";
    let (source, document) = (survey.drawing.source, survey.drawing.document);
    let has_set = |text: &str| {
        let last =
            text.rsplit_once('\n').and_then(|(_, last)| last.strip_prefix('{')?.strip_suffix('}'));
        text.contains(|c| matches!(c, '⓿' | '❶'..='❿' | '⓫'..='⓴'))
            || last.is_some_and(|sets| sets.split(',').all(|set| set.parse::<u8>().is_ok()))
    };
    let is_titled = |&&(_, set): &&(usize, _)| {
        WORDS.iter().any(|word| document.raw(set, "label").contains(word))
    };
    let cause = format!("{CAUSE}; {AS_DECORATION}");
    if let Some(&(offset, _)) = document.settings.iter().find(is_titled) {
        Err(source.error(offset, cause))
    } else if let Some(&(state, _)) = survey.states.iter().find(|(_, text)| has_set(text)) {
        Err(survey.at_node(state, cause))
    } else {
        survey.texts().find(|text| has_set(text)).map_or(Ok(()), |l| Err(survey.at_label(l, cause)))
    }
}

fn attributes(survey: &Survey) -> Result<()> {
    let (source, document) = (survey.drawing.source, survey.drawing.document);
    let known: HashSet<&str> = KNOWN.split_whitespace().collect();
    let nodes = survey.states.iter().map(|&(state, _)| &document.nodes[state]);
    let nodes = nodes.map(|node| (node.offset, node.attributes, true));
    let edges = survey.drawing.transitions().map(|edge| (edge.offset, edge.attributes, false));
    for &(offset, set) in &document.settings {
        if let Some((key, _)) = document.pairs(set).find(|pair| means_acceptance(pair.0)) {
            let cause =
                "is an attribute of the whole graph; mark acceptance with `shape=doublecircle`";
            return Err(source.error(offset, format!("`{key}` {cause}; {AS_DECORATION}")));
        }
    }
    let mut seen = HashSet::default();
    for (offset, set, is_node) in nodes.chain(edges).filter(|item| seen.insert((item.1, item.2))) {
        for (key, value) in document.pairs(set) {
            let is_harmless = known.contains(key) || key.starts_with('_') || value.raw.is_empty();
            let what = match key.to_lowercase().as_str() {
                _ if is_harmless || is_node && is_mark(key, &value.raw) => continue,
                "modality" | "may" | "must" => {
                    "tells may from must; modal systems are not supported"
                }
                "p" | "prob" | "probability" | "rate" => {
                    "is a probability or rate; probabilistic systems are not supported"
                }
                "xlabel" | "headlabel" | "taillabel" => {
                    "is text that we do not read; move it to `label`"
                }
                "output" | "out" => {
                    "is an output that we do not read; put it in the `label`, after a `/`"
                }
                _ => "is no attribute of Graphviz, and may carry meaning",
            };
            return Err(source.error(offset, format!("`{key}` {what}; {AS_DECORATION}")));
        }
    }
    for &(edge, label) in &survey.steps {
        let (style, label) = (document.raw(edge.attributes, "style"), &survey.labels[label]);
        let is_broken = ["dashed", "dotted", "invis"].iter().any(|word| style.contains(word));
        if is_broken && !is_silent_spelling(label) && !["tau", "τ", "i"].contains(&&**label) {
            let cause = "a broken or invisible line may tell a may step from a must step, \
                         and modal systems are not supported";
            return Err(source.error(edge.offset, format!("{cause}; {AS_DECORATION}")));
        }
    }
    Ok(())
}

/// CADP's `rate 2.5` and `prob 0.3`, alone or after an action and a semicolon.
pub fn is_rate(label: &str) -> bool {
    let last = label.rsplit(';').next().unwrap_or(label).trim();
    let number = last.strip_prefix("rate ").or_else(|| last.strip_prefix("prob "));
    number.is_some_and(|number| value(number.trim()).is_some())
}

/// `0.25`, `1e-3`, `1/4` or `25%`.
fn value(text: &str) -> Option<f64> {
    let number = |text: &str| {
        text.parse::<f64>()
            .ok()
            .filter(|_| text.starts_with(|c: char| c == '.' || c.is_ascii_digit()))
    };
    match (text.strip_suffix('%'), text.split_once('/')) {
        (Some(percent), _) => Some(number(percent)? / 100.0),
        (_, Some((above, below))) => Some(number(above)? / number(below)?),
        _ => number(text),
    }
}

/// The action of a label, the sign that sets a number off from it, and that number.
fn weighted(label: &str) -> Option<(&str, char, &str)> {
    let is_sign = |c: char| ":;,|@=[({".contains(c) || c.is_whitespace();
    let text = label.trim().trim_end_matches([']', ')', '}']);
    let last = |is_sign: &dyn Fn(char) -> bool| {
        let number = text.rsplit(is_sign).next()?;
        let action = text[..text.len() - number.len()].trim_end();
        value(number).map(|_| (action, action.chars().last().unwrap_or(':'), number))
    };
    let first = || {
        let (number, action) =
            text.trim_start_matches(['[', '(']).split_once(|c| is_sign(c) || "])".contains(c))?;
        value(number).map(|_| (action, ' ', number))
    };
    let found = last(&is_sign).or_else(|| last(&|c| c == '/'));
    found.filter(|found| found.2.contains(['.', '/', '%'])).or_else(first).or(found)
}

/// A decimal after a colon or alone, as AALpy writes; or numbers in any place that add up to 1.
fn probability<'a>(survey: &'a Survey) -> Option<&'a str> {
    let weights: Vec<_> = survey.texts().map(weighted).collect();
    let is_decimal = |weight: &Option<(&str, char, &str)>, signs: &str| {
        weight.is_some_and(|(_, sign, number)| signs.contains(sign) && number.contains(['.', '%']))
    };
    let all = weights.iter().all(|weight| weight.is_some_and(|(_, sign, _)| sign != '('));
    let mut labels = survey.texts().zip(&weights);
    let plain = labels.find(|(label, weight)| is_rate(label) || all && is_decimal(weight, ":[@,;"));
    let groupings: [fn(&str) -> &str; 3] =
        [|_| "", |action| action, |action| action.split('/').next().unwrap_or(action).trim()];
    let adds_up = |group: &fn(&str) -> &str| {
        let (mut sums, mut proper) = (HashMap::<_, f64>::default(), None);
        for &(edge, label) in &survey.steps {
            if let Some((action, _, number)) = weights[label] {
                let weight = value(number).filter(|&weight| weight > 0.0)?;
                *sums.entry((edge.from, group(action))).or_default() += weight;
                proper = proper.or((weight < 1.0).then_some(&*survey.labels[label]));
            }
        }
        proper.filter(|_| sums.values().all(|sum| (sum - 1.0).abs() < 0.05))
    };
    plain.map(|(label, _)| label).or_else(|| groupings.iter().find_map(adds_up))
}

/// `a / push(A)`, `a, Z / AZ`, `a, ε → X` or `0 → 1, R`.
fn uses_stack(label: &str) -> bool {
    label.lines().any(|line| {
        let line = line.replace("->", "→");
        let Some((before, after)) = line.split_once(['/', '→', ';']) else {
            return line.contains(',') && ["push ", "pop "].iter().any(|word| line.contains(word));
        };
        let operation = after.trim().to_lowercase();
        let is_call = ["push", "pop"].iter().any(|word| {
            operation.strip_prefix(word).is_some_and(|rest| rest.starts_with(['(', ' ']))
        });
        let is_symbol =
            |text: &str| text.starts_with(|c: char| c.is_uppercase() || "$#⊥".contains(c));
        let reads_top = match split(before, |c| c == ',')[..] {
            [input, top] => {
                let (input, top) = (input.trim(), top.trim());
                let writes_top = after.contains(top) || is_silent_spelling(after.trim());
                is_silent_spelling(top)
                    || !is_symbol(input) && is_symbol(top) && (writes_top || top.len() <= 2)
            }
            _ => false,
        };
        let moves_head = after.rsplit_once(',').is_some_and(|(written, way)| {
            written.trim().chars().count() == 1 && matches!(way.trim(), "L" | "R")
        });
        // AALpy and AutomataLib show what a closing bracket pops as a pair.
        let pops_pair = matches!(before.trim(), ")" | "]" | "}") && operation.starts_with('(');
        is_call
            || pops_pair
            || reads_top
            || moves_head
            || line.contains('→') && split(&line, |c| c == ',').len() > 1
    })
}

/// `!a` alone is an output in CCS and CSP, so it takes more to make a guard of it.
fn guard<'a>(survey: &'a Survey, is_acceptor: bool) -> Option<&'a str> {
    const SIGNS: [&str; 13] =
        ["&&", "||", " & ", "∧", "∨", "¬", "<=", ">=", "==", "!=", "≤", "≥", " and not "];
    let is_formula = |label: &&str| {
        // The arguments of an action may be anything.
        let name = label.split_once('(').map_or(*label, |(name, _)| name);
        let is_call = name.ends_with(char::is_alphanumeric) && label.ends_with(')');
        let text = if is_call { name } else { label };
        let compares = |sign: char| {
            let sides = text.split_once(sign);
            sides.is_some_and(|(left, right)| {
                left.trim_end().ends_with(char::is_alphabetic)
                    && right.trim_start().starts_with(|c: char| c.is_ascii_digit())
                    && text.matches(['<', '>']).count() == 1
            })
        };
        text.contains(char::is_alphanumeric)
            && (SIGNS.iter().any(|sign| text.contains(sign))
                || text.contains(['&', '|'])
                    && text.split(['&', '|']).any(|atom| negated(atom).is_some())
                    && !text.contains('?')
                || compares('<')
                || compares('>'))
    };
    // MONA writes a row of bits for each variable, with `X` for either value.
    let is_bits =
        |label: &&str| label.contains('X') && label.chars().all(|c| "01X ,\n".contains(c));
    let has = |label: &str| survey.labels.find(label).is_some();
    let has_truth = ["true", "True", "TRUE", "tt", "1", "⊤"].into_iter().any(has);
    let has_inputs = survey.texts().any(|label| label.contains('?'));
    let is_literal = |label: &&str| {
        negated(label).is_some_and(|atom| !has_inputs && (has_truth || is_acceptor && has(atom)))
    };
    let is_mona = survey.drawing.document.name == "MONA_DFA";
    let has_bits = survey.texts().all(|label| label.chars().all(|c| "01X ,\n".contains(c)));
    survey.texts().find(|l| {
        is_formula(l) || is_literal(l) || has_bits && is_bits(l) && l.len() > 1 || is_mona
    })
}

fn negated(text: &str) -> Option<&str> {
    let atom = text.trim().strip_prefix(['!', '~']).or_else(|| text.trim().strip_prefix("not "))?;
    atom.trim().starts_with(|c: char| c.is_alphabetic() || c == '(').then_some(atom.trim())
}
