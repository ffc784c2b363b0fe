package watch

// table holds the predicted ranges of all sites. An instrumented build replaces this file.
var table string
