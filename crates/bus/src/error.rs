//! Why the bus could not do something.

/// How the text of an error starts if there was no room.
pub(crate) const FULL: &str = "JetStream is full";

/// Why the bus could not do something.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum BusError {
    /// It may work if it is tried again.
    #[error("NATS is not available: {0}")]
    Unavailable(String),
    /// NATS answered, and said no: a stream is at its limit, for one.
    #[error("NATS refused: {0}")]
    Refused(String),
    /// The settings cannot work.
    #[error("{0}")]
    Settings(String),
    /// An artifact is not there.
    #[error("artifact {0} is missing; it may have been cleaned up, so submit the term again")]
    Missing(String),
    /// What was stored is not what is there.
    #[error("{name} is corrupt: {reason}")]
    Corrupt {
        /// The artifact or the record.
        name: String,
        /// What is wrong with it.
        reason: String,
    },
    /// Another build made the artifact, and may lay it out differently.
    #[error(
        "an artifact comes from timeweave {0}; run one release on the whole farm, all of one build, and submit the term again"
    )]
    OtherRelease(String),
}

impl BusError {
    /// Whether it was for want of room, which may come.
    #[doc(hidden)]
    pub fn is_full(&self) -> bool {
        matches!(self, Self::Unavailable(why) | Self::Refused(why) if why.starts_with(FULL))
    }

    pub(crate) fn corrupt(name: impl Into<String>, reason: impl ToString) -> Self {
        Self::Corrupt { name: name.into(), reason: reason.to_string() }
    }
}
