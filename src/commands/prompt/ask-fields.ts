import { meantBy } from '../../format/form/questions.ts';
import { violationsOf } from '../../model/violation.ts';
import type { Context } from '../context.ts';
import { askText } from './ask.ts';
import { checkInteractive } from './interactive.ts';

type Texts<K extends string> = { readonly [field in K]?: string | null | undefined };

export interface RecordForm<K extends string, T> {
  /** By field, in the order in which to ask. */
  readonly labels: Readonly<Record<K, string>>;
  /** The fields to ask for if they are missing, unless `everything` is. */
  readonly required: readonly NoInfer<K>[];
  readonly everything: boolean;
  /** What the record has now. */
  readonly own?: Texts<NoInfer<K>> | undefined;
  /** Throws what the model has against the input, and changes nothing. */
  readonly attempt: (input: T) => Promise<unknown>;
}

/** The input with the user's answers, each asked for until the model has nothing against that field. */
export async function askFields<K extends string, T extends Texts<K>>(
  context: Context,
  input: T,
  { labels, required, everything, own, attempt }: RecordForm<K, T>,
): Promise<T> {
  checkInteractive(context, everything);
  const missing = required.filter((field) => input[field] === undefined);
  const asked: readonly string[] = everything ? Object.keys(labels) : missing;
  if (!context.interactive || asked.length === 0) return input;
  const check = (answers: T) => violationsOf(attempt(answers));
  // Nobody should answer questions only to hear that it could not be done anyway.
  const faults = (await check(input)).filter(({ code }) => code !== 'nothing-changed');
  if (faults.some(({ field }) => !asked.includes(field ?? ''))) return input;

  let answers = input;
  for (const field of asked as K[]) {
    const meant = (text: string, notify?: Context['notice']): string =>
      text === input[field] ? text : meantBy(field, text, answers, notify);
    const answer = await askText(context, labels[field], {
      default: (input[field] === undefined ? own?.[field] : input[field]) || undefined,
      editable: true,
      async check(text, report) {
        for (const fault of await check({ ...answers, [field]: meant(text) })) {
          if (fault.field === field) report(fault.code, fault.message);
        }
      },
    });
    answers = { ...answers, [field]: meant(answer, context.notice) };
  }
  return answers;
}
