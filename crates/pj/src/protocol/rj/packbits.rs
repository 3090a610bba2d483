//! TIFF's PackBits, on one raster line.

/// Appends the shortest packing of `line`, which has at most 128 bytes.
pub(super) fn pack(line: &[u8], out: &mut Vec<u8>) {
    let begin = out.len();
    let literal = |bytes: &[u8], out: &mut Vec<u8>| {
        if !bytes.is_empty() {
            out.push(bytes.len() as u8 - 1);
            out.extend_from_slice(bytes);
        }
    };
    let (mut unsent, mut at) = (0, 0);
    while at + 1 < line.len() {
        if line[at] != line[at + 1] {
            at += 1;
            continue;
        }
        let run = run_length(&line[at..]);
        // A pair costs two bytes either way, but as a run it would split the literal around it.
        if run > 2 || unsent == at {
            literal(&line[unsent..at], out);
            out.extend_from_slice(&[1u8.wrapping_sub(run as u8), line[at]]);
            unsent = at + run;
        }
        at += run;
    }
    literal(&line[unsent..], out);
    if out.len() - begin > line.len() {
        out.truncate(begin);
        literal(line, out);
    }
}

fn run_length(bytes: &[u8]) -> usize {
    let repeated = u64::from_le_bytes([bytes[0]; 8]);
    let mut len = 0;
    while let Some(word) = bytes[len..].first_chunk() {
        match u64::from_le_bytes(*word) ^ repeated {
            0 => len += 8,
            difference => return len + difference.trailing_zeros() as usize / 8,
        }
    }
    len + bytes[len..].iter().take_while(|&&byte| byte == bytes[0]).count()
}

/// `None` if the last block is cut short.
pub(crate) fn unpack(mut packed: &[u8]) -> Option<Vec<u8>> {
    let mut line = Vec::new();
    while let [header, rest @ ..] = packed {
        packed = match usize::from(*header) {
            128 => rest,
            count @ ..128 => {
                let (bytes, rest) = rest.split_at_checked(count + 1)?;
                line.extend_from_slice(bytes);
                rest
            }
            count => {
                let (&byte, rest) = rest.split_first()?;
                line.resize(line.len() + 257 - count, byte);
                rest
            }
        };
    }
    Some(line)
}

#[cfg(test)]
mod tests {
    use proptest::collection::vec;
    use proptest::prelude::*;

    use super::*;
    use crate::testing::{bytes, seeded};

    fn packed(line: &[u8]) -> Vec<u8> {
        let mut out = Vec::new();
        pack(line, &mut out);
        out
    }

    #[test]
    fn the_manuals_example() {
        assert_eq!(
            packed(&bytes("00*20 22 22 23 BA BF A2 22 2B")),
            bytes("ED 00 FF 22 05 23 BA BF A2 22 2B")
        );
    }

    #[test]
    fn a_line_that_does_not_shrink_is_one_literal_block() {
        assert_eq!(packed(&bytes("01 01 02 03 04 05")), bytes("05 01 01 02 03 04 05"));
    }

    /// By trying every way to end each prefix.
    fn shortest(line: &[u8]) -> usize {
        let mut costs = vec![0];
        for end in 1..=line.len() {
            let is_run = |start: usize| line[start..end].iter().all(|&byte| byte == line[start]);
            let cost = |start: usize| costs[start] + if is_run(start) { 2 } else { 1 + end - start };
            costs.push((0..end).map(cost).min().unwrap());
        }
        costs[line.len()]
    }

    proptest! {
        #![proptest_config(seeded(2000))]

        #[test]
        fn packing_is_lossless_and_shortest(runs in vec((0..4u8, prop_oneof![4 => 1..4usize, 1 => 1..30usize]), 1..50)) {
            let line: Vec<u8> = runs.into_iter().flat_map(|(byte, len)| vec![byte; len]).take(104).collect();
            let packed = packed(&line);
            prop_assert_eq!(packed.len(), shortest(&line));
            prop_assert_eq!(unpack(&packed), Some(line));
        }
    }
}
