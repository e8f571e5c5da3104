import { onHost, planning } from '../operation.ts';

// biome-ignore format: a table
export const ITEMS = {
  schedule: onHost('new-item', (s) => s.detail, planning((s) => s.newItem, async (ws, { kind, ...input }) =>
    (await import('../../model/scheduling/schedule-item.ts')).planSchedule(ws, kind, input))),
  change: onHost('item', (s) => s.changed, planning((s) => s.change, async (ws, input) =>
    (await import('../../model/scheduling/edit/change-item.ts')).planChange(ws, input))),
};
