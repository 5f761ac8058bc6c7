//! These runtimes never collect, so the size of the heap is all that has been allocated.

use super::*;

const ALPHABETS: [&str; 2] = ["abcdefg", "aé語b🦀ñc"];
const STEPS: usize = 20_000;

fn text(alphabet: &str, length: usize) -> String {
    alphabet.chars().cycle().take(length).collect()
}

/// Changes a string of `4 * STEPS` characters `STEPS` times, and reads its middle each time.
#[track_caller]
fn assert_linear(what: &str, change: impl Fn(&mut Runtime, Str, Str, usize) -> Outcome<Str>) {
    for alphabet in ALPHABETS {
        let mut runtime = Runtime::for_tests();
        let mut string = runtime.new_str(&text(alphabet, 4 * STEPS)).unwrap();
        let characters: Vec<_> = alphabet.chars().map(|character| runtime.character(character).unwrap()).collect();
        for step in 0..STEPS {
            string = change(&mut runtime, string, characters[step % 5], step).unwrap();
            runtime.char_code(string, string.length() / 2);
            let allocated = runtime.heap.stats().peak_bytes + runtime.heap.char_index.bytes();
            assert!(allocated < 1000 * STEPS, "{what} in {alphabet}: {allocated} bytes after {step} steps");
        }
    }
}

fn without_ends(runtime: &mut Runtime, string: Str, front: usize, back: usize) -> Outcome<Str> {
    runtime.str_part(string, Slice::between(front, string.length() - back))
}

#[test]
fn eating_is_linear() {
    for (front, back) in [(3, 0), (0, 3), (1, 2)] {
        assert_linear("slicing", |runtime, string, _, _| without_ends(runtime, string, front, back));
    }
    assert_linear("deleting the first", |runtime, string, _, _| runtime.str_without(string, 0));
    assert_linear("deleting the last", |runtime, string, _, _| runtime.str_without(string, string.length() as i64 - 1));
    assert_linear("trimming", |runtime, string, _, _| {
        let rest = without_ends(runtime, string, 1, 0)?;
        runtime.str_trim(rest, |character| "aé".contains(character))
    });
}

#[test]
fn growing_is_linear() {
    assert_linear("appending", |runtime, string, piece, _| runtime.concat_two(string, piece));
    assert_linear("prepending", |runtime, string, piece, _| runtime.concat(&[piece, piece, string]));
    assert_linear("wrapping", |runtime, string, piece, _| runtime.concat(&[piece, string, piece]));
    assert_linear("taking turns", |runtime, string, piece, step| {
        runtime.concat(&if step % 2 == 0 { [piece, string] } else { [string, piece] })
    });
}

#[test]
fn eating_one_end_while_the_other_grows_is_linear() {
    assert_linear("forwards", |runtime, string, piece, _| {
        let rest = without_ends(runtime, string, 3, 0)?;
        runtime.concat(&[rest, piece, piece])
    });
    assert_linear("backwards", |runtime, string, piece, _| {
        let rest = without_ends(runtime, string, 0, 3)?;
        runtime.concat(&[piece, piece, rest])
    });
}

#[test]
fn editing_a_draft_is_linear() {
    let store = |runtime: &mut Runtime, string: Str, character, step: usize| {
        runtime.draft_store(string, (step * 7919 % string.length()) as i64, character)
    };
    assert_linear("storing", store);
    assert_linear("storing and appending", |runtime, string, character, step| {
        let string = store(runtime, string, character, step)?;
        runtime.draft_append(string, character)
    });
}

#[test]
fn a_string_that_is_joined_once_gets_no_room() {
    let mut runtime = Runtime::for_tests();
    let [short, long] = [2, 1000].map(|length| runtime.new_str(&text("ab", length)).unwrap());
    let appended = runtime.concat(&[long, short]).unwrap();
    let wrapped = runtime.concat(&[short, appended, short]).unwrap();
    assert!(appended.other_owner().is_none() && wrapped.other_owner().is_none());
}

/// Random operations on a few strings that come to share their bytes in every way, beside a model of each.
#[test]
fn no_string_sees_what_is_done_to_another() {
    let mut state = 1u64;
    let mut below = |bound: usize| {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (state >> 33) as usize % bound
    };
    for alphabet in ALPHABETS {
        let letters: Vec<char> = alphabet.chars().collect();
        let mut runtime = Runtime::for_tests();
        let mut strings = vec![(runtime.empty_str(), Vec::<char>::new()); 4];
        let mut current = 0;
        for _ in 0..20_000 {
            let (mut string, mut model) = strings[current].clone();
            let [before, after] =
                [(); 2].map(|()| (0..below(3) * below(30)).map(|_| letters[below(7)]).collect::<String>());
            let [first, last] = [&before, &after].map(|piece| runtime.new_str(piece).unwrap());
            match below(8) {
                0..4 if model.len() < 1000 => {
                    string = runtime.concat(&[first, string, last][usize::from(before.is_empty())..]).unwrap();
                    model = before.chars().chain(model).chain(after.chars()).collect();
                }
                4 if !model.is_empty() => {
                    for _ in 0..below(60) {
                        let at = below(model.len());
                        model[at] = letters[below(7)];
                        let character = runtime.character(model[at]).unwrap();
                        string = runtime.draft_store(string, at as i64, character).unwrap();
                        if below(20) == 0 {
                            string = runtime.draft_append(string, last).unwrap();
                            model.extend(after.chars());
                        }
                        let rest = without_ends(&mut runtime, string, at, 0).unwrap();
                        assert!(rest.other_owner().is_none() && rest.as_str().chars().eq(model[at..].iter().copied()));
                    }
                    string = runtime.draft_publish(string).unwrap();
                }
                _ => {
                    let [front, back] = [(); 2].map(|()| below(2) * below(model.len() / 3 + 1));
                    string = without_ends(&mut runtime, string, front, back).unwrap();
                    model = model[front..model.len() - back].into();
                    assert!(string.owner_range().len() <= 2 * string.byte_length());
                }
            }
            current = if below(6) == 0 { below(strings.len()) } else { current };
            strings[current] = (string, model);
            for (string, model) in &strings {
                assert_eq!((string.as_str(), string.length()), (&*String::from_iter(model), model.len()));
                let at = below(model.len() + 1);
                assert!(model.get(at).is_none_or(|&character| runtime.char_code(*string, at) == character.into()));
            }
        }
    }
}
