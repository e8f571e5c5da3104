import type { Operation } from './operation.ts';

/** Everything that caltool can do. An operation is named `subject/verb`, and only its subject's file is loaded. */
const SUBJECTS = {
  views: async () => (await import('./operations/views.ts')).VIEWS,
  items: async () => (await import('./operations/items.ts')).ITEMS,
  meetings: async () => (await import('./operations/items.ts')).MEETINGS,
  categories: async () => (await import('./operations/items.ts')).CATEGORIES,
  filters: async () => (await import('./operations/views.ts')).FILTERS,
  history: async () => (await import('./operations/history.ts')).HISTORY,
  reminders: async () => (await import('./operations/reminders.ts')).REMINDERS,
  calendars: async () => (await import('./operations/calendars.ts')).CALENDARS,
  transfer: async () => (await import('./operations/transfer.ts')).TRANSFER,
  storage: async () => (await import('./operations/storage.ts')).STORAGE,
  accounts: async () => (await import('./operations/accounts.ts')).ACCOUNTS,
  outbox: async () => (await import('./operations/accounts.ts')).OUTBOX,
  options: async () => (await import('./operations/options.ts')).OPTIONS,
  directory: async () => (await import('./operations/directory.ts')).DIRECTORY,
  users: async () => (await import('./operations/directory.ts')).USERS,
  groups: async () => (await import('./operations/directory.ts')).GROUPS,
  rooms: async () => (await import('./operations/directory.ts')).ROOMS,
};

type Subjects = { [S in keyof typeof SUBJECTS]: Awaited<ReturnType<(typeof SUBJECTS)[S]>> };
type Named<S extends keyof Subjects> = { [V in keyof Subjects[S] & string]: [`${S}/${V}`, Subjects[S][V]] };
type Pairs = { [S in keyof Subjects]: Named<S>[keyof Named<S>] }[keyof Subjects];
type Parts = {
  [P in Pairs as P[0]]: P[1] extends Operation<infer Input, infer Result> ? { input: Input; result: Result } : never;
};

export type OperationName = keyof Parts;
export type InputOf<N extends OperationName> = Parts[N]['input'];
export type ResultOf<N extends OperationName> = Parts[N]['result'];

const verbsOf = (subject: string): Promise<Record<string, unknown>> => SUBJECTS[subject as keyof Subjects]();

export async function operationNamed<N extends OperationName>(name: N): Promise<Operation<InputOf<N>, ResultOf<N>>> {
  const [subject = '', verb = ''] = name.split('/');
  return (await verbsOf(subject))[verb] as Operation<InputOf<N>, ResultOf<N>>;
}

/** For a front end that offers them all. */
export async function allOperations(): Promise<Map<OperationName, Operation>> {
  const all = new Map<OperationName, Operation>();
  for (const subject of Object.keys(SUBJECTS)) {
    for (const [verb, operation] of Object.entries(await verbsOf(subject)))
      all.set(`${subject}/${verb}` as OperationName, operation as Operation);
  }
  return all;
}
