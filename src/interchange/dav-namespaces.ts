/** The XML namespaces of CalDAV, by the prefix that client and server both write. */
export const NAMESPACES: Readonly<Record<string, string>> = {
  d: 'DAV:',
  c: 'urn:ietf:params:xml:ns:caldav',
  cs: 'http://calendarserver.org/ns/',
  a: 'http://apple.com/ns/ical/',
};
