const MOST_HOURS = 999;

/** Of what a user enters. An imported item may last longer. */
export const MAX_DURATION_MINUTES = MOST_HOURS * 60;
export const DURATION_RANGE = `from 1 minute to ${MOST_HOURS} hours`;
