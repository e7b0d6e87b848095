//! Functions on lists that call a script's function, and that Rhai's own way could not be metered.

use std::panic::{AssertUnwindSafe, catch_unwind};

use rhai::{Array, Dynamic, Engine, FnPtr, FuncRegistration, NativeCallContext};

use super::budget::{self, Halt};
use super::weight::{count_as_made, weigh};
use super::{Answer, forgive};

/// The functions that copy two items for each comparison, and go on whatever comes of it.
const COMPARING: &[&str] = &["sort", "sort_by", "order", "order_by", "dedup"];

pub(super) fn register(engine: &mut Engine) {
    for (name, removes_if) in [("drain", true), ("retain", false)] {
        let function = move |context: NativeCallContext, list: &mut Array, test: FnPtr| {
            remove_where(&context, list, &test, removes_if)
        };
        FuncRegistration::new(name).with_purity(false).register_into_engine(engine, function);
    }
    // A function may also be given by its name.
    for name in ["sort", "dedup", "drain", "retain"] {
        let function = move |context: NativeCallContext, list: &mut Array, called: &str| {
            let mut lent = Dynamic::from_array(std::mem::take(list));
            let result = FnPtr::new(called).and_then(|called| {
                context.call_native_fn_raw(name, true, &mut [&mut lent, &mut called.into()])
            });
            *list = lent.cast();
            result
        };
        FuncRegistration::new(name).with_purity(false).register_into_engine(engine, function);
    }
}

/// Rhai's `drain` and `retain` remove one item at a time, which is quadratic.
fn remove_where(
    context: &NativeCallContext,
    list: &mut Array,
    test: &FnPtr,
    removes_if: bool,
) -> Answer<Dynamic> {
    let mut verdicts = Vec::new();
    for (index, item) in (0_i64..).zip(list.iter_mut()) {
        let (name, index) = (context.fn_name(), [index.into()]);
        let answer =
            test.call_raw_with_extra_args(name, context, Some(item), [], index, Some(0))?;
        verdicts.push(answer.as_bool().unwrap_or(false) == removes_if);
    }
    let mut verdicts = verdicts.into_iter();
    let removed = list.extract_if(.., |_| verdicts.next() == Some(true));
    let removed = Dynamic::from_array(removed.collect());
    count_as_made(&removed);
    Ok(removed)
}

/// If the call is one that compares, gives it a comparer that charges.
pub(super) fn meter_comparer(context: &Option<NativeCallContext>, arguments: &mut [&mut Dynamic]) {
    let [_, given] = arguments else { return };
    if !given.is_fnptr() || !context.as_ref().is_some_and(|it| COMPARING.contains(&it.fn_name())) {
        return;
    }
    let comparer = given.take().cast::<FnPtr>();
    let metered = move |context: NativeCallContext, pair: &mut [&mut Dynamic]| {
        let pair = [pair[0].take(), pair[1].take()];
        pair.iter().for_each(|item| _ = weigh(item));
        // `sort` would take a panic for an order that is not total, and let the script go on.
        let answer = catch_unwind(AssertUnwindSafe(|| comparer.call_raw(&context, None, pair)));
        let answer = answer.unwrap_or_else(|_| budget::halt(Halt::EngineFailed));
        answer.inspect_err(|error| forgive(error))
    };
    #[expect(deprecated, reason = "Rhai marks as deprecated what may still change")]
    let metered = FnPtr::from_fn("compare", metered).expect("the name is a valid one");
    **given = metered.into();
}
