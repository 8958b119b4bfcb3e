/** The search is as deep as it is large, and pan keeps a copy of the state for each d_step on its stack. Hence atomic. */
export const tokenRing = (stations: number) => `
#define N ${stations}

mtype = { token, idle, wanting, using };
chan link[N] = [1] of { mtype };
byte users = 1;

active [N] proctype station() {
  mtype phase = (_pid == 0 -> using : idle);
  chan left = link[_pid], right = link[(_pid + 1) % N];
  xr left; xs right;
  do
  :: atomic { phase == idle -> phase = wanting }
  :: atomic { phase == idle && nempty(left) -> left?token; right!token }
  :: atomic { phase == wanting && nempty(left) -> left?token; phase = using; users++; assert(users == 1) }
  :: atomic { phase == using -> phase = idle; users--; right!token }
  od
}
`;
