import { expect, it } from 'vitest';
import { served } from '../../support/server.ts';
import { smtpServer } from '../../support/smtp.ts';

it.each([
  [[], ['The host sent the invitation to "Talk" to kim@example.com and lee@example.com.']],
  [['lee@example.com'], [/sent .* to kim@example.com\.$/, /could not send .* to lee@example.com\./]],
  [['kim@example.com', 'lee@example.com'], [/could not send .* to kim@example.com and lee@example.com\./]],
])('tells its caller who was reached, when the mail server refuses %j', async (refused, expected) => {
  const { url } = await smtpServer({ refused });
  const { ann } = await served({}, { 'smtp-url': url });
  const input = { title: 'Talk', attendees: 'kim@example.com,lee@example.com', date: 'fri', time: '9:00' };
  const json = { 'content-type': 'application/json' };
  const { text } = await ann.send('POST', '/api/v1/meetings/schedule', JSON.stringify({ input }), json);
  const notices = JSON.parse(text).notices.filter((notice) => notice.startsWith('The host'));
  expect(notices).toEqual(expected.map((pattern) => expect.stringMatching(pattern)));
});
