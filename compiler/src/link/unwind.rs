//! Takes the unwind tables out of the runtime. Only a debugger reads them, and they would be a
//! tenth of a small program.

use object::LittleEndian;
use object::elf::FileHeader64;
use object::read::archive::ArchiveFile;
use object::read::elf::FileHeader;

pub fn without_tables(archive: &[u8]) -> object::Result<Vec<u8>> {
    let mut result = archive.to_vec();
    for member in ArchiveFile::parse(archive)?.members() {
        let bytes = member?.data(archive)?;
        let sections = FileHeader64::parse(bytes)?.sections(LittleEndian, bytes)?;
        for section in sections.iter() {
            if let b".eh_frame" | b".rela.eh_frame" =
                sections.section_name(LittleEndian, section)?
            {
                let size = std::ptr::from_ref(&section.sh_size).addr() - archive.as_ptr().addr();
                result[size..][..size_of_val(&section.sh_size)].fill(0);
            }
        }
    }
    Ok(result)
}
