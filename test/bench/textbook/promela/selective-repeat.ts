import { BOUND, each } from './text.ts';

/** A frame is its item, whose remainder is its sequence number. `done` has a bit for each slot of the window. */
export const selectiveRepeat = (window: number, mistaken: boolean) => `
#define W ${window}
#define SEQS ${mistaken ? '(2 * W - 1)' : '(2 * W)'}
#define ITEMS (2 * SEQS)
#define SLOT ((got + ITEMS - base) % SEQS)

chan frames = [${BOUND}] of { byte };
chan acks = [${BOUND}] of { byte };

inline mark() {
  done = done | (1 << SLOT);
  do
  :: done & 1 -> done = done >> 1; base = (base + 1) % ITEMS
  :: else -> break
  od
}

active proctype sender() {
  byte base, got;
  short done;
  xs frames; xr acks;
  do
  ${each(window, (slot) => `:: d_step { !(done & (1 << ${slot})) && nfull(frames) -> frames!(base + ${slot}) % ITEMS }`)}
  :: !(done & 1) /* a frame is lost */
  :: d_step {
       acks?got;
       if
       :: SLOT < W -> mark()
       :: else
       fi;
       got = 0
     }
  od
}

active proctype receiver() {
  byte base, got;
  short done;
  xr frames; xs acks;
  do
  :: atomic {
       d_step {
         frames?got;
         if
         :: SLOT < W -> assert(got == (base + SLOT) % ITEMS); mark()
         :: else
         fi;
         skip
       };
       if
       :: acks!got % SEQS
       :: skip
       fi;
       got = 0
     }
  od
}
`;
