import { notFound, Refusal } from '../../refusal.ts';
import { type Answer, type Exchange, unmet } from '../exchange.ts';
import type { Target } from '../paths.ts';

/** The DAV header. By its last word a client knows a caltool host, even from a 401. */
export const COMPLIANCE =
  '1, 3, access-control, extended-mkcol, calendar-access, calendar-auto-schedule, calendarserver-principal-property-search, caltool';

const FURTHER: Readonly<Partial<Record<Target['type'], string>>> = {
  calendar: ', PROPPATCH, MKCALENDAR, MKCOL, DELETE',
  object: ', PUT, DELETE, MOVE',
  message: ', DELETE',
  outbox: ', POST',
};

const allowed = ({ type }: Target): Record<string, string> => ({
  allow: `OPTIONS, GET, HEAD, PROPFIND, REPORT${FURTHER[type] ?? ''}`,
});

export function notAllowed(target: Target, message = 'That cannot be done at this address.'): Refusal {
  return target.type === 'nothing'
    ? notFound()
    : new Refusal(405, 'method-not-allowed', message, { headers: allowed(target) });
}

export async function options({ target }: Exchange): Promise<Answer> {
  return { status: 200, headers: allowed(target) };
}

export async function acl(_exchange: Exchange): Promise<Answer> {
  throw unmet('d:no-protected-ace-conflict', 'What others may see is set on each item, by its security level.');
}
