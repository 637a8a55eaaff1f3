// Links, pictures and files: the only places where an address from a message reaches the browser.
import { type ComponentChildren, createContext } from 'preact';
import { useContext, useState } from 'preact/hooks';
import type { Attached } from '../../protocol';
import { useView } from '../connection';
import { Icon } from '../icon';

/** Discord's stock avatars are its logo, and everyone in the simulation has one. */
const STOCK_AVATAR = /^https:\/\/cdn\.discordapp\.com\/embed\/avatars\//;

/** The address, if it is http or https. */
export function webAddress(url = ''): string | undefined {
  return /^https?:\/\//i.test(url) && URL.canParse(url) ? url : undefined;
}

export function Link({ url, class: look, children }: { url?: string; class?: string; children: ComponentChildren }) {
  const href = webAddress(url);
  if (!href) return <span class={look}>{children}</span>;
  return (
    <a class={look} href={href} title={href} target="_blank" rel="noopener noreferrer">
      {children}
    </a>
  );
}

export const FilesContext = createContext<Attached[]>([]);

/** The file of this message, or of another in sight, that has this address. */
function useFile(url: string): Attached | undefined {
  const { messages } = useView();
  return [...useContext(FilesContext), ...messages.flatMap(({ files }) => files)].find((file) => file.url === url);
}

export function Picture({ url, class: look, alt }: { url: string; class: string; alt?: string | null }) {
  const file = useFile(url);
  const [failed, setFailed] = useState<string>();
  const source = file ? file.path : webAddress(url);
  if (STOCK_AVATAR.test(url)) return <span class={`${look} stock-avatar`} role="img" aria-label="An avatar" />;
  if (!source || failed === source) {
    return (
      <span class={`${look} missing`} title={`This image did not load: ${url}`}>
        <Icon name="image" />
        <span class="clipped">{alt ?? file?.name ?? url}</span>
      </span>
    );
  }
  return <img class={look} src={source} alt={alt ?? file?.name ?? ''} onError={() => setFailed(source)} />;
}

export function FileCard({ url }: { url: string }) {
  const { name = url, size = 0, path } = useFile(url) ?? {};
  const [unit, amount] = size < 1024 ? ['bytes', size] : size < 2 ** 20 ? ['KB', size / 1024] : ['MB', size / 2 ** 20];
  return (
    <span class="file">
      <Icon name="file" />
      <span class="clipped">
        <a href={path} download={name}>
          {name}
        </a>
        <small>
          {amount.toLocaleString(undefined, { maximumFractionDigits: 2 })} {unit}
        </small>
      </span>
    </span>
  );
}
