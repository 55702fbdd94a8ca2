//! A hidden subcommand that `run` puts before an emulated board's serial line, which has no end of
//! file: it copies its input, and then sends Ctrl-D.

use std::io;

use rustix::event::{PollFd, PollFlags, poll};

use super::{Status, streams};
use crate::error::Result;

pub const NAME: &str = "feed-serial-line";
const END_OF_INPUT: u8 = 0x04;

pub fn run() -> Result<Status> {
    let (stdin, stdout) = (io::stdin(), io::stdout());
    let mut buffer = [0; 4096];
    loop {
        // Once the emulator has gone, further input belongs to whoever reads next.
        let mut watched = [
            PollFd::new(&stdin, PollFlags::IN),
            PollFd::new(&stdout, PollFlags::empty()),
        ];
        if poll(&mut watched, None).is_err() || !watched[1].revents().is_empty() {
            return Ok(Status::Success);
        }
        match rustix::io::read(&stdin, &mut buffer) {
            Ok(count @ 1..) => streams::print(&buffer[..count])?,
            _ => return streams::print([END_OF_INPUT]).map(|()| Status::Success),
        }
    }
}
