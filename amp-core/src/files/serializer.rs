//! Any `Serialize` value as `Json`. `serde_json::to_value` will not do: it turns infinity and NaN
//! into `null`, which here means no value, and it sorts the fields.

use serde::ser::{self, Error as _, Serialize};
use serde_json::Error;

use super::json::Json;

pub(super) fn to_json(value: &(impl Serialize + ?Sized)) -> Result<Json, Error> {
    value.serialize(ToJson)
}

struct ToJson;

macro_rules! scalars {
    ($($($method:ident: $type:ty),* => $json:expr;)*) => {$($(
        fn $method(self, value: $type) -> Result<Json, Error> { Ok($json(value)) }
    )*)*};
}

fn text(value: impl ToString) -> Json {
    Json::Text(value.to_string())
}

/// The decimal that an `f32` prints as, so that `0.1` stays `0.1`.
fn widened(value: f32) -> Json {
    Json::Number(value.to_string().parse().unwrap_or(value.into()))
}

impl ser::Serializer for ToJson {
    type Ok = Json;
    type Error = Error;
    type SerializeSeq = Items;
    type SerializeTuple = Items;
    type SerializeTupleStruct = Items;
    type SerializeTupleVariant = Items;
    type SerializeMap = Fields;
    type SerializeStruct = Fields;
    type SerializeStructVariant = Fields;

    scalars! {
        serialize_i8: i8, serialize_i16: i16, serialize_i32: i32, serialize_i64: i64, serialize_i128: i128,
        serialize_u8: u8, serialize_u16: u16, serialize_u32: u32, serialize_u64: u64, serialize_u128: u128 => Json::integer;
        serialize_bool: bool, serialize_char: char, serialize_str: &str => text;
        serialize_f32: f32 => widened;
        serialize_f64: f64 => Json::Number;
    }

    fn serialize_bytes(self, bytes: &[u8]) -> Result<Json, Error> {
        Ok(text(bytes.escape_ascii()))
    }

    fn serialize_none(self) -> Result<Json, Error> {
        Ok(Json::Null)
    }

    fn serialize_some<T: Serialize + ?Sized>(self, value: &T) -> Result<Json, Error> {
        to_json(value)
    }

    fn serialize_unit(self) -> Result<Json, Error> {
        Ok(Json::Null)
    }

    fn serialize_unit_struct(self, _: &str) -> Result<Json, Error> {
        Ok(Json::Null)
    }

    fn serialize_unit_variant(self, _: &str, _: u32, variant: &str) -> Result<Json, Error> {
        Ok(text(variant))
    }

    fn serialize_newtype_struct<T: Serialize + ?Sized>(
        self,
        _: &str,
        value: &T,
    ) -> Result<Json, Error> {
        to_json(value)
    }

    fn serialize_newtype_variant<T: Serialize + ?Sized>(
        self,
        _: &str,
        _: u32,
        _: &str,
        value: &T,
    ) -> Result<Json, Error> {
        to_json(value)
    }

    fn serialize_seq(self, _: Option<usize>) -> Result<Items, Error> {
        Ok(Items(Vec::new()))
    }

    fn serialize_tuple(self, _: usize) -> Result<Items, Error> {
        self.serialize_seq(None)
    }

    fn serialize_tuple_struct(self, _: &str, _: usize) -> Result<Items, Error> {
        self.serialize_seq(None)
    }

    fn serialize_tuple_variant(self, _: &str, _: u32, _: &str, _: usize) -> Result<Items, Error> {
        self.serialize_seq(None)
    }

    fn serialize_map(self, _: Option<usize>) -> Result<Fields, Error> {
        Ok(Fields(Vec::new()))
    }

    fn serialize_struct(self, _: &str, len: usize) -> Result<Fields, Error> {
        Ok(Fields(Vec::with_capacity(len)))
    }

    fn serialize_struct_variant(
        self,
        _: &str,
        _: u32,
        _: &str,
        len: usize,
    ) -> Result<Fields, Error> {
        Ok(Fields(Vec::with_capacity(len)))
    }
}

struct Items(Vec<Json>);
struct Fields(Vec<(String, Json)>);

macro_rules! lists {
    ($($name:ident::$method:ident),*) => {$(
        impl ser::$name for Items {
            type Ok = Json;
            type Error = Error;

            fn $method<T: Serialize + ?Sized>(&mut self, value: &T) -> Result<(), Error> {
                to_json(value).map(|value| self.0.push(value))
            }

            fn end(self) -> Result<Json, Error> { Ok(Json::List(self.0)) }
        }
    )*};
}

lists!(
    SerializeSeq::serialize_element,
    SerializeTuple::serialize_element,
    SerializeTupleStruct::serialize_field,
    SerializeTupleVariant::serialize_field
);

macro_rules! structs {
    ($($name:ident),*) => {$(
        impl ser::$name for Fields {
            type Ok = Json;
            type Error = Error;

            fn serialize_field<T: Serialize + ?Sized>(&mut self, name: &str, value: &T) -> Result<(), Error> {
                to_json(value).map(|value| self.0.push((name.to_owned(), value)))
            }

            fn end(self) -> Result<Json, Error> { Ok(Json::from_fields(self.0)) }
        }
    )*};
}

structs!(SerializeStruct, SerializeStructVariant);

impl ser::SerializeMap for Fields {
    type Ok = Json;
    type Error = Error;

    fn serialize_key<T: Serialize + ?Sized>(&mut self, key: &T) -> Result<(), Error> {
        let key = match to_json(key)? {
            Json::Text(key) => key,
            Json::Number(key) => key.to_string(),
            _ => return Err(Error::custom("the key of a map must be text or a number")),
        };
        self.0.push((key, Json::Null));
        Ok(())
    }

    fn serialize_value<T: Serialize + ?Sized>(&mut self, value: &T) -> Result<(), Error> {
        let (_, place) = (self.0.last_mut()).ok_or_else(|| Error::custom("a value has no key"))?;
        to_json(value).map(|value| *place = value)
    }

    fn end(self) -> Result<Json, Error> {
        Ok(Json::from_fields(self.0))
    }
}
