//! A JSON value that keeps the order of its keys, and their repeats.

use std::fmt;
use std::path::Path;

use serde::de::{Deserialize, Deserializer, MapAccess, SeqAccess, Visitor};
use serde::ser::{Serialize, Serializer};

use crate::{Error, Result};

/// The key that says which of our formats a document is in. No symbol can have this name.
pub(crate) const FORMAT_KEY: &str = "$format";
const VERSION: u32 = 1;
/// With its feature `arbitrary_precision`, serde_json hands on a number as a map with this one key.
const NUMBER_KEY: &str = "$serde_json::private::Number";

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Json {
    Null,
    Number(f64),
    Text(String),
    List(Vec<Json>),
    Map(Vec<(String, Json)>),
}

impl Json {
    pub fn read(path: &Path) -> Result<Json> {
        let text = super::input::text_of(path)?;
        serde_json::from_str(&text).map_err(|error| Error::Format {
            path: path.to_owned(),
            line: Some(error.line()),
            cause: format!("this is not JSON: {error}"),
        })
    }

    /// A document in one of our formats.
    pub fn document(format: &str, fields: impl IntoIterator<Item = (String, Json)>) -> Json {
        Json::Map(
            [(
                FORMAT_KEY.to_owned(),
                Json::Text(format!("amp {format} {VERSION}")),
            )]
            .into_iter()
            .chain(fields)
            .collect(),
        )
    }

    /// Refuses a document that says it is in another format, or a later version.
    pub fn check_format(&self, format: &str) -> Result<(), String> {
        let expected = format!("amp {format} {VERSION}");
        match self.get(FORMAT_KEY).map(Json::text) {
            Some(found) if found != Some(&expected) => Err(format!(
                "its format is \"{}\", and this release reads \"{expected}\" here",
                found.unwrap_or("?")
            )),
            _ => Ok(()),
        }
    }

    pub fn map<const N: usize>(fields: [(&str, Json); N]) -> Json {
        Json::Map(fields.map(|(key, value)| (key.to_owned(), value)).into())
    }

    /// An integer too long for a float can only be a label, and keeps its digits.
    pub fn integer(digits: impl TryInto<i64> + ToString + Copy) -> Json {
        match digits.try_into() {
            Ok(value) if value.unsigned_abs() < 1 << 53 => Json::Number(value as f64),
            _ => Json::Text(digits.to_string()),
        }
    }

    /// A map, or the number that serde_json passes as one.
    pub fn from_fields(fields: Vec<(String, Json)>) -> Json {
        match &fields[..] {
            [(key, Json::Text(digits))] if key == NUMBER_KEY => {
                match (digits.parse::<i128>(), digits.parse::<f64>()) {
                    (Ok(integer), _) => Json::integer(integer),
                    (_, Ok(number)) if number.is_finite() => Json::Number(number),
                    _ => Json::Text(digits.clone()),
                }
            }
            _ => Json::Map(fields),
        }
    }

    pub fn get(&self, key: &str) -> Option<&Json> {
        self.fields()
            .iter()
            .find(|(known, _)| known == key)
            .map(|(_, value)| value)
    }

    pub fn fields(&self) -> &[(String, Json)] {
        if let Json::Map(fields) = self {
            fields
        } else {
            &[]
        }
    }

    pub fn items(&self) -> &[Json] {
        if let Json::List(items) = self {
            items
        } else {
            &[]
        }
    }

    pub fn text(&self) -> Option<&str> {
        if let Json::Text(text) = self {
            Some(text)
        } else {
            None
        }
    }

    pub fn number(&self) -> Option<f64> {
        match self {
            Json::Number(number) => Some(*number),
            _ => self.text()?.parse().ok(),
        }
    }
}

impl From<&str> for Json {
    fn from(text: &str) -> Self {
        Json::Text(text.to_owned())
    }
}

impl Serialize for Json {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Json::Null => serializer.serialize_unit(),
            Json::Number(number) if number.is_finite() => serializer.serialize_f64(*number),
            // JSON has no infinity.
            Json::Number(number) => serializer.collect_str(number),
            Json::Text(text) => serializer.serialize_str(text),
            Json::List(items) => serializer.collect_seq(items),
            Json::Map(fields) => {
                serializer.collect_map(fields.iter().map(|(key, value)| (key, value)))
            }
        }
    }
}

impl<'de> Deserialize<'de> for Json {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(AnyValue)
    }
}

struct AnyValue;

impl<'de> Visitor<'de> for AnyValue {
    type Value = Json;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a number, text, list or map")
    }

    fn visit_unit<E>(self) -> Result<Json, E> {
        Ok(Json::Null)
    }

    fn visit_none<E>(self) -> Result<Json, E> {
        Ok(Json::Null)
    }

    fn visit_bool<E>(self, value: bool) -> Result<Json, E> {
        Ok(Json::Text(value.to_string()))
    }

    fn visit_i64<E>(self, value: i64) -> Result<Json, E> {
        Ok(Json::integer(value))
    }

    fn visit_u64<E>(self, value: u64) -> Result<Json, E> {
        Ok(Json::integer(value))
    }

    fn visit_i128<E>(self, value: i128) -> Result<Json, E> {
        Ok(Json::integer(value))
    }

    fn visit_u128<E>(self, value: u128) -> Result<Json, E> {
        Ok(Json::integer(value))
    }

    fn visit_f64<E>(self, value: f64) -> Result<Json, E> {
        Ok(Json::Number(value))
    }

    fn visit_str<E>(self, value: &str) -> Result<Json, E> {
        Ok(value.into())
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<Json, A::Error> {
        std::iter::from_fn(|| items.next_element().transpose())
            .collect::<Result<_, _>>()
            .map(Json::List)
    }

    fn visit_map<A: MapAccess<'de>>(self, mut fields: A) -> Result<Json, A::Error> {
        std::iter::from_fn(|| fields.next_entry().transpose())
            .collect::<Result<_, _>>()
            .map(Json::from_fields)
    }
}
