//! What the end-to-end cases cannot set up: a full disk, and every digit of the recipes.

use super::*;
use crate::number::{Arithmetic, Format, Function, Numeral};
use crate::platform::mock;

fn bits(format: Format, text: &str) -> u64 {
    let (numeral, _) = Numeral::scan(text.as_bytes(), b"E").unwrap();
    (format.numbers.parse)(&numeral).unwrap()
}

#[test]
fn functions_give_the_recorded_digits() {
    let recorded = [
        (&NEVADA8, Function::Log, "2", ".6931472"),
        (&NEVADA8, Function::Log, ".5", "-.69314718"),
        (&NEVADA8, Function::Log, "12345.678", "9.421062"),
        (&NEVADA8, Function::Log10, ".5", "-.30102999"),
        (&NEVADA8, Function::Log10, "3", ".47712126"),
        (&NEVADA8, Function::Exp, "3", "20.085535"),
        (&NEVADA8, Function::Exp, "100", "2.6881158E43"),
        (&NEVADA8, Function::Exp, "-100", "3.7200778E-44"),
        (&NEVADA12, Function::Log, "1000", "6.90775527897"),
        (&NEVADA12, Function::Log10, "1000", "3"),
        (&NEVADA12, Function::Log10, ".5", "-.301029995665"),
    ];
    for (format, function, argument, result) in recorded {
        let computed = (format.apply)(function, bits(format, argument)).unwrap();
        let digits = |bits| (format.numbers.digits)(bits, 12);
        assert_eq!(digits(computed), digits(bits(format, result)), "{argument}");
    }
    let square = |base| {
        let [base, two] = [base, "2"].map(|text| bits(&NEVADA8, text));
        (NEVADA8.numbers.to_f64)((NEVADA8.calculate)(Arithmetic::Power, base, two).unwrap())
    };
    assert_eq!([square("2"), square("8").trunc()], [4.0000001, 63.0]);
}

#[test]
fn a_full_disk_gets_the_code_of_the_statement_that_meets_it() {
    type Statement = fn() -> Fallible<()>;
    let statements: [(&str, Statement); 3] = [
        ("WT", || {
            (0..10_000).try_for_each(|_| nevada_file_print_text(1, &[b'X'; 100]))
        }),
        ("CL", || nevada_close(1)),
        ("RW", || nevada_rewind(1)),
    ];
    for (code, statement) in statements {
        let run = mock::run("", || {
            mock::format_disk(4);
            nevada_start();
            nevada_open(1, b"FULL", 3, 0)?;
            nevada_file_print(1, 0, 0)?;
            nevada_file_print_text(1, b"TOO LONG")?;
            statement()
        });
        let message =
            format!("{code} Error in line     0\ncannot write \"FULL\": the disk is full");
        assert!(run.errors.contains(&message), "{}", run.errors);
        assert_eq!(run.status, 1);
    }
}
