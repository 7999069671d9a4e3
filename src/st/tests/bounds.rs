//! The most that code can cost, beside what its calls report.

use super::*;
use crate::st::Assumptions;

const BRANCHES_AND_LOOPS: &str = "FUNCTION_BLOCK Worker
VAR_INPUT Way, Passes : DINT; END_VAR
VAR I, J, K : DINT; X : REAL; END_VAR
FOR I := LAST TO 0 BY -1 DO
    IF Way = 1 THEN X := SQRT(HALF); ELSIF Way = 2 THEN K := Minus(I, 1); END_IF;
END_FOR;
J := 0;
WHILE J < Passes DO
    J := J + 1;
    IF Way = 1 THEN
        K := Minus(Minus(J, 1), 2);
    ELSE
        K := 0;
    END_IF;
END_WHILE;
END_FUNCTION_BLOCK";

#[test]
fn a_bound_is_the_cost_of_the_costliest_call() {
    let sources = [("support", SUPPORT), ("worker", BRANCHES_AND_LOOPS)];
    let sources = sources.map(|(name, text)| Source::new(name, text));
    let program = Program::compile(&sources, Arithmetic::Single).unwrap();
    let cost = |way: f64, passes: f64| {
        let mut block = program.instantiate("Worker").unwrap();
        block.set(block.variable("Way").unwrap(), way);
        block.set(block.variable("Passes").unwrap(), passes);
        block.call().unwrap().cost()
    };
    let bound = |passes: &[u64], costs, line| {
        let passes = &|_: &str| passes.to_vec();
        let bounds = program.bounds(
            "Worker",
            Assumptions {
                passes,
                costs,
                surcharge: 0,
            },
        )?;
        match line {
            Some(line) => bounds.of_pass(line),
            None => bounds.of_call("Worker"),
        }
    };
    for passes in [0, 1, 5] {
        assert_eq!(
            bound(&[passes], &[], None).unwrap(),
            cost(1.0, passes as f64)
        );
    }
    for (way, line) in [(1.0, 11), (0.0, 13)] {
        let pass = cost(way, 2.0) - cost(way, 1.0);
        assert_eq!(bound(&[0], &[], Some(line)).unwrap(), pass);
    }
    // The body of `Minus` has two operations.
    assert_eq!(
        bound(&[5], &[("Minus", 7)], None).unwrap(),
        cost(1.0, 5.0) + 5 * 2 * (7 - 2)
    );
    let unknown = bound(&[], &[], None).unwrap_err().to_string();
    assert_eq!(unknown, "a loop in `Worker` has no known bound");
}
