use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use tenprint_runtime::number::microsoft::{Basic80, Wide};
use tenprint_runtime::number::{Numeral, Real};

use super::{detokenise, numbers};

fn saved(lines: &[(u16, &[u8])]) -> Vec<u8> {
    let mut bytes = vec![0xFF];
    for (number, tokens) in lines {
        bytes.extend([b"\x34\x12", &number.to_le_bytes()[..], tokens, b"\0"].concat());
    }
    [&bytes[..], b"\0\0\x1aleftovers"].concat()
}

fn listed(lines: &[(u16, &[u8])]) -> String {
    detokenise(&saved(lines))
        .unwrap()
        .into_iter()
        .map(char::from)
        .collect()
}

fn read<R: Real>(text: &str) -> R {
    R::parse(&Numeral::scan(text.as_bytes(), b"E").unwrap().0).unwrap()
}

#[test]
fn basic_80_is_listed() {
    let text = listed(&[
        (
            10,
            b"\x82 I\xf0\x12 \xce \x0f\xc8:\x91 \xff\x96(I);\"\x91\":\x83",
        ),
        (
            20,
            b"\x8b A\xf1\x1c\x00\x01 \xcf \x0e\x0a\x00 :\xa2 X\xf0\x0c\xff\x00 :\x8f\xdb caf\x82",
        ),
        (
            300,
            b"\x84 \x91,\"a:b\":X#\xf0\x1f\0\0\0\0\0\0\x40\x81\xf4\x1d\0\0\0\x80",
        ),
    ]);
    let wanted = "10 FOR I=1 TO 200:PRINT CHR$(I);\"\u{91}\":NEXT\n\
                  20 IF A<256 THEN 10 ELSE X=&HFF ' caf\u{82}\n\
                  300 DATA \u{91},\"a:b\":X#=1.5#*.5\n";
    assert_eq!(text, wanted);
}

#[test]
fn gw_basic_is_listed() {
    let text = listed(&[
        (10, b"\xc0:\xc9 \xdd:\xb9 \xfe\x94"),
        (20, b"\xb1\xe9 A$\xe7\"\":A$\xe7\xde:\xb2 :\x8f\xd9 wait"),
    ]);
    assert_eq!(
        text,
        "10 CLS:KEY OFF:RANDOMIZE TIMER\n20 WHILE A$=\"\":A$=INKEY$:WEND ' wait\n"
    );
}

#[test]
fn shared_tokens_are_told_apart_by_sense() {
    assert_eq!(listed(&[(1, b"A\xf0\x12")]), "1 A=1\n");
    assert_eq!(listed(&[(1, b"\xc0:\x91 \"HI\"")]), "1 CLS:PRINT \"HI\"\n");
    assert_eq!(listed(&[(1, b"\x9d \"HI\"")]), "1 LPRINT \"HI\"\n");
    assert_eq!(listed(&[(1, b"\x9e \"HI\"")]), "1 LPRINT \"HI\"\n");
}

#[test]
fn other_forms_are_refused_with_the_reason() {
    let reason = |bytes: &[u8]| detokenise(bytes).unwrap_err();
    assert!(reason(b"\xfe\x12\x34").contains("protected"));
    assert!(reason(b"\xff\x34\x12\x0a\x00\x91 \x1c\x01").contains("line 10 is damaged"));
    assert!(reason(&saved(&[(20, b"\x81"), (10, b"\x81")])).contains("not in the form"));
    assert!(reason(&saved(&[(20, b"\xe0")])).contains("line 20 has the token 0xE0"));
}

#[test]
fn constants_come_back_as_they_were_typed() {
    for text in ["3.14159", ".1", "40000", "1E+10", ".001", "0", "1234567"] {
        assert_eq!(numbers::single(read::<Basic80>(text).packed()), text);
    }
    for text in ["3.141592653589793", ".1", "123456789"] {
        assert_eq!(
            numbers::double(read::<Wide>(text).to_bits()),
            format!("{text}#")
        );
    }
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(80), ..Default::default() })]

    #[test]
    fn every_single_reads_back(packed in 2_u32 << 24..255 << 24) {
        prop_assert_eq!(read::<Basic80>(&numbers::single(packed)).packed(), packed);
    }

    #[test]
    fn any_line_is_listed_in_one_row_or_refused(tokens in prop::collection::vec(1_u8.., 0..12)) {
        if let Ok(text) = detokenise(&saved(&[(10, &tokens)])) {
            prop_assert!(text.starts_with(b"10 ") && text.ends_with(b"\n"));
        }
    }
}
