//! Units, their spellings, and conversion to one linear unit per dimension.

use super::Portable;
use std::sync::LazyLock;

use nom::IResult;
use nom::error::{Error, ErrorKind};

/// A half-wave dipole over an isotropic radiator: 2.15 dB.
pub const DIPOLE_GAIN: f64 = 1.640_589_773_199_539;

/// Each has one base unit, in which all arithmetic is done.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize)]
pub enum Dimension {
    /// mW.
    Power,
    /// MHz.
    Frequency,
    /// cm.
    Length,
    /// mW/cm².
    Density,
    /// V/m.
    Electric,
    /// A/m.
    Magnetic,
    /// W/kg.
    Sar,
    /// A plain factor, as gains and fractions are.
    Ratio,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize)]
pub enum Unit {
    Dbm,
    Dbw,
    Nanowatt,
    Microwatt,
    Milliwatt,
    Watt,
    Hertz,
    Kilohertz,
    Megahertz,
    Gigahertz,
    Millimetre,
    Centimetre,
    Metre,
    Inch,
    Foot,
    MicrowattPerCm2,
    MilliwattPerCm2,
    WattPerCm2,
    MilliwattPerM2,
    WattPerM2,
    DbMicrovoltPerMetre,
    MicrovoltPerMetre,
    MillivoltPerMetre,
    MillivoltPerCentimetre,
    VoltPerMetre,
    AmperePerMetre,
    Microtesla,
    WattPerKg,
    Db,
    Dbi,
    Dbd,
    Percent,
    /// A pure number.
    One,
}

use Unit::*;

/// In lower case, without spaces or carets. The longest match wins.
#[rustfmt::skip]
const SPELLINGS: &[(Unit, &[&str])] = &[
    (Dbm, &["dbm", "dbmw", "db m"]), (Dbw, &["dbw"]), (Nanowatt, &["nw"]), (Microwatt, &["μw", "uw"]),
    (Milliwatt, &["mw", "milliwatt", "milliwatts", "mwatt", "mwatts"]), (Watt, &["w", "watt", "watts"]),
    (Hertz, &["hz"]), (Kilohertz, &["khz"]), (Megahertz, &["mhz"]), (Gigahertz, &["ghz"]),
    (Millimetre, &["mm", "millimeters", "millimetres"]),
    (Centimetre, &["cm", "centimeter", "centimeters", "centimetre", "centimetres"]),
    (Metre, &["m", "meter", "meters", "metre", "metres"]), (Inch, &["inch", "inches"]), (Foot, &["ft", "feet"]),
    (MicrowattPerCm2, &["μw/cm2", "uw/cm2"]),
    (MilliwattPerCm2, &["mw/cm2", "mw/cm", "mwcm2", "mwcm-2", "mw/sqcm", "mw/sq.cm", "mw/(cm2)", "mw/(cm)2", "mw/cm(2)"]),
    (WattPerCm2, &["w/cm2"]), (MilliwattPerM2, &["mw/m2"]), (WattPerM2, &["w/m2", "w/m", "wm-2", "watts/m2", "w/sqm", "w/m(2)"]),
    (DbMicrovoltPerMetre, &["dbμv/m", "dbuv/m", "dbμv", "dbuv", "db(μv/m)", "db(uv/m)", "dbv/m", "dbμvm", "db$mu$v/m"]),
    (MicrovoltPerMetre, &["μv/m", "uv/m"]), (MillivoltPerMetre, &["mv/m"]), (MillivoltPerCentimetre, &["mv/cm"]),
    (VoltPerMetre, &["v/m"]),
    (AmperePerMetre, &["a/m"]), (Microtesla, &["μt", "ut"]), (WattPerKg, &["w/kg", "mw/g"]),
    (Db, &["db"]), (Dbi, &["dbi", "dbic", "db i"]), (Dbd, &["dbd", "db over a dipole", "db over a half-wave dipole", "db relative to a dipole"]),
    (Percent, &["%", "percent"]),
];

/// Most words start as no unit does.
static BY_FIRST_BYTE: LazyLock<Vec<Vec<(Unit, &str)>>> = LazyLock::new(|| {
    let mut table = vec![Vec::new(); 1 << u8::BITS];
    for (unit, spellings) in SPELLINGS {
        spellings
            .iter()
            .for_each(|spelling| table[usize::from(spelling.as_bytes()[0])].push((*unit, *spelling)));
    }
    table
});

enum Scale {
    Linear(f64),
    /// Decibels per decade, and the base value at 0 dB.
    Decibel(f64, f64),
}

impl Unit {
    fn definition(self) -> (&'static str, Dimension, Scale) {
        use Dimension::*;
        use Scale::*;
        match self {
            Dbm => ("dBm", Power, Decibel(10.0, 1.0)),
            Dbw => ("dBW", Power, Decibel(10.0, 1e3)),
            Nanowatt => ("nW", Power, Linear(1e-6)),
            Microwatt => ("µW", Power, Linear(1e-3)),
            Milliwatt => ("mW", Power, Linear(1.0)),
            Watt => ("W", Power, Linear(1e3)),
            Hertz => ("Hz", Frequency, Linear(1e-6)),
            Kilohertz => ("kHz", Frequency, Linear(1e-3)),
            Megahertz => ("MHz", Frequency, Linear(1.0)),
            Gigahertz => ("GHz", Frequency, Linear(1e3)),
            Millimetre => ("mm", Length, Linear(0.1)),
            Centimetre => ("cm", Length, Linear(1.0)),
            Metre => ("m", Length, Linear(100.0)),
            Inch => ("in", Length, Linear(2.54)),
            Foot => ("ft", Length, Linear(30.48)),
            MicrowattPerCm2 => ("µW/cm²", Density, Linear(1e-3)),
            MilliwattPerCm2 => ("mW/cm²", Density, Linear(1.0)),
            WattPerCm2 => ("W/cm²", Density, Linear(1e3)),
            MilliwattPerM2 => ("mW/m²", Density, Linear(1e-4)),
            WattPerM2 => ("W/m²", Density, Linear(0.1)),
            DbMicrovoltPerMetre => ("dBµV/m", Electric, Decibel(20.0, 1e-6)),
            MicrovoltPerMetre => ("µV/m", Electric, Linear(1e-6)),
            MillivoltPerMetre => ("mV/m", Electric, Linear(1e-3)),
            MillivoltPerCentimetre => ("mV/cm", Electric, Linear(0.1)),
            VoltPerMetre => ("V/m", Electric, Linear(1.0)),
            AmperePerMetre => ("A/m", Magnetic, Linear(1.0)),
            Microtesla => ("µT", Magnetic, Linear(2.5 / std::f64::consts::PI)),
            WattPerKg => ("W/kg", Sar, Linear(1.0)),
            Db => ("dB", Ratio, Decibel(10.0, 1.0)),
            Dbi => ("dBi", Ratio, Decibel(10.0, 1.0)),
            Dbd => ("dBd", Ratio, Decibel(10.0, DIPOLE_GAIN)),
            Percent => ("%", Ratio, Linear(0.01)),
            One => ("", Ratio, Linear(1.0)),
        }
    }

    pub fn symbol(self) -> &'static str {
        self.definition().0
    }

    pub fn dimension(self) -> Dimension {
        self.definition().1
    }

    pub fn is_decibel(self) -> bool {
        matches!(self.definition().2, Scale::Decibel(..))
    }

    pub fn to_base(self, value: f64) -> f64 {
        match self.definition().2 {
            Scale::Linear(factor) => value * factor,
            Scale::Decibel(per_decade, reference) => reference * libm::exp10(value / per_decade),
        }
    }

    pub fn express(self, base: f64) -> f64 {
        match self.definition().2 {
            Scale::Linear(factor) => base / factor,
            Scale::Decibel(per_decade, reference) => per_decade * (base / reference).lg(),
        }
    }

    /// A number followed by this unit's symbol.
    pub fn attach(self, number: &str) -> String {
        if self == One { number.to_owned() } else { format!("{number} {}", self.symbol()) }
    }
}

/// How many bytes of `input` spell `spelling`. Long units may be broken by spaces and line ends.
fn spelled(input: &str, spelling: &str) -> Option<usize> {
    let may_break = (spelling.len() > 3 || spelling.contains('/')) && !spelling.contains(' ');
    let mut rest = input;
    for (index, wanted) in spelling.chars().enumerate() {
        if index > 0 && may_break {
            let trimmed = rest.trim_start_matches([' ', '\n', '^']);
            rest = if rest.len() - trimmed.len() <= 3 { trimmed } else { rest };
        }
        rest = rest.strip_prefix(|c: char| c.to_ascii_lowercase() == wanted)?;
    }
    let mut following = rest.chars();
    let ends_word = match (spelling.chars().next_back(), following.next(), following.next()) {
        (Some('2'), Some('.' | ','), Some(digit)) => !digit.is_ascii_digit(),
        (Some('2'), Some(next), _) => !next.is_ascii_digit(),
        (Some('%' | ')'), _, _) => true,
        // `x` as a times sign may be glued on.
        (_, Some('x'), Some(next)) => !next.is_ascii_alphabetic(),
        (_, Some(next), _) => !next.is_ascii_alphabetic(),
        (_, None, _) => true,
    };
    ends_word.then_some(input.len() - rest.len())
}

pub fn unit(input: &str) -> IResult<&str, Unit> {
    let first = input.bytes().next().unwrap_or(b' ').to_ascii_lowercase();
    BY_FIRST_BYTE[usize::from(first)]
        .iter()
        .copied()
        .filter_map(|(unit, spelling)| Some((spelled(input, spelling)?, unit)))
        .max_by_key(|(length, _)| *length)
        // `20M` is a bandwidth or a data rate, and `w/o` a word.
        .filter(|(length, _)| !(*length == 1 && (input.starts_with('M') || input.starts_with("w/"))))
        .map(|(length, unit)| (&input[length..], unit))
        .ok_or(nom::Err::Error(Error::new(input, ErrorKind::Tag)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn units_survive_spaces_case_and_lost_superscripts() {
        for text in ["mW/cm^2", "mW/ cm ^2", "MW/CM2", "mW/cm\n2", "mW\n/\ncm2"] {
            assert_eq!(unit(text), Ok(("", MilliwattPerCm2)), "{text}");
        }
        assert_eq!(unit("dB μ V/m @3m"), Ok((" @3m", DbMicrovoltPerMetre)));
        assert_eq!(unit("mW/5mm"), Ok(("/5mm", Milliwatt)));
        assert_eq!(unit("mW/cm 2.5"), Ok((" 2.5", MilliwattPerCm2)));
    }

    #[test]
    fn words_are_not_units() {
        for text in ["with", "minutes", "Mbps", "M", "w/o"] {
            assert!(unit(text).is_err(), "{text}");
        }
    }

    #[test]
    fn conversions_match_the_definitions() {
        let close = |a: f64, b: f64| (a / b - 1.0).abs() < 1e-4;
        assert!(close(Dbm.to_base(3.0), 1.9953));
        assert!(close(Dbw.to_base(0.0), 1000.0));
        assert!(close(Dbi.express(Dbd.to_base(0.0)), 2.15));
        assert!(close(DbMicrovoltPerMetre.to_base(120.0), 1.0));
        assert!(close(Microtesla.express(0.815), 1.0242));
        assert!(close(WattPerM2.express(1.0), 10.0));
    }
}
