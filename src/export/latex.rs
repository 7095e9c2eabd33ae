//! A derivation as a LaTeX document, with the lemmas that `show` prints. It needs no package.

use super::presentation::{Presentation, number};
use super::{File, View};
use crate::cert::Evidence;
use crate::cert::claim::System;
use crate::error::{Error, Result};
use crate::explain::milner::derivation;
use crate::print::rx::Notation;

const NOTATION: Notation = Notation {
    product: " \\cdot ",
    star: "{}^{*}",
    action,
    name: |number| format!("X_{{{number}}}"),
};

/// Equations are paragraphs, so that long ones break by themselves.
const PREAMBLE: &str = r"\documentclass[a4paper]{article}
\setlength{\parindent}{0pt}
\addtolength{\textwidth}{4cm}\addtolength{\oddsidemargin}{-2cm}
\addtolength{\textheight}{4cm}\addtolength{\topmargin}{-2cm}
\newcommand{\eqline}[3]{{\rightskip=0pt plus 1fil\parfillskip=0pt\hangindent=5em\noindent
  \makebox[#1][l]{}$#2$\nobreak\hfill\penalty50\hskip2em\mbox{}\nobreak\hfill{\small #3}\par}}
\newcommand{\name}[2]{\eqline{2.5em}{#1 := #2}{}}
\newcommand{\lemma}[2]{\medskip\eqline{0em}{\makebox[2.5em][l]{(#1)}#2}{}\nopagebreak}
\newcommand{\link}[2]{\eqline{3.5em}{{}= #1}{by #2}}
\begin{document}
";

/// Anything but a plain word is set character by character, so that none is a command.
fn action(label: &str) -> String {
    if label.starts_with(|c: char| c.is_ascii_alphabetic())
        && label.chars().all(|c| c.is_ascii_alphanumeric())
    {
        return if label.len() == 1 { label.to_owned() } else { format!("\\mathit{{{label}}}") };
    }
    let character = |c: char| match c {
        _ if c.is_ascii_alphanumeric() => c.to_string(),
        ' '..='~' => format!("\\char{} ", u32::from(c)),
        _ => format!("{{\\scriptsize U+{:04X}}}", u32::from(c)),
    };
    format!(
        "\\mbox{{\\ttfamily\\char34 {}\\char34}}",
        label.chars().map(character).collect::<String>()
    )
}

pub fn export(view: &View) -> Result<Vec<File>> {
    let found =
        if let Evidence::Milner(evidence) = view.evidence { derivation(evidence) } else { None };
    let refusal = || {
        Error::input(
            "only a derivation exports to LaTeX; `show --out FILE.pdf` draws other evidence",
        )
    };
    let (derivation, goals) = found.ok_or_else(refusal)?;
    let presentation = Presentation::new(derivation, &goals, view.full);
    let printer = presentation.printer(usize::MAX, &NOTATION);
    let system = match view.cx.claim.system {
        Some(System::MilMinus) => "Milner's system without RSP*",
        Some(System::MilUsp) => "Milner's system with the unique solution principle",
        Some(System::Salomaa) => "Salomaa's system",
        _ => "Milner's system",
    };
    let mut text = format!("{PREAMBLE}\\section*{{A derivation in {system}}}\n");
    for &goal in &presentation.goals {
        let chain = &presentation.lemmas[goal];
        let (left, right, number) =
            (printer.term(chain.first), printer.term(chain.last()), number(goal));
        text += &format!("\\eqline{{2.5em}}{{{left} = {right}}}{{is ({number})}}\n");
    }
    if !view.full {
        text += "\\medskip Sums and products are rearranged without mention.\\par\\medskip\n";
    }
    text.extend(printer.definitions().map(|(name, body)| format!("\\name{{{name}}}{{{body}}}\n")));
    for (chain, number) in presentation.lemmas.iter().zip(1..) {
        text += &format!("\\lemma{{{number}}}{{{}}}\n", printer.term(chain.first));
        if chain.links.is_empty() {
            text += &format!("\\link{{{}}}{{rearrange}}\n", printer.term(chain.first));
        }
        for (reason, to) in &chain.links {
            text += &format!(
                "\\link{{{}}}{{{}}}\n",
                printer.term(*to),
                reason.words(|number| format!("({number})"))
            );
        }
    }
    Ok(vec![File::new("claim.tex", wrap(&text) + "\\end{document}\n")])
}

/// TeX has a limit on the length of a line, and takes a line end for a blank.
fn wrap(text: &str) -> String {
    let mut column = 0;
    let fold = |c: char| {
        let c = if c == ' ' && column > 100 { '\n' } else { c };
        column = if c == '\n' { 0 } else { column + 1 };
        c
    };
    text.chars().map(fold).collect()
}
