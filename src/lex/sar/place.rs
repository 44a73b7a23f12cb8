//! Where a device is held against the phantom.

use serde::{Deserialize, Serialize};

use crate::lex::pattern::patterns;

patterns! {
    HEAD = r"\bhead\b|cheek|\btilt|\bear\b|(?:left|right)~(?:hand~)?touch";
    FACE = r"face~up|front~(?:of|to)~(?:face|mouth)|(?:held|hold|next)~to~(?:face|mouth)|^face$";
    WORN = r"\bworn|bodyworn";
    BODY = r"\bbody\b|\btrunk|\btorso";
    HOTSPOT = r"hot~spot|wireless~router";
    LIMB = r"extremit|\blimbs?\b|phablet|product~specific|\bwrist|\bhands?~(?:sar|exposure|$)|specific~10";
    SIDE = r"\b(?:left|right|front|back|rear|top|bottom|cheek|touch|tilt|edge ?\d)";
}

/// The exposure conditions that a text names.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Conditions(u8);

impl Conditions {
    const HEAD: u8 = 1;
    const FACE: u8 = 2;
    const WORN: u8 = 4;
    const HOTSPOT: u8 = 8;
    const LIMB: u8 = 16;
    pub const LIMBS: Self = Self(Self::LIMB);

    /// From a text in lower case.
    pub fn read(text: &str) -> Self {
        let named = [
            (&HEAD, Self::HEAD),
            (&FACE, Self::FACE),
            (&WORN, Self::WORN),
            (&HOTSPOT, Self::HOTSPOT),
            (&LIMB, Self::LIMB),
        ];
        let bits =
            named.iter().filter(|(pattern, _)| pattern.is_match(text)).fold(0, |all, (_, bit)| all | bit);
        let is_body = BODY.is_match(text);
        // `Limb-worn` is not on the trunk, and `Body` alone is either way of testing the trunk.
        if bits == Self::LIMB | Self::WORN && !is_body {
            return Self::LIMBS;
        }
        let trunk = Self::WORN | Self::HOTSPOT;
        Self(if is_body && bits & trunk == 0 { bits | trunk } else { bits })
    }

    pub fn is_known(self) -> bool {
        self.0 != 0
    }

    pub fn or(self, other: Self) -> Self {
        if self.is_known() { self } else { other }
    }

    /// With a wider label deciding what this one leaves open: a flat phantom is called `Body` for limbs too.
    pub fn narrowed(self, wider: Self) -> Self {
        let is_open = self.0 == Self::WORN | Self::HOTSPOT
            && [Self::WORN, Self::HOTSPOT, Self::LIMB].contains(&wider.0);
        if is_open { wider } else { self.or(wider) }
    }

    pub fn is_limb(self) -> bool {
        self.0 == Self::LIMB
    }

    pub fn excludes_limb(self) -> bool {
        self.is_known() && self.0 & Self::LIMB == 0
    }

    /// Whether both may be the same. A radio in front of the face exposes the head.
    pub fn fits(self, other: Self) -> bool {
        let widened = |bits: u8| if bits & Self::FACE == 0 { bits } else { bits | Self::HEAD };
        !self.is_known() || !other.is_known() || widened(self.0) & widened(other.0) != 0
    }

    /// Empty if it is not one condition.
    pub fn name(self) -> &'static str {
        match self.0 {
            Self::HEAD => "Head",
            Self::FACE => "Face",
            Self::WORN => "Body-worn",
            Self::HOTSPOT => "Hotspot",
            Self::LIMB => "Limbs",
            bits if bits == Self::WORN | Self::HOTSPOT => "Body",
            _ => "",
        }
    }
}

/// The side of a device in one spelling, from a text in lower case: `Rear Face` and `Back side` are `back`.
pub fn position(text: &str) -> String {
    let mut words: Vec<_> = SIDE.find_iter(text).map(|word| word.as_str()).collect();
    let is_head = words.iter().any(|word| matches!(*word, "left" | "right"));
    words.retain(|word| is_head || *word != "touch");
    for word in &mut words {
        *word = match *word {
            "rear" => "back",
            "touch" => "cheek",
            other => other,
        };
    }
    words.sort_by_key(|word| matches!(*word, "cheek" | "tilt"));
    words.dedup();
    words.join(" ")
}
