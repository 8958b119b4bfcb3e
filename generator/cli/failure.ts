import { InputError } from '../../shared/errors.js';

/** An error as plain data, with the exit code that it stands for. */
export interface Failure {
  message: string;
  exit: number;
}

/** Carries a failure out of the process in which it happened. */
export class Failed extends Error {
  constructor(readonly failure: Failure) {
    super(failure.message);
  }
}

export function failureOf(error: unknown): Failure {
  if (error instanceof Failed) return error.failure;
  return { message: (error as Error).message, exit: error instanceof InputError ? 2 : 70 };
}

export function describeFailure({ message, exit }: Failure): string {
  return `${exit === 70 ? 'internal error' : 'error'}: ${message}`;
}
