//! The interpreter's stack of frames, and which of their registers are the collector's roots.
//!
//! A frame's header has the op at which its caller waits, and an op has the size of its frame. So the innermost op and
//! frame lead to all the others, those beyond native code too.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::io;

use fourge_bytecode::Reg;
use fourge_runtime::{CodePoint, Frames, Pages, share_of_address_space};
use rustc_hash::FxHashMap;

use super::cursor::FRAME_HEADER;
use super::threaded::{Op, Threaded, stand_in_caller};

const SIZE: usize = 256 << 20;

/// An op, and whether it is a call that has yet to read its arguments.
type Site = (*const Op, bool);

pub(crate) struct CallStack {
    /// The innermost frame and its op, as of the last op that may allocate or run native code.
    pub(super) innermost: (*const Op, *mut u64),
    /// Whether that op is a call that has yet to read its arguments.
    pub(super) is_before_call: bool,
    /// A frame that starts above this has overflowed. The largest possible frame fits after it.
    pub(super) limit: usize,
    /// A handler that finds the machine stack below this has been called by others that are still on it.
    pub(super) handler_floor: usize,
    pub(super) stand_in: Box<[Op; 2]>,
    /// The functions that have been interpreted, by the address of their code.
    functions: BTreeMap<usize, Threaded>,
    /// For each site at which a collection has found a frame.
    roots: RefCell<FxHashMap<Site, Box<[Reg]>>>,
    pages: Pages,
}

impl CallStack {
    pub fn new() -> io::Result<CallStack> {
        let pages = Pages::map(share_of_address_space(SIZE, 8))?;
        let stand_in = Box::new(stand_in_caller());
        Ok(CallStack {
            innermost: (stand_in.as_ptr(), pages.start() as *mut u64),
            is_before_call: false,
            limit: pages.end() - 2 * (Reg::LIMIT * 8 + FRAME_HEADER),
            handler_floor: 0,
            stand_in,
            functions: BTreeMap::new(),
            roots: RefCell::default(),
            pages,
        })
    }

    pub fn add_function(&mut self, threaded: Threaded) {
        self.functions.insert(threaded.start() as usize, threaded);
    }

    /// The code that `op` is part of. `None` for the stand-in caller of the interpreter's first frame.
    pub fn function_at(&self, op: *const Op) -> Option<&Threaded> {
        Some(self.functions.range(..=op as usize).next_back()?.1).filter(|function| function.contains(op))
    }

    /// The instruction that `op` was made from. Out of line, as a handler that lends out a local cannot end in a jump.
    #[inline(never)]
    pub fn locate(&self, op: *const Op) -> Option<CodePoint> {
        Some(self.function_at(op)?.locate(op))
    }

    /// Gives the stack's memory back.
    ///
    /// # Safety
    /// No program is running.
    pub unsafe fn discard(&mut self) {
        // SAFETY: there are no frames.
        unsafe { Pages::discard(self.pages.start()..self.pages.end()) };
    }
}

impl Frames for CallStack {
    unsafe fn scan(&self, visit: &mut dyn FnMut(usize)) -> usize {
        let mut roots = self.roots.borrow_mut();
        let (mut op, mut frame) = self.innermost;
        let mut is_before_call = self.is_before_call;
        // SAFETY: `innermost` is up to date, each frame has its header, and the roots are registers of that frame.
        unsafe {
            let size = frame as usize + (*op).frame_size() - self.pages.start();
            while frame as usize != self.pages.start() {
                let find = || self.function_at(op).map(|code| code.roots_at(op, is_before_call)).unwrap_or_default();
                for register in roots.entry((op, is_before_call)).or_insert_with(find) {
                    visit(frame.add(register.index()).read() as usize);
                }
                let [closure, caller] = frame.byte_sub(FRAME_HEADER).cast::<[usize; 2]>().read();
                if closure != 0 {
                    visit(closure);
                }
                op = caller as *const Op;
                frame = frame.byte_sub((*op).frame_size());
                is_before_call = false;
            }
            size
        }
    }
}
