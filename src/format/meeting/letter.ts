import { itemDetail } from '../../model/agenda/read-occurrence.ts';
import { type Answer, type Entry, entriesOf, leadEntry, roomsIn } from '../../model/item/item.ts';
import { conferenceOf } from '../../model/item/links.ts';
import type { Message } from '../../model/meetings/mail/message.ts';
import { personText } from '../../model/meetings/people.ts';
import { ownAppearance } from '../../model/recurrence/expand.ts';
import { listed, quoted } from '../../model/wording.ts';
import type { Workspace } from '../../model/workspace.ts';
import { readable } from '../text/readable-details.ts';
import { ruleWords } from '../words/rule-words.ts';
import { formatWhen } from '../words/time-words.ts';

type Sense = Exclude<Message['about'], 'answer'> | Answer;
type Writer = Pick<Workspace, 'zone' | 'directory' | 'conventions' | 'user'>;

/** For the subject, for what the sender does, and for telling the sender of the message. */
const WORDS: Readonly<Record<Sense, readonly [subject: string, deed: string, name: string]>> = {
  invitation: ['Invitation', 'invites you to', 'the invitation to'],
  update: ['Updated invitation', 'has changed', 'the change to'],
  cancellation: ['Cancelled', 'has cancelled', 'the cancellation of'],
  removal: ['Invitation withdrawn', 'has withdrawn your invitation to', 'the withdrawal of the invitation to'],
  accepted: ['Accepted', 'has accepted', 'your acceptance of'],
  declined: ['Declined', 'has declined', 'your refusal of'],
  tentative: ['Tentative', 'has tentatively accepted', 'your tentative answer to'],
  'needs-action': ['Answer withdrawn', 'has withdrawn their answer to', 'the withdrawal of your answer to'],
};

function wordsFor({ about, item }: Message): (typeof WORDS)[Sense] {
  return WORDS[about === 'answer' ? (leadEntry(item).attendees[0]?.answer ?? 'needs-action') : about];
}

function whenText({ item }: Message, entry: Entry, writer: Writer): string {
  const calendar = { owner: writer.user.id, name: '' };
  const { when } = itemDetail(writer, calendar, item, ownAppearance(item, entry)).occurrence;
  const zone = entry.start?.type === 'zoned' ? ` (${writer.zone.iana ?? writer.zone.id})` : '';
  return `${formatWhen(when, writer)}${zone}${entry.thisAndFuture ? ' and all later ones' : ''}`;
}

/** `the invitation to "Budget"`. */
export function messageName(message: Message): string {
  const { item } = message;
  const part = item.main
    ? ''
    : item.overrides.length > 1 || leadEntry(item).thisAndFuture
      ? 'part of '
      : 'an occurrence of ';
  return `${wordsFor(message)[2]} ${part}${quoted(leadEntry(item).title)}`;
}

/** The message in words, for a mail program that does not act on the calendar part. */
export async function formatLetter(
  message: Message,
  writer: Writer,
  repeats: boolean,
): Promise<{ subject: string; text: string }> {
  const { from, item, method } = message;
  const [subject, deed] = wordsFor(message);
  const entry = leadEntry(item);
  const { title, location, attendees, details, rules, url } = await readable(entry);
  const conference = conferenceOf(entry);
  const isWholeSeries = repeats && item.main !== null;
  const when = whenText(message, entry, writer);
  const facts = {
    [isWholeSeries ? 'From' : 'When']: when,
    Repeats: rules.map((rule) => ruleWords(rule, writer)).join('; '),
    Where: listed([location ?? [], roomsIn(entry)].flat()),
    Join: method === 'REQUEST' && conference,
    Link: method === 'REQUEST' && url !== conference && url,
    Who: method === 'REQUEST' ? attendees.map(personText).join(', ') : '',
  };
  const others = entriesOf(item)
    .slice(1)
    .map((other) => {
      const state = method === 'REPLY' ? other.attendees[0]?.answer.replace('needs-action', 'no answer') : other.title;
      return `  ${whenText(message, other, writer)}: ${other.status === 'cancelled' ? 'cancelled' : state}`;
    });
  const paragraphs = [
    `${from.name ?? from.email} ${deed} ${isWholeSeries ? 'the series ' : ''}"${title}".`,
    Object.entries(facts)
      .flatMap(([name, value]) => (value ? `${`${name}:`.padEnd(9)}${value}` : []))
      .join('\n'),
    others.length > 0 && ['Single occurrences:', ...others].join('\n'),
    details,
  ];
  return {
    subject: `${subject}: ${title} (${isWholeSeries ? 'series from ' : ''}${when.replace(/ \(.*\)/, '')})`,
    text: `${paragraphs.filter(Boolean).join('\n\n')}\n`,
  };
}
