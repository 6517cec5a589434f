//! All that the bridge uses of the Promise API. Each method is looked up on the object at hand, so
//! any implementation from any loader serves, and no class of it is kept.

use jni::errors::Result;
use jni::objects::{JObject, JThrowable};
use jni::{Env, jni_sig, jni_str};

pub fn deferred<'local>(env: &mut Env<'local>, factory: &JObject) -> Result<JObject<'local>> {
    let signature = jni_sig!("()Lorg/osgi/util/promise/Deferred;");
    env.call_method(factory, jni_str!("deferred"), signature, &[])?
        .l()
}

pub fn promise_of<'local>(env: &mut Env<'local>, deferred: &JObject) -> Result<JObject<'local>> {
    let signature = jni_sig!("()Lorg/osgi/util/promise/Promise;");
    env.call_method(deferred, jni_str!("getPromise"), signature, &[])?
        .l()
}

pub fn resolve(env: &mut Env, deferred: &JObject, value: &JObject) -> Result<()> {
    let signature = jni_sig!("(Ljava/lang/Object;)V");
    env.call_method(deferred, jni_str!("resolve"), signature, &[value.into()])?
        .v()
}

pub fn fail(env: &mut Env, deferred: &JObject, throwable: &JObject) -> Result<()> {
    let signature = jni_sig!("(Ljava/lang/Throwable;)V");
    env.call_method(deferred, jni_str!("fail"), signature, &[throwable.into()])?
        .v()
}

pub fn is_done(env: &mut Env, promise: &JObject) -> Result<bool> {
    env.call_method(promise, jni_str!("isDone"), jni_sig!("()Z"), &[])?
        .z()
}

pub fn on_resolve(env: &mut Env, promise: &JObject, callback: &JObject) -> Result<()> {
    let signature = jni_sig!("(Ljava/lang/Runnable;)Lorg/osgi/util/promise/Promise;");
    env.call_method(
        promise,
        jni_str!("onResolve"),
        signature,
        &[callback.into()],
    )?;
    Ok(())
}

/// The value or the failure of a settled promise.
pub fn outcome<'local>(
    env: &mut Env<'local>,
    promise: &JObject,
) -> Result<std::result::Result<JObject<'local>, JThrowable<'local>>> {
    let signature = jni_sig!("()Ljava/lang/Throwable;");
    let failure = env.call_method(promise, jni_str!("getFailure"), signature, &[])?;
    let failure = failure.l()?;
    if !failure.is_null() {
        // SAFETY: a local reference of this frame, which the signature makes a `Throwable`.
        return Ok(Err(unsafe {
            JThrowable::from_raw(env, failure.into_raw())
        }));
    }
    let signature = jni_sig!("()Ljava/lang/Object;");
    let value = env.call_method(promise, jni_str!("getValue"), signature, &[])?;
    value.l().map(Ok)
}
