//! A large message as a stream of small ones.

use prost::encoding::{DecodeContext, decode_key, skip_field};
use prost::{DecodeError, Message};

/// A message in pieces of about 1 MiB, cut between its fields and their items. Merging them gives it back.
pub fn pieces<M: Message + Default>(message: M) -> Result<Vec<M>, DecodeError> {
    if message.encoded_len() <= crate::CHUNK_BYTES {
        return Ok(vec![message]);
    }
    let bytes = message.encode_to_vec();
    let (mut pieces, mut piece, mut rest) = (Vec::new(), &bytes[..], &bytes[..]);
    while !rest.is_empty() {
        let (tag, kind) = decode_key(&mut rest)?;
        skip_field(kind, tag, &mut rest, DecodeContext::default())?;
        let length = piece.len() - rest.len();
        if length >= crate::CHUNK_BYTES || rest.is_empty() {
            pieces.push(M::decode(&piece[..length])?);
            piece = rest;
        }
    }
    Ok(pieces)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::v1::Catalog;

    #[test]
    fn the_pieces_are_small_and_merge_into_the_whole() {
        let departments = (0..5000).map(|number| format!("{number:1000}")).collect();
        let whole = Catalog { version: 3, departments, ..Catalog::default() };
        let mut merged = Catalog::default();
        for piece in pieces(whole.clone()).unwrap() {
            assert!(piece.encoded_len() < 2 << 20);
            merged.merge(&*piece.encode_to_vec()).unwrap();
        }
        assert_eq!(merged, whole);
    }
}
