//! The values that cross between a future and a promise.

use jni::errors::{Error, Result};
use jni::objects::{Global, JByteArray, JObject, JString};
use jni::{Env, jni_sig, jni_str};

use crate::jdk::{self, JdkClass};

/// A Rust value that can resolve a promise.
///
/// `()` and `None` become `null`, numbers and `bool` their boxes, and `Vec<u8>` a `byte[]`.
///
/// # Examples
///
/// The conversion runs on the executor's thread, where no bundle's class can be found by name, so
/// a type of your own brings its class along:
///
/// ```
/// use ironvow_bridge::IntoJava;
/// use jni::objects::{Global, JClass, JObject};
/// use jni::{Env, errors::Result, jni_sig};
///
/// struct Reading {
///     class: Global<JClass<'static>>,
///     celsius: f64,
/// }
///
/// impl IntoJava for Reading {
///     fn into_java<'local>(self, env: &mut Env<'local>) -> Result<JObject<'local>> {
///         env.new_object(&self.class, jni_sig!("(D)V"), &[self.celsius.into()])
///     }
/// }
/// ```
pub trait IntoJava {
    /// Makes the Java object.
    ///
    /// # Errors
    ///
    /// An error, or an exception left pending, fails the promise.
    fn into_java<'local>(self, env: &mut Env<'local>) -> Result<JObject<'local>>;
}

/// A Rust value that can be read from a promise's value.
///
/// `()` ignores the value. `Option` and [`Object`] accept `null`; for the other types it is an error,
/// and a value of another class is a `ClassCastException`. A `String` has U+FFFD in place of an
/// unpaired surrogate.
pub trait FromJava: Sized {
    /// Reads `value`, which may be `null`.
    ///
    /// # Errors
    ///
    /// An error, or an exception left pending, becomes the await's [`Failure`](crate::Failure).
    fn from_java(env: &mut Env, value: &JObject) -> Result<Self>;
}

/// Any Java object, or `null`, held by a global reference.
///
/// Unlike a bare `Global`, it can be kept across an `.await` in a future that must be `Send`: there
/// the compiler forgets the `'static` on which that `Send` depends.
#[derive(Debug)]
pub struct Object(pub Global<JObject<'static>>);

/// Succeeds only if `value` is an instance of `class`.
fn require(env: &mut Env, value: &JObject, class: &JdkClass) -> Result<()> {
    if value.is_null() {
        return Err(Error::NullPtr("a value that is not read as an Option"));
    }
    let class = class.get(env)?;
    if env.is_instance_of(value, class)? {
        return Ok(());
    }
    // The JDK's own exception names both classes.
    let signature = jni_sig!("(Ljava/lang/Object;)Ljava/lang/Object;");
    env.call_method(class, jni_str!("cast"), signature, &[value.into()])?;
    Err(Error::WrongObjectType)
}

impl IntoJava for () {
    fn into_java<'local>(self, _: &mut Env<'local>) -> Result<JObject<'local>> {
        Ok(JObject::null())
    }
}

impl FromJava for () {
    fn from_java(_: &mut Env, _: &JObject) -> Result<Self> {
        Ok(())
    }
}

impl<T: IntoJava> IntoJava for Option<T> {
    fn into_java<'local>(self, env: &mut Env<'local>) -> Result<JObject<'local>> {
        self.map_or(Ok(JObject::null()), |value| value.into_java(env))
    }
}

impl<T: FromJava> FromJava for Option<T> {
    fn from_java(env: &mut Env, value: &JObject) -> Result<Self> {
        let present = (!value.is_null()).then(|| T::from_java(env, value));
        present.transpose()
    }
}

impl IntoJava for Object {
    fn into_java<'local>(self, env: &mut Env<'local>) -> Result<JObject<'local>> {
        env.new_local_ref(self.0.as_obj())
    }
}

impl FromJava for Object {
    fn from_java(env: &mut Env, value: &JObject) -> Result<Self> {
        env.new_global_ref(value).map(Self)
    }
}

impl IntoJava for String {
    fn into_java<'local>(self, env: &mut Env<'local>) -> Result<JObject<'local>> {
        Ok(JString::from_str(env, self)?.into())
    }
}

impl FromJava for String {
    fn from_java(env: &mut Env, value: &JObject) -> Result<Self> {
        require(env, value, &jdk::STRING)?;
        let (env, string) = (env.get_raw(), value.as_raw());
        // Read as UTF-16, because `jni` garbles more of a string than its unpaired surrogate.
        // SAFETY: `require` found a `String` and no pending exception, and the buffer fits it.
        let units = unsafe {
            let length = ((**env).v1_2.GetStringLength)(env, string);
            let mut units = vec![0; length as usize];
            ((**env).v1_2.GetStringRegion)(env, string, 0, length, units.as_mut_ptr());
            units
        };
        Ok(Self::from_utf16_lossy(&units))
    }
}

impl IntoJava for Vec<u8> {
    fn into_java<'local>(self, env: &mut Env<'local>) -> Result<JObject<'local>> {
        Ok(env.byte_array_from_slice(&self)?.into())
    }
}

impl FromJava for Vec<u8> {
    fn from_java(env: &mut Env, value: &JObject) -> Result<Self> {
        require(env, value, &jdk::BYTES)?;
        // SAFETY: `require` has checked the class.
        env.convert_byte_array(&*unsafe { env.as_cast_unchecked::<JByteArray>(value) })
    }
}

macro_rules! boxed {
    ($rust:ty, $class:ident, $value_of:literal, $getter:literal, $getter_type:literal) => {
        impl IntoJava for $rust {
            fn into_java<'local>(self, env: &mut Env<'local>) -> Result<JObject<'local>> {
                let (class, name) = (jdk::$class.get(env)?, jni_str!("valueOf"));
                let boxed =
                    env.call_static_method(class, name, jni_sig!($value_of), &[self.into()]);
                boxed?.l()
            }
        }

        impl FromJava for $rust {
            fn from_java(env: &mut Env, value: &JObject) -> Result<Self> {
                require(env, value, &jdk::$class)?;
                let plain = env.call_method(value, jni_str!($getter), jni_sig!($getter_type), &[]);
                plain?.try_into()
            }
        }
    };
}

boxed!(
    bool,
    BOOLEAN,
    "(Z)Ljava/lang/Boolean;",
    "booleanValue",
    "()Z"
);
boxed!(i32, INTEGER, "(I)Ljava/lang/Integer;", "intValue", "()I");
boxed!(i64, LONG, "(J)Ljava/lang/Long;", "longValue", "()J");
boxed!(f64, DOUBLE, "(D)Ljava/lang/Double;", "doubleValue", "()D");
