import { render } from 'preact';
import { useState } from 'preact/hooks';
import { Channels } from './channels';
import { Chat } from './chat';
import { Composer, type Draft, EMPTY_DRAFT } from './composer';
import { useServer, ViewContext } from './connection';
import { FormDialog } from './controls/form';
import { Panel } from './panel';
import { People } from './people';
import { Toolbar } from './toolbar';

function Playground() {
  const { view, stopped } = useServer();
  const [draft, setDraft] = useState<Draft>(EMPTY_DRAFT);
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
            <Chat key={`${view.here.id} ${view.me.id}`} onDraft={setDraft} />
            <Composer draft={draft} onDraft={setDraft} />
            <Panel />
          </main>
          <People />
          {view.form && !stopped && <FormDialog key={view.form.id} form={view.form} />}
        </div>
      )}
    </ViewContext.Provider>
  );
}

render(<Playground />, document.body);
