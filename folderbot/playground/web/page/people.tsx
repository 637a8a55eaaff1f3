import type { Member as MemberView, Person } from '../protocol';
import { dispatch, useView } from './connection';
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

/** The context menu of a user, in the member list and on their name in the chat. */
export function usePersonMenuItems({ id, username, name, isBot }: Person): MenuItem[] {
  const { contextMenuCommands, people } = useView();
  const { addableRoles = [], removableRoles = [], pending } = people.find((member) => member.id === id) ?? {};
  const control = (label: string, line: string, group?: string) => ({
    label,
    group,
    run: () => dispatch('enter', { line }),
  });
  return [
    ...(isBot ? [] : [control(`Be ${name}`, `:as ${username}`), control('Leave the server', `:leave ${username}`)]),
    ...(pending ? [control('Accept the rules', `:accept ${username}`)] : []),
    ...addableRoles.map((role) => control(`Give ${role}`, `:give ${username} ${role}`, 'Roles')),
    ...removableRoles.map((role) => control(`Take ${role}`, `:take ${username} ${role}`, 'Roles')),
    ...contextMenuCommands
      .filter(({ on }) => on === 'person')
      .map(({ name }) => ({ label: name, group: 'Apps', run: () => dispatch('rightClick', { name, person: id }) })),
  ];
}

function Member({ person }: { person: MemberView }) {
  const { me } = useView();
  const items = usePersonMenuItems(person);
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
        onClick={() => isBot || dispatch('enter', { line: `:as ${username}` })}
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
