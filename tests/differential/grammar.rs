//! Random programs from grammars of templates.
//!
//! In a grammar file, `== name` starts a rule, and each line after it is an alternative, which goes on over any lines
//! that start with `|`. `N* ` before one makes it N times as likely. The first is the simplest: it is taken once the
//! program is deep enough, and is what shrinking puts in place of the others. In a template:
//!
//! - `$name` is an expansion of that rule, indented as its line is, and `$fur::name` is one from that other grammar;
//! - `$$` is a name of the template's own, such as a loop's counter, and `$^` is that of a loop around it, or `n`;
//! - `$loop` is `$block`, inside the loop that `$$` counts;
//! - `$*name` is many small expansions, one to a line, and as many wherever it stands in one program. In each, `$#`
//!   is its number, from 0, and `$?` is any of those numbers;
//! - `@level` says that from here on, `$f` is a function numbered below `level`. So no function calls itself.
//!
//! `program.rs` says how the text becomes files.

use std::collections::HashMap;

const DEEPEST: usize = 9;
const DEEPEST_LOOPS: usize = 2;
/// How many lines a `$*` may give. Most are short, since the time goes into compiling.
const REPETITIONS: [usize; 10] = [8, 12, 16, 20, 24, 32, 40, 48, 80, 200];

/// SplitMix64, so that a seed means the same program everywhere.
pub struct Random(pub u64);

impl Random {
    pub fn below(&mut self, count: usize) -> usize {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ self.0 >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        ((mixed ^ mixed >> 31) % count as u64) as usize
    }
}

pub struct Grammars {
    /// By language and name, each template as often as its weight.
    rules: HashMap<(&'static str, &'static str), Vec<String>>,
}

/// A program, or a part of one.
#[derive(Clone)]
pub enum Tree<'a> {
    Text(String),
    Expansion { rule: &'a str, place: Place<'a>, parts: Vec<Tree<'a>> },
}

/// All that an expansion depends on, besides its rule.
#[derive(Clone, Copy, Default)]
pub struct Place<'a> {
    language: &'a str,
    indent: usize,
    depth: usize,
    loops: usize,
    level: usize,
    repetitions: usize,
    /// What `$#` gives.
    line_number: usize,
}

/// Picks a number below the one given.
type Choose<'a> = &'a mut dyn FnMut(usize) -> usize;

impl Grammars {
    /// Takes each language's extension, and its grammar.
    pub fn parse(grammars: &[(&'static str, &'static str)]) -> Grammars {
        let mut rules = HashMap::new();
        for &(language, text) in grammars {
            for section in text.split("\n== ").skip(1) {
                let (name, body) = section.split_once('\n').unwrap();
                let earlier = rules.insert((language, name), weighted_templates(body));
                assert!(earlier.is_none(), "{language} has two rules `{name}`");
            }
        }
        Grammars { rules }
    }

    pub fn program<'a>(&'a self, language: &'a str, random: &mut Random) -> Tree<'a> {
        // Of all sizes: small programs let the optimiser see through more, and large ones crowd the registers.
        let depth = random.below(DEEPEST - 3);
        let repetitions = REPETITIONS[random.below(REPETITIONS.len())];
        let place = Place { language, depth, repetitions, ..Place::default() };
        self.expand("program", place, &mut |count| random.below(count))
    }

    /// The least that the rule can give in that place.
    pub fn simplest<'a>(&'a self, rule: &'a str, place: Place<'a>) -> Tree<'a> {
        self.expand(rule, place, &mut |_| 0)
    }

    fn expand<'a>(&'a self, rule: &'a str, place: Place<'a>, choose: Choose) -> Tree<'a> {
        let template = self.template(rule, place, choose);
        let mut inner = Place { depth: place.depth + 1, ..place };
        let mut parts = Vec::new();
        let mut done = 0;
        while let Some(start) = template[done..].find(['$', '@']).map(|distance| done + distance) {
            parts.push(Tree::Text(template[done..start].into()));
            let hole = hole_at(&template[start..]);
            let line = template[..start].rsplit('\n').next().unwrap();
            inner.indent = line.len() - line.trim_start().len();
            match hole.strip_prefix('@') {
                Some(level) => inner.level = level.parse().unwrap(),
                None => self.fill(&hole[1..], inner, choose, &mut parts),
            }
            done = start + hole.len();
        }
        parts.push(Tree::Text(template[done..].into()));
        Tree::Expansion { rule, place, parts }
    }

    fn template<'a>(&'a self, rule: &'a str, place: Place<'a>, choose: Choose) -> &'a str {
        let rules: &HashMap<(&str, &str), _> = &self.rules;
        let templates = rules.get(&(place.language, rule)).unwrap_or_else(|| panic!("no rule `{rule}`"));
        let is_allowed = |template: &&String| {
            (place.depth < DEEPEST || !template.contains('$'))
                && (place.loops < DEEPEST_LOOPS || !template.contains("$loop"))
        };
        let choices: Vec<_> = templates[..1].iter().chain(templates[1..].iter().filter(is_allowed)).collect();
        choices[choose(choices.len())]
    }

    /// Adds to `parts` what `$` and then `hole` stands for.
    fn fill<'a>(&'a self, hole: &'a str, place: Place<'a>, choose: Choose, parts: &mut Vec<Tree<'a>>) {
        if let Some(rule) = hole.strip_prefix('*') {
            let depth = place.depth.max(DEEPEST - 2);
            for line_number in 0..place.repetitions {
                parts.extend((line_number > 0).then(|| Tree::Text(format!("\n{:1$}", "", place.indent))));
                parts.push(self.expand(rule, Place { depth, line_number, ..place }, choose));
            }
            return;
        }
        parts.push(match hole {
            "$" => Tree::Text(format!("k{}", place.loops)),
            "^" if place.loops == 0 => Tree::Text("n".into()),
            "^" => Tree::Text(format!("k{}", choose(place.loops))),
            "#" => Tree::Text(place.line_number.to_string()),
            "?" => Tree::Text(choose(place.repetitions).to_string()),
            "f" => Tree::Text(format!("f{}", choose(place.level))),
            "loop" => self.expand("block", Place { loops: place.loops + 1, depth: place.depth - 1, ..place }, choose),
            _ => match hole.split_once("::") {
                // A module is a program in its own right, so importing it takes little of its depth.
                Some((language, rule)) => {
                    self.expand(rule, Place { language, depth: place.depth - 1, ..place }, choose)
                }
                None => self.expand(hole, place, choose),
            },
        });
    }
}

fn weighted_templates(alternatives: &str) -> Vec<String> {
    let joined = alternatives.replace("\n|", "\r");
    let weighted = joined.lines().filter(|line| !line.is_empty()).flat_map(|line| {
        let (weight, template) =
            line.split_once("* ").and_then(|(weight, rest)| Some((weight.parse().ok()?, rest))).unwrap_or((1, line));
        std::iter::repeat_n(template.replace('\r', "\n"), weight)
    });
    weighted.collect()
}

/// The `$` or `@` that `text` starts with, and the name or sign after it.
fn hole_at(text: &str) -> &str {
    let end_of_name =
        |start: usize| text[start..].find(|it: char| !it.is_ascii_alphanumeric()).map_or(text.len(), |it| start + it);
    let end = end_of_name(if text.starts_with("$*") { 2 } else { 1 }).max(2);
    &text[..if text[end..].starts_with("::") { end_of_name(end + 2) } else { end }]
}

impl Tree<'_> {
    pub fn text(&self) -> String {
        match self {
            Tree::Text(text) => text.clone(),
            Tree::Expansion { place, parts, .. } => {
                parts.iter().map(Tree::text).collect::<String>().replace('\n', &format!("\n{:1$}", "", place.indent))
            }
        }
    }
}
