//! Each transmitter against its limit, as printed and as recomputed.

use maud::{Markup, html};

use super::marks::Marks;
use crate::audit::Exposure;
use crate::model::Role;
use crate::output::answer::authority_name;
use crate::output::wording::{figure, with_unit};
use crate::quantity::Portable;
use crate::quantity::percent;
use crate::quantity::ten_to;

/// The rows nearest to the limit are always shown; the others fold away.
const OPEN_ROWS: usize = 6;

pub(super) fn section(exposures: &[Exposure], marks: &Marks) -> Markup {
    let mut rows: Vec<_> = exposures.iter().map(|exposure| (exposure, shares(exposure))).collect();
    rows.sort_by(|(_, a), (_, b)| b[0].max(b[1]).total_cmp(&a[0].max(a[1])));
    // A conclusion often restates its table's result.
    rows.dedup_by_key(|(exposure, shares)| {
        (exposure.label.clone(), exposure.authority.clone(), shares.map(percent))
    });
    let axis = Axis::around(rows.iter().flat_map(|(_, shares)| *shares));
    let bars = |rows: &[(&Exposure, [f64; 2])]| {
        html! { @for (exposure, shares) in rows { (bar(exposure, *shares, &axis, marks)) } }
    };
    let (open, folded) = rows.split_at(rows.len().min(OPEN_ROWS));
    html! {
        @if !rows.is_empty() {
            section.chart style={ "--limit:" (axis.position(1.0)) "%" } {
                h2 { "Share of the limit" span.key { i.printed {} "printed" i.recomputed {} "recomputed" } }
                (bars(open))
                @if !folded.is_empty() { details { summary { (folded.len()) " more" } (bars(folded)) } }
                div.bar.axis {
                    span {}
                    span.track {
                        @for share in axis.ticks() {
                            span style={ "left:" (axis.position(share)) "%" } {
                                @if share == 1.0 { b { "limit" } } @else { (percent(share)) }
                            }
                        }
                    }
                }
            }
        }
    }
}

fn bar(exposure: &Exposure, [printed, recomputed]: [f64; 2], axis: &Axis, marks: &Marks) -> Markup {
    let against = |result: f64, limit: f64| {
        format!("{} against {}", figure(result), with_unit(&figure(limit), &exposure.unit))
    };
    let title = format!(
        "{}: printed {}; recomputed {}",
        exposure.label,
        against(exposure.printed, exposure.printed_limit.unwrap_or(exposure.limit)),
        against(exposure.recomputed, exposure.limit),
    );
    let (from, to) = (axis.position(printed), axis.position(recomputed));
    html! {
        button.bar.over[recomputed > 1.0] type="button" data-target=[marks.id(&exposure.location)] title=(title) {
            span.label { @if let Some(id) = &exposure.authority { b { (authority_name(id)) } " " } (exposure.label) }
            span.track {
                i.shift style={ "left:" (from.min(to)) "%;right:" (100.0 - from.max(to)) "%" } {}
                i.printed style={ "left:" (from) "%" } {}
                i.recomputed style={ "left:" (to) "%" } {}
            }
            span.share { (percent(recomputed)) }
        }
    }
}

/// The result over its limit, as printed and as recomputed.
fn shares(exposure: &Exposure) -> [f64; 2] {
    let share = |result: f64, limit: f64| {
        // A share is in terms of power, as in the compliance answer.
        (result / limit).raised(if exposure.quantity == Role::Field.name() { 2.0 } else { 1.0 })
    };
    let printed_limit = exposure.printed_limit.unwrap_or(exposure.limit);
    [share(exposure.printed, printed_limit), share(exposure.recomputed, exposure.limit)]
}

/// A logarithmic axis, in decades: results lie anywhere from a millionth of their limit to above it.
struct Axis {
    lowest: f64,
    highest: f64,
}

impl Axis {
    fn around(shares: impl Iterator<Item = f64> + Clone) -> Self {
        let decades = shares.map(f64::lg).filter(|decade| decade.is_finite());
        let lowest = decades.clone().fold(-2.0, f64::min).floor().max(-6.0);
        Self { lowest, highest: (decades.fold(0.0, f64::max) + 0.6).min(3.0) }
    }

    /// In percent of the axis's length.
    fn position(&self, share: f64) -> f64 {
        let along = (share.max(f64::MIN_POSITIVE).lg() - self.lowest) / (self.highest - self.lowest);
        (along.clamp(0.0, 1.0) * 1000.0).round() / 10.0
    }

    fn ticks(&self) -> impl Iterator<Item = f64> {
        let step = ((self.highest - self.lowest) / 4.0).ceil() as i32;
        (self.lowest as i32..=self.highest as i32).filter(move |decade| decade % step == 0).map(ten_to)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn shares_use_each_side_s_own_limit() {
        let exposure = Exposure {
            printed: 2.0,
            printed_limit: Some(8.0),
            recomputed: 3.0,
            limit: 2.0,
            ..Exposure::default()
        };
        assert_eq!(shares(&exposure), [0.25, 1.5]);
        assert_eq!([1.004, 0.000_467_4].map(percent), ["100.4%", "0.0467%"]);
    }

    #[test]
    fn the_limit_and_every_result_lie_on_the_axis() {
        let axis = Axis::around([0.0004, 0.0, 3.0].into_iter());
        let positions = [0.0, 0.0004, 1.0, 3.0].map(|share| axis.position(share));
        assert!(positions.is_sorted_by(|a, b| a < b) && positions[3] < 100.0, "{positions:?}");
    }
}
