/** An error of ours. Its message names the cause, then the remedy; `code` is stable, for programs. */
export class HolopaneError extends Error {
  override readonly name = 'HolopaneError';

  constructor(
    readonly code: string,
    cause: string,
    remedy: string,
    options?: ErrorOptions,
  ) {
    super(`${cause} ${remedy}`, options);
  }
}
