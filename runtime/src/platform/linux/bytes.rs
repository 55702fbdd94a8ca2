//! The routines of libc that compiled code calls of its own accord.
//!
//! Each loop holds an empty `asm!`, so that the optimiser cannot turn it into a call of itself.

use core::arch::asm;
use core::ffi::{c_char, c_void};

#[repr(C, packed)]
struct Wide(u128);

#[repr(C, packed)]
struct Word(u64);

#[repr(C, packed)]
struct Half(u32);

#[inline(always)]
fn opaque() {
    // SAFETY: does nothing.
    unsafe { asm!("", options(nostack, preserves_flags)) }
}

/// From this many bytes, x86-64's string instructions repay their start-up.
#[cfg(target_arch = "x86_64")]
const LONG: usize = 2048;

#[cfg_attr(not(test), unsafe(no_mangle))]
unsafe extern "C" fn memcpy(to: *mut c_void, from: *const c_void, count: usize) -> *mut c_void {
    // SAFETY: `memmove` asks less of its caller.
    unsafe { move_bytes(to.cast(), from.cast(), count) }.cast()
}

#[cfg_attr(not(test), unsafe(no_mangle))]
unsafe extern "C" fn memmove(to: *mut c_void, from: *const c_void, count: usize) -> *mut c_void {
    // SAFETY: the caller passes two ranges of `count` bytes.
    unsafe { move_bytes(to.cast(), from.cast(), count) }.cast()
}

#[inline(always)]
unsafe fn move_bytes(to: *mut u8, from: *const u8, count: usize) -> *mut u8 {
    // SAFETY: every access is below `count`, and each byte is read before a write can reach it.
    unsafe {
        let load = |at: usize| (*from.add(at).cast::<Word>()).0;
        let store = |at: usize, word: u64| (*to.add(at).cast::<Word>()).0 = word;
        if count < 8 {
            if count >= 4 {
                let first = (*from.cast::<Half>()).0;
                let last = (*from.add(count - 4).cast::<Half>()).0;
                (*to.cast::<Half>()).0 = first;
                (*to.add(count - 4).cast::<Half>()).0 = last;
            } else if count > 0 {
                let (first, middle, last) = (*from, *from.add(count / 2), *from.add(count - 1));
                (*to, *to.add(count / 2), *to.add(count - 1)) = (first, middle, last);
            }
        } else if to.addr().wrapping_sub(from.addr()) >= count {
            #[cfg(target_arch = "x86_64")]
            if count >= LONG && from.addr().wrapping_sub(to.addr()) >= 64 {
                asm!("rep movsb", inout("rdi") to => _, inout("rsi") from => _, inout("rcx") count => _);
                return to;
            }
            let (mut at, last) = (0, load(count - 8));
            while count - at > 32 {
                let first = (*from.add(at).cast::<Wide>()).0;
                let second = (*from.add(at + 16).cast::<Wide>()).0;
                (*to.add(at).cast::<Wide>()).0 = first;
                (*to.add(at + 16).cast::<Wide>()).0 = second;
                at += 32;
                opaque();
            }
            while at < count - 8 {
                store(at, load(at));
                at += 8;
                opaque();
            }
            store(count - 8, last);
        } else {
            let (mut at, first) = (count, load(0));
            while at > 8 {
                at -= 8;
                store(at, load(at));
                opaque();
            }
            store(0, first);
        }
    }
    to
}

#[cfg_attr(not(test), unsafe(no_mangle))]
unsafe extern "C" fn memset(start: *mut c_void, byte: i32, count: usize) -> *mut c_void {
    let to = start.cast::<u8>();
    // SAFETY: the caller passes a range of `count` bytes, and every access is below `count`.
    unsafe {
        #[cfg(target_arch = "x86_64")]
        if count > LONG {
            asm!("rep stosb", inout("rdi") to => _, inout("rcx") count => _, in("al") byte as u8);
            return start;
        }
        let (mut at, wide) = (0, u128::from(byte as u8) * (u128::MAX / 255));
        while count - at >= 32 {
            (*to.add(at).cast::<Wide>()).0 = wide;
            (*to.add(at + 16).cast::<Wide>()).0 = wide;
            at += 32;
            opaque();
        }
        while count - at >= 8 {
            (*to.add(at).cast::<Word>()).0 = wide as u64;
            at += 8;
            opaque();
        }
        while at < count {
            *to.add(at) = byte as u8;
            at += 1;
            opaque();
        }
    }
    start
}

#[cfg_attr(not(test), unsafe(no_mangle))]
unsafe extern "C" fn memcmp(left: *const c_void, right: *const c_void, count: usize) -> i32 {
    // SAFETY: the caller passes two ranges of `count` bytes.
    unsafe { compare_bytes(left.cast(), right.cast(), count) }
}

#[cfg_attr(not(test), unsafe(no_mangle))]
unsafe extern "C" fn bcmp(left: *const c_void, right: *const c_void, count: usize) -> i32 {
    // SAFETY: the caller passes two ranges of `count` bytes.
    unsafe { compare_bytes(left.cast(), right.cast(), count) }
}

unsafe fn compare_bytes(left: *const u8, right: *const u8, count: usize) -> i32 {
    // SAFETY: every access is below `count`.
    unsafe {
        let word = |start: *const u8, at: usize| (*start.add(at).cast::<Word>()).0;
        let mut at = 0;
        while count - at >= 8 && word(left, at) == word(right, at) {
            at += 8;
            opaque();
        }
        while at < count {
            if *left.add(at) != *right.add(at) {
                return i32::from(*left.add(at)) - i32::from(*right.add(at));
            }
            at += 1;
            opaque();
        }
    }
    0
}

#[cfg_attr(not(test), unsafe(no_mangle))]
unsafe extern "C" fn strlen(text: *const c_char) -> usize {
    let mut length = 0;
    // SAFETY: the caller passes a string that ends in NUL.
    while unsafe { *text.add(length) } != 0 {
        length += 1;
        opaque();
    }
    length
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_length_and_overlap_agrees_with_the_standard_library() {
        let original: Vec<u8> = (0..2300u32)
            .map(|index| (index * 7 + index / 256) as u8)
            .collect();
        for count in (0..100).chain([2047, 2048, 2049, 2100]) {
            for (from, to) in (0..140).map(|to| (70, to)) {
                let (mut bytes, mut expected) = (original.clone(), original.clone());
                let at = bytes.as_mut_ptr().cast::<c_void>();
                let order = expected[from..][..count].cmp(&expected[to..][..count]);
                expected.copy_within(from..from + count, to);
                // SAFETY: both ranges lie within `bytes`.
                unsafe {
                    assert_eq!(memcmp(at.add(from), at.add(to), count).cmp(&0), order);
                    memmove(at.add(to), at.add(from), count);
                    assert_eq!(bcmp(at, expected.as_ptr().cast(), expected.len()), 0);
                }
                assert!(bytes == expected, "{count} bytes to {to}");
                expected[to..][..count].fill(0xA5);
                // SAFETY: as above.
                unsafe { memset(bytes.as_mut_ptr().add(to).cast(), 0x1A5, count) };
                assert!(bytes == expected, "{count} bytes set at {to}");
            }
        }
    }

    #[test]
    fn a_string_is_copied_and_measured() {
        let mut copy = [1 as c_char; 8];
        // SAFETY: the six bytes fit, and end in NUL.
        let length =
            unsafe { strlen(memcpy(copy.as_mut_ptr().cast(), c"BASIC".as_ptr().cast(), 6).cast()) };
        assert_eq!(length, 5);
    }
}
