// The playground's own controls. Each button does what its line would do in the message box.
import { useState } from 'preact/hooks';
import { act, useView } from './connection';
import { type Anchor, anchorOf, Popup } from './controls/popup';
import { Question, type QuestionProps } from './controls/question';
import { Icon, type IconName } from './icon';

export function Toolbar() {
  const { people } = useView();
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
      <Control name="Join" icon="join" label="Who joins the server?" examples={newcomers} />
      <Control name="Wait" icon="wait" label="How much time passes?" examples={['1m', '10m', '1h', '1d', '7d']} />
      <button
        type="button"
        class="tool"
        title="The bot starts afresh. Its store and the messages stay."
        onClick={() => act('enter', { line: ':restart' })}
      >
        <Icon name="restart" />
        Restart
      </button>
    </header>
  );
}

type ControlProps = { name: string; icon: IconName } & Pick<QuestionProps, 'label' | 'examples'>;

function Control({ name, icon, ...question }: ControlProps) {
  const [anchor, setAnchor] = useState<Anchor>();
  const answer = (text: string) => {
    setAnchor(undefined);
    void act('enter', { line: `:${name.toLowerCase()} ${text}` });
  };
  return (
    <>
      <button type="button" class="tool" aria-haspopup="dialog" onClick={(event) => setAnchor(anchorOf(event))}>
        <Icon name={icon} />
        {name}
      </button>
      {anchor && (
        <Popup label={name} anchor={anchor} onClose={() => setAnchor(undefined)}>
          <Question {...question} action={name} onAnswer={answer} />
        </Popup>
      )}
    </>
  );
}
