package notation

import (
	"strings"
	"sync"

	"github.com/hess-solver/hess/hessmodel/internal/textfile"
)

// Dimension is what a unit measures, which decides the series that may be in it.
type Dimension uint8

// The dimensions.
const (
	Watts     Dimension = iota // W and Wh, with any prefix
	Thermal                    // joules, calories and Btu
	Cooling                    // tons of refrigeration
	Mass                       // Kilo is in kg; a normal cubic metre counts as that of hydrogen
	Ambiguous                  // it has several meanings
	Foreign                    // it is no power, energy or mass
)

// The factors follow from the International Table Btu and calorie, and from the ton's 12,000 Btu/h.
const (
	kWhPerJoule   = 1 / 3.6e6
	kWhPerBtu     = 1055.05585262 * kWhPerJoule
	kWhPerCalorie = 4.1868 * kWhPerJoule
	kWPerTon      = 12_000 * kWhPerBtu
	kgPerPound    = 0.45359237
	kgPerNm3      = 0.08988 // of hydrogen at 0 °C and one atmosphere
)

// symbol is a unit as one folded word.
type symbol struct {
	Unit
	weak bool // the word has other meanings, so it is a unit only where one is expected
}

var symbols = sync.OnceValue(func() map[string]symbol {
	all := map[string]symbol{}
	// A spelling that ends in ? is weak.
	add := func(u Unit, spellings string) {
		for word := range strings.FieldsSeq(spellings) {
			word, weak := strings.CutSuffix(word, "?")
			own := u
			if own.Name == "" {
				own.Name = word
			}
			all[word] = symbol{own, weak}
		}
	}
	for _, s := range []struct {
		Unit
		spellings string
	}{
		{Unit{"J", kWhPerJoule, true, Thermal}, "j? joule joules"},
		{Unit{"kJ", 1e3 * kWhPerJoule, true, Thermal}, "kj kilojoule kilojoules"},
		{Unit{"MJ", 1e6 * kWhPerJoule, true, Thermal}, "mj megajoule megajoules"},
		{Unit{"GJ", 1e9 * kWhPerJoule, true, Thermal}, "gj gigajoule gigajoules"},
		{Unit{"TJ", 1e12 * kWhPerJoule, true, Thermal}, "tj? terajoule terajoules"},
		{Unit{"cal", kWhPerCalorie, true, Thermal}, "cal?"},
		{Unit{"kcal", 1e3 * kWhPerCalorie, true, Thermal}, "kcal kilocalorie kilocalories"},
		{Unit{"Mcal", 1e6 * kWhPerCalorie, true, Thermal}, "mcal"},
		{Unit{"Gcal", 1e9 * kWhPerCalorie, true, Thermal}, "gcal"},
		{Unit{"Btu", kWhPerBtu, true, Thermal}, "btu btus"},
		{Unit{"kBtu", 1e3 * kWhPerBtu, true, Thermal}, "kbtu kbtus"},
		{Unit{"MMBtu", 1e6 * kWhPerBtu, true, Thermal}, "mmbtu mmbtus"},
		{Unit{"Btu/h", kWhPerBtu, false, Thermal}, "btuh btuhr"},
		{Unit{"kBtu/h", 1e3 * kWhPerBtu, false, Thermal}, "kbtuh kbtuhr mbh?"},
		{Unit{"MMBtu/h", 1e6 * kWhPerBtu, false, Thermal}, "mmbtuh mmbtuhr mmbh"},
		{Unit{"therm", 1e5 * kWhPerBtu, true, Thermal}, "therms therm thm thms"},
		{Unit{"Dth", 1e6 * kWhPerBtu, true, Thermal}, "dth dekatherm dekatherms decatherm decatherms"},
		{Unit{"RT", kWPerTon, false, Cooling}, "rt? tr? usrt tonr"},
		{Unit{"tons", kWPerTon, false, Cooling}, "ton? tons? tonnage"},
		{Unit{"ton-hours", kWPerTon, true, Cooling}, "tonh tonhr tonhrs tonhour tonhours trh? rth? rthr trhr usrth"},
		{Unit{"g", 1e-3, true, Mass}, "grams"},
		{Unit{"kg", 1, true, Mass}, "kg kgs kgh2 kilogram kilograms kilogramm"},
		{Unit{"t", 1e3, true, Mass}, "t? tonne tonnes tonnen"},
		{Unit{"t/h", 1e3, false, Mass}, "tph"},
		{Unit{"lb", kgPerPound, true, Mass}, "lb? lbs lbm pounds?"},
		{Unit{"lb/h", kgPerPound, false, Mass}, "pph"},
		{Unit{"klb", 1e3 * kgPerPound, true, Mass}, "klb klbs"},
		{Unit{"Nm³", kgPerNm3, true, Mass}, "nm3"},
		// M is a thousand to some and a million to others. A horsepower is mechanical, metric or a boiler's.
		{Unit{Dimension: Ambiguous}, "mbtu mbtus mbtuh mlb mlbs kpph kgh jrt mt? hp? bhp horsepower boe? quads? kgoe toe? ktoe tep? tce? thermie thermies frigories"},
		{Unit{Dimension: Foreign}, "var? varh kvar kvarh kvarhr mvar mvarh kva kvah mva mvah va? vah a? v? c? amps ampere volts kv? hz? " +
			"m3 sm3 stm3 ft3 cf? ccf mcf hcf scf scfh scfm cfm gal? gallons kgal gpm l? litres liters litre liter " +
			"psi? psig kpa mol? kmol degc degf °c °f %? percent?"},
	} {
		add(s.Unit, s.spellings)
	}
	return all
})

var watts = textfile.LazyRegexp(`^([kmgt]?|micro|milli|tera)w(h?)(?:s|r|rs|ac|dc|e|el|th|t)?$`)

var prefixedWatts = map[string]Unit{
	"micro": {Name: "µW", Kilo: 1e-9}, "milli": {Name: "mW", Kilo: 1e-6}, "": {Name: "W", Kilo: 1e-3},
	"k": KW, "m": {Name: "MW", Kilo: 1e3}, "g": {Name: "GW", Kilo: 1e6}, "t": {Name: "TW", Kilo: 1e9}, "tera": {Name: "TW", Kilo: 1e9},
}

// lookUp returns the unit that a folded word spells.
func lookUp(word string) (symbol, bool) {
	m := watts().FindStringSubmatch(word)
	if m == nil {
		s, ok := symbols()[word]
		return s, ok
	}
	u := prefixedWatts[m[1]]
	u.Name, u.Energy = u.Name+m[2], m[2] != ""
	return symbol{u, m[1] == "" && word != "wh" || m[1] == "t" && m[2] == ""}, true
}

var (
	// spellings rewrites the ways to spell a unit, longest first.
	spellings = strings.NewReplacer(
		"千瓦时", " kwh ", "兆瓦时", " mwh ", "千瓦時", " kwh ", "千瓦", " kw ", "兆瓦", " mw ", "(度)", "(kwh)", "(瓦)", "(w)", "万度", "万kwh",
		"吉焦", " gj ", "兆焦", " mj ", "千焦", " kj ", "千卡", " kcal ", "大卡", " kcal ", "冷吨", " usrt ", "冷噸", " usrt ", "冷凍トン", " jrt ",
		"千克", " kg ", "公斤", " kg ", "(吨", "(t", "标方", " nm3 ", "立方米", " m3 ", "小时", "h", "キロワット時", " kwh ", "キロワット", " kw ",
		"kilowattstunden", "kwh", "kilowattstunde", "kwh", "megawattstunden", "mwh", "megawattstunde", "mwh", "wattstunden", "wh",
		"kilowatt", "kw", "megawatt", "mw", "gigawatt", "gw", "terawatt", "teraw",
		"milliwatt", "milliw", "microwatt", "microw", "mikrowatt", "microw", "μw", "microw", "watt", "(w)",
		"квт", "kw", "мвт", "mw", "гкал/ч", "gcal/h", "гкал", "gcal", "гдж", "gj", "мдж", "mj", "кдж", "kj", "вт", "w", "m^", "m", "ft^", "ft",
	)
	wattEndings = strings.NewReplacer("(w)h", "(wh)", "(w)s", "(w)")
	wattHours   = textfile.LazyRegexp(`(w\)?)s?(?:[ _-]?(?:hours?|hrs?|heures?|stunden?)|[·⋅*×._ -]?[hч])($|[^\p{Latin}])`)
	tonHours    = textfile.LazyRegexp(`(^|[^\p{Latin}])(?:tons?|rt|tr|usrt)[·⋅*×._ -](?:hours?|hrs?|h)($|[^\p{Latin}])`)
	tons        = textfile.LazyRegexp(`tons?[ _]of[ _](?:refrigeration|cooling)|refrigeration[ _]tons?\b`)
	// splitPrefix mends what a change of case style makes of a unit, such as "k_wh", lest it be read as Wh.
	splitPrefix = textfile.LazyRegexp(`(^|[^\p{Latin}])([kmg]|mm|micro|milli|kilo|mega|giga|tera)[ _.-]((?:w(?:h|atts?)?|j|joules?|btuh?|cal|varh?|vah?)(?:$|[^\p{Latin}]))`)

	// A symbol may stand before the word, as in kWatt, and u for µ.
	prefixedWord = textfile.LazyRegexp(`(^|\PL)([kKmMgG])[ _-]?(?i:watt)`)
	plainMicro   = textfile.LazyRegexp(`(^|\PL)u(Wh?)($|\PL)`)

	// A unit may end a name without a space, as in HeatKJ, loadkWh or LOADMW. The k of PeakW is not a prefix.
	endsInK    = textfile.LazyRegexp(`((?i:pea|bloc|tan|par|wor|ban|wee|stac|rac|bul|truc|doc|wer|bezir|fabri)k)(Wh?)\b`)
	prefixed   = textfile.LazyRegexp(`(\p{Ll}|\p{Lu}\p{Lu})(k(?:W|J|Btu|BTU|VA))`)
	gluedMilli = textfile.LazyRegexp(`((?i:` + quantities + `))(m[WJ])`)
	capital    = textfile.LazyRegexp(`(\p{Latin}\p{Ll}|(?:^|\PL)[a-fh-jln-z])(\p{Lu})`) // but not after a prefix, as in kW
	afterCaps  = textfile.LazyRegexp(`(\p{Lu}\p{Lu})(Kw|Mw|Gw|Kj|Mj|Gj|Kg|Tons|Therms|Watts)`)
	gluedLong  = textfile.LazyRegexp(`(\p{Latin}\p{Latin}\p{Latin}??|pv)(mmbtu|kbtu|[kmg]wh|kvarh?)($|[^\p{Latin}])`)
	gluedShort = textfile.LazyRegexp(`(` + quantities + `)([kmg][wj]|kg|btu|tons|therms)($|[^\p{Latin}])`)
)

// quantities are words after which even a weak symbol is a unit.
const quantities = "power|leistung|puissance|output|load|demand|energy|energie|electricity|usage|consumption|generation|production|" +
	"heat|heating|steam|cool|cooling|hydrogen|pv|solar|wind"

// normalise folds a text, and makes each unit in it one word.
func normalise(text string) string {
	const ends = 200 // bytes; the search for units takes time in the square of the length
	if len(text) > 2*ends {
		text = strings.ToValidUTF8(text[:ends]+"… "+text[len(text)-ends:], "")
	}
	text = strings.NewReplacer("10³", "10^3", "10⁴", "10^4", "10⁶", "10^6").Replace(text)
	text = plainMicro().ReplaceAllString(prefixedWord().ReplaceAllString(text, "$1${2}W"), "${1}µ$2$3")
	text = gluedMilli().ReplaceAllString(text, "${1}_$2")
	text = afterCaps().ReplaceAllString(prefixed().ReplaceAllString(endsInK().ReplaceAllString(text, "${1}_$2"), "${1}_$2"), "${1}_$2")
	text = splitPrefix().ReplaceAllString(textfile.Fold(capital().ReplaceAllString(text, "${1}_$2")), "$1$2$3")
	text = gluedShort().ReplaceAllString(gluedLong().ReplaceAllString(text, "${1}_$2$3"), "${1}_$2$3")
	text = wattEndings.Replace(wattHours().ReplaceAllString(spellings.Replace(text), "${1}h$2"))
	return tonHours().ReplaceAllString(tons().ReplaceAllString(text, "usrt"), "${1}tonh$2")
}
