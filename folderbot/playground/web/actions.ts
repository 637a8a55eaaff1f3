// Performs the page's actions as the current user. The simulation decides whether they are allowed.
import { controlsOf } from '../discord/components';
import type { Upload } from '../discord/files';
import { InputError } from '../discord/input-error';
import type { FieldValue } from '../discord/modal-submit';
import type { Post } from '../discord/post';
import { completeLine } from '../simulation/complete';
import { refuseIfHidden } from '../simulation/visible-commands';
import { MESSAGE_PAGE_SIZE, type PageState } from './page-state';
import type { ActionResult, Actions, EncodedFile, FormValues } from './protocol';
import { isAction } from './validate-action';

type Handlers = {
  [Name in keyof Actions]: (
    ...input: Parameters<Actions[Name]>
  ) => ReturnType<Actions[Name]> | Promise<ReturnType<Actions[Name]>>;
};

/** Returns undefined for an invalid action. It does not wait for the bot, whose response arrives in a later view. */
export async function performAction(
  state: PageState,
  name: string,
  input: unknown,
): Promise<ActionResult<unknown> | undefined> {
  if (!isAction(name, input)) return undefined;
  try {
    const result = await handlersFor(state)[name](input as never);
    // settle() reports an interaction that got no response.
    state.simulation.settle().catch((error) => state.reportFailure(error));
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
  const userActions = session.person.app;

  const post = (id = ''): Post => assertExists('message', discord.posts.get(id));
  const control = (message: string, customId: string) =>
    assertExists(
      'button or menu',
      controlsOf(post(message)).find((each) => 'custom_id' in each && each.custom_id === customId),
    );

  return {
    enter: ({ line, replyTo, files = [] }) =>
      state.enter(line, { replyTo: replyTo ? post(replyTo) : undefined, files: files.map(toUpload) }),
    suggest: ({ line }) => completeLine(line, simulation, session.where),
    go: ({ place }) => {
      session.moveTo({ in: assertExists('channel', world.channels.get(place)).id });
      state.messagesShown = MESSAGE_PAGE_SIZE;
    },
    showOlder: () => {
      state.messagesShown += MESSAGE_PAGE_SIZE;
    },
    edit: ({ message, line }) => session.person.edit(line, post(message)),
    delete: ({ message }) => userActions.delete(user, post(message)),
    hide: ({ message }) => void (post(message).viewer === user && state.dismissed.add(post(message))),
    click: ({ message, customId }) => void userActions.click(user, post(message), control(message, customId)),
    choose: ({ message, customId, values }) =>
      void userActions.choose(user, post(message), control(message, customId), values),
    react: ({ message, emoji, on }) => userActions[on ? 'react' : 'unreact'](user, post(message), emoji),
    vote: ({ message, answers }) => userActions.vote(user, post(message), answers),
    rightClick: ({ name, message, person }) => {
      refuseIfHidden(name, session.person, true);
      userActions.rightClick(
        user,
        channel,
        name,
        person ? assertExists('person', world.userById(person)) : post(message),
      );
    },
    submit: ({ values }) =>
      void userActions.submit(
        user,
        Object.fromEntries(Object.entries(values).map(([id, value]) => [id, toFieldValue(value)])),
      ),
    dismiss: () => userActions.dismiss(user),
  };
}

/** The page's view may be stale, so an ID in it may no longer exist. */
function assertExists<Item>(what: string, item: Item | undefined): Item {
  if (item === undefined) throw new InputError(`That ${what} is no longer there.`);
  return item;
}

function toUpload({ name, base64 }: EncodedFile): Upload {
  const data = Buffer.from(base64, 'base64');
  return { name, size: data.length, data };
}

function toFieldValue(value: FormValues[string]): FieldValue {
  if (!Array.isArray(value) || value.every((item) => typeof item === 'string')) return value;
  return value.map(toUpload);
}
