// Package report presents a plan or a study as one HTML page and a few CSV tables.
//
// The page is a single file that needs no network and no script. Text that came from the user stays text:
// it is escaped in the page, and guarded against being run as a formula in the tables.
//
// Every constructor accepts a result that is infeasible, interrupted or partial, and says so on the page.
// The set of files depends only on the kind of result, so a new report replaces all of an older one of its kind.
package report
