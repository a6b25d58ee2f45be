import { windowOf } from '../../realm/flat-tree.js';

/** What was last copied in any view. Reading the system's clipboard needs a permission that a headset may not offer. */
export let copiedText = '';

export function noteCopy(event: ClipboardEvent): void {
  const target = event.target as Node;
  if ((target as HTMLInputElement).type === 'password') return;
  copiedText = event.clipboardData?.getData('text/plain') || `${windowOf(target).getSelection()}` || copiedText;
}
