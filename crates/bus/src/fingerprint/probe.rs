//! A deserializer that leads a type to one place in its layout, and reports what the type asks for there.

use std::any::type_name;
use std::fmt::Display;

use serde::de::value::StrDeserializer;
use serde::de::{self, DeserializeSeed, Deserializer, EnumAccess, MapAccess, SeqAccess, VariantAccess, Visitor};

type Names = &'static [&'static str];

/// Stands in for any text. Dates and times accept it too.
const ANY_TEXT: &str = "2000-01-01T00:00:00+00:00";

/// One place in a layout.
#[derive(Debug)]
pub(super) struct Place {
    pub shape: String,
    /// How many places lie directly within it.
    pub parts: usize,
    /// A variant has none.
    pub rust_type: Option<&'static str>,
}

#[derive(Debug, thiserror::Error)]
pub(super) enum Stop {
    #[error("{}", .0.shape)]
    At(Place),
    #[error("{0}")]
    Refused(String),
}

impl de::Error for Stop {
    fn custom<T: Display>(reason: T) -> Self {
        Self::Refused(reason.to_string())
    }
}

/// Has the parts to enter, from the outside in. With none it makes up a value, for what only lies on the way.
#[derive(Clone, Copy)]
pub(super) struct Probe<'a>(Option<&'a [usize]>);

const FILLER: Probe = Probe(None);

impl<'a> Probe<'a> {
    pub fn along(path: &'a [usize]) -> Self {
        Self(Some(path))
    }

    /// Stops if this is the place, and otherwise goes on into one of its parts.
    fn enter(self, shape: &dyn Display, parts: usize, rust_type: Option<&'static str>) -> Result<Parts<'a>, Stop> {
        match self.0 {
            Some([]) => Err(Stop::At(Place { shape: shape.to_string(), parts, rust_type })),
            Some([wanted, rest @ ..]) => Ok(Parts { next: 0, count: parts, wanted: *wanted, inner: Self::along(rest) }),
            None => Ok(Parts { next: 0, count: parts, wanted: 0, inner: FILLER }),
        }
    }

    fn value<T>(self, shape: &dyn Display, parts: usize) -> Result<Parts<'a>, Stop> {
        self.enter(shape, parts, Some(type_name::<T>()))
    }

    /// The number of parts of a list or a map, of which a made-up one has none.
    fn unless_filler(self, parts: usize) -> usize {
        if self.0.is_some() { parts } else { 0 }
    }
}

/// The parts of a tuple or a list, or a map's key and value.
struct Parts<'a> {
    next: usize,
    count: usize,
    wanted: usize,
    inner: Probe<'a>,
}

impl Parts<'_> {
    /// A struct is given the one field by its name, so that no other needs a value which it would accept.
    fn fields<'de, V: Visitor<'de>>(self, names: Names, visitor: V) -> Result<V::Value, Stop> {
        match self.inner.0 {
            Some(_) => visitor.visit_map(Named(Some(names[self.wanted]), self.inner)),
            None => visitor.visit_seq(self),
        }
    }
}

impl<'de> SeqAccess<'de> for Parts<'_> {
    type Error = Stop;

    fn next_element_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<Option<S::Value>, Stop> {
        let probe = if self.next == self.wanted { self.inner } else { FILLER };
        self.next += 1;
        (self.next <= self.count).then(|| seed.deserialize(probe)).transpose()
    }
}

impl<'de> MapAccess<'de> for Parts<'_> {
    type Error = Stop;

    fn next_key_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<Option<S::Value>, Stop> {
        self.next_element_seed(seed)
    }

    fn next_value_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<S::Value, Stop> {
        seed.deserialize(self.inner)
    }
}

/// A field or a variant, by its name.
struct Named<'a>(Option<&'static str>, Probe<'a>);

impl<'de> MapAccess<'de> for Named<'_> {
    type Error = Stop;

    fn next_key_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<Option<S::Value>, Stop> {
        self.0.take().map(|name| seed.deserialize(StrDeserializer::new(name))).transpose()
    }

    fn next_value_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<S::Value, Stop> {
        seed.deserialize(self.1)
    }
}

impl<'de, 'a> EnumAccess<'de> for Named<'a> {
    type Error = Stop;
    type Variant = Probe<'a>;

    fn variant_seed<S: DeserializeSeed<'de>>(self, seed: S) -> Result<(S::Value, Probe<'a>), Stop> {
        Ok((seed.deserialize(StrDeserializer::new(self.0.unwrap_or_default()))?, self.1))
    }
}

impl<'de> VariantAccess<'de> for Probe<'_> {
    type Error = Stop;

    fn unit_variant(self) -> Result<(), Stop> {
        self.enter(&"unit", 0, None).map(drop)
    }

    fn newtype_variant_seed<S: DeserializeSeed<'de>>(self, seed: S) -> Result<S::Value, Stop> {
        seed.deserialize(self)
    }

    fn tuple_variant<V: Visitor<'de>>(self, length: usize, visitor: V) -> Result<V::Value, Stop> {
        visitor.visit_seq(self.enter(&"tuple", length, None)?)
    }

    fn struct_variant<V: Visitor<'de>>(self, names: Names, visitor: V) -> Result<V::Value, Stop> {
        self.enter(&format_args!("{names:?}"), names.len(), None)?.fields(names, visitor)
    }
}

macro_rules! leaves {
    ($($method:ident => $visit:ident($($value:expr)?),)*) => {$(
        fn $method<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Stop> {
            self.enter(&stringify!($visit), 0, None)?;
            visitor.$visit($($value)?)
        }
    )*};
}

impl<'de> Deserializer<'de> for Probe<'_> {
    type Error = Stop;

    leaves! {
        deserialize_bool => visit_bool(false),
        deserialize_i8 => visit_i8(1),
        deserialize_i16 => visit_i16(1),
        deserialize_i32 => visit_i32(1),
        deserialize_i64 => visit_i64(1),
        deserialize_i128 => visit_i128(1),
        deserialize_u8 => visit_u8(1),
        deserialize_u16 => visit_u16(1),
        deserialize_u32 => visit_u32(1),
        deserialize_u64 => visit_u64(1),
        deserialize_u128 => visit_u128(1),
        deserialize_f32 => visit_f32(1.0),
        deserialize_f64 => visit_f64(1.0),
        deserialize_char => visit_char('a'),
        deserialize_str => visit_str(ANY_TEXT),
        deserialize_string => visit_str(ANY_TEXT),
        deserialize_bytes => visit_bytes(&[]),
        deserialize_byte_buf => visit_bytes(&[]),
        deserialize_unit => visit_unit(),
    }

    serde::forward_to_deserialize_any!(identifier ignored_any);

    fn deserialize_any<V: Visitor<'de>>(self, _: V) -> Result<V::Value, Stop> {
        Err(Stop::Refused(format!("{} has no fixed layout", type_name::<V::Value>())))
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Stop> {
        let inner = self.value::<V::Value>(&"option", 1)?.inner;
        if inner.0.is_some() { visitor.visit_some(inner) } else { visitor.visit_none() }
    }

    fn deserialize_unit_struct<V: Visitor<'de>>(self, name: &'static str, visitor: V) -> Result<V::Value, Stop> {
        self.value::<V::Value>(&name, 0)?;
        visitor.visit_unit()
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(self, name: &'static str, visitor: V) -> Result<V::Value, Stop> {
        visitor.visit_newtype_struct(self.value::<V::Value>(&name, 1)?.inner)
    }

    fn deserialize_seq<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Stop> {
        visitor.visit_seq(self.value::<V::Value>(&"list", self.unless_filler(1))?)
    }

    fn deserialize_tuple<V: Visitor<'de>>(self, length: usize, visitor: V) -> Result<V::Value, Stop> {
        self.deserialize_tuple_struct("tuple", length, visitor)
    }

    fn deserialize_tuple_struct<V: Visitor<'de>>(
        self,
        name: &'static str,
        length: usize,
        visitor: V,
    ) -> Result<V::Value, Stop> {
        visitor.visit_seq(self.value::<V::Value>(&name, length)?)
    }

    fn deserialize_map<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Stop> {
        visitor.visit_map(self.value::<V::Value>(&"map", self.unless_filler(2))?)
    }

    fn deserialize_struct<V: Visitor<'de>>(
        self,
        name: &'static str,
        names: Names,
        visitor: V,
    ) -> Result<V::Value, Stop> {
        self.value::<V::Value>(&format_args!("{name}{names:?}"), names.len())?.fields(names, visitor)
    }

    fn deserialize_enum<V: Visitor<'de>>(self, name: &'static str, names: Names, visitor: V) -> Result<V::Value, Stop> {
        let parts = self.value::<V::Value>(&format_args!("enum {name}{names:?}"), names.len())?;
        let name = names.get(parts.wanted).ok_or_else(|| Stop::Refused(format!("{name} has no variants")))?;
        visitor.visit_enum(Named(Some(name), parts.inner))
    }

    fn is_human_readable(&self) -> bool {
        false
    }
}
