//! Cuts a runtime archive down to what a program can reach. The build script shares this file.
//!
//! Most of what rustc puts in an archive is hundreds of compiler built-ins, which every link would
//! have to write out and read.

use std::collections::{BTreeSet, HashMap};

use object::read::archive::ArchiveFile;
use object::{Object, ObjectSymbol};

use super::pools;

/// What generated code, or C code from `--link`, may call although the runtime does not.
const LIBRARY_CALLS: &[&str] = &[
    "memcpy", "memmove", "memset", "memcmp", "floor", "ceil", "trunc", "rint", "fma",
];
const HEADER_SIZE: usize = 60;
const MAGIC: &[u8] = b"!<arch>\n";

struct Member<'a> {
    bytes: &'a [u8],
    defines: Vec<&'a str>,
    needs: Vec<&'a str>,
}

pub fn prune(archive: &[u8]) -> object::Result<Vec<u8>> {
    let mut objects = Vec::new();
    let mut pending = Vec::new();
    for entry in ArchiveFile::parse(archive)?.members() {
        let entry = entry?;
        if entry.name().starts_with(b"tenprint_runtime") {
            pending.push(objects.len());
        }
        objects.push(pools::split(entry.data(archive)?)?);
    }
    let members = objects.iter().map(|bytes| read_member(bytes));
    let members = members.collect::<object::Result<Vec<_>>>()?;

    let mut definers = HashMap::new();
    for (index, member) in members.iter().enumerate() {
        for name in &member.defines {
            definers.entry(*name).or_insert(index);
        }
    }
    pending.extend(LIBRARY_CALLS.iter().filter_map(|name| definers.get(name)));
    let mut kept = BTreeSet::new();
    while let Some(index) = pending.pop() {
        if kept.insert(index) {
            let needs = members[index].needs.iter();
            pending.extend(needs.filter_map(|name| definers.get(name)));
        }
    }
    let kept: Vec<_> = kept.into_iter().map(|index| &members[index]).collect();
    Ok(write_archive(&kept))
}

fn read_member(bytes: &[u8]) -> object::Result<Member<'_>> {
    let (mut defines, mut needs) = (Vec::new(), Vec::new());
    for symbol in object::File::parse(bytes)?.symbols() {
        if symbol.is_undefined() {
            needs.push(symbol.name()?);
        } else if symbol.is_global() {
            defines.push(symbol.name()?);
        }
    }
    Ok(Member {
        bytes,
        defines,
        needs,
    })
}

/// A System V archive, with the symbol index that other linkers insist on.
fn write_archive(members: &[&Member]) -> Vec<u8> {
    let names = || members.iter().flat_map(|member| &member.defines);
    let index_size = 4 + names().map(|name| 4 + name.len() + 1).sum::<usize>();
    let mut index = (names().count() as u32).to_be_bytes().to_vec();
    let mut offset = MAGIC.len() + HEADER_SIZE + index_size.next_multiple_of(2);
    for member in members {
        index.extend((offset as u32).to_be_bytes().repeat(member.defines.len()));
        offset += HEADER_SIZE + member.bytes.len().next_multiple_of(2);
    }
    index.extend(names().flat_map(|name| name.bytes().chain([0])));

    let mut archive = MAGIC.to_vec();
    append(&mut archive, "/", &index);
    for (number, member) in members.iter().enumerate() {
        append(&mut archive, &format!("runtime{number}.o/"), member.bytes);
    }
    archive
}

fn append(archive: &mut Vec<u8>, name: &str, bytes: &[u8]) {
    let (date, owner, mode, size) = (0, 0, 644, bytes.len());
    let header = format!("{name:<16}{date:<12}{owner:<6}{owner:<6}{mode:<8}{size:<10}`\n");
    archive.extend_from_slice(header.as_bytes());
    archive.extend_from_slice(bytes);
    archive.resize(archive.len().next_multiple_of(2), b'\n');
}
