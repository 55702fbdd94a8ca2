//! The language server.
//!
//! An edit only stores the new text. A document is analysed when a request needs it or the input
//! falls silent, so a burst of keystrokes costs one analysis.

mod diagnostics;
mod document;
mod help;
mod navigation;
mod presentation;
mod settings;
mod transport;
mod uri;

use std::collections::{BTreeSet, HashMap};
use std::panic::{AssertUnwindSafe, catch_unwind};

use lsp_server::{ErrorCode, Message, Notification, Request, Response};
use serde_json::{Value, json};

use crate::driver::Reading;
use document::{Document, View};
use settings::Settings;

pub enum Ending {
    AfterShutdown,
    Abrupt,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Phase {
    Starting,
    Serving,
    ShutDown,
}

struct Server {
    phase: Phase,
    settings: Settings,
    /// By URI.
    documents: HashMap<String, Document>,
    /// The documents whose diagnostics are out of date.
    stale: BTreeSet<String>,
}

type Answer = Result<Value, (ErrorCode, String)>;

/// Serves until the editor says to exit, or goes.
pub fn serve(reading: Reading) -> Ending {
    let mut server = Server {
        phase: Phase::Starting,
        settings: Settings::new(reading),
        documents: HashMap::new(),
        stale: BTreeSet::new(),
    };
    let messages = transport::listen();
    loop {
        let message = match messages.try_recv() {
            Ok(message) => message,
            Err(_) if server.publish_one() => continue,
            Err(_) => match messages.recv() {
                Ok(message) => message,
                Err(_) => break,
            },
        };
        match message {
            Ok(Message::Request(request)) => server.respond(request),
            Ok(Message::Notification(notice)) if notice.method == "exit" => break,
            Ok(Message::Notification(notice)) => server.take_notice(&notice),
            Ok(Message::Response(_)) => {}
            Err(cause) => transport::reject(&cause),
        }
    }
    match server.phase {
        Phase::ShutDown => Ending::AfterShutdown,
        Phase::Starting | Phase::Serving => Ending::Abrupt,
    }
}

/// A bug that one text sets off must not end the session.
fn guarded<T>(work: impl FnOnce() -> Result<T, String>) -> Result<T, String> {
    let bug = "internal error: please report it, with the program";
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|_| Err(bug.into()))
}

fn notify(method: &str, parameters: Value) {
    transport::send(Notification::new(method.into(), parameters));
}

impl Server {
    fn respond(&mut self, request: Request) {
        transport::send(match self.answer(&request.method, &request.params) {
            Ok(result) => Response::new_ok(request.id, result),
            Err((code, message)) => Response::new_err(request.id, code as i32, message),
        });
    }

    fn answer(&mut self, method: &str, parameters: &Value) -> Answer {
        let feature: fn(&View, &Value) -> Option<Value> = match (self.phase, method) {
            (Phase::Starting, "initialize") => {
                self.phase = Phase::Serving;
                self.configure(&parameters["initializationOptions"]);
                return Ok(introduction());
            }
            (Phase::Starting, _) => {
                let message = "send `initialize` first".into();
                return Err((ErrorCode::ServerNotInitialized, message));
            }
            (Phase::ShutDown, _) | (_, "initialize") => {
                let message = format!("it is too late for `{method}`");
                return Err((ErrorCode::InvalidRequest, message));
            }
            (_, "shutdown") => {
                self.phase = Phase::ShutDown;
                self.stale.clear();
                return Ok(Value::Null);
            }
            (_, "textDocument/definition") => navigation::definition,
            (_, "textDocument/references") => navigation::references,
            (_, "textDocument/documentHighlight") => navigation::highlights,
            (_, "textDocument/documentSymbol") => navigation::outline,
            (_, "textDocument/hover") => help::hover,
            (_, "textDocument/completion") => help::completion,
            (_, "textDocument/formatting") => presentation::formatting,
            (_, "textDocument/semanticTokens/full") => presentation::colours,
            _ => {
                let message = format!("`{method}` is not supported");
                return Err((ErrorCode::MethodNotFound, message));
            }
        };
        let uri = parameters["textDocument"]["uri"].as_str();
        let Some(document) = uri.and_then(|uri| self.documents.get(uri)) else {
            let message = "the request names no open document".into();
            return Err((ErrorCode::InvalidParams, message));
        };
        let result = guarded(|| Ok(feature(&document.view(&self.settings)?, parameters)));
        result
            .map(Option::unwrap_or_default)
            .map_err(|message| (ErrorCode::RequestFailed, message))
    }

    fn take_notice(&mut self, notice: &Notification) {
        if self.phase != Phase::Serving {
            return;
        }
        let (parameters, about) = (&notice.params, &notice.params["textDocument"]);
        match (notice.method.as_str(), about["uri"].as_str()) {
            ("textDocument/didOpen", Some(uri)) => self.store(uri, about, &about["text"]),
            ("textDocument/didChange", Some(uri)) => {
                let changes = parameters["contentChanges"].as_array();
                if let Some(last) = changes.and_then(|changes| changes.last()) {
                    self.store(uri, about, &last["text"]);
                }
            }
            // The others may include this one, or chain to it.
            ("textDocument/didSave", _) => self.forget_analyses(),
            ("textDocument/didClose", Some(uri)) => {
                self.documents.remove(uri);
                self.stale.remove(uri);
                let none = json!({ "uri": uri, "diagnostics": [] });
                notify("textDocument/publishDiagnostics", none);
            }
            ("workspace/didChangeConfiguration", _) => {
                self.configure(&parameters["settings"]["tenprint"]);
            }
            _ => {}
        }
    }

    fn store(&mut self, uri: &str, about: &Value, text: &Value) {
        if let Some(text) = text.as_str() {
            let document = Document::new(uri, about["version"].as_i64(), text);
            self.documents.insert(uri.into(), document);
            self.stale.insert(uri.into());
        }
    }

    fn configure(&mut self, options: &Value) {
        const WARNING: u8 = 2;
        for complaint in self.settings.update(options) {
            let message = json!({ "type": WARNING, "message": complaint });
            notify("window/showMessage", message);
        }
        self.forget_analyses();
    }

    fn forget_analyses(&mut self) {
        self.documents.values_mut().for_each(Document::forget);
        self.stale.extend(self.documents.keys().cloned());
    }

    /// Sends the diagnostics of a stale document, if there is one.
    fn publish_one(&mut self) -> bool {
        let Some(uri) = self.stale.pop_first() else {
            return false;
        };
        let document = &self.documents[&uri];
        let found = guarded(|| Ok(diagnostics::all(&document.view(&self.settings)?)));
        let found = found.unwrap_or_else(|message| vec![diagnostics::failure(&message)]);
        let mut parameters = json!({ "uri": uri, "diagnostics": found });
        if let Some(version) = document.version {
            parameters["version"] = version.into();
        }
        notify("textDocument/publishDiagnostics", parameters);
        true
    }
}

fn introduction() -> Value {
    const WHOLE_TEXT: u8 = 1;
    json!({
        "serverInfo": { "name": "tenprint", "version": env!("CARGO_PKG_VERSION") },
        "capabilities": {
            "positionEncoding": "utf-16",
            "textDocumentSync": { "openClose": true, "change": WHOLE_TEXT, "save": true },
            "definitionProvider": true,
            "referencesProvider": true,
            "documentHighlightProvider": true,
            "documentSymbolProvider": true,
            "hoverProvider": true,
            "completionProvider": {},
            "documentFormattingProvider": true,
            "semanticTokensProvider": {
                "legend": { "tokenTypes": presentation::COLOURS, "tokenModifiers": [] },
                "full": true,
            },
        },
    })
}
