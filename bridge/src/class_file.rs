//! The class file of the bridge's one Java class, assembled here so that building the crate needs
//! no JDK and a user's bundle needs no class of ours. In Java it reads:
//!
//! ```java
//! final class Callback implements Runnable {
//!     private volatile Object owner;
//!     private Object promise;
//!     private long id;
//!
//!     public void run() {
//!         Object held = owner;
//!         if (held != null) wake(held, id);
//!     }
//!
//!     private static native void wake(Object owner, long id);
//! }
//! ```
//!
//! The layout and the numbers are those of the JVM specification, chapters 4 and 6.

use jni::jni_str;
use jni::strings::JNIStr;

pub const OWNER: &JNIStr = jni_str!("owner");
pub const PROMISE: &JNIStr = jni_str!("promise");
pub const ID: &JNIStr = jni_str!("id");
pub const WAKE: &JNIStr = jni_str!("wake");
pub const WAKE_TYPE: &JNIStr = jni_str!("(Ljava/lang/Object;J)V");

const JAVA_8: u16 = 52;

const PUBLIC: u16 = 0x0001;
const PRIVATE: u16 = 0x0002;
const STATIC: u16 = 0x0008;
const FINAL: u16 = 0x0010;
const SUPER: u16 = 0x0020;
const VOLATILE: u16 = 0x0040;
const NATIVE: u16 = 0x0100;

const UTF8: u8 = 1;
const CLASS: u8 = 7;
const FIELD: u8 = 9;
const METHOD: u8 = 10;
const NAME_AND_TYPE: u8 = 12;

const ALOAD_0: u8 = 0x2a;
const ALOAD_1: u8 = 0x2b;
const ASTORE_1: u8 = 0x4c;
const RETURN: u8 = 0xb1;
const GETFIELD: u8 = 0xb4;
const INVOKESTATIC: u8 = 0xb8;
const IFNULL: u8 = 0xc6;

/// The bytes of the class. It has no constructor: instances come from `AllocObject`.
pub fn assemble() -> Vec<u8> {
    let mut pool = Pool::default();
    let this = pool.class(b"ironvow/bridge/Callback");
    let object = pool.class(b"java/lang/Object");
    let runnable = pool.class(b"java/lang/Runnable");
    let owner = pool.member(OWNER.to_bytes(), b"Ljava/lang/Object;");
    let promise = pool.member(PROMISE.to_bytes(), b"Ljava/lang/Object;");
    let id = pool.member(ID.to_bytes(), b"J");
    let run = pool.member(b"run", b"()V");
    let wake = pool.member(WAKE.to_bytes(), WAKE_TYPE.to_bytes());

    let call = [
        &[ALOAD_1, ALOAD_0][..],
        &tagged(GETFIELD, &[pool.reference(FIELD, this, id)]),
        &tagged(INVOKESTATIC, &[pool.reference(METHOD, this, wake)]),
    ]
    .concat();
    let instructions = [
        &[ALOAD_0][..],
        &tagged(GETFIELD, &[pool.reference(FIELD, this, owner)]),
        &[ASTORE_1, ALOAD_1],
        &tagged(IFNULL, &[3 + call.len() as u16]),
        &call,
        &[RETURN],
    ]
    .concat();
    // One `same_frame` at the branch's target; such a frame is written as its offset.
    let frames = [0, 1, instructions.len() as u8 - 1];
    let code = [
        words(&[3, 2]), // stack slots, locals
        sized(&instructions),
        words(&[0, 1, pool.text(b"StackMapTable")]), // no handlers, one attribute
        sized(&frames),
    ]
    .concat();

    let body = [
        words(&[FINAL | SUPER, this, object, 1, runnable]),
        words(&[3]), // fields
        owner.declared(PRIVATE | VOLATILE, 0),
        promise.declared(PRIVATE, 0),
        id.declared(PRIVATE, 0),
        words(&[2]), // methods
        wake.declared(PRIVATE | STATIC | NATIVE, 0),
        run.declared(PUBLIC, 1),
        words(&[pool.text(b"Code")]),
        sized(&code),
        words(&[0]), // attributes of the class
    ];
    let header = words(&[0xCAFE, 0xBABE, 0, JAVA_8, pool.entries + 1]);
    [header, pool.bytes, body.concat()].concat()
}

/// The constant pool. Each method adds entries and returns their indexes, which start at 1.
#[derive(Default)]
struct Pool {
    bytes: Vec<u8>,
    entries: u16,
}

impl Pool {
    fn add(&mut self, tag: u8, operands: &[u16]) -> u16 {
        self.bytes.extend(tagged(tag, operands));
        self.entries += 1;
        self.entries
    }

    fn text(&mut self, text: &[u8]) -> u16 {
        let index = self.add(UTF8, &[text.len() as u16]);
        self.bytes.extend(text);
        index
    }

    fn class(&mut self, name: &[u8]) -> u16 {
        let name = self.text(name);
        self.add(CLASS, &[name])
    }

    fn member(&mut self, name: &[u8], descriptor: &[u8]) -> Member {
        Member {
            name: self.text(name),
            descriptor: self.text(descriptor),
        }
    }

    fn reference(&mut self, tag: u8, class: u16, member: Member) -> u16 {
        let name_and_type = self.add(NAME_AND_TYPE, &[member.name, member.descriptor]);
        self.add(tag, &[class, name_and_type])
    }
}

#[derive(Clone, Copy)]
struct Member {
    name: u16,
    descriptor: u16,
}

impl Member {
    fn declared(self, flags: u16, attributes: u16) -> Vec<u8> {
        words(&[flags, self.name, self.descriptor, attributes])
    }
}

fn words(values: &[u16]) -> Vec<u8> {
    values.iter().flat_map(|word| word.to_be_bytes()).collect()
}

fn tagged(tag: u8, operands: &[u16]) -> Vec<u8> {
    [vec![tag], words(operands)].concat()
}

fn sized(bytes: &[u8]) -> Vec<u8> {
    [&(bytes.len() as u32).to_be_bytes(), bytes].concat()
}
