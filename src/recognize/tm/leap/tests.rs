//! Leaps are held to a single-stepper, on random machines of the busy beavers' kind.

use super::packed::Packed;
use super::{Flight, Place, Progress};
use crate::ir::{Item, Sym, Tm};
use crate::limits::{Budget, Limits};
use crate::recognize::tm::engine::Engine;
use crate::recognize::tm::meter::Meter;
use crate::recognize::tm::stretch::Stretch;
use crate::recognize::tm::{Ending, Proof, Simulator};
use crate::testing::cases;
use crate::testing::tm::Configuration;
use crate::{ReadOptions, Session};
use fastrand::Rng;

/// Nearly every state has a move on every symbol, so that runs are long.
fn random_beaver(random: &mut Rng) -> (Tm, Vec<Sym>) {
    let mut tm = Tm::new("M", "A", "0", 1);
    let mut some = |names: &str, count| {
        let names = names.split(' ').take(count);
        Vec::from_iter(names.map(|name| tm.symbols_mut().terminal(name)))
    };
    let states = some("A B C D", random.usize(2..=4));
    let symbols = some("0 1 2", random.usize(2..=3));
    let shifts = [
        Sym::LEFT,
        Sym::RIGHT,
        Sym::LEFT,
        Sym::RIGHT,
        Sym::LEFT,
        Sym::RIGHT,
        Sym::STAY,
    ];
    let pick = |random: &mut Rng, among: &[Sym]| *random.choice(among).unwrap();
    for &from in &states {
        for &read in &symbols {
            let [to, write, shift] =
                [&states[..], &symbols, &shifts].map(|among| pick(random, among));
            if random.u8(..20) > 0 {
                tm.add(from, &[read], to, &[write], &[shift]);
            }
        }
    }
    let run = |_| {
        let block = Vec::from_iter((0..random.usize(1..=2)).map(|_| pick(random, &symbols)));
        block.repeat(random.usize(1..40))
    };
    let input = (0..3).flat_map(run).collect();
    (tm, input)
}

/// The engine after a flight with blocks of `size`, how that ended, and how many crossings it took.
fn flown(
    tm: &Tm,
    input: &[Sym],
    size: usize,
    (until, prove): (u64, bool),
    most_cells: u64,
) -> (Engine, Progress, u64) {
    let budget = Budget::default();
    let silent = &mut |_| ();
    let meter = &mut Meter::new(&budget, silent);
    let mut engine = Engine::new(tm);
    engine.load(&[input]);
    let place = Place {
        state: &mut engine.state,
        steps: &mut engine.steps,
        tape: &mut engine.tapes[0],
    };
    let packed = Packed::of(&engine.program, &place, size, meter)
        .unwrap()
        .unwrap();
    let mut flight = Flight::new(packed, until, prove);
    let mut crossings = 0;
    while flight.progress == Progress::Going {
        flight.fly(&mut engine.program, 1, meter).unwrap();
        crossings += 1;
    }
    flight.packed.unpack(place, most_cells);
    (engine, flight.progress, crossings)
}

#[test]
fn a_flight_ends_where_the_single_stepper_does() {
    let (mut quick, mut endless, mut cut) = (0, 0, 0);
    for seed in 0..cases(500) {
        let random = &mut Rng::with_seed(seed);
        let (tm, input) = random_beaver(random);
        let (size, until, prove) = (random.usize(1..=4), random.u64(..4000), random.bool());
        let most_cells = if random.bool() { 0 } else { u64::MAX };
        let (engine, progress, crossings) = flown(&tm, &input, size, (until, prove), most_cells);
        let story = format!("seed {seed}: {}", Item::from(tm.clone()));

        let mut expected = Configuration::first(&tm, &[input]);
        assert!(
            engine.steps <= until && (0..engine.steps).all(|_| expected.step(&tm)),
            "{story}"
        );
        let tape = &engine.tapes[0];
        let stretches = tape.stretches();
        let symbols = stretches
            .iter()
            .flat_map(Stretch::spelled)
            .map(|cell| engine.program.symbol(cell));
        assert_eq!(
            (
                engine.state,
                vec![engine.program.symbol(tape.read())],
                vec![Vec::from_iter(symbols)]
            ),
            (
                expected.state,
                expected.under_heads(&tm),
                expected.contents(&tm)
            ),
            "{story}"
        );
        if progress == Progress::Endless {
            assert!(prove && (0..4000).all(|_| expected.step(&tm)), "{story}");
            endless += 1;
        }
        quick += usize::from(crossings > 10 && engine.steps > 30 * crossings);
        cut += usize::from(tape.is_cut());
    }
    assert!(
        quick > 10 && endless > 50 && cut > 10,
        "{quick} {endless} {cut}"
    );
}

fn beaver(table: &str) -> Simulator {
    let document = Session::default()
        .read("beaver.txt", table, &ReadOptions::default())
        .unwrap();
    let Item::Tm(tm) = &document.items()[0] else {
        panic!("not a Turing machine")
    };
    Simulator::new(tm)
}

const NO_INPUT: &[Vec<Sym>] = &[];

/// The figures are those of the tables in sligocki/busy-beaver.
#[test]
fn long_runs_have_their_known_steps_and_cells() {
    for (table, steps, cells) in [
        ("1RB1LC_1RC1RB_1RD0LE_1LA1LD_1RZ0LA", 47_176_870, 4098),
        ("1RB2LA1RA_1RC2RB0RC_1LA1RZ1LA", 987_522_842_126, 1_525_688),
        (
            "1RB2LA1LC_0LA2RB1LB_1RZ1RA1RC",
            119_112_334_170_342_540,
            374_676_383,
        ),
    ] {
        let mut simulator = beaver(table);
        let run = simulator
            .run(NO_INPUT, &Budget::default(), &mut |_| ())
            .unwrap();
        assert_eq!((run.ending, run.steps()), (Ending::Accepted, steps));
        let stretches = run.simulator.engine.tapes[0].stretches();
        let marked =
            |it: &Stretch| it.count * it.cells.iter().filter(|&&cell| cell != 0).count() as u64;
        assert_eq!(stretches.iter().map(marked).sum::<u64>(), cells);
        assert_eq!(run.details().len() < 1000, cells > 1_000_000, "{table}");
        let frames = run.trace(NO_INPUT, 8, &Budget::default());
        assert_eq!(
            Vec::from_iter(frames[6..].iter().map(|frame| steps - frame.step)),
            [2, 1, 0]
        );
    }
}

#[test]
fn a_limit_on_steps_is_met_exactly_in_a_leap() {
    let max_steps = 100_000_000_000_000_003;
    let budget = Budget::new(&Limits {
        max_steps,
        ..Limits::default()
    });
    let mut simulator = beaver("1RB2LA1LC_0LA2RB1LB_1RZ1RA1RC");
    let run = simulator.run(NO_INPUT, &budget, &mut |_| ()).unwrap();
    assert_eq!((run.ending.accepts(), run.steps()), (None, max_steps));
}

#[test]
fn a_machine_that_bounces_ever_further_is_proved_endless() {
    let mut simulator = beaver("1LB1RA_1RA1LB");
    let run = simulator
        .run(NO_INPUT, &Budget::default(), &mut |_| ())
        .unwrap();
    assert_eq!(run.ending, Ending::Endless(Proof::Induction));
}
