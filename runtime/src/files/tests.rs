use std::io::{Cursor, Read, Write};

use proptest::prelude::*;

use super::*;
use crate::platform::mock;

#[test]
fn text_is_read_whatever_wrote_it() {
    for bytes in [
        &b"A\n\nB\n"[..],
        b"\xEF\xBB\xBFA\r\n\r\nB",
        b"A\r\rB\x1Aleftovers\n",
    ] {
        let run = mock::run("", || {
            mock::add_file("Data.txt", bytes);
            let (file, mut line) = (open(b" B:DATA.TXT ", Mode::Read)?, Vec::new());
            while file.read_line(&mut line)? {
                output::write(&line)?;
                output::write(b"|")?;
            }
            Ok(())
        });
        assert_eq!(run.output, "A||B|\n");
    }
}

#[test]
fn a_fatal_fault_keeps_what_was_written() {
    let run = mock::run("", || {
        mock::add_file("log", b"OLD\r\n");
        let file = open(b"LOG", Mode::Append)?;
        file.set_line_end(b"\r\n")?;
        output::select(Sink::file(file));
        output::write(b"NEW\nMORE")?;
        open(b"ABSENT", Mode::Update).map(drop)
    });
    assert_eq!(run.files["log"], b"OLD\r\nNEW\r\nMORE");
    assert!(
        run.errors.ends_with("there is no file \"ABSENT\"\n"),
        "{}",
        run.errors
    );
}

#[test]
fn each_file_that_a_full_disk_cuts_short_is_named() {
    let run = mock::run("", || {
        mock::format_disk(4);
        open(b"A", Mode::Create)?.write(b"TOO LONG")?;
        open(b"B", Mode::Create)?.write(b"FITS")?;
        open(b"C", Mode::Create)?.write(b"X")
    });
    let told: Vec<_> = run
        .errors
        .lines()
        .filter(|line| line.contains("full"))
        .collect();
    assert_eq!(
        told,
        [
            "cannot write \"A\": the disk is full",
            "cannot write \"C\": the disk is full"
        ]
    );
    assert_eq!((run.status, &*run.files["B"]), (1, &b"FITS"[..]));
}

#[test]
fn an_item_is_read_across_windows_and_within_its_limit() {
    let run = mock::run("", || {
        mock::add_file("F", &[&[b' '; 8190][..], b"ABCDE,FGH"].concat());
        let file = open(b"F", Mode::Read)?;
        let skip = |wanted| file.feed(|bytes| bytes.iter().take_while(|&&it| it == wanted).count());
        skip(b' ')?;
        for limit in [4, 9, 2, 9] {
            let mut item = crate::buffer::Buffer::new();
            file.feed(|bytes| item.extend_while(bytes, limit, |byte| byte != b','))?;
            skip(b',')?;
            output::write(&item).and_then(|()| output::write(b"|"))?;
        }
        Ok(())
    });
    assert_eq!(run.output, "ABCD|E|FG|H|\n");
}

#[test]
fn renaming_never_replaces() {
    let run = mock::run("", || {
        mock::add_file("a", b"1");
        mock::add_file("b", b"2");
        assert_eq!(
            rename(b"A", b"B").map_err(|fault| fault.cause),
            Err(Cause::FileExists)
        );
        delete(b"B")?;
        rename(b"A", b"B")
    });
    assert_eq!(run.files, [("B".to_owned(), b"1".to_vec())].into());
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(64))]

    #[test]
    fn any_mix_of_steps_does_what_it_does_to_a_vector(
        steps in prop::collection::vec((0..7u8, 1..12_000usize), 1..24),
    ) {
        let mut model = Cursor::new(Vec::new());
        let run = mock::run("", || {
            let file = open(b"F", Mode::Create)?;
            for (index, &(step, size)) in steps.iter().enumerate() {
                let mut bytes = vec![index as u8 + 1; size];
                match step {
                    0 | 1 => {
                        model.write_all(&bytes).unwrap();
                        file.write(&bytes)?;
                    }
                    2 | 3 => {
                        let mut expected = bytes.clone();
                        assert_eq!(file.read(&mut bytes)?, model.read(&mut expected).unwrap());
                        assert!(bytes == expected);
                    }
                    4 | 5 => {
                        model.set_position(size as u64);
                        file.seek(size as u64)?;
                    }
                    _ => {
                        let end = model.position() as usize;
                        model.get_mut().resize(end, 0);
                        file.truncate()?;
                    }
                }
                assert_eq!((file.position()?, file.length()?), (model.position(), model.get_ref().len() as u64));
            }
            Ok(())
        });
        prop_assert!(run.status == 0 && &run.files["F"] == model.get_ref());
    }
}
