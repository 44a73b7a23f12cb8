//! The result of an audit: the types behind the JSON contract and the library's API.

mod comparison;
mod compliance;
mod correction;
mod finding;
mod location;
mod review;
mod value;

pub use comparison::{Agreement, Comparison, ExhibitKind, ExhibitRecord, Uncompared};
pub use compliance::{Compliance, Share, Verdict};
pub(crate) use correction::{ColumnReading, Corrected, Correction, TableReading};
pub use finding::{Effect, Finding, Related, Severity};
pub use location::Location;
pub(crate) use location::Names;
pub(crate) use review::{Decision, Identity, Review};
pub use value::{Exposure, SarPlace, Value, ValueStatus};

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// Everything that rfaudit has to say about one file.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct Audit {
    /// The file's name as it was given.
    pub path: String,
    /// The overall answer.
    pub status: Status,
    /// Why the report is incomplete, out of scope or unreadable, and any damage that was repaired.
    pub remarks: Vec<String>,
    /// The rules that the report was judged by, such as `47 CFR 1.1310`.
    pub regimes: Vec<String>,
    /// Whether the device complies, for each authority that the report addresses.
    #[serde(default)]
    pub compliance: Vec<Compliance>,
    /// Every derived value, limits included, in reading order.
    pub values: Vec<Value>,
    /// Every discrepancy, in reading order.
    pub findings: Vec<Finding>,
    /// Each transmitter's result against its limit.
    pub exposures: Vec<Exposure>,
    /// A page or a result could not be read or checked. Stays true under the status `findings`.
    pub incomplete: bool,
    /// In a submission, the exposure report's figures beside those of the other exhibits.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub comparisons: Vec<Comparison>,
    /// In a submission, what could not be compared, and why.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub uncompared: Vec<Uncompared>,
    /// In a submission, every file and what it was recognised as.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub exhibits: Vec<ExhibitRecord>,
    /// The file's SHA-256 in hexadecimal. The command line records it for every file that it could load.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub sha256: Option<String>,
    /// The FCC ID, IC number, model and report number, as far as they were found.
    #[serde(default, skip_serializing_if = "Identity::is_empty")]
    pub(crate) identity: Identity,
    /// The corrections of the reading that fitted this report.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(crate) corrections: Vec<Corrected>,
    /// Present if a reviewer's decisions were applied.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) review: Option<Review>,
    /// Only the desk asks for them.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    #[schemars(skip)]
    pub(crate) tables: Vec<TableReading>,
}

/// The overall answer for one file.
#[derive(
    Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize, JsonSchema,
)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Status {
    /// The results were recomputed with no error or warning, and the device complies or the report says that it does not.
    Clean,
    /// There is at least one error or warning.
    Findings,
    /// An exposure report, but a page or its result could not be read or checked.
    Incomplete,
    /// The file holds no exposure calculation.
    OutOfScope,
    /// The file could not be read.
    #[default]
    Unreadable,
}

impl Audit {
    pub(crate) fn unreadable(path: &str, cause: String) -> Self {
        Self { path: path.to_owned(), status: Status::Unreadable, remarks: vec![cause], ..Self::default() }
    }

    /// Whether the device fails a rule, and the report does not say so.
    pub(crate) fn hides_failure(&self) -> bool {
        self.compliance.iter().any(|answer| answer.verdict == Verdict::Fail && !answer.admitted)
    }

    /// The findings in the order of their numbers: those that change the verdict first, waived ones last.
    pub(crate) fn numbered_findings(&self) -> impl Iterator<Item = (usize, &Finding)> {
        let mut findings: Vec<_> = self.findings.iter().collect();
        findings.sort_by_key(|finding| {
            let severity = std::cmp::Reverse(finding.severity);
            (finding.waiver.is_some(), finding.effect != Effect::ChangesVerdict, severity)
        });
        (1..).zip(findings)
    }

    /// The findings that go to the lab. Once a reviewer decides, only those that are accepted do.
    pub(crate) fn findings_to_send(&self) -> impl Iterator<Item = (usize, &Finding)> {
        self.numbered_findings()
            .filter(|(_, finding)| finding.waiver.is_none() && !self.is_undecided(finding))
    }

    pub(crate) fn is_undecided(&self, finding: &Finding) -> bool {
        self.review.is_some() && finding.decision.is_none() && finding.waiver.is_none()
    }

    pub(crate) fn locations_mut(&mut self) -> impl Iterator<Item = &mut Location> {
        fn with<'a>(
            own: &'a mut Location,
            others: &'a mut [Related],
        ) -> impl Iterator<Item = &'a mut Location> {
            others.iter_mut().map(|other| &mut other.location).chain([own])
        }
        let shares = self.compliance.iter_mut().flat_map(|answer| &mut answer.shares);
        (self.values.iter_mut().flat_map(|value| with(&mut value.location, &mut value.inputs)))
            .chain(self.findings.iter_mut().flat_map(|own| with(&mut own.location, &mut own.related)))
            .chain(self.exposures.iter_mut().map(|exposure| &mut exposure.location))
            .chain(shares.map(|share| &mut share.location))
            .chain(self.corrections.iter_mut().flat_map(|corrected| &mut corrected.places))
            .chain(self.tables.iter_mut().map(|table| &mut table.location))
    }

    /// How many values have this status.
    pub fn count(&self, status: ValueStatus) -> usize {
        self.values.iter().filter(|value| value.status == status).count()
    }

    /// Sets the status of a report that was audited from its findings. Call it when they change.
    pub(crate) fn settle_status(&mut self) {
        if matches!(self.status, Status::Unreadable | Status::OutOfScope) {
            return;
        }
        let has = |severity: Severity| {
            self.findings.iter().any(|finding| finding.severity == severity && finding.waiver.is_none())
        };
        self.status = match (has(Severity::Error), self.incomplete, has(Severity::Warning)) {
            (true, _, _) | (false, false, true) => Status::Findings,
            (false, true, _) => Status::Incomplete,
            (false, false, false) => Status::Clean,
        };
    }
}

/// `1 error`, `2 errors`.
pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
