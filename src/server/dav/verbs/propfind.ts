import { badRequest } from '../../refusal.ts';
import { type Answer, type Exchange, multistatus, unmet } from '../exchange.ts';
import { requireReader } from '../permission.ts';
import { describeAll, readWanted } from '../properties/describe.ts';
import { childrenOf, lookUp } from '../resources/resource.ts';
import { readXml } from '../xml.ts';

export async function propfind(exchange: Exchange): Promise<Answer> {
  requireReader(exchange.workspace, exchange.target);
  const resource = await lookUp(exchange);
  const wanted = readWanted(readXml(exchange.body, 'd:propfind'));
  const depth = exchange.header('depth')?.toLowerCase() ?? '1';
  if (!['0', '1', 'infinity'].includes(depth)) throw badRequest('Depth is 0, 1 or infinity.');
  if (depth === 'infinity' && (resource.type === 'folder' || resource.type === 'home'))
    throw unmet('d:propfind-finite-depth', 'Ask for one level at a time, with Depth: 1.');
  const children = depth === '0' ? [] : await childrenOf(exchange, resource, wanted.needsContent);
  return multistatus(await describeAll(exchange, [resource, ...children], wanted));
}
