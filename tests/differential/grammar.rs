//! Random programs from a grammar of templates.
//!
//! In a grammar file, `== name` starts a rule, and each line after it is an alternative, which goes on over any lines
//! that start with `|`. `N* ` before one makes it N times as likely. The first is the simplest: it is taken once the
//! program is deep enough, and is what shrinking puts in place of the others. In a template:
//!
//! - `$name` is an expansion of that rule, indented as its line is;
//! - `$$` is a name of the template's own, such as a loop's counter, and `$^` is that of a loop around it, or `n`;
//! - `$loop` is `$block`, inside the loop that `$$` counts;
//! - `@level` says that from here on, `$f` is a function numbered below `level`. So no function calls itself.

use std::collections::HashMap;

const DEEPEST: usize = 9;
const DEEPEST_LOOPS: usize = 2;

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

pub struct Grammar {
    /// Each template as often as its weight.
    rules: HashMap<&'static str, Vec<String>>,
}

/// A program, or a part of one.
#[derive(Clone)]
pub enum Tree {
    Text(String),
    Expansion { rule: &'static str, indent: usize, parts: Vec<Tree> },
}

#[derive(Clone, Copy, Default)]
struct Place {
    depth: usize,
    loops: usize,
    level: usize,
}

impl Grammar {
    pub fn parse(text: &'static str) -> Grammar {
        let mut rules = HashMap::new();
        for section in text.split("\n== ").skip(1) {
            let (name, body) = section.split_once('\n').unwrap();
            let joined = body.replace("\n|", "\r");
            let weighted = joined.lines().filter(|line| !line.is_empty()).flat_map(|line| {
                let (weight, template) = line
                    .split_once("* ")
                    .and_then(|(weight, rest)| Some((weight.parse().ok()?, rest)))
                    .unwrap_or((1, line));
                std::iter::repeat_n(template.replace('\r', "\n"), weight)
            });
            rules.insert(name, weighted.collect());
        }
        Grammar { rules }
    }

    pub fn program(&self, random: &mut Random) -> Tree {
        // Of all sizes: small programs let the optimiser see through more, and large ones crowd the registers.
        let depth = random.below(DEEPEST - 3);
        self.expand("program", 0, Place { depth, ..Place::default() }, random)
    }

    /// The least that the rule can give, which is valid wherever the rule is.
    pub fn simplest(&self, rule: &str, indent: usize) -> Tree {
        self.expand(rule, indent, Place { depth: DEEPEST, loops: 0, level: 1 }, &mut Random(0))
    }

    fn expand(&self, rule: &str, indent: usize, mut place: Place, random: &mut Random) -> Tree {
        let (&rule, templates) = self.rules.get_key_value(rule).unwrap_or_else(|| panic!("no rule `{rule}`"));
        let is_leaf = |template: &&String| !template.contains('$');
        let allowed = |template: &&String| {
            (place.depth < DEEPEST || is_leaf(template)) && (place.loops < DEEPEST_LOOPS || !template.contains("$loop"))
        };
        let choices: Vec<&String> = templates[..1].iter().chain(templates[1..].iter().filter(allowed)).collect();
        let template = choices[random.below(choices.len())];
        place.depth += 1;

        let (mut parts, mut rest) = (Vec::new(), template.as_str());
        while let Some(at) = rest.find(['$', '@']) {
            parts.push(Tree::Text(rest[..at].into()));
            let length =
                rest[at + 1..].find(|it: char| !it.is_ascii_alphanumeric()).unwrap_or(rest.len() - at - 1).max(1);
            let (hole, before) = (&rest[at..=at + length], &template[..template.len() - rest.len() + at]);
            let line = before.rsplit('\n').next().unwrap();
            let indent = line.len() - line.trim_start().len();
            match hole {
                "$$" => parts.push(Tree::Text(format!("k{}", place.loops))),
                "$^" if place.loops == 0 => parts.push(Tree::Text("n".into())),
                "$^" => parts.push(Tree::Text(format!("k{}", random.below(place.loops)))),
                "$f" => parts.push(Tree::Text(format!("f{}", random.below(place.level)))),
                "$loop" => parts.push(self.expand(
                    "block",
                    indent,
                    Place { loops: place.loops + 1, depth: place.depth - 1, ..place },
                    random,
                )),
                _ if hole.starts_with('@') => place.level = hole[1..].parse().unwrap(),
                _ => parts.push(self.expand(&hole[1..], indent, place, random)),
            }
            rest = &rest[at + 1 + length..];
        }
        parts.push(Tree::Text(rest.into()));
        Tree::Expansion { rule, indent, parts }
    }
}

impl Tree {
    pub fn text(&self) -> String {
        match self {
            Tree::Text(text) => text.clone(),
            Tree::Expansion { indent, parts, .. } => {
                parts.iter().map(Tree::text).collect::<String>().replace('\n', &format!("\n{:indent$}", ""))
            }
        }
    }
}
