// The plan of a random model: plain data, which fast-check can shrink, and from which source.ts writes a model.
// Every plan is valid. A reference to a machine is taken modulo their number, and whatever makes no sense in its place,
// such as a reply in an action, is written as something that does.
import fc from 'fast-check';
import { ORDINARY_SHAPE_NAMES, type ShapeName, TELLING_SHAPE_NAMES } from './shapes.ts';
import { DEFAULT_CLAIMS } from '../claims.ts';

export const MESSAGES = ['ask', 'tell', 'done'];

type ValueOf<Arbitrary> = Arbitrary extends fc.Arbitrary<infer Value> ? Value : never;

/** A value in so many cases out of a hundred, and otherwise none. It shrinks to none. */
function sometimes<Value>(percent: number, arbitrary: fc.Arbitrary<Value>): fc.Arbitrary<Value | undefined> {
  const none = { weight: 100 - percent, arbitrary: fc.constant(undefined) };
  return fc.oneof({ withCrossShrink: true }, none, { weight: percent, arbitrary });
}

function flag(percent: number): fc.Arbitrary<boolean> {
  return fc.nat(99).map((drawn) => drawn >= 100 - percent);
}

/** Between one and `most` items, and most often one. */
function few<Item>(item: fc.Arbitrary<Item>, most: number): fc.Arbitrary<Item[]> {
  const upTo = (maxLength: number) => fc.array(item, { minLength: 1, maxLength });
  return fc.oneof({ withCrossShrink: true }, upTo(1), upTo(most));
}

const small = fc.nat(2);

/** A number from 0 to 2. */
const term = fc.constantFrom('0', '1', '2', 'phase', 'next phase', 'data', 'value', 'self', 'sender', 'parameter');

const reference = fc.record({ group: fc.nat(5), member: sometimes(30, small) });

const condition = fc.record({
  left: fc.constantFrom<Term>('phase', 'phase', 'data', 'value'),
  operator: fc.constantFrom('===', '!==', '<='),
  right: term,
  isFrom: sometimes(15, reference),
});

const assertion = fc.record({ condition, sharedName: flag(30) });

const send = fc.record({
  form: fc.constantFrom('send', 'reply', 'broadcast', 'send to a list', 'send to a computed member'),
  to: reference,
  maySendToItself: flag(15),
  message: small,
  value: term,
});

const step = fc.record({
  form: fc.constantFrom('set', 'become', 'set twice', 'set after the sends'),
  phase: sometimes(70, term),
  data: sometimes(50, term),
  sends: sometimes(50, few(send, 2)),
  assertion: sometimes(6, assertion),
  skip: sometimes(25, fc.record({ unless: condition, as: fc.constantFrom('false', 'null', 'undefined') })),
});

const rule = fc.record({
  guard: sometimes(45, condition),
  otherwise: fc.constantFrom('step.ignore()', 'step.wait()', 'step.wait()', 'undefined', 'false', '[]'),
  assertion: sometimes(6, assertion),
  choices: few(step, 2),
});

const channelOptions = fc.record({
  lossy: sometimes(30, flag(80)),
  capacity: sometimes(45, small),
  duplicating: sometimes(30, flag(85)),
  unordered: sometimes(30, flag(85)),
});

const channel = fc.record({
  from: fc.nat(5),
  to: fc.nat(5),
  only: sometimes(40, fc.subarray(MESSAGES, { minLength: 1, maxLength: 2 })),
  options: channelOptions,
});

const claim = fc.record({
  kind: fc.constantFrom('always', 'never', 'reachable', 'canAlwaysReach'),
  places: few(fc.record({ who: reference, reads: fc.constantFrom('phase', 'data'), equals: small }), 3),
});

function group(shape: fc.Arbitrary<ShapeName>) {
  return fc.record({
    familySize: sometimes(30, fc.constantFrom<number>(2, 2, 2, 1, 3)),
    initialById: flag(50),
    /** The whole state is the data, and not a record with a phase and the data. */
    bare: flag(12),
    shape,
    final: fc.constantFrom('all', 'all', 'some', 'some', 'none'),
    finalIf: condition,
    actions: sometimes(50, few(rule, 2)),
    handlers: fc.tuple(...MESSAGES.map(() => sometimes(90, rule))),
    range: sometimes(15, fc.record({ field: fc.constantFrom('phase', 'count', 'data'), most: fc.nat(3) })),
    crash: sometimes(6, fc.constantFrom('step.ignore()', 'step.wait()')),
    mailbox: sometimes(25, fc.record({ options: sometimes(60, channelOptions) })),
  });
}

export function plans() {
  const shape = fc.constantFrom(...ORDINARY_SHAPE_NAMES, ...TELLING_SHAPE_NAMES);
  // These two remember how many messages came and in which order, and so show most of what a channel did.
  const stateShape = fc.oneof(shape, shape, fc.constantFrom<ShapeName>('counter', 'list'));
  return fc.record({
    /** Otherwise each action that sends uses up fuel, and a handler sends only later messages, so that traffic ends. */
    endless: flag(20),
    fuel: fc.constantFrom(1, 1, 2),
    /** Otherwise every queue that could grow without end has a capacity, unless it is unordered. */
    mayOverflow: flag(20),
    /** Otherwise every assertion holds. A failure leaves most other claims undecided. */
    mayFail: flag(25),
    /** Every message has a handler, which ignores what it does not want. Few other models keep the default claims. */
    tolerant: flag(40),
    payloads: fc.tuple(...MESSAGES.map(() => sometimes(55, shape))),
    groups: fc.tuple(group(stateShape), few(group(stateShape), 2)).map(([first, rest]) => [first, ...rest]),
    /** An action of the first machine that sends, so that few models stand still. */
    opening: fc.record({ step, sends: few(send, 3) }),
    network: sometimes(60, channelOptions),
    channels: fc.array(channel, { maxLength: 3 }),
    parameter: fc.record({ type: fc.constantFrom('number', 'boolean', 'string'), isSet: flag(50) }),
    claims: fc.array(claim, { maxLength: 3 }),
    canFinish: flag(50),
    except: sometimes(10, fc.constantFrom(...DEFAULT_CLAIMS)),
  });
}

export type Term = ValueOf<typeof term>;
export type Reference = ValueOf<typeof reference>;
export type ConditionPlan = ValueOf<typeof condition>;
export type AssertionPlan = ValueOf<typeof assertion>;
export type SendPlan = ValueOf<typeof send>;
export type StepPlan = ValueOf<typeof step>;
export type RulePlan = ValueOf<typeof rule>;
export type OptionsPlan = ValueOf<typeof channelOptions>;
export type ChannelPlan = ValueOf<typeof channel>;
export type ClaimPlan = ValueOf<typeof claim>;
export type GroupPlan = ValueOf<ReturnType<typeof group>>;
export type Plan = ValueOf<ReturnType<typeof plans>>;
