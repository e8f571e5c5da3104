import { describe, expect, it } from 'vitest';
import { imported } from '../support/transfer.ts';

const FENCE = '```';
const EVENT = 'BEGIN:VEVENT\nUID:a\nDTSTART;VALUE=DATE:20270304\nSUMMARY:Fair\nEND:VEVENT';

describe('text in a code fence', () => {
  it.each([
    ['json', '[{"title":"Fair","start":"2027-03-04"}]'],
    ['csv', 'Title,Date\nFair,2027-03-04'],
    ['', `BEGIN:VCALENDAR\n${EVENT}\nEND:VCALENDAR`],
  ])('marked "%s" imports by its content, with nothing skipped', async (language, text) => {
    for (const lineEnd of ['\n', '\r\n']) {
      const cal = await imported(`${FENCE}${language}\n${text}\n${FENCE}\n`.replaceAll('\n', lineEnd));
      expect(cal.result).toMatchObject({ added: 1, skipped: [] });
      expect(await cal.list()).toMatchObject([{ title: 'Fair', start: '2027-03-04' }]);
    }
  });

  it('keeps the numbers of its lines', async () => {
    const { result } = await imported(`\n${FENCE}json\n{"title":"Fair","start":"2027-03-04"}\n{"title":}\n${FENCE}`);
    expect(result.skipped).toMatchObject([{ line: 4 }]);
  });
});
