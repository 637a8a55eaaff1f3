import { useLayoutEffect, useRef } from 'preact/hooks';

/** Keeps a list scrolled to the bottom as it grows, unless the user has scrolled up. */
export function useAutoScroll() {
  const scrollerRef = useRef<HTMLDivElement>(null);
  const contentRef = useRef<HTMLDivElement>(null);
  const isPinned = useRef(true);

  useLayoutEffect(() => {
    const { current: scroller } = scrollerRef;
    if (!scroller || !contentRef.current) return;
    let lastTop = 0;
    scroller.onscroll = () => {
      const atEnd = scroller.scrollHeight - scroller.scrollTop - scroller.clientHeight < 20;
      // Content may have grown since the last automatic scroll, so only an upward scroll unpins the list.
      if (atEnd || scroller.scrollTop < lastTop) isPinned.current = atEnd;
      lastTop = scroller.scrollTop;
    };
    // An image gets its height only once it has loaded.
    const observer = new ResizeObserver(() => isPinned.current && scroller.scrollTo(0, scroller.scrollHeight));
    observer.observe(scroller);
    observer.observe(contentRef.current);
    return () => observer.disconnect();
  }, []);

  // A list that drops its oldest item as it gains one keeps its size, and the browser scrolls it up.
  useLayoutEffect(() => {
    if (isPinned.current) scrollToBottom();
  });

  const scrollToBottom = () => {
    isPinned.current = true;
    scrollerRef.current?.scrollTo(0, scrollerRef.current.scrollHeight);
  };
  return { scrollerRef, contentRef, scrollToBottom };
}
