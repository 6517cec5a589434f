//! Settling a `Deferred` with the way that a future ended.

use std::error::Error;
use std::time::{Duration, Instant};
use std::{iter, thread};

use jni::errors::Result;
use jni::objects::{Global, JObject, JString};
use jni::{Env, jni_sig, jni_str};

use crate::failure::throwable_of;
use crate::jdk::{self, JdkClass};
use crate::panic::contain;
use crate::{IntoJava, api, with_env};

/// A JVM whose heap is full can neither attach a thread nor make an exception. That usually passes,
/// so settling is tried again, but not for ever: the JVM may also be gone.
const PATIENCE: Duration = Duration::from_secs(10);
const PAUSE: Duration = Duration::from_millis(20);

pub enum Ending<T> {
    Value(T),
    Failed(Box<dyn Error + Send + Sync>),
    Panicked(String),
    Dropped,
}

/// An ending with all of the user's Rust code behind it, so that it can be delivered again.
enum Outcome {
    Resolve(Global<JObject<'static>>),
    Fail(Global<JObject<'static>>),
    FailWithNew {
        class: &'static JdkClass,
        message: String,
        cause: Global<JObject<'static>>,
    },
}

pub fn settle<T: IntoJava>(deferred: Global<JObject<'static>>, ending: Ending<T>) {
    let (mut deferred, mut ending, mut outcome) = (deferred, Some(ending), None);
    let start = Instant::now();
    while let Err(failure) = with_env(|env| {
        if let Some(ending) = ending.take() {
            outcome = Some(contain(|| Outcome::of(env, ending)).unwrap_or_else(Outcome::panicked));
        } else if api::promise_of(env, &deferred).and_then(|made| api::is_done(env, &made))? {
            // The last try threw only after it had settled the promise.
            outcome = None;
        }
        if let Some(outcome) = &outcome {
            outcome.deliver(env, &deferred)?;
        }
        // Freed while the thread is sure to be attached.
        (deferred, outcome) = Default::default();
        Ok(())
    }) {
        if start.elapsed() > PATIENCE {
            log::error!("a promise stays pending, as the JVM would not settle it: {failure}");
            return;
        }
        thread::sleep(PAUSE);
    }
}

impl Outcome {
    fn of<T: IntoJava>(env: &Env, ending: Ending<T>) -> Self {
        match ending {
            Ending::Value(value) => with_env(|env| {
                let value = value.into_java(env)?;
                env.new_global_ref(value)
            })
            .map_or_else(|failure| Self::failed(env, &failure), Self::Resolve),
            Ending::Failed(error) => Self::failed(env, &*error),
            Ending::Panicked(message) => Self::panicked(message),
            Ending::Dropped => Self::FailWithNew {
                class: &jdk::CANCELLATION_EXCEPTION,
                message: "the Rust future was dropped before it finished".into(),
                cause: Global::null(),
            },
        }
    }

    fn failed(env: &Env, error: &(dyn Error + 'static)) -> Self {
        let chain = || iter::successors(Some(error), |&error| error.source());
        let kept = |error| env.new_global_ref(throwable_of(error)?.as_obj()).ok();
        kept(error).map(Self::Fail).unwrap_or_else(|| {
            let messages: Vec<_> = chain().map(ToString::to_string).collect();
            Self::FailWithNew {
                class: &jdk::RUNTIME_EXCEPTION,
                message: messages.join(": "),
                cause: chain().find_map(kept).unwrap_or_default(),
            }
        })
    }

    fn panicked(message: String) -> Self {
        Self::FailWithNew {
            class: &jdk::ERROR,
            message: format!("the Rust future panicked: {message}"),
            cause: Global::null(),
        }
    }

    fn deliver(&self, env: &mut Env, deferred: &JObject) -> Result<()> {
        match self {
            Self::Resolve(value) => api::resolve(env, deferred, value),
            Self::Fail(throwable) => api::fail(env, deferred, throwable),
            Self::FailWithNew {
                class,
                message,
                cause,
            } => {
                let (class, message) = (class.get(env)?, JString::from_str(env, message)?);
                let signature = jni_sig!("(Ljava/lang/String;)V");
                let made = env.new_object(class, signature, &[(&message).into()])?;
                if !cause.is_null() {
                    let signature = jni_sig!("(Ljava/lang/Throwable;)Ljava/lang/Throwable;");
                    let cause = [cause.as_obj().into()];
                    env.call_method(&made, jni_str!("initCause"), signature, &cause)?;
                }
                api::fail(env, deferred, &made)
            }
        }
    }
}
