//! Whether a program and its twin printed the same.

#[derive(Clone, Copy)]
pub enum Agreement {
    Bytes,
    /// The same numbers, in any layout. Whole ones are equal, and others within this fraction.
    Within(f64),
}

pub fn check(ours: &str, theirs: &str, agreement: Agreement) -> Result<(), String> {
    let agrees = match agreement {
        Agreement::Bytes => ours == theirs,
        Agreement::Within(tolerance) => numbers(ours).zip(numbers(theirs)).is_some_and(|(a, b)| {
            let close = |(a, b): (&f64, &f64)| {
                a == b || (b.fract() != 0.0 && (a - b).abs() <= tolerance * b.abs())
            };
            a.len() == b.len() && a.iter().zip(&b).all(close)
        }),
    };
    if agrees && !ours.is_empty() {
        return Ok(());
    }
    let differing = ours.lines().zip(theirs.lines()).find(|(a, b)| a != b);
    let (ours, theirs) = differing.unwrap_or((ours, theirs));
    Err(format!(
        "it printed {ours:.200?}, and its twin {theirs:.200?}"
    ))
}

fn numbers(text: &str) -> Option<Vec<f64>> {
    // Honeywell writes a blank for the plus sign of an exponent.
    let text = text.replace("E ", "E+");
    text.split_whitespace().map(|it| it.parse().ok()).collect()
}
