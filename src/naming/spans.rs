//! Which of some consecutive spans a number lies in, in constant time.

const BLOCK: usize = 64;

/// Spans from 0 on, each beginning where the one before ends. Some may be empty.
#[derive(Clone, Debug, Default)]
pub(super) struct Spans {
    ends: Vec<u32>,
    /// For each block of numbers, the span of its first one.
    by_block: Vec<u32>,
}

impl Spans {
    pub fn push(&mut self, length: usize) {
        let end = self.start(self.ends.len()) + length as u32;
        self.by_block.resize((end as usize).div_ceil(BLOCK), self.ends.len() as u32);
        self.ends.push(end);
    }

    pub fn truncate(&mut self, spans: usize) {
        self.ends.truncate(spans);
        self.by_block.truncate((self.start(spans) as usize).div_ceil(BLOCK));
    }

    /// The first number of a span. Beyond the last span, that is the end of them all.
    #[inline]
    pub fn start(&self, span: usize) -> u32 {
        span.min(self.ends.len()).checked_sub(1).map_or(0, |before| self.ends[before])
    }

    /// The number must lie in some span.
    #[inline]
    pub fn find(&self, number: u32) -> usize {
        let block = number as usize / BLOCK;
        let (first, last) = (
            self.by_block[block] as usize,
            self.by_block.get(block + 1).map_or(self.ends.len(), |&it| it as usize),
        );
        first + self.ends[first..last].partition_point(|&end| end <= number)
    }
}
