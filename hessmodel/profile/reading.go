package profile

// Data is what [Read] makes of a [Source].
type Data struct {
	Days     []Day // the typical days
	Calendar []Day // every usable day, in order of date, each of weight 1; nil if the source gave typical days
	Reading  *Reading
	Warnings []string
}

// Reading tells how the series were read and repaired, and how well the typical days keep them. Its figures
// come before the case's renewable_scale.
type Reading struct {
	Files         []string        `json:"files"`         // every file that was read
	CalendarDays  int             `json:"calendar_days"` // 0 if the source gave typical days
	DroppedDays   []string        `json:"dropped_days"`  // left out because some series lacks all or part of them
	PeriodMinutes float64         `json:"period_minutes"`
	Series        []SeriesReading `json:"series"`
	Days          []DayReading    `json:"days"`
}

// DayReading describes a typical day.
type DayReading struct {
	Name    string   `json:"name"`
	Weight  float64  `json:"weight"`
	Date    string   `json:"date,omitempty"`    // of the real day that it is, if it is one
	Members []string `json:"members,omitempty"` // the calendar days that it stands for
}

// SeriesReading tells how one series was read. Its values are in kW or, for a price, per kWh.
type SeriesReading struct {
	Name        string  `json:"name"`
	File        string  `json:"file"`
	Column      string  `json:"column"`
	Unit        string  `json:"unit"` // in the file
	Scale       float64 `json:"scale"`
	StepMinutes float64 `json:"step_minutes"`   // in the file
	From        string  `json:"from,omitempty"` // the first day
	To          string  `json:"to,omitempty"`   // the last day
	Rows        int     `json:"rows"`
	// Notes say what was detected, assumed or left out: the encoding, the order of dates, clock changes.
	Notes []string `json:"notes"`

	Mean      float64  `json:"mean"`       // over all the file's values, after repairs
	Peak      float64  `json:"peak"`       // at the file's own step
	YearlyKWh *float64 `json:"yearly_kwh"` // Mean times 8,760 hours; nil for a price

	Repairs []Repair `json:"repairs"`
	Fit     *Fit     `json:"fit"` // nil if the source gave typical days
}

// Repair is one value that cleaning replaced.
type Repair struct {
	Time string     `json:"time"`
	Line int        `json:"line,omitempty"` // 0 if the row was missing
	Kind RepairKind `json:"kind"`
	Was  *float64   `json:"was"` // nil if it was no finite number; a sentinel is as in the file
	Now  *float64   `json:"now"` // nil if it lay in a gap too long to fill
}

// RepairKind is what was wrong with a value.
type RepairKind string

// The kinds of repair.
const (
	Gap         RepairKind = "gap"          // an empty cell or a missing row
	Sentinel    RepairKind = "sentinel"     // a code for "no value", such as -999
	Impossible  RepairKind = "impossible"   // negative or infinite
	Spike       RepairKind = "spike"        // an isolated value far from all around it
	ClockChange RepairKind = "clock_change" // the hour that daylight saving skips
)

// Fit compares a series in the typical days with the same series in the calendar.
type Fit struct {
	Energy float64 `json:"energy"` // the share that is kept: 1 is exact
	Peak   float64 `json:"peak"`   // likewise
	// DurationError is the root mean square distance between the two duration curves, as a share of the peak.
	DurationError float64 `json:"duration_error"`
}
