import type { ChannelView } from '../protocol';
import { dispatch, useView } from './connection';
import { Icon } from './icon';
import { Avatar } from './person';

export function Channels() {
  const { servers } = useView();
  return (
    <nav class="channels" aria-label="Channels">
      {servers.map(({ name, channels }) => (
        <section key={name}>
          <h2>{name}</h2>
          {channels.map((channel) => (
            <Channel key={channel.id} channel={channel} />
          ))}
        </section>
      ))}
    </nav>
  );
}

function Channel({ channel: { id, name, kind, unread, occupants } }: { channel: ChannelView }) {
  const { here } = useView();
  if (kind === 'category') return <h3>{name}</h3>;
  return (
    <>
      <button
        type="button"
        class={`channel ${kind} ${unread ? 'unread' : ''}`}
        aria-current={id === here.id}
        onClick={() => dispatch('go', { place: id })}
      >
        <Icon name={kind} />
        <span class="clipped">{name}</span>
        {unread && <span class="dot" role="img" aria-label="(new messages)" />}
      </button>
      {occupants.map((person) => (
        <p key={person.id} class="occupant">
          <Avatar person={person} />
          <span class="clipped">{person.name}</span>
        </p>
      ))}
    </>
  );
}
