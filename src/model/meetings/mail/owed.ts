import type { Change, ChangeSet, RecordChange } from '../../storage/change-set.ts';

/** Below a user's records. */
export const SENT_FOLDER = 'mail-sent';
/** Likewise, for what a calendar's server is left to tell. */
export const LEFT_FOLDER = 'mail-left';

export function isMailNote(change: Change): change is RecordChange {
  return change.type === 'record' && change.bookkeeping === true && change.key.split('/')[2] === SENT_FOLDER;
}

/** Whether someone outside has to be told of this change. Cheap enough to ask of every one. */
export function owesMail({ changes }: ChangeSet): boolean {
  return changes.some(isMailNote);
}

export function isLeftNote(change: Change): change is RecordChange {
  return change.type === 'record' && change.key.split('/')[2] === LEFT_FOLDER && change.after !== null;
}
