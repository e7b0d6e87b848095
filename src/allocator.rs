//! The program's allocator. The library has none of its own.
//!
//! Evaluating a step makes dozens of small lists, and after many edits the system's allocator takes
//! longer for those than the step itself does. Large tables stay with the system, which grows them
//! without copying and takes them back at once.

use std::alloc::{GlobalAlloc, Layout, System};

use mimalloc::MiMalloc;

/// In bytes.
const LARGE: usize = 64 << 10;
/// In bytes. A smaller table would leave too much of its last huge page unused.
const HUGE: usize = 4 << 20;

#[global_allocator]
static ALLOCATOR: BySize = BySize;

struct BySize;

/// Left alone, glibc keeps ever larger freed tables for itself, which adds a tenth to the peak memory.
/// But it may keep some room for smaller ones, or each Boolean would ask for their pages anew.
pub fn return_freed_tables() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    {
        const M_TRIM_THRESHOLD: i32 = -1;
        const M_MMAP_THRESHOLD: i32 = -3;
        unsafe extern "C" {
            safe fn mallopt(parameter: i32, value: i32) -> i32;
        }
        mallopt(M_MMAP_THRESHOLD, 1 << 20);
        mallopt(M_TRIM_THRESHOLD, 32 << 20);
    }
}

/// Asks for huge pages for a large table, and gives it back. Taking its memory page by page is a
/// third of the time of a subdivision.
///
/// # Safety
/// The block must be null or have come from the system's allocator.
unsafe fn with_huge_pages(block: *mut u8, size: usize) -> *mut u8 {
    if size >= HUGE && !block.is_null() {
        #[cfg(all(target_os = "linux", target_env = "gnu"))]
        {
            const MADV_HUGEPAGE: i32 = 14;
            unsafe extern "C" {
                safe fn getpagesize() -> i32;
                fn malloc_usable_size(block: *mut u8) -> usize;
                fn madvise(start: *mut u8, length: usize, advice: i32) -> i32;
            }
            // Advice for a part of the block would split its mapping, which could then not grow in place.
            let header = block.addr() % getpagesize() as usize;
            // SAFETY: the pages are those of the block, and this advice does not change their contents.
            unsafe {
                let length = header + malloc_usable_size(block);
                madvise(block.wrapping_sub(header), length, MADV_HUGEPAGE);
            }
        }
    }
    block
}

fn is_large(size: usize) -> bool {
    size >= LARGE
}

// SAFETY: a block is given back with the size that it has, so it goes to the allocator that made it.
unsafe impl GlobalAlloc for BySize {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        unsafe {
            if is_large(layout.size()) {
                with_huge_pages(System.alloc(layout), layout.size())
            } else {
                MiMalloc.alloc(layout)
            }
        }
    }

    #[inline]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        unsafe {
            if is_large(layout.size()) {
                with_huge_pages(System.alloc_zeroed(layout), layout.size())
            } else {
                MiMalloc.alloc_zeroed(layout)
            }
        }
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        unsafe {
            if is_large(layout.size()) {
                System.dealloc(block, layout)
            } else {
                MiMalloc.dealloc(block, layout)
            }
        }
    }

    #[inline]
    unsafe fn realloc(&self, block: *mut u8, layout: Layout, new_size: usize) -> *mut u8 {
        unsafe {
            match (is_large(layout.size()), is_large(new_size)) {
                (true, true) => with_huge_pages(System.realloc(block, layout, new_size), new_size),
                (false, false) => MiMalloc.realloc(block, layout, new_size),
                _ => {
                    let moved =
                        self.alloc(Layout::from_size_align_unchecked(new_size, layout.align()));
                    if !moved.is_null() {
                        moved.copy_from_nonoverlapping(block, layout.size().min(new_size));
                        self.dealloc(block, layout);
                    }
                    moved
                }
            }
        }
    }
}
