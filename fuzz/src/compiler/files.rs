//! Source files in any saved form, and board files.

use tenprint::decode::{self, Encoding, codes, tokenised};
use tenprint::diagnostic::Diagnostic;
use tenprint::listing::{Edit, Original};
use tenprint::source::{Sources, Span};
use tenprint::target::Board;

use crate::{Choices, Target, samples};

const ENCODINGS: [&str; 4] = ["", "cp437", "windows-1252", "shift_jis"];

/// A byte for `--encoding`, two for a span to show, and the file.
pub const DECODER: Target = Target {
    name: "decoder",
    run: |input| {
        let mut choices = Choices(input);
        let encoding = choices.among(&ENCODINGS).parse().ok();
        let place = [choices.byte(), choices.byte()];
        decode_and_show(choices.rest(), encoding, place);
    },
    seeds: || {
        let odd: [&[u8]; 3] = [
            "#!x\nNEW \"A\"\n10 PRINT \"é\u{2028}\";2↑3\r\n20\tEND\rKEY".as_bytes(),
            b"\xff\xff\xff\x02\r10 REM \xc9\xcd\x82\r\x13\x7f\n\x03\0\0",
            b"10 PRINT 1:\n\rPRINT 2\r\n\x1aleftovers",
        ];
        let mut files = odd.map(Vec::from).to_vec();
        for program in samples::cases("", "bas").into_iter().step_by(16) {
            let with_parity = |&byte: &u8| byte | (byte.count_ones() as u8) << 7;
            files.push(program.iter().map(with_parity).collect());
            files.push(program.iter().flat_map(|&byte| [byte, 0]).collect());
            files.push(program);
        }
        samples::behind(&[0, 3, 9], files)
    },
    quick_rounds: 3000,
};

fn decode_and_show(bytes: &[u8], encoding: Option<Encoding>, [start, end]: [u8; 2]) {
    let mut sources = Sources::new();
    let (file, found) = decode::add_file(&mut sources, "a.bas".into(), bytes, encoding);
    let text = &sources[file].text;
    assert!(!text.contains(['\r', '\0']), "{text:?}");
    assert_eq!(
        text.is_empty(),
        found.as_ref().is_some_and(Diagnostic::is_error)
    );

    if let Some(at) = text.find(|it: char| it.is_ascii_digit()) {
        let edits = [Edit {
            range: at..at + 1,
            text: "77".into(),
        }];
        let original = Original::new(bytes.into(), encoding);
        assert!(original.as_text(&edits).contains("77"));
        let patched = original.patched(&edits);
        assert!(patched.is_none_or(|it| it.windows(2).any(|pair| pair == b"77")));
    }

    let span = Span {
        file,
        start: start.into(),
        end: end.into(),
    };
    let labelled = Diagnostic::new(&codes::EMPTY_FILE, text.clone()).label(span, "here");
    super::show(
        &sources,
        &Vec::from_iter(found.into_iter().chain([labelled])),
    );
}

/// A tokenised file, without its first byte.
pub const TOKENISED: Target = Target {
    name: "tokenised",
    run: |input| {
        let file = [&[0xFF], input].concat();
        if let Ok(listing) = tokenised::detokenise(&file) {
            assert!(listing.first().is_none_or(u8::is_ascii_digit));
        }
        decode_and_show(&file, None, [0, 1]);
    },
    seeds: || {
        let lines: [&[u8]; 5] = [
            b"\x82 I\xf0\x12 \xce \x0f\xc8:\x91 \xff\x96(I);\"\x91\":\x83",
            b"\x8b A\xf1\x1c\x00\x01 \xcf \x0e\x0a\x00 :\xa2 X\xf0\x0c\xff\x00 :\x8f\xdb caf\x82",
            b"\x84 \x91,\"a:b\":X#\xf0\x1f\0\0\0\0\0\0\x40\x81\xf4\x1d\0\0\0\x80",
            b"\xc0:\xc9 \xdd:\xb9 \xfe\x94",
            b"\xb1\xe9 A$\xe7\"\":A$\xe7\xde:\xb2 :\x8f\xd9 wait",
        ];
        let saved = |line: &[u8]| [b"\x34\x12\x0a\0", line, b"\0\x34\x12\x14\0\x81\0\0\0"].concat();
        lines.map(saved).into()
    },
    quick_rounds: 3000,
};

pub const BOARDS: Target = Target {
    name: "boards",
    run: |input| {
        if let Ok(board) = Board::parse(&String::from_utf8_lossy(input)) {
            assert!(!board.program_memory().is_empty() && board.stack_size() > 0);
            assert!(!board.encode(Vec::new(), None).is_empty());
        }
    },
    seeds: || samples::files("compiler/boards", |_| true),
    quick_rounds: 3000,
};
