import { each } from './text.ts';

/** Ballots and values count from 1, so that 0 is none. */
export const paxos = (proposers: number) => (acceptors: number, mistaken: boolean) => `
#define P ${proposers}
#define N ${acceptors}
#define ME (_pid % P + 1)
#define ASK(p, a) ask[(p - 1) * N + a]
#define REPLY(p, a) reply[(p - 1) * N + a]

mtype = { prepare, promise, accept, accepted, preparing, proposing, done };
chan ask[P * N] = [2] of { mtype, byte };
chan reply[P * N] = [2] of { mtype, byte, byte };
byte chosen;

inline answer(p, from, to) {
  from?kind, offered;
  if
  :: p < promised
  :: p >= promised && kind == prepare -> promised = p; to!promise, ballot, value
  :: else -> promised = p; ballot = p; value = offered; to!accepted, 0, 0
  fi;
  kind = 0; offered = 0
}

active [N] proctype acceptor() {
  mtype kind;
  byte promised, ballot, value, offered;
  ${each(proposers, (p) => `chan from${p} = ASK(${p + 1}, _pid), to${p} = REPLY(${p + 1}, _pid); xr from${p}; xs to${p};`)}
end:
  do
  ${each(proposers, (p) => `:: d_step { nempty(from${p}) -> answer(${p + 1}, from${p}, to${p}) }`)}
  od
}

inline broadcast(message, carried) {
  ${each(acceptors, (a) => `to${a}!message, carried`, '; ')}
}

inline hear(a) {
  REPLY(ME, a)?kind, ballot, voted;
  if
  :: kind == promise && phase == preparing ->
     count++;
     if
     :: ${mistaken ? 'false' : 'ballot > best'} -> best = ballot; value = voted
     :: else
     fi;
     if
     :: 2 * count > N -> phase = proposing; count = 0; best = 0; broadcast(accept, value)
     :: else
     fi
  :: kind == accepted && phase == proposing ->
     count++;
     if
     :: 2 * count > N -> phase = done; count = 0; assert(chosen == 0 || chosen == value); chosen = value
     :: else
     fi
  :: else
  fi;
  kind = 0; ballot = 0; voted = 0
}

active [P] proctype proposer() {
  mtype kind, phase = preparing;
  byte count, best, value = ME, ballot, voted;
  ${each(acceptors, (a) => `chan to${a} = ASK(ME, ${a}); xs to${a};`)}
  broadcast(prepare, 0);
end:
  do
  ${each(acceptors, (a) => `:: d_step { hear(${a}) }`)}
  od
}
`;
