//! The JNI side of the engine, and all of its `unsafe`.
//!
//! Every native method runs under the [`gate`], calls no Java method and does not wait. Hot ones
//! use `jni-sys` directly; set-up uses `jni`.

#[macro_use]
mod gate;
#[macro_use]
mod bind;

#[cfg(feature = "faults")]
mod faults;
mod fields;
mod heap;
mod position;
mod promise;
mod runtime;
mod stack;
mod stripes;
mod trace;
mod unload;
