use super::inverse::invert;
use super::*;
use crate::number::double::DOUBLE_NUMBERS;
use crate::number::nicolet::NICOLET_NUMBERS;
use crate::number::xds::XDS_NUMBERS;

/// Each format with its dialect's negligible digits.
static FORMATS: [(&Numbers, i64); 3] = [
    (&DOUBLE_NUMBERS, 9),
    (&NICOLET_NUMBERS, 7),
    (&XDS_NUMBERS, 9),
];

fn matrix(
    numbers: &Numbers,
    (rows, columns): (usize, usize),
    element: impl Fn(usize, usize) -> f64,
) -> Matrix {
    let values = (0..rows * columns).map(|at| element(at / columns, at % columns));
    Matrix {
        shape: Shape {
            rows,
            columns,
            is_vector: false,
        },
        cells: values
            .map(|value| (numbers.from_f64)(value).unwrap())
            .collect(),
    }
}

fn values(matrix: &Matrix, numbers: &Numbers) -> Vec<f64> {
    matrix
        .cells
        .iter()
        .map(|&bits| (numbers.to_f64)(bits))
        .collect()
}

/// Whole numbers from -9 to 9, without a pattern.
fn scattered(row: usize, column: usize) -> f64 {
    let mixed = (row as u64 * 1009 + column as u64 + 1).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    ((mixed ^ mixed >> 29).wrapping_mul(0xBF58_476D_1CE4_E5B9) >> 32) as f64 % 19.0 - 9.0
}

/// The inverse and the determinant.
fn inverse(
    (numbers, digits): (&Numbers, i64),
    size: usize,
    element: impl Fn(usize, usize) -> f64,
) -> (Fallible<Matrix>, f64) {
    let mut matrix = matrix(numbers, (size, size), element);
    let mut determinant = f64::NAN;
    let outcome = invert(&mut matrix, &mut determinant, digits, numbers);
    (outcome.map(|()| matrix), determinant)
}

fn assert_close(found: &[f64], wanted: &[f64], tolerance: f64) {
    assert_eq!(found.len(), wanted.len());
    for (found, wanted) in found.iter().zip(wanted) {
        assert!(
            (found - wanted).abs() <= tolerance * wanted.abs().max(1.0),
            "{found} != {wanted}"
        );
    }
}

#[test]
fn a_tiny_or_zero_corner_is_not_taken_as_pivot() {
    for (format, corner) in FORMATS
        .iter()
        .flat_map(|&format| [(format, 0.0), (format, 1e-20)])
    {
        let (found, determinant) = inverse(format, 2, |i, j| if i + j == 0 { corner } else { 1.0 });
        assert_close(
            &values(&found.unwrap(), format.0),
            &[-1.0, 1.0, 1.0, 0.0],
            1e-8,
        );
        assert_close(&[determinant], &[-1.0], 1e-8);
    }
}

#[test]
fn a_hilbert_matrix_loses_only_the_digits_of_its_condition() {
    let first_row = [25.0, -300.0, 1050.0, -1400.0, 630.0];
    for (format, tolerance) in FORMATS.into_iter().zip([1e-10, 1e-3, 1e-5]) {
        let (found, determinant) = inverse(format, 5, |i, j| 1.0 / (i + j + 1) as f64);
        assert_close(
            &values(&found.unwrap(), format.0)[..5],
            &first_row,
            tolerance,
        );
        assert_close(&[determinant * 266_716_800_000.0], &[1.0], tolerance);
    }
}

#[test]
fn a_singular_matrix_is_found_despite_rounding() {
    for format in FORMATS {
        let (found, determinant) = inverse(format, 3, |i, j| (3 * i + j + 1) as f64);
        assert_eq!(
            found.err().map(|fault| fault.cause),
            Some(Cause::SingularMatrix)
        );
        assert_eq!(determinant, 0.0);
    }
}

#[test]
fn a_large_singular_matrix_is_found() {
    let repeating = |i, j| scattered(if i == 50 { 3 } else { i }, j);
    let (found, _) = inverse(FORMATS[0], 60, repeating);
    assert_eq!(
        found.err().map(|fault| fault.cause),
        Some(Cause::SingularMatrix)
    );
}

#[test]
fn large_inverses_undo_their_matrices_however_the_rows_are_scaled() {
    for size in [23, 24, 25, 77, 130] {
        let element = |i, j| scattered(i, j) * if i == 2 { 1e18 } else { 1.0 };
        let mut product = inverse(FORMATS[0], size, element).0.unwrap();
        let original = matrix(&DOUBLE_NUMBERS, (size, size), element);
        product.multiply(&original, &DOUBLE_NUMBERS).unwrap();
        let identity: Vec<f64> = (0..size * size)
            .map(|at| f64::from(at % (size + 1) == 0))
            .collect();
        assert_close(&values(&product, &DOUBLE_NUMBERS), &identity, 1e-9);
    }
}

#[test]
fn a_determinant_survives_extreme_pivots() {
    let diagonal = |i, j| f64::from(i == j) * if i < 15 { 1e30 } else { -1e-30 };
    assert_close(&[inverse(FORMATS[0], 30, diagonal).1], &[-1.0], 1e-12);
}

#[test]
fn products_of_any_shape_are_exact_for_whole_numbers() {
    for (rows, depth, columns) in [(1, 5, 3), (24, 24, 24), (79, 300, 29)] {
        let sum = |i, j| (0..depth).map(|k| scattered(i, k) * scattered(k, j)).sum();
        for (numbers, _) in FORMATS {
            let mut product = matrix(numbers, (rows, depth), scattered);
            product
                .multiply(&matrix(numbers, (depth, columns), scattered), numbers)
                .unwrap();
            let wanted = matrix(numbers, (rows, columns), sum);
            assert_eq!(values(&product, numbers), values(&wanted, numbers));
        }
    }
}

#[test]
fn an_overflowing_product_faults_and_stays_finite() {
    let huge = || matrix(&DOUBLE_NUMBERS, (30, 30), |_, _| 1e200);
    let mut product = huge();
    assert_eq!(
        product
            .multiply(&huge(), &DOUBLE_NUMBERS)
            .unwrap_err()
            .cause,
        Cause::Overflow
    );
    assert_eq!(values(&product, &DOUBLE_NUMBERS), [f64::MAX; 900]);
}
