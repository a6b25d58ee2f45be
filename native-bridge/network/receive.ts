import type { Socket } from 'node:net';

/** The next `count` bytes of a socket. What follows them stays unread. */
export async function receive(socket: Socket, count: number): Promise<Buffer> {
  for (;;) {
    const bytes: Buffer | null = count ? socket.read(count) : Buffer.alloc(0);
    if (bytes?.length === count) return bytes;
    if (bytes || socket.destroyed) throw new Error('the connection was closed');
    await new Promise<void>((resolve) => {
      const wake = (): void => resolve(void socket.off('readable', wake).off('close', wake));
      socket.on('readable', wake).on('close', wake);
    });
  }
}
