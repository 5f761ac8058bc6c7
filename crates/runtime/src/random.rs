//! Random numbers: xoshiro256**, seeded by SplitMix64, both by Blackman and Vigna. Programs rely on the sequence that
//! a seed gives, so none of this may change.

use std::hash::{BuildHasher, RandomState};

pub(crate) struct Random([u64; 4]);

impl Random {
    pub fn seeded(mut seed: u64) -> Random {
        Random([(); 4].map(|()| {
            seed = seed.wrapping_add(0x9e37_79b9_7f4a_7c15);
            let mixed = (seed ^ seed >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
            let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
            mixed ^ mixed >> 31
        }))
    }

    #[cold]
    pub fn unpredictable() -> Random {
        Random::seeded(RandomState::new().hash_one(0))
    }

    #[inline]
    fn next(&mut self) -> u64 {
        let [a, b, c, d] = self.0;
        self.0 = [a ^ d ^ b, b ^ c ^ a, c ^ a ^ b << 17, (d ^ b).rotate_left(45)];
        b.wrapping_mul(5).rotate_left(7).wrapping_mul(9)
    }

    /// At least 0, and below 1.
    #[inline]
    pub fn fraction(&mut self) -> f64 {
        (self.next() >> 11) as f64 / (1u64 << 53) as f64
    }

    /// From 0 to `most`, each equally likely, by Lemire's method.
    #[inline]
    pub fn up_to(&mut self, most: u64) -> u64 {
        let Some(count) = most.checked_add(1) else { return self.next() };
        loop {
            let product = u128::from(self.next()) * u128::from(count);
            if product as u64 >= count || product as u64 >= count.wrapping_neg() % count {
                return (product >> 64) as u64;
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::Random;

    #[test]
    fn the_generator_gives_the_reference_sequence() {
        let mut random = Random([1, 2, 3, 4]);
        assert_eq!([(); 4].map(|()| random.next()), [11520, 0, 1_509_978_240, 1_215_971_899_390_074_240]);
        assert_eq!(Random::seeded(0).0[0], 0xe220_a839_7b1d_cdaf);
    }
}
