/** A protocol on one line, in which `m A>B;` is short for `m() from A to B;`. Its roles are those of A to D that it uses. */
export function scribble(body: string, name = 'P'): string {
  const roles = ['A', 'B', 'C', 'D'].filter((role) => new RegExp(`\\b${role}\\b`).test(body));
  const header = `global protocol ${name}(${roles.map((role) => `role ${role}`).join(', ')})`;
  return `${header} { ${body.replace(/(\w+) (\w+)>(\w+);/g, '$1() from $2 to $3;')} }\n`;
}
