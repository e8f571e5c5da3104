// string-width starts Intl as it loads, which takes 20 ms, and most views have no character that needs it.
export default (text) => require('string-width').default(text);
