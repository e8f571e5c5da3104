import { holdsWords } from '../../../model/directory/look-up.ts';
import { badRequest } from '../../refusal.ts';
import { type Answer, type Exchange, multistatus, xmlAnswer } from '../exchange.ts';
import { targetOf } from '../paths.ts';
import { describeAll, MOST_PROPERTIES, propertyOf, readWanted } from '../properties/describe.ts';
import { displayName, emailsOf } from '../properties/live.ts';
import { lookUp, pathOf, type Resource } from '../resources/resource.ts';
import { element, nameIn, propstat, response, status, type XmlNode } from '../xml.ts';

/** RFC 3253, 3.8: properties, with those of the resources that they point to in place of each address. */
export async function expandProperty(exchange: Exchange, resource: Resource, query: XmlNode): Promise<Answer> {
  let count = 0;
  const follow = async (path: string, request: XmlNode): Promise<string> => {
    const target = targetOf(path);
    if (target.type === 'nothing') return response(path, status(404));
    return expand(await lookUp(exchange, target), request);
  };
  const expand = async (one: Resource, request: XmlNode): Promise<string> => {
    const found: string[] = [];
    const missing: string[] = [];
    for (const property of request.all('d:property')) {
      const local = property.attribute('name') ?? '';
      if (!/^[a-z_][\w.-]*$/i.test(local)) throw badRequest('A property has no name that XML allows.');
      if (++count > MOST_PROPERTIES) throw badRequest(`A request may ask for ${MOST_PROPERTIES} properties at most.`);
      const name = nameIn(property.attribute('namespace') ?? 'DAV:', local);
      let value = await propertyOf(exchange, one, name);
      const links = property.one('d:property') ? (value ?? '').matchAll(/<d:href>(\/[^<&]*)<\/d:href>/g) : [];
      for (const [link, path = ''] of links) {
        const inner = await follow(path, property);
        value = value?.replace(link, () => inner) ?? null;
      }
      (value === null ? missing : found).push(element(name, value ?? ''));
    }
    return response(pathOf(one), propstat(200, found) + propstat(404, missing) || status(200));
  };
  return multistatus([await expand(resource, query)]);
}

const MOST_FOUND = 200;
const MOST_CLAUSES = 10;

const SEARCHED: ReadonlyMap<string, { label: string; texts: (of: Resource) => (string | null)[] }> = new Map([
  ['d:displayname', { label: 'Name', texts: (of: Resource) => [displayName(of)] }],
  ['cs:email-address-set', { label: 'Email', texts: emailsOf }],
  [
    'c:calendar-user-address-set',
    { label: 'Address', texts: (of: Resource) => emailsOf(of).map((one) => `mailto:${one}`) },
  ],
  ['c:calendar-user-type', { label: 'Type', texts: (of: Resource) => [of.type === 'room' ? 'ROOM' : 'INDIVIDUAL'] }],
]);

/** RFC 3744, 9.4: how a client completes the name of a colleague or a room. */
export async function principalPropertySearch(exchange: Exchange, resource: Resource, query: XmlNode): Promise<Answer> {
  const { users, rooms } = exchange.workspace.directory;
  const clauses = query.all('d:property-search').map((clause) => {
    const fields = clause.one('d:prop')?.all() ?? [];
    const searched = [...SEARCHED].filter(([name]) => fields.some((field) => field.name === name));
    const words = clause.one('d:match')?.text.slice(0, 200) ?? '';
    return (one: Resource) => searched.some(([, { texts }]) => holdsWords(texts(one), words));
  });
  if (clauses.length > MOST_CLAUSES) throw badRequest(`A search may have ${MOST_CLAUSES} clauses at most.`);
  const test = query.attribute('test') === 'anyof' ? 'some' : 'every';
  const found = [
    ...users.map((owner): Resource => ({ type: 'principal', owner })),
    ...rooms.map((room): Resource => ({ type: 'room', room })),
  ].filter((one) => clauses[test]((matches) => matches(one)));
  const responses = await describeAll(exchange, found.slice(0, MOST_FOUND), readWanted(query));
  return multistatus(found.length > MOST_FOUND ? [...responses, response(pathOf(resource), status(507))] : responses);
}

/** RFC 3744, 9.5. */
export async function principalSearchPropertySet(): Promise<Answer> {
  const properties = [...SEARCHED].map(([name, { label }]) =>
    element('d:principal-search-property', [
      element('d:prop', element(name)),
      `<d:description xml:lang="en">${label}</d:description>`,
    ]),
  );
  return xmlAnswer(200, 'd:principal-search-property-set', properties);
}
