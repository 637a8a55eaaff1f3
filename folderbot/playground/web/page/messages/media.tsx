// Links, images and files: the only places where a URL from a message reaches the browser.
import { type ComponentChildren, createContext } from 'preact';
import { useContext, useState } from 'preact/hooks';
import type { Attachment } from '../../protocol';
import { useView } from '../connection';
import { Icon } from '../icon';

/** Discord's stock avatars are its logo, and everyone in the simulation has one. */
const STOCK_AVATAR = /^https:\/\/cdn\.discordapp\.com\/embed\/avatars\//;

/** Returns the URL if it is a valid http or https one. */
export function safeHttpUrl(url = ''): string | undefined {
  return /^https?:\/\//i.test(url) && URL.canParse(url) ? url : undefined;
}

export function Link({
  url,
  class: className,
  children,
}: {
  url?: string;
  class?: string;
  children: ComponentChildren;
}) {
  const href = safeHttpUrl(url);
  if (!href) return <span class={className}>{children}</span>;
  return (
    <a class={className} href={href} title={href} target="_blank" rel="noopener noreferrer">
      {children}
    </a>
  );
}

export const FilesContext = createContext<Attachment[]>([]);

/** Finds an attachment by URL, in this message or any other that is shown. */
function useFile(url: string): Attachment | undefined {
  const { messages } = useView();
  return [...useContext(FilesContext), ...messages.flatMap(({ files }) => files)].find((file) => file.url === url);
}

export function Picture({ url, class: className, alt }: { url: string; class: string; alt?: string | null }) {
  const file = useFile(url);
  const [failed, setFailed] = useState<string>();
  const source = file ? file.path : safeHttpUrl(url);
  if (STOCK_AVATAR.test(url)) return <span class={`${className} stock-avatar`} role="img" aria-label="An avatar" />;
  if (!source || failed === source) {
    return (
      <span class={`${className} missing`} title={`This image did not load: ${url}`}>
        <Icon name="image" />
        <span class="clipped">{alt ?? file?.name ?? url}</span>
      </span>
    );
  }
  return <img class={className} src={source} alt={alt ?? file?.name ?? ''} onError={() => setFailed(source)} />;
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
