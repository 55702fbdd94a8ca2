//! The editor's end of the protocol.

use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::thread;
use std::time::Duration;

use serde_json::{Value, json};
use tenprint_tests::Project;

/// Only a hang takes this long.
const PATIENCE: Duration = Duration::from_secs(60);

pub struct Editor {
    pub project: Project,
    pub uri: String,
    server: Child,
    messages: Receiver<Value>,
    /// Numbers both requests and versions.
    count: u64,
}

fn read_message(input: &mut impl BufRead) -> Option<Value> {
    let mut header = String::new();
    input.read_line(&mut header).ok()?;
    let length = header
        .strip_prefix("Content-Length: ")?
        .trim()
        .parse()
        .ok()?;
    input.read_line(&mut header).ok()?;
    serde_json::from_reader(input.take(length)).ok()
}

impl Editor {
    pub fn start(flags: &str, options: Value) -> Editor {
        let project = Project::default();
        let mut command = project.tenprint_command(&format!("lsp {flags}"));
        let command = command.stdin(Stdio::piped()).stdout(Stdio::piped());
        let mut server = command.spawn().unwrap();
        let mut output = BufReader::new(server.stdout.take().unwrap());
        let (sender, messages) = mpsc::channel();
        thread::spawn(move || {
            std::iter::from_fn(|| read_message(&mut output)).try_for_each(|it| sender.send(it))
        });
        let mut editor = Editor {
            uri: format!("file://{}/main.bas", project.path("my%20games").display()),
            project,
            server,
            messages,
            count: 0,
        };
        let hello = json!({ "capabilities": {}, "initializationOptions": options });
        let answer = editor.request("initialize", hello);
        assert_eq!(answer["result"]["capabilities"]["hoverProvider"], true);
        editor.notify("initialized", json!({}));
        editor
    }

    pub fn send_bytes(&mut self, bytes: &[u8]) {
        self.server
            .stdin
            .as_mut()
            .unwrap()
            .write_all(bytes)
            .unwrap();
    }

    pub fn send(&mut self, body: &str) {
        self.send_bytes(format!("Content-Length: {}\r\n\r\n{body}", body.len()).as_bytes());
    }

    pub fn notify(&mut self, method: &str, params: Value) {
        self.send(&json!({ "jsonrpc": "2.0", "method": method, "params": params }).to_string());
    }

    pub fn wait_for(&self, is_wanted: impl Fn(&Value) -> bool) -> Value {
        loop {
            let message = self.messages.recv_timeout(PATIENCE).expect("a message");
            if is_wanted(&message) {
                return message;
            }
        }
    }

    pub fn request(&mut self, method: &str, params: Value) -> Value {
        self.count += 1;
        let id = self.count;
        let request = json!({ "jsonrpc": "2.0", "id": id, "method": method, "params": params });
        self.send(&request.to_string());
        self.wait_for(|message| message["id"] == id)
    }

    /// Opens the document with this text, or changes it, and gives its diagnostics.
    pub fn write(&mut self, text: &str) -> Vec<Value> {
        self.count += 1;
        let version = self.count;
        let mut params = json!({ "textDocument": { "uri": self.uri, "version": version } });
        if version == 2 {
            params["textDocument"]["text"] = text.into();
            self.notify("textDocument/didOpen", params);
        } else {
            params["contentChanges"] = json!([{ "text": text }]);
            self.notify("textDocument/didChange", params);
        }
        let published = self.wait_for(|message| message["params"]["version"] == version);
        published["params"]["diagnostics"]
            .as_array()
            .unwrap()
            .clone()
    }

    /// The result of a request about a position, which must not fail.
    pub fn ask(&mut self, feature: &str, line: usize, character: usize) -> Value {
        let params = json!({
            "textDocument": { "uri": self.uri },
            "position": { "line": line, "character": character },
            "context": { "includeDeclaration": false },
        });
        let answer = self.request(&format!("textDocument/{feature}"), params);
        assert_eq!(
            answer["error"],
            Value::Null,
            "{feature} at {line}:{character}"
        );
        answer["result"].clone()
    }

    /// Closes the server's input, and gives its status.
    pub fn leave(mut self) -> Option<i32> {
        self.server.wait().unwrap().code()
    }
}

impl Drop for Editor {
    fn drop(&mut self) {
        let _ = self.server.kill();
        let _ = self.server.wait();
    }
}
