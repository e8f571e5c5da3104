import type { ItemInput } from '../../model/item/item-input.ts';
import { answersTo, firstDoubt, PHRASE_KINDS, understand } from '../../model/scheduling/add-phrase.ts';
import { defineCommand, valueFlag } from '../command.ts';
import type { Context } from '../context.ts';
import { askChoice, askText } from '../prompt/ask.ts';
import { askNewItem } from './ask-new-item.ts';
import { itemFlags } from './item-flags.ts';
import { printItem } from './items.ts';

const { details, security, remind } = itemFlags(null);

/** The line, once the user has settled each doubt that it leaves. */
async function settled(context: Context, text: string, kind: string | undefined): Promise<string> {
  const doubt = firstDoubt(await context.workspace(), { text, kind });
  if (!doubt || (doubt.code && doubt.choices.length === 0)) return text;
  const answers = answersTo(doubt, text).map(({ name, text: value }) => ({ name, value }));
  const chosen = await askChoice(context, doubt.message, answers);
  if (chosen === text) return text;
  return settled(context, chosen ?? (await askText(context, 'What and when', { default: text, editable: true })), kind);
}

export const addCommand = defineCommand({
  description:
    'The line may give a date, a time, a range or "for LENGTH", "every …", "at PLACE" and "#category". The rest is the ' +
    'title, and so is anything in double quotes. With a time it is an appointment, and with only a date an event. With ' +
    'neither, or with "todo", "by DATE" or a priority such as "!1", it is a task.\n\n' +
    'If words that seem to say when are left over, or the result is in the past, you are told, and on a terminal asked.\n\n' +
    'Quote the whole line if it has a # or a !, which the shell would take for its own.',
  operands: [{ syntax: '[words...]', help: 'what and when' }],
  flags: {
    kind: valueFlag('KIND', 'appointment, event or task', { complete: PHRASE_KINDS }),
    details,
    security,
    remind,
  },
  examples: [
    'caltool add "Lunch with Sam fri 12:30 for 45m"',
    'caltool add "Yoga every mon and wed 6-7pm at the studio #health"',
    'caltool add "Lisbon 12-23 jul"',
    'caltool add "Renew passport by end of month"',
    'caltool add "Payroll last business day of every month 3pm London time"',
  ],
  async run(context, words, { kind, ...given }) {
    const calendar = context.targetCalendar();
    let text = words.join(' ');
    let fields: ItemInput = given;
    if (context.interactive) {
      const workspace = await context.workspace();
      const read = (line: string) => understand(workspace, { text: line, kind, fields });
      const check = (line: string) => firstDoubt(workspace, { text: line, kind })?.choices.length || read(line);
      if (text === '') text = await askText(context, 'What and when', { check });
      text = await settled(context, text, kind);
      const understood = await read(text);
      const input = { ...understood.input, title: understood.input.title || undefined, calendar };
      fields = await askNewItem(context, understood.kind, input, false);
    }
    const detail = await context.app.call('items/add', { ...fields, text, kind, calendar });
    await printItem(context, 'Scheduled', detail);
  },
});
