/** A page without controls never fetches the code that works them. This is how its host tells and asks its input about that. */

/** What needs that code. A lent element's app and a nested frame may make a control at any moment. */
export const NEEDS_CONTROL_CODE = 'input,textarea,select,[contenteditable],dialog,[popover],iframe,[holopane-lent]';

/** For each document that takes input: fetches the code if the page needs it now, and gives a promise only then. */
export const controlLoaders = new WeakMap<Document, () => Promise<void> | undefined>();

export const loadControlCode = (document: Document): Promise<void> | undefined => controlLoaders.get(document)?.();
