//! Sets each figure of an exposure report beside those of the other exhibits.
//!
//! Reports often evaluate only a radio's worst channel and mode. So each exhibit's highest figure for
//! a radio is compared with the report's highest for that radio, never row by row.

mod bands;
mod distance;
mod gain;
mod identifier;
mod matching;
mod power;
mod recompute;
#[cfg(test)]
mod tests;
mod workbook;

use serde::{Deserialize, Serialize};

use crate::audit::ExhibitKind::{self, *};
use crate::audit::{Audit, Uncompared};
use crate::model::profile::share_allocation;
use crate::model::sar::{Plot, SarReport};
use crate::model::{Declared, Device, Doubt, Exhibit, Figure, Transmitter};
use crate::quantity::Portable;
use recompute::Recomputed;
pub use workbook::is_source_of;

/// All that the comparison needs of one file, small enough to leave the process that read it.
#[derive(Debug, Clone, Default, Serialize, Deserialize)]
pub struct Dossier {
    pub path: String,
    pub sha256: Option<String>,
    pub device: Device,
    /// If it holds an exposure calculation: the audit of that.
    pub exposure: Option<Audit>,
    /// If it reports measured SAR, or holds the plots of such a report.
    pub sar: Option<SarReport>,
    /// Why all or part of it was not read.
    pub losses: Vec<String>,
}

impl Dossier {
    pub fn unreadable(path: &str, cause: String) -> Self {
        let device =
            Device { exhibit: Exhibit { kind: Unreadable, ..Exhibit::default() }, ..Device::default() };
        Self { path: path.to_owned(), device, losses: vec![cause], ..Self::default() }
    }

    pub fn has_sar_results(&self) -> bool {
        self.sar.as_ref().is_some_and(|sar| !sar.rows.is_empty())
    }

    /// Those of an appendix, which has no results of its own.
    pub fn sar_plots(&self) -> &[Plot] {
        self.sar.as_ref().filter(|_| !self.has_sar_results()).map_or(&[], |sar| &sar.plots)
    }

    pub fn kind(&self) -> ExhibitKind {
        self.device.exhibit.kind
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Subject {
    Identifier,
    Frequency,
    Power,
    Gain,
    Distance,
}

impl Subject {
    /// The name in the JSON output.
    pub fn name(self) -> &'static str {
        match self {
            Self::Identifier => "fcc-id",
            Self::Frequency => "frequency",
            Self::Power => "power",
            Self::Gain => "gain",
            Self::Distance => "distance",
        }
    }
}

/// A figure of the report and its counterpart.
#[derive(Debug, Clone)]
pub struct Pair {
    pub subject: Subject,
    pub own: Figure,
    pub other: Figure,
    /// What each of the two is, such as `peak conducted power`.
    pub names: [String; 2],
    pub path: String,
    pub exhibit: ExhibitKind,
    /// Empty if the figures hold for the whole device.
    pub radio: String,
    /// How figures that are not the same were weighed.
    pub remark: Option<String>,
    pub fault: Option<Fault>,
}

#[derive(Debug, Clone, Default)]
pub struct Fault {
    /// The other exhibit's figure in the report's terms and unit.
    pub expected: Option<f64>,
    /// Why the two may not be figures of the same thing.
    pub doubts: Vec<Doubt>,
    pub recomputed: Option<Recomputed>,
}

#[derive(Debug, Default)]
pub struct Ledger {
    pub pairs: Vec<Pair>,
    pub gaps: Vec<Uncompared>,
}

/// An exposure report among the files of its submission.
struct Filing<'a> {
    report: &'a Dossier,
    device: &'a Device,
    /// Its transmitters, the nearest to its limit first, so that of equal figures that one is compared.
    ranked: Vec<&'a Transmitter>,
    /// Every exposure report's, since each may cover some of the radios.
    all_transmitters: Vec<&'a Transmitter>,
    exhibits: Vec<&'a Dossier>,
}

/// `reports` are the exposure reports among `dossiers`, this one included.
pub fn compare(report: &Dossier, reports: &[&Dossier], dossiers: &[Dossier]) -> Ledger {
    let mut ledger = Ledger::default();
    let device = &report.device;
    let is_same_market =
        |other: &Dossier| device.exhibit.market.zip(other.device.exhibit.market).is_none_or(|(a, b)| a == b);
    let others = dossiers.iter().filter(|other| !matches!(other.kind(), ExposureReport | Unreadable));
    let (exhibits, foreign): (Vec<_>, Vec<_>) = others.partition(|other| is_same_market(other));
    for exhibit in foreign {
        let reason = "it is for another market than the exposure report".to_owned();
        ledger.gaps.push(Uncompared { what: "exhibit".to_owned(), path: Some(exhibit.path.clone()), reason });
    }
    let companions = reports.iter().filter(|other| is_same_market(other));
    let all_transmitters = companions.flat_map(|other| &other.device.transmitters).collect();
    let filing = Filing { report, device, ranked: recompute::ranked(device), all_transmitters, exhibits };

    identifier::compare(&filing, &mut ledger);
    if device.transmitters.is_empty() {
        for subject in [Subject::Frequency, Subject::Power, Subject::Gain, Subject::Distance] {
            ledger.gap(subject, None, "no calculation was found in the exposure report");
        }
    }
    for exhibit in filing.exhibits.iter().filter(|_| !device.transmitters.is_empty()) {
        bands::compare(&filing, exhibit, &mut ledger);
        power::compare(&filing, exhibit, &mut ledger);
        gain::compare(&filing, exhibit, &mut ledger);
        distance::compare(&filing, exhibit, &mut ledger);
    }
    for source in
        dossiers.iter().filter(|other| other.kind() == ExposureReport && is_source_of(other, report))
    {
        workbook::compare(&filing, source, &mut ledger);
    }
    // A test report with an exposure section is compared with itself, but not a figure with itself.
    ledger.pairs.retain(|pair| pair.path != report.path || pair.own.location != pair.other.location);
    for Pair { subject, own, other, path, fault, .. } in &mut ledger.pairs {
        (own.location.path, other.location.path) = (Some(report.path.clone()), Some(path.clone()));
        let is_foreign =
            |exhibit: &&Dossier| exhibit.path == *path && identifier::is_foreign(&filing, exhibit);
        let Some(fault) = fault else { continue };
        fault.doubts.extend(Doubt::among([
            (own.location.ocr || other.location.ocr, Doubt::Recognised),
            (
                *subject != Subject::Identifier && filing.exhibits.iter().any(is_foreign),
                Doubt::ForeignExhibit,
            ),
        ]));
    }
    ledger.note_what_is_missing(&filing);
    ledger.pairs.sort_by_key(|pair| pair.subject);
    ledger
}

impl Pair {
    fn new(subject: Subject, name: &str, own: &Figure, other: &Figure, exhibit: &Dossier) -> Self {
        Self {
            subject,
            own: own.clone(),
            other: other.clone(),
            names: [name.to_owned(), name.to_owned()],
            path: exhibit.path.clone(),
            exhibit: exhibit.kind(),
            radio: String::new(),
            remark: None,
            fault: None,
        }
    }

    /// `antenna gain in the test report`.
    pub fn other_label(&self) -> String {
        format!("{} in the {}", self.names[1], self.source())
    }

    /// What the other exhibit is. The only exposure report that another is compared with is its workbook.
    pub fn source(&self) -> &'static str {
        if self.exhibit == ExposureReport { "workbook" } else { self.exhibit.words() }
    }

    /// Whether two exhibits show the same thing to be wrong.
    pub fn has_the_fault_of(&self, pair: &Self) -> bool {
        let is_same_band = share_allocation(self.other.extent, pair.other.extent);
        (self.subject, &self.own.location) == (pair.subject, &pair.own.location)
            && (self.subject != Subject::Frequency || is_same_band)
    }
}

impl Ledger {
    fn gap(&mut self, subject: Subject, exhibit: Option<&Dossier>, reason: impl Into<String>) {
        let path = exhibit.map(|exhibit| exhibit.path.clone());
        let gap = Uncompared { what: subject.name().to_owned(), path, reason: reason.into() };
        if !self.gaps.contains(&gap) {
            self.gaps.push(gap);
        }
    }

    /// Whatever was neither compared nor explained: per exhibit, per radio, and for the whole report.
    fn note_what_is_missing(&mut self, filing: &Filing) {
        let expected: [(Subject, &[ExhibitKind], &str); 4] = [
            (Subject::Frequency, &[TestReport, Grant], "operating frequency"),
            (Subject::Power, &[TestReport, Grant], "output power"),
            (Subject::Gain, &[TestReport, AntennaSpecification], "antenna gain"),
            (Subject::Distance, &[Manual, Grant], "separation from the body"),
        ];
        for (subject, kinds, name) in expected {
            let sources: Vec<_> =
                filing.exhibits.iter().filter(|exhibit| kinds.contains(&exhibit.kind())).collect();
            for exhibit in sources.iter().filter(|exhibit| claims_on(exhibit, subject).is_empty()) {
                self.gap(subject, Some(exhibit), format!("no {name} was found in its text"));
            }
            if sources.is_empty() && self.pairs.iter().all(|pair| pair.subject != subject) {
                let kinds: Vec<_> = kinds.iter().map(|kind| kind.words()).collect();
                self.gap(subject, None, format!("the submission has no {}", kinds.join(" and no ")));
            }
            let claims: Vec<_> =
                filing.exhibits.iter().flat_map(|exhibit| claims_on(exhibit, subject)).collect();
            let radios = matching::distinct(filing.device.transmitters.iter().map(|own| &own.profile));
            for radio in radios.into_iter().filter(|_| !claims.is_empty()) {
                if claims.iter().all(|claim| !claim.profile.fits(radio)) {
                    self.gap(
                        subject,
                        None,
                        format!("no other exhibit gives the {name} of {}", matching::name(radio)),
                    );
                }
            }
        }
    }
}

fn claims_on(exhibit: &Dossier, subject: Subject) -> Vec<&Declared> {
    let claims = &exhibit.device;
    match subject {
        Subject::Identifier => Vec::new(),
        Subject::Frequency => claims.bands.iter().collect(),
        Subject::Power => claims.powers.iter().map(|power| &power.claim).collect(),
        Subject::Gain => claims.gains.iter().map(|gain| &gain.claim).collect(),
        Subject::Distance => claims.separations.iter().collect(),
    }
}

/// The item with the highest key; of equals, the first.
fn highest<T>(items: impl IntoIterator<Item = T>, key: impl Fn(&T) -> f64) -> Option<T> {
    items.into_iter().reduce(|best, item| if key(&item) > key(&best) { item } else { best })
}

/// A remark on a figure of the report that is so many times the other exhibit's.
fn margin(ratio: f64) -> Option<String> {
    let decibels = format!("{:.2}", 10.0 * ratio.lg());
    (ratio > 1.0 && decibels != "0.00").then(|| format!("the report's is {decibels} dB higher"))
}
