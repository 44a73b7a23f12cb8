//! The citations, and the set phrases about the device, that a text holds.

use std::ops::Range;
use std::sync::LazyLock;

use super::pattern::{Table, patterns};
use super::statements::Topic::{self, *};
use crate::standards::Standard::*;
use crate::standards::{Authority, Route, clauses};

#[rustfmt::skip]
const EDITIONS: &[(Topic, &str)] = &[
    (Cites(FccSuperseded), r"\b60~/~f|2\.1091~\(c\)|categorical(?:ly~excluded|~exclusion)"),
    (Cites(FccMpe), r"1\.~1310|2\.~1091|\boet~(?:bulletin|65)"),
    (Cites(Kdb447498), r"447498~d01(?:~v0[56])?|guidance~v0[56]|sar~test~exclusion~threshold|\b10~g~extremity"),
    (Cites(FccExemption), r"1\.1307~\(b\)~\(3\)|\b(?:sar|mpe)~based~exemption|\berp~20|\b19~126\b"),
    (D04, r"(?:447498|kdb)[^.;]{0,30}?d04"),
    (Cites(Kdb680106), r"680106"),
    (Cites(Rss102Issue4), r"102~[,:(]?~issue~4|issue~4~of~rss~102"),
    (Cites(Rss102Issue5), r"102~[,:(]?~issue~5|issue~5~of~rss~102|102~:~2015"),
    (Cites(Rss102Issue6), r"102~[,:(]?~issue~6|issue~6~of~rss~102|102~:~2023"),
    (Cites(En62479), r"62479|50663|50371"),
    (Cites(En62311), r"62311|50665|1999~/~519|50385|62232|50364"),
    (Cites(Icnirp1998), r"icnirp~(?:guidelines)?~\(?1998"),
    (Cites(Icnirp2020), r"icnirp~(?:guidelines)?~\(?20[12]0"),
    (Cites(AsNzs2772), r"2772|arpansa"),
];

#[rustfmt::skip]
const AUTHORITIES: &[(Topic, &str)] = &[
    (Addresses(Authority::Fcc), r"447498|1\.1307|2\.1093"),
    (Addresses(Authority::Ised), r"\brss~102|safety~code~6"),
    (Addresses(Authority::Europe), r"\bicnirp"),
    (Names(Authority::Fcc), r"\bfcc(?:~id)?|\b47~cfr"),
    (Names(Authority::Ised), r"\bised\b|industry~canada|\bcanada~:"),
    (Takes(Route::SarBased), r"\(3\)~\(i\)~\(b\)|\bsar~based|\bp ?th\b"),
    (Takes(Route::MpeBased), r"\(3\)~\(i\)~\(c\)|\bmpe~based|threshold~erp|\berp~th(?:reshold|\b)"),
    (Takes(Route::OneMilliwatt), r"\(3\)~\(i\)~\(a\)|\b1~mw~(?:test~|blanket~)?exemption"),
];

#[rustfmt::skip]
const DEVICE: &[(Topic, &str)] = &[
    (MobileClaim, r"(?:\bis a|\bas(?: a)?|category:?|\btype:?|classification:|☒)~mobile"),
    (PortableClaim, r"(?:\bis a|\bas(?: a)?|category:?|\btype:?|classification:|☒)~portable"),
    (Reflection, r"ground~reflection|reflection~(?:factor|coefficient)|reflections~from|(?:100~%|total)~reflection|2\.56"),
    (Consumer, r"\b(?:consumer|household|smart~home|toys?\b|headphone|headset|earbud|speaker|keyboard|mouse\b|residential|home~use|(?:used|operated)~by~(?:members~of~)?the~(?:general~)?public|(?:in~the|for)~homes?\b)"),
    (PublicAccess, r"\bunfenced|\b(?:open|accessible)~to~the~(?:general~)?public|\bpublic~(?:foot~path|street|pavement|side~walk)"),
    (Professional, r"\b(?:professional|trained|training|occupational~use|restricted~area|base~station|amateur)"),
    (OccupationalUse, r"\bcontrolled~environment|for~occupational|occupational~only|(?:☒|category:?)~occupational"),
    (Limbs, r"extremit|\blimbs?\b|\b10~g\b|wrist|ankle|\bhand(?:s\b|~held|\b)"),
    (Duty, r"\b(?:duty|time~slot)"),
    (UnstatedFactor, r"\b(?:mimo|beamform|cable~loss|directional~gain)"),
];

static TABLES: LazyLock<[Table<Topic>; 3]> =
    LazyLock::new(|| [EDITIONS, AUTHORITIES, DEVICE].map(Table::new));
patterns! {
    SECTION = r"(?:§|cfr|part|section|fcc|rule)\s*(([12])\.([1-9]\d{2,3}))\b";
    DENIAL = r"\b(?:not|nor|defined|if|whether)\b[^.;]{0,90}$";
    WITHOUT = r"\b(?:no|non|not|without)[\s-]+(?:[a-z]+\s+)?$";
    FOR_HOMES = r"\b(?:home|cordless|dect)\b[^.;]{0,30}$";
    OF_A_LIMIT = r"\b(?:limits?|table)\b(?:[^.;]|\.\d){0,90}$";
    OTHER_CLASS = r"^[^\n]{0,52}(?:mobile|portable)";
}

/// `text` is in lower case.
pub(super) fn find(text: &str) -> Vec<(Topic, Range<usize>)> {
    let phrases =
        TABLES.iter().flat_map(|table| table.find(text)).filter(|(topic, bytes)| holds(*topic, text, bytes));
    // The finding on a mixed edition points at its name alone.
    let phrases = phrases
        .map(|(topic, bytes)| (topic, if topic == D04 { bytes.end - "d04".len()..bytes.end } else { bytes }));
    let sections = SECTION.captures_iter(text).filter_map(|groups| {
        let intended = clauses::intended_section(groups[2].parse().ok()?, groups[3].parse().ok()?)?;
        Some((NoSuchSection(intended), groups.get(1)?.range()))
    });
    phrases.chain(sections).collect()
}

/// Whether the words around a phrase leave it its meaning.
fn holds(topic: Topic, text: &str, bytes: &Range<usize>) -> bool {
    let (before, phrase, after) = (&text[..bytes.start], &text[bytes.clone()], &text[bytes.end..]);
    let is_digit = |c: char| c.is_ascii_digit();
    let is_inside_number = phrase.starts_with(is_digit)
        && (before.ends_with(|c| is_digit(c) || c == '.')
            || phrase.ends_with(is_digit) && after.starts_with(is_digit));
    !is_inside_number
        && match topic {
            Names(Authority::Fcc) => !phrase.ends_with("id"),
            Professional if phrase.starts_with("base") => !FOR_HOMES.is_match(before),
            Professional | Reflection => !WITHOUT.is_match(before),
            PublicAccess => !WITHOUT.is_match(before) && !DENIAL.is_match(before),
            OccupationalUse => !OF_A_LIMIT.is_match(before),
            MobileClaim | PortableClaim => !OTHER_CLASS.is_match(after) && !DENIAL.is_match(before),
            _ => true,
        }
}
