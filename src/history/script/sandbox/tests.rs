//! The sandbox against Rhai as it comes, and against scripts that try to get out of it. Work is
//! counted, never timed.

use rhai::{Dynamic, Engine, OptimizationLevel, Scope};

use super::budget::{Halt, Limit};
use super::{Failure, confine, engine, instrument};
use crate::cancel::Cancel;

/// A small share of the real limit, which keeps the tests short.
const WORK: u64 = 3_000_000;

fn plain_rhai() -> Engine {
    let mut engine = Engine::new();
    engine.set_optimization_level(OptimizationLevel::None).set_max_expr_depths(64, 64);
    engine.set_max_call_levels(12).on_print(|_| {}).on_debug(|_, _, _| {});
    engine
}

/// The script's value or its error as text, and the work done.
fn run_with(max_work: u64, cancel: &Cancel, code: &str) -> (Result<String, Halt>, u64) {
    let script = instrument(&plain_rhai().compile(code).unwrap(), &Scope::new());
    let (engine, mut value) = (engine(), String::new());
    let (outcome, work) = confine(max_work, cancel, || {
        engine.eval_ast::<Dynamic>(&script).inspect(|result| value = format!("{result:?}"))
    });
    match outcome {
        Ok(()) => (Ok(value), work),
        Err(Failure::Error(error)) => (Ok(error.to_string()), work),
        Err(Failure::Halted(halt)) => (Err(halt), work),
    }
}

fn run(code: &str) -> Result<String, Halt> {
    run_with(WORK, &Cancel::default(), code).0
}

#[test]
fn ordinary_scripts_give_what_they_do_in_plain_rhai() {
    let plain = plain_rhai();
    for code in include_str!("ordinary.txt").lines().filter(|line| !line.starts_with("//")) {
        let expected = match plain.eval::<Dynamic>(code) {
            Ok(value) => format!("{value:?}"),
            Err(error) if code.starts_with("/* fails */") => error.unwrap_inner().to_string(),
            Err(error) => panic!("{code}: {error}"),
        };
        assert_eq!(run(code), Ok(expected), "{code}");
    }
}

#[test]
fn what_is_not_on_the_list_does_not_exist() {
    for code in ["sleep(100)", "sleep(0.5)", "get_fn_metadata_list()", r#"Fn("sleep").call(9)"#] {
        assert!(run(code).unwrap().starts_with("Function not found"), "{code}");
    }
    let as_script = run(r#"parse_json("{\"a\": blob(1000000000000)}")"#);
    assert!(as_script.unwrap().contains("no JSON"));
}

/// A text, a list and a map that are large but allowed.
const LARGE: &str = r#"
    let text = ""; text.pad(190000, 'a');
    let list = []; list.pad(20000, 1);
    let map = #{ text: text, list: list };
"#;

#[test]
fn no_function_makes_more_than_a_value_may_hold() {
    for code in [
        r#"text.replace("a", text)"#,
        r#"text.replace('a', "bb")"#,
        r#"text.replace("", text)"#,
        r#"Fn("replace").call(text, "a", text)"#,
        r#"text.pad(1 << 60, "ab")"#,
        "list.pad(1 << 60, 0)",
        "blob(1 << 60)",
        "let bytes = blob(); bytes.pad(1 << 60, 0)",
        "loop { text += text; }",
        "loop { text = `${text}${text}`; }",
        "loop { text.append(text); }",
        "loop { list += list; }",
        "loop { map.list += map.list; }",
        "loop { list.splice(0, 0, list); }",
        "loop { text = text.to_debug() + text; }",
        "[text, text].to_string()",
    ] {
        assert_eq!(run(&format!("{LARGE} {code}")), Err(Halt::Limit(Limit::Items)), "{code}");
    }
}

#[test]
fn no_script_holds_more_data_than_its_limit() {
    for code in [
        "[].pad(200000, list)",
        "let all = []; loop { all.push(text + 1); }",
        "let all = []; loop { all += [text]; }",
        "let all = []; loop { let own = text + 1; all.push(|| own); }",
        "let all = []; loop { let own; all.push(|| own); own = text + 1; }",
        "let keys = #{}; for i in 0..100000 { keys[text + i] = 1; }",
        "let keys = #{}; for i in 0..100000 { keys.set(text + i, 1); }",
        "for i in 0..list.len() { list[i] = text + i; }",
        "list.map(|| text + 1)",
        "list.for_each(|| this = text + 1)",
        "let all = [text]; loop { all = [all, all]; }",
        r#"let f = Fn("len").curry(text); loop { f = f.curry(f, f); }"#,
        "fn add(text) { this.push(text + 1); } let all = []; loop { all.add(text); }",
        "fn add() { all.push(text + 1); } let all = []; loop { add!(); }",
        "fn own(text) { let all = []; all.push(text); || all } list.map(|| own(text))",
    ] {
        let (outcome, _) = run_with(10 * WORK, &Cancel::default(), &format!("{LARGE} {code}"));
        assert_eq!(outcome, Err(Halt::Limit(Limit::Data)), "{code}");
    }
}

/// Each of these would be a few operations if only those were counted.
#[test]
fn work_on_large_values_is_counted_by_their_size() {
    let work = |code: &str| {
        let setup = format!("{LARGE} const FIXED = list; let held = list; let f = || held;");
        let (outcome, work) =
            run_with(10 * WORK, &Cancel::default(), &format!("{setup} {code} ()"));
        assert_eq!(outcome, Ok("()".into()), "{code}");
        work
    };
    let nothing = work("");
    for code in [
        "let copy = list;",
        "let copy = map.list;",
        "list == 1;",
        "text == text;",
        "text[189999];",
        "map.text[189999];",
        "text[0] = 'b';",
        "map.text[0] = 'b';",
        "text[0].make_upper();",
        "text -= 'b';",
        "text.len;",
        "text.contains('b');",
        "text.sub_string(5, 1);",
        "for letter in text.chars() { break; }",
        "text.split('b');",
        "print(text);",
        "len(FIXED);",
        "len(held);",
        "fn size(x) { len(x) } call(size, held);",
        "try { list * 2; } catch {}",
        "try { 2 - list; } catch {}",
        "list.shift();",
        "list.insert(0, 1);",
        "list.reverse();",
        "list.sort();",
        "fn ignore(x) {} ignore(list);",
        "[1].contains(list);",
        "switch list { 1 => 1 };",
        "try { sin(list); } catch {}",
        "try { parse_int(text); } catch {}",
    ] {
        assert!(work(code) > nothing + 150, "{code}");
    }
}

#[test]
fn a_list_that_the_script_is_given_is_counted_like_its_own() {
    let mut given = Scope::new();
    given.push("points", vec![Dynamic::ZERO; 20_000]);
    let script = instrument(&plain_rhai().compile("let copy = points;").unwrap(), &given);
    let run = || engine().eval_ast_with_scope(&mut given, &script);
    let (outcome, work) = confine(WORK, &Cancel::default(), run);
    assert!(outcome.is_ok() && work > 20_000 * 16 / 128);
}

#[test]
fn copies_that_functions_make_for_each_item_are_counted() {
    for code in [
        "let all = []; all.pad(5000, 1); all.contains([text])",
        "let all = []; all.pad(5000, 1); all.some(Fn(\"no\").curry([text])); fn no(a, b) { false }",
        "let all = [[text]]; all.pad(5000, 1); all.dedup(|a, b| true)",
        "let all = [[text]]; all.pad(5000, 1); all.dedup(|a, b| { throw 1; }); loop {}",
        "list.sort(|a, b| { loop {} })",
        "list.dedup(|a, b| { loop {} })",
        "loop { try { list.sort(|a, b| { loop {} }); } catch {} }",
        "for x in range(0.0, 1e300, 1e-300) {}",
    ] {
        assert_eq!(run(&format!("{LARGE} {code}")), Err(Halt::Limit(Limit::Work)), "{code}");
    }
}

#[test]
fn building_and_using_a_large_value_is_linear() {
    for code in [
        "let all = []; for i in 0..N { all.push(i); }",
        "let all = []; for i in 0..N { push(all, [i]); all[i][0] += all.len(); }",
        "let all = []; for i in 0..N { all += i; } while !all.is_empty() { all.pop(); }",
        "let all = #{}; for i in 0..N { all[`k${i}`] = i; `k${i}` in all; }",
        "let all = #{ items: [] }; for i in 0..N { all.items.push(i); }",
        "let all = \"\"; for i in 0..N { all += \"x\"; }",
        "let all = []; all.pad(N, 1); all.retain(|| false);",
        "let all = []; all.pad(N, 1); all.map(|it, at| at).filter(|it| it > 5).reduce(|a, b| b);",
    ] {
        let work = |count: &str| {
            let (outcome, work) = run_with(WORK, &Cancel::default(), &code.replace('N', count));
            assert!(outcome.is_ok_and(|value| !value.contains("line")), "{code}");
            work
        };
        assert!(work("10000") < 11 * work("1000"), "{code}");
    }
}

#[test]
fn data_that_is_gone_is_given_back() {
    for code in [
        "for i in 0..2000 { let copy = text; }",
        "for i in 0..2000 { let copy = text; continue; }",
        "let copy; for i in 0..2000 { copy = text; }",
        "let i = 0; while text != \"\" && i < 2000 { i += 1; }",
        "for i in 0..2000 { let copy = text; [1].map(|| copy.is_empty()); }",
        "fn keep(text) { let all = []; all.push(text); return 1; } for i in 0..2000 { keep(text); }",
    ] {
        let (outcome, _) = run_with(10 * WORK, &Cancel::default(), &format!("{LARGE} {code}"));
        assert_eq!(outcome, Ok("()".into()), "{code}");
    }
}

#[test]
fn values_cannot_be_nested_without_end() {
    for code in [
        "let a = []; loop { a = [a]; }",
        "let a = []; loop { a = [take(a)]; }",
        "let a = []; loop { let b = [0]; b[0] = take(a); a = take(b); }",
        "let a = #{}; loop { a = #{ next: a }; }",
        "let a = [[]]; loop { a.push([a.pop()]); }",
        r#"let f = Fn("len"); loop { f = Fn("len").curry(take(f)); }"#,
        "let a = []; a.pad(100000, 0); a.reduce(|inner, item| [inner])",
    ] {
        let (outcome, _) = run_with(10 * WORK, &Cancel::default(), code);
        assert_eq!(outcome, Err(Halt::Limit(Limit::Depth)), "{code}");
    }
}

#[test]
fn closures_that_hold_each_other_are_never_followed() {
    let chain = "let f = || 1; for i in 0..20000 { let g = f; f = || g; }";
    let constants = "let f = || 1; for i in 0..20000 { const G = f; f = || G; }";
    let ring = "let f; f = || f;";
    for closures in [chain, constants, ring] {
        for (code, expected) in [
            ("switch f { 1 => 1, _ => 2 }", "2"),
            ("switch [f] { [1] => 1, _ => 2 }", "2"),
            ("`${[f]}`.starts_with(\"[Fn\")", "true"),
            ("#{ f: f }.to_json()", "cannot be written as JSON"),
            ("throw [f]", "throws a closure"),
            ("if true { f } else { 0 }; [f].len()", "1"),
        ] {
            let outcome = run(&format!("{closures} {code}")).unwrap();
            assert!(outcome.contains(expected) && outcome.len() < 500, "{closures} {code}");
        }
    }
}

/// Rhai sleeps before it gives up on a variable that is in use, and no work is counted meanwhile.
#[test]
fn a_script_cannot_go_on_after_waiting_for_a_variable() {
    for code in [
        "let x = 1; let f = |y| this + x; loop { try { x.call(f, 1); } catch {} }",
        "let a = [2, 1]; loop { try { a.sort(|x, y| a.len()); } catch {} }",
        "let a = [2, 1]; loop { try { a.dedup(|x, y| a == []); } catch {} }",
    ] {
        let outcome = run(code);
        assert!(matches!(outcome, Err(Halt::VariableInUse | Halt::EngineFailed)), "{outcome:?}");
    }
}

#[test]
fn a_cancelled_script_stops_even_inside_try() {
    let cancel = Cancel::default();
    let mut engine = engine();
    let button = cancel.clone();
    engine.register_fn("press_cancel", move || button.ask());
    let code = "loop { try { [1, 2].sort(|a, b| { press_cancel(); loop {} }); } catch {} }";
    let script = instrument(&plain_rhai().compile(code).unwrap(), &Scope::new());
    let (outcome, work) = confine(WORK, &cancel, || engine.eval_ast(&script));
    assert!(matches!(outcome, Err(Failure::Halted(Halt::Cancelled))) && work < 5000);
}
