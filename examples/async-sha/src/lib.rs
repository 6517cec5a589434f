//! The native methods of `ironvow.example.sha.TokioHasher`, which hashes files on tokio.

use std::io;
use std::sync::{Mutex, MutexGuard, PoisonError};

use ironvow_bridge::{to_future, to_promise};
use jni::errors::{Error, ThrowRuntimeExAndDefault};
use jni::objects::JObject;
use jni::{EnvUnowned, jni_mangle};
use sha2::{Digest, Sha256};
use tokio::io::AsyncReadExt;
use tokio::runtime::{Handle, Runtime};

/// The runtime, while the bundle is active.
fn runtime() -> MutexGuard<'static, Option<Runtime>> {
    static RUNTIME: Mutex<Option<Runtime>> = Mutex::new(None);
    RUNTIME.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Answers with a promise of the SHA-256 of the file that `path` will name.
#[jni_mangle("ironvow.example.sha.TokioHasher")]
pub fn hash<'local>(
    mut env: EnvUnowned<'local>,
    this: JObject<'local>,
    factory: JObject<'local>,
    path: JObject<'local>,
) -> JObject<'local> {
    env.with_env(|env| {
        let path = to_future::<String>(env, &this, &path)?;
        let (promise, task) = to_promise(env, &factory, async move {
            let path = path.await?;
            let hash = sha256(&path).await;
            Ok(hash.map_err(|error| format!("cannot read {path}: {error}"))?)
        })?;
        // Once the bundle has stopped, the task is dropped here, which fails the promise.
        if let Some(runtime) = handle() {
            runtime.spawn(task);
        }
        Ok::<_, Error>(promise)
    })
    .resolve::<ThrowRuntimeExAndDefault>()
}

fn handle() -> Option<Handle> {
    runtime().as_ref().map(|runtime| runtime.handle().clone())
}

async fn sha256(path: &str) -> io::Result<String> {
    let mut file = tokio::fs::File::open(path).await?;
    let (mut hash, mut chunk) = (Sha256::new(), Vec::with_capacity(1 << 18));
    while file.read_buf(&mut chunk).await? > 0 {
        hash.update(&chunk);
        chunk.clear();
    }
    let bytes = hash.finalize();
    Ok(bytes.iter().map(|byte| format!("{byte:02x}")).collect())
}

/// Starts the runtime.
#[jni_mangle("ironvow.example.sha.TokioHasher")]
pub fn start_runtime<'local>(mut env: EnvUnowned<'local>, _this: JObject<'local>) {
    env.with_env(|env| match Runtime::new() {
        Ok(started) => {
            *runtime() = Some(started);
            Ok(())
        }
        Err(error) => env.throw(format!("cannot start tokio: {error}")),
    })
    .resolve::<ThrowRuntimeExAndDefault>();
}

/// Fails the promises of unfinished tasks, and returns when the runtime's threads have ended.
#[jni_mangle("ironvow.example.sha.TokioHasher")]
pub fn stop_runtime<'local>(mut env: EnvUnowned<'local>, _this: JObject<'local>) {
    env.with_env(|_| {
        // Dropped with the lock released: a failing promise's callback may call `hash` again.
        let stopped = runtime().take();
        drop(stopped);
        Ok::<_, Error>(())
    })
    .resolve::<ThrowRuntimeExAndDefault>();
}
