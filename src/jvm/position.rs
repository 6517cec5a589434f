//! The Position bundle's entry point and native methods. They take and return only primitives.

use jni_sys::{JNIEnv, jclass, jdouble, jint, jstring};

use super::bind::{bind, register};
use super::gate::Jvm;
use crate::position::{self, Unit};

// SAFETY: the name is the JNI name of this method, so it clashes with nothing.
#[unsafe(no_mangle)]
unsafe extern "system" fn Java_org_osgi_util_position_NativeLibrary_bind(
    env: *mut JNIEnv,
    _class: jclass,
    release: jstring,
) {
    let class = "org/osgi/util/position/Position";
    // SAFETY: only the JVM calls this, with the current thread's environment and a string.
    unsafe {
        bind(Jvm::new(env), release, |env| {
            register(env, class, &natives())
        })
    }
}

natives! {
    "inspect" "(IIIIIDDD)I"
    fn inspect(
        jvm,
        latitude_unit: jint,
        longitude_unit: jint,
        altitude_unit: jint,
        speed_unit: jint,
        track_unit: jint,
        latitude: jdouble,
        longitude: jdouble,
        track: jdouble,
    ) -> jint {
        let units = [latitude_unit, longitude_unit, altitude_unit, speed_unit, track_unit];
        match position::inspect(units.map(Unit), latitude, longitude, track) {
            Ok(changes) => changes.bits(),
            Err(refusal) => {
                jvm.throw(c"java/lang/IllegalArgumentException", &refusal.to_string());
                0
            }
        }
    }

    "normalLatitude" "(D)D"
    fn normal_latitude(_jvm, latitude: jdouble) -> jdouble {
        position::normal_latitude(latitude)
    }

    "normalLongitude" "(DD)D"
    fn normal_longitude(_jvm, latitude: jdouble, longitude: jdouble) -> jdouble {
        position::normal_longitude(latitude, longitude)
    }

    "normalTrack" "(D)D"
    fn normal_track(_jvm, track: jdouble) -> jdouble {
        position::normal_track(track)
    }
}
