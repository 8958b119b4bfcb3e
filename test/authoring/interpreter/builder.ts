// The `m` of a model, as docs/reference/models.md describes it. It only records what the model declares.
import type { Step } from './step.ts';

export type Parameters = Record<string, number | boolean | string>;
export type Handler = (state: unknown, step: Step, value?: unknown) => unknown;
export type Test = (...states: unknown[]) => unknown;
export type Who = Machine | Group;

export interface ChannelOptions {
  lossy?: boolean;
  capacity?: number;
  duplicating?: boolean;
  unordered?: boolean;
}

export interface ChannelDeclaration {
  from: Machine[];
  to: Machine[];
  only?: string[];
  options: ChannelOptions;
}

export interface Range {
  claim: string;
  field: string;
  least: number;
  most: number;
}

export interface OwnClaim {
  kind: 'always' | 'never' | 'reachable' | 'canAlwaysReach';
  name: string;
  /** For each argument of the test, the machines that may stand there. */
  places: Machine[][];
  test: Test;
}

export interface Machine {
  name: string;
  /** Its position among all the machines of the model. */
  index: number;
  /** Its position in its family. */
  id: number;
  initial: unknown;
  group: Group;
}

/** What `m.machine` and `m.family` return: one machine or several, and the behaviour that they share. */
export class Group {
  readonly members: Machine[] = [];
  readonly handlers = new Map<string, Handler>();
  readonly actions: Handler[] = [];
  readonly ranges: Range[] = [];
  isFinal: Test = () => false;

  constructor(readonly name: string) {}

  at(id: number): Machine {
    return this.members[id];
  }

  on(message: string, handler: Handler): void {
    this.handlers.set(message, handler);
  }

  action(_name: string, handler: Handler): void {
    this.actions.push(handler);
  }

  final(test: Test = () => true): void {
    this.isFinal = test;
  }

  range(field: string, least: number, most: number): void {
    this.ranges.push({ claim: `${this.name}.${field}-in-range`, field, least, most });
  }
}

export function machinesOf(who: Who | Who[]): Machine[] {
  if (Array.isArray(who)) return who.flatMap(machinesOf);
  return who instanceof Group ? who.members : [who];
}

export class Builder {
  readonly machines: Machine[] = [];
  readonly channels: ChannelDeclaration[] = [];
  readonly mailboxes = new Map<Machine, ChannelOptions>();
  readonly ownClaims: OwnClaim[] = [];
  readonly exceptions = new Set<string>();
  networkOptions: ChannelOptions = {};
  claimsCanFinish = false;

  constructor(private readonly parameters: Parameters) {}

  parameter(name: string, standard: number | boolean | string[]): number | boolean | string {
    if (Object.hasOwn(this.parameters, name)) return this.parameters[name];
    return Array.isArray(standard) ? standard[0] : standard;
  }

  machine(name: string, initial: unknown): Group {
    const group = new Group(name);
    this.addMember(group, name, initial);
    return group;
  }

  family(name: string, size: number, initial: unknown): Group {
    const group = new Group(name);
    for (let id = 0; id < size; id++) {
      this.addMember(group, `${name}${id}`, typeof initial === 'function' ? initial(id) : initial);
    }
    return group;
  }

  network(options: ChannelOptions): void {
    this.networkOptions = options;
  }

  channel(from: Who, to: Who, { only, ...options }: ChannelOptions & { only?: string[] } = {}): void {
    this.channels.push({ from: machinesOf(from), to: machinesOf(to), only, options });
  }

  mailbox(owner: Who, options: ChannelOptions = {}): void {
    for (const machine of machinesOf(owner)) this.mailboxes.set(machine, options);
  }

  always(name: string, who: Who | Who[], test: Test): void {
    this.addClaim('always', name, who, test);
  }

  never(name: string, who: Who | Who[], test: Test): void {
    this.addClaim('never', name, who, test);
  }

  reachable(name: string, who: Who | Who[], test: Test): void {
    this.addClaim('reachable', name, who, test);
  }

  canAlwaysReach(name: string, who: Who | Who[], test: Test): void {
    this.addClaim('canAlwaysReach', name, who, test);
  }

  canFinish(): void {
    this.claimsCanFinish = true;
  }

  except(claim: string): void {
    this.exceptions.add(claim);
  }

  private addMember(group: Group, name: string, initial: unknown): void {
    const machine = { name, index: this.machines.length, id: group.members.length, initial, group };
    group.members.push(machine);
    this.machines.push(machine);
  }

  private addClaim(kind: OwnClaim['kind'], name: string, who: Who | Who[], test: Test): void {
    this.ownClaims.push({ kind, name, places: [who].flat().map(machinesOf), test });
  }
}
