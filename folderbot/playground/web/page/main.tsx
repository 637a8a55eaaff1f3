import { render } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import { Channels } from './channels';
import { Chat } from './chat';
import { Composer, type Draft, EMPTY_DRAFT } from './composer';
import { useViewStream, ViewContext } from './connection';
import { FormDialog } from './controls/form';
import { Panel } from './panel';
import { People } from './people';
import { Toolbar } from './toolbar';

function Playground() {
  const { view, stopped } = useViewStream();
  const [draft, setDraft] = useState<Draft>(EMPTY_DRAFT);
  // Typing changes only the draft, and need not draw every message again.
  const chat = useMemo(() => view && <Chat key={`${view.here.id} ${view.me.id}`} onDraft={setDraft} />, [view]);
  const panel = useMemo(() => <Panel />, []);
  return (
    <ViewContext.Provider value={view}>
      {stopped && (
        <p class="stopped" role="alert">
          <strong>The bot has stopped.</strong> Run <code>npm run web</code> again, and this page starts afresh.
        </p>
      )}
      {view && (
        <div class="playground">
          <Toolbar />
          <Channels />
          <main>
            {chat}
            <Composer draft={draft} onDraft={setDraft} />
            {panel}
          </main>
          <People />
          {view.form && !stopped && <FormDialog key={view.form.id} form={view.form} />}
        </div>
      )}
    </ViewContext.Provider>
  );
}

render(<Playground />, document.body);
