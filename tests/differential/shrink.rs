//! Making a failing program small.

use crate::grammar::{Grammars, Tree};

/// Puts the simplest expansion in place of each other one, outermost first, wherever the program then still fails.
pub fn shrink<'a>(grammars: &'a Grammars, mut program: Tree<'a>, mut still_fails: impl FnMut(&str) -> bool) -> String {
    let mut unvisited = children_of(&program, &[]);
    while let Some(path) = unvisited.pop() {
        let Tree::Expansion { rule, place, .. } = *part_at(&mut program, &path) else { continue };
        let mut candidate = program.clone();
        *part_at(&mut candidate, &path) = grammars.simplest(rule, place);
        let text = candidate.text();
        if text.len() < program.text().len() && still_fails(&text) {
            program = candidate;
        } else {
            unvisited.extend(children_of(part_at(&mut program, &path), &path));
        }
    }
    program.text()
}

fn children_of(tree: &Tree, path: &[usize]) -> Vec<Vec<usize>> {
    let count = if let Tree::Expansion { parts, .. } = tree { parts.len() } else { 0 };
    (0..count).map(|index| [path, &[index]].concat()).collect()
}

fn part_at<'a, 'b>(tree: &'b mut Tree<'a>, path: &[usize]) -> &'b mut Tree<'a> {
    match (tree, path) {
        (Tree::Expansion { parts, .. }, [index, rest @ ..]) => part_at(&mut parts[*index], rest),
        (tree, _) => tree,
    }
}
