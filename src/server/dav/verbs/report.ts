import { badRequest } from '../../refusal.ts';
import { type Answer, type Exchange, unmet } from '../exchange.ts';
import { requireReader } from '../permission.ts';
import { reportsOn } from '../properties/live.ts';
import { calendarMultiget, calendarQuery } from '../reports/calendar-query.ts';
import { freeBusyQuery } from '../reports/free-busy-query.ts';
import { expandProperty, principalPropertySearch, principalSearchPropertySet } from '../reports/principals.ts';
import { syncCollection } from '../reports/sync-collection.ts';
import { lookUp, type Resource } from '../resources/resource.ts';
import { readXml, type XmlNode } from '../xml.ts';

const REPORTS: Readonly<Record<string, (exchange: Exchange, resource: Resource, query: XmlNode) => Promise<Answer>>> = {
  'c:calendar-query': calendarQuery,
  'c:calendar-multiget': calendarMultiget,
  'c:free-busy-query': freeBusyQuery,
  'd:sync-collection': syncCollection,
  'd:expand-property': expandProperty,
  'd:principal-property-search': principalPropertySearch,
  'd:principal-search-property-set': principalSearchPropertySet,
};

export async function report(exchange: Exchange): Promise<Answer> {
  requireReader(exchange.workspace, exchange.target);
  const resource = await lookUp(exchange);
  const query = readXml(exchange.body);
  if (!query) throw badRequest('A REPORT needs a body that says which.');
  const run = reportsOn(resource).includes(query.name) ? REPORTS[query.name] : undefined;
  if (!run) throw unmet('d:supported-report', 'That report is not made at this address.');
  return run(exchange, resource, query);
}
