//! Promises as Java objects.

use std::cell::Cell;
use std::sync::atomic::{Ordering, fence};

use jni_sys::{jfieldID, jobject};

use super::fields::Field;
use super::gate::Jvm;
use crate::promise::{Heap, Int, Link, Room};

/// The Java heap, for the length of one native call.
pub(super) struct JavaHeap {
    jvm: Jvm,
}

impl JavaHeap {
    /// # Safety
    ///
    /// Each reference that this is used with is a live local one, to an object that has the fields
    /// asked of it: a promise that can be pending is a `DeferredPromiseImpl`, a stage that is
    /// removable is a `Forwarder`, and the target of an `all`'s input is an `AllPromiseImpl`.
    #[inline]
    pub unsafe fn new(jvm: Jvm) -> Self {
        Self { jvm }
    }
}

#[inline]
fn link_id(field: Link) -> jfieldID {
    match field {
        Link::First => Field::First,
        Link::Last => Field::Last,
        Link::Next => Field::Next,
        Link::Previous => Field::Previous,
        Link::Source => Field::Source,
        Link::Factory => Field::Factory,
    }
    .id()
}

#[inline]
fn int_id(field: Int) -> jfieldID {
    match field {
        Int::Plan => Field::Plan,
        Int::Open => Field::Open,
    }
    .id()
}

impl Heap for JavaHeap {
    type Ref = jobject;

    #[inline(always)]
    fn lock(&self, stripe: usize) -> (impl Sized, bool) {
        // Each thread has a JNI environment of its own, which is aligned as a pointer is.
        let guard = super::stripes::lock(stripe, self.jvm.raw().addr());
        #[cfg(feature = "faults")]
        super::faults::pass("underLock");
        guard
    }

    #[inline]
    fn stripe(&self, promise: jobject) -> usize {
        // SAFETY: by `new`, the object has this field, which is a byte.
        unsafe { jni_call!(self.jvm, GetByteField, promise, Field::Stripe.id()) as usize }
    }

    #[inline]
    fn traits(&self, promise: jobject) -> i32 {
        // SAFETY: by `new`, the object has this field, which is a byte.
        unsafe { jni_call!(self.jvm, GetByteField, promise, Field::Traits.id()).into() }
    }

    #[inline]
    fn state(&self, promise: jobject) -> u16 {
        // SAFETY: by `new`, the object has this field, which is a char.
        unsafe { jni_call!(self.jvm, GetCharField, promise, Field::State.id()) }
    }

    #[inline]
    fn publish(&self, promise: jobject, state: u16) {
        // JNI ignores `volatile`, and Java reads the outcome without the lock.
        fence(Ordering::Release);
        // SAFETY: by `new`, the object has this field, which is a char.
        unsafe { jni_call!(self.jvm, SetCharField, promise, Field::State.id(), state) }
    }

    #[inline]
    fn link(&self, promise: jobject, field: Link) -> Option<jobject> {
        // SAFETY: by `new`, the object has this field, which is a reference. No transition keeps
        // more than fourteen, within the 16 local references that JNI guarantees.
        let link = unsafe { jni_call!(self.jvm, GetObjectField, promise, link_id(field)) };
        (!link.is_null()).then_some(link)
    }

    #[inline]
    fn is_same(&self, one: jobject, other: jobject) -> bool {
        // SAFETY: by `new`, both are live references.
        unsafe { jni_call!(self.jvm, IsSameObject, one, other) }
    }

    #[inline]
    fn forget(&self, reference: jobject) {
        // SAFETY: it is a local reference from `link`, and the engine does not use it again.
        unsafe { jni_call!(self.jvm, DeleteLocalRef, reference) }
    }

    #[inline]
    fn set_link(&self, promise: jobject, field: Link, to: Option<jobject>) {
        // SAFETY: by `new`, the object has this field. It is only given stages, and the factory
        // is never written.
        unsafe {
            jni_call!(
                self.jvm,
                SetObjectField,
                promise,
                link_id(field),
                to.unwrap_or_default()
            )
        }
    }

    #[inline]
    fn int(&self, promise: jobject, field: Int) -> i32 {
        // SAFETY: by `new`, the object has this field, which is an int.
        unsafe { jni_call!(self.jvm, GetIntField, promise, int_id(field)) }
    }

    #[inline]
    fn set_int(&self, promise: jobject, field: Int, to: i32) {
        // SAFETY: by `new`, the object has this field, which is an int.
        unsafe { jni_call!(self.jvm, SetIntField, promise, int_id(field), to) }
    }

    #[inline]
    fn has_stack(&self, room: Room) -> bool {
        super::stack::has(room)
    }

    fn random(&self) -> u32 {
        thread_local!(static XORSHIFT: Cell<u32> = const { Cell::new(0x9e37_79b9) });
        let mut bits = XORSHIFT.get();
        bits ^= bits << 13;
        bits ^= bits >> 17;
        bits ^= bits << 5;
        XORSHIFT.set(bits);
        bits
    }
}
