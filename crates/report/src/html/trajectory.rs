//! The winning search's path, drawn as in figure 1 of the CHRONOS paper.

use maud::html;
use timeweave_model::{SearchRecord, TrajectoryPoint};

use super::{Part, number};

const LEFT: f64 = 80.0;
const RIGHT: f64 = 930.0;
const TOP: f64 = 12.0;
const BOTTOM: f64 = 250.0;

/// From values to heights. It is logarithmic where the start of a search would otherwise flatten the rest.
struct Scale {
    low: f64,
    high: f64,
    logarithmic: bool,
}

impl Scale {
    fn of(values: impl Iterator<Item = f64>) -> Self {
        let (low, high) = values.fold((f64::MAX, 0.0f64), |(low, high), value| (low.min(value), high.max(value)));
        let low = low.clamp(0.0, high);
        Self { low, high: high.max(low + 4.0), logarithmic: high > 10.0 * low.max(10.0) }
    }

    fn y(&self, value: f64) -> f64 {
        let bend = |value: f64| if self.logarithmic { value.max(0.0).ln_1p() } else { value };
        BOTTOM - (BOTTOM - TOP) * (bend(value) - bend(self.low)) / (bend(self.high) - bend(self.low))
    }

    /// Round values within the range.
    fn ticks(&self) -> Vec<f64> {
        if !self.logarithmic {
            return round_steps(self.low, self.high);
        }
        let factors: &[f64] = if self.high > 1e3 * self.low.max(1.0) { &[1.0] } else { &[1.0, 2.0, 5.0] };
        let ticks = (0..19).flat_map(|power| factors.iter().map(move |factor| factor * 10f64.powi(power)));
        ticks.filter(|tick| (self.low..=self.high).contains(tick)).collect()
    }
}

pub(super) fn round_steps(low: f64, high: f64) -> Vec<f64> {
    let steps = (0..19).flat_map(|power| [1.0, 2.0, 5.0].map(|factor| factor * 10f64.powi(power)));
    let step = steps.into_iter().find(|step| (high - low) / step <= 6.0).unwrap_or(high);
    ((low / step).ceil() as u64..=(high / step) as u64).map(|count| count as f64 * step).collect()
}

pub(super) fn chart(searches: &[SearchRecord]) -> Option<Part> {
    let search = searches.first()?;
    let points = &search.trajectory;
    let last = points.last().filter(|last| points.len() > 1 && last.iteration > 0)?.iteration as f64;
    let with_penalty = |point: &TrajectoryPoint| point.cost as f64 + point.penalty as f64;
    let each =
        |point: &TrajectoryPoint| (point.conflicts > 0).then(|| point.penalty as f64 / f64::from(point.conflicts));
    let values =
        |point: &TrajectoryPoint| [point.cost as f64, with_penalty(point), point.best.unwrap_or(point.cost) as f64];
    let (costs, charges) = (Scale::of(points.iter().flat_map(values)), Scale::of(points.iter().filter_map(each)));
    let x = |iteration: f64| LEFT + (RIGHT - LEFT) * iteration / last;
    let line = |y: &dyn Fn(&TrajectoryPoint) -> Option<f64>| -> Vec<String> {
        points.iter().filter_map(|point| Some(format!("{:.1},{:.1}", x(point.iteration as f64), y(point)?))).collect()
    };
    let (upper, lower) =
        (line(&|point| Some(costs.y(with_penalty(point)))), line(&|point| Some(costs.y(point.cost as f64))));
    let band: Vec<&str> = upper.iter().chain(lower.iter().rev()).map(String::as_str).collect();
    let (best, charge) =
        (line(&|point| Some(costs.y(point.best? as f64))), line(&|point| Some(charges.y(each(point)?))));
    let body = html! {
        p.quiet {
            "The search passes through timetables that break rules, and pays a rising and falling charge for each "
            "conflict. Where the shading closes, the timetable in hand is feasible."
            @if searches.len() > 1 { " This is the best of " (searches.len()) " searches." }
        }
        svg.chart viewBox="0 0 1000 290" role="img" aria-label="Cost against moves tried" {
            @for tick in costs.ticks() {
                @let y = costs.y(tick).round();
                line x1=(LEFT) x2=(RIGHT) y1=(y) y2=(y) {}
                text x=(LEFT - 8.0) y=(y + 4.0) text-anchor="end" { (number(tick as u64)) }
            }
            @for tick in round_steps(0.0, last) {
                text x=(x(tick).round()) y=(BOTTOM + 18.0) text-anchor="middle" { (number(tick as u64)) }
            }
            @for tick in charges.ticks().into_iter().filter(|_| charge.len() > 1) {
                text.charge x=(RIGHT + 8.0) y=(charges.y(tick).round() + 4.0) { (number(tick as u64)) }
            }
            text x=((LEFT + RIGHT) / 2.0) y=(BOTTOM + 36.0) text-anchor="middle" { "moves tried" }
            polygon points=(band.join(" ")) {}
            @for (class, points) in [("charge", &charge), ("upper", &upper), ("lower", &lower), ("best", &best)] {
                polyline.(class) points=(points.join(" ")) {}
            }
        }
        p.legend {
            span.upper { "cost with conflicts" } span.lower { "cost without them" } span.best { "best so far" }
            @if charge.len() > 1 { span.charge { "charge for one conflict (right axis)" } }
        }
    };
    Some(Part::new("Search", body))
}
