// Runs the body of a model, and collects what it declares.
import { DEFAULT_CLAIMS } from '../../shared/documents.js';
import { InputError, quote, unknownName } from '../../shared/errors.js';
import type { Builder, Definition } from './api.js';
import {
  claimName,
  codeOf,
  isCount,
  nameOf,
  optionsOf,
  requireSettled,
  settingOf,
  subjectOf,
  typeOf,
} from './arguments.js';
import { type Design, type Kind, type Link, membersOf, type Setting, type StateClaim } from './design.js';
import { asGiven } from './likeness/copies.js';
import { unwatched } from './purity/unwatched.js';
import { addKind, type Declaration } from './roles.js';
import { refuse, type Site, sited } from './site.js';

const LARGEST_FAMILY = 10_000;

/** `seen` is told each line that declares something. */
export function declare(definition: Definition, settings: Map<string, Setting>, seen: (site: Site) => void): Design {
  const design: Design = {
    title: nameOf('a model', definition.title),
    parameters: new Map(),
    overridden: [],
    kinds: [],
    subjects: new Map(),
    links: [],
    claims: [],
    canFinish: false,
    except: new Map(),
  };
  let open = true;
  const declaration: Declaration = (body) =>
    sited((site, ...args) => {
      seen(site);
      if (!open) refuse('this belongs in the body of the model, not in a handler or a test');
      return body(site, ...args);
    });

  const { run } = codeOf('a model', { file: '', line: 0 }, definition.describe);
  requireSettled(run(unwatched(builder(design, settings, declaration))));
  open = false;
  for (const member of membersOf(design)) member.initial = asGiven(member.declared);

  for (const name of settings.keys()) {
    if (design.parameters.has(name)) continue;
    const known = [...design.parameters.keys()];
    throw new InputError(
      '--set',
      '',
      `${unknownName('parameter', name, known)} (the model has ${known.join(', ') || 'none'})`,
    );
  }
  if (membersOf(design).length === 0) refuse('the model has no machine');
  return design;
}

function builder(
  design: Design,
  settings: Map<string, Setting>,
  declaration: Declaration,
): Record<keyof Builder<unknown>, unknown> {
  const claim = (form: StateClaim['form']): unknown =>
    declaration((site, name, who, test) => addClaim(design, form, site, name, who, test));
  const whole = (who: unknown): Kind =>
    subjectOf(design, who).whole ?? refuse('channels are declared for a whole family, not for one member');

  return {
    parameter: declaration((site, given, declared) => {
      const name = nameOf('a parameter', given);
      if (design.parameters.has(name)) refuse(`there is already a parameter ${quote(name)}`);
      const [standard, value] = [undefined, settings.get(name)].map((setting) => settingOf(name, declared, setting));
      design.parameters.set(name, value);
      if (value !== standard) design.overridden.push({ name, standard, site });
      return value;
    }),
    machine: declaration((site, name, initial) => addKind(design, declaration, { site, name, initial })),
    family: declaration((site, name, size, initial) => {
      if (!isCount(size) || size > LARGEST_FAMILY)
        refuse(`the size of a family must be a whole number from 0 to ${LARGEST_FAMILY}, not ${typeOf(size)}`);
      return addKind(design, declaration, { site, name, size, initial });
    }),
    network: declaration((site, options) => {
      if (design.network) refuse(`the network is already declared, on line ${design.network.site.line}`);
      design.network = { options: optionsOf(options), site };
    }),
    channel: declaration((site, from, to, given) => {
      const options = optionsOf(given, ['only']);
      addLink(design, { from: whole(from), to: whole(to), only: messagesOf(given), options, site });
    }),
    mailbox: declaration((site, owner, options = {}) => {
      addLink(design, { to: whole(owner), options: optionsOf(options), site });
    }),
    always: claim('always'),
    never: claim('never'),
    reachable: claim('reachable'),
    canAlwaysReach: claim('canAlwaysReach'),
    canFinish: declaration(() => void (design.canFinish = true)),
    except: declaration((_, name, reason) => {
      const known = DEFAULT_CLAIMS.find((other) => other === name);
      if (!known) refuse(unknownName('default claim', String(name), DEFAULT_CLAIMS));
      if (typeof reason !== 'string' || reason === '') refuse(`say why ${known} is given up, in a second argument`);
      design.except.set(known, reason);
    }),
  };
}

function messagesOf(options: unknown): string[] | undefined {
  const { only } = options as { only?: unknown };
  if (only === undefined) return undefined;
  if (!Array.isArray(only) || only.length === 0) refuse('only must be a list of one or more messages');
  return only.map((message) => nameOf('a message', message));
}

function addLink({ links }: Design, link: Link): void {
  const overlaps = ({ only }: Link): boolean =>
    only && link.only ? only.some((message) => link.only!.includes(message)) : only === link.only;
  const earlier = links.find((other) => other.from === link.from && other.to === link.to && overlaps(other));
  if (earlier) refuse(`these channels are already declared, on line ${earlier.site.line}`);
  links.push(link);
}

function addClaim(design: Design, form: StateClaim['form'], site: Site, ...[given, who, test]: unknown[]): void {
  const name = claimName(given);
  if (design.claims.some((other) => other.name === name)) refuse(`there is already a claim ${quote(name)}`);
  const subjects = [who].flat().map((one) => subjectOf(design, one));
  if (subjects.length === 0) refuse(`claim ${name} is about no machine`);
  const code = codeOf(`claim ${name}`, site, test);
  if (code.run.length > subjects.length)
    refuse(`the test of ${name} takes ${code.run.length} states, so list as many machines, as in [node, node]`);
  design.claims.push({ name, form, subjects, test: code });
}
