//! The line table, and a label for each BASIC line number.

use std::collections::HashMap;
use std::os::unix::ffi::OsStringExt;

use gimli::write::{AttributeValue, LineProgram, LineString, Range, RangeList, Unit};

use super::sections::code_address;
use super::{Code, add, name};
use crate::source::{Rows, Sources};

pub fn describe(unit: &mut Unit, regions: &[Code], sources: &Sources) {
    let positions = regions.iter().flat_map(|code| &code.positions);
    let mut line_starts = positions.filter(|(_, position)| position.starts_line);
    let main_file = line_starts.next().map(|(_, it)| it.origin.span.file);
    let main_file = &sources[main_file.unwrap_or_default()].name;
    let folder = std::env::current_dir().unwrap_or_else(|_| ".".into());
    let folder = folder.into_os_string().into_vec();
    let mut table = LineProgram::new(
        unit.encoding(),
        gimli::LineEncoding::default(),
        LineString::String(folder.clone()),
        None,
        LineString::String(main_file.as_str().into()),
        None,
    );

    let root = unit.root();
    let mut files = HashMap::new();
    for code in regions {
        let address = |offset| AttributeValue::Address(code_address(code.function, offset));
        let attributes = [
            name("program"),
            (gimli::DW_AT_external, AttributeValue::Flag(true)),
            (gimli::DW_AT_main_subprogram, AttributeValue::Flag(true)),
            (gimli::DW_AT_low_pc, address(0)),
            (
                gimli::DW_AT_high_pc,
                AttributeValue::Udata(code.size.into()),
            ),
        ];
        let function = add(unit, root, gimli::DW_TAG_subprogram, attributes);
        table.begin_sequence(Some(code_address(code.function, 0)));
        for (index, &(offset, position)) in code.positions.iter().enumerate() {
            let span = position.origin.span;
            let (file, rows) = files.entry(span.file).or_insert_with(|| {
                let source = &sources[span.file];
                let path = LineString::String(source.name.as_str().into());
                let file = table.add_file(path, table.default_directory(), None);
                (file, Rows::new(&source.text))
            });
            let row = rows.position(span.start).row as u64;
            table.row().file = *file;
            table.row().line = row;
            // gdb takes all up to a function's second row for its prologue.
            if index == 0 {
                table.generate_row();
            }
            table.row().address_offset = offset.into();
            table.row().is_statement = position.starts_line;
            table.generate_row();
            if position.starts_line {
                let attributes = [
                    name(&format!("line{}", position.origin.line)),
                    (
                        gimli::DW_AT_decl_file,
                        AttributeValue::FileIndex(Some(*file)),
                    ),
                    (gimli::DW_AT_decl_line, AttributeValue::Udata(row)),
                    (gimli::DW_AT_low_pc, address(offset)),
                ];
                add(unit, function, gimli::DW_TAG_label, attributes);
            }
        }
        table.end_sequence(code.size.into());
    }
    unit.line_program = table;

    let ranges = regions.iter().map(|code| Range::StartLength {
        begin: code_address(code.function, 0),
        length: code.size.into(),
    });
    let ranges = unit.ranges.add(RangeList(ranges.collect()));
    for (attribute, value) in [
        name(main_file),
        (gimli::DW_AT_comp_dir, AttributeValue::String(folder)),
        (gimli::DW_AT_ranges, AttributeValue::RangeListRef(ranges)),
    ] {
        unit.get_mut(root).set(attribute, value);
    }
}
