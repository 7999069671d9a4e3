use super::*;

#[test]
fn probe() {
    for name in ONE_MODE_MACHINES {
        for solver in [Solver::Table, Solver::Bisection { iterations: 18 }] {
            let axis = with_solver(name, solver);
            let t = std::time::Instant::now();
            let sources = plc::sources(&axis).unwrap();
            println!("== {name} {solver:?} {:?}", t.elapsed());
            let t = std::time::Instant::now();
            match before_writing(&axis, &sources) {
                Ok(v) => println!(
                    "{:?}\n{:?} {} {:?}",
                    v.segments,
                    v.moves,
                    v.self_test_cycles,
                    t.elapsed()
                ),
                Err(e) => println!("FAIL {e:#}"),
            }
            let plc = Plc::load(&axis, &sources, Arithmetic::Single).unwrap();
            if solver == Solver::Table {
                let c = cost::measure(&plc).unwrap();
                println!(
                    "{:?} bytes {}",
                    [&c.segment, &c.move_start, &c.move_cycle, &c.any_cycle].map(|w| w.work.cost()),
                    c.table_bytes
                );
            } else {
                println!("{:?}", cost::of_segment(&plc).unwrap().work.cost());
            }
        }
    }
}
