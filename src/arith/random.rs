//! The seeded pseudo-random numbers that searches use.
//!
//! Certificates and small generators depend on this stream, and a saved table is resumed by
//! comparing its rows. So the stream is defined here, is the same on every platform, and is pinned by
//! a test.
//!
//! The generator is Wang Yi's wyrand. Ranges follow Lemire, *Fast random integer generation in an
//! interval*, ACM Trans. Model. Comput. Simul. 29 (2019).

use std::ops::Range;

const INCREMENT: u64 = 0x2d35_8dcc_aa6c_78a5;
const MASK: u64 = 0x8bb8_4b93_962e_acc9;

/// A stream of pseudo-random numbers. The default has the seed 0.
#[derive(Clone, Debug, Default)]
pub struct Random {
    /// Any value is a place in the stream.
    pub state: u64,
}

impl Random {
    /// The next 64 bits.
    pub fn word(&mut self) -> u64 {
        self.state = self.state.wrapping_add(INCREMENT);
        let product = u128::from(self.state) * u128::from(self.state ^ MASK);
        (product >> 64) as u64 ^ product as u64
    }

    /// The low half of the next word.
    pub fn half_word(&mut self) -> u32 {
        self.word() as u32
    }

    /// A uniform number below `count`, from the low `bits` bits of each word drawn.
    fn below(&mut self, count: u64, bits: u32) -> u64 {
        let count = u128::from(count);
        let modulus = 1u128 << bits;
        // Fewer than half of all draws are refused.
        loop {
            let product = (u128::from(self.word()) & (modulus - 1)) * count;
            let fraction = product & (modulus - 1);
            if fraction >= count || fraction >= modulus % count {
                return (product >> bits) as u64;
            }
        }
    }

    /// A uniform index in a range that is not empty.
    pub fn index(&mut self, range: Range<usize>) -> usize {
        range.start + self.below(range.len() as u64, 64) as usize
    }

    /// A uniform integer from −`radius` to `radius`.
    pub fn centred(&mut self, radius: i32) -> i32 {
        self.below(2 * radius as u64 + 1, 32) as i32 - radius
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The values come from the recurrence, evaluated in Python's integers.
    #[test]
    fn the_stream_is_pinned() {
        let mut random = Random::default();
        assert_eq!(
            [random.word(), random.word()],
            [0x9a45cd888d59f0d6, 0x1445b6a189663f5]
        );
        assert_eq!((random.index(10..1010), random.centred(500)), (104, -346));
    }
}
