/** Copies of a view's events, made for listeners of the host page. Routing one as input would send it round again. */
export const relayed = new WeakSet<Event>();

/** The attribute of a lent element whose content is only made once it is in its view, so that the host never knew it. */
export const BORN_IN_VIEW = 'holopane-children';
