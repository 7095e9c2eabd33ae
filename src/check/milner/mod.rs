//! Rules.

pub fn check(
    _cx: &super::Context,
    _evidence: &crate::cert::milner::Evidence,
) -> crate::error::Result<()> {
    Err(crate::error::Error::input("this kind of claim is not built yet"))
}
