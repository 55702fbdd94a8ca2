//! How what a case printed and wrote is held against what it should have.

pub type Verdict = Result<(), String>;

#[derive(Clone, Copy, Default)]
pub struct Leniency {
    /// Runs of blanks count as one.
    pub spacing: bool,
    /// Numbers agree within 1e-4.
    pub numbers: bool,
    /// The last line may be cut short.
    pub ending: bool,
}

/// One character for each byte, so that any output can be compared.
pub fn latin1(bytes: &[u8]) -> String {
    bytes.iter().copied().map(char::from).collect()
}

pub fn single_spaced(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

pub fn output(expected: &str, actual: &str, leniency: Leniency) -> Verdict {
    let expected: Vec<_> = expected.trim_end_matches('\n').split('\n').collect();
    let actual: Vec<_> = actual.trim_end_matches('\n').split('\n').collect();
    for index in 0..expected.len().max(actual.len()) {
        let (wanted, got) = (expected.get(index), actual.get(index));
        let may_be_cut = leniency.ending && index + 1 == expected.len();
        let agrees = match (wanted, got) {
            (Some(wanted), Some(got)) => {
                wanted == got
                    || (may_be_cut && wanted.starts_with(got))
                    || (leniency.spacing && single_spaced(wanted) == single_spaced(got))
                    || (leniency.numbers && roughly_equal(wanted, got))
            }
            _ => may_be_cut,
        };
        if !agrees {
            let row = index + 1;
            return Err(format!(
                "output line {row}\n  expected {wanted:?}\n  actual   {got:?}"
            ));
        }
    }
    Ok(())
}

fn roughly_equal(expected: &str, actual: &str) -> bool {
    let ((words, wanted), (other_words, got)) = (split_numbers(expected), split_numbers(actual));
    let close = |(a, b): (&f64, &f64)| (a - b).abs() <= 1e-4 * a.abs().max(b.abs()).max(1.0);
    words == other_words && wanted.iter().zip(&got).all(close)
}

/// A line's text without blanks and with `#` for each number, and the numbers.
fn split_numbers(line: &str) -> (String, Vec<f64>) {
    let (mut words, mut numbers) = (String::new(), Vec::new());
    let mut rest = line;
    while let Some(first) = rest.chars().next() {
        let longest_first = (1..=rest.len().min(30)).rev();
        let mut numerals = longest_first.filter_map(|end| Some((end, number(rest.get(..end)?)?)));
        match numerals.next() {
            Some((end, value)) => {
                words.push('#');
                numbers.push(value);
                rest = &rest[end..];
            }
            None => {
                words.extend((first != ' ').then_some(first));
                rest = &rest[first.len_utf8()..];
            }
        }
    }
    (words, numbers)
}

/// Exponents come as `E+05`, `D+05`, `E 05` and `E- 5`.
fn number(text: &str) -> Option<f64> {
    let (digits, exponent) = text.split_once(['E', 'D']).unwrap_or((text, "0"));
    let (sign, size) = exponent.split_at(usize::from(exponent.starts_with(['+', '-'])));
    format!("{digits}E{sign}{}", size.trim_start()).parse().ok()
}

/// The files of a `.disk` dump: a `NAME 128 bytes` row, then rows of an offset and 16 bytes in hex.
pub fn dumped_files(dump: &str) -> Vec<(&str, Vec<u8>)> {
    let mut files: Vec<(&str, Vec<u8>)> = Vec::new();
    for row in dump.lines() {
        match (
            row.split(' ').collect::<Vec<_>>().as_slice(),
            files.last_mut(),
        ) {
            (&[name, _, "bytes"], _) => files.push((name, Vec::new())),
            ([_, "", columns @ ..], Some((_, bytes))) => {
                let pairs = columns.iter().take(16);
                bytes.extend(pairs.map_while(|pair| u8::from_str_radix(pair, 16).ok()));
            }
            _ => {}
        }
    }
    files
}

/// A CP/M file ends at its end mark, or else where its last record's padding starts.
pub fn without_padding(file: &[u8]) -> &[u8] {
    let mark = file.iter().position(|&byte| byte == 0x1A);
    let last = mark.or_else(|| file.iter().rposition(|&byte| byte != 0));
    last.map_or(&[], |last| &file[..=last])
}
