/** Copies of a view's events, made for listeners of the host page. Routing one as input would send it round again. */
export const relayed = new WeakSet<Event>();
