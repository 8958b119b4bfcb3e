import { BOUND, each } from './text.ts';

export const hops = (links: number) => `
#define N ${links}
#define NONE 3

chan data[N] = [${BOUND}] of { bit, byte };
chan ack[N] = [${BOUND}] of { bit };

inline transmit() {
  if
  :: forward!turn, held
  :: skip
  fi
}

inline acknowledge() {
  if
  :: back!tag
  :: skip
  fi
}

proctype source(chan forward, acks) {
  bit turn, tag;
  byte held;
  xs forward; xr acks;
  do
  :: atomic { true -> transmit() }
  :: d_step {
       acks?tag;
       if
       :: tag == turn -> turn = 1 - turn; held = (held + 1) % 3
       :: else
       fi;
       tag = 0
     }
  od
}

proctype relay(chan frames, back, forward, acks) {
  bit turn, expected, tag;
  byte held = NONE, item;
  xr frames; xs back; xs forward; xr acks;
  do
  :: atomic { held != NONE -> transmit() }
  :: d_step {
       acks?tag;
       if
       :: tag == turn && held != NONE -> turn = 1 - turn; held = NONE
       :: else
       fi;
       tag = 0
     }
  :: atomic {
       frames?tag, item;
       if
       :: tag != expected -> acknowledge()
       :: tag == expected && held == NONE -> expected = 1 - expected; held = item; acknowledge()
       :: else
       fi;
       tag = 0; item = 0
     }
  od
}

proctype sink(chan frames, back) {
  bit expected, tag;
  byte due, item;
  xr frames; xs back;
  do
  :: atomic {
       frames?tag, item;
       if
       :: tag == expected -> assert(item == due); expected = 1 - expected; due = (due + 1) % 3
       :: else
       fi;
       acknowledge(); tag = 0; item = 0
     }
  od
}

init {
  atomic {
    run source(data[0], ack[0]);
    ${each(links - 1, (i) => `run relay(data[${i}], ack[${i}], data[${i + 1}], ack[${i + 1}]);`)}
    run sink(data[N - 1], ack[N - 1])
  }
}
`;
