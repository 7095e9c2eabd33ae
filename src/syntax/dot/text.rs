//! From a string as it is written to the text that it stands for.

use super::parser::Value;

/// Format 1's escapes. With `mealy`, blanks round a slash go, unless it is written `\/`.
pub fn plain(raw: &str, mealy: bool) -> String {
    const ESCAPES: [(&str, &str); 9] = [
        ("\\\\", "\\"),
        ("\\\"", "\""),
        ("\\/", "/"),
        ("\\n", "\n"),
        ("\\\n", ""),
        ("&amp;", "&"),
        ("&lt;", "<"),
        ("&gt;", ">"),
        ("&quot;", "\""),
    ];
    let (mut text, mut rest) = (String::new(), raw);
    while let Some(special) = rest.find(['\\', '&', '/']) {
        text.push_str(&rest[..special]);
        rest = &rest[special..];
        let escape = ESCAPES.iter().find(|(written, _)| rest.starts_with(written));
        let (written, meant) = escape.copied().unwrap_or((&rest[..1], &rest[..1]));
        rest = &rest[written.len()..];
        if mealy && written == "/" {
            text.truncate(text.trim_end_matches(' ').len());
            rest = rest.trim_start_matches(' ');
        }
        text.push_str(meant);
    }
    text + rest
}

/// Replaces each backslash and the character after it.
fn substitute(text: &str, mut replace: impl FnMut(char, &mut String)) -> String {
    let (mut result, mut characters) = (String::new(), text.chars());
    while let Some(c) = characters.next() {
        match (c == '\\').then(|| characters.next()).flatten() {
            Some(escaped) => replace(escaped, &mut result),
            None => result.push(c),
        }
    }
    result
}

/// A string as Graphviz stores it: only quotes and line ends are escaped.
pub fn unquote(value: &Value) -> String {
    substitute(&value.raw, |c, text| match c {
        '"' if !value.is_html => text.push(c),
        '\n' if !value.is_html => {}
        _ => text.extend(['\\', c]),
    })
}

/// A label as Graphviz draws it. `names` has what `\N`, `\H` and the like stand for.
pub fn drawn(value: &Value, names: &[(char, &str)]) -> Result<String, String> {
    let named =
        substitute(&unquote(value), |c, text| match names.iter().find(|name| name.0 == c) {
            Some((_, name)) => text.push_str(name),
            None => text.extend(['\\', c]),
        });
    if value.is_html {
        return entities(&html(&named)?);
    }
    let lines = substitute(&entities(&named)?, |c, text| {
        text.push(if matches!(c, 'n' | 'l' | 'r') { '\n' } else { c })
    });
    Ok(lines)
}

/// A table is read as a record: a line for each row, and `|` between cells.
fn html(markup: &str) -> Result<String, String> {
    let mut parts = markup.split('<');
    let mut text = parts.next().unwrap_or_default().replace(['\n', '\t'], " ");
    for part in parts {
        let (tag, after) = part.split_once('>').unwrap_or((part, ""));
        let name = tag.trim_start_matches('/').split([' ', '\n', '\t', '/']).next();
        match name.unwrap_or_default().to_lowercase().as_str() {
            "br" | "tr" => text.push('\n'),
            "td" => text.push('\t'),
            "table" | "font" | "b" | "i" | "sub" | "hr" | "vr" => {}
            // A bar, a stroke or an exponent may well tell two actions apart.
            _ => return Err(format!("`<{tag}>` may carry meaning; write this label in quotes")),
        }
        text += &after.replace(['\n', '\t'], " ");
    }
    let row = |line: &str| {
        let cells: Vec<&str> = line.split('\t').map(str::trim).filter(|c| !c.is_empty()).collect();
        cells.join("|").replace("|/|", "/")
    };
    let rows: Vec<String> = text.lines().map(row).filter(|row| !row.is_empty()).collect();
    Ok(rows.join("\n"))
}

fn entities(text: &str) -> Result<String, String> {
    let mut parts = text.split('&');
    let mut decoded = parts.next().unwrap_or_default().to_owned();
    for part in parts {
        let is_name = |name: &str| {
            let name = name.strip_prefix('#').unwrap_or(name);
            (1..=8).contains(&name.len()) && name.bytes().all(|byte| byte.is_ascii_alphanumeric())
        };
        match part.split_once(';').filter(|(name, _)| is_name(name)) {
            Some((name, rest)) => {
                let unknown = || format!("we do not know `&{name};`; write the character itself");
                decoded.push(entity(name).ok_or_else(unknown)?);
                decoded += rest;
            }
            None => decoded.extend(["&", part]),
        }
    }
    Ok(decoded)
}

fn entity(name: &str) -> Option<char> {
    const SIGNS: [(&str, char); 13] = [
        ("amp", '&'),
        ("lt", '<'),
        ("gt", '>'),
        ("quot", '"'),
        ("nbsp", '\u{a0}'),
        ("not", '¬'),
        ("and", '∧'),
        ("or", '∨'),
        ("le", '≤'),
        ("ge", '≥'),
        ("ne", '≠'),
        ("rarr", '→'),
        ("empty", '∅'),
    ];
    const GREEK: &str = "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi \
                         omicron pi rho sigmaf sigma tau upsilon phi chi psi omega";
    if let Some(number) = name.strip_prefix('#') {
        let hexadecimal =
            number.strip_prefix(['x', 'X']).map(|digits| u32::from_str_radix(digits, 16));
        return char::from_u32(hexadecimal.unwrap_or_else(|| number.parse()).ok()?);
    }
    let capital = GREEK.split(' ').zip('Α'..).find(|(letter, _)| {
        *letter != "sigmaf" && name[..1] == letter[..1].to_uppercase() && name[1..] == letter[1..]
    });
    let mut known = SIGNS.into_iter().chain(GREEK.split(' ').zip('α'..));
    known.find(|(written, _)| *written == name).or(capital).map(|(_, meant)| meant)
}
