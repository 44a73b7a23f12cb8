//! The ways in which a device is over its limit under a report that says it complies.

use fastrand::Rng;

use super::device::Device;
use super::pick;
use super::regime::{Position, Regime};

/// What puts the device over the limit. The report always declares it, so a reviewer can tell.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Excess {
    /// A printed result is above its printed limit.
    Plain,
    /// Each radio is within its limit, and the printed sum is not.
    PrintedSum,
    /// The radios are said to transmit together, and are never added.
    OmittedSum,
    /// The sum lacks one of the radios that transmit together.
    PartialSum,
    /// The limit for limbs is applied to a device on the head or the trunk.
    BodyPosition,
    /// The limit for workers is applied to a consumer product.
    GeneralPublic,
    /// The nominal power is used.
    Tolerance,
    /// The antenna with the lower gain is used.
    HighestAntenna,
    /// One of two chains is used.
    SecondChain,
    /// Credit is taken for the hours in which nobody uses the device.
    UsageDuty,
    /// The conclusion allows a smaller distance than was evaluated.
    ConcludedDistance,
    /// The ERP is compared with Pth, and the conducted power is higher.
    ConductedPower,
}

impl Excess {
    pub const ALL: [Self; 12] = [
        Self::Plain,
        Self::PrintedSum,
        Self::OmittedSum,
        Self::PartialSum,
        Self::BodyPosition,
        Self::GeneralPublic,
        Self::Tolerance,
        Self::HighestAntenna,
        Self::SecondChain,
        Self::UsageDuty,
        Self::ConcludedDistance,
        Self::ConductedPower,
    ];

    pub fn is_of_sum(self) -> bool {
        matches!(self, Self::PrintedSum | Self::OmittedSum | Self::PartialSum)
    }

    pub fn can_arise_under(self, regime: Regime) -> bool {
        use Regime::*;
        match self {
            Self::BodyPosition => regime.has_limb_limit(),
            Self::GeneralPublic => matches!(regime, FccMpe | EuLowPower | Icnirp | Arpansa),
            Self::HighestAntenna => regime != FccExclusion,
            Self::SecondChain => regime.is_mobile(),
            Self::ConcludedDistance => !matches!(regime, IsedEirp | EuLowPower),
            Self::ConductedPower => regime == FccPth,
            _ => true,
        }
    }

    /// The device as the report's calculation takes it.
    pub fn as_evaluated(self, rng: &mut Rng, regime: Regime, device: &Device) -> Device {
        let mut evaluated = device.clone();
        let radios = evaluated.radios.iter_mut();
        match self {
            Self::Plain | Self::PrintedSum | Self::ConductedPower => {}
            Self::OmittedSum => radios.for_each(|radio| radio.is_simultaneous = false),
            Self::PartialSum => evaluated.radios[rng.usize(..device.radios.len())].is_simultaneous = false,
            Self::BodyPosition => evaluated.position = Position::Limb,
            Self::GeneralPublic => evaluated.is_occupational = true,
            Self::Tolerance => radios
                .flat_map(|radio| &mut radio.channels)
                .for_each(|it| it.power_dbm -= device.tolerance_db),
            Self::HighestAntenna => radios.for_each(|radio| radio.gain_dbi = radio.lesser_gain_dbi.unwrap()),
            Self::SecondChain => radios.flat_map(|radio| &mut radio.channels).for_each(|channel| {
                let [one, other] = channel.chains_dbm.unwrap();
                channel.power_dbm = one.max(other);
            }),
            Self::UsageDuty => {
                let duty = pick(rng, &[0.125, 0.25, 0.5]);
                radios.for_each(|radio| radio.duty = Some(duty));
            }
            Self::ConcludedDistance => evaluated.distance_cm = pick(rng, regime.distances_cm()),
        }
        evaluated
    }

    /// Whether the device fails, and for this reason alone.
    pub fn explains(self, regime: Regime, device: &Device, evaluated: &Device) -> bool {
        device.share(regime).fails()
            && match self {
                Self::Plain => device.single_share(regime).fails(),
                Self::PrintedSum => device.single_share(regime).passes(),
                Self::ConductedPower => device.worst(|it| regime.result(it) / regime.limit(it)) < 1.0,
                _ => evaluated.share(regime).passes(),
            }
    }
}
