// How a person is shown, wherever they appear.
import type { DisplayName, Person } from '../protocol';

/** Converts an API colour to CSS. To Discord, 0 is no colour. */
export function cssColor(color?: number | null): string | undefined {
  return color ? `#${color.toString(16).padStart(6, '0')}` : undefined;
}

export function Avatar({ person: { id, name, isBot } }: { person: Person }) {
  if (isBot) return <img class="avatar bot" src="/icon.svg" alt="" />;
  // IDs count up by one, and this step keeps neighbours far apart on the colour wheel.
  const hue = Number((BigInt(id) * 137n) % 360n);
  return (
    <span class="avatar" style={{ background: `oklch(0.56 0.13 ${hue})` }} aria-hidden="true">
      {[...name][0]?.toUpperCase()}
    </span>
  );
}

export function PersonName({ person }: { person: Person }) {
  return (
    <>
      <bdi class="name" style={{ '--role': cssColor(person.color) }}>
        {person.name}
      </bdi>
      {person.isBot && <span class="app-tag">APP</span>}
    </>
  );
}

export function RoleTag({ name, color }: DisplayName) {
  return (
    <span class="role" style={{ '--role': cssColor(color) }}>
      {name}
    </span>
  );
}
