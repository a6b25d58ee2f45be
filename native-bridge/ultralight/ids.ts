let lastId = 0;

/** Never reused in a process, so that a late event cannot reach a later view. */
export const nextId = (): number => ++lastId;
