//! A panic is a bug in the runtime. It is told without `core::fmt`, which would double a program's size.

#[panic_handler]
fn panic(_details: &core::panic::PanicInfo) -> ! {
    #[cfg(debug_assertions)]
    {
        struct Errors;
        impl core::fmt::Write for Errors {
            fn write_str(&mut self, text: &str) -> core::fmt::Result {
                super::write_error(text.as_bytes());
                Ok(())
            }
        }
        let _ = core::fmt::Write::write_fmt(&mut Errors, format_args!("{_details}\n"));
    }
    crate::system::fail_internally()
}

// The prebuilt `core` and `alloc` name these two, though nothing unwinds.
#[cfg(target_os = "linux")]
#[unsafe(no_mangle)]
extern "C" fn rust_eh_personality() {}

#[cfg(target_os = "linux")]
#[unsafe(no_mangle)]
extern "C" fn _Unwind_Resume() -> ! {
    crate::system::fail_internally()
}
