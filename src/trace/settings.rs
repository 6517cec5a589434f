//! The values of the two system properties.

use super::Millis;
use super::wording::escape;

/// How long a wait lasts before it counts as stuck, unless the property says otherwise.
pub const DEFAULT_STUCK_MILLIS: Millis = 30_000;

/// Reads `ironvow.trace`. A bare `-Dironvow.trace` has an empty value, which is no answer.
pub fn parse_switch(value: &str) -> Result<bool, String> {
    match value.trim().to_ascii_lowercase().as_str() {
        "true" => Ok(true),
        "false" => Ok(false),
        _ => Err(format!(
            "ironvow.trace must be true or false, but is \"{}\". Tracing stays off.",
            escape(value)
        )),
    }
}

/// Reads `ironvow.trace.stuckSeconds`.
pub fn parse_stuck_seconds(value: &str) -> Result<Millis, String> {
    match value.trim().parse::<i32>() {
        Ok(seconds @ 1..) => Ok(Millis::from(seconds) * 1000),
        _ => Err(format!(
            "ironvow.trace.stuckSeconds must be a whole number from 1 to {}, but is \"{}\". \
             Tracing uses {}.",
            i32::MAX,
            escape(value),
            DEFAULT_STUCK_MILLIS / 1000
        )),
    }
}
