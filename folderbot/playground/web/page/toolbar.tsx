// The playground's own controls. Each button does what its line would do in the message box.
import { useState } from 'preact/hooks';
import { dispatch, useView } from './connection';
import { type Anchor, anchorOf, Popup } from './controls/popup';
import { Question, type QuestionProps } from './controls/question';
import { Icon, type IconName } from './icon';

const enter = (line: string) => dispatch('enter', { line });

export function Toolbar() {
  const { people, me, language } = useView();
  const newcomers = ['dave', 'erin', 'frank', 'grace'].filter((name) => !people.some((one) => one.username === name));
  return (
    <header class="toolbar">
      <img src="/icon.svg" alt="" />
      <h1>
        Folderbot <span>playground</span>
      </h1>
      <p class="simulated" title="Nothing is saved, and nothing reaches Discord.">
        Simulation<span>: nothing is saved or sent</span>
      </p>
      <PromptButton name="Join" icon="join" label="Who joins the server?" examples={newcomers} />
      <ToolbarButton
        name="Invite"
        icon="invite"
        title="The bot is added to a new server."
        onClick={() => enter(':invite')}
      />
      <PromptButton
        name="Language"
        icon="language"
        label={`${me.name}'s language (now ${language})`}
        examples={['en', 'es', 'pt-BR', 'fr', 'de']}
      />
      <PromptButton name="Wait" icon="wait" label="How much time passes?" examples={['1m', '10m', '1h', '1d', '7d']} />
      <ToolbarButton
        name="Restart"
        icon="restart"
        title="The bot starts afresh. Its store and the messages stay."
        onClick={() => enter(':restart')}
      />
    </header>
  );
}

interface ToolbarButtonProps {
  name: string;
  icon: IconName;
  title: string;
  'aria-haspopup'?: 'dialog';
  onClick: (event: Event) => unknown;
}

/** Where there is little room, only its icon shows. */
function ToolbarButton({ name, icon, ...rest }: ToolbarButtonProps) {
  return (
    <button type="button" class="tool" aria-label={name} {...rest}>
      <Icon name={icon} />
      <span>{name}</span>
    </button>
  );
}

type PromptButtonProps = { name: string; icon: IconName } & Pick<QuestionProps, 'label' | 'examples'>;

function PromptButton({ name, icon, ...question }: PromptButtonProps) {
  const [anchor, setAnchor] = useState<Anchor>();
  const answer = (text: string) => {
    setAnchor(undefined);
    void enter(`:${name.toLowerCase()} ${text}`);
  };
  return (
    <>
      <ToolbarButton
        name={name}
        icon={icon}
        title={name}
        aria-haspopup="dialog"
        onClick={(event) => setAnchor(anchorOf(event))}
      />
      {anchor && (
        <Popup label={name} anchor={anchor} onClose={() => setAnchor(undefined)}>
          <Question {...question} action={name} onAnswer={answer} />
        </Popup>
      )}
    </>
  );
}
