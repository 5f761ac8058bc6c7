//! Makes functions that always end, and that show their values by passing them to function 0.

use crate::build::*;

/// A function's body and how many locals it has.
pub fn body(seed: u64) -> (Block, usize) {
    let mut generator = Generator { state: seed, scope: vec![0], locals: 1, in_loop: false };
    let mut body = vec![declare(0, call(0, vec![int(1)]))];
    for _ in 0..4 {
        body.push(generator.stmt(3));
    }
    body.extend(generator.scope.iter().map(|&id| Stmt::Expr(call(0, vec![var(id)]))));
    body.push(give(int(0)));
    (body, generator.locals as usize)
}

struct Generator {
    state: u64,
    scope: Vec<u32>,
    locals: u32,
    in_loop: bool,
}

impl Generator {
    fn below(&mut self, bound: usize) -> usize {
        self.state = self.state.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (self.state >> 33) as usize % bound
    }

    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())]
    }

    fn visible(&mut self) -> u32 {
        self.pick(&self.scope.clone())
    }

    fn fresh(&mut self) -> u32 {
        self.locals += 1;
        self.locals - 1
    }

    fn with_local<T>(&mut self, make: impl FnOnce(&mut Self) -> T) -> (u32, T) {
        let id = self.fresh();
        self.scope.push(id);
        let made = make(self);
        self.scope.pop();
        (id, made)
    }

    fn small(&mut self) -> Expr {
        int(self.below(7) as i64 - 2)
    }

    fn number(&mut self, depth: u32) -> Expr {
        match self.below(if depth == 0 { 3 } else { 9 }) {
            0 => self.small(),
            1 | 2 => var(self.visible()),
            3 | 4 => binary(self.number(depth - 1), self.pick(&[Add, Subtract]), self.number(depth - 1)),
            5 => assign(self.visible(), self.number(depth - 1)),
            6 => call(0, vec![self.number(depth - 1)]),
            7 => expr(ExprKind::Convert(self.condition(depth - 1).into()), Type::INT),
            _ => {
                let init = self.number(depth - 1);
                let (id, value) = self.with_local(|it| it.number(depth - 1));
                expr(ExprKind::Sequence(vec![declare(id, init)], value.into()), Type::INT)
            }
        }
    }

    fn condition(&mut self, depth: u32) -> Expr {
        match self.below(if depth == 0 { 3 } else { 7 }) {
            0 => boolean(self.below(2) == 0),
            1 | 2 => compare(self.number(depth), self.pick(&[Equal, Less, GreaterOrEqual]), self.number(depth)),
            3 => and(self.condition(depth - 1), self.condition(depth - 1)),
            4 => or(self.condition(depth - 1), self.condition(depth - 1)),
            5 => expr(ExprKind::Convert(self.number(depth - 1).into()), Type::BOOL),
            _ => expr(ExprKind::Unary(UnaryOp::Not, self.condition(depth - 1).into()), Type::BOOL),
        }
    }

    fn block(&mut self, depth: u32) -> Block {
        let outer = self.scope.len();
        let block = (0..self.below(4)).map(|_| self.stmt(depth)).collect();
        self.scope.truncate(outer);
        block
    }

    fn loop_body(&mut self, depth: u32) -> Block {
        let outer = std::mem::replace(&mut self.in_loop, true);
        let body = self.block(depth);
        self.in_loop = outer;
        body
    }

    fn stmt(&mut self, depth: u32) -> Stmt {
        match self.below(if depth == 0 { 5 } else { 10 }) {
            0 => {
                let (init, id) = (self.number(2), self.fresh());
                self.scope.push(id);
                declare(id, init)
            }
            1 => set(self.visible(), self.number(3)),
            2 if self.in_loop => Stmt::Break,
            3 if self.in_loop => Stmt::Continue,
            2..=4 => Stmt::Expr(call(0, vec![self.number(3)])),
            5 | 6 => self.if_stmt(3, depth - 1, |it| it.condition(2)),
            7 => {
                let subject = self.visible();
                self.if_stmt(6, depth - 1, |it| compare(var(subject), Equal, it.small()))
            }
            8 => self.range_loop(depth - 1),
            _ => self.while_loop(depth - 1),
        }
    }

    fn if_stmt(&mut self, most_arms: usize, depth: u32, condition: impl Fn(&mut Self) -> Expr) -> Stmt {
        let arms = (0..=self.below(most_arms)).map(|_| (condition(self), self.block(depth))).collect();
        Stmt::If { arms, otherwise: self.block(depth) }
    }

    fn range_loop(&mut self, depth: u32) -> Stmt {
        let [start, end] = [(); 2].map(|()| binary(self.number(1), BitAnd, int(3)));
        let (variable, body) = self.with_local(|it| it.loop_body(depth));
        Stmt::ForRange { variable: LocalId(variable), start, end, inclusive: self.below(2) == 0, body }
    }

    /// Its first statement counts the passes in a local that nothing else sees.
    fn while_loop(&mut self, depth: u32) -> Stmt {
        let (passes, condition) = (self.fresh(), self.condition(2));
        let enough = compare(assign(passes, binary(var(passes), Add, int(1))), GreaterOrEqual, int(4));
        let body = std::iter::once(when(enough, vec![Stmt::Break])).chain(self.loop_body(depth)).collect();
        let step = (0..self.below(2)).map(|_| Stmt::Expr(self.number(2))).collect();
        Stmt::Block(vec![declare(passes, int(0)), Stmt::While { condition, body, step }])
    }
}
