//! Keeps a thread that outlives the library from calling into unmapped code.
//!
//! A thread that has waited for a `parking_lot` lock has a thread-local with a destructor in this
//! library. glibc 2.18 and later keep the library mapped for it, musl and macOS never unmap it, and
//! Windows drops the destructor with the DLL. Only older glibc needs help.

/// Pins the library in memory if the C library would unmap it under a pending destructor.
#[cfg(all(target_os = "linux", target_env = "gnu"))]
pub(super) fn make_safe() {
    use libc::{RTLD_DEFAULT, RTLD_LAZY, RTLD_NODELETE, RTLD_NOLOAD};

    let mut this = std::mem::MaybeUninit::<libc::Dl_info>::uninit();
    // SAFETY: the name ends in NUL, and `this` is read only after `dladdr` has filled it.
    unsafe {
        if libc::dlsym(RTLD_DEFAULT, c"__cxa_thread_atexit_impl".as_ptr()).is_null()
            && libc::dladdr(make_safe as *const libc::c_void, this.as_mut_ptr()) != 0
        {
            libc::dlopen(
                this.assume_init().dli_fname,
                RTLD_LAZY | RTLD_NOLOAD | RTLD_NODELETE,
            );
        }
    }
}

#[cfg(not(all(target_os = "linux", target_env = "gnu")))]
pub(super) fn make_safe() {}
