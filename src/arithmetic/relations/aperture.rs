//! The zones in front of a dish, as in OET Bulletin 65. Lengths are in metres.

use super::{Expect, Ways, budget};
use crate::arithmetic::variant::{Variant, Varied};
use crate::arithmetic::{Derivation, Factor, Kind, Scope, Trust};
use crate::model::{Cue, FactId, Role};
use crate::quantity::Unit;
use crate::standards::physics;

const CLAUSE: &str = "aperture antennas, OET Bulletin 65";
const NO_INPUTS: &str = "no diameter, wavelength or power was found for it";

fn pi() -> Factor {
    Factor::constant("π", physics::SPHERE).map(|sphere| sphere / 4.0)
}

fn product(factors: impl IntoIterator<Item = Factor>) -> Derivation {
    Derivation::new(Kind::Physics, Unit::One, factors.into_iter().collect())
}

/// Each of the first with each of the second.
fn times(ways: &[Derivation], others: &[Derivation]) -> Vec<Derivation> {
    let both = |way: &Derivation, other: &Derivation| {
        other
            .factors
            .iter()
            .cloned()
            .fold(way.clone(), |way, factor| way.times(factor))
            .with_all(other.variants)
    };
    let mut all = ways.iter().flat_map(|way| others.iter().map(move |other| both(way, other))).collect();
    budget::prune(&mut all);
    all
}

fn scaled(ways: &[Derivation], name: &'static str, factor: f64) -> Vec<Derivation> {
    ways.iter().map(|way| way.times(Factor::exact(name, factor))).collect()
}

fn inverse(ways: &[Derivation]) -> Vec<Derivation> {
    ways.iter().map(|way| way.pow(-1.0)).collect()
}

/// The figures of one dish, as printed or else as they follow from the others.
struct Dish<'a> {
    scope: &'a Scope<'a>,
    target: FactId,
}

impl Dish<'_> {
    fn printed(&self, role: Role, zone: Option<Cue>) -> Vec<Derivation> {
        let is_of_feed =
            self.scope.fact(self.target).has(Cue::Feed) && matches!(role, Role::Diameter | Role::Area);
        let candidates = self.scope.candidates(self.target, role, |fact| {
            fact.has(Cue::Feed) == is_of_feed
                && zone.is_none_or(|zone| fact.has(zone))
                && fact.value() > 0.0
                && fact.unit != Unit::Foot
        });
        let in_metres = |factor: Factor| {
            if factor.unit == Unit::Centimetre { factor.in_unit(Unit::Metre) } else { factor }
        };
        self.scope
            .candidate_factors(&candidates)
            .into_iter()
            .map(|factor| product([in_metres(factor)]))
            .collect()
    }

    fn printed_or(&self, role: Role, zone: Option<Cue>, computed: Vec<Derivation>) -> Vec<Derivation> {
        let printed = self.printed(role, zone);
        let is_printed = !printed.is_empty();
        printed
            .into_iter()
            .chain(computed.into_iter().map(|way| way.with_if(is_printed, Variant::OuterInput)))
            .collect()
    }

    fn diameters_squared(&self) -> Vec<Derivation> {
        self.printed(Role::Diameter, None).iter().map(|diameter| diameter.pow(2.0)).collect()
    }

    fn areas(&self) -> Vec<Derivation> {
        self.diameters_squared()
            .iter()
            .map(|square| square.times(pi()).times(Factor::exact("4", 4.0).pow(-1.0)))
            .collect()
    }

    fn wavelengths(&self) -> Vec<Derivation> {
        let frequencies =
            self.scope.frequencies(self.target).into_iter().filter(|frequency| frequency.fact().is_some());
        frequencies
            .map(|frequency| product([Factor::constant("300", physics::SPEED_OF_LIGHT), frequency.pow(-1.0)]))
            .collect()
    }

    fn zone_edges(&self, zone: Cue) -> Vec<Derivation> {
        let reach = times(
            &self.diameters_squared(),
            &inverse(&self.printed_or(Role::Wavelength, None, self.wavelengths())),
        );
        if zone == Cue::NearZone {
            return scaled(&reach, "¼", 0.25);
        }
        let classical = scaled(&reach, "2", 2.0).into_iter().map(|way| way.after(1));
        scaled(&reach, "0.6", 0.6).into_iter().chain(classical).collect()
    }

    fn edges(&self, zone: Cue) -> Vec<Derivation> {
        self.printed_or(Role::ZoneEdge, Some(zone), self.zone_edges(zone))
    }

    /// Gλ²/(πD)².
    fn efficiencies(&self) -> Vec<Derivation> {
        let gains: Vec<_> =
            self.scope.gains(self.target).into_iter().map(|gain| product([gain, pi().pow(-2.0)])).collect();
        let wavelengths = self.printed_or(Role::Wavelength, None, self.wavelengths());
        times(
            &times(
                &gains,
                &times(&wavelengths[..wavelengths.len().min(1)], &wavelengths[..wavelengths.len().min(1)]),
            ),
            &inverse(&self.diameters_squared()),
        )
    }

    fn densities(&self, zone: Cue) -> Vec<Derivation> {
        let powers = budget::powers(self.scope, self.target);
        let spread = || times(&powers, &inverse(&self.printed_or(Role::Area, None, self.areas())));
        match zone {
            Cue::Ground => spread(),
            Cue::Surface | Cue::Feed => {
                let halved = scaled(&spread(), "2", 2.0).into_iter().map(|way| way.after(1));
                scaled(&spread(), "4", 4.0).into_iter().chain(halved).collect()
            }
            Cue::NearZone => {
                let whole = Factor::assumed(
                    Role::Efficiency,
                    Unit::One,
                    1.0,
                    Trust::Assumed,
                    "an efficiency of 1 is assumed",
                );
                let mut efficiencies = self.printed_or(Role::Efficiency, None, self.efficiencies());
                let is_open = self.printed(Role::Efficiency, None).is_empty();
                efficiencies.extend(is_open.then(|| product([whole]).with(Variant::AssumedInput)));
                let ideal: Vec<_> =
                    scaled(&powers, "16", 16.0).iter().map(|way| way.times(pi().pow(-1.0))).collect();
                times(&times(&ideal, &efficiencies), &inverse(&self.diameters_squared()))
            }
            Cue::TransitionZone => {
                let near = self.printed_or(Role::Density, Some(Cue::NearZone), self.densities(Cue::NearZone));
                let in_square_metres = |way: &Derivation| match way.factors.first() {
                    Some(first) if first.role == Role::Density => {
                        product([first.in_unit(Unit::MilliwattPerM2)])
                    }
                    _ => way.clone(),
                };
                let near: Vec<_> = near.iter().map(in_square_metres).collect();
                let places = [self.printed(Role::Distance, None), self.edges(Cue::FarZone)].concat();
                let beyond = times(&times(&near, &self.edges(Cue::NearZone)), &inverse(&places));
                near.into_iter().chain(beyond.into_iter().map(|way| way.after(1))).collect()
            }
            Cue::FarZone => {
                let places = self.edges(Cue::FarZone).into_iter().chain(
                    self.printed(Role::Distance, None).into_iter().map(|way| way.with(Variant::OuterInput)),
                );
                let spheres: Vec<_> = places
                    .map(|place| place.pow(-2.0).times(Factor::constant("4π", physics::SPHERE).pow(-1.0)))
                    .collect();
                times(&budget::radiated(self.scope, self.target), &spheres)
            }
            _ => scaled(
                &[self.densities(Cue::NearZone), self.densities(Cue::FarZone)].concat(),
                "0.01 (20 dB off the axis)",
                0.01,
            ),
        }
    }
}

fn ways(all: Vec<Derivation>, unit: Unit, expect: Expect) -> Ways {
    let expect = if all.is_empty() && unit != Unit::MilliwattPerM2 { Expect::Input } else { expect };
    Ways::new(
        all.into_iter().map(|way| Derivation { kind: Kind::Physics, ..way }.giving(unit, CLAUSE)).collect(),
        expect,
        NO_INPUTS,
    )
}

pub fn area(scope: &Scope, target: FactId) -> Ways {
    // That of a feed may be in cm².
    let expect = if scope.fact(target).has(Cue::Feed) { Expect::Input } else { Expect::Derived };
    let dish = Dish { scope, target };
    let panels =
        scaled(&dish.diameters_squared(), "½ (a square panel)", 0.5).into_iter().map(|way| way.after(1));
    ways(dish.areas().into_iter().chain(panels).collect(), Unit::One, expect)
}

pub fn wavelength(scope: &Scope, target: FactId) -> Ways {
    ways(Dish { scope, target }.wavelengths(), Unit::Metre, Expect::Derived)
}

/// It is as often declared as worked out.
pub fn efficiency(scope: &Scope, target: FactId) -> Ways {
    ways(Dish { scope, target }.efficiencies(), Unit::One, Expect::Input)
}

pub fn zone_edge(scope: &Scope, target: FactId) -> Ways {
    let zone = if scope.fact(target).has(Cue::NearZone) { Cue::NearZone } else { Cue::FarZone };
    ways(Dish { scope, target }.zone_edges(zone), Unit::Metre, Expect::Derived)
}

/// None if the report has no dish.
pub fn density(scope: &Scope, target: FactId) -> Option<Ways> {
    const ZONES: [Cue; 7] = [
        Cue::NearZone,
        Cue::FarZone,
        Cue::TransitionZone,
        Cue::Surface,
        Cue::Ground,
        Cue::Feed,
        Cue::OffAxis,
    ];
    scope.report.with_role(Role::Diameter).next()?;
    let (dish, named) =
        (Dish { scope, target }, ZONES.into_iter().find(|zone| scope.fact(target).has(*zone)));
    let zones = named.as_ref().map_or(&ZONES[..], std::slice::from_ref);
    let all = zones
        .iter()
        .enumerate()
        .flat_map(|(place, zone)| dish.densities(*zone).into_iter().map(move |way| way.after(place)));
    let expect = match named {
        // Off the axis, a report may take the antenna's pattern. The feed's area may be in cm².
        Some(Cue::OffAxis | Cue::Feed) => Expect::Input,
        Some(Cue::TransitionZone) | None => Expect::ProbablyDerived,
        Some(_) => Expect::Derived,
    };
    Some(ways(all.collect(), Unit::MilliwattPerM2, expect))
}
