//! Sizes as people write them.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Deserializer, de};

/// A number of bytes, written as `500MB`, `1.5 GiB` or `4096`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(in crate::cli) struct Size(pub u64);

/// Largest first.
const UNITS: [(&str, u64); 7] = [
    ("GiB", 1 << 30),
    ("GB", 1_000_000_000),
    ("MiB", 1 << 20),
    ("MB", 1_000_000),
    ("KiB", 1 << 10),
    ("kB", 1000),
    ("B", 1),
];

impl FromStr for Size {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let (number, unit) = text.split_at(text.find(char::is_alphabetic).unwrap_or(text.len()));
        let unit = unit.trim().to_lowercase();
        let is_named = |name: &str| [unit.clone(), format!("{unit}b")].contains(&name.to_lowercase());
        let factor = UNITS.iter().find(|(name, _)| is_named(name)).map(|(_, factor)| *factor as f64);
        let bytes = number.trim().parse::<f64>().ok().zip(factor).map(|(number, factor)| number * factor);
        let bytes = bytes.filter(|bytes| *bytes >= 1.0);
        bytes
            .map(|bytes| Self(bytes as u64))
            .ok_or_else(|| format!("`{text}` is not a size such as 500MB or 2GiB"))
    }
}

impl fmt::Display for Size {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let exact =
            UNITS.iter().find(|(_, factor)| self.0.is_multiple_of(*factor) && self.0 / factor < 10_000);
        match exact {
            Some((name, factor)) => write!(formatter, "{} {name}", self.0 / factor),
            None if self.0 < 1_000_000 => write!(formatter, "{:.1} kB", self.0 as f64 / 1e3),
            None => write!(formatter, "{:.1} MB", self.0 as f64 / 1e6),
        }
    }
}

impl<'de> Deserialize<'de> for Size {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        match toml::Value::deserialize(deserializer)? {
            toml::Value::String(text) => text.parse(),
            number => number.to_string().parse(),
        }
        .map_err(de::Error::custom)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sizes_are_read_in_decimal_and_binary_units() {
        let sizes = ["4096", "500MB", "1.5 GiB", "2g", "64mib"].map(|text| text.parse::<Size>().unwrap().0);
        assert_eq!(sizes, [4096, 500_000_000, 1_610_612_736, 2_000_000_000, 67_108_864]);
        assert!(["", "0", "-1MB", "MB", "5 pages", "inf"].iter().all(|text| text.parse::<Size>().is_err()));
    }

    #[test]
    fn sizes_are_shown_as_they_were_written() {
        let shown = [1 << 30, 500_000_000, 1234, 12_345_678].map(|bytes| Size(bytes).to_string());
        assert_eq!(shown, ["1 GiB", "500 MB", "1234 B", "12.3 MB"]);
    }
}
