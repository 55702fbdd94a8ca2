//! The language server, driven over its standard streams.

mod editor;

use editor::Editor;
use serde_json::{Value, json};

const PROGRAM: &str = "10 DIM A(3): DEF FND(X)=2*X\n20 INPUT SCORE: GOSUB 50\n\
    30 PRINT LEFT$(\"AB\",1);A(1);FND(SCORE): IF SCORE THEN 20\n40 END\n\
    50 REM -- SET UP --\n60 A(1)=SCORE: RETURN\n";

fn editing(text: &str) -> Editor {
    let mut editor = Editor::start("", Value::Null);
    editor.write(text);
    editor
}

/// The row, the first column and the end of something with a range.
fn place(item: &Value) -> [u64; 3] {
    let (start, end) = (&item["range"]["start"], &item["range"]["end"]);
    [&start["line"], &start["character"], &end["character"]].map(|it| it.as_u64().unwrap())
}

fn each<T>(list: &Value, part: impl Fn(&Value) -> T) -> Vec<T> {
    list.as_array().unwrap().iter().map(part).collect()
}

#[test]
fn diagnostics_follow_the_typing() {
    let mut editor = Editor::start("", Value::Null);
    assert!(editor.write("").is_empty());
    let found = editor.write("10 GOTO 99\n");
    assert_eq!(found[0]["code"], "E200");
    assert_eq!(
        (place(&found[0]), &found[0]["severity"]),
        ([0, 8, 10], &json!(1))
    );
    let lint = editor.write("10 RETURN\n");
    assert_eq!((lint.len(), &lint[0]["severity"]), (1, &json!(2)));
    assert!(editor.write(PROGRAM).is_empty());

    assert_eq!(
        editor.request("shutdown", Value::Null)["error"],
        Value::Null
    );
    editor.notify("exit", Value::Null);
    assert_eq!(editor.leave(), Some(0));
}

#[test]
fn columns_count_utf16_units_of_the_text_as_written() {
    let mut editor = Editor::start("", Value::Null);
    let row = "20 PRINT \"😀é\";2↑2:\u{200b}\u{a0}GOSUB 10:GOTO 99";
    let found = editor.write(&format!("\u{feff}10 REM\r\n\r{row}\r\n"));
    let missing = found.iter().find(|it| it["code"] == "E200").unwrap();
    assert_eq!(place(missing), [2, 35, 37]);
    assert_eq!(place(&editor.ask("definition", 2, 27)), [0, 1, 3]);
    assert_eq!(editor.ask("definition", 2, 26), Value::Null);
}

#[test]
fn definitions_references_and_outline() {
    let mut editor = editing(PROGRAM);
    assert_eq!(place(&editor.ask("definition", 1, 23)), [4, 0, 2]);
    assert_eq!(place(&editor.ask("definition", 2, 23)), [0, 7, 8]);
    assert_eq!(place(&editor.ask("definition", 2, 29)), [0, 17, 20]);
    assert_eq!(place(&editor.ask("definition", 5, 9)), [1, 9, 14]);
    assert_eq!(each(&editor.ask("references", 1, 0), place), [[2, 54, 56]]);
    assert_eq!(
        each(&editor.ask("references", 1, 9), |it| place(it)[0]),
        [1, 2, 2, 5]
    );
    let kinds = each(&editor.ask("documentHighlight", 1, 9), |it| {
        it["kind"].clone()
    });
    assert_eq!(kinds, [3, 2, 2, 2]);
    let names = each(&editor.ask("documentSymbol", 0, 0), |it| it["name"].clone());
    assert_eq!(names, ["50 SET UP", "A", "FND"]);
}

#[test]
fn hover_explains_keywords_and_shows_targets() {
    let mut editor = editing(PROGRAM);
    for (row, column, part) in [
        (2, 10, "LEFT$("),
        (1, 4, "INPUT"),
        (2, 50, "IF "),
        (1, 23, "50 REM -- SET UP --\n60 A(1)"),
    ] {
        let hover = editor.ask("hover", row, column);
        assert!(
            hover["contents"]["value"].as_str().unwrap().contains(part),
            "{hover}"
        );
    }
}

#[test]
fn completion_suits_the_place() {
    let mut editor = editing("10 SCORE=1\n20 PRINT LEF\n30 GOTO \n40 REM SC\n50 PRINT \"A\n");
    let words = editor.ask("completion", 1, 12);
    let labels = each(&words, |it| it["label"].clone());
    for wanted in ["LEFT$", "GOSUB", "THEN", "SCORE"] {
        assert!(labels.contains(&wanted.into()), "no {wanted}");
    }
    assert!(!labels.contains(&"LEF".into()));
    assert_eq!(place(&words[0]["textEdit"]), [1, 9, 12]);
    let lines = each(&editor.ask("completion", 2, 8), |it| it["label"].clone());
    assert_eq!(lines, ["10", "20", "30", "40", "50"]);
    assert_eq!(editor.ask("completion", 3, 9), json!([]));
    assert_eq!(editor.ask("completion", 4, 11), json!([]));
}

#[test]
fn formatting_and_colours() {
    let mut editor = editing("10 ?A\n");
    let edits = each(&editor.ask("formatting", 0, 0), |it| {
        (place(it), it["newText"].clone())
    });
    assert_eq!(
        edits,
        [([0, 3, 4], json!("PRINT")), ([0, 4, 4], json!(" "))]
    );
    let colours = editor.ask("semanticTokens/full", 0, 0);
    assert_eq!(
        colours["data"],
        json!([0, 0, 2, 3, 0, 0, 3, 1, 0, 0, 0, 1, 1, 2, 0])
    );
}

#[test]
fn the_flag_beats_the_remark_which_beats_the_option() {
    let nevada = "20 P. 1\n";
    let named = |dialect: &str| format!("10 REM DIALECT {dialect}\n{nevada}");
    let mut editor = Editor::start("", json!({ "dialect": "nevada" }));
    assert!(editor.write(nevada).is_empty());
    assert!(!editor.write(&named("ALTAIR")).is_empty());
    let mut editor = Editor::start("--stdio --dialect nevada", Value::Null);
    assert!(editor.write(&named("ALTAIR")).is_empty());
}

#[test]
fn settings_can_change() {
    let mut editor = editing("10 RETURN\n");
    let settings = json!({ "settings": { "tenprint": { "allow": ["all"], "dialect": "cobol" } } });
    editor.notify("workspace/didChangeConfiguration", settings);
    let complaint = editor.wait_for(|it| it["method"] == "window/showMessage");
    assert!(
        complaint["params"]["message"]
            .as_str()
            .unwrap()
            .contains("cobol")
    );
    editor.wait_for(|it| it["params"]["diagnostics"] == json!([]));
}

#[test]
fn a_chained_program_is_found_beside_the_document() {
    let mut editor = Editor::start("", Value::Null);
    assert_eq!(editor.write("10 CHAIN \"NEXT\"\n").len(), 1);
    editor.project.write("my games/next.bas", "10 GOTO 99\n");
    assert!(editor.write("10 CHAIN \"NEXT\"\n").is_empty());
}

#[test]
fn bad_messages_are_answered_and_survived() {
    let mut editor = editing(PROGRAM);
    for (body, code) in [("{ not json", -32700), ("[1]", -32600)] {
        editor.send(body);
        editor.wait_for(|it| it["error"]["code"] == code);
    }
    editor.send_bytes(b"\xFF stray\r\n\r\nContent-Length: many\r\n\r\n");
    editor.notify("textDocument/didChange", json!(7));
    assert_eq!(
        editor.request("no/such", Value::Null)["error"]["code"],
        -32601
    );
    assert_eq!(
        editor.request("textDocument/hover", json!([]))["error"]["code"],
        -32602
    );
    assert_eq!(editor.ask("hover", 9999, 9999), Value::Null);
    assert_eq!(place(&editor.ask("definition", 1, 9999)), [4, 0, 2]);
    editor.send_bytes(b"Content-Length: 999999999999999\r\n\r\n{");
    assert_eq!(editor.leave(), Some(1));
}

#[test]
fn every_request_is_answered_on_damaged_text() {
    let mut random = fastrand::Rng::with_seed(10);
    let noise: Vec<char> = "\"(:,'1 é😀↑\u{200b}\0\x1A\r\n".chars().collect();
    for dialect in ["mbasic", "nevada", "minimal", "xds940"] {
        let mut editor = Editor::start("", json!({ "dialect": dialect }));
        let mut text: Vec<char> = PROGRAM.chars().collect();
        for _ in 0..15 {
            text.insert(
                random.usize(..text.len()),
                noise[random.usize(..noise.len())],
            );
            let found = editor.write(&String::from_iter(&text));
            assert!(found.iter().all(|it| it["code"].is_string()), "{found:?}");
            for feature in [
                "hover",
                "completion",
                "references",
                "formatting",
                "semanticTokens/full",
            ] {
                editor.ask(feature, random.usize(..7), random.usize(..30));
            }
        }
    }
}
