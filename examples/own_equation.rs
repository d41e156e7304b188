//! Solves `y′ = −y³ + ∫₀ˣ sin(xt)·y(t) dt`, prints its errors, and draws them.

use volterra_explorer::{Closures, Method, Plot, Scenario, analyze, svg};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let equation = Closures::new(0.0, 1.0, |_x, y| -y.powi(3), |x, y, t| (x * t).sin() * y);
    let run =
        analyze(&Scenario::default().closures(equation).method(Method::Implicit).h(0.02).xf(2.0))?;
    let local = run.local_error().ok_or("only the plain methods have a local error")?;

    println!("   x   global error   local error");
    for node in (0..run.x().len()).step_by(10) {
        println!("{:4.1} {:14.3e} {:13.3e}", run.x()[node], run.global_error()[node], local[node]);
    }
    println!("{}", run.verdict());
    std::fs::write("global-error.svg", svg(&run, Plot::GlobalError).ok_or("no such plot")?)?;
    Ok(())
}
