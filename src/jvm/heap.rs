//! Promises as Java objects.

use std::sync::atomic::{Ordering, fence};

use jni_sys::{jfieldID, jobject};
use parking_lot::Mutex;

use super::fields::Field;
use super::gate::Jvm;
use crate::promise::{Heap, Int, Link, STRIPES, State};

/// Padded, so that threads on their own stripes share no cache line, nor a prefetched pair.
#[repr(align(128))]
struct Stripe(Mutex<()>);

static LOCKS: [Stripe; STRIPES] = [const { Stripe(Mutex::new(())) }; STRIPES];

/// The Java heap, for the length of one native call.
pub(super) struct JavaHeap(Jvm);

impl JavaHeap {
    /// # Safety
    ///
    /// Each reference that this is used with is a live local one, to an object that has the fields
    /// asked of it: a promise that can be pending is a `DeferredPromiseImpl`, and a stage that is
    /// removable or forwards its outcome is a `Link`.
    #[inline]
    pub unsafe fn new(jvm: Jvm) -> Self {
        Self(jvm)
    }
}

#[inline]
fn link_id(field: Link) -> jfieldID {
    match field {
        Link::Outcome => Field::Outcome,
        Link::First => Field::First,
        Link::Last => Field::Last,
        Link::Next => Field::Next,
        Link::Previous => Field::Previous,
        Link::Target => Field::Target,
    }
    .id()
}

#[inline]
fn int_id(field: Int) -> jfieldID {
    match field {
        Int::Plan => Field::Plan,
        Int::Membership => Field::Membership,
    }
    .id()
}

impl Heap for JavaHeap {
    type Ref = jobject;

    #[inline]
    fn lock(&self, stripe: usize) -> impl Sized {
        let guard = LOCKS[stripe].0.lock();
        #[cfg(feature = "faults")]
        super::faults::pass("underLock");
        guard
    }

    #[inline]
    fn birth_state(&self, promise: jobject) -> State {
        // SAFETY: by `new`, the object has these fields, which are bytes.
        let byte = |field: Field| unsafe { jni_call!(self.0, GetByteField, promise, field.id()) };
        State(
            i32::from(byte(Field::Traits)) | i32::from(byte(Field::Stripe)) << State::STRIPE_SHIFT,
        )
    }

    #[inline]
    fn state(&self, promise: jobject) -> u16 {
        // SAFETY: by `new`, the object has this field, which is a char.
        unsafe { jni_call!(self.0, GetCharField, promise, Field::State.id()) }
    }

    #[inline]
    fn publish(&self, promise: jobject, state: u16) {
        // JNI ignores `volatile`, and Java reads the outcome without the lock.
        fence(Ordering::Release);
        // SAFETY: by `new`, the object has this field, which is a char.
        unsafe { jni_call!(self.0, SetCharField, promise, Field::State.id(), state) }
    }

    #[inline]
    fn link(&self, promise: jobject, field: Link) -> Option<jobject> {
        // SAFETY: by `new`, the object has this field, which is a reference. No transition reads
        // more than five, well within the 16 local references that JNI guarantees.
        let link = unsafe { jni_call!(self.0, GetObjectField, promise, link_id(field)) };
        (!link.is_null()).then_some(link)
    }

    #[inline]
    fn set_link(&self, promise: jobject, field: Link, to: Option<jobject>) {
        // SAFETY: by `new`, the object has this field. The outcome takes any object, and the other
        // fields are only given stages.
        unsafe {
            jni_call!(
                self.0,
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
        unsafe { jni_call!(self.0, GetIntField, promise, int_id(field)) }
    }

    #[inline]
    fn set_int(&self, promise: jobject, field: Int, to: i32) {
        // SAFETY: by `new`, the object has this field, which is an int.
        unsafe { jni_call!(self.0, SetIntField, promise, int_id(field), to) }
    }

    #[inline]
    fn has_stack(&self) -> bool {
        super::stack::has_room()
    }
}
