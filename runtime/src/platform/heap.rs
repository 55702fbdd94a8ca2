//! The allocator, over the one region that the platform grants on first use.

use core::alloc::{GlobalAlloc, Layout};
use core::ptr::{self, NonNull};

use talc::DefaultBinning;
use talc::base::Talc;
use talc::base::binning::Binning;
use talc::source::Source;

use crate::abi::Global;

#[derive(Debug)]
struct Region {
    claimed: bool,
}

// SAFETY: `acquire` does not allocate.
unsafe impl Source for Region {
    fn acquire<B: Binning>(talc: &mut Talc<Self, B>, _: Layout) -> Result<(), ()> {
        if core::mem::replace(&mut talc.source.claimed, true) {
            return Err(());
        }
        let (start, size) = super::firmware::heap_region().ok_or(())?;
        // SAFETY: the platform gives the region to the heap alone, and it is claimed once.
        unsafe { talc.claim(start, size) }.map(drop).ok_or(())
    }
}

struct Heap(Global<Talc<Region, DefaultBinning>>);

#[global_allocator]
static HEAP: Heap = Heap(Global::new(Talc::new(Region { claimed: false })));

// SAFETY: every request goes to talc under the contract that `GlobalAlloc` puts on the caller.
unsafe impl GlobalAlloc for Heap {
    #[inline(never)]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the layout is not empty.
        let block = self.0.with(|talc| unsafe { talc.allocate(layout) });
        block.map_or(ptr::null_mut(), NonNull::as_ptr)
    }

    #[inline(never)]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        // SAFETY: the block came from `alloc` with this layout.
        self.0
            .with(|talc| unsafe { talc.deallocate(block, layout) });
    }

    #[inline(never)]
    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        // SAFETY: the block came from `alloc` with this layout, and `size` is valid for its alignment.
        unsafe {
            if self
                .0
                .with(|talc| talc.try_realloc_in_place(block, layout, size))
            {
                return block;
            }
            let moved = self.alloc(Layout::from_size_align_unchecked(size, layout.align()));
            if !moved.is_null() {
                ptr::copy_nonoverlapping(block, moved, layout.size().min(size));
                self.dealloc(block, layout);
            }
            moved
        }
    }
}
