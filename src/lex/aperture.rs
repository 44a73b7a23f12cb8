//! The labels of a hazard analysis for a dish, in which sizes and wavelengths are inputs too.

use super::pattern::{Table, lowered, patterns};
use super::readings::list;
use super::{Cue, Cues, Reading, Role};
use crate::quantity::{Dimension, Unit};
use std::sync::LazyLock;

patterns! {
    TOPICS = r"(near~field)|(far~field)|(diameter)|(reflector|aperture|parabolic|earth~station|\bdish)";
    AREA = r"\barea\b|surface\s*\(m|^a\b";
    DIAMETER = r"diam|ant(?:enna)?\s*size|^d\b";
    WAVELENGTH = r"wave~length|lambda|^λ";
    LAMBDA_IS = r"(?:^|(?:\s|,))λ\s*=$";
    EFFICIENCY = r"efficien|^η|η\s+is\b";
    /// The efficiency as a number in the formula for the near field.
    pub BEFORE_EFFICIENCY = r"=\s*16\s*[*x×]\s*$";
    GAIN = r"^g\b";
    POWER = r"power|\bhpa\b";
}

/// The first that a label has is its zone.
#[rustfmt::skip]
const ZONES: &[(Cue, &str)] = &[
    (Cue::OffAxis, r"off~axis"),
    (Cue::Ground, r"\bground\b"),
    (Cue::Feed, r"sub~reflector|\bfeed\b|\bhorn\b|flange"),
    (Cue::TransitionZone, r"transition|\bs ?t\b"),
    (Cue::NearZone, r"near\W*field|\b[rs] ?nf"),
    (Cue::FarZone, r"far\W*field|\b[rs] ?ff"),
    (Cue::Surface, r"surf|reflector|\bss\b"),
];

static ZONE_TABLE: LazyLock<Table<Cue>> = LazyLock::new(|| Table::new(ZONES));

/// Whether the texts name a dish, its diameter and both of its fields.
pub fn is_analysed<'a>(texts: impl Iterator<Item = &'a str>) -> bool {
    let mut named = [false; 4];
    for text in texts.map(lowered) {
        for groups in TOPICS.captures_iter(&text) {
            named
                .iter_mut()
                .zip(groups.iter().skip(1))
                .for_each(|(is_named, group)| *is_named |= group.is_some());
        }
    }
    named == [true; 4]
}

/// What a figure with this label means. None if it means what it does in any report.
pub fn meaning(label: &str, unit: Option<Unit>) -> Option<(Vec<Reading>, Cues)> {
    let label = lowered(label.trim());
    let zones: Vec<_> = ZONE_TABLE.find(&label).map(|(cue, _)| cue).collect();
    let zone = ZONES.iter().map(|(cue, _)| *cue).find(|cue| zones.contains(cue));
    let subject = label.split('=').next()?;
    let (dimension, metres) = (unit.map(Unit::dimension), unit.unwrap_or(Unit::Metre));
    let may_be_length = matches!(dimension, None | Some(Dimension::Length));
    let is_plain = matches!(unit, None | Some(Unit::Percent));
    let is_edge = matches!(zone, Some(Cue::NearZone | Cue::FarZone)) && dimension == Some(Dimension::Length);
    let meanings = [
        (dimension == Some(Dimension::Density) && zone.is_some(), Role::Density, metres),
        (
            matches!(unit, Some(Unit::Megahertz | Unit::Gigahertz)) && WAVELENGTH.is_match(&label),
            Role::Frequency,
            metres,
        ),
        (may_be_length && LAMBDA_IS.is_match(&label), Role::Wavelength, metres),
        (is_edge, Role::ZoneEdge, metres),
        (unit == Some(Unit::Db) && GAIN.is_match(subject), Role::Gain, Unit::Dbi),
        (may_be_length && AREA.is_match(subject), Role::Area, Unit::One),
        (may_be_length && WAVELENGTH.is_match(subject), Role::Wavelength, metres),
        (may_be_length && DIAMETER.is_match(subject), Role::Diameter, metres),
        (is_plain && EFFICIENCY.is_match(subject), Role::Efficiency, unit.unwrap_or(Unit::One)),
        // The power of an earth station is in dBW.
        (unit == Some(Unit::Db) && POWER.is_match(subject), Role::Power, Unit::Dbw),
    ];
    let (_, role, unit) = meanings.into_iter().find(|(holds, ..)| *holds)?;
    Some((list(&[(role, unit)]), Cues::of(zone.as_slice())))
}
