//! The few values last asked for.

use std::collections::VecDeque;
use std::sync::{Arc, Mutex};

use timeweave_bus::lock;

type Slot<V> = Arc<Mutex<Option<V>>>;

pub(super) struct Cache<K, V, const SIZE: usize>(Mutex<VecDeque<(K, Slot<V>)>>);

impl<K: PartialEq, V: Clone, const SIZE: usize> Cache<K, V, SIZE> {
    pub fn new() -> Self {
        Self(Mutex::default())
    }

    /// The value of a key. Callers who want it while it is being made wait for that one.
    pub fn get<E>(&self, key: K, make: impl FnOnce() -> Result<V, E>) -> Result<V, E> {
        let slot = {
            let mut slots = lock(&self.0);
            let known = slots.iter().position(|(known, _)| *known == key).and_then(|position| slots.remove(position));
            let slot = known.map(|(_, slot)| slot).unwrap_or_default();
            slots.push_front((key, slot.clone()));
            slots.truncate(SIZE);
            slot
        };
        let mut value = lock(&slot);
        match &*value {
            Some(value) => Ok(value.clone()),
            None => Ok(value.insert(make()?).clone()),
        }
    }
}
