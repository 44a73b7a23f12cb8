//! The words of a SAR report's headings.

use std::cell::RefCell;
use std::collections::HashMap;
use std::sync::LazyLock;

use crate::lex::pattern::Pattern;

use super::{Band, Conditions};
use crate::lex::pattern::patterns;

macro_rules! terms {
    ($($name:ident = $pattern:literal;)*) => {
        #[derive(Debug, Clone, Copy, PartialEq, Eq)]
        pub enum Term { $($name),* }
        static PATTERNS: LazyLock<Vec<Pattern>> = LazyLock::new(|| [$($pattern),*].map(Pattern::new).into());

        #[cfg(test)]
        #[test]
        fn the_terms_are_valid() {
            assert!(PATTERNS.iter().all(Pattern::is_valid));
        }
    };
}

terms! {
    // What is measured.
    Sar = r"sar\b|sar ?\(?10? ?-?g|\b10? ?-?g\b";
    PerKilogram = r"w ?/ ?kg|mw ?/ ?g\b";
    OneGram = r"(?:^|[^\d.])1~g(?:ram|m)?\b";
    TenGrams = r"10~g(?:rams?|m)?\b";
    Power = r"power|\bpwr\b|conducted|dbm|\bm?w\)|\bm?w\]|\bp ?max|\be?i?rp\b";
    Dbm = r"dbm";
    Milliwatt = r"\bmw(?:[^/]|$)";
    Watt = r"[(\[] ?w ?[)\]]";
    Percent = r"%";
    Factor = r"factor|scaling|\bscale\b|compensat";
    Duty = r"duty|\bd\.?[cf]\b";
    Crest = r"crest";
    Drift = r"drift|variation ?\(|change";
    Permittivity = r"permit+ivity|dielectric~const|[εɛϵ]|\be ?r\b|\be'(?:[^']|$)|epsilon";
    Conductivity = r"conductivity|[σơ]|s ?/ ?m\b|mho|sigma";
    Temperature = r"temp\b|temperature|°c|humid|depth";
    PowerDensity = r"pspd|\b[ai]pd\b|\bpd\b|power~density|w ?/ ?c?m ?\^?2";
    // Which value of it.
    Measured = r"meas|actual|\binit|\braw\b|original";
    Conducted = r"conducted|\bave?g?\b|average\b|output|\btested";
    Reported = r"report|scaled|extrapolated|\bcalc|corrected|\bfinal";
    Adjusted = r"adjust";
    TuneUp = r"tune|turn~up|allow|rated|declar|toleran";
    Maximum = r"\bmax|\bpmax|highest|worst";
    Limit = r"limit|threshold|\bspec\b";
    Target = r"target|reference|\bref\b|nominal|recommend|required|certificate|dipole~sar|standard~(?:value|sar)";
    Normalised = r"normali|\b1 ?w\b";
    Deviation = r"deviat|\bdev\b|delta|[Δδ∆] ?\(?%|Δ|∆|\bdiff|\berror";
    Range = r"range|window";
    Input = r"input|forward|\bfed\b|\bfeed|dipole~power";
    Half = r"\b50 ?%";
    Repeated = r"repeat|\bonce\b|twice|retest";
    Estimated = r"estimat";
    Frame = r"frame|time~(?:based~)?av|source~based";
    Burst = r"burst";
    Tier = r"population|occupational|controlled|spatial";
    Summary = r"summary";
    // Columns that take no part in a result.
    Aside = r"area~scan|\bfast\b|peak~sar|\bmpr\b|\bp~limit|\b8 ?g\b|exposure~ratio|\brb\b|data~rate";
    State = r"power~(?:state|level|reduc|mode|setting|index|class|back)|\bdsi\b|\beci\b|sensor|back~off|reduction";
    // What a row is about.
    Frequency = r"freq|mhz|ghz|\bfr\.";
    Gigahertz = r"[(\[]ghz";
    Bandwidth = r"bandwidth|\bbw\b|khz";
    Channel = r"\bch\b|chan";
    Band = r"\bband\b|technolog|\bclass\b|wireless|\bradio\b|\bsystem\b";
    Mode = r"\bmode\b|modulation|service|slot";
    Position = r"position|\bside\b|orientation|surface|config|\bface\b";
    Condition = r"exposure|condition|scenario|phantom";
    Antenna = r"\bant\b|antenna";
    Distance = r"distance|\bdist\b|\bgap\b|spacing|separation|\bri\b";
    Plot = r"\bplot|figure|\bfig\b|\bgraph|meas\.? ?no|\brun\b|\bscan~(?:no|#|n)|\bpage\b|\bfile";
    Date = r"\bdate|test~time|\bday\b";
    Tissue = r"tissue|liquid|medium";
    // Simultaneous transmission.
    Sum = r"\bsum(?:s?\b|med|mat)|[∑Σ]|\btotal|combined";
    Simultaneous = r"simult|co~locat|multi~tx";
    Splsr = r"splsr|separation~ratio";
    Ratio = r"ratio\b";
    Coordinate = r"^[xyz]\b";
    Remark = r"\bnotes?\b|remark|\bcase\b|volume";
    // Equipment and uncertainty.
    Serial = r"serial|\bs ?/ ?n\b|\bsn\b|identificat|\bid\b";
    Instrument = r"equipment|instrument|\bname\b|description|\bmodel\b|\btype\b|probe|dipole|\bdae\b|\bkit\b|source";
    Due = r"\bdue\b|\bnext\b|expir|valid~(?:until|to|date)";
    Distribution = r"distrib|\bprob\b|probability|\bdist\.";
    Divisor = r"\bdiv\b|divisor";
    Coefficient = r"\bc ?i\b|\bc ?1\b|sensitivity|coefficient|weight";
    Standard = r"\bu ?i\b|\bstd\b|standard|\bstand\b";
    Uncertainty = r"uncert|\bunc\b|\btol\b|toleran|\bvalue\b";
}

patterns! {
    SLOTS = r"\b([1-8])~(?:tx|ul|up)?~(?:time~)?(?:slot|ts\b|tx\b|up\b|uplink)|slots?~([1-8])\b";
    VOICE = r"^gsm(?:~\(?(?:voice|speech|gmsk|cs)\)?)?$|voice|speech";
    FORMULA = r"\(?\b[1-9a-h]\)?(?: ?\+ ?\(?[1-9a-h]\b\)?)+";
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Terms(u128);

impl Terms {
    /// From a text in lower case. A line may end between two words or within one, so both are tried.
    pub fn read(text: &str) -> Self {
        let spellings = [Some(text.replace('\n', " ")), text.contains('\n').then(|| text.replace('\n', ""))];
        let holds = |pattern: &Pattern| spellings.iter().flatten().any(|text| pattern.is_match(text));
        Self(
            (0..)
                .zip(PATTERNS.iter())
                .filter(|(_, pattern)| holds(pattern))
                .fold(0, |all, (bit, _)| all | 1 << bit),
        )
    }

    pub fn has(self, term: Term) -> bool {
        self.0 & 1 << term as u32 != 0
    }

    pub fn any(self, terms: &[Term]) -> bool {
        terms.iter().any(|term| self.has(*term))
    }

    pub fn with(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    pub fn is_empty(self) -> bool {
        self.0 == 0
    }
}

/// Remembers what each text meant: a few labels repeat down hundreds of rows.
#[derive(Default)]
pub struct Glossary {
    terms: RefCell<HashMap<String, Terms>>,
    bands: RefCell<HashMap<String, Band>>,
    conditions: RefCell<HashMap<String, Conditions>>,
}

impl Glossary {
    pub fn terms(&self, text: &str) -> Terms {
        remembered(&self.terms, text, Terms::read)
    }

    pub fn band(&self, text: &str) -> Band {
        remembered(&self.bands, text, |text| Band::read(&text.replace('\n', " ")))
    }

    pub fn conditions(&self, text: &str) -> Conditions {
        remembered(&self.conditions, text, Conditions::read)
    }
}

fn remembered<T: Clone>(known: &RefCell<HashMap<String, T>>, text: &str, read: impl Fn(&str) -> T) -> T {
    if let Some(meaning) = known.borrow().get(text) {
        return meaning.clone();
    }
    let meaning = read(&text.to_ascii_lowercase());
    known.borrow_mut().insert(text.to_owned(), meaning.clone());
    meaning
}

/// The GSM time slots that a label in lower case names.
pub fn time_slots(text: &str) -> Option<u32> {
    let counted = SLOTS.captures(text).and_then(|found| found.get(1).or(found.get(2))?.as_str().parse().ok());
    counted.or_else(|| VOICE.is_match(text).then_some(1))
}

/// The keys of the columns that a heading in lower case adds, as in `1+3+4`.
pub fn formula(text: &str) -> Vec<char> {
    let found = FORMULA.find(text).map_or("", |found| found.as_str());
    found.chars().filter(char::is_ascii_alphanumeric).collect()
}
