use super::*;
use crate::abi::{Answer, Text};
use crate::number::double::DOUBLE_NUMBERS;
use crate::platform::mock;

#[test]
fn numbers_take_the_shortest_form_that_keeps_eight_digits() {
    let run = mock::run("", || {
        minimal_start();
        for value in [
            0.0,
            -0.00534,
            1.2345e-6,
            1e34,
            99_999_999.0,
            99_999_999.5,
            1e-8,
            2.0 / 3.0,
            -12.5,
        ] {
            minimal_print_number(DOUBLE_NUMBERS.float(value)?)?;
        }
        Ok(())
    });
    assert_eq!(
        run.output,
        " 0 -.00534  1.2345E-6  1.E+34  99999999  1.E+8  .00000001  .66666667 -12.5 \n"
    );
}

#[test]
fn input_asks_again_until_the_whole_reply_is_valid() {
    let too_long = format!("1,{}", "A".repeat(256));
    let wrong = [
        &*too_long, "1", "1,A,B", "X,A", "\"1\",A", "1E999,A", "1,A*B", "1,\"A", "1,\"A\"B", "1,",
        "",
    ];
    let run = mock::run(wrong.join("\n") + "\n -2.5E1 , \" A,B\" \n", || {
        minimal_start();
        minimal_input(&DOUBLE_NUMBERS, b"NS")?;
        assert_eq!(minimal_input_number(&DOUBLE_NUMBERS)?.to_f64(), -25.0);
        let mut text = Text::new();
        minimal_input_text(Answer::new(&mut text))?;
        assert_eq!(text.bytes(), b" A,B");
        Ok(())
    });
    assert_eq!(
        (run.errors.matches("again").count(), run.status),
        (wrong.len(), 0)
    );
}
