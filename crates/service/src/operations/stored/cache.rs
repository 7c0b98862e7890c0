//! The few values last asked for.

use std::hash::Hash;
use std::num::NonZero;
use std::sync::{Arc, Mutex};

use lru::LruCache;
use timeweave_bus::lock;

/// Strictly by recency, for what is asked for next is nearly always the newest version, however often the last was.
pub(super) struct Cache<K, V, const SIZE: usize>(Mutex<LruCache<K, Arc<Mutex<Option<V>>>>>);

impl<K: Clone + Hash + Eq, V: Clone, const SIZE: usize> Cache<K, V, SIZE> {
    pub fn new() -> Self {
        Self(Mutex::new(LruCache::new(const { NonZero::new(SIZE).expect("a cache holds something") })))
    }

    /// Forgets the values of some keys.
    pub fn remove(&self, is_gone: impl Fn(&K) -> bool) {
        let mut slots = lock(&self.0);
        let gone: Vec<K> = slots.iter().map(|(key, _)| key).filter(|key| is_gone(key)).cloned().collect();
        gone.iter().for_each(|key| _ = slots.pop(key));
    }

    /// The value of a key. Callers who want it while it is being made wait for that one.
    pub fn get<E>(&self, key: K, make: impl FnOnce() -> Result<V, E>) -> Result<V, E> {
        let slot = lock(&self.0).get_or_insert(key, Arc::default).clone();
        let mut value = lock(&slot);
        match &*value {
            Some(value) => Ok(value.clone()),
            None => Ok(value.insert(make()?).clone()),
        }
    }
}
