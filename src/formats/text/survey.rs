//! Finds the layout in which a file's lines are least odd: that tells a grammar from each kind of machine.

use super::layout::Layout;
use super::moves::{Move, Order, direction};
use super::oddities::Odd;
use super::page::{Line, Page};
use super::search::{Doubts, least_odd};
use super::sheet::{self, Rule, Sheet};
use super::vocabulary::{
    ARROWS, EMPTY_WORDS, Key, ODD_ARROWS, ORDERS, Subject, TOPICS, WEAK_ARROWS, has,
};
use super::{header, line, lists, loose};
use crate::diagnostics::Result;
use rustc_hash::FxHashSet;
use std::ops::Range;

/// The first of `ORDERS` are the textbooks'.
const USUAL_ORDERS: usize = 3;
/// How many lines at each end of a run of rules or moves may be something else.
const MOST_LOOK_ALIKES: usize = 4;

pub(super) fn read<'a>(page: &Page<'a>, told: &mut Doubts<'a>) -> Result<Sheet<'a>> {
    let orders = || ORDERS.iter().copied().map(Order::new);
    let arrows = WEAK_ARROWS.chunks(1).chain(ODD_ARROWS.chunks(1));
    let of_cells = orders().filter(|it| it.subject == Subject::Tm && it.before_arrow == 2);
    let mut others = Vec::from_iter(orders().map(Layout::Moves));
    others.splice(USUAL_ORDERS..USUAL_ORDERS, arrows.map(Layout::Rules));
    others.extend(of_cells.flat_map(|it| [false, true].map(|way| Layout::Table(it.clone(), way))));
    others.insert(0, Layout::Standard);
    others.push(Layout::Rules(&[]));

    let mut doubts = Doubts::default();
    let sheet = least_odd(
        Layout::Rules(ARROWS),
        others,
        &mut doubts,
        |layout, doubts| Ok((read_in(page, layout, doubts)?, Vec::new())),
    )?;
    let first = page.lines.iter().find(|line| !line.is_comment);
    let first = first.map_or("", |line| line.text);
    // A faulty reading as another kind of machine would give the wrong advice.
    let is_other_kind = matches!(sheet.subject, Subject::Fa | Subject::Pda)
        && !doubts.is_sound()
        && topic(page) == Some(Subject::Tm)
        && page.text.contains("tape");
    if !doubts.has(Odd::Nothing) && !is_other_kind {
        told.append(doubts);
    } else if let Some(subject) = topic(page) {
        let what = format!("a {}", subject.name()).replace("a auto", "an auto");
        let doubt = told.add(Odd::OtherLayout, first);
        doubt.detail(what).help(subject.usual_form());
    } else {
        told.add(Odd::Nothing, first);
    }
    Ok(sheet)
}

fn read_in<'a>(page: &Page<'a>, layout: &Layout, doubts: &mut Doubts<'a>) -> Result<Sheet<'a>> {
    let is_absent = matches!(layout, Layout::Rules([arrow]) if !page.text.contains(arrow));
    let range = match layout.is_unmarked() {
        true => run(page, layout)?,
        false => 0..page.lines.len(),
    };
    if is_absent || range.is_empty() {
        doubts.add(Odd::Nothing, "");
        return Ok(Sheet::default());
    }
    let mut sheet = sheet::sort(page, layout, range, doubts)?;
    let is_usual = match layout {
        Layout::Rules(arrows) => doubt_rules(page, arrows, &mut sheet, doubts),
        Layout::Moves(order) | Layout::Table(order, _) => {
            let is_usual = ORDERS[..USUAL_ORDERS].contains(&order.text);
            if let Some(first) = sheet.moves.first().filter(|_| !is_usual) {
                doubts.add(Odd::Order, first.from).detail(order.text);
            }
            doubts.once(
                Odd::Transposed,
                matches!(layout, Layout::Table(_, true)).then_some(""),
            );
            is_usual && matches!(layout, Layout::Moves(_))
        }
        Layout::Standard => true,
    };
    if doubts.is_beaten() {
        return Ok(sheet);
    }
    if sheet.subject != Subject::Grammar && (!sheet.loose.is_empty() || !sheet.header.is_empty()) {
        lists::take(page, &mut sheet, doubts);
    }
    let strays = loose::explain(page, layout, &mut sheet, doubts);
    doubt_fields(&sheet, doubts);

    // A file in which most lines make no sense is not in this layout at all.
    let is_mostly_stray = strays > sheet.len();
    let is_nothing = match layout {
        Layout::Moves(order) if is_usual && sheet.moves.is_empty() => {
            let is_declared = sheet.loose.is_empty() && sheet.header.has(Key::Gamma);
            !is_declared && !sheet.loose.iter().any(|line| order.resembles(line.text))
        }
        _ if sheet.len() == 0 => true,
        Layout::Rules(_) if is_usual => {
            (is_mostly_stray || strays > 0 && has_machine_keys(page, &sheet))
                && topic(page).is_some()
        }
        Layout::Rules(_) if strays > 0 && topic(page).is_some() => true,
        _ => !is_usual && (is_mostly_stray || !is_linked(page, layout, &sheet)),
    };
    doubts.once(Odd::Nothing, is_nothing.then_some(""));
    Ok(sheet)
}

/// Adds what is odd in the rules' arrows and heads, and says whether the arrows are the usual ones.
fn doubt_rules<'a>(
    page: &Page<'a>,
    arrows: &[&str],
    sheet: &mut Sheet<'a>,
    doubts: &mut Doubts<'a>,
) -> bool {
    let Some(first) = sheet.rules.first() else {
        return false;
    };
    // A line such as `q0 -> q1 : a` is likelier a move, and so is `q0: a > q1` if all are like it.
    let is_usual = arrows == ARROWS;
    let orders = ORDERS.iter().copied().map(Order::new);
    let orders: Vec<Order> = orders
        .filter(|it| it.before_arrow <= usize::from(is_usual))
        .collect();
    let is_move = |rule: &&Rule| {
        line::is_short(rule.head)
            && rule.head.starts_with(['q', 'p', 's'])
            && orders
                .iter()
                .any(|it| it.cut(page, rule.line.text).is_some())
    };
    if is_usual || sheet.rules.len() > 1 && sheet.rules.iter().all(|rule| is_move(&rule)) {
        for rule in sheet.rules.iter().filter(is_move) {
            doubts.add(Odd::Edge, rule.line.text);
        }
    }
    match arrows {
        [] => doubts.add(Odd::NoArrow, first.line.text),
        [arrow] if ODD_ARROWS.contains(arrow) => doubts.add(Odd::OffArrow, first.arrow),
        [_] => doubts.add(Odd::WeakArrow, first.arrow),
        _ => return true,
    };
    // With no arrow, a body may follow its length.
    let after_length = |rule: &Rule<'a>| {
        let (length, body) = rule.parts[0].split_once([' ', '\t'])?;
        (length.parse() == Ok(body.split_whitespace().count())).then_some((length, body))
    };
    let bodies: Option<Vec<_>> = sheet.rules.iter().map(after_length).collect();
    if let Some(bodies) = bodies.filter(|it| arrows.is_empty() && it.len() > 3) {
        doubts.add(Odd::Numbers, bodies[0].0).detail("lengths");
        for (rule, (_, body)) in sheet.rules.iter_mut().zip(bodies) {
            rule.parts[0] = body;
        }
    }
    for rule in &sheet.rules {
        if line::find_arrow(rule.parts[0], ARROWS).is_some() {
            doubts.add(Odd::WeakArrow, rule.head);
        }
    }
    // A title such as `Grammar:` has the shape of a rule, but no tie to the others.
    for _ in 0..MOST_LOOK_ALIKES {
        if is_title(&sheet.rules) {
            let title = sheet.rules.remove(0).head;
            sheet
                .loose
                .iter_mut()
                .for_each(|line| line.above = line.above.saturating_sub(1));
            doubts.add(Odd::Title, title).detail("rules");
        }
    }
    false
}

fn is_like_state(name: &str) -> bool {
    name.len() > 1 && name.starts_with('q') && line::is_short(name)
}

fn is_title(rules: &[Rule]) -> bool {
    let [Rule { head, parts, .. }, others @ ..] = rules else {
        return false;
    };
    let words = parts[0].split(|c| !line::is_name_character(c)).take(100);
    let is_tied = |other: &Rule| {
        let name = line::unbracketed(other.head);
        let is_run = |word: &str| !line::is_prose(word) && name.starts_with(char::is_uppercase);
        let holds =
            |word: &str| word == name || word.contains(name) && (name.len() > 1 || is_run(word));
        other.head == *head
            || other.parts.iter().any(|it| it.contains(head))
            || words.clone().any(holds)
    };
    let is_worded =
        line::is_prose(head) && !head.starts_with('<') || *head == "G" && parts[0].is_empty();
    let is_plain = parts.len() == 1 && !parts[0].contains(['|', '"', '\'']);
    is_worded && is_plain && !others.is_empty() && !others.iter().any(is_tied)
}

/// Whether the rules or moves refer to each other, as lines of prose or of a list do not.
fn is_linked(page: &Page, layout: &Layout, sheet: &Sheet) -> bool {
    let is_used = |head: &str| {
        let mut parts = sheet.rules.iter().flat_map(|rule| &rule.parts);
        parts.any(|part| part.contains(head))
    };
    let mut heads = sheet.rules.iter().map(|rule| rule.head).take(20);
    let sources: FxHashSet<&str> = sheet.moves.iter().map(|step| step.from).collect();
    let targets = sheet.moves.iter().filter_map(|step| step.to);
    let linked = targets
        .filter(|to| sources.contains(to) || sheet.header.lists(Key::Finals, to))
        .count();
    match layout {
        Layout::Rules([]) => {
            let long = heads
                .clone()
                .filter(|&head| !line::is_short(head) && head != sheet.rules[0].head);
            let bodies = || sheet.rules.iter().map(|rule| rule.parts[0]);
            let arrows = bodies().filter(|body| line::arrow(body, WEAK_ARROWS).is_some());
            // Moves have names in lower case too, but all have one length.
            let lengths: FxHashSet<usize> = bodies().map(|it| line::words(it).count()).collect();
            let is_lower = sheet.rules[0].head.starts_with(char::is_lowercase);
            let is_direction = |word: &str| {
                matches!(word, "L" | "R") && sheet.rules.iter().take(20).all(|it| it.head != word)
            };
            let has_direction = |body: &&str| body.split_whitespace().any(is_direction);
            let most_unused = sheet.len().min(20) / 10;
            sheet.len() > 1
                && 2 * arrows.count() < sheet.len()
                && 2 * bodies().filter(has_direction).count() < sheet.len()
                && (!is_lower || lengths.len() > 2 && topic(page).is_none())
                && long.filter(|head| !is_used(head)).count() <= most_unused
                && heads.any(is_used)
        }
        Layout::Rules(_) => {
            let names = sheet
                .rules
                .iter()
                .flat_map(|rule| line::words(rule.parts[0]));
            let has_states = heads.clone().all(is_like_state)
                || !heads.any(is_like_state) && names.filter(|it| is_like_state(it)).count() > 2;
            !(has_states && !is_used("|") || has_machine_keys(page, sheet))
        }
        Layout::Moves(_) if !layout.is_unmarked() => true,
        // A table with no heading has states where the symbols would be.
        _ if sheet
            .moves
            .iter()
            .all(|it| is_like_state(it.read) || it.read == "-") =>
        {
            false
        }
        // Where any number of fields will do, they must fit well.
        Layout::Moves(order) if order.repeated > 0 => {
            4 * linked > 3 * sheet.len() && sources.len() > 1
        }
        _ => sheet.len() > 1 && linked > 0,
    }
}

/// Whether lines such as `states: p q` and `final: q` describe a machine, and head no rules that are used.
fn has_machine_keys(page: &Page, sheet: &Sheet) -> bool {
    let parts = || sheet.rules.iter().flat_map(|rule| &rule.parts);
    let lines = page.lines.iter().map(|line| line.text).take(200);
    let lines = lines.filter(|text| header::entry(text, Subject::Grammar).is_none());
    let entries = lines.filter_map(|text| header::entry(text, Subject::Fa));
    let keys = entries
        .filter(|it| it.written.len() > 2 || it.value.starts_with('{') && !it.value.contains('|'));
    let mut unused = keys.filter(|key| !parts().any(|part| part.contains(key.written)));
    unused.nth(1).is_some()
}

/// Adds the evidence that the fields are in another order.
fn doubt_fields<'a>(sheet: &Sheet<'a>, doubts: &mut Doubts<'a>) {
    let Sheet { moves, header, .. } = sheet;
    let sources: FxHashSet<&str> = moves.iter().map(|step| step.from).collect();
    let targets: FxHashSet<&str> = moves.iter().filter_map(|step| step.to).collect();
    let read: FxHashSet<&str> = moves.iter().flat_map(|it| [it.read, it.pop]).collect();
    let written: FxHashSet<&str> = moves.iter().map(|step| step.write).collect();
    let is_state = |name: &str| sources.contains(name) || header.lists(Key::States, name);
    let unlinked = sources.symmetric_difference(&targets);
    for &state in unlinked.filter(|&&state| state != moves[0].from) {
        doubts.add(Odd::Unlinked, state);
    }
    for &symbol in written
        .difference(&read)
        .filter(|_| sheet.subject == Subject::Tm)
    {
        doubts.add(Odd::Unlinked, symbol);
    }
    for &state in sources.union(&targets) {
        if (read.contains(state) || written.contains(state)) && !state.starts_with(char::is_numeric)
        {
            doubts.add(Odd::StateAsSymbol, state);
        }
    }
    for (step, to) in moves.iter().filter_map(|step| Some((step, step.to?))) {
        let is_direction =
            |name: &str| matches!(name, "L" | "R") && !is_state(name) && !read.contains(name);
        let pushed_last = step.write.rsplit([' ', '\t', ',']).next().unwrap_or("");
        if is_direction(to) || is_direction(pushed_last) && sheet.subject == Subject::Pda {
            doubts.add(Odd::Direction, to);
        }
        let pushes_state = is_state(step.write)
            && !read.contains(step.write)
            && !header.lists(Key::Gamma, step.write);
        if sheet.subject == Subject::Pda && !is_state(to) && (has(EMPTY_WORDS, to) || pushes_state)
        {
            doubts.add(Odd::StateLast, to);
        }
    }
    let pushes_direction = |step: &Move| {
        direction(step.write).is_some()
            && step.write.contains(char::is_alphabetic)
            && !read.contains(step.write)
    };
    let is_tm =
        sheet.subject == Subject::Pda && written.len() > 1 && moves.iter().all(pushes_direction);
    doubts.once(Odd::Direction, is_tm.then_some(""));
    let is_number = |name: &&str| name.parse::<u32>().is_ok();
    let has_capitals = || moves.iter().all(|step| line::is_capital(step.read));
    doubts.once(
        Odd::NumberedStates,
        (!moves.is_empty() && sources.iter().all(is_number) && has_capitals()).then_some(""),
    );
    let foreign: &[Key] = match sheet.subject {
        Subject::Fa => &[Key::Gamma, Key::Bottom, Key::Accept, Key::Blank],
        Subject::Pda => &[Key::Blank],
        _ => &[Key::Bottom, Key::Accept],
    };
    let declared = foreign.iter().find_map(|&key| header.get(key));
    doubts.once(Odd::OtherKey, declared.map(|it| it.written));
}

/// The longest run of lines that have the shape of the layout's, without the lists at its ends.
fn run<'a>(page: &Page<'a>, layout: &Layout) -> Result<Range<usize>> {
    let cut = |text: &'a str| match layout {
        Layout::Moves(order) => order.cut(page, text).map(|it| it.0),
        _ => line::numbered(text, |text| layout.rule_start(text)).map(|_| Vec::new()),
    };
    let mut longest = 0..0;
    let mut start = 0;
    let mut cuts: Vec<Vec<Move>> = Vec::new();
    for (number, line) in page.lines.iter().enumerate() {
        page.budget.charge(line.text.len())?;
        if longest.is_empty() && number > sheet::MOST_TITLES {
            break;
        }
        let entry = match line.is_comment {
            true => layout.section(line.text),
            false => header::entry(line.text, layout.subject()),
        };
        let is_move = |line: &Line<'a>| !line.is_comment && cut(line.text).is_some();
        let mut below = page.lines.iter().skip(number + 1).take(2);
        let moves = match entry {
            Some(it) if it.key == Key::Rules => cut(it.value.trim_start_matches(['{', ' '])),
            // A heading has one line of members below it, and a remark several moves.
            Some(_) if line.is_comment => (below.len() == 2 && below.all(is_move)).then(Vec::new),
            Some(it) if !it.value.contains(['>', ':']) => None,
            _ if line.is_comment => Some(Vec::new()),
            _ if layout.subject() != Subject::Grammar && header::is_remark(line.text) => None,
            _ => cut(line.text),
        };
        if moves.is_none() {
            start = number + 1;
        } else if number + 1 - start > longest.len() {
            longest = start..number + 1;
        }
        cuts.push(moves.unwrap_or_default());
    }
    // Below other lists, a first rule that names every head is the list of them.
    let mut heads = page.lines[longest.clone()]
        .iter()
        .map(|it| line::name(it.text, true));
    if matches!(layout, Layout::Rules(_)) && longest.start > 0 && longest.len() > 2 {
        let listed: FxHashSet<&str> = line::words(page.lines[longest.start].text).collect();
        let is_list = listed.len() > 2
            && heads.all(|head| listed.contains(head))
            && !listed
                .iter()
                .any(|it| it.len() == 1 && !line::is_capital(it));
        longest.start += usize::from(is_list);
    }
    // A list of states would read a state, and a list of symbols has no state at all.
    let is_list = |own: &[Move], rest: &[Vec<Move>]| {
        let rest = || rest.iter().flatten();
        let is_state = |name: &str| rest().any(|step| step.from == name || step.to == Some(name));
        own.first().is_some_and(|step| {
            let reads_state = is_state(step.read) && !rest().any(|other| other.read == step.read);
            let repeats = step.from == step.read || step.to == Some(step.from);
            reads_state || !repeats && !is_state(step.from) && !step.to.is_some_and(is_state)
        })
    };
    for _ in 0..MOST_LOOK_ALIKES {
        match &cuts[longest.clone()] {
            [first, rest @ ..] if rest.len() > 1 && is_list(first, rest) => longest.start += 1,
            [rest @ .., last] if rest.len() > 1 && is_list(last, rest) => longest.end -= 1,
            _ => {}
        }
    }
    Ok(longest)
}

/// The kind of machine that a file's words speak of.
fn topic(page: &Page) -> Option<Subject> {
    let words = || page.text.split(|c: char| !c.is_alphanumeric()).take(20_000);
    let named = TOPICS
        .iter()
        .find(|topic| words().any(|word| has(topic.1, word)));
    // A direction stands alone, or in a cell such as `1RB`.
    let goes = |way: u8| {
        words().any(|word| matches!(*word.as_bytes(), [it] | [b'0'..=b'9', it, b'A'..=b'Z', ..] | [b'q', _, _, .., it] if it == way))
    };
    let has_directions =
        goes(b'L') && goes(b'R') && !page.text.contains('|') || page.text.contains(",>,");
    let by_moves = has_directions.then_some(Subject::Tm);
    let by_states = words().any(is_like_state).then_some(Subject::Fa);
    named.map(|topic| topic.0).or(by_moves).or(by_states)
}
