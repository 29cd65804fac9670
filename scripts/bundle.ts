// Bundling keeps start-up short: an idle build loads a few files, not hundreds.
export {};
