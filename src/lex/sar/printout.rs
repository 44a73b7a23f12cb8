//! The lines that DASY and OpenSAR print with a plot.

use std::ops::Range;
use std::sync::LazyLock;

use crate::lex::pattern::{Table, patterns};

/// Each is followed by its value.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Label {
    /// A line that only the top of a printout has.
    Opening,
    Date,
    Calibrated,
    Frequency,
    LiquidFrequency,
    Conductivity,
    Permittivity,
    Instrument,
    InputPower,
    AreaScan,
    ZoomScan,
    Drift,
    DriftPercent,
    Peak,
    OneGram,
    TenGrams,
    Highest,
    Scale,
}

#[rustfmt::skip]
const LABELS: &[(Label, &str)] = &[
    (Label::Opening, r"test~laboratory~:|communication~system~:|measurement~report~for|\bdut~:|type~:~(?:phone|validation)|experimental~conditions|device~under~test~properties"),
    (Label::Calibrated, r"calibrated|calibration~date"),
    (Label::Date, r"\bdate(?:~of~measurement|/time)?\b"),
    (Label::Frequency, r"frequency ?(?::|=|[(\[]mhz[)\]](?:, channel number)?:?)"),
    (Label::LiquidFrequency, r"\bf ?="),
    (Label::Conductivity, r"(?:σ|sigma|\bcond) ?=|conductivity ?[(\[]s/m[)\]]:?"),
    (Label::Permittivity, r"(?:[εɛ] ?r?|epsilon|\bperm) ?=|tsl~permittivity:?|relative~permit+ivity(?: ?\(real~part\))?:?"),
    (Label::Instrument, r"(?:\be[xst]3dv\d|\bdae\d[a-z]*|\bd\d+(?:ghz)?v\d)[\s;,-]*(?:serial~:[^\n;]{0,12}?)?sn~:?"),
    (Label::InputPower, r"input~power ?[=:]|\bpin ?="),
    (Label::AreaScan, r"area~scan"),
    (Label::ZoomScan, r"zoom~scan"),
    (Label::Drift, r"power~drift ?(?:=|[(\[]db[)\]]:?)"),
    (Label::DriftPercent, r"(?:variation|power~drift) ?[(\[]%[)\]]:?"),
    (Label::Peak, r"peak~sar ?\(extrapolated\) ?=|sar~peak ?:"),
    (Label::OneGram, r"sar ?\( ?[1l] ?g ?\) ?=|sar ?1 ?g ?[(\[]w/kg[)\]]:?"),
    (Label::TenGrams, r"sar ?\( ?10 ?g ?\) ?=|sar ?10 ?g ?[(\[]w/kg[)\]]:?"),
    (Label::Highest, r"maximum~(?:value~)?of~sar ?\((?:measured|interpolated)\) ?="),
    (Label::Scale, r"\b0 ?db ?="),
];

static TABLE: LazyLock<Table<Label>> = LazyLock::new(|| Table::new(LABELS));
patterns! {
    /// Every printout has one of these.
    pub RESULT = r"sar ?\( ?(?:10?|l) ?g ?\) ?=|(?:(?m:^)|\bps)sar ?10? ?g ?[(\[]w/kg[)\]]:?[ \t]+\d";
    pub SYSTEM_CHECK = r"dipole|system~(?:performance~)?(?:check|verif|valid)|validation~measurement|\bd\d{3,4}v\d|\bd5ghzv|\bcla~\d";
    /// The second half of a colour scale's line.
    pub DECIBELS = r"^ ?(?:w/kg|mw/g|wikg) ?= ?";
    /// A title such as `49_Bluetooth` or `Plot 7`.
    pub TITLE = r"(?m)^(?:(?:#|p)?(\d{1,3})_|(?:#|p)(\d{1,3})\s|(?:test~)?(?:plot|meas\.)~(?:no\.?|#)?~(\d{1,3})\b)";
}

/// In a text in lower case.
pub fn labels(text: &str) -> impl Iterator<Item = (Label, Range<usize>)> + '_ {
    TABLE.find(text)
}
