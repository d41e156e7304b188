//! A number field gives a finite number, which is the plain reading wherever there is one.

#![no_main]

use volterra_explorer::Scenario;

libfuzzer_sys::fuzz_target!(|text: &str| {
    let encoded: String = text.bytes().map(|byte| format!("%{byte:02X}")).collect();
    let read = Scenario::from_query(&format!("h={encoded}"));
    match text.parse::<f64>() {
        Ok(value) if value.is_finite() => assert_eq!(read, Ok(Scenario::default().h(value))),
        Ok(_) => assert!(read.is_err()),
        Err(_) => {
            assert!(read.is_err_and(|error| error.key() == "h") || text.contains(char::is_numeric))
        }
    }
});
