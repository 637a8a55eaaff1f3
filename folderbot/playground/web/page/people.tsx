import type { Member as MemberView, Person } from '../protocol';
import { act, useView } from './connection';
import { type MenuItem, useMenu } from './controls/popup';
import { Icon } from './icon';
import { Avatar, PersonName, RoleTag } from './person';

export function People() {
  const { people } = useView();
  return (
    <aside class="people" aria-label="People">
      <h2>Be someone</h2>
      {people.map((person) => (
        <Member key={person.id} person={person} />
      ))}
    </aside>
  );
}

/** What a right-click on a person offers, here and on their name in the chat. */
export function usePersonItems({ id, username, name, isBot }: Person): MenuItem[] {
  const { rightClicks, people } = useView();
  const { mayGet = [], mayLose = [], pending } = people.find((member) => member.id === id) ?? {};
  const control = (label: string, line: string, group?: string) => ({
    label,
    group,
    run: () => act('enter', { line }),
  });
  return [
    ...(isBot ? [] : [control(`Be ${name}`, `:as ${username}`), control('Leave the server', `:leave ${username}`)]),
    ...(pending ? [control('Accept the rules', `:accept ${username}`)] : []),
    ...mayGet.map((role) => control(`Give ${role}`, `:give ${username} ${role}`, 'Roles')),
    ...mayLose.map((role) => control(`Take ${role}`, `:take ${username} ${role}`, 'Roles')),
    ...rightClicks
      .filter(({ on }) => on === 'person')
      .map(({ name }) => ({ label: name, group: 'Apps', run: () => act('rightClick', { name, person: id }) })),
  ];
}

function Member({ person }: { person: MemberView }) {
  const { me } = useView();
  const items = usePersonItems(person);
  const menu = useMenu(person.name, items);
  const { name, username, roles, note, isBot } = person;
  const facts = [name !== username && username, note].filter(Boolean).join(', ');
  return (
    <div class="member">
      <button
        type="button"
        class="become"
        aria-current={person.id === me.id}
        aria-disabled={isBot}
        onClick={() => isBot || act('enter', { line: `:as ${username}` })}
        onContextMenu={menu.open}
      >
        <Avatar person={person} />
        <span class="about">
          <span class="clipped">
            <PersonName person={person} />
            {person.id === me.id && <span class="you"> you</span>}
          </span>
          <span class="facts">
            {roles.map((role) => (
              <RoleTag key={role.name} {...role} />
            ))}
            {facts && <span>{facts}</span>}
          </span>
        </span>
      </button>
      {items.length > 0 && (
        <button type="button" class="more" aria-label={`More for ${name}`} aria-haspopup="menu" onClick={menu.open}>
          <Icon name="more" />
        </button>
      )}
      {menu.element}
    </div>
  );
}
