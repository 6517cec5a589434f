//! Whether the JVM has a Java agent.
//!
//! The JVM loads its library `instrument` for the first agent, whether that is named on the command
//! line or in a JAR's manifest, or attaches later, and for nothing else. The system's list of loaded
//! libraries tells that without touching a file or loading a class.

/// Whether `instrument` is loaded in this process.
#[cfg(target_os = "linux")]
pub(super) fn is_loaded() -> bool {
    use std::ffi::{CStr, c_int, c_void};

    unsafe extern "C" fn is_instrument(
        library: *mut libc::dl_phdr_info,
        _size: usize,
        _data: *mut c_void,
    ) -> c_int {
        // SAFETY: the dynamic linker passes a record whose name is null or ends in NUL.
        c_int::from(unsafe {
            let name = (*library).dlpi_name;
            !name.is_null() && (CStr::from_ptr(name).to_bytes()).ends_with(b"/libinstrument.so")
        })
    }

    // SAFETY: the callback has the required type and uses no data. The first result that is not
    // zero ends the walk, and is returned.
    unsafe { libc::dl_iterate_phdr(Some(is_instrument), std::ptr::null_mut()) != 0 }
}

/// Whether `instrument` is loaded in this process.
#[cfg(target_os = "macos")]
pub(super) fn is_loaded() -> bool {
    use std::ffi::{CStr, c_char};

    unsafe extern "C" {
        fn _dyld_image_count() -> u32;
        fn _dyld_get_image_name(index: u32) -> *const c_char;
    }

    // SAFETY: a name ends in NUL, and is null for an index that an unloading has put out of range.
    unsafe {
        (0.._dyld_image_count()).any(|index| {
            let name = _dyld_get_image_name(index);
            !name.is_null() && (CStr::from_ptr(name).to_bytes()).ends_with(b"/libinstrument.dylib")
        })
    }
}

/// Whether `instrument` is loaded in this process.
#[cfg(windows)]
pub(super) fn is_loaded() -> bool {
    use std::ffi::{c_char, c_void};

    #[link(name = "kernel32")]
    unsafe extern "system" {
        fn GetModuleHandleA(name: *const c_char) -> *mut c_void;
    }

    // SAFETY: the name ends in NUL, and the handle is not used.
    unsafe { !GetModuleHandleA(c"instrument.dll".as_ptr()).is_null() }
}

/// Where we cannot tell, we assume an agent: that is slower, but loses nobody's context.
#[cfg(not(any(target_os = "linux", target_os = "macos", windows)))]
pub(super) fn is_loaded() -> bool {
    true
}
