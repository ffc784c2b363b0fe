package check

// operations exceeds every ID. An instrumented build replaces this file.
const operations = 16
