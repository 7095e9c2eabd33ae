//! mCRL2's stream of shared terms. Its packets fill a table of symbols and a table of terms, and
//! now and then yield a term or an integer.

use super::bits::Bits;
use crate::error::Result;
use crate::limits::MAX_IDS;
use crate::syntax::ids::{Id, id_type};

/// How every file of terms starts.
pub const MAGIC: [u8; 3] = [0x00, 0x8b, 0xaf];
pub const VERSION: u32 = 0x8308;
/// The symbol of an integer within a term.
const INTEGER: &str = "<aterm_int>";

id_type!(SymbolId);
id_type!(TermId);

/// The terms that later ones may cite. The arguments of each are earlier ones.
#[derive(Default)]
pub struct Table {
    /// Each symbol's name and arity. The file counts them from 1.
    symbols: Vec<(String, u64)>,
    /// Each term's symbol, and where its arguments start; for an integer, its place in `integers`.
    terms: Vec<(SymbolId, u32)>,
    arguments: Vec<TermId>,
    integers: Vec<u64>,
}

impl Table {
    pub fn name(&self, symbol: SymbolId) -> &str {
        &self.symbols[symbol].0
    }

    fn is_integer(&self, symbol: SymbolId) -> bool {
        self.symbols[symbol].1 == 0 && self.name(symbol) == INTEGER
    }

    /// The name of a term's symbol, and its arguments.
    pub fn get(&self, term: TermId) -> (&str, &[TermId]) {
        let (symbol, start) = self.terms[term];
        match self.symbols[symbol] {
            (ref name, 0) => (name, &[]),
            (ref name, arity) => (name, &self.arguments[start as usize..][..arity as usize]),
        }
    }

    pub fn integer(&self, term: TermId) -> Option<u64> {
        let (symbol, place) = self.terms[term];
        self.is_integer(symbol).then(|| self.integers[place as usize])
    }
}

/// What the stream yields.
#[derive(Clone, Copy)]
pub enum Item {
    Integer(u64),
    /// Its arguments are in `Terms::yielded`.
    Term(SymbolId),
    End,
}

pub struct Terms<'a> {
    pub bits: Bits<'a>,
    pub table: Table,
    /// The arguments of the term that was yielded last, which is not in the table.
    pub yielded: Vec<TermId>,
}

impl<'a> Terms<'a> {
    pub fn open(mut bits: Bits<'a>) -> Result<Self> {
        if !bits.has(24)? || bits.take(24)?.to_be_bytes()[1..] != MAGIC {
            return Err(bits.error(
                "this is not mCRL2's binary format; if it is .aut or .fsm, give it that extension",
            ));
        }
        let version = bits.take(16)?;
        if version != VERSION {
            return Err(bits.error(format_args!(
                "this is version {version:04x} of mCRL2's binary format, and we read {VERSION:04x}; \
                 have the mCRL2 that wrote it convert it to .aut"
            )));
        }
        Ok(Self { bits, table: Table::default(), yielded: Vec::new() })
    }

    #[inline]
    pub fn next(&mut self) -> Result<Item> {
        loop {
            match self.bits.take(2)? {
                0b00 => {
                    let symbol = (self.bits.string()?, self.bits.integer()?);
                    self.table.symbols.push(symbol);
                }
                0b01 => match self.symbol()? {
                    Some(symbol) => self.store(symbol)?,
                    None => return Ok(Item::End),
                },
                0b10 => {
                    let symbol = self.symbol()?.filter(|&symbol| !self.table.is_integer(symbol));
                    let symbol =
                        symbol.ok_or_else(|| self.bits.error("expected a term's symbol"))?;
                    self.read_arguments(symbol)?;
                    return Ok(Item::Term(symbol));
                }
                _ => return self.bits.integer().map(Item::Integer),
            }
        }
    }

    fn store(&mut self, symbol: SymbolId) -> Result<()> {
        let place = if self.table.is_integer(symbol) {
            self.table.integers.push(self.bits.integer()?);
            self.table.integers.len() - 1
        } else {
            self.read_arguments(symbol)?;
            self.table.arguments.extend(&self.yielded);
            self.table.arguments.len() - self.yielded.len()
        };
        if self.table.terms.len().max(self.table.arguments.len()) > MAX_IDS {
            return Err(self.bits.error("the file has too many terms"));
        }
        self.table.terms.push((symbol, place as u32));
        Ok(())
    }

    /// Each argument takes a bit at least, so a false arity runs into the end of the file.
    #[inline]
    fn read_arguments(&mut self, symbol: SymbolId) -> Result<()> {
        self.yielded.clear();
        for _ in 0..self.table.symbols[symbol].1 {
            let argument = self.index(self.table.terms.len(), "term")?;
            self.yielded.push(TermId::new(argument));
        }
        Ok(())
    }

    /// The index 0 stands for no symbol.
    #[inline]
    fn symbol(&mut self) -> Result<Option<SymbolId>> {
        Ok(self.index(self.table.symbols.len() + 1, "symbol")?.checked_sub(1).map(SymbolId::new))
    }

    /// An index has as many bits as the present length of its table has in binary.
    #[inline]
    fn index(&mut self, length: usize, what: &str) -> Result<usize> {
        let Ok(short) = u32::try_from(length) else {
            return Err(self.bits.error(format_args!("the file has too many {what}s")));
        };
        let index = self.bits.take(u32::BITS - short.leading_zeros())? as usize;
        if index >= length {
            return Err(self
                .bits
                .error(format_args!("{what} {index} is used, but not yet defined")));
        }
        Ok(index)
    }
}
