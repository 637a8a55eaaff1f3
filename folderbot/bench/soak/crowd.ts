// The servers and the people in them. Newcomers keep taking the place of others, so the simulation stays the same
// size while the bot meets ever more people: whatever it keeps for each of them shows as growth.
import type { Channel, Member, Server, User, World } from '../../playground/discord/world';
import type { Random } from '../random';

export const SERVERS = 25;
const CHANNELS = { general: {}, bots: {}, games: {}, news: {} };
/** Few enough that a message is still among the 50 that discord.js caches when its author edits it. */
const SEATS_PER_CHANNEL = 5;
const NEWCOMER_PERCENT = 30;

/** What the soak expects the bot to know about a server. */
export interface Community {
  server: Server;
  prefix: string;
  count: number;
}

export interface Person {
  user: User;
  member: Member;
  community: Community;
  channel: Channel;
  roles: string[];
  /** When their uses of the command with a cooldown stop counting. */
  cooldownEnds: number[];
}

export class Crowd {
  readonly communities: Community[] = [];
  readonly people: Person[] = [];
  met = 0;

  constructor(
    private readonly world: World,
    private readonly random: Random,
  ) {
    for (let index = 0; index < SERVERS; index++) {
      const community = { server: world.addServer(`Server ${index}`, CHANNELS), prefix: '!', count: 0 };
      this.communities.push(community);
      for (const channel of community.server.channels) {
        for (let seat = 0; seat < SEATS_PER_CHANNEL; seat++) this.people.push(this.newcomer(community, channel));
      }
    }
  }

  /** Some leave, and everyone's roles are dealt afresh. */
  shuffle(): void {
    this.seeOff(
      this.people.flatMap((person, seat) => {
        if (!this.random.percent(NEWCOMER_PERCENT)) return [];
        this.people[seat] = this.newcomer(person.community, person.channel);
        return person;
      }),
    );
    for (const person of this.people) {
      const { roles } = person.community.server;
      person.roles = ['Math', 'Moderator'].filter(() => this.random.percent(50));
      person.member.roles = roles.filter(({ name }) => person.roles.includes(name)).map(({ id }) => id);
    }
  }

  /** The simulation forgets them, without a word to the bot. */
  seeOff(people: Person[]): void {
    const { world } = this;
    const gone = new Set(people.map(({ user }) => user));
    for (const user of gone) world.channels.delete(world.dmWith(user).id);
    for (const { server } of this.communities) server.members = server.members.filter(({ user }) => !gone.has(user));
    world.users.splice(0, Infinity, ...world.users.filter((user) => !gone.has(user)));
  }

  newcomer(community: Community, channel: Channel): Person {
    const user = this.world.addUser(`person${++this.met}`);
    return {
      user,
      member: this.world.addMember(community.server, user),
      community,
      channel,
      roles: [],
      cooldownEnds: [],
    };
  }
}
