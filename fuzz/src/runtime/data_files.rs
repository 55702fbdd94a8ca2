//! Data files. An input is a byte for the dialect, one for options, two for each of eight
//! statements on the file, and the file.

use tenprint_runtime::abi::Text;
use tenprint_runtime::dialects::{microsoft::*, microworld::*, nevada::*, nicolet::*, xds940::*};
use tenprint_runtime::fault::Fallible;
use tenprint_runtime::platform::mock;

use super::{MBASIC, MBASIC_WIDE, MICROWORLD, Machine, NEVADA, NEVADA12, NICOLET, XDS940, types};
use crate::{Choices, Target, samples};

const NAME: &str = "DATA.OBJ";
const FILE: i64 = 2;
const STATEMENTS: usize = 8;

/// The byte chooses its list, its record or the like.
type Statement = fn(Machine, u8) -> Fallible<()>;

/// The first statement of each opens the file.
const DIALECTS: [(Machine, &[Statement]); 7] = [
    (MBASIC, MICROSOFT_FILES),
    (MBASIC_WIDE, MICROSOFT_FILES),
    (NEVADA, NEVADA_FILES),
    (NEVADA12, NEVADA_FILES),
    (MICROWORLD, MICROWORLD_FILES),
    (NICOLET, NICOLET_FILES),
    (XDS940, XDS_FILES),
];

const MICROSOFT_FILES: &[Statement] = &[
    |_, byte| {
        let mode = [b"I", b"R", b"A", b"O"][usize::from(byte & 3)];
        mbasic_open(mode, FILE, NAME.as_bytes(), i64::from(byte >> 2) + 1, false)
    },
    |it, byte| {
        let number = |numbers| mbasic_file_number(numbers, FILE);
        it.read_list(&types(byte), number, |answer| {
            mbasic_file_text(answer, FILE)
        })
    },
    |it, _| it.use_text(|answer| mbasic_file_line(answer, FILE)),
    |it, byte| it.use_text(|answer| mbasic_file_bytes(answer, byte.max(1).into(), FILE)),
    |_, _| {
        mbasic_eof(FILE)
            .and(mbasic_loc(FILE))
            .and(mbasic_lof(FILE))
            .map(drop)
    },
    |it, byte| {
        mbasic_get(FILE, (byte & 15).into())?;
        let mut field = Text::new();
        mbasic_field(FILE, 0, (byte >> 4).into(), &mut field)?;
        (it.print_text)(field.bytes())
    },
    |_, byte| mbasic_put(FILE, byte.into()),
    |it, byte| mbasic_select_file(FILE).and_then(|()| it.use_number(it.numbers.int(byte.into()))),
    |_, _| mbasic_close(FILE),
];

/// A record, or with the high bit a spacing.
fn position(byte: u8) -> (i64, i64) {
    let amount = i64::from(byte & 7);
    if byte < 0x80 {
        (amount, 0)
    } else {
        (0, amount - 4)
    }
}

const NEVADA_FILES: &[Statement] = &[
    |_, byte| {
        nevada_open(
            FILE,
            NAME.as_bytes(),
            3 - i64::from(byte % 3),
            (byte >> 2).into(),
        )
        .map(drop)
    },
    |it, byte| {
        let (record, spacing) = position(byte);
        nevada_file_read(FILE, record, spacing)?;
        for kind in types(byte << 1).chunks(1) {
            if nevada_file_next(FILE)? {
                let number = |numbers| nevada_file_number(numbers, FILE);
                it.read_list(kind, number, |answer| nevada_file_text(FILE, answer))?;
            }
        }
        nevada_file_was_read(FILE).map(drop)
    },
    |it, byte| {
        let (record, spacing) = position(byte);
        nevada_file_print(FILE, record, spacing)?;
        nevada_file_print_text(FILE, &b"SOME MORE TEXT."[..usize::from(byte >> 3 & 15)])?;
        nevada_file_print_number(FILE, it.numbers.int(byte.into()))?;
        nevada_file_print_end(FILE)
    },
    |_, _| nevada_rewind(FILE),
    |_, _| nevada_close(FILE),
    |_, _| nevada_load(NAME.as_bytes()).map(drop),
];

const MICROWORLD_FILES: &[Statement] = &[
    |_, _| {
        mock::set_environment("TENPRINT_INPUT_1", NAME);
        microworld_start()
    },
    |it, byte| {
        microworld_select(1);
        microworld_input(b"")?;
        microworld_select(0);
        it.read_list(&types(byte), microworld_input_number, microworld_input_text)
    },
];

/// Runs the list of a statement that has selected its file.
fn listed(
    selected: Fallible<()>,
    list: impl FnOnce() -> Fallible<()>,
    deselect: fn(),
) -> Fallible<()> {
    let outcome = selected.and_then(|()| list());
    deselect();
    outcome
}

const NICOLET_FILES: &[Statement] = &[
    |_, _| nicolet_file(FILE, NAME.as_bytes()),
    |it, byte| {
        let list = || it.read_list(&types(byte), nicolet_fetch_number, nicolet_fetch_text);
        listed(nicolet_select_random(FILE), list, nicolet_deselect)
    },
    |it, byte| {
        let list = || {
            nicolet_input_begin();
            it.read_list(&types(byte), nicolet_input_number, nicolet_input_text)
        };
        listed(nicolet_select_for_input(FILE), list, nicolet_deselect)
    },
    |it, byte| {
        let list = || match byte & 1 {
            0 => nicolet_write_number(it.numbers.int(byte.into())),
            _ => nicolet_write_text(b"TEXT"),
        };
        listed(nicolet_select_random(FILE), list, nicolet_deselect)
    },
    |it, _| {
        listed(
            nicolet_select_for_print(FILE),
            || (it.print_text)(b"TEXT"),
            nicolet_deselect,
        )
    },
    |_, byte| nicolet_mem(FILE, byte.into()).map(drop),
    |_, byte| nicolet_move_to(FILE, byte.into()),
    |_, byte| nicolet_margin(FILE, byte.into()),
    |_, _| {
        nicolet_is_at_end(FILE)
            .and(nicolet_lof(FILE))
            .and(nicolet_loc(FILE))
            .map(drop)
    },
    |_, _| nicolet_rewind(FILE),
    |_, _| nicolet_scratch(FILE),
];

const XDS_FILES: &[Statement] = &[
    |_, byte| xds_open(FILE, NAME.as_bytes(), false, byte & 1 == 0),
    |it, byte| {
        let list = || it.read_list(&types(byte), xds_fetch_number, xds_fetch_text);
        listed(xds_select(FILE, false, true), list, xds_deselect)
    },
    |it, byte| {
        let list = || it.read_list(&types(byte), xds_input_number, xds_input_text);
        listed(xds_select(FILE, false, false), list, xds_deselect)
    },
    |_, _| xds_eof(FILE).map(drop),
];

pub const DATA_FILES: Target = Target {
    name: "data-files",
    run: |input| {
        let mut choices = Choices(input);
        let (&(machine, statements), options) = (choices.among(&DIALECTS), choices.byte());
        let machine = machine.with(options);
        let script = [(); STATEMENTS].map(|()| (choices.among(statements), choices.byte()));
        machine.run(b"", || {
            mock::add_file(NAME, choices.rest());
            for (statement, byte) in script {
                machine.statement(|| statement(machine, byte));
            }
        });
    },
    seeds: || {
        let is_data =
            |path: &std::path::Path| path.parent().and_then(|it| it.extension()).is_some();
        let mut files = samples::files("tests/cases", is_data);
        files.push(b"1.5\r\n\"A,B\",-2E3\r\n\x7F\x7F\x1A\0\0".into());
        let mut seeds = Vec::new();
        for (choice, (_, statements)) in (0..).zip(DIALECTS) {
            for statement in 1..statements.len() as u8 {
                let script = [statement, 0].repeat(STATEMENTS - 1);
                seeds.extend(samples::behind(
                    &[&[choice, 0, 0, 0], &script[..]].concat(),
                    files.clone(),
                ));
            }
        }
        seeds
    },
    quick_rounds: 3000,
};
