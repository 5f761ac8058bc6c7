//! Newbie's functions get their types from the host, after the top level has run.

use fourge::ErrorKind;
use fourge::Language::Newbie;

use crate::{Output, assert_fails, call, in_every_tier};

#[test]
fn a_function_takes_the_types_that_it_is_fetched_with() {
    in_every_tier(|builder| {
        let mut engine = builder.build().unwrap();
        engine
            .load(
                Newbie,
                "a",
                "define add with params a, b\n    return a + b\ndefine nothing with no params\n    return",
            )
            .unwrap();
        assert_eq!(call::<_, i64>(&mut engine, "add", (1, 2)).unwrap(), 3);
        assert_eq!(call::<_, f64>(&mut engine, "add", (1, 2)).unwrap(), 3.0);
        assert_eq!(call::<_, i64>(&mut engine, "add", (1.5, 2.5)).unwrap(), 4);
        assert_eq!(call::<_, String>(&mut engine, "add", ("a".to_owned(), "b".to_owned())).unwrap(), "ab");
        assert_eq!(call::<_, Vec<f64>>(&mut engine, "add", (vec![1], vec![2.5])).unwrap(), [1.0, 2.5]);
        assert_fails(
            call::<_, i64>(&mut engine, "add", (1, 0.5)),
            ErrorKind::Runtime,
            "the result of `add`: expected int, found float",
        );
        assert_fails(call::<_, bool>(&mut engine, "add", (true, true)), ErrorKind::Lookup, "cannot call `add`");
        assert_fails(call::<_, String>(&mut engine, "add", (1, 2)), ErrorKind::Lookup, "cannot call `add`");
        assert_fails(call::<_, i64>(&mut engine, "nothing", ()), ErrorKind::Lookup, "cannot call `nothing`");
    });
}

#[test]
fn functions_share_the_top_levels_data() {
    const SCRIPT: &str = "
define class Node with params value, next
set total to 0
set names to []
set head to null
set seen to tree()
if total > 0
    set never to 1.5

define spend with params name, amount
    set total to total + amount
    push(names, name)
    set head to Node(amount, head)
    add(seen, amount)

define report with no params
    print [total, never, length(names), head's value]
    print seen

define all_names with no params
    return names
";
    in_every_tier(|builder| {
        let output = Output::default();
        let mut engine = builder.output(output.clone()).build().unwrap();
        engine.load(Newbie, "a", SCRIPT).unwrap();
        let report = engine.function::<(), ()>("report").unwrap();
        call::<_, ()>(&mut engine, "spend", ("tea".to_owned(), 3)).unwrap();
        call::<_, ()>(&mut engine, "spend", ("cake".to_owned(), 2.5)).unwrap();
        report.call(&mut engine, ()).unwrap();
        assert_eq!(output.take(), "[5.500000, 0, 2, 2.500000]\n[2.500000, 3]\n");
        assert_eq!(call::<_, Vec<String>>(&mut engine, "all_names", ()).unwrap(), ["tea", "cake"]);
        assert_fails(engine.function::<(i64, i64), ()>("spend"), ErrorKind::Lookup, "cannot call `spend`");
    });
}

#[test]
fn a_list_of_nothing_in_particular_takes_no_lists() {
    in_every_tier(|builder| {
        let mut engine = builder.build().unwrap();
        engine.load(Newbie, "a", "set items to []\ndefine keep with params item\n    push(items, item)").unwrap();
        assert_fails(engine.function::<(Vec<i64>,), ()>("keep"), ErrorKind::Lookup, "what `items` holds");
        call::<_, ()>(&mut engine, "keep", (1,)).unwrap();
    });
}

#[test]
fn a_function_can_be_fetched_before_a_list_has_its_type() {
    const SCRIPT: &str = "
set items to []
define show with no params
    for each item in items
        print item
define keep with params item
    push(items, item)
";
    in_every_tier(|builder| {
        let output = Output::default();
        let mut engine = builder.output(output.clone()).build().unwrap();
        engine.load(Newbie, "a", SCRIPT).unwrap();
        let show = engine.function::<(), ()>("show").unwrap();
        (0..3).for_each(|_| show.call(&mut engine, ()).unwrap());
        call::<_, ()>(&mut engine, "keep", ("tea".to_owned(),)).unwrap();
        show.call(&mut engine, ()).unwrap();
        assert_eq!(output.take(), "tea\n");
    });
}
