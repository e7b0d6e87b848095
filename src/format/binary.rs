//! Numbers from the bytes of a binary file.

pub(super) struct Bytes<'a> {
    rest: &'a [u8],
    is_big_endian: bool,
}

impl<'a> Bytes<'a> {
    pub fn new(rest: &'a [u8], is_big_endian: bool) -> Self {
        Self { rest, is_big_endian }
    }

    pub fn rest(&self) -> &'a [u8] {
        self.rest
    }

    /// The bytes of the next number, the least significant first.
    pub fn take<const N: usize>(&mut self) -> Option<[u8; N]> {
        let (&(mut bytes), rest) = self.rest.split_first_chunk()?;
        self.rest = rest;
        if self.is_big_endian {
            bytes.reverse();
        }
        Some(bytes)
    }

    pub fn whole(&mut self) -> Option<u32> {
        self.take().map(u32::from_le_bytes)
    }

    pub fn single(&mut self) -> Option<f64> {
        self.take().map(|bytes| f32::from_le_bytes(bytes).into())
    }

    pub fn point(&mut self) -> Option<[f64; 3]> {
        Some([self.single()?, self.single()?, self.single()?])
    }
}
