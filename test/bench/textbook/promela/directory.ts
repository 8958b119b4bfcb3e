import { each } from './text.ts';

export const directory = (caches: number, mistaken: boolean) => `
#define N ${caches}
#define ALL ((1 << N) - 1)
#define CONFLICTS(i) (holders != 0 && (owned || wanted == exclusive)${mistaken ? ' && holders != (ALL ^ (1 << i))' : ''})

mtype = { invalid, shared, exclusive, recall, dropped };
chan request[N] = [1] of { mtype };
chan answer[N] = [1] of { mtype };
chan down[N] = [2] of { mtype };
byte copies, writers;

active [N] proctype cache() {
  mtype line = invalid;
  bool asked;
  chan orders = down[_pid], asks = request[_pid], acks = answer[_pid];
  xr orders; xs asks; xs acks;
end:
  do
  :: d_step { !asked && line == invalid -> asked = true; asks!shared }
  :: d_step { !asked && line != exclusive -> asked = true; asks!exclusive }
  :: d_step { orders?shared -> line = shared; asked = false; copies++; assert(writers == 0) }
  :: d_step { orders?exclusive -> line = exclusive; asked = false; copies++; writers++; assert(copies == 1) }
  :: d_step {
       orders?recall -> copies--; writers = writers - (line == exclusive);
       line = invalid; acks!dropped
     }
  od
}

inline grant(i) {
  holders = holders | (1 << i); owned = (wanted == exclusive);
  down[i]!wanted; wanted = 0; client = 0
}

inline serve(i) {
  request[i]?wanted;
  if
  :: CONFLICTS(i) ->
     for (client : 0 .. N - 1) {
       if
       :: holders & (1 << client) -> down[client]!recall
       :: else
       fi
     }
     client = i
  :: else -> grant(i)
  fi
}

inline release(i) {
  answer[i]?dropped; holders = holders & ~(1 << i);
  if
  :: holders == 0 -> grant(client)
  :: else
  fi
}

active proctype home() {
  short holders;
  bool owned;
  mtype wanted;
  byte client;
end:
  do
  ${each(caches, (i) => `:: d_step { !wanted && nempty(request[${i}]) -> serve(${i}) }`)}
  ${each(caches, (i) => `:: d_step { wanted && nempty(answer[${i}]) -> release(${i}) }`)}
  od
}
`;
