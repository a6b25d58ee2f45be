/** What a host's Content-Security-Policy asks of us, and what we tell when it refuses something. */
import { HolopaneError } from '../../base/errors.js';

type Policy = Record<'createHTML' | 'createScript' | 'createScriptURL', (text: string) => string>;

interface PolicyFactory {
  defaultPolicy: object | null;
  createPolicy(name: string, rules: Policy): Policy;
}

let policy: Policy | null | undefined;

const same = (text: string): string => text;

/** `text` as a Trusted Type. A host that has a default policy keeps deciding with it. */
export function trusted(kind: keyof Policy, text: string): string {
  const factory = (window as { trustedTypes?: PolicyFactory }).trustedTypes;
  if (!factory || factory.defaultPolicy) return text;
  try {
    if (policy === undefined)
      policy = factory.createPolicy('holopane', { createHTML: same, createScript: same, createScriptURL: same });
  } catch {
    // The host lists its policies. It may still not require any.
    policy = null;
  }
  return policy?.[kind](text) ?? text;
}

export const refusal = (what: string, directive: string, cause?: unknown): Error =>
  new HolopaneError(
    'blocked-by-policy',
    `The Content-Security-Policy refuses ${what}.`,
    `Allow it in \`${directive}\`.`,
    { cause },
  );

/** Hands `html` to `sink`, which Trusted Types guard. */
export function withTrustedHTML<Result>(html: string, sink: (html: string) => Result): Result {
  try {
    return sink(trusted('createHTML', html));
  } catch (cause) {
    throw /trusted|sink/i.test(`${cause}`) ? refusal('the policy "holopane"', 'trusted-types', cause) : cause;
  }
}
