// Renders the bot's activity as lines of a chat.
import { shorten } from '../../handler/basics/text';
import type { Activity } from '../discord/discord';
import { notifiedBy } from '../discord/post';
import type { Channel, World } from '../discord/world';
import { type Paint, stripControlCharacters } from './paint';
import { placeName } from './place';
import { renderForDisplay, renderReactions } from './render-post';

/** Who is looking, and at which channel. Activity for another person or in another channel is labelled as such. */
export interface Viewpoint {
  name?: string;
  channel?: Channel;
}

export function renderActivity(activity: Activity, world: World, viewpoint: Viewpoint, paint: Paint): string {
  const bot = world.bot.username;
  const line = (tags: unknown[], text: string) => {
    const suffix = tags.some(Boolean) ? paint('dim', ` (${tags.filter(Boolean).join(', ')})`) : '';
    return `${paint('cyan', bot)}${suffix}:${text.replaceAll('\n', '\n  ')}`;
  };
  if (activity.kind === 'form') {
    return line(
      [`form for ${activity.user.username}`],
      ` ${paint('bold', stripControlCharacters(activity.form.data.title))}`,
    );
  }
  if (!('post' in activity)) {
    const text = stripControlCharacters(activity.text);
    return activity.kind === 'did' ? paint('dim', `* ${bot} ${text}`) : paint('yellow', `! ${text}`);
  }

  const { kind, post } = activity;
  if (kind === 'thinking') return paint('dim', `* ${bot} is thinking…`);
  if (kind === 'deleted') {
    const text = shorten(renderForDisplay(post, world).split('\n')[0], 40);
    return paint(
      'dim',
      post.thinking ? `* ${bot} stopped thinking` : `* ${bot} deleted ${post.author.username}'s message "${text}"`,
    );
  }
  const viewer = post.viewer?.username ?? viewpoint.name;
  const tags = [
    post.channel !== viewpoint.channel && `in ${stripControlCharacters(placeName(post.channel))}`,
    post.private && (viewer === viewpoint.name ? 'private' : `private to ${viewer}`),
    kind === 'edited' && 'edited',
    notifiedBy(post).some((id) => !world.userById(id)) && 'pings a crowd',
  ];
  const text = [renderForDisplay(post, world, paint), renderReactions(post)].filter(Boolean).join('\n');
  return line(tags, `${post.content ? ' ' : '\n'}${text}`);
}
