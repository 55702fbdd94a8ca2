//! Messages on the standard streams. A bad one is answered, and the next is read.

use std::io::{self, BufRead, Read, Write};
use std::sync::mpsc::{self, Receiver};
use std::thread;

use lsp_server::{ErrorCode, Message};
use serde_json::{Value, json};

const LENGTH_HEADER: &str = "content-length:";

/// The messages that arrive, or why one is none. They end with the input.
pub fn listen() -> Receiver<serde_json::Result<Message>> {
    let (sender, receiver) = mpsc::channel();
    thread::spawn(move || {
        let mut input = io::stdin().lock();
        while let Some(body) = next_body(&mut input) {
            if sender.send(parse(&body)).is_err() {
                break;
            }
        }
    });
    receiver
}

/// By way of an object, since serde would take an array for a message too.
fn parse(body: &[u8]) -> serde_json::Result<Message> {
    let fields = serde_json::from_str(&String::from_utf8_lossy(body))?;
    serde_json::from_value(Value::Object(fields))
}

/// `Message::read` would allocate whatever length a header claims, and give up at a stray row.
fn next_body(input: &mut impl BufRead) -> Option<Vec<u8>> {
    let mut length: Option<u64> = None;
    loop {
        let mut row = Vec::new();
        input
            .read_until(b'\n', &mut row)
            .ok()
            .filter(|&it| it > 0)?;
        let row = String::from_utf8_lossy(&row).trim().to_ascii_lowercase();
        if let Some((_, value)) = row.rsplit_once(LENGTH_HEADER) {
            length = value.trim().parse().ok();
        } else if let Some(length) = length.filter(|_| row.is_empty()) {
            let mut body = Vec::new();
            input.by_ref().take(length).read_to_end(&mut body).ok()?;
            return Some(body);
        }
    }
}

pub fn send(message: impl Into<Message>) {
    // An editor that has gone also closes the input, which ends the server.
    let _ = message.into().write(&mut io::stdout().lock());
}

/// The answer to a message that has no id to answer to, which `Response` cannot express.
pub fn reject(cause: &serde_json::Error) {
    let code = match cause.is_data() {
        true => ErrorCode::InvalidRequest,
        false => ErrorCode::ParseError,
    };
    let error = json!({ "code": code as i32, "message": cause.to_string() });
    let body = json!({ "jsonrpc": "2.0", "id": Value::Null, "error": error }).to_string();
    let mut output = io::stdout().lock();
    let written = write!(output, "Content-Length: {}\r\n\r\n{body}", body.len());
    let _ = written.and_then(|()| output.flush());
}
