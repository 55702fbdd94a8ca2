use super::*;
use crate::fault;
use crate::platform::mock;

static LENIENT: System = System {
    respond: |fault| match fault.cause {
        Cause::Overflow => Response::GoOn,
        Cause::Argument => Response::EndStatement,
        _ => Response::Fatal,
    },
    ..System::PLAIN
};
const BAD_ARGUMENT: Fault = Fault::new(Cause::Argument, "{} is bad for {s}");

#[test]
fn a_fatal_fault_closes_the_line_and_tells_both_messages() {
    let run = mock::run("", || {
        set_line(30);
        output::write(b"OPEN")?;
        Err(BAD_ARGUMENT.with([-4]).about(b"A\x1b"))
    });
    assert_eq!((&*run.output, run.status), ("OPEN\n", 1));
    assert_eq!(run.errors, "Error in line 30\n-4 is bad for A?\n");
}

#[test]
fn only_an_attempt_is_abandoned() {
    let run = mock::run("", || {
        start(&LENIENT);
        raise(&BAD_ARGUMENT);
        attempt_begin();
        raise(&fault::OVERFLOW);
        assert!(!is_interrupted());
        raise(&BAD_ARGUMENT);
        assert_eq!((take_interruption(), is_interrupted()), (ABANDONED, false));
        Ok(())
    });
    assert_eq!((run.errors.lines().count(), run.status), (6, 0));
}

#[test]
fn a_trapped_fault_is_silent_until_it_is_raised_again() {
    let run = mock::run("", || {
        trap_arm(true);
        set_line(10);
        fail(&BAD_ARGUMENT.about(b"FIRST"));
        assert_eq!(take_interruption(), TRAPPED);
        set_line(900);
        let _swallowed = BAD_ARGUMENT.about(b"SECOND");
        trap_reraise();
        Ok(())
    });
    assert_eq!(run.errors, "Error in line 10\n0 is bad for FIRST\n");
}

#[test]
fn no_trap_takes_the_end_of_input() {
    let run = mock::run("", || {
        trap_arm(true);
        input::line().map(drop)
    });
    assert_eq!((&*run.errors, run.status), ("end of input in line 0\n", 1));
}

#[test]
fn output_lost_at_the_very_end_is_a_failure() {
    let run = mock::run("", || {
        mock::close_output_after(0);
        output::write(b"LOST")
    });
    assert_eq!(
        run.errors,
        "cannot write the output (the pipe is closed) in line 0\n"
    );
    assert_eq!(run.status, 1);
}

#[test]
fn a_break_ends_the_run_unless_it_is_ignored() {
    let run = mock::run("", || {
        ignore_break(true);
        signal(Ending::Break);
        assert_eq!((take_break(), take_break()), (true, false));
        ignore_break(false);
        output::write(b"KEPT")?;
        signal(Ending::Break);
        output::write(b"NEVER")
    });
    assert_eq!((&*run.output, run.status), ("KEPT\n", 130));
}

#[test]
fn chained_names_match_loosely() {
    let find = |name: &str| chain_find(name.as_bytes(), b"menu.bas\0PART2\0");
    assert_eq!(
        [find("B:MENU"), find("/part2/"), find("Part2.Bas ")],
        [0, 1, 1]
    );
    assert_eq!([find("PART"), find("")], [-1, -1]);
}

#[test]
fn inlined_gosubs_are_listed_as_callers() {
    let run = mock::run("", || {
        inlined_callers(
            [u32::MAX, 70, 20, u32::MAX, 5]
                .map(u32::to_le_bytes)
                .concat()
                .leak(),
        );
        STATE.line.store(1 << LINE_BITS | 100, Relaxed);
        Err(fault::OVERFLOW)
    });
    assert!(run.errors.starts_with("Error in line 100\n"));
    assert!(run.errors.ends_with("called from line 70, from 20\n"));
}
