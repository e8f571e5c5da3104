import { ALLOWED_SECURITY } from '../../model/item/item.ts';
import { defineCommand, valueFlag } from '../command.ts';
import { ATTENDANCE_FLAGS, ITEM_FLAGS, PLACE_FLAGS, TITLE_OPERAND } from './form/item-flags.ts';
import { runSchedule } from './form/run-schedule.ts';

export const command = defineCommand({
  description: 'An event takes whole days, the same ones in every time zone, and is free time unless shown as busy.',
  operands: [TITLE_OPERAND],
  flags: {
    date: valueFlag('DATE', 'the first day: 2027-03-04, "4 mar", fri, +3d'),
    endDate: valueFlag('DATE', 'the last day, which is included'),
    ...PLACE_FLAGS,
    status: ATTENDANCE_FLAGS.status,
    showAs: { ...ATTENDANCE_FLAGS.showAs, help: 'whether its days are free (default) or busy' },
    ...ITEM_FLAGS,
    security: valueFlag('LEVEL', 'what others see: public or private', { complete: ALLOWED_SECURITY.event }),
  },
  examples: [
    'caltool schedule event Holiday --date "12 jul" --end-date "23 jul" --show-as busy',
    'caltool schedule event "Sam’s birthday" --date "9 may" --repeat yearly --remind 3d',
  ],
  run: (context, operands, flags) => runSchedule(context, 'event', operands, flags),
});
