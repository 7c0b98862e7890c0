//! Dynamic biased sampling (Mooney, Rardin and Parmenter, 1995): a meeting is the more due for a move, the longer ago
//! it was looked at and the less often it has moved.

use timeweave_model::{IndexVec, MeetingId, index_vec};

#[derive(Clone, Copy, Default)]
struct Record {
    /// The look at which it was last chosen.
    looked: u64,
    moves: u64,
}

pub struct History {
    records: IndexVec<MeetingId, Record>,
    looks: u64,
    moves: u64,
}

impl History {
    pub fn new(meetings: usize) -> Self {
        Self { records: index_vec![Record::default(); meetings], looks: 0, moves: 0 }
    }

    /// The looks since its last, over one more than its moves as a share of the mean.
    #[inline]
    pub fn priority(&self, meeting: MeetingId) -> f32 {
        let Record { looked, moves } = self.records[meeting];
        let (all, count) = (self.moves as i64 as f32, self.records.len() as i64 as f32);
        (self.looks - looked) as i64 as f32 * (count + all) / (count + all + moves as i64 as f32 * count)
    }

    #[inline]
    pub fn look(&mut self, meeting: MeetingId) {
        self.looks += 1;
        self.records[meeting].looked = self.looks;
    }

    #[inline]
    pub fn note_move(&mut self, meeting: MeetingId) {
        self.moves += 1;
        self.records[meeting].moves += 1;
    }
}
