export interface QuestionProps {
  label: string;
  /** Preset answers, shown as buttons. */
  examples: string[];
  action: string;
  onAnswer: (text: string) => void;
}

/** Asks for one short piece of text: a name, a duration or an emoji. */
export function Question({ label, examples, action, onAnswer }: QuestionProps) {
  return (
    <form
      class="question"
      onSubmit={(event) => {
        event.preventDefault();
        onAnswer(String(new FormData(event.currentTarget).get('answer')).trim());
      }}
    >
      <h3>{label}</h3>
      <div>
        {examples.map((example) => (
          <button key={example} type="button" class="example" onClick={() => onAnswer(example)}>
            {example}
          </button>
        ))}
      </div>
      <div>
        <input name="answer" aria-label={label} placeholder="or type your own" autocomplete="off" required />
        <button type="submit" class="button primary">
          {action}
        </button>
      </div>
    </form>
  );
}
