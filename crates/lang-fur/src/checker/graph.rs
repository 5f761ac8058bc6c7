//! Strongly connected components, by Tarjan's algorithm and without recursion.

/// Groups the nodes that can reach each other. Each group is sorted, and comes after all that it has edges to.
pub fn components(edges: &[Vec<usize>]) -> Vec<Vec<usize>> {
    const UNSEEN: usize = 0;
    const GROUPED: usize = usize::MAX;
    // For a node on the stack, the lowest place there that it is known to reach, counting from 1.
    let mut lowest = vec![UNSEEN; edges.len()];
    let (mut stack, mut groups) = (Vec::new(), Vec::new());
    // Each node being visited, with how many of its edges are done and its place on the stack.
    let mut path = Vec::new();
    for root in 0..edges.len() {
        let mut next = (lowest[root] == UNSEEN).then_some(root);
        loop {
            if let Some(node) = next.take() {
                stack.push(node);
                lowest[node] = stack.len();
                path.push((node, 0, stack.len()));
            }
            let Some(&mut (node, ref mut done, place)) = path.last_mut() else { break };
            match edges[node].get(*done) {
                Some(&target) if lowest[target] == UNSEEN => next = Some(target),
                Some(&target) => (lowest[node], *done) = (lowest[node].min(lowest[target]), *done + 1),
                None => {
                    path.pop();
                    if lowest[node] == place {
                        let mut group = stack.split_off(place - 1);
                        group.iter().for_each(|&member| lowest[member] = GROUPED);
                        group.sort_unstable();
                        groups.push(group);
                    }
                }
            }
        }
    }
    groups
}

pub fn is_cycle(group: &[usize], edges: &[Vec<usize>]) -> bool {
    group.len() > 1 || edges[group[0]].contains(&group[0])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn groups_come_after_what_they_reach() {
        let edges = [vec![1], vec![2, 4], vec![3, 1], vec![3], vec![2], vec![0]];
        assert_eq!(components(&edges), [vec![3], vec![1, 2, 4], vec![0], vec![5]]);
        assert!(is_cycle(&[3], &edges) && !is_cycle(&[0], &edges));
    }
}
