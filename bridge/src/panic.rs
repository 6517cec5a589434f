//! The gate around users' Rust code.

use std::mem;
use std::panic::{AssertUnwindSafe, catch_unwind};

/// Runs `body`, and gives the message of its panic. The caller uses nothing that `body` may have
/// left half done, except to drop it.
pub fn contain<T>(body: impl FnOnce() -> T) -> Result<T, String> {
    catch_unwind(AssertUnwindSafe(body)).map_err(|payload| {
        let literal = payload.downcast_ref::<&str>().copied();
        let formatted = payload.downcast_ref::<String>().map(String::as_str);
        let message = literal.or(formatted).unwrap_or("(not a string)").to_owned();
        // A payload's own destructor may panic too.
        mem::forget(catch_unwind(AssertUnwindSafe(|| drop(payload))));
        message
    })
}
