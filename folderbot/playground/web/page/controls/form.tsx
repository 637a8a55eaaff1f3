// A modal, which the manual calls a form.
import { useState } from 'preact/hooks';
import type { Field, Form, FormValues } from '../../protocol';
import { dispatch, encodeFile, postAction, useView } from '../connection';
import { Markdown } from '../messages/markdown';
import { Avatar } from '../person';
import { useDialog } from './popup';
import { Select } from './select';

type Value = FormValues[string];

export function FormDialog({ form: { title, parts } }: { form: Form }) {
  const { bot } = useView();
  const dialog = useDialog();
  const [values, setValues] = useState<FormValues>({});
  const [refusal, setRefusal] = useState<string>();
  const dismiss = (event: Event) => {
    event.preventDefault();
    dialog.current?.close();
    void dispatch('dismiss', {});
  };
  const submit = async (event: Event) => {
    event.preventDefault();
    setRefusal((await postAction('submit', { values })).refusal);
  };

  return (
    <dialog ref={dialog} class="form" aria-label={title} onCancel={dismiss}>
      <form onSubmit={submit}>
        <header>
          <Avatar person={bot} />
          <h2>{title}</h2>
        </header>
        {parts.map((part, index) =>
          part.kind === 'words' ? (
            <Markdown key={index} text={part.content} />
          ) : (
            <div key={index} class={`field ${part.kind}`}>
              <label id={`label-${index}`} for={`field-${index}`} class={part.required ? 'required' : ''}>
                {part.label}
              </label>
              {part.description && <small>{part.description}</small>}
              <Input
                index={index}
                field={part}
                value={Object.hasOwn(values, part.customId) ? values[part.customId] : part.value}
                onValue={(value) => setValues((old) => ({ ...old, [part.customId]: value }))}
              />
            </div>
          ),
        )}
        {refusal && (
          <p class="strip refusal" role="alert">
            {refusal}
          </p>
        )}
        <footer>
          <button type="button" class="button secondary" onClick={dismiss}>
            Cancel
          </button>
          <button type="submit" class="button primary">
            Submit
          </button>
        </footer>
      </form>
    </dialog>
  );
}

interface InputProps {
  index: number;
  field: Field;
  value: Value;
  onValue: (value: Value) => void;
}

/** The simulation validates the values, so no input here has the `required` attribute. */
function Input({ index, field: { kind, placeholder, required, choices, min, max }, value, onValue }: InputProps) {
  const id = `field-${index}`;
  const picks = Array.isArray(value) ? value.filter((pick) => typeof pick === 'string') : [];

  if (kind === 'text' || kind === 'paragraph') {
    const text = { id, placeholder, value: String(value), maxLength: max, 'aria-required': required };
    return kind === 'text' ? (
      <input {...text} autocomplete="off" onInput={({ currentTarget }) => onValue(currentTarget.value)} />
    ) : (
      <textarea {...text} rows={4} onInput={({ currentTarget }) => onValue(currentTarget.value)} />
    );
  }
  if (kind === 'menu') {
    return <Select {...{ id, placeholder, choices, max }} min={required ? min : 0} values={picks} onChoose={onValue} />;
  }
  if (kind === 'checkbox') {
    return <input id={id} type="checkbox" checked={value === true} onChange={() => onValue(value !== true)} />;
  }
  if (kind === 'files') {
    const read = async (files: FileList | null) => onValue(await Promise.all([...(files ?? [])].map(encodeFile)));
    return (
      <input id={id} type="file" multiple={(max ?? 1) > 1} onChange={(event) => read(event.currentTarget.files)} />
    );
  }

  const toggled = (pick: string) => (picks.includes(pick) ? picks.filter((other) => other !== pick) : [...picks, pick]);
  return (
    <fieldset aria-labelledby={`label-${index}`}>
      {choices.map(({ label, value: pick, description }) => (
        <label key={pick}>
          <input
            type={kind === 'radio' ? 'radio' : 'checkbox'}
            name={id}
            checked={picks.includes(pick)}
            onChange={() => onValue(kind === 'radio' ? [pick] : toggled(pick))}
          />
          <span>
            {label}
            {description && <small>{description}</small>}
          </span>
        </label>
      ))}
    </fieldset>
  );
}
