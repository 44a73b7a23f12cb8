//! The words of test reports, antenna sheets, grants and manuals, as data.
//!
//! Terms are in lower case with a space for any punctuation. They match from the start of a word, and
//! to its end if they end in a space.

use unicode_normalization::UnicodeNormalization;

pub type Terms = &'static [&'static str];

/// A text, ready to be searched for terms.
pub struct Words(String);

impl Words {
    pub fn of(text: &str) -> Self {
        let mut words = String::with_capacity(text.len() + 2);
        let mut push = |character: char| {
            if character.is_alphanumeric() {
                words.push(character);
            } else if !words.ends_with(' ') {
                words.push(' ');
            }
        };
        push(' ');
        if text.is_ascii() {
            text.chars().for_each(|character| push(character.to_ascii_lowercase()));
        } else {
            text.nfkc().flat_map(char::to_lowercase).for_each(&mut push);
        }
        push(' ');
        Self(words)
    }

    pub fn has(&self, terms: &[&str]) -> bool {
        terms.iter().any(|term| self.has_term(term))
    }

    pub fn starts_with(&self, word: &str) -> bool {
        self.0.split_whitespace().next() == Some(word)
    }

    /// How many of the terms occur.
    pub fn count(&self, terms: &[&str]) -> usize {
        terms.iter().filter(|term| self.has_term(term)).count()
    }

    fn has_term(&self, term: &str) -> bool {
        let starts_word = |at: usize| !self.0[..at].ends_with(|c: char| c.is_ascii_alphabetic());
        // `contains` is many times quicker than a search for the place.
        self.0.contains(term)
            && (!term.is_ascii() || self.0.match_indices(term).any(|(at, _)| starts_word(at)))
    }
}

/// In lower case without white space.
pub fn squash(text: &str) -> String {
    let fold = |c: char| (!c.is_whitespace()).then(|| c.to_ascii_lowercase());
    // Source lines still have their full-width forms and `㎽`.
    if text.is_ascii() {
        text.chars().filter_map(fold).collect()
    } else {
        text.nfkc().filter_map(fold).collect()
    }
}

pub use lists::*;

#[rustfmt::skip]
mod lists {
    use super::Terms;

    // What an exhibit is. A title counts on the first page; the rest counts anywhere.
    pub const EXPOSURE_TITLES: Terms = &["exposure", "mpe ", "sar exclusion", "sar test exclusion", "sar exemption", "sar evaluation", "radiation hazard", "emf ", "62311", "62479", "rss 102"];
    pub const GRANT_TITLES: Terms = &["grant of equipment authorization", "technical acceptance certificate", "acceptabilité technique", "radio equipment certificate", "certificate of radio equipment"];
    pub const GRANT_TERMS: Terms = &["name of grantee", "date of grant", "equipment class", "grant notes", "rule parts", "not transferable", "emission designator", "certification number", "certification no", "certification body", "issued to", "under the authority of", "hereby issued", "application dated", "fcc identifier"];
    pub const TEST_TITLES: Terms = &["test report", "measurement report", "rf report", "radio report", "certification report", "compliance report", "report of measurement", "test data", "test result", "prüfbericht", "rapport d essai", "检测报告", "测试报告"];
    pub const EMISSION_TESTS: Terms = &["spurious", "band edge", "bandedge", "occupied bandwidth", "db bandwidth", "spectral density", "radiated emission", "conducted emission", "dwell time", "frequency stability", "restricted band", "unwanted emission"];
    pub const TEST_TERMS: Terms = &["c63 ", "15 247", "15 249", "15 407", "15 231", "15 225", "15 209", "15 203", "rss 247", "rss 210", "300 328", "300 220", "antenna requirement", "duty cycle", "conducted output power", "conducted power", "peak output power", "eut ", "nvnt", "field strength of the fundamental", "test receiver", "lisn "];
    pub const ANTENNA_TITLES: Terms = &["antenna", "antena", "antenne", "ota ", "aut report", "天线", "天線"];
    pub const ANTENNA_TERMS: Terms = &["vswr", "v s w r", "return loss", "s11", "radiation pattern", "efficiency", "effi ", "peak gain", "impedance", "smith", "directivity", "omni", "matching", "passive", "h plane", "e plane", "xy plane", "3d ", "增益", "效率", "驻波", "方向图"];
    pub const MANUAL_TITLES: Terms = &["manual", "user guide", "user s guide", "users guide", "quick start", "quickstart", "instructions", "installation guide", "setup guide", "getting started", "regulatory information", "safety information", "datasheet", "data sheet", "anleitung", "mode d emploi", "说明书", "手册"];
    pub const MANUAL_TERMS: Terms = &["warranty", "troubleshoot", "authority to operate", "reorient", "consult the dealer", "undesired operation", "your body", "your device", "in the box", "package contents", "press and hold", "customer support", "technical support", "do not ", "installed and operated", "fcc statement", "fcc caution", "fcc warning"];
    pub const LABEL_TITLES: Terms = &["label", "nameplate", "marking", "标签", "铭牌"];
    pub const OTHER_TITLES: Terms = &["to whom it may", "dear ", "sincerely", "confidentiality", "letter of", "cover letter", "authorization letter", "attestation statement", "declaration of", "power of attorney", "block diagram", "schematic", "operational description", "operation description", "theory of operation", "bill of material", "parts list", "internal photo", "external photo", "setup photo", "tune up procedure"];
    pub const MODULE: Terms = &["module", "modular"];
    pub const AMERICAN_RULES: Terms = &["fcc ", "47 cfr", "rss ", "ised ", "447498", "kdb ", "1 1310", "2 1091", "2 1093"];
    pub const OTHER_RULES: Terms = &["etsi", "en 300", "en 301", "en 62", "en iec", "en 50", "2014 53", "as nzs", "arib "];

    // The sections of a test report.
    pub const GENERAL_SECTION: Terms = &["general information", "general description", "product information", "product description", "product specification", "product feature", "description of eut", "description of device", "description of the", "description of equipment", "eut description", "eut information", "eut specification", "details of e", "equipment under test", "technical specification", "technical information", "technical characteristic", "technical data", "test item description", "device information"];
    pub const POWER_SECTION: Terms = &["output power", "conducted power", "peak power", "average power", "transmit power", "transmitter power", "rf power", "power output", "radiated power", "maximum power", "eirp", "e i r p", "erp "];
    pub const FIELD_SECTION: Terms = &["fundamental", "field strength", "radiated emission", "carrier"];
    pub const OTHER_SECTION: Terms = &["spectral", "density", "psd ", "spurious", "band edge", "bandedge", "out of band", "unwanted", "harmonic", "bandwidth", "conducted emission", "power line", "dwell", "hopping channel", "channel separation", "stability", "duty cycle", "restricted", "emission mask", "peak to average", "dfs ", "radar", "uncertaint", "equipment list", "test equipment", "instruments", "receiver", "blocking", "adaptivity", "exposure"];

    // Labels.
    pub const FREQUENCY: Terms = &["frequenc", "freq ", "operating band", "operation band", "tx band", "operating range", "tuning range", "频率", "頻率", "频段"];
    pub const OPERATING: Terms = &["operat", "working", "transmit", "tx ", "carrier", "fundamental", "rf frequency", "工作"];
    pub const NOT_OPERATING: Terms = &["highest", "lowest", "clock", "crystal", "oscillat", "spacing", "separation", "tolerance", "stability", "error", "investigat", "measur", "scan", "start", "stop", "span ", "deviation", "resolution", "power", "sweep", "response", "id ", "cpu", "modulat", "sampl", "calibrat", "limit"];
    pub const RECEIVING: Terms = &["rx ", "receiv", "downlink", "dl ", "gps", "gnss", "glonass", "galileo", "beidou", "bds "];
    pub const SENDING: Terms = &["tx ", "transmit", "uplink", "ul ", "transceiv"];
    pub const CHANNEL_NUMBER: Terms = &["arfcn", "uarfcn", "earfcn"];
    pub const GAIN: Terms = &["gain", "增益"];
    pub const NOT_PEAK_GAIN: Terms = &["efficien", "effi ", "average", "avg", "directivity", "amplifier", "preamp", "amp ", "lna ", "horn", "substitut", "bilog", "isolation", "minimum", "min ", "array", "beamforming", "limit", "allow", "permi", "效率", "平均", "gps", "gnss"];
    pub const RECEIVE_ONLY: Terms = &["receive only", "rx only", "reception only"];
    pub const COMBINED_GAIN: Terms = &["directional gain", "composite", "correlated", "total gain", "mimo", "combined"];
    pub const POWER: Terms = &["output power", "conducted power", "peak power", "average power", "avg power", "av power", "pk power", "transmit power", "transmitting power", "transmission power", "transmitter power", "tx power", "rf power", "power output", "rf output", "radiated power", "maximum power", "max power", "total power", "peak output", "conducted output", "out pwr", "cond pwr", "eirp", "e i r p", "erp ", "e r p ", "发射功率", "输出功率"];
    pub const TUNE_UP: Terms = &["tune up", "tuneup", "target power", "nominal power", "rated power"];
    pub const OUTPUT_POWER: Terms = &["output power", "power output", "out pwr"];
    pub const NOT_POWER: Terms = &["limit", "density", "psd ", "ppsd", "spectral", "setting", "set ", "index", "margin", "spurious", "supply", "adapter", "consumption", "sensitivity", "uncertaint", "audio", "speaker", "charg", "usb", "dc ", "input", "ref ", "offset", "sg ", "s g ", "generator", "substitut", "factor", "loss", "threshold", "dfs ", "radar", "detection", "rb size", "rb offset", "khz", "dbm mhz", "minimum", "ratio ", "class ", "allow", "permit"];
    pub const OF_RADIO: Terms = &["rf ", "transmi", "tx ", "eirp", "erp "];
    pub const GENERATOR: Terms = &["sg ", "s g ", "substitut", "generator"];
    pub const CLAUSES: Terms = &["15 2", "15 4", "22 9", "24 2", "27 5", "90 2", "2 1046", "rss "];
    pub const SCREEN: Terms = &["marker", "mkr", "rbw", "vbw", "att ", "span ", "swt "];
    pub const NOT_FIELD: Terms = &["reading", "read ", "raw ", "limit", "margin", "factor", "over "];
    pub const EIRP: Terms = &["eirp", "e i r p", "isotropic"];
    pub const ERP: Terms = &["erp ", "e r p ", "effective radiated"];
    pub const CONDUCTED: Terms = &["conducted", "conduct "];
    pub const PEAK: Terms = &["peak", "pk ", "qp "];
    /// These send in time slots, and are measured within them.
    pub const SLOTTED: Terms = &["gsm", "gprs", "egprs", "txslot", "tx slot"];
    pub const AVERAGE: Terms = &["averag", "avg", "av ", "ave ", "rms ", "mean "];
    /// The wording of a rule, as against a statement about the device.
    pub const RULE: Terms = &["shall", "must ", "exceed", "greater than", "more than", "less than", "higher than", "up to", "in excess", "limit", "if ", "provided", "example", "reduced"];

    // The separation from the body.
    pub const SEPARATION: Terms = &["distance", "separat", "away", "at least", "minimum", "closer", "from ", "between", "keep", "within", "距离"];
    pub const BODY: Terms = &["body", "bodies", "person", "people", "human", "user ", "users ", "bystander", "operator", "head ", "face ", "corps", "人体", "身体"];
    pub const RADIATOR: Terms = &["radiat", "antenn", "exposure", "exposition", "rf ", "transmitter", "fcc ", "sar ", "mpe ", "separation distance", "minimum distance", "radio frequency", "辐射"];
    pub const LIMBS: Terms = &["extremit", "hand", "wrist", "limb"];
    pub const MEDICAL: Terms = &["pacemaker", "implant", "defibrillator", "hearing aid"];
    pub const NOT_SEPARATION: Terms = &["floor", "ground ", "ceiling", "ventilat", "detect", "cable", "screen", "eyes", "laser", "copper", "pcb "];
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn terms_match_from_the_start_of_a_word_whatever_the_punctuation() {
        assert!(Words::of("Max. E.I.R.P.(dBm)").has(EIRP) && Words::of("峰值增益").has(GAIN));
        assert!(!Words::of("Try again").has(GAIN) && !Words::of("available").has(AVERAGE));
    }
}
