import { RESTJSONErrorCodes as Code } from 'discord.js';
import { MAX_TIMER_DELAY } from '../../../handler/basics/timers';
import { assertFormBody, assertPermitted, assertRequest } from '../api-errors';
import type { SimulatedDiscord } from '../discord';
import { isoNow } from '../ids';
import { hasEnded, type Poll, type Post } from '../post';
import { getPost, paginate, parseLimit, type Routes } from './route';

export interface PollBody {
  question: Poll['question'];
  answers: Pick<Poll['answers'][number], 'poll_media'>[];
  /** In hours. */
  duration?: number;
  allow_multiselect?: boolean;
}

const HOUR = 3_600_000;
const timers = new WeakMap<Poll, NodeJS.Timeout>();

export function newPoll({ question, answers, duration, allow_multiselect }: PollBody): Poll {
  return {
    question,
    answers: answers.map(({ poll_media }, index) => ({ answer_id: index + 1, poll_media, voters: [] })),
    expiry: new Date(Date.now() + (duration ?? 24) * HOUR).toISOString(),
    allow_multiselect: Boolean(allow_multiselect),
    layout_type: 1,
  };
}

/**
 * Dispatches the final results when the poll expires. It reschedules itself, since a poll may outlast the longest
 * timer.
 */
export function scheduleExpiry(discord: SimulatedDiscord, post: Post): void {
  const { poll } = post;
  if (!poll || !discord.posts.has(post.id)) return;
  clearTimeout(timers.get(poll));
  const wait = Math.min(Date.parse(poll.expiry) - Date.now(), MAX_TIMER_DELAY);
  if (wait <= 0) discord.announce('MESSAGE_UPDATE', post);
  else timers.set(poll, setTimeout(scheduleExpiry, wait, discord, post).unref());
}

export const pollRoutes: Routes = {
  'GET /channels/*/polls/*/answers/*'(discord, { query }, channelId, id, answerId) {
    const answer = getPost(discord, channelId, id).poll?.answers[Number(answerId) - 1];
    assertFormBody(answer, 'that message has no such answer.');
    return { users: paginate(answer.voters, (user) => user.id, query, parseLimit(query, 25, 100)) };
  },

  'POST /channels/*/polls/*/expire'(discord, _, channelId, id) {
    const post = getPost(discord, channelId, id);
    const { poll, author } = post;
    assertRequest(poll, Code.CannotExpireANonPollMessage, 'Cannot expire a non-poll message');
    assertPermitted(author === discord.world.bot, 'a bot can end only its own polls.');
    assertRequest(!hasEnded(poll), Code.PollExpired, 'Poll expired');
    poll.expiry = isoNow();
    discord.did(`ended the poll "${poll.question.text}"`);
    scheduleExpiry(discord, post);
    return discord.toMessage(post);
  },
};
