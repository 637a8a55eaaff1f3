import type { APIEmbed, APIEmbedField } from 'discord.js';
import { cssColor } from '../person';
import { Markdown } from './markdown';
import { Link, Picture } from './media';
import { formatMoment } from './time';

export function Embed({ embed }: { embed: APIEmbed }) {
  const { color, author, title, url, description, fields = [], thumbnail, image, footer, timestamp } = embed;
  const footerText = [footer?.text, timestamp && formatMoment(Date.parse(timestamp))].filter(Boolean).join(' • ');
  return (
    <div class="embed" style={{ borderLeftColor: cssColor(color) }}>
      <div class="embed-top">
        <div class="embed-text">
          {author && (
            <div class="embed-author">
              {author.icon_url && <Picture class="badge" url={author.icon_url} />}
              <Link url={author.url}>{author.name}</Link>
            </div>
          )}
          {title && (
            <Link class="embed-title" url={url}>
              <Markdown text={title} />
            </Link>
          )}
          {description && <Markdown text={description} />}
          {inRows(fields, thumbnail ? 2 : 3).map((row, index) => (
            <dl key={index} class="embed-fields">
              {row.map(({ name, value }, index) => (
                <div key={index}>
                  <dt>
                    <Markdown text={name} />
                  </dt>
                  <dd>
                    <Markdown text={value} />
                  </dd>
                </div>
              ))}
            </dl>
          ))}
        </div>
        {thumbnail && <Picture class="thumbnail" url={thumbnail.url} />}
      </div>
      {image && <Picture class="picture" url={image.url} />}
      {footerText && (
        <div class="embed-footer">
          {footer?.icon_url && <Picture class="badge" url={footer.icon_url} />}
          {footerText}
        </div>
      )}
    </div>
  );
}

/** Inline fields stand side by side, as many as fit. */
function inRows(fields: APIEmbedField[], width: number): APIEmbedField[][] {
  const rows: APIEmbedField[][] = [];
  for (const field of fields) {
    const row = rows.at(-1);
    if (field.inline && row?.[0].inline && row.length < width) row.push(field);
    else rows.push([field]);
  }
  return rows;
}
