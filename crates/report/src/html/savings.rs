//! A plan for fewer rooms: what to give up, and rooms saved against classes moved.

use maud::{Markup, html};

use super::trajectory::round_steps;
use super::{Part, number};
use crate::savings::{Savings, Stage};

const LEFT: f64 = 70.0;
const RIGHT: f64 = 970.0;
const TOP: f64 = 12.0;
const BOTTOM: f64 = 270.0;
const MOST_OPEN: usize = 25;

pub(super) fn part(savings: &Savings) -> Part {
    let body = html! {
        @for (position, sentence) in savings.plan.iter().enumerate() {
            @if position == 0 { p { b { (sentence) } } } @else { p { (sentence) } }
        }
        @if savings.stages.iter().any(|stage| stage.rooms < savings.rooms_in_use) { (plot(savings)) }
        @if !savings.rooms_freed.is_empty() {
            details open[savings.rooms_freed.len() <= MOST_OPEN] {
                summary { "The rooms to give up" }
                table.list {
                    thead { tr {
                        th { "room" } th { "building" } th.number { "seats" } th.number { "hours today" }
                        th.number { "sections that leave" }
                    } }
                    @for room in &savings.rooms_freed { tr {
                        td { (room.room) }
                        td { (room.building) @if savings.buildings_to_give_up.contains(&room.building) { " (all of it)" } }
                        td.number { @if let Some(seats) = room.seats { (number(seats)) } }
                        td.number { (format!("{:.1}", room.hours)) } td.number { (room.sections) }
                    } }
                }
            }
        }
    };
    Part::new("Fewer rooms", body)
}

fn plot(savings: &Savings) -> Markup {
    let saved = |rooms: usize| savings.rooms_in_use as f64 - rooms as f64;
    let stages = &savings.stages;
    let (low, high) = (stages.iter().map(|it| saved(it.rooms)).fold(0.0, f64::min), saved(savings.rooms_needed));
    let widest = stages.iter().map(|stage| f64::from(stage.moved)).fold(1.0, f64::max);
    let x = |moved: f64| (LEFT + (RIGHT - LEFT) * moved / widest).round();
    let y = |saved: f64| (BOTTOM - (BOTTOM - TOP) * (saved - low) / (high - low).max(1.0)).round();
    let at = |stage: &Stage| (x(stage.moved.into()), y(saved(stage.rooms)));
    let line = |stages: &[Stage]| stages.iter().map(at).map(|(x, y)| format!("{x},{y}")).collect::<Vec<_>>().join(" ");
    let kept = stages.iter().take_while(|stage| stage.retimed == 0).count();
    html! {
        h3 { "Rooms saved against classes moved" }
        svg.chart viewBox="0 0 1000 312" role="img" aria-label="Rooms saved against sections moved" {
            @for tick in round_steps(0.0, high) {
                line x1=(LEFT) x2=(RIGHT) y1=(y(tick)) y2=(y(tick)) {}
                text x=(LEFT - 8.0) y=(y(tick) + 4.0) text-anchor="end" { (number(tick as u64)) }
            }
            @for tick in round_steps(0.0, widest) {
                text x=(x(tick)) y=(BOTTOM + 18.0) text-anchor="middle" { (number(tick as u64)) }
            }
            text x=((LEFT + RIGHT) / 2.0) y=(BOTTOM + 36.0) text-anchor="middle" { "sections moved" }
            text transform={ "translate(14 " ((TOP + BOTTOM) / 2.0) ") rotate(-90)" } text-anchor="middle" { "rooms saved" }
            polyline.lower points=(line(&stages[..kept])) {}
            polyline.upper points=(line(&stages[kept.saturating_sub(1)..])) {}
            @for stage in stages {
                circle.(if stage.retimed == 0 { "lower" } else { "upper" }) cx=(at(stage).0) cy=(at(stage).1) r="2.5" {
                    title { (saved(stage.rooms)) " saved: " (stage.moved) " moved, " (stage.retimed) " to a new time" }
                }
            }
        }
        p.legend {
            span.lower { "at today's times" }
            @if kept < stages.len() { span.upper { "with some at a new time" } }
        }
        p.quiet { "To stop at a point on the way, ask for that many rooms with --give-up." }
    }
}
