// What the bot does, as lines of a chat.
import { shorten } from '../../handler/basics/text';
import type { Activity } from '../discord/discord';
import { notifiedBy } from '../discord/post';
import type { Channel, World } from '../discord/world';
import { drawReactions, showPost } from './draw-post';
import { type Paint, printable } from './paint';
import { placeName } from './place';

/** Who is looking, and at which channel. Anything for someone else, or elsewhere, says so. */
export interface Viewpoint {
  name?: string;
  channel?: Channel;
}

export function drawActivity(activity: Activity, world: World, from: Viewpoint, paint: Paint): string {
  const bot = world.bot.username;
  const line = (notes: unknown[], text: string) => {
    const note = notes.some(Boolean) ? paint('dim', ` (${notes.filter(Boolean).join(', ')})`) : '';
    return `${paint('cyan', bot)}${note}:${text.replaceAll('\n', '\n  ')}`;
  };
  if (activity.kind === 'form') {
    return line([`form for ${activity.user.username}`], ` ${paint('bold', printable(activity.form.data.title))}`);
  }
  if (!('post' in activity)) {
    const text = printable(activity.text);
    return activity.kind === 'did' ? paint('dim', `* ${bot} ${text}`) : paint('yellow', `! ${text}`);
  }

  const { kind, post } = activity;
  if (kind === 'thinking') return paint('dim', `* ${bot} is thinking…`);
  if (kind === 'deleted') {
    const text = shorten(showPost(post, world).split('\n')[0], 40);
    return paint(
      'dim',
      post.thinking ? `* ${bot} stopped thinking` : `* ${bot} deleted ${post.author.username}'s message "${text}"`,
    );
  }
  const viewer = post.viewer?.username ?? from.name;
  const notes = [
    post.channel !== from.channel && `in ${printable(placeName(post.channel))}`,
    post.private && (viewer === from.name ? 'private' : `private to ${viewer}`),
    kind === 'edited' && 'edited',
    notifiedBy(post).some((id) => !world.userById(id)) && 'pings a crowd',
  ];
  const text = [showPost(post, world, paint), drawReactions(post)].filter(Boolean).join('\n');
  return line(notes, `${post.content ? ' ' : '\n'}${text}`);
}
