import { EMPTY_FACTS, type Facts } from './fields.ts';
import type { Kind } from './item.ts';

/** What a view needs of an entry, apart from its times. Plain data, which an index keeps. */
export interface Summary extends Facts {
  readonly id: string;
  readonly uid: string;
  readonly kind: Kind;
  readonly recurring: boolean;
  /** Those of its item. */
  readonly notices: readonly string[];
}

/** What most entries have. An index stores only what differs. */
export const USUAL_SUMMARY: Summary = {
  id: '',
  uid: '',
  kind: 'appointment',
  ...EMPTY_FACTS,
  recurring: false,
  notices: [],
};
