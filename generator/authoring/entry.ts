// The public entry, `fifocert/model`. A model only describes a protocol: whichever fifocert runs it does the work.
import type { Builder, Definition } from './api.js';

export type {
  Address,
  Answer,
  Builder,
  ChannelOptions,
  Definition,
  Family,
  Machine,
  Receipt,
  Role,
  Step,
  Waiting,
} from './api.js';

/**
 * Describes a protocol. Make the result the default export of a file, and name that file to `fifocert prove`.
 * `Messages` maps the name of each message to the type of its value, or to `void` if it has none.
 */
export function model<Messages>(title: string, describe: (m: Builder<Messages>) => void): Definition {
  return { format: 'fifocert-model', version: 1, title, describe };
}
