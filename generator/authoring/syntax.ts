// Finds the place of a syntax error in a model.

export type SyntaxFault = { path: string; line: number; column: number; reason: string };

/** The loader gives the place only in its message, and counts columns from 0. */
function faultOf(error: unknown): SyntaxFault | undefined {
  const message = error instanceof Error ? error.message : '';
  const [, reason, path, line, column] = /^\w+: ([^]*?)\s*\n (.+):(\d+):(\d+)$/.exec(message) ?? [];
  return reason ? { path, line: Number(line), column: Number(column) + 1, reason } : undefined;
}

/**
 * The fault behind an error of `evaluate`, if it is one of syntax. After any fault in the body of `model<...>(...)`, the
 * parser tries `<` as a comparison and may blame the type, so the text is tried again without that.
 */
export function syntaxFault(
  error: unknown,
  path: string,
  text: string,
  evaluate: (text: string) => unknown,
): SyntaxFault | undefined {
  const fault = faultOf(error);
  if (fault?.path !== path) return fault;
  const untyped = text.replace(/(?<=\bmodel)<[^()]*>(?=\()/, (type) => type.replace(/./g, ' '));
  try {
    // The stray bracket keeps the text from running.
    evaluate(`${untyped}\n]`);
  } catch (second) {
    const better = faultOf(second);
    if (better && better.line <= text.split('\n').length) return better;
  }
  return fault;
}
