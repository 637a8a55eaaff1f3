import { useLayoutEffect, useRef } from 'preact/hooks';

/** Keeps a list scrolled to its end as it grows, unless the reader has gone up to look at something. */
export function useNewestInSight() {
  const frame = useRef<HTMLDivElement>(null);
  const content = useRef<HTMLDivElement>(null);
  const following = useRef(true);

  useLayoutEffect(() => {
    const { current: box } = frame;
    if (!box || !content.current) return;
    let lastTop = 0;
    box.onscroll = () => {
      const atEnd = box.scrollHeight - box.scrollTop - box.clientHeight < 20;
      // More may have come in since we last scrolled, so only a move upwards is the reader's.
      if (atEnd || box.scrollTop < lastTop) following.current = atEnd;
      lastTop = box.scrollTop;
    };
    // An image takes its room only once it has loaded.
    const observer = new ResizeObserver(() => following.current && box.scrollTo(0, box.scrollHeight));
    observer.observe(box);
    observer.observe(content.current);
    return () => observer.disconnect();
  }, []);

  // A list that drops its oldest item as it gains one keeps its size, and the browser scrolls it up.
  useLayoutEffect(() => {
    if (following.current) showNewest();
  });

  const showNewest = () => {
    following.current = true;
    frame.current?.scrollTo(0, frame.current.scrollHeight);
  };
  return { frame, content, showNewest };
}
