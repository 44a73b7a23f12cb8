//! The band that a row, a heading or a summary names.

use serde::{Deserialize, Serialize};

use crate::lex::pattern::patterns;
use crate::lex::radio::named_band;
use crate::quantity::Interval;
use crate::standards::bands::{ISM_2400, UNII, WIFI_5000, WIFI_6000};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Family {
    Gsm,
    Umts,
    Cdma,
    Lte,
    Nr,
    /// Any of the five above.
    Cellular,
    WiFi,
    Bluetooth,
    Nfc,
}

patterns! {
    GSM = r"gsm|gprs|\bdcs|\bpcs~1900";
    UMTS = r"w~cdma|umts|\brmc|hs[du]?pa|utra\b";
    CDMA = r"cdma|ev~do";
    LTE = r"\blte|e~utra";
    NR = r"\bnr\b|\bnr~n|fr1|5g~nr|\bn\d{1,2}(?:\b|_)";
    CELLULAR = r"wwan|licensed|cellular|[23]g ?/ ?[34]g|\b(?:pc[ebft]|tn[ebft]|cbe)\b";
    WIFI = r"wlan|wi~fi|802\.11|\bu?~nii|\bdts\b|\b6[xc]d\b";
    BLUETOOTH = r"bluetooth|\bbt\b|\bble\b|\bdss\b|\b[23]?dh[135]\b";
    NFC = r"\bnfc\b";
    NUMBERS = r"(?:band|\bb|\bn|nr ?n|fdd|tdd|gsm|gprs|edge|pcs|dcs|cdma|umts|lte|\bbc)[ _-]?((?:[bn]?\d+|[ivx]+)(?: ?[/&,] ?[bn]?(?:\d+|[ivx]+))*)(?:\b|_)";
    GIGAHERTZ = r"([256](?:[.,]\d)?)\d* ?g(?:hz|\b|w)";
    SUB_BAND = r"nii~(?:band~)?(1|2~a|2~c|3)\b";
    MEGAHERTZ = r"(\d{2,4}(?:\.\d+)?) ?(?:mhz)? ?(?:-|\x7e|to) ?(\d{2,4}(?:\.\d+)?) ?mhz";
}

/// UMTS bands by their Roman numerals and by their frequencies.
#[rustfmt::skip]
const UMTS_BANDS: &[(&str, u32)] = &[
    ("i", 1), ("ii", 2), ("iv", 4), ("v", 5), ("viii", 8),
    ("2100", 1), ("1900", 2), ("1700", 4), ("1750", 4), ("850", 5), ("835", 5), ("900", 8),
];

/// Every part may be missing.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct Band {
    pub family: Option<Family>,
    /// Several, as in `LTE Band 25/2`.
    pub numbers: Vec<u32>,
    /// In MHz.
    pub range: Option<Interval>,
}

impl Band {
    /// From a text in lower case.
    pub fn read(text: &str) -> Self {
        use Family::*;
        let families = [
            (&LTE, Lte),
            (&GSM, Gsm),
            (&UMTS, Umts),
            (&CDMA, Cdma),
            (&BLUETOOTH, Bluetooth),
            (&WIFI, WiFi),
            (&NR, Nr),
            (&NFC, Nfc),
            (&CELLULAR, Cellular),
        ];
        let family = families.iter().find(|(pattern, _)| pattern.is_match(text)).map(|(_, family)| *family);
        let number = |word: &str| {
            let word = word.trim().trim_start_matches(['b', 'n']);
            let is_named = family == Some(Umts) || word.starts_with(['i', 'v']);
            let named = UMTS_BANDS.iter().find(|(name, _)| is_named && *name == word);
            named.map(|(_, number)| *number).or(word.parse().ok())
        };
        let lists = NUMBERS.captures_iter(text).filter_map(|found| found.get(1));
        let numbers = lists.flat_map(|list| list.as_str().split(['/', '&', ','])).filter_map(number);
        let is_numbered = !matches!(family, Some(WiFi | Bluetooth | Nfc));
        Self { family, numbers: numbers.filter(|_| is_numbered).collect(), range: range(text, family) }
    }

    pub fn is_known(&self) -> bool {
        self.family.is_some() || !self.numbers.is_empty() || self.range.is_some()
    }

    /// `LTE 25/2`, for a band that is named only within a sentence.
    pub fn in_words(&self) -> String {
        let family = self.family.map_or("", |family| match family {
            Family::Gsm => "GSM",
            Family::Umts => "UMTS",
            Family::Cdma => "CDMA",
            Family::Lte => "LTE",
            Family::Nr => "NR",
            Family::Cellular => "WWAN",
            Family::WiFi => "Wi-Fi",
            Family::Bluetooth => "Bluetooth",
            Family::Nfc => "NFC",
        });
        let numbers: Vec<_> = self.numbers.iter().map(u32::to_string).collect();
        let range = self
            .range
            .filter(|_| numbers.is_empty())
            .map(|range| format!("{} to {} MHz", range.low, range.high));
        format!("{family} {}", range.unwrap_or_else(|| numbers.join("/"))).trim().to_owned()
    }

    /// With what it lacks taken from a wider label, unless that names another technology.
    pub fn within(mut self, wider: &Self) -> Self {
        if self.family.is_none() || self.has_family_of(wider) {
            self.family = self.family.filter(|own| *own != Family::Cellular).or(wider.family).or(self.family);
            // `NII` beside `5.8 GHz WLAN` is the narrower of the two.
            let width = |range: &Interval| range.high - range.low;
            self.range = self
                .range
                .into_iter()
                .chain(wider.range.filter(|wider| self.range.is_none_or(|own| own.meets(*wider))))
                .min_by(|a, b| width(a).total_cmp(&width(b)));
            if self.numbers.is_empty() {
                self.numbers.clone_from(&wider.numbers);
            }
        }
        self
    }

    fn has_family_of(&self, other: &Self) -> bool {
        use Family::*;
        match (self.family, other.family) {
            (Some(Cellular), Some(own)) | (Some(own), Some(Cellular)) => {
                !matches!(own, WiFi | Bluetooth | Nfc)
            }
            (Some(own), Some(theirs)) => own == theirs,
            _ => true,
        }
    }

    /// Whether a measurement in another band, at a frequency, may be one of this band.
    pub fn covers(&self, other: &Self, frequency: Option<f64>) -> bool {
        let place = frequency.map(Interval::point).or(other.range);
        self.has_family_of(other)
            && (self.numbers.is_empty()
                || other.numbers.is_empty()
                || self.numbers.iter().any(|number| other.numbers.contains(number)))
            && self.range.zip(place).is_none_or(|(own, theirs)| own.meets(theirs))
    }
}

fn range(text: &str, family: Option<Family>) -> Option<Interval> {
    let printed = MEGAHERTZ
        .captures_iter(text)
        .filter_map(|found| Some(Interval::between(found[1].parse().ok()?, found[2].parse().ok()?)));
    if let Some(range) = printed.reduce(Interval::hull) {
        return Some(range);
    }
    if family.is_some_and(|family| family != Family::WiFi) {
        return None;
    }
    let sub_bands = SUB_BAND.captures_iter(text).map(|found| match found[1].chars().last() {
        Some('1') => UNII[0],
        Some('a') => UNII[1],
        Some('c') => UNII[2],
        _ => UNII[3],
    });
    let named =
        || GIGAHERTZ.captures_iter(text).filter_map(|found| named_band(&found[1])).reduce(Interval::hull);
    let classes = [
        ("dts", ISM_2400),
        ("802.11b", ISM_2400),
        ("nii", WIFI_5000),
        ("6xd", WIFI_6000),
        ("6cd", WIFI_6000),
    ];
    let class = || classes.into_iter().find(|(name, _)| text.contains(name)).map(|(_, range)| range);
    sub_bands.reduce(Interval::hull).or_else(named).or_else(class)
}
