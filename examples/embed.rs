//! A Rust program that leaves its pricing rules to a script: `cargo run --release --example embed`.

use std::time::{Duration, Instant};
use std::{io, thread};

use fourge::{Engine, Error, ErrorKind, Language};

const RULES: &str = r#"
use discount from "discounts"

fun total(prices: [float], country: string): float {
    net := 0.0
    for price in prices => net += price
    return net * (1.0 - discount(len(prices))) * (1.0 + tax_rate(country))
}

fun shipping(grams: int): int -> 300 + div(grams, 500) * 120

fun audit() {
    while true {}
}
"#;

const DISCOUNTS: &str = "export fun discount(items: int): float -> min(items, 10) as float / 100.0";

fn main() -> Result<(), Error> {
    let mut engine = Engine::builder()
        .memory_limit(16 << 20)
        .module_loader(|path| match path.to_str() {
            Some("discounts.nu") => Ok(DISCOUNTS.into()),
            _ => Err(io::ErrorKind::NotFound.into()),
        })
        .build()?;
    engine.register("tax_rate", |country: String| match &*country {
        "CH" => Ok(0.081),
        "DE" => Ok(0.19),
        _ => Err(format!("we do not sell to {country}")),
    });
    engine.load(Language::Nuua, "rules.nu", RULES)?;

    // The types are checked here, once.
    let total = engine.function::<(Vec<f64>, String), f64>("total")?;
    println!("total: {:.2}", total.call(&mut engine, (vec![12.5, 30.0], "DE".into()))?);

    // An error is a value, and the engine goes on.
    if let Err(error) = total.call(&mut engine, (vec![1.0], "Mars".into())) {
        println!("refused: {error}");
    }

    // A function that is called often becomes machine code.
    let shipping = engine.function::<(i64,), i64>("shipping")?;
    for calls in [100, 10_000_000] {
        let start = Instant::now();
        let cents = (0..calls).try_fold(0, |sum, grams| Ok(sum + shipping.call(&mut engine, (grams % 5000,))?))?;
        println!("{calls} parcels: {cents} cents, {:?} a call", start.elapsed() / calls as u32);
    }

    // Any thread can stop a script.
    let (audit, interrupter) = (engine.function::<(), ()>("audit")?, engine.interrupter());
    thread::spawn(move || {
        loop {
            thread::sleep(Duration::from_millis(100));
            interrupter.interrupt();
        }
    });
    match audit.call(&mut engine, ()) {
        Err(error) if error.kind() == ErrorKind::Interrupted => println!("stopped: {error}"),
        outcome => outcome?,
    }
    Ok(())
}
