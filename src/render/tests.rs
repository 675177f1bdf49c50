use super::geometry::{Layout, samples};
use super::text::cells;
use crate::document::Document;
use crate::ir::{Acceptance, Centre, Item, Pda};
use crate::limits::Budget;
use kurbo::Point;

/// A PDA with labels of many sizes. Some of its states may be cut off from the rest.
fn random_machine(seed: u64) -> Item {
    let mut random = fastrand::Rng::with_seed(seed);
    let mut pda = Pda::new("M", "q0", Acceptance::FinalState);
    let name = |number: usize| {
        if number % 5 == 4 {
            format!("long_state_{number}")
        } else {
            format!("q{number}")
        }
    };
    let states: Vec<_> = (0..random.usize(1..=12))
        .map(|number| pda.symbols_mut().terminal(&name(number)))
        .collect();
    let symbols = ["a", "Z", "while", "漢字"].map(|name| pda.symbols_mut().terminal(name));
    for _ in 0..random.usize(0..=3 * states.len()) {
        let [from, to] = [(); 2].map(|()| states[random.usize(..states.len())]);
        let [read, pop, push] = [1, 1, 3].map(|most| random.choose_multiple(symbols, most));
        pda.add(from, &read, &pop, to, &push[..random.usize(..=push.len())]);
    }
    pda.set_finals(states.last().copied());
    pda.into()
}

#[track_caller]
fn assert_nothing_overlaps(machine: &Item, context: &str) {
    let (diagram, layout) = Layout::of(machine, cells, &Budget::default()).unwrap();
    let labels = layout.routes.iter().map(|route| route.label);
    let boxes: Vec<_> = labels
        .chain(layout.states.iter().map(|state| state.bounds()))
        .collect();
    for (number, first) in boxes.iter().enumerate() {
        assert!(
            first.x0 > -0.01 && first.y0 > -0.01,
            "{context}: {first:?} is outside the picture"
        );
        let hit = boxes[..number]
            .iter()
            .find(|second| first.intersect(**second).area() > 0.0);
        assert_eq!(hit, None, "{context}: overlaps {first:?}");
    }
    for (arrow, route) in diagram.arrows.iter().zip(&layout.routes) {
        let points = samples(&route.path);
        for (state, end) in [
            (arrow.from, points[0]),
            (arrow.to, points[points.len() - 1]),
        ] {
            assert!(
                (layout.states[state].reach(end) - 1.0).abs() < 0.01,
                "{context}: an arrow misses its state"
            );
        }
        for point in points {
            assert!(
                !layout
                    .routes
                    .iter()
                    .any(|route| route.label.contains(point)),
                "{context}: a label is struck out"
            );
            assert!(
                layout.states.iter().all(|state| state.reach(point) > 0.95),
                "{context}: a state is struck out"
            );
        }
    }
}

#[test]
fn nothing_overlaps_in_random_machines() {
    for seed in 0..30 {
        assert_nothing_overlaps(&random_machine(seed), &format!("seed {seed}"));
    }
}

#[test]
fn states_stand_where_the_machine_puts_them_if_there_is_room() {
    let mut kept = 0;
    for seed in 0..30 {
        let mut machine = random_machine(seed);
        let mut random = fastrand::Rng::with_seed(seed);
        let mut cells_of_grid: Vec<u32> = (0..16).collect();
        random.shuffle(&mut cells_of_grid);
        for (state, cell) in machine.states().iter().zip(cells_of_grid) {
            let name = machine.symbols().name(state).to_owned();
            let [x, y] = [cell % 4, cell / 4].map(|line| 200 * line + random.u32(..60));
            machine
                .common_mut()
                .positions
                .insert(&name, Centre { x, y });
        }
        assert_nothing_overlaps(&machine, &format!("seed {seed}"));
        let (_, layout) = Layout::of(&machine, cells, &Budget::default()).unwrap();
        let given = machine
            .positions()
            .into_iter()
            .map(|(_, at)| Point::new(at.x.into(), at.y.into()));
        let pairs: Vec<(Point, Point)> = given
            .zip(layout.states.iter().map(|state| state.centre))
            .collect();
        let offsets: Vec<_> = pairs[1..]
            .iter()
            .map(|pair| (pair.0 - pairs[0].0, pair.1 - pairs[0].1))
            .collect();
        let spread = offsets
            .first()
            .map_or(1.0, |(given, drawn)| drawn.length() / given.length());
        kept += usize::from(
            offsets
                .iter()
                .all(|&(given, drawn)| (given * spread - drawn).length() < 0.01),
        );
    }
    assert!(kept >= 24, "{kept}");
    let heaped = crate::testing::item("fa M { (p, a) -> q; at: p 5 5; at: q 5 5 }");
    assert_nothing_overlaps(&heaped, "two states in one place");
}

#[test]
fn nothing_overlaps_in_the_examples() {
    for entry in std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/examples")).unwrap() {
        let path = entry.unwrap().path();
        if path.extension().is_some_and(|ending| ending == "auto") {
            let document =
                Document::parse("example", &std::fs::read_to_string(&path).unwrap()).unwrap();
            let machines = document
                .items()
                .iter()
                .filter(|item| item.kind().is_machine());
            machines.for_each(|machine| assert_nothing_overlaps(machine, machine.name()));
        }
    }
}

#[test]
fn wide_characters_get_twice_the_room() {
    let label_width = |symbol: &str| {
        let document = Document::parse(
            "m",
            &format!("pda M {{ start: q; stack: Z; (q, {symbol}, ε) -> (q, ε) }}"),
        )
        .unwrap();
        Layout::of(&document.items()[0], cells, &Budget::default())
            .unwrap()
            .1
            .routes[0]
            .label
            .width()
            .round()
    };
    assert_eq!(label_width("漢字"), label_width("abcd"));
    assert!(label_width("漢字") > label_width("ab"));
}
