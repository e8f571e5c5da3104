/** The members by key, each group in their order. `Map.groupBy` does this from Node 21 on. */
export function groupBy<T, K>(members: Iterable<T>, keyOf: (member: T) => K): Map<K, [T, ...T[]]> {
  const groups = new Map<K, [T, ...T[]]>();
  for (const member of members) {
    const key = keyOf(member);
    const group = groups.get(key);
    if (group) group.push(member);
    else groups.set(key, [member]);
  }
  return groups;
}

/** The members in their order, so many at a time. */
export function batches<T>(all: readonly T[], size: number): T[][] {
  return Array.from({ length: Math.ceil(all.length / size) }, (_, index) =>
    all.slice(index * size, (index + 1) * size),
  );
}

/** The members of all these lists, in order. Several times quicker than `flat` and `flatMap`. */
export function joined<T>(lists: readonly (readonly T[])[]): T[] {
  const all: T[] = [];
  for (const list of lists) for (const member of list) all.push(member);
  return all;
}

/** So many requests to one server are under way at once. */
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

/** Runs its work once all that was handed in before has ended, well or badly. */
export type Turns = <T>(work: () => Promise<T>) => Promise<T>;

export function takingTurns(): Turns {
  let last: Promise<unknown> = Promise.resolve();
  return (work) => {
    const turn = last.then(work);
    last = turn.catch(() => {});
    return turn;
  };
}
