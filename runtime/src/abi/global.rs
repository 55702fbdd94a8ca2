//! State that lasts for the whole run.

use core::cell::UnsafeCell;
use core::sync::atomic::{AtomicBool, Ordering};

/// A mutable static. A compiled program has one thread, so a second borrow can only be a nested one.
pub struct Global<T> {
    value: UnsafeCell<T>,
    borrowed: AtomicBool,
}

// SAFETY: `with` admits one borrower at a time.
unsafe impl<T: Send> Sync for Global<T> {}

impl<T> Global<T> {
    pub const fn new(value: T) -> Self {
        Global {
            value: UnsafeCell::new(value),
            borrowed: AtomicBool::new(false),
        }
    }

    /// Runs `action` on the value. `action` must not use this global again.
    #[inline]
    pub fn with<R>(&self, action: impl FnOnce(&mut T) -> R) -> R {
        if cfg!(feature = "executable") {
            assert!(!self.borrowed.load(Ordering::Relaxed));
            self.borrowed.store(true, Ordering::Relaxed);
        } else {
            while self.borrowed.swap(true, Ordering::Acquire) {
                core::hint::spin_loop();
            }
        }
        // SAFETY: the flag was clear, and stays set until the reference is gone.
        let result = action(unsafe { &mut *self.value.get() });
        self.borrowed.store(false, Ordering::Release);
        result
    }
}
