//! Entry points, and the `RegisterNatives` that they call.
//!
//! Both bundles carry this library, so one class loader may hold two copies, and the JVM may find
//! an exported method in either. An entry point registers all the methods that share state, so
//! they come from one copy. Its name holds the release, so that copy is never of another release.

use std::ffi::c_void;

use jni::errors::{Error, Result};
use jni::objects::JClass;
use jni::strings::JNIString;
use jni::{Env, EnvUnowned, NativeMethod, Outcome};

use super::gate::Jvm;

/// A native method, as declared with `natives!`.
pub(super) struct Native {
    pub name: &'static str,
    pub descriptor: &'static str,
    pub function: *mut c_void,
}

/// The JNI name of a class's method `bind_MAJOR_MINOR_PATCH`. JNI writes `_` as `_1`.
macro_rules! entry_point_name {
    ($class:literal) => {
        concat!(
            concat!("Java_", $class, "_bind"),
            concat!("_1", env!("CARGO_PKG_VERSION_MAJOR")),
            concat!("_1", env!("CARGO_PKG_VERSION_MINOR")),
            concat!("_1", env!("CARGO_PKG_VERSION_PATCH")),
        )
    };
}

/// Exports that method of a class, whose name is given with `_` for `.`. The method runs `set_up`.
macro_rules! entry_point {
    ($class:literal, $set_up:expr) => {
        // SAFETY: the name is the JNI name of this method, so it clashes with nothing.
        #[unsafe(export_name = entry_point_name!($class))]
        unsafe extern "system" fn entry_point(
            env: *mut ::jni_sys::JNIEnv,
            _class: ::jni_sys::jclass,
        ) {
            // SAFETY: only the JVM calls this, with the current thread's environment.
            let jvm = unsafe { $crate::jvm::gate::Jvm::new(env) };
            $crate::jvm::bind::enter(jvm, $set_up);
        }
    };
}

/// The body of an entry point. A failure of `set_up` throws `IncompatibleClassChangeError`.
pub(super) fn enter(jvm: Jvm, set_up: impl FnOnce(&mut Env<'_>) -> Result<()>) {
    jvm.gate("bind", || {
        super::unload::make_safe();
        // SAFETY: a `Jvm` holds the environment of the native call in progress.
        let mut unowned = unsafe { EnvUnowned::from_raw(jvm.raw()) };
        match unowned.with_env_no_catch(set_up).into_outcome() {
            Outcome::Ok(()) => {}
            Outcome::Err(error) => jvm.throw(
                c"java/lang/IncompatibleClassChangeError",
                &format!("the library does not fit the classes: {error}"),
            ),
            Outcome::Panic(panic) => std::panic::resume_unwind(panic),
        }
    });
}

/// Finds a class in the bundle that is being bound. Unlike `Env::find_class` this leaves a failure
/// pending, so the loader can tell a full heap or stack, which may pass, from a library that is
/// wrong.
pub(super) fn find_class<'call>(env: &mut Env<'call>, name: &str) -> Result<JClass<'call>> {
    let name = JNIString::from(name);
    // SAFETY: an `Env` is the current thread's, the name ends in NUL and outlives the call, and a
    // result that is not null is a new local reference to a class.
    unsafe {
        let class = jni_call!(Jvm::new(env.get_raw()), FindClass, name.as_ptr());
        if class.is_null() {
            Err(Error::JavaException)
        } else {
            Ok(JClass::from_raw(env, class))
        }
    }
}

/// Binds static native methods of `class`, which is named as in `java/lang/Object`.
pub(super) fn register(env: &mut Env<'_>, class: &str, natives: &[Native]) -> Result<()> {
    let class = find_class(env, class)?;
    for native in natives {
        let name = JNIString::from(native.name);
        let descriptor = JNIString::from(native.descriptor);
        // SAFETY: `natives!` declares each function beside its descriptor, as a static method.
        unsafe {
            let method = NativeMethod::from_raw_parts(&name, &descriptor, native.function);
            env.register_native_methods(&class, &[method])?;
        }
    }
    Ok(())
}
