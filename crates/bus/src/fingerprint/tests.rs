#![allow(dead_code, reason = "the types are here for their layouts")]

use std::collections::{BTreeMap, BTreeSet};

use serde::{Deserialize, Serialize};

use super::fingerprint;
use crate::{Bus, BusError};

/// Accepts no text that a probe could make up.
#[derive(Deserialize)]
#[serde(try_from = "String")]
struct Picky;

impl TryFrom<String> for Picky {
    type Error = &'static str;

    fn try_from(_: String) -> Result<Self, Self::Error> {
        Err("no")
    }
}

/// The fingerprint of a term that has this `Rule` deep inside it, behind every kind of container.
macro_rules! with {
    ($build:ident, $($rule:tt)*) => {{
        fn $build() -> String {
            #[derive(Deserialize)]
            $($rule)*
            #[derive(Deserialize)]
            enum Kind {
                Plain,
                Nested(Box<Kind>),
                Priced { weight: f64, rules: BTreeMap<String, (u8, Option<Rule>)> },
            }
            #[derive(Deserialize)]
            struct Term {
                zone: Picky,
                kinds: Vec<Kind>,
            }
            fingerprint::<Term>().unwrap()
        }
        $build()
    }};
}

#[test]
fn every_change_of_layout_changes_the_fingerprint_however_deep_it_lies() {
    let all = [
        with!(
            a,
            struct Rule {
                least: u32,
                most: u32,
            }
        ),
        with!(
            b,
            struct Rule {
                most: u32,
                least: u32,
            }
        ),
        with!(
            c,
            struct Rule {
                least: u32,
                most: i32,
            }
        ),
        with!(
            d,
            struct Rule {
                least: u32,
                most: Option<u32>,
            }
        ),
        with!(
            e,
            struct Rule {
                least: u32,
                most: Vec<u32>,
            }
        ),
        with!(
            f,
            struct Rule {
                least: u32,
                most: [u32; 2],
            }
        ),
        with!(
            g,
            struct Rule {
                least: u32,
                most: [u32; 3],
            }
        ),
        with!(
            h,
            struct Rule {
                least: u32,
                most: u32,
                days: u8,
            }
        ),
        with!(
            i,
            struct Rule {
                least: u32,
                #[serde(skip)]
                most: u32,
            }
        ),
        with!(j, struct Rule(u32);),
        with!(k, struct Rule(u64);),
        with!(
            l,
            enum Rule {
                Gap,
                Days(u8),
            }
        ),
        with!(
            m,
            enum Rule {
                Days(u8),
                Gap,
            }
        ),
        with!(
            n,
            enum Rule {
                Gap,
                Days(u16),
            }
        ),
        with!(
            o,
            enum Rule {
                Gap,
                Days(u8, u8),
            }
        ),
        with!(
            p,
            enum Rule {
                Gap,
                Days(u8),
                Lunch,
            }
        ),
    ];
    assert_eq!(all.iter().collect::<BTreeSet<_>>().len(), all.len(), "{all:?}");
}

#[test]
fn one_layout_has_one_fingerprint_wherever_it_is_declared() {
    assert_eq!(
        with!(
            a,
            enum Rule {
                Gap,
                Days(u8),
            }
        ),
        with!(
            b,
            enum Rule {
                Gap,
                Days(u8),
            }
        )
    );
}

#[test]
fn a_part_that_cannot_be_reached_is_an_error_and_not_a_blind_spot() {
    let error = fingerprint::<(Picky, u32)>().unwrap_err().to_string();
    assert!(error.contains("cannot be traced"), "{error}");
}

#[tokio::test]
async fn a_value_that_would_be_misread_is_refused() {
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    struct Room {
        seats: u32,
        floor: u32,
    }
    #[derive(Debug, Deserialize)]
    #[serde(rename = "Room")]
    struct Swapped {
        floor: u32,
        seats: u32,
    }
    let (bus, room) = (Bus::in_memory().for_run("1"), || Room { seats: 80, floor: 2 });
    let hash = bus.put(room()).await.unwrap();
    bus.put_up("room", &room()).await.unwrap();
    assert_eq!((bus.get(&hash).await, bus.notice("room").await), (Ok(room()), Ok(Some(room()))));
    assert!(matches!(bus.get::<Swapped>(&hash).await, Err(BusError::OtherRelease(_))));
    assert!(matches!(bus.notice::<Swapped>("room").await, Err(BusError::OtherRelease(_))));
}
