//! A Java failure as a Rust error.

use std::error::Error;
use std::fmt;

use jni::errors::Error as JniError;
use jni::objects::{Global, JThrowable};
use jni::{Env, jni_sig, jni_str};

use crate::FromJava;

/// Why Java gave no value: a promise failed, a call threw, or JNI reported an error.
///
/// A future given to [`to_promise`](crate::to_promise) that ends with a `Failure` fails its promise
/// with the very same `Throwable`, so `?` passes Java failures on untouched.
#[derive(Debug)]
pub struct Failure(Kind);

#[derive(Debug)]
enum Kind {
    Thrown(Global<JThrowable<'static>>, String),
    Jni(JniError),
}

impl Failure {
    /// Wraps `throwable`, to fail a promise with an exception of your choice.
    pub fn new(env: &mut Env, throwable: &JThrowable) -> Self {
        if throwable.is_null() {
            return JniError::NullPtr("the throwable given to Failure::new").into();
        }
        match env.new_global_ref(throwable) {
            Ok(kept) => Self(Kind::Thrown(kept, describe(env, throwable))),
            Err(error) => error.into(),
        }
    }

    /// The Java exception, unless the failure is an error of JNI that has none.
    pub fn throwable(&self) -> Option<&Global<JThrowable<'static>>> {
        match &self.0 {
            Kind::Thrown(throwable, _) => Some(throwable),
            Kind::Jni(error) => caught_in(error),
        }
    }

    /// Takes the pending exception, if there is one.
    pub(crate) fn catch(env: &mut Env) -> Option<Self> {
        let thrown = env.exception_occurred()?;
        env.exception_clear();
        Some(Self::new(env, &thrown))
    }
}

/// The Java exception that `error` itself stands for, if any.
pub(crate) fn throwable_of<'a>(
    error: &'a (dyn Error + 'static),
) -> Option<&'a Global<JThrowable<'static>>> {
    match error.downcast_ref::<Failure>() {
        Some(failure) => failure.throwable(),
        None => caught_in(error.downcast_ref()?),
    }
}

fn caught_in(error: &JniError) -> Option<&Global<JThrowable<'static>>> {
    match error {
        JniError::CaughtJavaException { exception, .. } if !exception.is_null() => Some(exception),
        _ => None,
    }
}

/// Taken at once, so that formatting a `Failure` never calls Java.
fn describe(env: &mut Env, throwable: &JThrowable) -> String {
    let text = env.with_local_frame(8, |env| {
        let signature = jni_sig!("()Ljava/lang/String;");
        let text = env.call_method(throwable, jni_str!("toString"), signature, &[])?;
        String::from_java(env, &text.l()?)
    });
    env.exception_clear();
    text.unwrap_or_else(|_| "a Java exception whose toString failed".into())
}

impl From<JniError> for Failure {
    fn from(error: JniError) -> Self {
        Self(Kind::Jni(error))
    }
}

impl fmt::Display for Failure {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match &self.0 {
            Kind::Thrown(_, text) => out.write_str(text),
            Kind::Jni(error) => error.fmt(out),
        }
    }
}

impl Error for Failure {
    fn source(&self) -> Option<&(dyn Error + 'static)> {
        match &self.0 {
            Kind::Thrown(..) => None,
            Kind::Jni(error) => error.source(),
        }
    }
}
