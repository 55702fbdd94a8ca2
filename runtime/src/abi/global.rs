//! State that lasts for the whole run.

use core::cell::UnsafeCell;
use core::sync::atomic::{AtomicBool, Ordering};

use crate::system::signals;

/// A mutable static. A compiled program has one thread, so a second borrow can only be a nested one.
/// A signal that arrives during a borrow takes effect after it.
pub struct Global<T> {
    value: UnsafeCell<T>,
    borrowed: AtomicBool,
}

// SAFETY: `with` admits one borrower at a time.
unsafe impl<T: Send> Sync for Global<T> {}

/// Ends a borrow, also when a unit test unwinds.
struct Borrow<'a> {
    flag: &'a AtomicBool,
    was_held: bool,
}

impl Drop for Borrow<'_> {
    #[inline(always)]
    fn drop(&mut self) {
        if cfg!(feature = "executable") {
            core::sync::atomic::compiler_fence(Ordering::SeqCst);
            self.flag.store(false, Ordering::Relaxed);
            signals::release(self.was_held);
        } else {
            self.flag.store(false, Ordering::Release);
        }
    }
}

impl<T> Global<T> {
    pub const fn new(value: T) -> Self {
        Global {
            value: UnsafeCell::new(value),
            borrowed: AtomicBool::new(false),
        }
    }

    /// Runs `action` on the value. `action` must not use this global again, nor end the run.
    #[inline]
    pub fn with<R>(&self, action: impl FnOnce(&mut T) -> R) -> R {
        let was_held = cfg!(feature = "executable") && signals::hold();
        if cfg!(feature = "executable") {
            assert!(!self.borrowed.load(Ordering::Relaxed));
            self.borrowed.store(true, Ordering::Relaxed);
            core::sync::atomic::compiler_fence(Ordering::SeqCst);
        } else {
            while self.borrowed.swap(true, Ordering::Acquire) {
                core::hint::spin_loop();
            }
        }
        let _borrow = Borrow {
            flag: &self.borrowed,
            was_held,
        };
        // SAFETY: the flag was clear, and stays set until the reference is gone.
        action(unsafe { &mut *self.value.get() })
    }
}

impl<T: Copy> Global<T> {
    #[inline]
    pub fn get(&self) -> T {
        if !cfg!(feature = "executable") {
            return self.with(|value| *value);
        }
        assert!(!self.borrowed.load(Ordering::Relaxed));
        // SAFETY: nothing borrows the value, and a signal handler that changes one never returns.
        unsafe { *self.value.get() }
    }

    #[inline]
    pub fn set(&self, new: T) {
        self.with(|value| *value = new);
    }
}
