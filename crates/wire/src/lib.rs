//! The messages and services of `proto/`, as Rust.

mod access;
pub mod json;
mod pieces;
mod run;
pub mod time;
mod worker;

pub use pieces::pieces;
pub use prost::{Message, Name};

#[allow(missing_docs, clippy::all, clippy::allow_attributes_without_reason, reason = "generated")]
mod generated {
    pub mod v1 {
        include!(concat!(env!("OUT_DIR"), "/timeweave.v1.rs"));
    }

    pub mod farm {
        pub mod v1 {
            include!(concat!(env!("OUT_DIR"), "/timeweave.farm.v1.rs"));
        }
    }

    pub mod store {
        pub mod v1 {
            include!(concat!(env!("OUT_DIR"), "/timeweave.store.v1.rs"));
        }
    }
}

/// What the services say to each other.
pub use generated::farm::v1 as farm;
/// What the gateway keeps in its database.
pub use generated::store::v1 as store;
/// The public API.
pub use generated::v1;

/// The encoded descriptors of every file, for gRPC reflection.
pub const DESCRIPTORS: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/descriptors.bin"));

/// The bytes of a file that go in one [`v1::FileChunk`].
pub const CHUNK_BYTES: usize = 1 << 20;

/// The most bytes in one gRPC message, which is every gRPC library's default, and in one of the page's calls.
#[doc(hidden)]
pub const MOST_MESSAGE_BYTES: usize = 4 << 20;

/// Where gRPC says how long to wait before trying again.
#[doc(hidden)]
pub const PUSHBACK: &str = "grpc-retry-pushback-ms";

impl v1::FileChunk {
    /// A file in pieces. An empty file is one piece.
    pub fn split(mut name: String, bytes: Vec<u8>) -> impl Iterator<Item = Self> {
        (0..bytes.len().max(1)).step_by(CHUNK_BYTES).map(move |start| Self {
            name: std::mem::take(&mut name),
            data: bytes[start..bytes.len().min(start + CHUNK_BYTES)].to_vec(),
        })
    }
}
