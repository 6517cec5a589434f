//! The Position bundle's entry point and native methods. They take and return only primitives.

use jni_sys::{jdouble, jint};

use super::bind::register;
use crate::position::{self, Unit};

entry_point!("org_osgi_util_position_NativeLibrary", |env| {
    register(env, "org/osgi/util/position/Position", &natives())
});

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
