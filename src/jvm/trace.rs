//! The native methods of `TraceEngine`. They have an entry point of their own, so that a JVM which
//! never traces registers none of them. They share no state with the rest of the library.

use std::sync::{LazyLock, Mutex, MutexGuard, PoisonError};

use jni_sys::{jboolean, jcharArray, jint, jlong, jlongArray, jsize, jstring};

use super::bind::register;
use super::gate::Jvm;
use crate::trace::{self, Ledger, Moment, Request, settings, snapshot};

static LEDGER: LazyLock<Mutex<Ledger>> = LazyLock::new(Mutex::default);

/// The gate has dealt with any panic, and a ledger that it cut short at worst repeats itself.
fn ledger() -> MutexGuard<'static, Ledger> {
    LEDGER.lock().unwrap_or_else(PoisonError::into_inner)
}

entry_point!("org_osgi_util_promise_TraceEntry", |env| {
    *ledger() = Ledger::default();
    register(env, "org/osgi/util/promise/TraceEngine", &natives())
});

/// Copies a Java array of primitives.
macro_rules! copy {
    ($jvm:ident, $region:ident, $array:ident) => {
        // SAFETY: the descriptor gives the array's type, Java passes no null, and the buffer has
        // the array's length, so the copy cannot throw.
        unsafe {
            let length = jni_call!($jvm, GetArrayLength, $array);
            let mut buffer = vec![0; length as usize];
            jni_call!($jvm, $region, $array, 0, length, buffer.as_mut_ptr());
            assert!(
                !jni_call!($jvm, ExceptionCheck),
                "an array changed its length"
            );
            buffer
        }
    };
}

fn parse<T: Default>(jvm: Jvm, value: &[u16], parser: fn(&str) -> Result<T, String>) -> T {
    parser(&String::from_utf16_lossy(value)).unwrap_or_else(|complaint| {
        jvm.throw(c"java/lang/IllegalArgumentException", &complaint);
        T::default()
    })
}

natives! {
    "parseSwitch" "([C)Z"
    fn parse_switch(jvm, value: jcharArray) -> jboolean {
        parse(jvm, &copy!(jvm, GetCharArrayRegion, value), settings::parse_switch)
    }

    "parseStuckSeconds" "([C)J"
    fn parse_stuck_seconds(jvm, value: jcharArray) -> jlong {
        parse(jvm, &copy!(jvm, GetCharArrayRegion, value), settings::parse_stuck_seconds)
    }

    "answer" "(I[J[J[CJJJ)Ljava/lang/String;"
    fn answer(
        jvm,
        request: jint,
        rows: jlongArray,
        edges: jlongArray,
        texts: jcharArray,
        now: jlong,
        stuck_after: jlong,
        untraced: jlong,
    ) -> jstring {
        let rows = copy!(jvm, GetLongArrayRegion, rows);
        let edges = copy!(jvm, GetLongArrayRegion, edges);
        let texts = snapshot::texts(&copy!(jvm, GetCharArrayRegion, texts));
        let graph = snapshot::graph(&rows, &edges, &texts);
        let request = Request::from_code(request);
        let moment = Moment { now, stuck_after, untraced: untraced as u64 };
        let reports = trace::answer(ledger, request, graph, moment);
        let text: Vec<u16> = reports.join(&trace::SEPARATOR.to_string()).encode_utf16().collect();
        // SAFETY: the buffer has this length, and outlives the call.
        unsafe { jni_call!(jvm, NewString, text.as_ptr(), text.len() as jsize) }
    }
}
