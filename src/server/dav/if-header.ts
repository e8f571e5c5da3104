import type { Workspace } from '../../model/workspace.ts';
import { badRequest } from '../refusal.ts';
import { type Exchange, listsVersion, preconditionFailed } from './exchange.ts';
import { type Target, targetOf } from './paths.ts';
import { filesFor } from './resources/members.ts';
import { findPlace } from './resources/resource.ts';
import { calendarToken } from './resources/tokens.ts';

/** A list of conditions in round brackets, perhaps after the address that it and the following lists are about. */
const LIST = /\s*(?:<([^>]*)>\s*)?\(((?:\s*(?:not\s*)?(?:<[^>]*>|\[[^\]]*\]))+)\s*\)/giy;
/** A state token in angle brackets, or an ETag in square ones. */
const CONDITION = /(not\s*)?(?:<([^>]*)>|\[([^\]]*)\])/gi;
const MOST_LISTS = 20;

/** A calendar's sync token is its one state token, and its ETag too. Nothing is ever locked. */
async function stateOf(workspace: Workspace, target: Target): Promise<{ token?: string; version?: string }> {
  if (target.type !== 'calendar' && target.type !== 'object') return {};
  const place = await findPlace(workspace, target);
  if (!place) return {};
  if (target.type === 'calendar') {
    const token = await calendarToken(workspace, place);
    return { token, version: token };
  }
  const [file] = place.rights.read ? await workspace.store.read(place.calendar, filesFor(target.name)) : [];
  return file ? { version: file.version } : {};
}

/** The If header holds if all the conditions of any one list do (RFC 4918, 10.4; RFC 6578, 5). */
export async function checkIfHeader({ header, target }: Exchange, workspace: Workspace): Promise<void> {
  const text = header('if');
  if (text === undefined) return;
  const lists = [...text.matchAll(LIST)];
  if (lists.map(([whole]) => whole).join('') !== text || lists.length > MOST_LISTS)
    throw badRequest('The If header cannot be read.');
  let subject = target;
  for (const [, address, conditions = ''] of lists) {
    if (address !== undefined) subject = targetOf(address);
    const { token, version = null } = await stateOf(workspace, subject);
    const holds = [...conditions.matchAll(CONDITION)].every(
      ([, not, state, etag = '']) => (state === undefined ? listsVersion(etag, version) : state === token) === !not,
    );
    if (holds) return;
  }
  throw preconditionFailed('No condition of the If header holds.');
}
