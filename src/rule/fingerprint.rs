//! Short digests that go into saved names, and so must never change: 32-bit FNV-1a.

pub(crate) fn fingerprint(text: &str) -> String {
    let mix = |hash: u32, byte| (hash ^ u32::from(byte)).wrapping_mul(0x0100_0193);
    format!("{:08x}", text.bytes().fold(0x811c_9dc5, mix))
}

#[test]
fn fingerprints_are_those_of_the_published_test_vectors() {
    assert_eq!([fingerprint(""), fingerprint("foobar")], ["811c9dc5", "bf9cf968"]);
}
