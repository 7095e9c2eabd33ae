//! The text of a Metamath database: the axioms of a system, and statements in lines.

use std::fmt::Write as _;

use clap::ValueEnum;

use crate::cert::claim::System;
use crate::cert::milner::{Axiom, Rule};
use crate::check::milner::kernel::allows;
use crate::export::laws::{self, Pattern};

const WIDTH: usize = 79;

const LOGIC: &str = "\
$c term action |- ( ) 0 1 + . * = guarded $.
$v e f g h a $.
term-e $f term e $.
term-f $f term f $.
term-g $f term g $.
term-h $f term h $.
action-a $f action a $.

$( Regular expressions. $)
zero $a term 0 $.
one $a term 1 $.
act $a term a $.
sum $a term ( e + f ) $.
product $a term ( e . f ) $.
star $a term ( e * ) $.

$( Equational logic. $)
refl $a |- e = e $.
${ sym.1 $e |- e = f $.
   sym $a |- f = e $. $}
${ trans.1 $e |- e = f $. trans.2 $e |- f = g $.
   trans $a |- e = g $. $}
${ in.1 $e |- e = g $. in.2 $e |- f = h $.
   in-sum $a |- ( e + f ) = ( g + h ) $.
   in-product $a |- ( e . f ) = ( g . h ) $. $}
${ in-star.1 $e |- e = f $.
   in-star $a |- ( e * ) = ( f * ) $. $}
";

const FIXED_POINT: &str = "
$( A term is guarded if it does not accept at once. $)
guarded-zero $a |- guarded 0 $.
guarded-act $a |- guarded a $.
${ guarded.1 $e |- guarded e $.
   guarded-first $a |- guarded ( e . f ) $.
   ${ guarded.2 $e |- guarded f $.
      guarded-sum $a |- guarded ( e + f ) $. $} $}
${ guarded.3 $e |- guarded f $.
   guarded-second $a |- guarded ( e . f ) $. $}

$( The rule RSP*. $)
${ rsp.1 $e |- e = ( ( f . e ) + g ) $. rsp.2 $e |- guarded f $.
   rsp $a |- e = ( ( f * ) . g ) $. $}
";

/// What an abbreviation may be used for. Replacing each by its body turns these into tautologies.
pub const ABBREVIATIONS: &str = "
$( Large terms are abbreviated. Each name has one body, made of earlier names. $)
$c := $.
${ def.1 $e |- e := f $.
   unfold $a |- e = f $.
   ${ def.2 $e |- guarded f $.
      guarded-name $a |- guarded e $. $} $}
";

#[derive(Default)]
pub struct Database(pub String);

impl Database {
    pub fn system(&mut self, system: System) {
        self.0 += LOGIC;
        self.comment(&format!("The axioms of {system}."));
        for &axiom in Axiom::value_variants() {
            if allows(system, &Rule::Axiom(axiom)) {
                let [left, right] = laws::sides(axiom).map(spell);
                self.statement(&format!("{axiom} $a |- {left} = {right} $."));
            }
        }
        if system != System::MilMinus {
            self.0 += FIXED_POINT;
        }
    }

    /// Starts a paragraph. Any text is safe.
    pub fn comment(&mut self, text: &str) {
        let is_plain = |byte: u8| byte == b' ' || byte.is_ascii_graphic() && !b"$%".contains(&byte);
        self.0.push('\n');
        self.statement(&format!("$( {} $)", escape(text, is_plain)));
    }

    pub fn statement(&mut self, tokens: &str) {
        let mut column = 0;
        for token in tokens.split_ascii_whitespace() {
            if column > 0 && column + 1 + token.len() > WIDTH {
                self.0 += "\n   ";
                column = 3;
            }
            let gap = if column == 0 { "" } else { " " };
            self.0.extend([gap, token]);
            column += gap.len() + token.len();
        }
        self.0.push('\n');
    }

    pub fn theorem(&mut self, label: &str, formula: &str, labels: &[&str], letters: &str) {
        self.statement(&format!("{label} $p |- {formula} $="));
        self.statement(&format!("( {} )", labels.join(" ")));
        for line in letters.as_bytes().chunks(WIDTH) {
            let _ = writeln!(self.0, "{}", String::from_utf8_lossy(line));
        }
        self.0 += "$.\n";
    }
}

/// The constant for an action. Distinct labels get distinct ones, and none is another symbol.
pub fn action(label: &str) -> String {
    format!("'{}'", escape(label, |byte| byte.is_ascii_alphanumeric() || byte == b'_'))
}

/// Writes the bytes that are not plain as in a URL.
fn escape(text: &str, is_plain: impl Fn(u8) -> bool) -> String {
    let mut escaped = String::new();
    for byte in text.bytes() {
        let _ = match is_plain(byte) {
            true => write!(escaped, "{}", char::from(byte)),
            false => write!(escaped, "%{byte:02X}"),
        };
    }
    escaped
}

fn spell(pattern: Pattern) -> String {
    match pattern {
        Pattern::Variable(place) => ["e", "f", "g"][place].to_owned(),
        Pattern::Zero => "0".to_owned(),
        Pattern::One => "1".to_owned(),
        Pattern::Sum(e, f) => format!("( {} + {} )", spell(*e), spell(*f)),
        Pattern::Product(e, f) => format!("( {} . {} )", spell(*e), spell(*f)),
        Pattern::Star(e) => format!("( {} * )", spell(*e)),
    }
}
