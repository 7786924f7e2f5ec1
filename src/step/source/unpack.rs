//! Reads plain, gzip and zip streams within the limit on size.

use std::io::{self, Read};

use super::format::{TELLING_BYTES, check_start, plain_text};
use crate::step::limits::MOST_BYTES;

/// A packed stream that is longer than this is measured before any more of it is kept.
const UNPACKED_ON_TRUST: u64 = 128 << 20;

pub fn too_large() -> String {
    format!("the model is over {} GiB after unpacking, which is the limit; export fewer parts", MOST_BYTES >> 30)
}

pub fn damaged_archive(cause: impl std::fmt::Display) -> String {
    format!("the archive is damaged or was cut short ({cause}); copy or export it again")
}

/// Reads a plain file of a known length.
pub fn read_plain(mut file: impl Read, length: u64) -> Result<Vec<u8>, String> {
    if length > MOST_BYTES {
        return Err(too_large());
    }
    let unreadable = |cause: io::Error| format!("cannot read it: {cause}");
    let mut bytes = Vec::new();
    file.by_ref().take(TELLING_BYTES as u64).read_to_end(&mut bytes).map_err(unreadable)?;
    check_start(&bytes)?;
    bytes.reserve_exact((length as usize + 1).saturating_sub(bytes.len()));
    file.take(MOST_BYTES).read_to_end(&mut bytes).map_err(unreadable)?;
    if bytes.len() as u64 > MOST_BYTES { Err(too_large()) } else { Ok(plain_text(bytes)) }
}

/// Unpacks at most `allowed` bytes. `rewind` lends the stream from its start each time that it is called.
pub fn read_packed(
    allowed: u64,
    mut rewind: impl FnMut(&mut dyn FnMut(&mut dyn Read) -> Result<(), String>) -> Result<(), String>,
) -> Result<Vec<u8>, String> {
    let (mut bytes, mut beyond) = (Vec::new(), 0);
    rewind(&mut |stream| {
        stream.take(TELLING_BYTES as u64).read_to_end(&mut bytes).map_err(damaged_archive)?;
        check_start(&bytes)?;
        stream.take(UNPACKED_ON_TRUST).read_to_end(&mut bytes).map_err(damaged_archive)?;
        let mut rest = io::BufReader::with_capacity(1 << 20, stream.take(allowed));
        beyond = io::copy(&mut rest, &mut io::sink()).map_err(damaged_archive)?;
        Ok(())
    })?;
    let length = bytes.len() as u64 + beyond;
    if length > allowed {
        return Err(too_large());
    }
    if beyond > 0 {
        bytes = Vec::with_capacity(length as usize + 1);
        rewind(&mut |stream| stream.take(length).read_to_end(&mut bytes).map(drop).map_err(damaged_archive))?;
    }
    Ok(plain_text(bytes))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_stream_that_never_ends_is_refused() {
        let endless = read_packed(1 << 20, |read| read(&mut b"ISO-10303-21;".chain(io::repeat(b' '))));
        assert_eq!(endless, Err(too_large()));
    }
}
