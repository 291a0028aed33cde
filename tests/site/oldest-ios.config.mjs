// What iOS 15.4 cannot run, and nothing else. test_oldest_ios.py applies it to the built site.
import compat from "eslint-plugin-compat";
import es from "eslint-plugin-es-x";
import globals from "globals";

const AFTER_2022 = {
  ...es.configs["flat/restrict-to-es2022"].rules,
  ...es.configs["flat/restrict-to-es2022-intl-api"].rules,
  ...es.configs["flat/no-new-in-esnext"].rules,
};
// Neither plugin knows what a variable holds, so these are refused on any object.
const LATER_METHODS = [
  ...["toSorted", "toReversed", "toSpliced", "isWellFormed", "toWellFormed"],
  ...["symmetricDifference", "isSubsetOf", "isSupersetOf", "isDisjointFrom"],
  ...["checkVisibility", "requestSubmit", "showPicker", "showPopover", "togglePopover", "startViewTransition"],
  ...["computedStyleMap", "adoptedStyleSheets", "setHTMLUnsafe", "roundRect"],
];
// Bootstrap, the theme and reveal.js look for these before they use them.
const LOOKED_FOR = ["navigator.userAgentData", "document.fullscreenElement", "document.exitFullscreen"];
const ITERATOR = "CallExpression[callee.property.name=/^(keys|values|entries|matchAll)$/][callee.object.name!='Object']";
const HELPER = "/^(map|filter|find|some|every|reduce|forEach|flatMap|take|drop|toArray)$/";

export default [
  {
    plugins: { compat, "es-x": es },
    languageOptions: { globals: globals.browser },
    linterOptions: { noInlineConfig: true },
    settings: { browsers: ["ios_saf 15.4"], polyfills: LOOKED_FOR },
    rules: {
      ...AFTER_2022,
      "es-x/no-array-prototype-findlast-findlastindex": "off", // It came with 15.4.
      "es-x/no-class-static-block": "error",
      "es-x/no-regexp-lookbehind-assertions": "error",
      "es-x/no-top-level-await": "error",
      "compat/compat": "error",
      "no-restricted-properties": ["error", ...LATER_METHODS.map((property) => ({ property }))],
      "no-restricted-syntax": ["error", `MemberExpression[property.name=${HELPER}] > ${ITERATOR}.object`],
    },
  },
];
