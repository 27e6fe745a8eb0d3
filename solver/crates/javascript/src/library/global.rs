//! The global functions, and `Boolean`.

use terms::functions::Conversion;

use super::{BOOLEAN_PROTOTYPE, Builtin, Call, Table, constructor, method};
use crate::run::{Flow, Run, decimal_prefix};
use crate::value::Value;

pub(super) const FUNCTIONS: Table = Table {
    builtins: &[
        method("decodeURIComponent", 1, |run, call| {
            convert(run, call, Conversion::DecodeUriComponent)
        }),
        method("encodeURI", 1, |run, call| convert(run, call, Conversion::EncodeUri)),
        method("encodeURIComponent", 1, |run, call| {
            convert(run, call, Conversion::EncodeUriComponent)
        }),
        method("isFinite", 1, |run, call| {
            run.number(&call.at(0)).map(|it| run.is_number(&it, true, f64::is_finite))
        }),
        method("isNaN", 1, |run, call| {
            run.number(&call.at(0)).map(|it| run.is_number(&it, false, f64::is_nan))
        }),
        method("parseFloat", 1, |run, call| {
            let word = run.constant_text(&call.at(0), "`parseFloat` of a string")?;
            Ok(run.double(decimal_prefix(&word).0))
        }),
        method("parseInt", 2, |run, call| run.parse_int(&call.at(0), &call.at(1))),
    ],
    unmodelled: "AggregateError ArrayBuffer BigInt BigInt64Array BigUint64Array DataView Date decodeURI escape eval \
        FinalizationRegistry Float16Array Float32Array Float64Array Int8Array Int16Array Int32Array Iterator Promise \
        Proxy SharedArrayBuffer Uint8Array Uint8ClampedArray Uint16Array Uint32Array unescape WeakRef",
};

fn convert(run: &mut Run<'_>, call: &Call<'_>, conversion: Conversion) -> Flow {
    let text = run.text(&call.at(0))?;
    run.convert(conversion, text)
}

pub(super) const BOOLEAN: Builtin = constructor("Boolean", 1, |run, call| {
    let truth = run.truthy(&call.at(0))?;
    run.boxed_if_new(call, Value::Bool(truth))
})
.resolving(0);

pub(super) const OF_BOOLEANS: Table = Table {
    builtins: &[
        method("toString", 0, |run, call| {
            let truth = run.unboxed(&call.this, BOOLEAN_PROTOTYPE)?;
            run.text(&truth).map(Value::String)
        }),
        method("valueOf", 0, |run, call| run.unboxed(&call.this, BOOLEAN_PROTOTYPE)),
    ],
    unmodelled: "",
};
