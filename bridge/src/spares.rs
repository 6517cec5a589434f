//! The callbacks that dropped awaits have left on pending promises.
//!
//! The next await of the same promise takes one over. So a promise holds only as many callbacks as
//! it had awaits at one time, however often it loses a `select!` or runs into a timeout.

use std::collections::BTreeMap;
use std::sync::{Mutex, MutexGuard, PoisonError};

use jni::errors::Result;
use jni::objects::{JObject, Weak};
use jni::{Env, jni_sig, jni_str};

use crate::{callback, jdk};

/// By the promise's identity hash and the callback's number. Weak, so a spare keeps nothing alive.
type Table = BTreeMap<(i32, i64), Weak<JObject<'static>>>;

/// How many entries each new one checks for a collected callback. Hashes are random, so its
/// neighbours are a fair sample, and the dead settle at about one in this many.
const SWEEP: usize = 4;

/// Only JNI calls that run no Java code are made under this lock.
fn table() -> MutexGuard<'static, Table> {
    static TABLE: Mutex<Table> = Mutex::new(BTreeMap::new());
    TABLE.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Offers the disarmed `callback`, numbered `id`, to later awaits of `promise`.
pub fn put(env: &mut Env, promise: &JObject, callback: &JObject, id: i64) -> Result<()> {
    let key = (identity_hash(env, promise)?, id);
    let spare = env.new_weak_ref(callback)?;
    let mut table = table();
    let neighbours = table.range(key..).chain(table.range(..key)).take(SWEEP);
    let dead: Vec<_> = neighbours
        .filter(|(_, spare)| spare.is_garbage_collected(env).unwrap_or(false))
        .map(|(&key, _)| key)
        .collect();
    for key in dead {
        table.remove(&key);
    }
    table.insert(key, spare);
    Ok(())
}

/// A disarmed callback that was subscribed to `promise`, and may have run since.
pub fn take<'local>(env: &mut Env<'local>, promise: &JObject) -> Result<Option<JObject<'local>>> {
    if table().is_empty() {
        return Ok(None);
    }
    let hash = identity_hash(env, promise)?;
    let mut table = table();
    let mut found = None;
    for (&key, spare) in table.range((hash, i64::MIN)..=(hash, i64::MAX)) {
        let is_for_promise = env.with_local_frame(4, |env| match spare.upgrade_local(env)? {
            Some(spare) => callback::is_for(env, &spare, promise),
            None => Ok(false),
        })?;
        if is_for_promise {
            found = Some(key);
            break;
        }
    }
    let spare = found.and_then(|key| table.remove(&key));
    spare.map_or(Ok(None), |spare| spare.upgrade_local(env))
}

/// Not `hashCode`: a foreign promise may equal another.
fn identity_hash(env: &mut Env, object: &JObject) -> Result<i32> {
    let (system, name) = (jdk::SYSTEM.get(env)?, jni_str!("identityHashCode"));
    env.call_static_method(
        system,
        name,
        jni_sig!("(Ljava/lang/Object;)I"),
        &[object.into()],
    )?
    .i()
}
