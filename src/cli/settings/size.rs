//! Sizes as people write them.

use std::fmt;
use std::str::FromStr;

use bytesize::ByteSize;
use serde::{Deserialize, Deserializer, de};

/// A number of bytes, written as `500MB`, `1.5 GiB` or `4096`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(in crate::cli) struct Size(pub u64);

impl FromStr for Size {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let unit = if text.contains(char::is_alphabetic) { "" } else { "B" };
        let size = format!("{}{unit}", text.trim().trim_start_matches('+')).parse::<ByteSize>();
        let bytes = size.ok().map(|size| size.as_u64()).filter(|bytes| *bytes > 0);
        bytes.map(Self).ok_or_else(|| format!("`{text}` is not a size such as 500MB or 2GiB"))
    }
}

impl fmt::Display for Size {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(&crate::read::size_in_words(self.0))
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
        let sizes =
            ["4096", "500MB", "1.5 GiB", "2g", "64mib", " +2.5 "].map(|text| text.parse::<Size>().unwrap().0);
        assert_eq!(sizes, [4096, 500_000_000, 1_610_612_736, 2_000_000_000, 67_108_864, 2]);
        assert!(["", "0", "-1MB", "MB", "5 pages", "inf"].iter().all(|text| text.parse::<Size>().is_err()));
    }

    #[test]
    fn sizes_are_shown_as_they_were_written() {
        let shown = [1 << 30, 500_000_000, 1234, 12_345_678].map(|bytes| Size(bytes).to_string());
        assert_eq!(shown, ["1 GiB", "500 MB", "1.2 kB", "12.3 MB"]);
    }
}
