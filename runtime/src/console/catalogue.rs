//! The consoles by name, for the compiler: from the text of `--console` to the call that installs one.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use super::settings::Key;
use super::{display, teletype, video};
use crate::abi::Entry;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Family {
    Ansi,
    Teletype,
    Video,
    Display,
}

struct Console {
    name: &'static str,
    description: &'static str,
    family: Family,
    /// As they would be written after the name.
    options: &'static str,
}

const fn video(name: &'static str, description: &'static str, options: &'static str) -> Console {
    Console {
        name,
        description,
        family: Family::Video,
        options,
    }
}

/// A video terminal has the name of the terminfo entry from which its sequences come.
#[rustfmt::skip]
const CONSOLES: &[Console] = &[
    Console { name: "ansi", description: "today's terminals", family: Family::Ansi, options: "" },
    Console { name: "asr33", description: "Teletype ASR-33, with its tape reader and punch", family: Family::Teletype,
        options: "columns=72,baud=110,fill=2,parity=none" },
    Console { name: "dg640", description: "MicroWorld's DG640 memory-mapped display", family: Family::Display,
        options: "address=7800,paging-flag=076B" },
    Console { name: "memory", description: "any memory-mapped display", family: Family::Display, options: "" },
    video("custom", "any video terminal, by its sequences", ""),
    video("northstar", "North Star Advantage",
        "lead=1B3D,row-offset=20,column-offset=20,clear=04,clear-line=0E,clear-delay=200,cursor-delay=1"),
    video("iq120", "Soroc IQ-120 and 140, and Apple II under CP/M",
        "lead=1B3D,row-offset=20,column-offset=20,clear=1B2A,clear-line=1B54,clear-delay=2"),
    video("f100", "Liberty Freedom 100",
        "lead=1B3D,row-offset=20,column-offset=20,clear=1A,clear-line=1B54,reverse=1B4734,normal=1B4730"),
    video("hz1420", "Hazeltine 1400 series",
        "lead=1B11,column-first,row-offset=20,clear=1B1C,clear-line=1B0F,reverse=1B1F,normal=1B19"),
    video("hz1500", "Hazeltine 1500 series",
        "lead=7E11,column-first,row-offset=60,column-offset=60,column-skip=1F20,clear=7E1C,clear-line=7E0F,\
         reverse=7E1F,normal=7E19,no-tilde"),
    video("h19", "Heath H19 and H89, Zenith Z19 and Z89",
        "lead=1B59,row-offset=20,column-offset=20,clear=1B45,clear-line=1B4B,reverse=1B70,normal=1B71"),
    video("hp2621", "Hewlett-Packard 2621",
        "lead=1B2661,column-first,decimal,separator=63,ending=59,clear=1B481B4A,clear-line=1B4B,\
         reverse=1B266444,normal=1B266440"),
    video("i100", "Infoton I-100",
        "lead=1B66,column-first,row-offset=20,column-offset=20,clear=0C,clear-line=1B4B,reverse=1B62,normal=1B61"),
    video("adm3a", "Lear Siegler ADM-3A", "lead=1B3D,row-offset=20,column-offset=20,clear=1A,clear-delay=1"),
    video("adm31", "Lear Siegler ADM-31",
        "lead=1B3D,row-offset=20,column-offset=20,clear=1B2A,clear-line=1B54,reverse=1B4731,normal=1B4730"),
    video("act4", "Micro-Term ACT-IV",
        "lead=14,row-offset=18,column-offset=50,column-skip=3030,clear=0C,clear-line=1E,clear-delay=12"),
    video("osborne1", "Osborne 1",
        "lead=1B3D,row-offset=20,column-offset=20,clear=1A,clear-line=1B54,reverse=1B28,normal=1B29"),
    video("pe550", "Perkin-Elmer 550 Bantam",
        "lead=1B58,separator=1B59,row-offset=20,column-offset=20,clear=1B4B,clear-line=1B49,clear-delay=20"),
    video("superbrain", "Intertec Superbrain",
        "lead=1B59,row-offset=20,column-offset=20,clear=0C,clear-line=1B7E4B,clear-delay=120,cursor-delay=20"),
    video("tvi950", "TeleVideo 950",
        "lead=1B3D,row-offset=20,column-offset=20,clear=1B2A,clear-line=1B74,reverse=1B4734,normal=1B4730"),
    video("trs2", "TRS-80 Model II under Pickles & Trout CP/M",
        "lead=1B59,row-offset=20,column-offset=20,clear=0C,clear-line=01,reverse=0E,normal=0F"),
];

#[derive(Clone, Copy)]
enum Value {
    Switch,
    Number(u16, u16),
    /// From the first count of bytes to the second, in hexadecimal.
    Hex(usize, usize),
    Word(&'static [&'static str]),
}

impl Family {
    #[rustfmt::skip]
    fn options(self) -> &'static [(&'static str, Key, Value)] {
        const SEQUENCE: Value = Value::Hex(0, 32);
        const SIZE: Value = Value::Number(1, 255);
        const DELAY: Value = Value::Number(0, 5000);
        match self {
            Family::Ansi => &[],
            Family::Teletype => &[
                ("columns", Key::Columns, SIZE),
                ("baud", Key::Baud, Value::Number(1, u16::MAX)),
                ("paced", Key::Paced, Value::Switch),
                ("parity", Key::Parity, Value::Word(&teletype::PARITIES)),
                ("fill", Key::Fill, Value::Number(0, 255)),
            ],
            Family::Video => &[
                ("rows", Key::Rows, SIZE),
                ("columns", Key::Columns, SIZE),
                ("lead", Key::Lead, SEQUENCE),
                ("separator", Key::Separator, SEQUENCE),
                ("ending", Key::Ending, SEQUENCE),
                ("row-offset", Key::RowOffset, Value::Hex(1, 1)),
                ("column-offset", Key::ColumnOffset, Value::Hex(1, 1)),
                ("column-first", Key::ColumnFirst, Value::Switch),
                ("decimal", Key::Decimal, Value::Switch),
                ("column-skip", Key::ColumnSkip, Value::Hex(2, 2)),
                ("clear", Key::Clear, SEQUENCE),
                ("clear-line", Key::ClearLine, SEQUENCE),
                ("reverse", Key::Reverse, SEQUENCE),
                ("normal", Key::Normal, SEQUENCE),
                ("hide-cursor", Key::HideCursor, SEQUENCE),
                ("show-cursor", Key::ShowCursor, SEQUENCE),
                ("clear-delay", Key::ClearDelay, DELAY),
                ("cursor-delay", Key::CursorDelay, DELAY),
                ("no-tilde", Key::Tilde, Value::Switch),
            ],
            Family::Display => &[
                ("address", Key::Address, Value::Hex(2, 2)),
                ("rows", Key::Rows, SIZE),
                ("columns", Key::Columns, SIZE),
                ("paging-flag", Key::PagingFlag, Value::Hex(2, 2)),
            ],
        }
    }

    fn defaults(self) -> &'static str {
        match self {
            Family::Video => "rows=24,columns=80",
            Family::Display => "rows=16,columns=64",
            Family::Ansi | Family::Teletype => "",
        }
    }
}

impl Value {
    /// The bytes of a value, or else what was expected.
    fn encode(self, text: Option<&str>) -> Result<Vec<u8>, String> {
        match self {
            Value::Switch => text.map_or(Ok(Vec::new()), |_| Err("no value".into())),
            Value::Number(least, most) => {
                let number = text
                    .and_then(|text| text.parse().ok())
                    .filter(|it| (least..=most).contains(it));
                number
                    .map(|it: u16| it.to_be_bytes().into())
                    .ok_or_else(|| format!("a number from {least} to {most}"))
            }
            Value::Hex(least, most) => text
                .and_then(hexadecimal)
                .filter(|it| (least..=most).contains(&it.len()))
                .ok_or_else(|| match least {
                    0 => format!("up to {most} bytes in hexadecimal, such as 1B59"),
                    _ => format!("{} hexadecimal digits", 2 * least),
                }),
            Value::Word(words) => {
                let index = words.iter().position(|&word| Some(word) == text);
                index
                    .map(|index| [index as u8].into())
                    .ok_or_else(|| format!("one of {}", words.join(", ")))
            }
        }
    }
}

fn hexadecimal(text: &str) -> Option<Vec<u8>> {
    let digit = |byte: &u8| char::from(*byte).to_digit(16);
    text.as_bytes()
        .chunks(2)
        .map(|pair| Some((digit(&pair[0])? * 16 + digit(pair.get(1)?)?) as u8))
        .collect()
}

/// Each console's name and description.
pub fn names() -> impl Iterator<Item = (&'static str, &'static str)> {
    CONSOLES
        .iter()
        .map(|console| (console.name, console.description))
}

/// The entry that installs `NAME,OPTION,OPTION=VALUE,...`, and its argument. ANSI needs none.
pub fn choose(choice: &str) -> Result<Option<(&'static Entry, Vec<u8>)>, String> {
    let (name, given) = choice.split_once(',').unwrap_or((choice, ""));
    let Some(console) = CONSOLES
        .iter()
        .find(|it| it.name.eq_ignore_ascii_case(name.trim()))
    else {
        let known: Vec<_> = names().map(|(name, _)| name).collect();
        return Err(format!(
            "there is no console {name:?}; the consoles are {}",
            known.join(", ")
        ));
    };
    let (family, mut bytes, mut keys) = (console.family, Vec::new(), Vec::new());
    let options = [family.defaults(), console.options, given]
        .into_iter()
        .flat_map(|list| list.split(','));
    for option in options.map(str::trim).filter(|option| !option.is_empty()) {
        let (name, text) = option
            .split_once('=')
            .map_or((option, None), |(name, text)| (name, Some(text)));
        let Some(&(_, key, value)) = family.options().iter().find(|it| it.0 == name) else {
            let known: Vec<_> = family.options().iter().map(|it| it.0).collect();
            let known = if known.is_empty() {
                "none".into()
            } else {
                known.join(", ")
            };
            return Err(format!(
                "the console {} has no option {name:?}; it has {known}",
                console.name
            ));
        };
        let value = value
            .encode(text)
            .map_err(|expected| format!("the console option {name} takes {expected}"))?;
        bytes.extend([key as u8, value.len() as u8].into_iter().chain(value));
        keys.push(key);
    }
    let entry = match family {
        Family::Ansi => return Ok(None),
        Family::Teletype => &teletype::CONSOLE_TELETYPE,
        Family::Video if keys.contains(&Key::Lead) => &video::CONSOLE_VIDEO,
        Family::Video => {
            return Err(
                "a custom console needs at least lead=, the bytes that start a cursor address"
                    .into(),
            );
        }
        Family::Display if keys.contains(&Key::Address) => &display::CONSOLE_DISPLAY,
        Family::Display => {
            return Err("a memory-mapped console needs address=, in hexadecimal".into());
        }
    };
    Ok(Some((entry, bytes)))
}
