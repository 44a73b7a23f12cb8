//! What a SAR report says in words about its rules, its thresholds and its scaling. Texts are in lower case.

use crate::lex::pattern::Captures;
use crate::lex::pattern::Pattern;

use crate::lex::pattern::patterns;
use crate::standards::{Authority, Tier};

patterns! {
    FCC = r"2\.~1093|1\.1310|fcc~id|fcc~sar|\boet~(?:bulletin~)?65";
    ISED = r"\brss~102|\b(?:ic|ised)\b[^\n]{0,30}\b\d{3,5}[a-z]?-[a-z\d]|(?:ised|\bic)~sar";
    EUROPE = r"\ben~(?:iec~)?(?:50360|50566|50663|50665|62479|62311)|1999~/~519|2014~/~53|\bce~sar";
    AUSTRALIA = r"arpansa|as~/~nzs~2772|\bacma\b";
    FCC_PROCEDURE = r"\bkdb\b|\bfcc\b";
    EUROPEAN_PROCEDURE = r"\ben~(?:iec~)?(?:/ieee~)?62209|icnirp";
    TIER = r"(?:(?:exposure|device)~(?:category|environment|class)[\s:]*|\bcompl(?:ies|ian[a-z]+|y)\b[^.]{0,140}?)\b(occupational|controlled|general~p|uncontrolled)";
    GENERAL = r"general~p|uncontrolled";
    PUSH_TO_TALK = r"\bptt\b|push~to~talk|50 ?%~duty|duty~(?:cycle|factor)[^.]{0,20}50 ?%|643646";
    pub DUTY = r"duty[^.%]{0,70}?\b(\d\d(?:\.\d+)?) ?%|\b(\d\d(?:\.\d+)?) ?%[^.%]{0,30}?duty";
    pub FACTOR = r"factor[^.]{0,70}?\b(1\.\d{2,4})\b";
    pub INPUT_POWER = r"(?:input|forward|cw~signal|dipole)[^.]{0,50}?\b(\d+(?:\.\d+)?) ?(?:mw|dbm)";
    pub REPEAT_FROM = r"repeated[^.]{0,90}?measured~sar~(?:is~)?(?:≥|>=?|<) ?(\d\.\d+) ?w/kg";
    pub CHANNELS_ABOVE = r"other~(?:required~)?channels[^.]{0,260}?(?:≤|<=?) ?(\d\.\d+) ?w/kg";
    pub LIMIT = r"\blimits? ?(?:of|is|:|\()? ?(\d+\.\d+) ?(?:w/kg|mw/g)";
    pub NUMBERED = r"^(?:table|section)?\s*(\d{1,2}(?:\.\d{1,2})*)\.?\s+[^\d\s]";
    pub CAPTION = r"^(?:table\b|<|【)";
    pub TIME_AVERAGING = r"(?:time~averag|\btas\b|smart~transmit)[^.]{0,40}(?:validation|verification)|(?:validation|verification)~of[^.]{0,30}time~averag";
    pub POWER_DENSITY = r"(?:power~density|\bpd\b)~(?:test~|measurement~)?(?:results?|data)";
    pub RESULTS = r"sar~(?:test~|measurement~)?(?:results?|values|data)\b|simultaneous~transmission~(?:scenario|analysis)";
    pub CLEARANCE = r"splsr|peak~location|volume~scan";
    pub REFERENCE = r"\d|yes|note|case|see|table|below|refer";
    pub REPEAT_ROW = r"repeat|\b(?:2nd|3rd)\b|variability|retest";
    pub COMBINED = r"combined|\brss\b|root~sum";
    pub EXPANDED = r"expanded|extended";
    pub COVERAGE = r"\bk ?= ?(\d(?:\.\d+)?)";
    pub LIQUID = r"\b[hm]sl\b|simulating~liquid";
    pub SERIAL = r"[a-z]*\d[a-z\d]{2,}";
}

/// The authorities whose rule a text cites.
pub fn authorities(text: &str) -> Vec<Authority> {
    named(
        text,
        &[
            (&FCC, Authority::Fcc),
            (&ISED, Authority::Ised),
            (&EUROPE, Authority::Europe),
            (&AUSTRALIA, Authority::Australia),
        ],
    )
}

/// Those whose test procedure it cites, as reports for other markets do too.
pub fn procedures(text: &str) -> Vec<Authority> {
    named(text, &[(&FCC_PROCEDURE, Authority::Fcc), (&EUROPEAN_PROCEDURE, Authority::Europe)])
}

fn named(text: &str, patterns: &[(&Pattern, Authority)]) -> Vec<Authority> {
    patterns.iter().filter(|(pattern, _)| pattern.is_match(text)).map(|(_, authority)| *authority).collect()
}

/// The tier that the report claims for the device. Most quote the limits of both.
pub fn tier(text: &str) -> Option<Tier> {
    // A table of limits names the other tier within so many bytes.
    const QUOTATION_BYTES: usize = 120;
    let tier = |claim: Captures| {
        let end = claim.get(0)?.end();
        let is_quoted = GENERAL.is_match(&text[end..text.floor_char_boundary(end + QUOTATION_BYTES)]);
        if claim[1].starts_with(['o', 'c']) {
            (!is_quoted).then_some(Tier::Occupational)
        } else {
            Some(Tier::General)
        }
    };
    let mut claims = TIER.captures_iter(text).filter_map(tier);
    let first = claims.next()?;
    match (claims.all(|other| other == first), is_push_to_talk(text)) {
        (true, _) => Some(first),
        (false, true) => Some(first).filter(|first| *first == Tier::Occupational),
        (false, false) => Some(Tier::General),
    }
}

pub fn is_push_to_talk(text: &str) -> bool {
    PUSH_TO_TALK.is_match(text)
}

/// The byte at which the number of each match of one of these patterns starts.
pub fn figures<'a>(pattern: &'a Pattern, text: &'a str) -> impl Iterator<Item = usize> + 'a {
    pattern.captures_iter(text).filter_map(|found| Some(found.iter().skip(1).flatten().next()?.start()))
}
