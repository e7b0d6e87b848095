//! Takes single functions out of Rhai's standard library, which offers them only in packages.

use std::any::TypeId;
use std::ops::{Range, RangeInclusive};

use rhai::packages::{Package, StandardPackage};
use rhai::{
    Array, Blob, Caches, Dynamic, Engine, EvalContext, FnPtr, FuncInfo, ImmutableString, Map,
    Module, RhaiFunc, Scope,
};

pub(super) struct Overload {
    pub name: String,
    pub parameters: Vec<TypeId>,
    pub function: RhaiFunc,
}

/// A package with its functions in a table. Rhai would search through them at each call.
pub(super) fn package<P: Package>() -> Module {
    let mut module = Module::new();
    P::init(&mut module);
    module.register_lazy_functions();
    module
}

/// The overloads of the wanted functions, for the types that scripts have.
pub(super) fn overloads(is_wanted: impl Fn(&str) -> bool) -> Vec<Overload> {
    let mut engine = Engine::new_raw();
    engine.register_global_module(package::<StandardPackage>().into());
    let signature = |FuncInfo { metadata, .. }: FuncInfo| {
        let name = metadata.name.as_str();
        is_wanted(name).then(|| (name.to_owned(), metadata.param_types.to_vec()))
    };
    let overload = |(name, parameters): (String, Vec<TypeId>)| {
        let function = resolve(&engine, &name, &parameters)?;
        Some(Overload { name, parameters, function })
    };
    engine.collect_fn_metadata(None, signature, true).into_iter().filter_map(overload).collect()
}

/// The one place where Rhai shows a function is the cache of a caller, from its second call on.
fn resolve(engine: &Engine, name: &str, parameters: &[TypeId]) -> Option<RhaiFunc> {
    let arguments = parameters.iter().copied().map(empty_value).collect::<Option<Vec<_>>>()?;
    let (mut state, mut caches) = (engine.new_global_runtime_state(), Caches::new());
    for _ in 0..2 {
        let (mut scope, mut arguments) = (Scope::new(), arguments.clone());
        let mut context = EvalContext::new(engine, &mut state, &mut caches, &mut scope, None);
        _ = context.call_native_fn_raw(name, false, &mut arguments.iter_mut().collect::<Vec<_>>());
    }
    let mut cached = caches.fn_resolution_cache_mut().dict.values().flatten();
    cached.next().map(|entry| entry.func.clone())
}

fn empty_value(of_type: TypeId) -> Option<Dynamic> {
    /// No overload takes this, so it leads to the one that takes anything.
    #[derive(Clone)]
    struct Anything;

    if of_type == TypeId::of::<Dynamic>() {
        return Some(Dynamic::from(Anything));
    }
    let values = [
        Dynamic::UNIT,
        Dynamic::FALSE,
        Dynamic::from_int(0),
        Dynamic::from_float(0.0),
        Dynamic::from_char(' '),
        Dynamic::from(ImmutableString::new()),
        Dynamic::from_array(Array::new()),
        Dynamic::from_map(Map::new()),
        Dynamic::from_blob(Blob::new()),
        Dynamic::from(Range::<i64>::default()),
        Dynamic::from(RangeInclusive::<i64>::new(0, 0)),
        Dynamic::from(FnPtr::new("f").ok()?),
    ];
    values.into_iter().find(|value| value.type_id() == of_type)
}
