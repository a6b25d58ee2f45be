const asked = new WeakSet<Node>();

/** A sheet from another origin is unreadable unless its link asks for CORS. Asking in vain would lose the sheet. */
export async function askForAccess({ ownerNode, href }: CSSStyleSheet): Promise<void> {
  const link = ownerNode as HTMLLinkElement | null;
  if (!link || !href || asked.has(link)) return;
  asked.add(link);
  const response = await fetch(href).catch(() => null);
  if (!response?.ok || !link.isConnected) return;
  // The twin loads while the first still applies, so the page is never without its styles.
  const twin = Object.assign(link.cloneNode() as HTMLLinkElement, { crossOrigin: 'anonymous' });
  asked.add(twin);
  twin.addEventListener('load', () => link.remove());
  twin.addEventListener('error', () => twin.remove());
  link.after(twin);
}
