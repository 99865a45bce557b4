// Package profile turns the files that planners have into the typical days that are planned.
//
// [Read] takes a table of typical days as it stands. A calendar series, in one table or in a file for each
// meter, is cleaned, averaged to a common step, matched by date and clustered by season. Its [Reading] says what
// was detected and repaired, and how well the typical days keep each series. What a file leaves ambiguous is an
// [InputError] that names the option which settles it. The rules are in docs/data.md.
//
// Most programs get here through hessmodel.Load. The same source always gives the same days, and calls may run
// at once.
package profile
