//! Random functions over ints and bools must make the same calls as bytecode as they do as trees.

mod generate;
mod run_bytecode;
mod run_tree;

use crate::build::*;

#[test]
fn bytecode_does_what_the_tree_says() {
    for seed in 1..=1000 {
        let mut program = new_program();
        add_function(&mut program, &[Type::INT], 0, vec![give(var(0))]);
        let (body, locals) = generate::body(seed);
        let id = add_function(&mut program, &[], locals, body);
        let expected = run_tree::calls(&program.functions[1]);
        let actual = run_bytecode::calls(&crate::compile(&program).functions[1]);
        assert!(actual == expected, "seed {seed}: {}{}", print_function(&program, id), crate::listing(&program, id));
    }
}
