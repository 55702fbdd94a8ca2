//! Intel HEX, which most flash programmers read.

const DATA: u8 = 0;
const END: u8 = 1;
const UPPER_ADDRESS: u8 = 4;
const BYTES_PER_LINE: usize = 16;

/// `start` is a multiple of 16, so that no line crosses into the next 64 KB. `None` if the image
/// ends beyond 4 GB.
pub fn encode(image: &[u8], start: u64) -> Option<Vec<u8>> {
    let mut text = String::new();
    for (index, bytes) in image.chunks(BYTES_PER_LINE).enumerate() {
        let address = u32::try_from(start + (index * BYTES_PER_LINE) as u64).ok()?;
        if index == 0 || address as u16 == 0 {
            text += &record(UPPER_ADDRESS, 0, &address.to_be_bytes()[..2]);
        }
        text += &record(DATA, address as u16, bytes);
    }
    Some((text + &record(END, 0, &[])).into())
}

fn record(kind: u8, address: u16, data: &[u8]) -> String {
    let mut bytes = [
        &[data.len() as u8],
        &address.to_be_bytes()[..],
        &[kind],
        data,
    ]
    .concat();
    bytes.push(bytes.iter().fold(0u8, |sum, &byte| sum.wrapping_sub(byte)));
    let digits: Vec<_> = bytes.iter().map(|byte| format!("{byte:02X}")).collect();
    format!(":{}\n", digits.concat())
}

#[cfg(test)]
mod tests {
    use super::encode;

    #[test]
    fn each_64_kb_gets_its_upper_address() {
        let expected = ":020000040800F2\n:10FFF00001010101010101010101010101010101F1\n\
                        :020000040801F1\n:0100000001FE\n:00000001FF\n";
        assert_eq!(encode(&[1; 17], 0x800_FFF0), Some(expected.into()));
        assert_eq!(encode(&[1; 17], 0xFFFF_FFF0), None);
    }
}
