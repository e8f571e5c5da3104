/** Requests that are under way at once, to one server. */
const WIDTH = 4;

/** Does the work for each, a few at a time. After an error it starts no more, and throws once the rest have ended. */
export async function inParallel<T>(all: readonly T[], work: (one: T) => Promise<void>): Promise<void> {
  const queue = all.values();
  const errors: unknown[] = [];
  const worker = async (): Promise<void> => {
    for (const one of queue) {
      if (errors.length > 0) return;
      await work(one).catch((error: unknown) => errors.push(error));
    }
  };
  await Promise.all(Array.from({ length: WIDTH }, worker));
  if (errors.length > 0) throw errors[0];
}
