/** Those who want to hear that something changed. */
export class Listeners {
  private readonly listeners = new Set<() => void>();

  /** Returns the function that ends the subscription. */
  add(listener: () => void): () => void {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  }

  tell(): void {
    for (const listener of this.listeners) listener();
  }
}
