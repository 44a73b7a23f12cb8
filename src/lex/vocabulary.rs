//! The words that labs use, as data, and the matcher that finds them in a label.

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::LazyLock;

use aho_corasick::{AhoCorasick, AhoCorasickKind};

/// What a word says about the number that it labels.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Cue {
    Frequency,
    Channel,
    Mode,
    Band,
    Power,
    Conducted,
    Eirp,
    Erp,
    Gain,
    Antenna,
    Numeric,
    Directional,
    ArrayGain,
    AntennaCount,
    Loss,
    Duty,
    OnTime,
    OffTime,
    Reflection,
    Tolerance,
    TuneUp,
    Target,
    Measured,
    Maximum,
    Minimum,
    Average,
    Peak,
    Higher,
    Total,
    Simultaneous,
    Distance,
    Safe,
    Field,
    Magnetic,
    Axis,
    Density,
    Mpe,
    Exclusion,
    Sar,
    Estimated,
    Splsr,
    Limit,
    Threshold,
    Allowed,
    Result,
    Ratio,
    Margin,
    NearField,
    Exponent,
    /// The zones around an aperture antenna.
    NearZone,
    TransitionZone,
    FarZone,
    Surface,
    Ground,
    Feed,
    OffAxis,
    /// `Pmax`: the low-power level of EN 62479, or just a device's highest power.
    Pmax,
    Below,
    Occupational,
    General,
    Extremity,
    /// Averaged over one gram, so not for an extremity.
    OneGram,
    Fcc,
    Ised,
    Europe,
    Required,
    /// The wording of a rule, as against a statement about the device.
    Conditional,
    /// A quantity that has nothing to do with exposure.
    Unrelated,
    /// The same, but only if its number has no unit.
    Count,
}

use Cue::*;

/// Terms are matched without spaces, hyphens and dots, from the start of a word. Those of up to
/// four letters, and those marked `=`, must also end a word. The longest match wins.
#[rustfmt::skip]
const TERMS: &[(&[Cue], &[&str])] = &[
    (&[Frequency], &["frequenc", "freq", "fre", "frq", "frequenz", "fréquence", "频率", "頻率", "周波数", "주파수"]),
    (&[Channel], &["channel", "ch", "chan", "kanal", "信道"]),
    (&[Mode], &["mode", "modes", "modulation", "technolog", "protocol", "type", "=radio", "eut", "function", "configuration", "model", "模式"]),
    (&[Mode, Band], &["band", "bands"]),
    (&[Power], &["power", "pwr", "pout", "pt", "ptx", "output", "leistung", "sendeleistung", "puissance", "功率", "出力", "출력"]),
    (&[Power, Conducted], &["conducted", "conduct", "cond", "toantenna", "intoantenna", "totheantenna", "antennapower", "antennaterminal", "antennainput", "antennaport"]),
    (&[Power, Eirp], &["eirp", "eirpmax", "erip", "pire", "radiatedpower", "radiatedoutput", "isotropicpower", "isotropicradiatedpower", "isotropicallyradiatedpower", "effectiveisotropic", "equivalentisotropic"]),
    (&[Power, Erp], &["erp", "effectiveradiatedpower", "radiatedpowererp"]),
    (&[Gain], &["gain", "=gains", "gt", "gant", "antgain", "antennagain", "gewinn", "antennengewinn", "增益", "利得", "이득"]),
    (&[Antenna], &["antenna", "ant"]),
    (&[Numeric], &["numeric", "linear", "num", "lin", "unitless", "dimensionless", "asaratio", "=times", "absolute"]),
    (&[Gain, Directional], &["directional", "compositegain", "correlated", "uncorrelated", "totalgain", "effectivegain", "combinedgain", "dg"]),
    (&[ArrayGain], &["arraygain", "beamforminggain", "bfgain", "mimogain", "multipleantennas", "mimofactor"]),
    (&[AntennaCount], &["numberofantenna", "noofantenna", "numberofchain", "numberoftransmit", "numberoftx", "nant", "ntx"]),
    (&[Loss], &["loss", "losses", "attenuation", "cableloss", "dämpfung"]),
    (&[Duty], &["duty", "dutycycle", "dutyfactor", "txshare", "transmitshare", "dcf", "dutycyle", "dccf", "timeaveragefactor", "timeaveragingfactor", "averagefactor", "divisionfactor", "tastverh", "占空比"]),
    (&[OnTime], &["transmittime", "txtime", "timetransmitting", "transmitsfor"]),
    (&[OffTime], &["receivetime", "rxtime", "timereceiving", "receivesfor"]),
    (&[Reflection], &["reflectionmultiplier", "reflectionfactor", "reflectioncoefficient"]),
    (&[Tolerance], &["toleran", "tol", "accuracy", "productionvariation", "productionspread", "manufacturingvariation", "容差"]),
    (&[TuneUp], &["tuneup", "turnup", "tunedup", "tuneduppower", "tune", "tuningup", "tunup", "upperlimit", "upperbound", "uppertolerance"]),
    (&[TuneUp, Minimum], &["lowertolerance"]),
    (&[Target], &["target", "nominal", "setpoint", "=rated", "declared"]),
    (&[Measured], &["measure", "meas", "reading", "tested", "reported"]),
    (&[Maximum], &["max", "maxim", "highest", "worst", "worse", "最大"]),
    (&[Minimum], &["min", "minim", "lowest", "smallest", "least"]),
    (&[Average], &["averag", "avg", "av", "mean", "sourcebased", "=frame"]),
    (&[Peak], &["peak", "pk", "burst"]),
    (&[Higher], &["higherof", "greaterof", "whicheverisgreater", "whicheverishigher", "largerof", "max(p", "max(cond", "max(erp", "max(eirp", "powerorerp", "poweroreirp", "conductedorerp", "conductedoreirp"]),
    (&[Total], &["total", "sum", "summed", "summation", "combined", "aggregate", "cumulative", "σ", "∑", "mimo"]),
    (&[Simultaneous], &["simultan", "colocat", "collocat", "atthesametime", "concurrent"]),
    (&[Distance], &["distanc", "dist", "evaluationdistance", "evaluateddistance", "evaluatedistance", "calculationdistance", "separation", "spacing", "away", "radius", "abstand", "距离", "距離", "거리"]),
    (&[Distance, Safe], &["safedistance", "safetydistance", "safeseparation", "mpedistance", "compliancedistance", "complianceboundary", "compliantdistance", "calculateddistance", "calculatedseparation", "requireddistance", "requiredseparation", "keepout", "distancewhere", "distanceatwhich", "distancetolimit", "rmin", "dmin", "sicherheitsabstand"]),
    (&[Safe], &["safe", "solv", "solution", "resolved"]),
    (&[Field], &["field", "efield", "strength", "fs", "emax", "emission", "feldstärke", "场强"]),
    (&[Field, Magnetic], &["hfield", "magnetic", "bfield"]),
    (&[Axis], &["axis", "xaxis", "yaxis", "zaxis"]),
    (&[Density], &["densit", "powerdensit", "pd", "seq", "powerflux", "leistungsdichte", "功率密度"]),
    (&[Mpe], &["mpe", "maximumpermissibleexposure", "exposure"]),
    (&[Exclusion], &["exclu", "exempt"]),
    (&[Sar], &["sar"]),
    (&[Estimated], &["estimat"]),
    (&[Splsr], &["splsr"]),
    (&[Limit], &["limit", "lmt", "limt", "lim", "slim", "smax", "ratiolimit", "sumlimit", "limitofratio", "limitofsum", "referencelevel", "exclusionlevel", "exemptionlevel", "criteri", "requirement", "grenzwert", "限值", "限制"]),
    (&[Limit, Threshold], &["threshold", "numericthreshold", "thresholdpower", "thresholderp", "limitpower", "pth", "erpth", "erp20", "exclusionpower", "exemptionpower", "exemptionerp", "powerallowed", "allowedpower", "allowederp", "allowedeirp", "permittederp", "permittedeirp", "allowablepower"]),
    (&[Allowed], &["allow", "permitted", "permissible", "permissable"]),
    (&[Result], &["result", "calculat", "calc", "=value", "=values", "computed", "predicted", "evaluat", "verdict", "conclusion", "ergebnis", "结果"]),
    (&[Limit, Mpe], &["limitofmpe", "limitsofmpe", "limitofthempe", "limitofstandard"]),
    (&[Ratio], &["=ratio", "=ratios", "fraction", "percent", "oflimit", "ofthelimit", "ofmpe", "ofthempe", "ofstandard", "quotient", "ter", "contribution", "/limit", "/slim", "/pth", "/mpelimit", "/threshold", "/erpth"]),
    (&[Margin], &["margin", "headroom"]),
    (&[NearField], &["λ/2", "λ/2π", "λ/(2π", "λ/(2", "lambda/2"]),
    (&[Exponent], &["=exponent"]),
    (&[Power, Maximum, Pmax], &["pmax"]),
    (&[Gain, Allowed], &["gainaccordingto"]),
    (&[Below], &["lessthan", "lowerthan", "smallerthan", "below", "=under", "notexceed", "=within", "lessthen", "notmorethan", "nomorethan", "notbiggerthan", "notgreaterthan", "nothigherthan"]),
    (&[Occupational], &["occupational", "controlled", "worker"]),
    (&[General], &["uncontrolled", "generalpopulation", "generalpublic", "=public"]),
    (&[Extremity], &["extremit", "limb", "limbs", "10g"]),
    (&[OneGram], &["1g"]),
    (&[Fcc], &["fcc"]),
    (&[Ised], &["ised", "ic", "rss", "canad"]),
    (&[Europe], &["ce", "eu", "icnirp", "europe"]),
    (&[Required], &["required", "need", "needed", "necessary"]),
    (&[Conditional], &["if", "when", "unless", "=shall", "except", "atorabove", "equaltoor", "determinedby", "applicableonly", "forfrequencies", "anydevice"]),
    (&[Unrelated], &["=nss", "bandwidth", "bw", "channelspacing", "channelseparation", "channelstep", "datarate", "rate", "dimension", "size", "length", "width", "height", "diameter", "wavelength", "λ", "uncertaint", "temperature", "humidity", "pressure", "voltage", "supply", "battery", "adapter", "rating", "consumption", "sensitivity", "efficiency", "vswr", "returnloss", "crystal", "oscillator", "clock", "setting", "psd", "spectraldensity", "spurious", "rbw", "vbw", "tothenext"]),
    (&[Unrelated, Count], &["averagingtime", "averagetime", "minutes", "page", "item", "=index", "=serial", "version", "numberofchannel", "channelnumber", "slot", "slots"]),
];

/// Words long enough that one wrong letter still leaves no doubt.
const SPELLCHECKED: &[(&str, Cue)] = &[
    ("frequency", Frequency),
    ("distance", Distance),
    ("separation", Distance),
    ("density", Density),
    ("numeric", Numeric),
    ("linear", Numeric),
    ("tolerance", Tolerance),
    ("threshold", Limit),
    ("conducted", Conducted),
    ("calculated", Result),
    ("maximum", Maximum),
];

/// The keys of `[vocabulary]` in the configuration.
const CUSTOM_KEYS: &[(&str, &[Cue])] = &[
    ("frequency", &[Frequency]),
    ("power", &[Power]),
    ("tune-up", &[Power, TuneUp, Maximum]),
    ("tolerance", &[Tolerance]),
    ("eirp", &[Power, Eirp]),
    ("erp", &[Power, Erp]),
    ("gain", &[Gain]),
    ("loss", &[Loss]),
    ("duty-cycle", &[Duty]),
    ("distance", &[Distance]),
    ("safe-distance", &[Distance, Safe]),
    ("power-density", &[Density]),
    ("field-strength", &[Field]),
    ("exclusion-value", &[Exclusion, Result]),
    ("limit", &[Limit]),
    ("ratio", &[Ratio]),
    ("sum", &[Total, Ratio]),
    ("margin", &[Margin]),
    ("ignore", &[Unrelated]),
];

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Cues(u128);

impl Cues {
    pub fn of(cues: &[Cue]) -> Self {
        Self(cues.iter().fold(0, |bits, cue| bits | 1 << *cue as u8))
    }

    pub fn has(self, cue: Cue) -> bool {
        self.any(&[cue])
    }

    pub fn any(self, cues: &[Cue]) -> bool {
        self.meets(Self::of(cues))
    }

    pub fn meets(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }

    pub fn with(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    pub fn without(self, cues: &[Cue]) -> Self {
        Self(self.0 & !Self::of(cues).0)
    }

    pub fn only(self, cues: &[Cue]) -> Self {
        Self(self.0 & Self::of(cues).0)
    }

    pub fn is_empty(self) -> bool {
        self.0 == 0
    }
}

/// A term found in a label.
#[derive(Debug, Clone)]
pub struct Hit {
    pub bytes: Range<usize>,
    pub cues: Cues,
}

#[derive(Debug, Clone)]
pub struct Vocabulary {
    matcher: Option<AhoCorasick>,
    /// Per pattern: its cues, and whether it must end a word.
    meanings: Vec<(Cues, bool)>,
}

static BUILT_IN: LazyLock<Vocabulary> = LazyLock::new(|| Vocabulary::compile(&BTreeMap::new()));

/// Checks a lab's own header words.
pub fn check_custom(custom: &BTreeMap<String, Vec<String>>) -> std::result::Result<(), String> {
    for (key, words) in custom {
        if !CUSTOM_KEYS.iter().any(|(known, _)| known == key) {
            let known: Vec<_> = CUSTOM_KEYS.iter().map(|(known, _)| *known).collect();
            return Err(format!("unknown quantity `{key}` in [vocabulary]; use one of {}", known.join(", ")));
        }
        if let Some(word) = words.iter().find(|word| Squashed::of(word).text.is_empty()) {
            return Err(format!("the word {word:?} for `{key}` in [vocabulary] has no letters"));
        }
    }
    Ok(())
}

impl Vocabulary {
    /// The built-in words and a lab's own. Without any of its own, nothing is compiled again.
    pub fn with_custom(custom: &BTreeMap<String, Vec<String>>) -> std::borrow::Cow<'static, Self> {
        use std::borrow::Cow;
        if custom.is_empty() { Cow::Borrowed(&BUILT_IN) } else { Cow::Owned(Self::compile(custom)) }
    }

    fn compile(custom: &BTreeMap<String, Vec<String>>) -> Self {
        let own = CUSTOM_KEYS.iter().flat_map(|(key, cues)| {
            custom
                .get(*key)
                .into_iter()
                .flatten()
                .map(|word| (Squashed::of(word).text, (Cues::of(cues), true)))
        });
        let built_in = TERMS.iter().flat_map(|(cues, terms)| {
            terms.iter().map(|term| {
                let whole = term.starts_with('=') || (term.is_ascii() && term.len() <= 4);
                (term.trim_start_matches('=').to_owned(), (Cues::of(cues), whole))
            })
        });
        let (patterns, meanings): (Vec<_>, Vec<_>) =
            own.filter(|(word, _)| !word.is_empty()).chain(built_in).unzip();
        let matcher = AhoCorasick::builder()
            .kind(Some(AhoCorasickKind::NoncontiguousNFA))
            .prefilter(false)
            .build(patterns);
        Self { matcher: matcher.ok(), meanings }
    }

    /// The terms of a label, in order.
    pub fn hits(&self, label: &str) -> Vec<Hit> {
        let squashed = Squashed::of(label);
        let mut found: Vec<_> = (self.matcher.iter())
            .flat_map(|matcher| matcher.find_overlapping_iter(&squashed.text))
            .filter(|found| squashed.breaks[found.end()] || !self.meanings[found.pattern()].1)
            .collect();
        found.sort_by_key(|found| (found.start(), usize::MAX - found.end(), found.pattern()));
        let (mut hits, mut last_end) = (Vec::new(), 0);
        for found in found {
            // A subscript that lost its place is glued to a symbol or a term: `Plimit`, `Powerlimit`.
            let is_subscript = found.len() >= 5
                && (found.start() == last_end || found.start() > 0 && squashed.breaks[found.start() - 1]);
            if !squashed.breaks[found.start()] && !is_subscript {
                continue;
            }
            last_end = last_end.max(found.end());
            let bytes = squashed.origins[found.start()].start..squashed.origins[found.end() - 1].end;
            if hits.last().is_none_or(|last: &Hit| bytes.end > last.bytes.end) {
                hits.push(Hit { bytes, cues: self.meanings[found.pattern()].0 });
            }
        }
        hits.extend(
            misspelt(label)
                .filter(|hit| !hits.iter().any(|other| other.bytes.contains(&hit.bytes.start)))
                .collect::<Vec<_>>(),
        );
        hits.sort_by_key(|hit| hit.bytes.start);
        hits
    }

    pub fn cues(&self, label: &str) -> Cues {
        all_cues(&self.hits(label))
    }
}

pub fn all_cues(hits: &[Hit]) -> Cues {
    hits.iter().fold(Cues::default(), |cues, hit| cues.with(hit.cues))
}

fn misspelt(label: &str) -> impl Iterator<Item = Hit> + '_ {
    label.split(|c: char| !c.is_ascii_alphabetic()).filter(|word| (6..=12).contains(&word.len())).filter_map(
        |word| {
            let is_near = |known: &str| {
                known.len().abs_diff(word.len()) <= 1
                    && known[..1].eq_ignore_ascii_case(&word[..1])
                    && strsim::osa_distance(known, &word.to_ascii_lowercase()) == 1
            };
            let (_, cue) = SPELLCHECKED.iter().find(|(known, _)| is_near(known))?;
            let start = nom::Offset::offset(label, word);
            Some(Hit { bytes: start..start + word.len(), cues: Cues::of(&[*cue]) })
        },
    )
}

/// A label in lower case without separators, so that a word broken over lines is whole again.
struct Squashed {
    text: String,
    /// Per byte, and one more: whether a word may start or end here.
    breaks: Vec<bool>,
    /// Per byte: the label's character that it came from.
    origins: Vec<Range<usize>>,
}

impl Squashed {
    fn of(label: &str) -> Self {
        let room = label.len() + 1;
        let mut squashed = Self {
            text: String::with_capacity(room),
            breaks: Vec::with_capacity(room),
            origins: Vec::with_capacity(room),
        };
        let mut previous = ' ';
        for (byte, character) in label.char_indices() {
            if !character.is_whitespace() && !matches!(character, '-' | '.' | '_') {
                let continues = (previous.is_alphabetic()
                    && character.is_alphabetic()
                    && character < '\u{2e80}'
                    && previous < '\u{2e80}'
                    && !(previous.is_lowercase() && character.is_uppercase()))
                    || (previous.is_ascii_digit() && character.is_ascii_digit());
                if character.is_ascii() {
                    squashed.text.push(character.to_ascii_lowercase());
                } else {
                    squashed.text.extend(character.to_lowercase());
                }
                squashed.breaks.push(!continues);
                squashed.breaks.resize(squashed.text.len(), false);
                squashed.origins.resize(squashed.text.len(), byte..byte + character.len_utf8());
            }
            previous = character;
        }
        squashed.breaks.push(true);
        squashed
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn broken_and_misspelt_words_are_found() {
        assert_eq!(BUILT_IN.cues("Maximu\nm out\nput"), Cues::of(&[Maximum, Power]));
        assert!(BUILT_IN.cues("gains").has(Gain) && !BUILT_IN.cues("against").has(Gain));
        assert_eq!(BUILT_IN.cues("Turn-up Tolerence"), Cues::of(&[TuneUp, Tolerance]));
        assert_eq!(BUILT_IN.cues("E.I.R.P."), Cues::of(&[Power, Eirp]));
    }

    #[test]
    fn a_term_inside_another_does_not_count() {
        assert_eq!(BUILT_IN.cues("Power density"), Cues::of(&[Density]));
        assert_eq!(BUILT_IN.cues("uncontrolled operation"), Cues::of(&[General]));
    }

    #[test]
    fn a_lab_can_add_words_for_known_quantities_only() {
        let custom = BTreeMap::from([("gain".to_owned(), vec!["Vahvistus".to_owned()])]);
        assert_eq!(Vocabulary::with_custom(&custom).cues("VAHVISTUS"), Cues::of(&[Gain]));
        assert_eq!(check_custom(&custom), Ok(()));
        assert!(check_custom(&BTreeMap::from([("gian".to_owned(), vec![])])).unwrap_err().contains("`gian`"));
    }
}
