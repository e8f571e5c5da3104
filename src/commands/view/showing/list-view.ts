import { occurrencesJson } from '../../../format/view/agenda-json.ts';
import { formatList } from '../../../format/view/list.ts';
import type { List } from '../../../model/list/list.ts';
import type { Zone } from '../../../model/time/zone.ts';
import { type Picture, templated } from './show.ts';

/** `title` heads a list that has no range of days. */
export function listPicture(list: List, title: string, zone: Zone): Picture {
  const picture: Picture = {
    json: () => occurrencesJson(list.rows, zone),
    text: (look) => formatList(list, title, look),
  };
  return templated(picture, list.template, list.rows);
}
