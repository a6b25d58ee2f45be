import { HolopaneError } from '../base/errors.js';

/** The driver's resources of one kind, by id. */
export class ResourceTable<Resource extends object & { dispose?(): void; textureId?: number }> {
  readonly #resources = new Map<number, Resource>();
  #lastId = 0;
  #lastForgottenId = 0;

  constructor(readonly kind: string) {}

  nextId(): number {
    return ++this.#lastId;
  }

  /** Undefined for a resource that went with a lost context: a producer may not have heard of that yet. */
  get(id: number): Resource | undefined {
    const resource = this.#resources.get(id);
    if (resource || (id > 0 && id <= this.#lastForgottenId)) return resource;
    throw new HolopaneError('unknown-id', `There is no ${this.kind} ${id}.`, 'Create it before it is used.');
  }

  set(id: number, resource: Resource): void {
    this.delete(id);
    this.#resources.set(id, resource);
    this.#lastId = Math.max(this.#lastId, id);
  }

  delete(id: number): void {
    this.#resources.get(id)?.dispose?.();
    this.#resources.delete(id);
  }

  /** Drops all resources without a GL call. */
  forget(): void {
    this.#resources.clear();
    this.#lastForgottenId = this.#lastId;
  }

  dispose(): void {
    for (const resource of this.#resources.values()) resource.dispose?.();
    this.forget();
  }
}
