import { printable } from '../../format/text/printable.ts';
import { counted } from '../../model/wording.ts';
import { defineCommand } from '../command.ts';
import { askText, lineFromStdin } from '../prompt/ask.ts';
import { TIMEOUT_FLAG, TRUST_FLAGS } from '../server/sync.ts';
import { newName, SETTINGS_FLAGS } from './calendars.ts';

export const subscribeCommand = defineCommand({
  description:
    'Makes a read-only calendar of the feed, which "caltool sync" refreshes. A fetch that fails or comes back empty keeps ' +
    'the last good copy. The address is kept like a password. Subscribe again under the same name to change it; ' +
    '"caltool file delete" ends the subscription.',
  operands: [
    { syntax: '[name]', help: 'what to call the calendar' },
    { syntax: '[url]', help: 'an https or webcal address, or - to read it from standard input' },
  ],
  flags: { ...SETTINGS_FLAGS, ...TRUST_FLAGS, ...TIMEOUT_FLAG },
  examples: [
    'caltool file subscribe holidays webcal://example.org/holidays.ics',
    'pass show family-feed | caltool file subscribe family -  # keeps a secret address out of the shell’s history',
  ],
  async run(context, [givenName, givenUrl], flags) {
    const name = await newName(context, givenName);
    const typed = givenUrl ?? (context.interactive ? await askText(context, 'Address') : '');
    const url = typed === '-' ? await lineFromStdin(context) : typed;
    const result = await context.app.call('accounts/subscribe', { ...flags, name, url });
    await context.print(
      () => result,
      () =>
        printable(
          `Subscribed to ${result.calendar}: ${counted(result.items, 'item')} from ${result.host}. "caltool sync" refreshes it.`,
        ),
    );
  },
});
