// Checks of what a model passes to the library. The loader strips types without checking them.
import { BUILT_IN_CLAIMS } from '../../shared/documents.js';
import { quote, unknownName } from '../../shared/errors.js';
import { UNHANDLED } from '../formats/authored.js';
import type { ChannelOptions } from './api.js';
import type { Code, Design, Setting, Subject } from './design.js';
import { refuse, type Site } from './site.js';
import { isFields } from './values.js';

const LONGEST_NAME = 100;
const LARGEST_CAPACITY = 1_000_000_000;

export function nameOf(what: string, name: unknown): string {
  if (typeof name === 'string' && name.length > 0 && name.length <= LONGEST_NAME) return name;
  return refuse(`the name of ${what} must be a string of 1 to ${LONGEST_NAME} characters`);
}

export function claimName(given: unknown): string {
  const name = nameOf('a claim', given);
  if ([...BUILT_IN_CLAIMS, UNHANDLED].includes(name)) refuse(`${quote(name)} is a built-in claim; choose another name`);
  return name;
}

export function codeOf(title: string, site: Site, run: unknown): Code {
  return typeof run === 'function' ? { title, site, run: run as Code['run'] } : refuse(`${title} needs a function`);
}

export function subjectOf({ subjects }: Design, who: unknown): Subject {
  return subjects.get(who) ?? refuse(`expected a machine, a family or a member of one, found ${typeOf(who)}`);
}

export function typeOf(value: unknown): string {
  if (typeof value === 'string') return quote(value);
  if (typeof value === 'function') return 'a function';
  return typeof value === 'object' && value !== null ? 'an object' : String(value);
}

/** Refuses what an async function gives. Left alone, its failure would end the process. */
export function requireSettled(result: unknown): void {
  if (!(result instanceof Promise)) return;
  result.catch(() => undefined);
  refuse('a function of a model cannot be async');
}

export const isCount = (value: unknown): value is number => Number.isSafeInteger(value) && (value as number) >= 0;

export function optionsOf(given: unknown, others: string[] = []): ChannelOptions {
  if (!isFields(given)) refuse(`expected options such as { lossy: true }, found ${typeOf(given)}`);
  const known = ['lossy', 'capacity', 'duplicating', 'unordered', ...others];
  const entries = Object.entries(given).filter(([option, value]) => value !== undefined && !others.includes(option));
  for (const [option, value] of entries) {
    if (!known.includes(option)) refuse(unknownName('option', option, known));
    if (option !== 'capacity' && typeof value !== 'boolean') refuse(`${option} must be true or false`);
    if (option === 'capacity' && !(isCount(value) && value <= LARGEST_CAPACITY))
      refuse(`capacity must be a whole number from 0 to ${LARGEST_CAPACITY}, not ${typeOf(value)}`);
  }
  return Object.fromEntries(entries);
}

/** The value of a parameter. What is `given` may be text from the command line. */
export function settingOf(name: string, standard: unknown, given: Setting | undefined): Setting {
  const wrong = (expected: string): never => refuse(`parameter ${name} must be ${expected}, not ${typeOf(given)}`);
  const text = String(given);
  if (isCount(standard)) {
    if (given === undefined) return standard;
    return /^\d{1,15}$/.test(text) ? Number(text) : wrong('a whole number, at least 0');
  }
  if (typeof standard === 'boolean') {
    if (given === undefined) return standard;
    return text === 'true' || text === 'false' ? text === 'true' : wrong('true or false');
  }
  if (Array.isArray(standard) && standard.length > 0 && standard.every((choice) => typeof choice === 'string')) {
    if (given === undefined) return standard[0];
    return standard.includes(text) ? text : wrong(`one of ${standard.join(', ')}`);
  }
  return refuse(`parameter ${name} needs a default: a whole number from 0, a boolean, or a list of strings`);
}
