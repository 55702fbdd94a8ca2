//! Seeded damage to source files and board files, which must end in a result and never in a panic.

use fastrand::Rng;
use tenprint::diagnostic::{Diagnostic, Format, Reporter};
use tenprint::source::{self, Sources, Span, codes};
use tenprint::target::Board;

/// `TENPRINT_ROUNDS` lengthens the search.
fn damaged(samples: &[&[u8]], pieces: &[&[u8]], mut judge: impl FnMut(&[u8], &mut Rng)) {
    let rounds = std::env::var("TENPRINT_ROUNDS").map_or(3000, |count| count.parse().unwrap());
    for seed in 0..rounds {
        let mut random = Rng::with_seed(seed);
        let mut bytes = random.choice(samples).unwrap().to_vec();
        for _ in 0..random.usize(1..6) {
            let start = random.usize(..=bytes.len());
            let end = bytes.len().min(start + random.usize(..4));
            let any = [random.u8(..)];
            let piece = if random.bool() {
                &any[..]
            } else {
                random.choice(pieces).unwrap()
            };
            bytes.splice(start..end, piece.iter().copied());
        }
        judge(&bytes, &mut random);
    }
}

#[test]
fn sources_decode_to_clean_text_and_any_span_can_be_shown() {
    let samples: [&[u8]; 5] = [
        "#!x\nNEW \"A\"\n10 PRINT \"é\u{2028}\";2↑3\r\n20\tEND\rKEY".as_bytes(),
        b"\xff\xfe1\x000\0 \0E\0N\0D\0\n\0",
        b"\xff\xff\xff\x02\r10 REM \xc9\xcd\x82\r\x13\x7f\n\x03\0\0",
        b"\xb1\x30\xa0\xc5\x4e\x44\x8d\x0a",
        b"\xff\x34\x12\x0a\x00\x91 \"HI\";\x13,\x1d\0\0\x40\x81\0\0\0",
    ];
    let pieces: [&[u8]; 8] = [
        b"",
        b"\n",
        b"\r",
        b"\"",
        b"\0",
        b"\x1a",
        b"\x1b[",
        b"\xc2\x9b",
    ];
    damaged(&samples, &pieces, |bytes, random| {
        let mut sources = Sources::new();
        let (file, found) = source::add_file(&mut sources, "a.bas".into(), bytes, None);
        let text = &sources[file].text;
        assert!(!text.contains(['\r', '\0']), "{bytes:?}");
        assert_eq!(
            text.is_empty(),
            found.as_ref().is_some_and(Diagnostic::is_error)
        );

        let mut span = || {
            let (start, end) = (random.u32(..=text.len() as u32), random.u32(..99));
            Span { file, start, end }
        };
        let labelled = Diagnostic::new(&codes::EMPTY_FILE, text.clone());
        let labelled = labelled.label(span(), "first").label(span(), "");
        let diagnostics: Vec<_> = found.into_iter().chain([labelled]).collect();
        for format in [Format::Human, Format::Short, Format::Json] {
            let mut reporter = Reporter::new(format, false);
            let shown = reporter.render(&sources, &diagnostics) + &reporter.finish();
            assert!(
                !shown.contains(|c: char| c.is_control() && c != '\n'),
                "{shown:?}"
            );
        }
    });
}

#[test]
fn a_board_that_is_accepted_has_memory_and_can_be_encoded() {
    let samples: [&[u8]; 2] = [
        include_bytes!("../../compiler/boards/riscv64-virt.toml"),
        include_bytes!("../../compiler/boards/raspi3b.toml"),
    ];
    let pieces: [&[u8]; 6] = [b"", b"0", b"1", b"FFFF_FFFF", b"-", b"\nstack = 9000\n"];
    let mut accepted = 0;
    damaged(&samples, &pieces, |bytes, _| {
        if let Ok(board) = Board::parse(&String::from_utf8_lossy(bytes)) {
            assert!(
                !board.program_memory().is_empty() && !board.encode(Vec::new(), None).is_empty()
            );
            accepted += 1;
        }
    });
    assert!(accepted > 0);
}
