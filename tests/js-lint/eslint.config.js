// For src/AdsPipeline/Report/Web. tests/lint-js copies this beside the checkers' node_modules.
import js from '@eslint/js';

export default [
  js.configs.recommended,
  {
    rules: {
      // tsc finds these, and knows the page's globals from page.d.ts.
      'no-undef': 'off',
      'eqeqeq': 'error',
      'no-var': 'error',
      'prefer-const': 'error',
      'no-eval': 'error',
      'max-len': ['error', 140],
      'no-restricted-properties': [
        'error',
        ...['innerHTML', 'outerHTML', 'insertAdjacentHTML']
          .map(property => ({ property, message: 'Users’ names must stay text: use element().' })),
      ],
    },
  },
];
