import { each } from './text.ts';

/**
 * A node knows each peer by its distance around the circle of nodes, and in each term sends it at most one message.
 * There is no xr or xs: the reduction would need mail on all of a node's channels at once, and saves no states.
 */
export const raft = (terms: number) => (nodes: number, mistaken: boolean) => `
#define N ${nodes}
#define TERMS ${terms}
#define OUT(d) link[_pid * (N - 1) + d - 1]
#define IN(d) link[(_pid + d) % N * (N - 1) + N - d - 1]

mtype = { ask, vote, follower, candidate, leader };
chan link[N * (N - 1)] = [TERMS] of { mtype, byte };
bool led[TERMS + 1];

inline hear(d) {
  IN(d)?kind, theirs;
  if
  :: kind == ask && theirs > term ->
     led[term] = led[term] && role != leader;
     term = theirs; role = follower; votes = 0; voted = ${mistaken ? '(term != TERMS)' : 'true'};
     OUT(d)!vote, term
  :: kind == ask && theirs == term && !voted -> voted = true; OUT(d)!vote, term
  :: kind == vote && theirs == term && role == candidate ->
     votes++;
     if
     :: 2 * votes > N -> role = leader; votes = 0; assert(!led[term]); led[term] = true
     :: else
     fi
  :: else
  fi;
  kind = 0; theirs = 0
}

active [N] proctype node() {
  mtype kind, role = follower;
  byte term, votes, theirs;
  bool voted;
end:
  do
  :: d_step {
       term < TERMS && role != leader -> term++; role = candidate; voted = true; votes = 1;
       ${each(nodes - 1, (d) => `OUT(${d + 1})!ask, term`, '; ')}
     }
  ${each(nodes - 1, (d) => `:: d_step { hear(${d + 1}) }`)}
  od
}
`;
