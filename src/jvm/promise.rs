//! The Promise bundle's entry point, and the native methods for promises.

use jni_sys::{jboolean, jint, jobject};

use super::bind::register;
use super::heap::JavaHeap;
use super::{fields, runtime, stack};
use crate::promise::nesting::{self, Arrears, LOOP_DEPTH, Nesting};
use crate::promise::{self, Input, Move, Op, Outcome, Plan, Sibling, State, Target, Verdict};

entry_point!("org_osgi_util_promise_NativeLibrary", |env| {
    super::gate::limit_panic_output();
    fields::look_up(env)?;
    runtime::reset();
    register(env, "org/osgi/util/promise/Engine", &natives())?;
    [runtime::natives(), stack::natives()]
        .iter()
        .try_for_each(|natives| register(env, "org/osgi/util/promise/ThreadEngine", natives))
});

fn optional(object: jobject) -> Option<jobject> {
    (!object.is_null()).then_some(object)
}

fn outcome(failed: bool) -> Outcome {
    if failed {
        Outcome::Failure
    } else {
        Outcome::Value
    }
}

/// As [`nesting_at`], for a call that is about to nest deeper.
fn nested(depth: jint, floor: jint) -> Nesting {
    if depth == LOOP_DEPTH {
        stack::note_top();
    }
    nesting_at(depth, floor)
}

fn nesting_at(depth: jint, floor: jint) -> Nesting {
    let is_exiting = runtime::is_exiting();
    Nesting {
        depth,
        floor,
        is_exiting,
    }
}

fn input(stage: jobject, all: jobject, all_seen: jint) -> Input<jobject> {
    let all = Target {
        promise: all,
        seen: State(all_seen),
    };
    Input { stage, all }
}

natives! {
    "subscribe"
    "(Lorg/osgi/util/promise/PromiseImpl;ILorg/osgi/util/promise/DeferredPromiseImpl;\
      Lorg/osgi/util/promise/DeferredPromiseImpl;I)I"
    fn subscribe(jvm, source: jobject, seen: jint, last: jobject, stage: jobject, plan: jint) -> jint {
        // SAFETY: a source that is not a `DeferredPromiseImpl` is marked constant, and none of its
        // fields is touched. Java gives the operators that need a `Forwarder` to no other class.
        let heap = unsafe { JavaHeap::new(jvm) };
        promise::subscribe(&heap, source, State(seen), optional(last), stage, Plan(plan)).0
    }

    "step" "(Lorg/osgi/util/promise/DeferredPromiseImpl;III)I"
    fn step(jvm, stage: jobject, seen: jint, plan: jint, sibling: jint) -> jint {
        // SAFETY: the plan is this stage's own, so its operator fits the stage's class.
        let heap = unsafe { JavaHeap::new(jvm) };
        promise::step(&heap, stage, State(seen), Plan(plan), Sibling(sibling)).0
    }

    "stepForwarder"
    "(Lorg/osgi/util/promise/Forwarder;IIILorg/osgi/util/promise/DeferredPromiseImpl;\
      IZ)I"
    fn step_forwarder(
        jvm,
        stage: jobject,
        seen: jint,
        plan: jint,
        sibling: jint,
        target: jobject,
        target_seen: jint,
        has_result: jboolean,
    ) -> jint {
        // SAFETY: the plan and the target are this stage's own, and the target is not null. Only
        // `AllPromiseImpl` makes stages for `all`, with itself as their target.
        let heap = unsafe { JavaHeap::new(jvm) };
        let target = Target { promise: target, seen: State(target_seen) };
        let (plan, sibling) = (Plan(plan), Sibling(sibling));
        promise::step_forwarder(&heap, stage, State(seen), plan, sibling, target, has_result).0
    }

    "inputOperator" "(IZ)I"
    fn input_operator(_jvm, inputs: jint, share_an_executor: jboolean) -> jint {
        promise::input_operator(inputs, share_an_executor) as jint
    }

    "countSettled" "(Lorg/osgi/util/promise/AllPromiseImpl;III)I"
    fn count_settled(jvm, all: jobject, seen: jint, settled: jint, states: jint) -> jint {
        // SAFETY: only the promise's own count is touched, and the descriptor gives its class.
        let heap = unsafe { JavaHeap::new(jvm) };
        let all = Target { promise: all, seen: State(seen) };
        promise::count_settled(&heap, all, settled, State(states)).0
    }

    "beginTimeout" "(I)I"
    fn begin_timeout(_jvm, source: jint) -> jint {
        promise::begin_timeout(stack::has, State(source)).0
    }

    "route" "(IIZ)I"
    fn route(_jvm, plan: jint, source: jint, is_free_worker: jboolean) -> jint {
        promise::route(Plan(plan), State(source), is_free_worker).0
    }

    "admit" "(Lorg/osgi/util/promise/PromiseImpl;IIII)I"
    fn admit(jvm, subject: jobject, seen: jint, verdict: jint, depth: jint, floor: jint) -> jint {
        if !stack::is_explored() && seen & State::CHECKED == 0 {
            return Verdict::from(Move::Shallow).0;
        }
        // SAFETY: only the state word is touched, which every promise has.
        let heap = unsafe { JavaHeap::new(jvm) };
        let nesting = nested(depth, floor);
        nesting::admit(&heap, subject, State(seen), Verdict(verdict), stack::gauge(), nesting).0
    }

    "admitTask" "(IIII)I"
    fn admit_task(_jvm, plan: jint, tasks: jint, depth: jint, floor: jint) -> jint {
        let nesting = nested(depth, floor);
        nesting::admit_task(Plan(plan), tasks, stack::gauge(), nesting).0
    }

    "catchUp" "(IIII)I"
    fn catch_up(_jvm, occasion: jint, arrears: jint, depth: jint, floor: jint) -> jint {
        let (arrears, nesting) = (Arrears::from_code(arrears), nesting_at(depth, floor));
        nesting::catch_up(occasion, arrears, stack::gauge(), nesting) as jint
    }

    "offer" "(Lorg/osgi/util/promise/DeferredPromiseImpl;IZZ)I"
    fn offer(jvm, promise: jobject, seen: jint, failed: jboolean, has_result: jboolean) -> jint {
        // SAFETY: only the promise's own fields are touched, and the descriptor gives its class.
        let heap = unsafe { JavaHeap::new(jvm) };
        promise::offer(&heap, promise, State(seen), outcome(failed), has_result).0
    }

    "offerInput"
    "(Lorg/osgi/util/promise/DeferredPromiseImpl;IZZLorg/osgi/util/promise/Forwarder;\
      Lorg/osgi/util/promise/AllPromiseImpl;I)I"
    fn offer_input(
        jvm,
        promise: jobject,
        seen: jint,
        failed: jboolean,
        has_result: jboolean,
        stage: jobject,
        all: jobject,
        all_seen: jint,
    ) -> jint {
        // SAFETY: the descriptor gives the three objects' classes, and Java passes no null.
        let heap = unsafe { JavaHeap::new(jvm) };
        let input = input(stage, all, all_seen);
        promise::offer_input(&heap, promise, State(seen), outcome(failed), has_result, input).0
    }

    "stepInput"
    "(Lorg/osgi/util/promise/DeferredPromiseImpl;IIILorg/osgi/util/promise/Forwarder;\
      Lorg/osgi/util/promise/AllPromiseImpl;I)I"
    fn step_input(
        jvm,
        stage: jobject,
        seen: jint,
        plan: jint,
        sibling: jint,
        dependent: jobject,
        all: jobject,
        all_seen: jint,
    ) -> jint {
        // SAFETY: as for `step`; the descriptor gives the other classes, and Java passes no null.
        let heap = unsafe { JavaHeap::new(jvm) };
        let input = input(dependent, all, all_seen);
        promise::step_input(&heap, stage, State(seen), Plan(plan), Sibling(sibling), input).0
    }

    "foresee" "(II)I"
    fn foresee(jvm, op: jint, source: jint) -> jint {
        // SAFETY: no object is touched.
        let heap = unsafe { JavaHeap::new(jvm) };
        promise::foresee(&heap, Op::of(op), State(source)).0
    }

    "dispatch" "(II)I"
    fn dispatch(_jvm, op: jint, source: jint) -> jint {
        promise::dispatch(Op::of(op), State(source)).0
    }

    "take"
    "(Lorg/osgi/util/promise/DeferredPromiseImpl;I)Lorg/osgi/util/promise/DeferredPromiseImpl;"
    fn take(jvm, source: jobject, seen: jint) -> jobject {
        // SAFETY: the descriptor gives the source's class, and each dependent's operator its own.
        let heap = unsafe { JavaHeap::new(jvm) };
        promise::take(&heap, source, State(seen)).unwrap_or_default()
    }

    "withdraw" "(Lorg/osgi/util/promise/DeferredPromiseImpl;ILorg/osgi/util/promise/Forwarder;)I"
    fn withdraw(jvm, source: jobject, seen: jint, stage: jobject) -> jint {
        // SAFETY: the descriptor gives both classes, and each dependent's operator its own.
        let heap = unsafe { JavaHeap::new(jvm) };
        promise::withdraw(&heap, source, State(seen), stage).0
    }

    "disownCopiedList" "(Lorg/osgi/util/promise/DeferredPromiseImpl;I)V"
    fn disown_copied_list(jvm, promise: jobject, seen: jint) {
        // SAFETY: the promise and its dependents are of the descriptor's class.
        let heap = unsafe { JavaHeap::new(jvm) };
        promise::disown_copied_list(&heap, promise, State(seen));
    }
}
