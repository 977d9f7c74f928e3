import { InputError } from "../common/errors.ts";

/** Keeps the problem apart from the advice, so that a longer message can quote the problem alone. */
export class FileError extends InputError {
  readonly problem: string;
  readonly advice: string | undefined;

  constructor(problem: string, advice?: string) {
    super(advice ? `${problem}; ${advice}` : problem);
    this.problem = problem;
    this.advice = advice;
  }
}
