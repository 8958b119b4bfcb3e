// A table as `prove` takes it.
import { assemble } from '../certificate/assemble.js';
import { Consequences } from './consequences.js';
import { entriesOf, type Section, type Table } from './table.js';

export function tableOf(file: string, sections: Section[]): Table {
  return {
    file,
    sections,
    asHint: (system) =>
      sections.map((section) => ({
        synchronous: section.synchronous,
        entries: (store) => entriesOf(store, system, section),
      })),
    decide(system, claims, rule, allowance) {
      const consequences = new Consequences(system, claims, rule !== 'sets');
      // A table that is not consistent, or takes too long, is still a start for the search.
      for (const section of sections) allowance.part(1).attempt((meter) => consequences.draw(section, meter));
      return assemble(system, consequences.goals, consequences.findings);
    },
  };
}
