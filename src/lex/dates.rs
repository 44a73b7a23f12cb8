//! Dates. Each is one token, never two numbers.

use std::ops::Range;

use super::pattern::patterns;

patterns! {
    DATE = &[
        r"YEAR[-/.]MONTH[-/.]DAY\b",
        r"\bDAY[-/.]DAY[-/.]YEAR\b",
        r"(?:\bDAY(?:st|nd|rd|th)?[ ./-]{0,2})?\bNAME[ ./-]{0,2}(?:DAY(?:st|nd|rd|th)?[ ,./-]{1,3})?YEAR\b",
        r"YEAR[ ./-]{1,2}NAME[ ./-]{1,2}DAY\b",
        r"YEAR ?年 ?MONTH ?月 ?DAY",
    ]
    .join("|")
    .replace("YEAR", r"\b(?:19[89]|20[0-5])\d")
    .replace("MONTH", "(?:1[0-2]|0?[1-9])")
    .replace("DAY", r"(?:[12]\d|3[01]|0?[1-9])")
    .replace("NAME", "(?:J(?:an|AN|un|UN|ul|UL)|F(?:eb|EB)|M(?:ar|AR|ay|AY)|A(?:pr|PR|ug|UG)|S(?:ep|EP)|O(?:ct|CT)|N(?:ov|OV)|D(?:ec|EC))(?:uary|ruary|ch|il|e|y|ust|t|tember|ober|ember)?");
}

/// The bytes of each date in a text.
pub fn find(text: &str) -> impl Iterator<Item = Range<usize>> + '_ {
    DATE.find_iter(text).map(|date| date.range())
}
