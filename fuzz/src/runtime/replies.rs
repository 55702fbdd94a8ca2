//! What is typed at INPUT. An input is a byte for the statement, one for its list, and the keys.

use tenprint_runtime::dialects::{
    microsoft::*, microworld::*, minimal::*, nevada::*, nicolet::*, xds940::*,
};
use tenprint_runtime::fault::Fallible;
use tenprint_runtime::platform::{Keyboard, mock};

use super::{
    ALTAIR, MBASIC, MBASIC_WIDE, MICROWORLD, MINIMAL, Machine, NEVADA, NEVADA12, NICOLET, XDS940,
    types,
};
use crate::{Choices, Target, samples};

/// Statements that read nothing would otherwise repeat for ever.
const MOST_STATEMENTS: usize = 16;

type Statement = fn(Machine, &[u8]) -> Fallible<()>;

const STATEMENTS: [(Machine, Statement); 12] = [
    (MINIMAL, |it, types| {
        minimal_input(it.numbers, types)?;
        it.read_list(types, minimal_input_number, minimal_input_text)
    }),
    (MBASIC, mbasic),
    (MBASIC_WIDE, mbasic),
    (MBASIC, |it, types| {
        it.use_text(|answer| mbasic_line_input(answer, b"?", types.len() > 1))
    }),
    (ALTAIR, |it, types| {
        altair_input(it.numbers, b"? ", types)?;
        let mut given = types.chunks(1).take_while(|_| altair_has_item());
        given.try_for_each(|one| it.read_list(one, ms_input_number, ms_input_text))
    }),
    (NEVADA, |it, types| nevada(it, types, 0)),
    (NEVADA12, |it, types| nevada(it, types, 20)),
    (MICROWORLD, |it, types| {
        microworld_input(b"")?;
        it.read_list(types, microworld_input_number, microworld_input_text)
    }),
    (NICOLET, |it, types| {
        nicolet_input_begin();
        it.read_list(types, nicolet_input_number, nicolet_input_text)?;
        if types.len() == 2 {
            nicolet_input_keep();
        }
        Ok(())
    }),
    (NICOLET, |it, types| {
        it.read_list(types, nicolet_linput_number, nicolet_linput_text)
    }),
    (XDS940, |it, types| {
        it.read_list(types, xds_input_number, xds_input_text)
    }),
    (XDS940, |_, _| {
        xds_pause(&tenprint_runtime::abi::Symbols::EMPTY)
    }),
];

fn mbasic(machine: Machine, types: &[u8]) -> Fallible<()> {
    mbasic_input(machine.numbers, b"? ", types, true)?;
    machine.read_list(types, ms_input_number, ms_input_text)
}

fn nevada(machine: Machine, types: &[u8], most_keys: i64) -> Fallible<()> {
    nevada_input(true, most_keys, 0, b"?")?;
    types.chunks(1).zip(1..).try_for_each(|(one, count)| {
        let number = |numbers| nevada_input_number(numbers, count == types.len());
        machine.read_list(one, number, nevada_input_text)
    })
}

pub const INPUT: Target = Target {
    name: "input",
    run: |input| {
        let mut choices = Choices(input);
        let (&(machine, statement), options) = (choices.among(&STATEMENTS), choices.byte());
        let machine = machine.with(options);
        machine.run(choices.rest(), || {
            if options & 2 != 0 {
                mock::set_keyboard(Keyboard::Raw);
            }
            for _ in 0..MOST_STATEMENTS {
                machine.statement(|| statement(machine, &types(options)));
            }
        });
    },
    seeds: || {
        let of_statement = |((machine, _), choice): (&(Machine, _), u8)| {
            let typed = samples::cases(machine.name, "in");
            [0, 4, 0x48]
                .map(|options| samples::behind(&[choice, options], typed.clone()))
                .concat()
        };
        STATEMENTS.iter().zip(0..).flat_map(of_statement).collect()
    },
    quick_rounds: 3000,
};
