//! Each driver's exact bytes.

use super::*;
use crate::fault::Fallible;
use crate::input::{self, Editing};
use crate::platform::{Keyboard, mock};
use crate::{memory, output, screen};

fn on(choice: &str, typed: &[u8], program: impl FnOnce() -> Fallible<()>) -> mock::Run {
    on_machine(choice, typed, || (), program)
}

fn on_machine(
    choice: &str,
    typed: &[u8],
    prepare: fn(),
    program: impl FnOnce() -> Fallible<()>,
) -> mock::Run {
    let (entry, settings) = catalogue::choose(choice).unwrap().unwrap();
    let install = match entry.symbol {
        "tp_console_teletype" => teletype::console_teletype,
        "tp_console_video" => video::console_video,
        _ => display::console_display,
    };
    mock::run(typed, || {
        prepare();
        install(&settings).and_then(|()| program())
    })
}

#[test]
fn the_teletype_folds_case_wraps_and_fills() {
    let run = on("asr33", b"", || {
        output::write(format!("é{{{}", "a".repeat(71)).as_bytes())
    });
    assert_eq!(run.output, format!("?[{}\r\n\0\0A\r\n\0\0", "A".repeat(70)));
}

#[test]
fn the_eighth_bit_is_the_parity() {
    for (parity, expected) in [
        ("even", "A\u{c3}\u{8d}\n"),
        ("odd", "\u{c1}C\r\u{8a}"),
        ("mark", "\u{c1}\u{c3}\u{8d}\u{8a}"),
    ] {
        let run = on(&format!("asr33,fill=0,parity={parity}"), b"", || {
            output::write(b"AC")
        });
        assert_eq!(run.output, expected);
    }
}

#[test]
fn pacing_follows_the_baud_rate_without_drift() {
    for (baud, milliseconds) in [(110, 3000), (300, 1100)] {
        on(&format!("asr33,paced,baud={baud}"), b"", || {
            output::write(&[b'X'; 30])?;
            assert_eq!(crate::clock::milliseconds(), milliseconds);
            Ok(())
        });
    }
}

#[test]
fn typing_on_paper_is_corrected_with_the_dialects_keys() {
    let run = on("asr33,fill=0", b"junk@1x_\xB2\x8D\x8A", || {
        input::set_editing(&Editing {
            rubout: b"_",
            rubout_echo: b"_",
            kill: b"@",
            kill_echo: b"@\n",
        });
        assert_eq!(input::line()?, b"12");
        Ok(())
    });
    assert_eq!((&*run.output, run.status), ("JUNK@\r\n1X_2\r\n", 0));
}

#[test]
fn tape_is_read_before_the_keyboard_and_the_punch_copies_the_page() {
    let load = || {
        mock::add_file("in", b"\0\0\xB1\xFF\x8D\x93\xFF\n2\r\n\0");
        mock::set_environment("TENPRINT_READER", "in");
        mock::set_environment("TENPRINT_PUNCH", "out");
    };
    let run = on_machine("asr33,fill=0", b"K\rL\r", load, || {
        assert_eq!(input::line()?, b"1");
        output::write_uncounted(b"\x13\x14")?;
        assert_eq!(input::line()?, b"K");
        output::write_uncounted(b"\x11\x12")?;
        assert_eq!([input::line()?, input::line()?], [b"2", b"L"]);
        Ok(())
    });
    assert_eq!(
        (&*run.files["out"], run.status),
        (&b"1\r\n\x13\x122\r\nL\r\n"[..], 0)
    );
}

#[test]
fn a_custom_terminal_follows_its_description_and_is_left_in_order() {
    let choice = "custom,lead=1B5B,decimal,row-offset=01,column-offset=01,separator=3B,ending=48,clear=0C,hide-cursor=01,show-cursor=02";
    let run = on(choice, b"", || {
        screen::erase(Erase::Screen)?;
        screen::attribute(Attribute::CursorHidden(true))?;
        screen::move_cursor(99, 4)?;
        output::write(b"~\n")
    });
    assert_eq!(run.output, "\x0c\x01\x1b[24;5H~\r\n\x02");
}

#[test]
fn ansi_has_two_digit_addresses_and_bright_colours() {
    let run = mock::run("", || {
        screen::move_cursor(2, 0)?;
        screen::attribute(Attribute::Foreground(9))?;
        screen::erase(Erase::Screen)
    });
    assert_eq!(run.output, "\x1b[03;01H\x1b[91m\x1b[H\x1b[J");
}

fn count_to(last: u8) -> Fallible<()> {
    (1..=last).try_for_each(|number| output::write(format!("{number}\n").as_bytes()))
}

#[test]
fn the_display_scrolls_and_shares_its_memory() {
    let run = on("dg640", b"", || {
        count_to(17)?;
        assert_eq!(memory::peek(0x7800), b'3');
        memory::poke(0x7800 + 63, b'*');
        Ok(())
    });
    let rows: Vec<_> = run.output.lines().collect();
    assert_eq!(
        (rows.len(), rows[0], rows[14]),
        (16, &*format!("3{:>63}", "*"), "17")
    );
}

#[test]
fn a_form_feed_starts_paging_until_escape_or_a_poke() {
    let top_row = |typed: &[u8], poke: bool| {
        let run = on("dg640", typed, || {
            output::write(b"OLD\x0c")?;
            if poke {
                memory::poke(1899, 0);
            }
            count_to(18)
        });
        run.output.lines().next().unwrap().to_owned()
    };
    assert_eq!(
        [
            top_row(b" ", false),
            top_row(b"\x1b ", false),
            top_row(b" ", true)
        ],
        ["17", "4", "4"]
    );
}

#[test]
fn a_terminal_shows_pokes_as_they_happen() {
    let run = on_machine(
        "dg640",
        b"",
        || mock::set_keyboard(Keyboard::Editing),
        || {
            memory::poke(0x7800 + 65, b'A' + 128);
            memory::poke(0x7C00, b'X');
            Ok(())
        },
    );
    assert_eq!(
        run.output,
        "\x1b[H\x1b[J\x1b[02;02H\x1b[7mA\x1b[m\x1b[01;01H\x1b[16;01H\n"
    );
}

#[test]
fn a_wrong_choice_says_what_would_be_right() {
    for (choice, message) in [
        ("vt05", "the consoles are ansi, asr33"),
        ("asr33,speed=1", "it has columns, baud"),
        ("asr33,parity=space", "one of none, even, odd, mark"),
        ("adm3a,rows=0", "from 1 to 255"),
        ("custom,lead=1B5", "in hexadecimal"),
        ("custom", "needs at least lead="),
        ("memory", "needs address="),
    ] {
        let error = catalogue::choose(choice).unwrap_err();
        assert!(error.contains(message), "{error}");
    }
}

/// Needs `tput`, and the old terminals that Debian keeps in ncurses-term.
#[test]
fn video_terminals_agree_with_terminfo() {
    use std::io::Write;
    use std::process::{Command, Stdio};

    let terminfo = |name: &str, requests: &str| {
        let mut tput = Command::new("tput")
            .args(["-T", name, "-S"])
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::null())
            .spawn()
            .ok()?;
        tput.stdin.take()?.write_all(requests.as_bytes()).ok()?;
        let bytes = tput.wait_with_output().ok()?.stdout;
        // terminfo has 0x80 for a NUL, and real NULs are padding.
        Some(
            bytes
                .into_iter()
                .filter(|&byte| byte != 0)
                .map(char::from)
                .collect::<String>(),
        )
    };
    if terminfo("act4", "el\n").is_none_or(|bytes| bytes.is_empty()) {
        return assert!(
            std::env::var_os("TENPRINT_REQUIRE_TOOLS").is_none(),
            "ncurses-term is missing"
        );
    }
    let places: Vec<_> = (0..80).map(|column| (column % 24, column)).collect();
    let moves: String = places
        .iter()
        .map(|(row, column)| format!("cup {row} {column}\n"))
        .collect();
    let names: Vec<_> = catalogue::names()
        .map(|(name, _)| name)
        .skip_while(|&name| name != "custom")
        .skip(1)
        .collect();
    assert_eq!(names.len(), 16);
    for name in names {
        let run = on(name, b"", || {
            places
                .iter()
                .try_for_each(|&(row, column)| driver().move_cursor(row, column))?;
            [Erase::Screen, Erase::RestOfLine]
                .into_iter()
                .try_for_each(screen::erase)?;
            [true, false]
                .map(Attribute::Reverse)
                .into_iter()
                .try_for_each(screen::attribute)
        });
        let expected = terminfo(name, &format!("{moves}clear\nel\nsmso\nrmso\n"));
        assert_eq!(Some(run.output.replace('\0', "\u{80}")), expected, "{name}");
    }
}
