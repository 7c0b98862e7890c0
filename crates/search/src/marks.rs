//! A set of small ids that can be changed, sampled and listed in constant time.

use index_vec::{Idx, IndexVec, index_vec};

pub struct Marks<Id: Idx> {
    members: Vec<Id>,
    /// One more than each id's position in `members`, or 0.
    positions: IndexVec<Id, u32>,
}

impl<Id: Idx> Marks<Id> {
    pub fn new(count: usize) -> Self {
        Self { members: Vec::with_capacity(count), positions: index_vec![0; count] }
    }

    #[inline]
    pub fn members(&self) -> &[Id] {
        &self.members
    }

    #[inline]
    pub fn insert(&mut self, id: Id) {
        if self.positions[id] == 0 {
            self.members.push(id);
            self.positions[id] = self.members.len() as u32;
        }
    }

    #[inline]
    pub fn set(&mut self, id: Id, marked: bool) {
        if marked {
            self.insert(id);
        } else if let Some(position) = std::mem::take(&mut self.positions[id]).checked_sub(1) {
            self.members.swap_remove(position as usize);
            if let Some(&moved) = self.members.get(position as usize) {
                self.positions[moved] = position + 1;
            }
        }
    }

    pub fn pop(&mut self) -> Option<Id> {
        self.members.pop().inspect(|&id| self.positions[id] = 0)
    }
}
