//! The list of Rhai's functions that scripts may use. What is not here does not exist for them.

use std::any::TypeId;
use std::sync::Arc;

use rhai::packages::{
    ArithmeticPackage, BasicFnPackage, BasicIteratorPackage, BasicMathPackage, BitFieldPackage,
    LogicPackage,
};
use rhai::{
    Array, Blob, Dynamic, Engine, FuncRegistration, ImmutableString, Module, NativeCallContext,
    RhaiFunc,
};

use super::costs::{self, Cost};
use super::standard::{self, Overload, package};
use super::weight::count_as_made;
use super::{Answer, callbacks};

/// The functions on lists, maps, texts and blobs, by what they cost beyond their other arguments
/// and their result.
#[rustfmt::skip]
const FUNCTIONS: &[(Cost, &[&str])] = &[
    (Cost::Nothing, &[
        "is_empty", "get$is_empty", "bytes", "get$bytes", "clear", "take", "exit",
        "tag", "get$tag", "set_tag", "set$tag",
    ]),
    (Cost::Count, &["len", "get$len", "starts_with", "ends_with"]),
    // Those that call a function pay for each item through that call.
    (Cost::Access, &[
        "get", "pop", "truncate", "extract", "keys", "values", "for_each", "map", "filter", "find",
        "find_map", "some", "all", "reduce", "reduce_rev", "zip", "==", "!=",
    ]),
    (Cost::Search, &["contains", "index_of"]),
    (Cost::Add, &["push", "append", "+=", "set", "mixin", "fill_with"]),
    (Cost::Insert, &["insert", "splice"]),
    (Cost::Shift, &["shift", "remove", "chop", "drain", "retain", "split"]),
    (Cost::Rewrite, &[
        "+", "reverse", "dedup", "min", "max", "trim", "crop", "sub_string", "split_rev",
        "to_upper", "to_lower", "make_upper", "make_lower", "to_chars", "to_blob", "to_array",
        "as_string", "to_string", "to_debug", "print", "debug", "to_int", "to_hex", "to_octal",
        "to_binary", "parse_int", "parse_float",
        "parse_le_int", "parse_be_int", "parse_le_float", "parse_be_float",
        "write_le", "write_be", "write_ascii", "write_utf8",
    ]),
    (Cost::Sort, &["sort", "sort_by", "sort_desc", "order", "order_by", "order_desc"]),
    (Cost::Pad, &["pad"]),
    (Cost::Blob, &["blob"]),
    (Cost::Replace, &["replace"]),
    (Cost::Json, &["to_json"]),
];

pub(super) fn register(engine: &mut Engine) {
    // These work on numbers. Their few functions on texts are overridden below.
    let mut module = package::<ArithmeticPackage>();
    module.combine(package::<LogicPackage>());
    module.combine(package::<BasicMathPackage>());
    module.combine(package::<BitFieldPackage>());
    module.combine(package::<BasicIteratorPackage>());
    module.combine(package::<BasicFnPackage>());

    for overload in standard::overloads(|name| cost_of(name).is_some()) {
        let cost = cost_of(&overload.name).expect("only listed functions are asked for");
        add(&mut module, &overload.name, &overload, cost);
        // What Rhai's `chars` gives cannot be weighed. A loop goes through a text just as well.
        if overload.name == "sub_string" {
            add(&mut module, "chars", &overload, cost);
        }
    }
    module.set_iterable::<Array>();
    module.set_iter(TypeId::of::<Blob>(), |blob| {
        Box::new(blob.cast::<Blob>().into_iter().map(|byte| i64::from(byte).into()))
    });
    module.set_iter(TypeId::of::<ImmutableString>(), |text| {
        let characters: Vec<_> = text.cast::<ImmutableString>().chars().collect();
        Box::new(characters.into_iter().map(Dynamic::from))
    });
    engine.register_global_module(module.into());

    let whole_text = |text: &mut ImmutableString| made(text.clone().into());
    engine.register_fn("chars", move |mut text: ImmutableString| whole_text(&mut text));
    engine.register_get("chars", whole_text);
    engine.register_fn("parse_json", parse_json);
    callbacks::register(engine);
}

fn cost_of(name: &str) -> Option<Cost> {
    FUNCTIONS.iter().find(|(_, names)| names.contains(&name)).map(|&(cost, _)| cost)
}

fn made(value: Dynamic) -> Dynamic {
    count_as_made(&value);
    value
}

fn add(module: &mut Module, name: &str, overload: &Overload, cost: Cost) {
    let Overload { parameters, function, .. } = overload;
    let is_number = |it: &TypeId| [TypeId::of::<i64>(), TypeId::of::<f64>()].contains(it);
    let is_arithmetic = matches!(name, "+" | "==" | "!=" | "min" | "max" | "to_int");
    let function = match is_arithmetic && parameters.iter().all(is_number) {
        true => function.clone(),
        false => metered(function.clone(), cost),
    };
    FuncRegistration::new(name).set_into_module_raw(module, parameters, function);
}

/// The same function, which charges before it runs and for what it has made.
fn metered(function: RhaiFunc, cost: Cost) -> RhaiFunc {
    let (is_method, is_pure) = (function.is_method(), function.is_pure());
    let call = move |context: Option<NativeCallContext>, arguments: &mut [&mut Dynamic]| {
        costs::charge_for_call(cost, is_method, arguments, |arguments| {
            callbacks::meter_comparer(&context, arguments);
            match (function.get_plugin_fn(), function.get_native_fn()) {
                (Some(plugin), _) => plugin.call(context, arguments),
                (None, Some(native)) => native(context, arguments),
                (None, None) => unreachable!("Rhai's own functions are native"),
            }
        })
    };
    let (func, has_context, is_volatile) = (Arc::new(call), true, true);
    match is_method {
        true => RhaiFunc::Method { func, has_context, is_pure, is_volatile },
        false => RhaiFunc::Pure { func, has_context, is_pure, is_volatile },
    }
}

/// Rhai's own would run the text as a script, without probes.
fn parse_json(text: &str) -> Answer<Dynamic> {
    fn value(json: serde_json::Value) -> Dynamic {
        use serde_json::Value;
        match json {
            Value::Null => Dynamic::UNIT,
            Value::Bool(truth) => truth.into(),
            Value::Number(number) => match number.as_i64() {
                Some(whole) => whole.into(),
                None => number.as_f64().unwrap_or(f64::NAN).into(),
            },
            Value::String(text) => text.into(),
            Value::Array(items) => Dynamic::from_array(items.into_iter().map(value).collect()),
            Value::Object(entries) => {
                let entries = entries.into_iter().map(|(key, item)| (key.into(), value(item)));
                Dynamic::from_map(entries.collect())
            }
        }
    }
    super::budget::spend(text.len() as u64);
    let json = serde_json::from_str(text).map_err(|error| format!("this is no JSON: {error}"))?;
    Ok(made(value(json)))
}
