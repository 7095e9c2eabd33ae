//! Counts the memory that decoding takes. Two bytes of input can stand for two empty vectors.
//!
//! One wrapper plays each of serde's roles, so that it sees every list and string at any depth.

use std::cell::Cell;
use std::fmt;

use serde::de::{
    self, DeserializeSeed, Deserializer, EnumAccess, MapAccess, SeqAccess, VariantAccess, Visitor,
};

/// What the allocator keeps beside a block.
const OVERHEAD: usize = 16;

/// The bytes that are left. It is `None` once they have run out.
pub type Meter = Cell<Option<u64>>;

pub struct Metered<'m, T> {
    inner: T,
    meter: &'m Meter,
    /// Whether the items are fields, which lie within a value that is counted already.
    are_fields: bool,
    is_empty: bool,
}

impl<'m, T> Metered<'m, T> {
    pub fn new(inner: T, meter: &'m Meter) -> Self {
        Self { inner, meter, are_fields: false, is_empty: true }
    }

    fn fields(inner: T, meter: &'m Meter) -> Self {
        Self { are_fields: true, ..Self::new(inner, meter) }
    }

    fn spend<E: de::Error>(&self, bytes: usize) -> Result<(), E> {
        self.meter.set(self.meter.get().and_then(|left| left.checked_sub(bytes as u64)));
        self.meter.get().map(drop).ok_or_else(|| E::custom("too large"))
    }

    /// A vector makes room for four items at first.
    fn count<Item, E: de::Error>(&mut self, item: Option<Item>) -> Result<Option<Item>, E> {
        if item.is_some() && !self.are_fields {
            let is_first = std::mem::take(&mut self.is_empty);
            self.spend(if is_first {
                OVERHEAD + 4 * size_of::<Item>()
            } else {
                size_of::<Item>()
            })?;
        }
        Ok(item)
    }
}

impl<'de, T: DeserializeSeed<'de>> DeserializeSeed<'de> for Metered<'_, T> {
    type Value = T::Value;
    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<T::Value, D::Error> {
        self.inner.deserialize(Metered::new(deserializer, self.meter))
    }
}

/// Passes each method on, with its visitor wrapped.
macro_rules! pass_on {
    ($wrap:ident: $($method:ident($($argument:ident: $type:ty),*))+) => {$(
        fn $method<V: Visitor<'de>>(self, $($argument: $type,)* visitor: V) -> Result<V::Value, T::Error> {
            self.inner.$method($($argument,)* Metered::$wrap(visitor, self.meter))
        }
    )+};
}

type Name = &'static str;

impl<'de, T: Deserializer<'de>> Deserializer<'de> for Metered<'_, T> {
    type Error = T::Error;
    pass_on! { new:
        deserialize_any() deserialize_ignored_any() deserialize_identifier() deserialize_unit()
        deserialize_bool() deserialize_char() deserialize_f32() deserialize_f64()
        deserialize_i8() deserialize_i16() deserialize_i32() deserialize_i64()
        deserialize_u8() deserialize_u16() deserialize_u32() deserialize_u64()
        deserialize_str() deserialize_string() deserialize_bytes() deserialize_byte_buf()
        deserialize_option() deserialize_seq() deserialize_map()
        deserialize_unit_struct(name: Name) deserialize_newtype_struct(name: Name)
        deserialize_enum(name: Name, variants: &'static [Name])
    }
    pass_on! { fields:
        deserialize_tuple(length: usize) deserialize_tuple_struct(name: Name, length: usize)
        deserialize_struct(name: Name, fields: &'static [Name])
    }
}

/// Passes on each value that takes no memory of its own.
macro_rules! scalars {
    ($($method:ident($($value:ident: $type:ty)?))+) => {$(
        fn $method<E: de::Error>(self, $($value: $type)?) -> Result<T::Value, E> {
            self.inner.$method($($value)?)
        }
    )+};
}

impl<'de, T: Visitor<'de>> Visitor<'de> for Metered<'_, T> {
    type Value = T::Value;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.inner.expecting(f)
    }

    scalars! {
        visit_none() visit_unit() visit_bool(value: bool) visit_i64(value: i64) visit_u64(value: u64)
        visit_f64(value: f64)
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<T::Value, E> {
        // The name of a field or of a variant is not kept.
        self.spend(if size_of::<T::Value>() < size_of::<String>() {
            0
        } else {
            OVERHEAD + text.len()
        })?;
        self.inner.visit_str(text)
    }

    fn visit_some<D: Deserializer<'de>>(self, inner: D) -> Result<T::Value, D::Error> {
        self.inner.visit_some(Metered::new(inner, self.meter))
    }

    fn visit_newtype_struct<D: Deserializer<'de>>(self, inner: D) -> Result<T::Value, D::Error> {
        self.inner.visit_newtype_struct(Metered::new(inner, self.meter))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, inner: A) -> Result<T::Value, A::Error> {
        self.inner
            .visit_seq(Metered { are_fields: self.are_fields, ..Metered::new(inner, self.meter) })
    }

    fn visit_map<A: MapAccess<'de>>(self, inner: A) -> Result<T::Value, A::Error> {
        self.inner
            .visit_map(Metered { are_fields: self.are_fields, ..Metered::new(inner, self.meter) })
    }

    fn visit_enum<A: EnumAccess<'de>>(self, inner: A) -> Result<T::Value, A::Error> {
        self.inner.visit_enum(Metered::new(inner, self.meter))
    }
}

impl<'de, T: SeqAccess<'de>> SeqAccess<'de> for Metered<'_, T> {
    type Error = T::Error;

    fn next_element_seed<S: DeserializeSeed<'de>>(
        &mut self,
        seed: S,
    ) -> Result<Option<S::Value>, T::Error> {
        let item = self.inner.next_element_seed(Metered::new(seed, self.meter))?;
        self.count(item)
    }

    fn size_hint(&self) -> Option<usize> {
        self.inner.size_hint()
    }
}

impl<'de, T: MapAccess<'de>> MapAccess<'de> for Metered<'_, T> {
    type Error = T::Error;

    fn next_key_seed<S: DeserializeSeed<'de>>(
        &mut self,
        seed: S,
    ) -> Result<Option<S::Value>, T::Error> {
        let key = self.inner.next_key_seed(Metered::new(seed, self.meter))?;
        self.count(key)
    }

    fn next_value_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<S::Value, T::Error> {
        self.spend(if self.are_fields { 0 } else { 4 * size_of::<S::Value>() })?;
        self.inner.next_value_seed(Metered::new(seed, self.meter))
    }
}

impl<'de, 'm, T: EnumAccess<'de>> EnumAccess<'de> for Metered<'m, T> {
    type Error = T::Error;
    type Variant = Metered<'m, T::Variant>;

    fn variant_seed<S: DeserializeSeed<'de>>(
        self,
        seed: S,
    ) -> Result<(S::Value, Self::Variant), T::Error> {
        let (name, variant) = self.inner.variant_seed(seed)?;
        Ok((name, Metered::new(variant, self.meter)))
    }
}

impl<'de, T: VariantAccess<'de>> VariantAccess<'de> for Metered<'_, T> {
    type Error = T::Error;

    fn unit_variant(self) -> Result<(), T::Error> {
        self.inner.unit_variant()
    }

    fn newtype_variant_seed<S: DeserializeSeed<'de>>(self, seed: S) -> Result<S::Value, T::Error> {
        self.inner.newtype_variant_seed(Metered::new(seed, self.meter))
    }

    pass_on! { fields: tuple_variant(length: usize) struct_variant(fields: &'static [Name]) }
}
