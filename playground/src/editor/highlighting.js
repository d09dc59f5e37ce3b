// Maps kinds of token to the CSS classes of styles/code.css, for Wren and JavaScript alike.

import { tagHighlighter, tags } from "@lezer/highlight";

export const highlighter = tagHighlighter([
  { tag: tags.comment, class: "tok-comment" },
  { tag: tags.keyword, class: "tok-keyword" },
  { tag: tags.string, class: "tok-string" },
  { tag: [tags.escape, tags.special(tags.brace)], class: "tok-escape" },
  { tag: [tags.number, tags.atom, tags.bool, tags.null], class: "tok-literal" },
  { tag: tags.className, class: "tok-class" },
  { tag: [tags.function(tags.propertyName), tags.function(tags.variableName)], class: "tok-method" },
  { tag: [tags.propertyName, tags.special(tags.propertyName)], class: "tok-field" },
  { tag: tags.meta, class: "tok-attribute" },
]);
