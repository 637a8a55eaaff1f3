import type { Poll } from '../../protocol';
import { dispatch } from '../connection';
import { Icon } from '../icon';
import { Emoji } from './markdown';
import { Relative } from './time';

const votesText = (count: number) => `${count} ${count === 1 ? 'vote' : 'votes'}`;

export function PollCard({ poll, message }: { poll: Poll; message: string }) {
  const { question, answers, multiple, endsAt, ended } = poll;
  const total = answers.reduce((sum, { votes }) => sum + votes, 0);
  const toggle = (id: number) => {
    const next = answers.filter((answer) => (answer.id === id ? !answer.mine : multiple && answer.mine));
    return dispatch('vote', { message, answers: next.map((answer) => answer.id) });
  };
  return (
    <div class="poll">
      <strong>{question}</strong>
      {!ended && <small>{multiple ? 'Select one or more answers' : 'Select one answer'}</small>}
      {answers.map(({ id, text, emoji, votes, mine }) => {
        const share = `${Math.round((100 * votes) / (total || 1))}%`;
        return (
          <button
            key={id}
            type="button"
            style={{ '--share': share }}
            aria-pressed={mine}
            disabled={ended}
            onClick={() => toggle(id)}
          >
            {emoji && <Emoji emoji={emoji} />}
            <span class="answer">{text}</span>
            <small>{votesText(votes)}</small>
            <strong>{share}</strong>
            <Icon name="check" />
          </button>
        );
      })}
      <small>
        {votesText(total)} •{' '}
        {ended ? (
          'Poll closed'
        ) : (
          <>
            Closes <Relative time={endsAt} />
          </>
        )}
      </small>
    </div>
  );
}
