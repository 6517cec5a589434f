//! The Java fields that the engine reads and writes.

use std::sync::atomic::{AtomicPtr, Ordering};

use jni::Env;
use jni::errors::Result;
use jni::signature::RuntimeFieldSignature;
use jni::strings::JNIString;
use jni_sys::{_jfieldID, jfieldID};

use super::bind::find_class;

/// Declares [`Field`], and a table of each one's class, name and descriptor.
macro_rules! fields {
    ($($field:ident: $class:literal $name:literal $descriptor:expr,)+) => {
        #[derive(Clone, Copy)]
        pub(super) enum Field { $($field,)+ }

        const DECLARED: &[(&str, &str, &str)] = &[$(($class, $name, $descriptor),)+];
    };
}

const STAGE: &str = "Lorg/osgi/util/promise/DeferredPromiseImpl;";

fields! {
    State: "PromiseImpl" "changingState" "C",
    Traits: "PromiseImpl" "birthTraits" "B",
    Stripe: "PromiseImpl" "lockStripe" "B",
    Factory: "PromiseImpl" "ownFactory" "Lorg/osgi/util/promise/PromiseFactory;",
    First: "DeferredPromiseImpl" "firstDependent" STAGE,
    Last: "DeferredPromiseImpl" "lastDependent" STAGE,
    Next: "DeferredPromiseImpl" "nextSibling" STAGE,
    Source: "DeferredPromiseImpl" "sourcePromise" "Lorg/osgi/util/promise/PromiseImpl;",
    Plan: "DeferredPromiseImpl" "stagePlan" "I",
    Previous: "Forwarder" "previousSibling" STAGE,
    Open: "AllPromiseImpl" "openInputs" "I",
    Deadline: "Alarm" "deadline" "J",
}

/// Relaxed access is enough: Java publishes "loaded" through a volatile after `bind` returns.
static IDS: [AtomicPtr<_jfieldID>; DECLARED.len()] =
    [const { AtomicPtr::new(std::ptr::null_mut()) }; DECLARED.len()];

impl Field {
    /// Its ID. That is valid in every registered native method, since [`look_up`] ran before the
    /// registration, and the classes live as long as the class of those methods.
    #[inline]
    pub fn id(self) -> jfieldID {
        IDS[self as usize].load(Ordering::Relaxed)
    }
}

/// Finds every ID afresh: the library may have stayed mapped since an earlier class loader.
pub(super) fn look_up(env: &mut Env<'_>) -> Result<()> {
    for (id, (class, name, descriptor)) in IDS.iter().zip(DECLARED) {
        let class = find_class(env, &format!("org/osgi/util/promise/{class}"))?;
        let descriptor = RuntimeFieldSignature::from_str(descriptor)?;
        let found =
            env.get_field_id(&class, JNIString::from(*name), descriptor.field_signature())?;
        id.store(found.into_raw(), Ordering::Relaxed);
        env.delete_local_ref(class);
    }
    Ok(())
}
