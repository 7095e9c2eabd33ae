//! The JSON and the binary encoding. Both decode to the same types, so both are checked alike.

use std::fmt;
use std::marker::PhantomData;
use std::path::Path;

use serde::{Deserialize, Deserializer, Serialize, de};

use super::claim::Claim;
use super::metered::{Meter, Metered};
use super::{Certificate, Evidence};
use crate::error::{Error, Result};
use crate::limits::Limits;
use crate::syntax::source::{decode, open, read_bounded, too_long};

const FORMAT: u32 = 1;
/// As in PNG, the line ends reveal a transfer that has rewritten them.
const MAGIC: &[u8] = b"\x89BSC\r\n\x1a\n";
const BINCODE: bincode::config::Configuration = bincode::config::standard();

/// How a certificate is stored.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Encoding {
    /// As `schemas/certificate.schema.json` describes.
    Json,
    /// As `schemas/README.md` describes.
    Binary,
}

/// A bisimcert certificate.
#[derive(Deserialize)]
#[cfg_attr(feature = "prover", derive(schemars::JsonSchema), schemars(rename = "Certificate"))]
#[serde(deny_unknown_fields)]
struct Envelope {
    #[cfg_attr(feature = "prover", schemars(extend("const" = FORMAT)))]
    format: u32,
    claim: Claim,
    evidence: Evidence,
}

#[derive(Deserialize)]
struct Version {
    format: u32,
}

impl Certificate {
    /// Reads a file in either encoding.
    pub fn read(path: impl AsRef<Path>, limits: &Limits) -> Result<Self> {
        let name = path.as_ref().display().to_string();
        Self::read_from(&name, open(path.as_ref())?, limits)
    }

    pub(crate) fn read_from(
        name: &str,
        raw: impl std::io::Read + Send,
        limits: &Limits,
    ) -> Result<Self> {
        let stream = decode(name, raw, limits)?;
        let bytes = read_bounded(name, stream, limits.cert_bytes, "max-cert-bytes")?;
        Self::decode(&bytes, limits).map_err(|error| error.within(name))
    }

    /// Decodes either encoding. Unknown fields, repeated fields and trailing bytes are errors.
    ///
    /// The default of [`Limits::cert_bytes`] bounds the memory that the certificate takes.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self> {
        Self::decode(bytes, &Limits::default())
    }

    fn decode(bytes: &[u8], limits: &Limits) -> Result<Self> {
        let limit = limits.cert_bytes.max(Limits::default().cert_bytes);
        let meter = Meter::new(Some(limit.saturating_sub(bytes.len() as u64)));
        Self::decode_within(bytes, &meter).map_err(|error| match meter.get() {
            Some(_) => error,
            None => too_long("once decoded", limit, "max-cert-bytes"),
        })
    }

    fn decode_within(bytes: &[u8], meter: &Meter) -> Result<Self> {
        if let Some(body) = bytes.strip_prefix(MAGIC) {
            return from_binary(body, meter);
        }
        if !bytes.trim_ascii_start().starts_with(b"{") {
            return Err(Error::input(
                "not a certificate: it is neither JSON nor our binary format",
            ));
        }
        match from_json(bytes, meter) {
            Ok(Envelope { format, claim, evidence }) => {
                known_format(format).map(|()| Self { claim, evidence })
            }
            Err(error) if meter.get().is_none() => Err(malformed("certificate", error)),
            Err(error) => {
                // A later format explains any other complaint.
                serde_json::from_slice(bytes)
                    .map_or(Ok(()), |v: Version| known_format(v.format))?;
                Err(malformed("certificate", error))
            }
        }
    }

    /// The same certificate always gives the same bytes.
    pub fn to_bytes(&self, encoding: Encoding) -> Vec<u8> {
        const PLAIN: &str = "a certificate is plain data, and a vector takes any bytes";
        let claim = serde_json::to_string_pretty(&self.claim).expect(PLAIN);
        let mut bytes = Vec::new();
        match encoding {
            Encoding::Json => {
                let claim = claim.replace('\n', "\n  ");
                let head = format!("{{\n  \"format\": {FORMAT},\n  \"claim\": {claim},\n");
                bytes.extend(head.bytes().chain(*b"  \"evidence\": "));
                serde_json::to_writer(&mut bytes, &self.evidence).expect(PLAIN);
                bytes.extend(b"\n}\n");
            }
            Encoding::Binary => {
                bytes.extend(MAGIC);
                let body = (FORMAT, claim, &self.evidence);
                bytes.extend(bincode::serde::encode_to_vec(body, BINCODE).expect(PLAIN));
            }
        }
        bytes
    }

    #[cfg(feature = "prover")]
    pub(crate) fn schema() -> schemars::Schema {
        schemars::schema_for!(Envelope)
    }
}

fn from_json<'a, T: Deserialize<'a>>(bytes: &'a [u8], meter: &Meter) -> serde_json::Result<T> {
    let mut deserializer = serde_json::Deserializer::from_slice(bytes);
    let value = T::deserialize(Metered::new(&mut deserializer, meter))?;
    deserializer.end().map(|()| value)
}

fn from_binary(mut rest: &[u8], meter: &Meter) -> Result<Certificate> {
    known_format(take("format", &mut rest, PhantomData)?)?;
    let claim: &str = take("claim", &mut rest, PhantomData)?;
    let claim = from_json(claim.as_bytes(), meter).map_err(|error| malformed("claim", error))?;
    let evidence = take("evidence", &mut rest, Metered::new(PhantomData, meter))?;
    if !rest.is_empty() {
        return Err(malformed("certificate", format!("{} trailing bytes", rest.len())));
    }
    Ok(Certificate { claim, evidence })
}

fn take<'a, S: de::DeserializeSeed<'a>>(
    field: &str,
    rest: &mut &'a [u8],
    seed: S,
) -> Result<S::Value> {
    let decoded = bincode::serde::seed_decode_from_slice(seed, rest, BINCODE);
    let (value, length) = decoded.map_err(|error| match error {
        bincode::error::DecodeError::UnexpectedEnd { .. } => malformed(field, "it is cut off"),
        error => malformed(field, error),
    })?;
    *rest = &rest[length..];
    Ok(value)
}

fn known_format(format: u32) -> Result<()> {
    if format != FORMAT {
        return Err(Error::input(format!("this is format {format}; this release reads {FORMAT}")));
    }
    Ok(())
}

fn malformed(part: &str, cause: impl fmt::Display) -> Error {
    Error::input(format!("malformed {part}: {cause}"))
}

/// A string inside evidence. For a `String`, bincode allocates whatever length the input announces.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize)]
#[cfg_attr(feature = "prover", derive(schemars::JsonSchema))]
#[serde(transparent)]
pub struct Text(pub String);

impl<'de> Deserialize<'de> for Text {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        struct Visitor;
        impl de::Visitor<'_> for Visitor {
            type Value = Text;
            fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.write_str("a string")
            }
            fn visit_str<E>(self, text: &str) -> Result<Text, E> {
                Ok(Text(text.to_owned()))
            }
        }
        deserializer.deserialize_str(Visitor)
    }
}

#[cfg(test)]
mod tests {
    use super::{Certificate, Encoding, Meter};

    // The real allowance takes a gigabyte to pass, so a small one is tried from the inside.
    #[test]
    fn decoding_counts_the_memory_of_every_list_and_string() {
        let subsets = format!(
            r#"{{"subsets": {{"blocks": [], "pairs": [{}[[], []]]}}}}"#,
            "[[], []],".repeat(999)
        );
        let word = format!(r#"{{"word": ["{}"]}}"#, "a".repeat(48_000));
        for evidence in [format!(r#""equivalent": {subsets}"#), format!(r#""different": {word}"#)] {
            let json = format!(
                r#"{{"format": 1, "claim": {{"kind": "equiv", "verdict": "holds", "subjects": []}},
                    "evidence": {{"bisimulation": {{{evidence}}}}}}}"#
            );
            let certificate = Certificate::from_bytes(json.as_bytes()).unwrap();
            for bytes in [Encoding::Json, Encoding::Binary].map(|to| certificate.to_bytes(to)) {
                for (allowance, fits) in [(48_000, false), (49_000, true)] {
                    let meter = Meter::new(Some(allowance));
                    assert_eq!(Certificate::decode_within(&bytes, &meter).is_ok(), fits);
                    assert_eq!(meter.get().is_some(), fits);
                }
            }
        }
    }
}
