import { useEffect, useState } from 'preact/hooks';

/** The theme's colours, for canvases, which CSS does not reach. */
export interface Theme {
  isDark: boolean;
  background: string;
  foreground: string;
  muted: string;
  warning: string;
  font: string;
}

function readTheme(): Theme {
  const style = getComputedStyle(document.documentElement);
  const colour = (name: string): string => style.getPropertyValue(`--vscode-${name}`).trim();
  return {
    isDark: !/vscode-(high-contrast-)?light/.test(document.body.className),
    background: colour('editor-background'),
    foreground: colour('foreground'),
    muted: colour('descriptionForeground'),
    warning: colour('editorWarning-foreground'),
    font: `12px ${colour('font-family') || 'sans-serif'}`,
  };
}

export function useTheme(): Theme {
  const [theme, setTheme] = useState(readTheme);
  useEffect(() => {
    const observer = new MutationObserver(() => setTheme(readTheme()));
    observer.observe(document.body, { attributeFilter: ['class', 'data-vscode-theme-id'] });
    return () => observer.disconnect();
  }, []);
  return theme;
}
