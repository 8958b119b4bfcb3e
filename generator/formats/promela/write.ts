import type { Claim } from '../../../shared/claims.js';
import { fromExpression } from '../../automata/from-expression.js';
import { layerOf } from '../../automata/layer.js';
import { END, type Store } from '../../automata/store.js';
import { type Goal, goalsOf } from '../../model/goal.js';
import { INTERNAL, type Move, RECEIVE, type System } from '../../model/system.js';
import { commented, identifiers } from '../identifiers.js';

const all = (terms: string[]): string => (terms.length > 0 ? `(${terms.join(' && ')})` : 'true');
const any = (terms: string[]): string => (terms.length > 0 ? `(${terms.join(' || ')})` : 'false');

/**
 * A Promela model with channels of a given capacity. A monitor asserts each claim. It reads the claims as they are
 * defined for unbounded channels, so a send that only the bound holds up is never taken for a deadlock.
 */
export function toPromela(system: System, claims: Claim[], bound: number, store: Store): string {
  const { machines, channels } = system;
  const messageIds = identifiers(
    'm_',
    channels.flatMap(({ messages }) => messages),
  );
  const channelIds = [
    ...identifiers(
      'c_',
      channels.map(({ name }) => name),
    ).values(),
  ];
  const machineIds = [
    ...identifiers(
      'at_',
      machines.map(({ name }) => name),
    ).values(),
  ];
  const idOf = (channel: number, message: number): string => messageIds.get(channels[channel].messages[message])!;
  const isIn = (machine: number, state: number): string => `${machineIds[machine]} == ${state}`;
  const inState = (machine: number, test: (state: number) => string | boolean): string =>
    any(
      [...machines[machine].states.keys()].flatMap((state) => {
        const condition = test(state);
        return condition === false
          ? []
          : condition === true
            ? isIn(machine, state)
            : all([isIn(machine, state), condition]);
      }),
    );
  const takes = ({ channel, message }: Move): string => `${channelIds[channel]}?[${idOf(channel, message)}]`;
  const refuses = (machine: number, state: number): string => `!(${any(machines[machine].moves[state].map(takes))})`;
  const everyMachine = (test: (machine: number, state: number) => string | boolean): string =>
    all(machines.map((_, machine) => inState(machine, (state) => test(machine, state))));
  const allEmpty = all(channelIds.map((id) => `len(${id}) == 0`));
  const allFinal = everyMachine((machine, state) => machines[machine].final[state]);

  function options(machine: number, state: number, move: Move): string[] {
    const [here, there] = [isIn(machine, state), `${machineIds[machine]} = ${move.to}`];
    if (move.kind === INTERNAL) return [`${here} -> ${there}`];
    const [id, message] = [channelIds[move.channel], idOf(move.channel, move.message)];
    if (move.kind === RECEIVE) return [`${here} && ${takes(move)} -> ${id}?${message}; ${there}`];
    return [
      `${here} && len(${id}) < BOUND -> ${id}!${message}; ${there}`,
      ...(channels[move.channel].lossy ? [`${here} -> ${there} /* lost */`] : []),
    ];
  }

  /** Turns a channel once round through the automaton of an expression, and clears `hit` if it does not match. */
  function matcher(goal: Goal, channel: number): string[] {
    const id = channelIds[channel];
    const { edges, exits } = layerOf(
      store,
      fromExpression(store, goal.expressions.get(channel)!, channel, channels[channel]),
      channel,
    );
    const arrows = edges.flatMap((list, from) =>
      list.flatMap((message, at) =>
        at % 2 === 0 ? `   :: q == ${from} && head == ${idOf(channel, message)} -> q = ${list[at + 1]}` : [],
      ),
    );
    return [
      `q = 0; n = len(${id});`,
      'do',
      `:: n > 0 -> ${id}?head; ${id}!head; n--;`,
      ...['   if', ...arrows, '   :: else -> q = -1', '   fi'],
      ':: else -> break',
      'od;',
      `hit = hit && ${any(exits.flatMap((exit, state) => (exit === END ? `q == ${state}` : [])))};`,
    ];
  }

  function violation(goal: Goal): string[] {
    const waiting = (machine: number, state: number): boolean => machines[machine].waiting[state];
    if (goal.kind === 'deadlock') return [`hit = ${everyMachine(waiting)} && !(${allFinal}) && ${allEmpty};`];
    if (goal.kind === 'stuck')
      return [
        `hit = ${everyMachine((m, state) => waiting(m, state) && refuses(m, state))} && !(${allFinal} && ${allEmpty});`,
      ];
    if (goal.kind === 'reception') {
      const machine = goal.machine!;
      const { moves } = machines[machine];
      const filled = (state: number): string[] => [
        ...new Set(moves[state].map(({ channel }) => `len(${channelIds[channel]}) > 0`)),
      ];
      return [
        `hit = ${inState(machine, (state) => waiting(machine, state) && moves[state].length > 0 && all([...filled(state), refuses(machine, state)]))};`,
      ];
    }
    const states = all([...goal.states].map(([machine, set]) => inState(machine, (state) => set.has(state))));
    return [`hit = ${states};`, ...[...goal.expressions.keys()].flatMap((channel) => matcher(goal, channel))];
  }

  const processes = machines.flatMap(({ name, states, moves }, machine) => {
    const choices = moves.flatMap((list, state) =>
      list
        .flatMap((move) => options(machine, state, move))
        .map((option) => `  :: d_step { ${option} } /* ${commented(states[state])} */`),
    );
    return choices.length > 0
      ? ['', `proctype machine${machine}() { /* ${commented(name)} */`, 'end:', '  do', ...choices, '  od', '}']
      : [];
  });
  const assertions = goalsOf(system, claims).flatMap((goal) => [
    `/* ${commented(goal.claim)} */`,
    ...violation(goal),
    'assert(!hit);',
  ]);
  const starts = machines.map(
    ({ initial }, machine) => `    if ${initial.map((state) => `:: ${machineIds[machine]} = ${state}`).join(' ')} fi;`,
  );
  const runs = machines.flatMap(({ moves }, machine) =>
    moves.flat().length > 0 ? `    run machine${machine}();` : [],
  );
  return [
    `/* Each channel holds at most ${bound} messages. A violation found here is real; the absence of one says nothing about`,
    '   longer channels. Check with: spin -a FILE && cc -O2 -DSAFETY -DNOREDUCE -DVECTORSZ=65536 -o pan pan.c && ./pan -m1000000 */',
    `#define BOUND ${bound}`,
    ...[...messageIds].map(([name, id], number) => `#define ${id} ${number + 1} /* ${commented(name)} */`),
    ...channels.map(
      ({ name }, channel) => `chan ${channelIds[channel]} = [BOUND] of { short }; /* ${commented(name)} */`,
    ),
    ...machineIds.map((id) => `int ${id};`),
    'int q, n; short head; bool hit;',
    ...processes,
    '',
    'proctype monitor() {',
    'end:',
    '  do',
    '  :: d_step {',
    ...[...assertions, 'q = 0; head = 0'].map((line) => `    ${line}`),
    '  }',
    '  od',
    '}',
    '',
    ...['init {', '  atomic {', ...starts, ...runs, '    run monitor()', '  }', '}', ''],
  ].join('\n');
}
