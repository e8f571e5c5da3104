import { planAnswer } from '../../model/scheduling/edit/answer-meeting.ts';
import { findMeetingTimes } from '../../model/scheduling/finder/find-times.ts';
import { checkMeeting, planScheduleMeeting } from '../../model/scheduling/schedule-meeting.ts';
import { fetchInvitations } from '../hosts/at-once.ts';
import { onHost, planning, preceded, reading } from '../operation.ts';

// biome-ignore format: a table
export const MEETINGS = {
  check: onHost('meeting', (s) => s.nothing, reading((s) => s.meeting, checkMeeting)),
  find: onHost('meeting', (s) => s.foundTimes, reading((s) => s.meeting, findMeetingTimes)),
  schedule: onHost('meeting', (s) => s.detail, planning((s) => s.meeting, planScheduleMeeting)),
  answer: onHost('item', (s) => s.changed, preceded((app, { id }) => fetchInvitations(app, id),
    planning((s) => s.answer, (ws, { answer, ...target }) => planAnswer(ws, target, answer)))),
};
