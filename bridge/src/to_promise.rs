//! A future as a promise.

use std::error::Error;
use std::pin::Pin;
use std::task::{Context, Poll};

use jni::Env;
use jni::errors::{Error as JniError, Result as JniResult};
use jni::objects::{Global, JObject};

use crate::panic::contain;
use crate::settle::{Ending, settle};
use crate::{IntoJava, api};

/// Makes a promise of `future`'s result with `factory`, a Java `PromiseFactory`.
///
/// Returns the promise, and a task to spawn on any executor; the task is `Send` if `future` is.
/// However the future ends, it is dropped first, and then the promise is settled:
///
/// | The future | The promise |
/// | --- | --- |
/// | gives a value | resolves with it |
/// | gives a [`Failure`](crate::Failure) that holds a `Throwable` | fails with that `Throwable` |
/// | gives another error | fails with a `RuntimeException` that names it and its sources |
/// | panics | fails with an `Error` that holds the panic's message |
/// | is dropped with the task | fails with a `CancellationException` |
///
/// # Errors
///
/// If `factory` is null, is no `PromiseFactory`, or throws. What it throws stays pending.
///
/// # Examples
///
/// ```
/// use jni::{Env, errors::Result, objects::JObject};
///
/// fn parse<'local>(env: &mut Env<'local>, factory: &JObject, text: String) -> Result<JObject<'local>> {
///     let (promise, task) =
///         ironvow_bridge::to_promise(env, factory, async move { Ok(text.parse::<i64>()?) })?;
///     tokio::spawn(task);
///     Ok(promise)
/// }
/// ```
pub fn to_promise<'local, F, T>(
    env: &mut Env<'local>,
    factory: &JObject,
    future: F,
) -> JniResult<(JObject<'local>, impl Future<Output = ()> + use<F, T>)>
where
    F: Future<Output = Result<T, Box<dyn Error + Send + Sync>>>,
    T: IntoJava,
{
    if factory.is_null() {
        return Err(JniError::NullPtr("the factory given to to_promise"));
    }
    let mut deferred = Global::null();
    let promise = env.with_local_frame_returning_local::<_, JObject, JniError>(8, |env| {
        let made = api::deferred(env, factory)?;
        deferred = env.new_global_ref(made)?;
        api::promise_of(env, &deferred)
    })?;
    Ok((promise, Task(Some((Box::pin(future), deferred)))))
}

/// A future and its `Deferred`, until the one has ended and the other is settled.
struct Task<F>(Option<(Pin<Box<F>>, Global<JObject<'static>>)>);

impl<F> Task<F> {
    fn end<T: IntoJava>(&mut self, ending: Ending<T>) {
        let Some((future, deferred)) = self.0.take() else {
            return;
        };
        // Callbacks may run inside `settle`, and must find the future's locks and files released.
        match (contain(|| drop(future)), ending) {
            (Err(message), Ending::Value(_) | Ending::Dropped) => {
                settle::<T>(deferred, Ending::Panicked(message));
            }
            (_, ending) => settle(deferred, ending),
        }
    }
}

impl<F, T> Future for Task<F>
where
    F: Future<Output = Result<T, Box<dyn Error + Send + Sync>>>,
    T: IntoJava,
{
    type Output = ();

    fn poll(mut self: Pin<&mut Self>, context: &mut Context) -> Poll<()> {
        if let Some((future, _)) = &mut self.0 {
            let ending = match contain(|| future.as_mut().poll(context)) {
                Ok(Poll::Pending) => return Poll::Pending,
                Ok(Poll::Ready(Ok(value))) => Ending::Value(value),
                Ok(Poll::Ready(Err(error))) => Ending::Failed(error),
                Err(message) => Ending::Panicked(message),
            };
            self.end(ending);
        }
        Poll::Ready(())
    }
}

impl<F> Drop for Task<F> {
    fn drop(&mut self) {
        self.end::<()>(Ending::Dropped);
    }
}
