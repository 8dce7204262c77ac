//! Looks at sixteen bytes at a time, in ways that the compiler turns into vector instructions.
//!
//! A record is too short for a call of `memchr` to pay.

use std::ops::Range;

const WIDTH: usize = 16;
/// From `WIDTH - n` on, `n` ones and then zeros.
const FIRST: [u8; 2 * WIDTH] = {
    let (mut bytes, mut at) = ([0; 2 * WIDTH], 0);
    while at < WIDTH {
        bytes[at] = 1;
        at += 1;
    }
    bytes
};

/// How often a byte occurs in a range of a text.
#[inline]
pub(super) fn count(text: &[u8], Range { mut start, end }: Range<usize>, byte: u8) -> u32 {
    let mut total = 0;
    while start < end {
        let Some(bytes) = text[start..].first_chunk::<WIDTH>() else {
            return total + text[start..end].iter().filter(|&&it| it == byte).count() as u32;
        };
        let wanted = &FIRST[WIDTH.saturating_sub(end - start)..][..WIDTH];
        let found = bytes.iter().zip(wanted).map(|(&it, wanted)| u8::from(it == byte) & wanted);
        total += u32::from(found.sum::<u8>());
        start += WIDTH;
    }
    total
}

/// Where a byte first occurs.
#[inline]
pub(super) fn find<const N: usize>(text: &[u8; N], byte: u8) -> Option<usize> {
    const EACH: u128 = u128::from_le_bytes([1; WIDTH]);
    text.as_chunks::<WIDTH>().0.iter().enumerate().find_map(|(number, &bytes)| {
        let differences = u128::from_le_bytes(bytes) ^ (EACH * u128::from(byte));
        // The top bit of each zero byte. A borrow spoils only the bytes after such a one.
        let zeros = differences.wrapping_sub(EACH) & !differences & (EACH << 7);
        (zeros != 0).then(|| number * WIDTH + zeros.trailing_zeros() as usize / 8)
    })
}

#[cfg(test)]
mod tests {
    #[test]
    fn both_agree_with_a_plain_loop() {
        let text: [u8; 48] = std::array::from_fn(|at| (at * at % 23) as u8);
        for byte in 0..24 {
            assert_eq!(super::find(&text, byte), text.iter().position(|&it| it == byte));
            for (start, end) in (0..=48).flat_map(|end| (0..=end).map(move |start| (start, end))) {
                let count = text[start..end].iter().filter(|&&it| it == byte).count();
                assert_eq!(super::count(&text, start..end, byte) as usize, count);
            }
        }
    }
}
