import { expect, it } from 'vitest';
import * as inputs from '../../src/app/schemas/inputs.ts';
import { allOperations } from '../../src/app/table.ts';
import { listingAt } from '../../src/commands/command.ts';
import { CALTOOL } from '../../src/commands/command-list.ts';

/** Flags that the command acts on itself. */
const OWN = ['interactive', 'clear', 'editor'];
const change = inputs.change.shape;

// A host is sent only the fields that are declared, so a flag without one would do nothing there.
it.each([
  ['admin user add', inputs.user.shape],
  ['admin user change', inputs.user.shape],
  ['admin group add', inputs.group.shape],
  ['admin group change', inputs.group.shape],
  ['admin room add', inputs.room.shape],
  ['admin room change', inputs.room.shape],
  ['admin room find', inputs.roomSearch.shape],
  ['schedule meeting', inputs.meeting.shape],
  ['schedule appointment', inputs.newItem.shape],
  ['schedule event', inputs.newItem.shape],
  ['edit accept', inputs.answer.shape],
  ['edit change', { ...change, ...change.fields.unwrap().shape }],
])('every flag of "%s" can be sent to a host', async (path, shape) => {
  const flags = Object.keys((await listingAt(CALTOOL, path.split(' ')).load()).flags);
  expect(flags.filter((flag) => !OWN.includes(flag) && !(flag in shape))).toEqual([]);
});

// biome-ignore format: a table
it.each([
  ['view day', 'views/day'], ['view week', 'views/week'], ['view next', 'views/next'], ['view goto', 'views/goto'],
  ['view agenda', 'views/agenda'], ['view now', 'views/now'], ['view list', 'views/list'], ['edit find', 'views/find'],
  ['view item', 'views/item'], ['view free', 'views/free'], ['view conflicts', 'views/conflicts'],
  ['view filter save', 'filters/save'], ['schedule category add', 'categories/add'], ['edit delete', 'items/delete'],
  ['edit complete', 'items/complete'], ['edit paste', 'items/paste'], ['edit undo', 'history/undo'],
  ['remind list', 'reminders/list'], ['remind snooze', 'reminders/snooze'],
])('the schema of the operation for "%s" has each of its flags', async (path, name) => {
  const { shape } = (await allOperations()).get(name).input(inputs);
  const flags = Object.keys((await listingAt(CALTOOL, path.split(' ')).load()).flags);
  expect(flags.filter((flag) => flag !== 'watch' && !(flag in shape))).toEqual([]);
});
