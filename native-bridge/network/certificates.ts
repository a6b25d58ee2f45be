/**
 * To change an https request, the proxy must be the other end of Ultralight's TLS. So Ultralight, and nothing else,
 * also trusts an authority whose key is made in this process and never leaves its memory.
 */
import { generateKeyPairSync, type KeyObject, randomBytes, sign, X509Certificate } from 'node:crypto';
import { isIP } from 'node:net';
import { createSecureContext, type SecureContext } from 'node:tls';
import { withoutBrackets } from './user-proxy.js';

const Tag = { Boolean: 1, Integer: 2, Bits: 3, Octets: 4, Id: 6, Text: 12, Time: 23, LongTime: 24 } as const;
const AUTHORITY = 'Holopane, in this process';

/** One element of DER. None here is longer than 65,535 bytes. */
function element(tag: number, ...parts: (Uint8Array | string)[]): Buffer {
  const body = Buffer.concat(parts.map((part) => Buffer.from(part)));
  const { length } = body;
  const size = length < 128 ? [length] : length < 256 ? [0x81, length] : [0x82, length >> 8, length & 255];
  return Buffer.concat([Uint8Array.of(tag, ...size), body]);
}

const sequence = (...parts: Uint8Array[]): Buffer => element(0x30, ...parts);
const id = (hex: string): Buffer => element(Tag.Id, Buffer.from(hex, 'hex'));
const commonName = (name: string): Buffer => sequence(element(0x31, sequence(id('550403'), element(Tag.Text, name))));
const ECDSA_WITH_SHA256 = sequence(id('2a8648ce3d040302'));
const IS_AUTHORITY = sequence(id('551d13'), element(Tag.Octets, sequence(element(Tag.Boolean, Uint8Array.of(255)))));

function addressBytes(address: string): Uint8Array {
  if (isIP(address) === 4) return Uint8Array.from(address.split('.'), Number);
  const [head, tail = ''] = address
    .split('::')
    .map((half) => half.replace(/[^:]+/g, (word) => word.padStart(4, '0')).replaceAll(':', ''));
  return Buffer.from(head.padEnd(32 - tail.length, '0') + tail, 'hex');
}

function alternativeName(host: string): Buffer {
  const name = isIP(host) ? element(0x87, addressBytes(host)) : element(0x82, host);
  return sequence(id('551d11'), element(Tag.Octets, sequence(name)));
}

let keys: { publicKey: KeyObject; privateKey: KeyObject } | undefined;
const keyPair = (): NonNullable<typeof keys> => (keys ??= generateKeyPairSync('ec', { namedCurve: 'P-256' }));

function issue(subject: string, publicKey: KeyObject, extension: Buffer): string {
  const facts = sequence(
    element(0xa0, element(Tag.Integer, Uint8Array.of(2))),
    element(Tag.Integer, Uint8Array.of(1), randomBytes(15)),
    ECDSA_WITH_SHA256,
    commonName(AUTHORITY),
    sequence(element(Tag.Time, '000101000000Z'), element(Tag.LongTime, '99991231235959Z')),
    commonName(subject),
    publicKey.export({ type: 'spki', format: 'der' }),
    element(0xa3, sequence(extension)),
  );
  const signature = element(Tag.Bits, Uint8Array.of(0), sign('sha256', facts, keyPair().privateKey));
  return new X509Certificate(sequence(facts, ECDSA_WITH_SHA256, signature)).toString();
}

/** In PEM. */
export const authorityCertificate = (): string => issue(AUTHORITY, keyPair().publicKey, IS_AUTHORITY);

/** What lets a TLS server be `hostname` to those who trust the authority. */
export function identityOf(hostname: string): SecureContext {
  const { publicKey, privateKey } = generateKeyPairSync('ec', { namedCurve: 'P-256' });
  const cert = issue('Holopane', publicKey, alternativeName(withoutBrackets(hostname)));
  return createSecureContext({ cert, key: privateKey.export({ type: 'pkcs8', format: 'pem' }) });
}
