//! Every limit that can apply at a frequency and a distance, in one list.

use std::fmt;

use super::Standard::{self, *};
use super::Tier::{self, General, Occupational};
use super::bands::ISM_2400;
use super::levels::{LEVEL_TABLES, Law};
use super::{MOBILE_DISTANCE, SAR_TOP_FREQUENCY, fcc_exemption, kdb447498, physics, rss102};
use crate::quantity::{Dimension, Unit};

/// What a limit is set on.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Metric {
    Physical(Dimension),
    /// The value of KDB 447498 4.3.1 a).
    ExclusionValue,
    RatioSum,
    /// SAR to peak location separation ratio.
    Splsr,
}

/// The way by which a rule lets a device pass.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize)]
pub enum Route {
    ReferenceLevel,
    /// Half of the field limit, for wireless chargers.
    HalfLevel,
    ExclusionValue,
    ExclusionPower,
    LowFrequencyExclusion,
    OneMilliwatt,
    SarBased,
    MpeBased,
    SixtyOverF,
    CategoricalErp,
    IsedSar,
    IsedEirp,
    LowPower,
    Sar,
    Sum,
}

/// Which power a power threshold is compared with.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Basis {
    Conducted,
    Erp,
    Eirp,
    HigherOfConductedAndErp,
    HigherOfConductedAndEirp,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Formula {
    Text(&'static str),
    Law(Law, Unit),
}

impl fmt::Display for Formula {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Text(text) => out.write_str(text),
            Self::Law(law, unit) => write!(out, "{law} {}", unit.symbol()),
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Threshold {
    pub standard: Standard,
    pub route: Route,
    /// In the metric's base unit.
    pub value: f64,
    pub tier: Tier,
    pub extremity: bool,
    pub clause: &'static str,
    pub formula: Formula,
    /// The figure was seen in a source, not recalled.
    pub confirmed: bool,
    /// Another reading of the same clause that is in use and is no fault.
    pub variant: bool,
    /// The route's range, if the frequency or distance lies outside it.
    pub outside: Option<&'static str>,
}

impl Route {
    /// The old 47 CFR 2.1091(c) excluded powers under its figure, and not the figure itself.
    pub fn excludes_equality(self) -> bool {
        self == Self::CategoricalErp
    }

    pub fn basis(self) -> Basis {
        match self {
            Self::SarBased => Basis::HigherOfConductedAndErp,
            Self::IsedSar | Self::SixtyOverF | Self::LowPower => Basis::HigherOfConductedAndEirp,
            Self::MpeBased | Self::CategoricalErp => Basis::Erp,
            Self::IsedEirp | Self::ReferenceLevel => Basis::Eirp,
            _ => Basis::Conducted,
        }
    }
}

impl Threshold {
    fn new(
        standard: Standard,
        route: Route,
        value: f64,
        clause: &'static str,
        formula: &'static str,
    ) -> Self {
        let formula = Formula::Text(formula);
        let (extremity, confirmed, variant, outside) = (false, true, false, None);
        Self {
            standard,
            route,
            value,
            tier: General,
            extremity,
            clause,
            formula,
            confirmed,
            variant,
            outside,
        }
    }

    fn recalled(self) -> Self {
        Self { confirmed: false, ..self }
    }

    /// What stays the same for one limit at another frequency or distance.
    pub fn kind(self) -> (Standard, Route, Tier, bool) {
        (self.standard, self.route, self.tier, self.extremity)
    }

    /// It is one of the higher levels of ICNIRP 2020 for a part of the body.
    pub fn is_for_local_exposure(self) -> bool {
        self.clause.contains("local exposure")
    }

    fn or(self, value: f64) -> Self {
        Self { value, variant: true, ..self }
    }

    fn written(self, formula: &'static str) -> Self {
        Self { formula: Formula::Text(formula), ..self }
    }

    fn for_limbs(self, value: f64) -> Self {
        Self { value, extremity: true, ..self }
    }

    fn for_workers(self, value: f64) -> Self {
        Self { value, tier: Occupational, ..self }
    }

    fn within(self, inside: bool, range: &'static str) -> Self {
        Self { outside: self.outside.or((!inside).then_some(range)), ..self }
    }
}

/// Every limit on a metric, the usual ones first. Some are marked as `outside` their range.
pub fn thresholds(metric: Metric, frequency: f64, distance: f64) -> Vec<Threshold> {
    match metric {
        Metric::Physical(Dimension::Power) => {
            [kdb_powers, exemption_powers, superseded_powers, ised_powers, low_powers]
                .iter()
                .flat_map(|list| list(frequency, distance))
                .collect()
        }
        Metric::Physical(Dimension::Sar) => sar_limits(),
        Metric::Physical(dimension) => reference_levels(dimension, frequency),
        Metric::ExclusionValue => {
            let value = kdb447498::numeric_threshold;
            let body =
                Threshold::new(Kdb447498, Route::ExclusionValue, value(false), KDB_A, "3.0 for 1-g SAR");
            let body =
                within_clause_a(body, frequency).within(distance <= kdb447498::NEAR_DISTANCE, "up to 50 mm");
            vec![
                body,
                Threshold { formula: Formula::Text("7.5 for 10-g SAR"), ..body.for_limbs(value(true)) },
            ]
        }
        Metric::RatioSum => [FccMpe, Rss102Issue4, Rss102Issue5, Rss102Issue6, En62311, AsNzs2772]
            .map(|standard| Threshold::new(standard, Route::Sum, 1.0, "sum of exposure ratios", "1"))
            .to_vec(),
        Metric::Splsr => {
            let body =
                Threshold::new(Kdb447498, Route::Sum, 0.04, "KDB 447498 D01 4.3.2", "0.04, or 0.10 for 10-g");
            vec![body, body.for_limbs(0.1)]
        }
    }
}

const KDB_A: &str = "KDB 447498 D01 4.3.1 a)";

fn within_clause_a(threshold: Threshold, frequency: f64) -> Threshold {
    threshold
        .within((kdb447498::LOWEST_FREQUENCY..=SAR_TOP_FREQUENCY).contains(&frequency), "100 MHz to 6 GHz")
}

fn reference_levels(dimension: Dimension, frequency: f64) -> Vec<Threshold> {
    let mut found = Vec::new();
    for table in LEVEL_TABLES {
        for row in table.rows_at(frequency) {
            for (column, unit) in table.units().into_iter().enumerate() {
                let Some(law) = row.cells[column].filter(|_| unit.dimension() == dimension) else { continue };
                for standard in table.standards {
                    let value = unit.to_base(law.at(frequency));
                    let level = Threshold {
                        tier: table.tier,
                        formula: Formula::Law(law, unit),
                        confirmed: row.confirmed[column],
                        variant: unit == Unit::Microtesla || table.clause.contains("local exposure"),
                        ..Threshold::new(*standard, Route::ReferenceLevel, value, table.clause, "")
                    };
                    found.push(level);
                    let is_charger =
                        frequency < 1.0 && matches!(standard, FccMpe | Kdb680106) && table.tier == General;
                    if is_charger && dimension != Dimension::Density {
                        let clause = "KDB 680106 D01, section 5";
                        found.push(Threshold::new(
                            Kdb680106,
                            Route::HalfLevel,
                            value / 2.0,
                            clause,
                            "50 % of the limit",
                        ));
                        found.push(
                            Threshold::new(Kdb680106, Route::HalfLevel, 0.0, clause, "30 % of the limit")
                                .or(value * 0.3)
                                .recalled(),
                        );
                    }
                }
            }
        }
    }
    found
}

fn sar_limits() -> Vec<Threshold> {
    let mut found = Vec::new();
    for (standard, clause, trunk, workers) in [
        (FccMpe, "47 CFR 1.1310(b), (c)", 1.6, 8.0),
        (Kdb447498, "47 CFR 1.1310(b), (c)", 1.6, 8.0),
        (Rss102Issue5, "RSS-102 SAR limits", 1.6, 8.0),
        (En62311, "1999/519/EC, Annex II", 2.0, 10.0),
        (AsNzs2772, "ICNIRP basic restrictions", 2.0, 10.0),
    ] {
        let local = Threshold::new(standard, Route::Sar, trunk, clause, "SAR limit");
        let local = Threshold { confirmed: standard != Rss102Issue5, ..local };
        let occupational = local.for_workers(workers);
        found.extend([local, local.for_limbs(4.0), local.or(0.08), occupational]);
        found.extend([occupational.for_limbs(20.0), occupational.or(0.4)]);
    }
    found
}

fn kdb_powers(frequency: f64, distance: f64) -> Vec<Threshold> {
    use kdb447498::*;
    let mut found = Vec::new();
    for extremity in [false, true] {
        let new = |route, value, clause, formula| Threshold {
            extremity,
            ..Threshold::new(Kdb447498, route, value, clause, formula)
        };
        if frequency < LOWEST_FREQUENCY {
            let near = |round_first| low_frequency_near_threshold(frequency, extremity, round_first);
            let far = |round_first| low_frequency_far_threshold(frequency, distance, extremity, round_first);
            if distance <= NEAR_DISTANCE {
                let formula = if extremity {
                    "1186 mW × (1 + log(100/f)) × ½"
                } else {
                    "474 mW × (1 + log(100/f)) × ½"
                };
                let half =
                    new(Route::LowFrequencyExclusion, near(true), "KDB 447498 D01 4.3.1 c) 2)", formula);
                found.extend([half, half.or(near(false))]);
            }
            if distance >= NEAR_DISTANCE {
                let formula = "(P50 + (d − 50 mm) × 100/150) × (1 + log(100/f))";
                let full =
                    new(Route::LowFrequencyExclusion, far(true), "KDB 447498 D01 4.3.1 c) 1)", formula);
                let full = Threshold { variant: distance == NEAR_DISTANCE, ..full }
                    .within(distance < MOBILE_DISTANCE, "distances under 200 mm");
                found.extend([full, full.or(far(false))]);
            }
        } else if distance > NEAR_DISTANCE {
            let far = |round_first| far_threshold(frequency, distance, extremity, round_first);
            let formula = "P50 + (d − 50 mm) × min(f/150, 10)";
            let beyond = within_clause_a(
                new(Route::ExclusionPower, far(false), "KDB 447498 D01 4.3.1 b)", formula),
                frequency,
            );
            found.extend([beyond, beyond.or(far(true))]);
        }
        let formula = if extremity { "7.5 × d(mm) / √f(GHz)" } else { "3.0 × d(mm) / √f(GHz)" };
        let near = new(Route::ExclusionPower, near_threshold(frequency, distance, extremity), KDB_A, formula);
        found.push(within_clause_a(near, frequency).within(distance <= NEAR_DISTANCE, "up to 50 mm"));
    }
    found
}

fn exemption_powers(frequency: f64, distance: f64) -> Vec<Threshold> {
    let pth = fcc_exemption::sar_threshold(frequency, distance);
    let sar_based = Threshold::new(
        FccExemption,
        Route::SarBased,
        pth,
        "47 CFR 1.1307(b)(3)(i)(B)",
        "ERP20cm × (d/20 cm)^x",
    )
    .within((300.0..=SAR_TOP_FREQUENCY).contains(&frequency), "300 MHz to 6 GHz")
    .within(distance <= 40.0, "up to 40 cm");
    let mut found = vec![
        sar_based,
        sar_based
            .for_limbs(pth * fcc_exemption::EXTREMITY_FACTOR)
            .written("2.5 × ERP20cm × (d/20 cm)^x")
            .recalled(),
    ];
    found.extend(fcc_exemption::erp_thresholds(frequency, distance).map(|erp| {
        let formula = match frequency {
            ..1.34 => "1920·R² W",
            ..30.0 => "3450·R²/f² W",
            ..300.0 => "3.83·R² W",
            ..1500.0 => "0.0128·R²·f W",
            _ => "19.2·R² W",
        };
        Threshold::new(FccExemption, Route::MpeBased, erp, "47 CFR 1.1307(b)(3)(i)(C)", formula)
            .within(distance >= physics::near_field_edge(frequency), "distances of at least λ/2π")
    }));
    found.push(Threshold::new(FccExemption, Route::OneMilliwatt, 1.0, "47 CFR 1.1307(b)(3)(i)(A)", "1 mW"));
    found
}

fn superseded_powers(frequency: f64, distance: f64) -> Vec<Threshold> {
    let sixty = Threshold::new(
        FccSuperseded,
        Route::SixtyOverF,
        6e4 / frequency,
        "KDB 447498 up to v04",
        "60/f(GHz) mW",
    );
    let sixty = within_clause_a(sixty, frequency);
    let (erp, formula, as_eirp) =
        if frequency <= 1500.0 { (1500.0, "1.5 W", "1.5 W × 1.64") } else { (3000.0, "3 W", "3 W × 1.64") };
    let mobile =
        Threshold::new(FccSuperseded, Route::CategoricalErp, erp, "47 CFR 2.1091(c) before 2021", formula)
            .within(distance >= MOBILE_DISTANCE, "distances of at least 20 cm");
    let mut found = vec![sixty, mobile, mobile.or(erp * physics::DIPOLE.0).written(as_eirp)];
    if distance >= 2.5 {
        found.push(sixty.or(12e4 / frequency).written("120/f(GHz) mW").recalled());
    }
    found
}

fn ised_powers(frequency: f64, distance: f64) -> Vec<Threshold> {
    let mut found = Vec::new();
    let near = |threshold: Threshold| threshold.within(distance <= MOBILE_DISTANCE, "up to 20 cm");
    for (issue, table, clause) in [
        (Rss102Issue5, &rss102::ISSUE_5_TABLE, "RSS-102 Issue 5, 2.5.1, Table 1"),
        (Rss102Issue6, &rss102::ISSUE_6_TABLE, "RSS-102 Issue 6, 6.3, Table 11"),
    ] {
        found.push(Threshold::new(issue, Route::OneMilliwatt, 1.0, "RSS-102, implants", "1 mW").recalled());
        if frequency > SAR_TOP_FREQUENCY {
            let notice = Threshold::new(issue, Route::IsedSar, 1.0, "ISED Notice 2021-DRS0005", "1 mW");
            let notice = near(notice).within(frequency <= 30_000.0, "6 GHz to 30 GHz");
            // The notice is older than Issue 6, whose own table for these frequencies was not seen.
            let own = Threshold { value: 3.0, clause: "RSS-102 Issue 6, above 6 GHz", ..notice }
                .written("3 mW at 5 mm")
                .recalled();
            found.extend(if issue == Rss102Issue6 {
                vec![own, notice.or(1.0).recalled()]
            } else {
                vec![notice]
            });
            continue;
        }
        let is_seen =
            issue == Rss102Issue5 || (ISM_2400.contains(frequency) && distance <= kdb447498::DISTANCE_FLOOR);
        for (index, value) in rss102::sar_exemption(table, frequency, distance).into_iter().enumerate() {
            let limit = near(Threshold::new(issue, Route::IsedSar, value, clause, "the table, interpolated"));
            let limit = Threshold { variant: index > 0, confirmed: is_seen, ..limit };
            found.extend([
                limit,
                limit.for_limbs(value * 2.5).written("2.5 × the table, interpolated").recalled(),
                limit.for_workers(value * 5.0).written("5 × the table, interpolated").recalled(),
            ]);
        }
    }
    let by_band = |tier| rss102::issue_4_sar_exemption(frequency, tier);
    let old = Threshold::new(
        Rss102Issue4,
        Route::IsedSar,
        by_band(General),
        "RSS-102 Issue 4, 2.5.1",
        "the band's limit",
    );
    let old = near(old.recalled()).within(frequency <= SAR_TOP_FREQUENCY, "up to 6 GHz");
    found.extend([old, old.for_workers(by_band(Occupational))]);
    for (issue, clause) in [
        (Rss102Issue5, "RSS-102 Issue 5, 2.5.2"),
        (Rss102Issue6, "RSS-102 Issue 6, 6.6"),
        (Rss102Issue4, "RSS-102 Issue 4, 2.5.2"),
    ] {
        let (value, formula) = rss102::eirp_exemption(issue, frequency);
        let limit = Threshold::new(issue, Route::IsedEirp, value, clause, formula);
        found.push(limit.within(distance >= MOBILE_DISTANCE, "distances of at least 20 cm"));
    }
    found
}

fn low_powers(frequency: f64, _distance: f64) -> Vec<Threshold> {
    let european = Threshold::new(En62479, Route::LowPower, 20.0, "EN 62479, 4.2 and Annex A", "Pmax")
        .within((10.0..=300_000.0).contains(&frequency), "10 MHz to 300 GHz");
    let workers = match frequency {
        ..=6000.0 => 100.0,
        ..=30_000.0 => 40.0,
        _ => 20.0,
    };
    let australian = Threshold::new(
        AsNzs2772,
        Route::LowPower,
        workers / 5.0,
        "ARPANSA RPS S-1",
        "low-power exclusion level",
    );
    vec![
        european,
        european.for_limbs(40.0),
        european.for_workers(100.0),
        european.for_workers(100.0).for_limbs(200.0),
        australian.recalled(),
        australian.for_workers(workers),
    ]
}
