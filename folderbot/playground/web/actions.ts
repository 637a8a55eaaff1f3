// What the page asks for, done as the current person. Whether they may is for the simulation to say.
import { controlsOf } from '../discord/components';
import type { Upload } from '../discord/files';
import type { FieldValue } from '../discord/form-answers';
import { InputError } from '../discord/input-error';
import type { Post } from '../discord/post';
import { offers } from '../simulation/complete';
import { refuseIfHidden } from '../simulation/visible-commands';
import { PAGE_OF_MESSAGES, type PageState } from './page-state';
import type { Actions, FormValues, Outcome, SentFile } from './protocol';
import { isAction } from './requests';

type Handlers = {
  [Name in keyof Actions]: (
    ...input: Parameters<Actions[Name]>
  ) => ReturnType<Actions[Name]> | Promise<ReturnType<Actions[Name]>>;
};

/** Gives `undefined` for a request that is no action. It does not wait for the bot: its answer comes as a new view. */
export async function perform(state: PageState, name: string, input: unknown): Promise<Outcome<unknown> | undefined> {
  if (!isAction(name, input)) return undefined;
  try {
    const result = await handlersFor(state)[name](input as never);
    // Settling is what reports a click that nothing answered.
    state.simulation.settle().catch((error) => state.fail(error));
    return { result };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { refusal: error.message };
  } finally {
    if (name !== 'suggest') state.emit('change');
  }
}

function handlersFor(state: PageState): Handlers {
  const { session, simulation } = state;
  const { discord } = simulation;
  const { world } = discord;
  const { user, channel } = state.locate();
  const people = session.person.app;

  const post = (id = ''): Post => found('message', discord.posts.get(id));
  const control = (message: string, customId: string) =>
    found(
      'button or menu',
      controlsOf(post(message)).find((each) => 'custom_id' in each && each.custom_id === customId),
    );

  return {
    enter: ({ line, replyTo, files = [] }) =>
      state.enter(line, { replyTo: replyTo ? post(replyTo) : undefined, files: files.map(toUpload) }),
    suggest: ({ line }) => offers(line, simulation, session.where),
    go: ({ place }) => {
      session.moveTo({ in: found('channel', world.channels.get(place)).id });
      state.messagesShown = PAGE_OF_MESSAGES;
    },
    showOlder: () => {
      state.messagesShown += PAGE_OF_MESSAGES;
    },
    edit: ({ message, line }) => session.person.edit(line, post(message)),
    delete: ({ message }) => people.delete(user, post(message)),
    hide: ({ message }) => void (post(message).viewer === user && state.hidden.add(post(message))),
    click: ({ message, customId }) => void people.click(user, post(message), control(message, customId)),
    choose: ({ message, customId, values }) =>
      void people.choose(user, post(message), control(message, customId), values),
    react: ({ message, emoji, on }) => people[on ? 'react' : 'unreact'](user, post(message), emoji),
    vote: ({ message, answers }) => people.vote(user, post(message), answers),
    rightClick: ({ name, message, person }) => {
      refuseIfHidden(name, session.person, true);
      people.rightClick(user, channel, name, person ? found('person', world.userById(person)) : post(message));
    },
    submit: ({ values }) =>
      void people.submit(user, Object.fromEntries(Object.entries(values).map(([id, value]) => [id, toAnswer(value)]))),
    dismiss: () => people.dismiss(user),
  };
}

/** The page may be a moment behind the bot. */
function found<Item>(what: string, item: Item | undefined): Item {
  if (item === undefined) throw new InputError(`That ${what} is no longer there.`);
  return item;
}

function toUpload({ name, base64 }: SentFile): Upload {
  const data = Buffer.from(base64, 'base64');
  return { name, size: data.length, data };
}

function toAnswer(value: FormValues[string]): FieldValue {
  if (!Array.isArray(value) || value.every((item) => typeof item === 'string')) return value;
  return value.map(toUpload);
}
