//! The figures that a lab prints for a device: which steps, and in what order.

use fastrand::Rng;

use super::device::{Channel, Device, Radio};
use super::excess::Excess;
use super::figure::Quantity::{self, *};
use super::figure::{Figure, Precision};
use super::notation::{Notation, precision};
use super::pick;
use super::regime::{DIPOLE_DBI, Position, Regime, Source, linear, to_one_decimal};

pub struct Calculation {
    pub regime: Regime,
    /// The one whose limit is applied.
    pub position: Position,
    pub excess: Option<Excess>,
    pub notation: Notation,
    pub rows: Vec<Row>,
    pub summation: Option<Summation>,
}

/// One channel. Every row has the same quantities in the same order.
#[derive(Clone)]
pub struct Row {
    pub radio: &'static str,
    /// Given if the radio has several rows.
    pub channel: Option<&'static str>,
    pub figures: Vec<Figure>,
}

/// The sum over the radios that transmit together.
pub struct Summation {
    /// Each radio's worst ratio or estimate, as its row has it.
    pub terms: Vec<(&'static str, Figure)>,
    pub total: Figure,
    pub limit: Figure,
}

impl Row {
    pub fn get(&self, quantity: Quantity) -> Option<&Figure> {
        self.figures.iter().find(|figure| figure.quantity == quantity)
    }
}

impl Calculation {
    /// Equations need every step that they use, in the units that their formula is written for.
    pub fn random(
        rng: &mut Rng,
        regime: Regime,
        device: &Device,
        excess: Option<Excess>,
        for_equations: bool,
    ) -> Self {
        let quantities = quantities(rng, regime, device, excess, for_equations);
        let notation = Notation::random(rng, regime, for_equations);
        let tolerance = format!("{}{}", pick(rng, &["±", " ± ", " +/- "]), device.tolerance_db);
        let row = |radio: &Radio, channel: &Channel| {
            let figure = |&quantity: &Quantity| Figure {
                tolerance: if quantity == Target { tolerance.clone() } else { String::new() },
                is_derived: match quantity {
                    Frequency | Target | Chain(_) | Duty | GainDbi | Distance => false,
                    PowerDbm => quantities.contains(&Target) || channel.chains_dbm.is_some(),
                    _ => true,
                },
                also_right: also_right(quantity, regime, device.source(radio, channel)),
                ..notation.figure(quantity, value(quantity, regime, device, radio, channel))
            };
            let channel = (radio.channels.len() > 1).then_some(channel.name);
            Row { radio: radio.technology.name, channel, figures: quantities.iter().map(figure).collect() }
        };
        let channels =
            device.radios.iter().flat_map(|radio| radio.channels.iter().map(move |it| (radio, it)));
        let mut rows: Vec<_> = channels.map(|(radio, channel)| row(radio, channel)).collect();
        for (column, &quantity) in quantities.iter().enumerate() {
            let values: Vec<_> = rows.iter().map(|row| row.figures[column].value).collect();
            let precision = precision(rng, quantity, &values);
            rows.iter_mut().for_each(|row| row.figures[column].precision = precision);
        }
        let summation = summation(regime, device, &rows, &notation);
        Self { regime, position: device.position, excess, notation, rows, summation }
    }

    pub fn has(&self, quantity: Quantity) -> bool {
        self.rows[0].get(quantity).is_some()
    }

    /// Those that follow from others or from the rule.
    pub fn derived_figures(&mut self) -> Vec<&mut Figure> {
        let in_rows = self.rows.iter_mut().flat_map(|row| &mut row.figures);
        let total = self.summation.as_mut().map(|summation| &mut summation.total);
        in_rows.chain(total).filter(|figure| figure.is_derived).collect()
    }
}

/// The inputs in any order, then the steps, then the result and its limit either way round.
fn quantities(
    rng: &mut Rng,
    regime: Regime,
    device: &Device,
    excess: Option<Excess>,
    for_equations: bool,
) -> Vec<Quantity> {
    let result = regime.result_quantity();
    let radio = &device.radios[0];
    let (has_chains, has_duty) = (radio.channels[0].chains_dbm.is_some(), radio.duty.is_some());
    // A page has room for only so many columns.
    let has_room = !has_chains && !has_duty;
    let is_far_field = matches!(result, Density | Field);
    let needs_linear = for_equations && !matches!(result, Eirp | Erp);
    let needs_milliwatts = needs_linear || regime == Regime::FccPth;

    let mut power = Vec::new();
    if has_chains {
        power.extend([Chain(0), Chain(1)]);
    } else if excess != Some(Excess::Tolerance) && rng.bool() {
        power.push(Target);
    }
    power.push(PowerDbm);
    if has_duty {
        let in_dbm = for_equations || rng.bool();
        power.push(Duty);
        power.extend(in_dbm.then_some(AverageDbm));
        power.extend((needs_milliwatts || !in_dbm).then_some(Average));
    } else if needs_milliwatts || rng.bool() {
        power.push(Power);
    }
    let mut inputs = vec![vec![Frequency], power];
    if result != Exclusion {
        let has_numeric = is_far_field && (needs_linear || (has_room && rng.bool()));
        inputs.push(if has_numeric { vec![GainDbi, Gain] } else { vec![GainDbi] });
    }
    if regime != Regime::EuLowPower {
        inputs.push(vec![Distance]);
    }
    rng.shuffle(&mut inputs);

    let mut sometimes = |quantity, is_needed: bool| (is_needed || rng.bool()).then_some(quantity);
    let steps = match result {
        Eirp => [sometimes(EirpDbm, for_equations), None],
        Erp => [sometimes(ErpDbm, for_equations), None],
        _ if result == Exclusion || for_equations => [None, None],
        _ => [sometimes(EirpDbm, false).filter(|_| has_room), sometimes(Eirp, false)],
    };
    let compared = if rng.u8(..4) == 0 { [Limit, result] } else { [result, Limit] };
    let extra = match result {
        _ if device.simultaneous_radios().next().is_some() => Some(term_quantity(regime)),
        Density => pick(rng, &[None, Some(Ratio), Some(SafeDistance)]),
        _ => None,
    };
    inputs.concat().into_iter().chain(steps.into_iter().flatten()).chain(compared).chain(extra).collect()
}

fn term_quantity(regime: Regime) -> Quantity {
    if regime == Regime::FccExclusion { EstimatedSar } else { Ratio }
}

fn value(quantity: Quantity, regime: Regime, device: &Device, radio: &Radio, channel: &Channel) -> f64 {
    let source = device.source(radio, channel);
    let eirp_dbm = source.power_dbm + source.gain_dbi;
    match quantity {
        Frequency => source.megahertz,
        Target => channel.power_dbm - device.tolerance_db,
        Chain(index) => channel.chains_dbm.unwrap()[index],
        PowerDbm => channel.power_dbm,
        Power => linear(channel.power_dbm),
        Duty => radio.duty.unwrap(),
        AverageDbm => source.power_dbm,
        Average => linear(source.power_dbm),
        GainDbi => source.gain_dbi,
        Gain => linear(source.gain_dbi),
        EirpDbm => eirp_dbm,
        Eirp => linear(eirp_dbm),
        ErpDbm => eirp_dbm - DIPOLE_DBI,
        Distance => source.distance_cm,
        Erp | Density | Field | Exclusion => regime.result(source),
        Limit => regime.limit(source),
        Ratio | EstimatedSar => regime.term(source),
        SafeDistance => source.distance_cm * regime.share(source).sqrt(),
        Sum => device.sum(|it| regime.term(it)),
    }
}

/// KDB 447498 v06 rounds the power before the calculation and the exclusion value after it.
fn also_right(quantity: Quantity, regime: Regime, source: Source) -> Vec<f64> {
    let rounded = source.in_whole_milliwatts();
    match quantity {
        Power | Average if regime == Regime::FccExclusion => vec![linear(rounded.power_dbm)],
        Exclusion => {
            let result = regime.result(rounded);
            vec![result, to_one_decimal(result), to_one_decimal(regime.result(source))]
        }
        EstimatedSar => vec![regime.term(rounded)],
        _ => Vec::new(),
    }
}

fn summation(regime: Regime, device: &Device, rows: &[Row], notation: &Notation) -> Option<Summation> {
    let worst_term = |radio: &Radio| {
        let name = radio.technology.name;
        let terms =
            rows.iter().filter(|row| row.radio == name).filter_map(|row| row.get(term_quantity(regime)));
        (name, terms.max_by(|one, other| one.value.total_cmp(&other.value)).unwrap().clone())
    };
    let terms: Vec<_> = device.simultaneous_radios().map(worst_term).collect();
    let total = Figure {
        precision: terms.first()?.1.precision,
        is_derived: true,
        also_right: Vec::from_iter(
            (regime == Regime::FccExclusion).then(|| device.sum(|it| regime.other_term(it))),
        ),
        ..notation.figure(Sum, device.sum(|it| regime.term(it)))
    };
    let limit = Figure {
        precision: Precision::Decimals(1),
        ..notation.figure(Sum, regime.limit_of_sum(device.position))
    };
    Some(Summation { terms, total, limit })
}
