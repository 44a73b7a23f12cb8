//! A SAR report drawn from a seed: the authority, the columns, their order and their words.

use fastrand::Rng;

use crate::typeset::{Block, Table};

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Fault {
    None,
    /// The derived value with this index is half as much again.
    Altered(usize),
    /// One result is above the limit, and the report prints it so.
    Excess,
    /// One result is above the limit, and the report leaves it unscaled.
    HiddenExcess,
    /// Two radios are within the limit alone, and above it together.
    ExcessSum,
}

#[derive(Clone, Copy, PartialEq)]
enum Column {
    Band,
    Position,
    Frequency,
    Power,
    TuneUp,
    Factor,
    Duty,
    DutyFactor,
    Drift,
    Measured,
    Reported,
}

/// The citation, the name in the JSON output, the mass in grams and the limit for the trunk.
const AUTHORITIES: [(&str, &str, u32, f64); 3] =
    [("47 CFR 2.1093", "fcc", 1, 1.6), ("RSS-102 Issue 6", "ised", 1, 1.6), ("EN 50566:2017", "eu", 10, 2.0)];
const CELLULAR: [(&str, f64); 4] =
    [("GSM850", 836.6), ("WCDMA Band II", 1880.0), ("LTE Band 7", 2535.0), ("NR n78", 3600.0)];
const WIFI: [(&str, f64); 3] = [("WLAN 2.4GHz", 2437.0), ("Wi-Fi 5.3 GHz", 5300.0), ("802.11b", 2412.0)];
const SIDES: [[&str; 3]; 3] =
    [["Front", "Back", "Top"], ["Front Face", "Rear Face", "Left Side"], ["Rear", "Edge 1", "Edge 2"]];

pub struct Report {
    pub blocks: Vec<Block>,
    /// Every derived value, as printed.
    pub derived: Vec<String>,
    pub authority: &'static str,
    /// Of the limit, worked out from the inputs.
    pub share: f64,
    rng: Rng,
    fault: Fault,
    grams: u32,
}

impl Report {
    pub fn draw(seed: u64, fault: Fault) -> Self {
        let mut rng = Rng::with_seed(seed);
        let (rule, authority, grams, limit) = AUTHORITIES[(seed % 3) as usize];
        let opening = [
            format!("The device was tested to {rule}."),
            "A zoom scan follows each area scan of the phantom.".to_owned(),
        ];
        let blocks = vec![Block::Title("SAR Test Report".to_owned()), Block::Lines(opening.to_vec())];
        let sides = SIDES[rng.usize(..SIDES.len())];
        let radios = [CELLULAR[rng.usize(..CELLULAR.len())], WIFI[rng.usize(..WIFI.len())]];
        let mut report = Self { blocks, derived: Vec::new(), authority, share: 0.0, rng, fault, grams };
        report.system_checks(&radios);
        report.blocks.push(Block::Heading("2 Body SAR results".to_owned()));
        let results = [0, 1].map(|index| report.results(radios[index], index == 1, sides, limit));
        let sums: Vec<_> = results[0].iter().zip(&results[1]).map(|(a, b)| a.0 + b.0).collect();
        report.share = sums.iter().fold(0.0, |highest, sum| sum.max(highest)) / limit;
        report.sums(sides, &results);
        report.summary(&radios, &results);
        report
    }

    fn pick(&mut self, words: &[&str]) -> String {
        words[self.rng.usize(..words.len())].replace("MASS", &self.grams.to_string())
    }

    fn derive(&mut self, value: f64, places: usize) -> String {
        let value = if self.fault == Fault::Altered(self.derived.len()) { value * 1.5 } else { value };
        self.derived.push(format!("{value:.places$}"));
        format!("{value:.places$}")
    }

    fn heading(&mut self, column: Column, unit: &str) -> String {
        let words: &[&str] = match column {
            Column::Band => &["Band", "Mode", "Band/Mode"],
            Column::Position => &["Position", "Test Position", "Side"],
            Column::Frequency => &["Freq. (MHz)", "Frequency [MHz]"],
            Column::Power => &["Conducted Power (UNIT)", "Meas. Power (UNIT)", "Average Power [UNIT]"],
            Column::TuneUp => {
                &["Tune-up Limit (UNIT)", "Max. Allowed Power [UNIT]", "Max. Rated Power (UNIT)"]
            }
            Column::Factor => &["Scaling Factor", "Scaled factor", "Tune-up Factor"],
            Column::Duty => &["Duty Cycle (%)", "Duty %"],
            Column::DutyFactor => &["Duty Factor", "Duty Scaling Factor", "Crest Factor"],
            Column::Drift => &["Drift (dB)", "Power Drift [dB]"],
            Column::Measured => {
                &["Measured MASSg SAR (W/kg)", "Meas. SAR-MASSg (W/kg)", "SAR (MASSg) (mW/g)"]
            }
            Column::Reported => &["Reported MASSg SAR (W/kg)", "Scaled SAR (W/kg)", "Report SARMASSg (W/kg)"],
        };
        self.pick(words).replace("UNIT", unit)
    }

    /// For each side, the SAR that the inputs give and the one that is printed.
    fn results(
        &mut self,
        (band, frequency): (&str, f64),
        is_wifi: bool,
        sides: [&str; 3],
        limit: f64,
    ) -> Vec<(f64, f64)> {
        use Column::*;
        let mut middle = vec![Frequency, Power, TuneUp, Drift, Measured];
        middle.extend(self.rng.bool().then_some(Factor));
        middle.extend(is_wifi.then_some(Duty));
        middle.extend((is_wifi && self.rng.bool()).then_some(DutyFactor));
        self.rng.shuffle(&mut middle);
        let columns = [vec![Band, Position], middle, vec![Reported]].concat();
        let unit = if self.rng.u8(..4) == 0 { "mW" } else { "dBm" };
        let header: Vec<_> = columns.iter().map(|column| self.heading(*column, unit)).collect();
        let duty = if is_wifi { f64::from(self.rng.u32(900..990)) / 10.0 } else { 100.0 };
        let (mut rows, mut results) = (Vec::new(), Vec::new());
        for (index, side) in sides.into_iter().enumerate() {
            let power = 24.0 - f64::from(self.rng.u32(60..150)) / 100.0;
            let factor = 10_f64.powf((24.0 - power) / 10.0);
            let drawn = f64::from(self.rng.u32(100..480)) / 1000.0;
            let measured = match (self.fault, index, is_wifi) {
                (Fault::Excess | Fault::HiddenExcess, 1, false) => 0.95 * limit,
                (Fault::ExcessSum, 1, _) => 0.5 * limit,
                _ => drawn,
            };
            let sar = measured * factor * 100.0 / duty;
            let printed = if self.fault == Fault::HiddenExcess && measured != drawn { measured } else { sar };
            let level = |dbm: f64| format!("{:.2}", if unit == "mW" { 10_f64.powf(dbm / 10.0) } else { dbm });
            let cell = |column: &Column| match column {
                Band => band.to_owned(),
                Position => side.to_owned(),
                Frequency => frequency.to_string(),
                Power => level(power),
                TuneUp => level(24.0),
                Factor => self.derive(factor, 3),
                Duty => format!("{duty:.1}"),
                DutyFactor => self.derive(100.0 / duty, 3),
                Drift => format!("{:.2}", f64::from(self.rng.i32(-15..15)) / 100.0),
                Measured => format!("{measured:.3}"),
                Reported => self.derive(printed, 3),
            };
            rows.push(columns.iter().map(cell).collect());
            results.push((sar, (printed * 1e3).round() / 1e3));
        }
        self.blocks.extend([
            Block::Lines(vec![format!("Table: {band}")]),
            Block::Table(Table::under(&header, rows)),
        ]);
        results
    }

    fn system_checks(&mut self, radios: &[(&str, f64)]) {
        let header = [
            self.pick(&["Frequency (MHz)", "Dipole frequency [MHz]"]),
            self.pick(&["Input Power (mW)", "Forward power (mW)"]),
            self.pick(&["Measured MASSg SAR (W/kg)", "SAR MASSg (W/kg)"]),
            self.pick(&["Normalized MASSg SAR (W/kg)", "SAR MASSg for 1 W (W/kg)"]),
            self.pick(&["Target MASSg SAR (W/kg)", "Reference SAR MASSg (W/kg)"]),
            self.pick(&["Deviation (%)", "Delta (%)", "Difference %"]),
        ];
        let row = |(_, frequency): &(&str, f64)| {
            let (input, measured) =
                ([50.0, 100.0, 250.0][self.rng.usize(..3)], f64::from(self.rng.u32(200..900)) / 100.0);
            let normalised = measured * 1000.0 / input;
            let target = (normalised * f64::from(self.rng.u32(104..108)) / 10.0).round() / 10.0;
            let (printed, deviation) =
                (self.derive(normalised, 2), self.derive(100.0 * (normalised / target - 1.0), 2));
            vec![
                frequency.to_string(),
                input.to_string(),
                format!("{measured:.2}"),
                printed,
                format!("{target:.2}"),
                deviation,
            ]
        };
        let rows: Vec<_> = radios.iter().map(row).collect();
        self.blocks
            .extend([Block::Heading("1 System check".to_owned()), Block::Table(Table::under(&header, rows))]);
    }

    fn sums(&mut self, sides: [&str; 3], [cellular, wifi]: &[Vec<(f64, f64)>; 2]) {
        let total = self.pick(&["Sum MASSg SAR (W/kg)", "Σ MASS-g SAR (W/kg)", "(1)+(2) SAR (W/kg)"]);
        let header = [
            "Position".to_owned(),
            self.pick(&["(1) WWAN MASSg SAR (W/kg)"]),
            self.pick(&["(2) WLAN MASSg SAR (W/kg)"]),
            total,
        ];
        let row = |index: usize| {
            let (a, b) = (cellular[index].1, wifi[index].1);
            vec![sides[index].to_owned(), self.derive(a, 3), self.derive(b, 3), self.derive(a + b, 3)]
        };
        let rows: Vec<_> = (0..sides.len()).map(row).collect();
        self.blocks.extend([
            Block::Heading("3 Simultaneous transmission".to_owned()),
            Block::Table(Table::under(&header, rows)),
        ]);
    }

    fn summary(&mut self, radios: &[(&str, f64); 2], results: &[Vec<(f64, f64)>; 2]) {
        let highest = [0, 1]
            .map(|index| self.derive(results[index].iter().fold(0.0, |highest, own| own.1.max(highest)), 2));
        let title = self.pick(&["Highest Reported MASSg SAR (W/kg)", "Max. Body SAR MASSg (W/kg)"]);
        let table = if self.rng.bool() {
            Table::under(
                &["Band".to_owned(), title],
                [0, 1].map(|index| vec![radios[index].0.to_owned(), highest[index].clone()]),
            )
        } else {
            let header = [
                "Exposure condition".to_owned(),
                format!("{} {title}", radios[0].0),
                format!("{} {title}", radios[1].0),
            ];
            Table::under(&header, [[vec!["Body".to_owned()], highest.to_vec()].concat()])
        };
        self.blocks.splice(2..2, [Block::Heading("Summary".to_owned()), Block::Table(table)]);
    }
}
