import type { Place } from '../protocol';
import { act, useView } from './connection';
import { Icon } from './icon';
import { Avatar } from './person';

export function Channels() {
  const { servers } = useView();
  return (
    <nav class="channels" aria-label="Channels">
      {servers.map(({ name, places }) => (
        <section key={name}>
          <h2>{name}</h2>
          {places.map((place) => (
            <Channel key={place.id} place={place} />
          ))}
        </section>
      ))}
    </nav>
  );
}

function Channel({ place: { id, name, kind, unread, occupants } }: { place: Place }) {
  const { here } = useView();
  if (kind === 'category') return <h3>{name}</h3>;
  return (
    <>
      <button
        type="button"
        class={`channel ${kind} ${unread ? 'unread' : ''}`}
        aria-current={id === here.id}
        onClick={() => act('go', { place: id })}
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
