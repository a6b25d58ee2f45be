/** Turns HTML, CSS and script files into text, in whatever encoding an editor saved them. */

export interface DecodedText {
  text: string;
  encoding: string;
  /** Set when the encoding had to be guessed, or did not fit the bytes. */
  warning?: string;
}

/** Real files put their <meta> later than the 1,024 bytes that the standard asks for, and browsers still find it. */
const PRESCAN_BYTES = 65_536;
const DECLARATION =
  /^@charset "([\w-]+)"|^<\?xml[^>]*encoding=["']([\w-]+)|<meta\s[^<>]*charset\s*=\s*["']?\s*([\w:.-]+)/i;

function decode(bytes: Uint8Array, encoding: string, fatal = false): string {
  const decoder = new TextDecoder(encoding, { fatal });
  // Without `stream`, some Node versions read windows-1252 as ISO-8859-1.
  return decoder.decode(bytes, { stream: true }) + decoder.decode();
}

function knownEncoding(label: string | undefined): string | undefined {
  try {
    return label && new TextDecoder(label).encoding;
  } catch {
    return undefined;
  }
}

/** From a byte-order mark, or from the zero bytes of ASCII markup in UTF-16. */
function markedEncoding([a, b, c]: Uint8Array): string | undefined {
  if (a === 0xef && b === 0xbb && c === 0xbf) return 'utf-8';
  if ((a === 0xff && b === 0xfe) || (a && b === 0)) return 'utf-16le';
  if ((a === 0xfe && b === 0xff) || (a === 0 && b)) return 'utf-16be';
  return undefined;
}

function declaredEncoding(bytes: Uint8Array): string | undefined {
  const head = decode(bytes.subarray(0, PRESCAN_BYTES), 'latin1').replace(/<!--[^]*?(?:-->|$)/g, '');
  const encoding = knownEncoding(DECLARATION.exec(head)?.slice(1).find(Boolean));
  // A declaration that could be read as ASCII is not in UTF-16.
  return encoding?.startsWith('utf-16') ? 'utf-8' : encoding;
}

/**
 * Decodes by the byte-order mark, the Content-Type's charset, then the file's own declaration. Servers and templates
 * name encodings blindly, so bytes that are valid UTF-8 are read as that, and others never are unless nothing else is named.
 */
export function decodeText(bytes: Uint8Array, contentType?: string | null): DecodedText {
  const marked = markedEncoding(bytes);
  if (marked) return { text: decode(bytes, marked), encoding: marked };
  const named = [knownEncoding(/charset="?([\w:.-]+)/i.exec(contentType ?? '')?.[1]), declaredEncoding(bytes)];
  const legacy = named.find((encoding) => encoding && encoding !== 'utf-8');
  // ISO-2022-JP is all ASCII bytes, so it always passes as UTF-8.
  if (legacy !== 'iso-2022-jp') {
    try {
      return { text: decode(bytes, 'utf-8', true), encoding: 'utf-8' };
    } catch {
      // Not UTF-8.
    }
  }
  if (legacy) return { text: decode(bytes, legacy), encoding: legacy };
  // A few stray bytes do not make a legacy file of text that is mostly valid UTF-8.
  const lenient = decode(bytes, 'utf-8');
  const count = (others: RegExp): number => lenient.replace(others, '').length;
  const encoding = count(/[^\x80-\ufffc]+/g) >= count(/[^\ufffd]+/g) ? 'utf-8' : 'windows-1252';
  return {
    text: encoding === 'utf-8' ? lenient : decode(bytes, encoding),
    encoding,
    warning: `The file is not valid UTF-8 and names no other encoding, so it was read as ${encoding}. Save it as UTF-8, or name its encoding in <meta charset>.`,
  };
}

/** Gives HTML that has no doctype the standard one, so that a fragment is laid out like a whole page. */
export function withDoctype(html: string): string {
  const text = html.replace(/^\ufeff/, '');
  const start = text.slice(0, PRESCAN_BYTES).replace(/<!--[^]*?(?:-->|$)|<\?[^>]*>?/g, '');
  return /^\s*<!doctype/i.test(start) ? text : `<!doctype html>${text}`;
}
