//! The ranges of all slots at one point. Points share the parts in which they agree.

use std::rc::Rc;

use super::Range;

const CHUNK: usize = 16;

#[derive(Clone)]
pub struct State {
    chunks: Vec<Rc<[Range; CHUNK]>>,
}

impl State {
    pub fn zeroed(slots: usize) -> State {
        let zeros = Rc::new([Range::ZERO; CHUNK]);
        let chunks = vec![zeros; slots.div_ceil(CHUNK)];
        State { chunks }
    }

    pub fn get(&self, slot: usize) -> Range {
        self.chunks[slot / CHUNK][slot % CHUNK]
    }

    pub fn set(&mut self, slot: usize, range: Range) {
        if self.get(slot) != range {
            Rc::make_mut(&mut self.chunks[slot / CHUNK])[slot % CHUNK] = range;
        }
    }

    /// Makes `state` cover `other` too, and tells whether it had to grow. A slot that grows becomes
    /// what `grow` makes of its number, its old range and the joined one.
    pub fn absorb(
        state: &mut Option<State>,
        other: &State,
        mut grow: impl FnMut(usize, Range, Range) -> Range,
    ) -> bool {
        let Some(state) = state else {
            *state = Some(other.clone());
            return true;
        };
        let mut grew = false;
        for (number, (ours, theirs)) in state.chunks.iter_mut().zip(&other.chunks).enumerate() {
            if Rc::ptr_eq(ours, theirs) {
                continue;
            }
            for index in 0..CHUNK {
                let (old, new) = (ours[index], theirs[index]);
                if new.low < old.low || new.high > old.high || (old.whole && !new.whole) {
                    Rc::make_mut(ours)[index] = grow(number * CHUNK + index, old, old.join(new));
                    grew = true;
                }
            }
        }
        grew
    }
}
